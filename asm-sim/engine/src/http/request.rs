use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock};

use axum::body::Bytes;
use axum::http::request::Parts;
use percent_encoding::percent_decode_str;

/// A request that a simulator received.
#[derive(Clone)]
pub struct Request {
    method: String,
    path: String,
    relative_path: String,
    raw_query: String,
    query: Vec<(String, String)>,
    headers: Vec<(String, String)>,
    body: Bytes,
    route: Option<String>,
    /// Shared with the copy that was recorded on arrival.
    outcome: Arc<OnceLock<Outcome>>,
}

struct Outcome {
    status: Option<u16>,
    acted: bool,
}

impl Request {
    pub(crate) fn new(head: &Parts, body: Bytes) -> Self {
        let raw_query = head.uri.query().unwrap_or_default();
        let headers = head.headers.iter().map(|(name, value)| {
            let value = String::from_utf8_lossy(value.as_bytes());
            (name.to_string(), value.into_owned())
        });
        Self {
            method: head.method.to_string(),
            path: head.uri.path().to_owned(),
            relative_path: String::new(),
            raw_query: raw_query.to_owned(),
            query: pairs(raw_query),
            headers: headers.collect(),
            body,
            route: None,
            outcome: Arc::default(),
        }
    }

    /// The method, such as `GET`.
    pub fn method(&self) -> &str {
        &self.method
    }

    /// The path as it was sent: with the base path, still escaped, and without the query.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The route that it matched, such as `GET /users/{id}`.
    pub fn route(&self) -> Option<&str> {
        self.route.as_deref()
    }

    /// The query as it was sent, without the question mark.
    pub fn raw_query(&self) -> &str {
        &self.raw_query
    }

    /// The names and values of the query, decoded, in the order sent.
    pub fn query(&self) -> &[(String, String)] {
        &self.query
    }

    /// The first value of a query parameter, decoded.
    pub fn parameter(&self, name: &str) -> Option<&str> {
        self.parameters(name).next()
    }

    /// The names, in lower case, and the values of the headers.
    pub fn headers(&self) -> &[(String, String)] {
        &self.headers
    }

    /// The first value of a header, whose name may be in any case.
    pub fn header(&self, name: &str) -> Option<&str> {
        let mut headers = self.headers.iter();
        let found = headers.find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|(_, value)| value.as_str())
    }

    /// The body.
    pub fn body(&self) -> &[u8] {
        &self.body
    }

    /// The body as text, with anything that is not UTF-8 replaced.
    pub fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.body)
    }

    /// The status of the reply. None if the connection was dropped, or while the reply is delayed.
    pub fn status(&self) -> Option<u16> {
        self.outcome.get()?.status
    }

    /// Whether the server carried it out, even if the reply was then dropped.
    pub fn acted(&self) -> bool {
        self.outcome.get().is_some_and(|outcome| outcome.acted)
    }

    pub(crate) fn cookie(&self, name: &str) -> Option<&str> {
        let mut cookies = self.header("cookie")?.split(';');
        cookies.find_map(|cookie| cookie.trim().strip_prefix(name)?.strip_prefix('='))
    }

    pub(crate) fn parameters(&self, name: &str) -> impl Iterator<Item = &str> + use<'_> {
        let name = name.to_owned();
        let named = self.query.iter().filter(move |(known, _)| *known == name);
        named.map(|(_, value)| value.as_str())
    }

    /// The path without the base path, as the spec's routes spell it.
    pub(crate) fn relative_path(&self) -> &str {
        &self.relative_path
    }

    pub(crate) fn set_route(&mut self, route: Option<String>, relative_path: String) {
        self.route = route;
        self.relative_path = relative_path;
    }

    pub(crate) fn set_outcome(&self, status: Option<u16>, acted: bool) {
        self.outcome.get_or_init(|| Outcome { status, acted });
    }
}

/// The names and values of a query or of a urlencoded form.
pub(crate) fn pairs(text: &str) -> Vec<(String, String)> {
    let pairs = text.split('&').filter(|pair| !pair.is_empty());
    let pairs = pairs.map(|pair| pair.split_once('=').unwrap_or((pair, "")));
    pairs
        .map(|(name, value)| (decode(name), decode(value)))
        .collect()
}

/// A plus is a space, as in a Java servlet container.
fn decode(text: &str) -> String {
    let text = text.replace('+', " ");
    percent_decode_str(&text).decode_utf8_lossy().into_owned()
}

impl fmt::Debug for Request {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Request")
            .field("method", &self.method)
            .field("path", &self.path)
            .field("query", &self.query)
            .field("headers", &self.headers)
            .field("body", &self.text())
            .field("status", &self.status())
            .field("acted", &self.acted())
            .finish()
    }
}
