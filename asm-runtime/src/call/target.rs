//! The path and the query of a call.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use reqwest::Url;

use crate::error::{Error, invalid_input};
use crate::transport::Endpoint;
use crate::wire::{self, REDACTED, hide_url_passwords, url_passwords};

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// Commas stay readable: they separate the parts of a filter whether or not they are escaped.
const RESERVED_IN_QUERY: &AsciiSet = &RESERVED.remove(b',');

fn escape(text: &str) -> String {
    utf8_percent_encode(text, RESERVED).to_string()
}

#[derive(Clone)]
pub(super) struct Target {
    pub base: String,
    /// The path with its placeholders, which names the route in traces.
    pub template: String,
    /// The path under `base`, escaped, with the placeholders that have been filled.
    pub path: String,
    /// Each placeholder that has been filled, with its value.
    pub filled: Vec<(String, String)>,
    query: Vec<Parameter>,
}

#[derive(Clone)]
struct Parameter {
    name: String,
    value: String,
    is_secret: bool,
}

impl Target {
    pub fn new(base: &str, template: &str) -> Self {
        Self {
            base: base.to_owned(),
            template: template.to_owned(),
            path: template.to_owned(),
            filled: Vec::new(),
            query: Vec::new(),
        }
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
            self.append(&unescape(name)?, unescape(value)?, false);
        }
        Ok(())
    }

    pub fn fill(&mut self, name: &str, value: &str, reserved: &[&str]) -> Result<(), String> {
        let word = value.trim();
        let flaw = if word.is_empty() {
            "is blank, which would address the whole collection"
        } else if matches!(word, "." | "..") {
            "is a relative path, which would address another route"
        } else if reserved.iter().any(|it| it.eq_ignore_ascii_case(word)) {
            "is part of the path of another route, so the call would go there"
        } else {
            self.path = self.path.replace(&format!("{{{name}}}"), &escape(value));
            self.filled.push((name.to_owned(), value.to_owned()));
            return Ok(());
        };
        Err(format!("the `{name}` {value:?} {flaw}"))
    }

    pub fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        let named = self.query.iter().filter(move |it| it.name == name);
        named.map(|it| it.value.as_str())
    }

    pub fn remove(&mut self, name: &str) {
        self.query.retain(|parameter| parameter.name != name);
    }

    pub fn append(&mut self, name: &str, value: String, is_secret: bool) {
        self.query.push(Parameter {
            name: name.to_owned(),
            is_secret: is_secret || wire::is_secret(name, &value),
            value,
        });
    }

    /// Adds an item to a comma-separated parameter.
    pub fn extend_list(&mut self, name: &str, item: String) {
        match self.query.iter_mut().find(|it| it.name == name) {
            Some(list) => list.value = format!("{},{item}", list.value),
            None => self.append(name, item, false),
        }
    }

    pub fn secrets(&self) -> impl Iterator<Item = &str> {
        self.query.iter().flat_map(|parameter| {
            let value = parameter.value.as_str();
            let in_urls = url_passwords(value).map(move |place| &value[place]);
            in_urls.chain(parameter.is_secret.then_some(value))
        })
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
        let mark = if self.query.is_empty() { "" } else { "?" };
        format!("{mark}{}", self.query_text(true))
    }

    fn query_text(&self, hide_secrets: bool) -> String {
        let pair = |parameter: &Parameter| {
            let name = escape(&parameter.name);
            if hide_secrets && parameter.is_secret {
                return format!("{name}={REDACTED}");
            }
            let value = match hide_secrets {
                true => hide_url_passwords(&parameter.value),
                false => parameter.value.as_str().into(),
            };
            let value = utf8_percent_encode(&value, RESERVED_IN_QUERY);
            format!("{name}={value}")
        };
        self.query.iter().map(pair).collect::<Vec<_>>().join("&")
    }
}

fn unescape(text: &str) -> Result<String, String> {
    match percent_decode_str(text).decode_utf8() {
        Ok(text) => Ok(text.into_owned()),
        Err(_) => Err("a `%` escape is not UTF-8; write a percent sign as %25".to_owned()),
    }
}
