//! The names and values of a query, of a form or of cookies.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::transport::RESERVED;
pub(super) use crate::transport::escape;
use crate::wire::{self, REDACTED, hide_url_passwords, url_passwords};

/// Commas stay readable: they separate the parts of a filter whether or not they are escaped.
const RESERVED_IN_QUERY: &AsciiSet = &RESERVED.remove(b',');

/// Servers often read a cookie without unescaping it, so only what would end it is escaped.
const UNSAFE_IN_COOKIE: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b';').add(b'\\');

#[derive(Clone, Default)]
pub(super) struct Pairs(pub Vec<Pair>);

#[derive(Clone)]
pub(super) struct Pair {
    pub name: String,
    pub value: String,
    pub is_secret: bool,
    /// Whether the value is JSON, which a multipart form must say.
    #[cfg_attr(
        not(feature = "uploads"),
        expect(dead_code, reason = "only a multipart form reads it")
    )]
    pub is_json: bool,
    /// The parameter that it came from, if that is an object and this is one of its members.
    pub member_of: Option<String>,
}

impl Pair {
    pub fn new(name: &str, value: String, is_secret: bool) -> Self {
        Self {
            name: name.to_owned(),
            is_secret: is_secret || wire::is_secret(name, &value),
            value,
            is_json: false,
            member_of: None,
        }
    }
}

impl Pairs {
    pub fn values(&self, name: &str) -> impl Iterator<Item = &str> {
        let named = self.0.iter().filter(move |it| it.name == name);
        named.map(|it| it.value.as_str())
    }

    /// Removes what was set for this parameter.
    pub fn remove(&mut self, name: &str) {
        self.0
            .retain(|it| it.member_of.as_ref().unwrap_or(&it.name) != name);
    }

    pub fn append(&mut self, name: &str, value: String, is_secret: bool) {
        self.0.push(Pair::new(name, value, is_secret));
    }

    /// Adds an item to a comma-separated parameter.
    pub fn extend_list(&mut self, name: &str, item: String) {
        match self.0.iter_mut().find(|it| it.name == name) {
            Some(list) => list.value = format!("{},{item}", list.value),
            None => self.append(name, item, false),
        }
    }

    pub fn secrets(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(|pair| {
            let value = pair.value.as_str();
            let in_urls = url_passwords(value).map(move |place| &value[place]);
            in_urls.chain(pair.is_secret.then_some(value))
        })
    }

    /// As a query or a form writes them: `a=1&b=2`.
    pub fn urlencoded(&self, hide_secrets: bool) -> String {
        let text = |pair: &Pair| {
            let name = escape(&pair.name);
            if hide_secrets && pair.is_secret {
                return format!("{name}={REDACTED}");
            }
            let value = match hide_secrets {
                true => hide_url_passwords(&pair.value),
                false => pair.value.as_str().into(),
            };
            format!("{name}={}", utf8_percent_encode(&value, RESERVED_IN_QUERY))
        };
        self.0.iter().map(text).collect::<Vec<_>>().join("&")
    }

    /// As the `Cookie` header writes them: `a=1; b=2`.
    pub fn cookies(&self) -> String {
        let text = |it: &Pair| {
            format!(
                "{}={}",
                escape(&it.name),
                utf8_percent_encode(&it.value, UNSAFE_IN_COOKIE)
            )
        };
        self.0.iter().map(text).collect::<Vec<_>>().join("; ")
    }
}
