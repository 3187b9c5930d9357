//! The path and the query of a call.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use reqwest::Url;

use super::pairs::{Pairs, escape};
use crate::error::{Error, invalid_input};
use crate::transport::{ApiKind, Endpoint};

/// What a URL cannot hold as it is. A route's other characters are sent as they are written.
const UNSAFE_IN_ROUTE: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'|');

#[derive(Clone)]
pub(super) struct Target {
    pub base: String,
    /// The path with its placeholders, which names the route in traces.
    pub template: String,
    /// The path under `base`, escaped, with the placeholders that have been filled.
    pub path: String,
    /// Each placeholder that has been filled, with its value.
    pub filled: Vec<(String, String)>,
    /// The query that the route itself has.
    fixed_query: String,
    pub query: Pairs,
}

impl Target {
    pub fn new(base: &str, template: &str) -> Self {
        let (path, fixed_query) = template.split_once('?').unwrap_or((template, ""));
        Self {
            base: base.to_owned(),
            template: template.to_owned(),
            path: utf8_percent_encode(path, UNSAFE_IN_ROUTE).to_string(),
            filled: Vec::new(),
            fixed_query: fixed_query.to_owned(),
            query: Pairs::default(),
        }
    }

    pub fn spelt_for(mut self, kind: Option<&ApiKind>) -> Self {
        if let Some(kind) = kind {
            self.path = kind.spell(&self.path).into_owned();
        }
        self
    }

    /// Takes the path and the query from what a user typed.
    pub fn read(&mut self, base_path: &str, text: &str) -> Result<(), String> {
        let (path, query) = text.split_once('?').unwrap_or((text, ""));
        if path.contains("://") {
            return Err("give only the path, such as /Network, and not a URL".to_owned());
        }
        let path = format!("/{}", path.trim_start_matches('/'));
        let path = match path.split_at_checked(base_path.len()) {
            Some((start, rest))
                if start.eq_ignore_ascii_case(base_path) && rest.starts_with('/') =>
            {
                rest
            }
            _ => &path,
        };
        let segments: Result<Vec<_>, _> = path.split('/').map(unescape).collect();
        let segments: Vec<_> = segments?.iter().map(|segment| escape(segment)).collect();
        self.path = segments.join("/");
        self.template.clone_from(&self.path);
        for pair in query.split('&').filter(|pair| !pair.is_empty()) {
            let pair = pair.replace('+', " ");
            let (name, value) = pair.split_once('=').unwrap_or((&pair, ""));
            self.query.append(&unescape(name)?, unescape(value)?, false);
        }
        Ok(())
    }

    /// `escaped` is the value as it goes into the path.
    pub fn fill(
        &mut self,
        name: &str,
        value: &str,
        escaped: &str,
        reserved: &[&str],
    ) -> Result<(), String> {
        let word = value.trim();
        let flaw = if word.is_empty() {
            "is blank, which would address the whole collection"
        } else if matches!(word, "." | "..") {
            "is a relative path, which would address another route"
        } else if reserved.iter().any(|it| it.eq_ignore_ascii_case(word)) {
            "is part of the path of another route, so the call would go there"
        } else {
            let placeholder = format!("{{{}}}", utf8_percent_encode(name, UNSAFE_IN_ROUTE));
            self.path = self.path.replace(&placeholder, escaped);
            self.filled.push((name.to_owned(), value.to_owned()));
            return Ok(());
        };
        Err(format!("the `{name}` {value:?} {flaw}"))
    }

    pub fn url(&self, endpoint: &Endpoint) -> Result<Url, Error> {
        let path = format!("{}{}", self.base, self.path);
        let url = endpoint.url(&path, &self.query_text(false));
        if url.path() != path {
            let reason = "the path has a `.`, a `..` or a placeholder that was not filled";
            return Err(invalid_input(reason));
        }
        Ok(url)
    }

    /// The query with its `?`, and with secrets hidden.
    pub fn shown_query(&self) -> String {
        let query = self.query_text(true);
        let mark = if query.is_empty() { "" } else { "?" };
        format!("{mark}{query}")
    }

    fn query_text(&self, hide_secrets: bool) -> String {
        let own = self.query.urlencoded(hide_secrets);
        let separator = if own.is_empty() || self.fixed_query.is_empty() {
            ""
        } else {
            "&"
        };
        format!("{}{separator}{own}", self.fixed_query)
    }
}

fn unescape(text: &str) -> Result<String, String> {
    match percent_decode_str(text).decode_utf8() {
        Ok(text) => Ok(text.into_owned()),
        Err(_) => Err("a `%` escape is not UTF-8; write a percent sign as %25".to_owned()),
    }
}
