//! Headers that users add: to every request of a client, to one call, or to one attempt.

use reqwest::header::{self, COOKIE, HeaderName, HeaderValue};

use super::Request;
use crate::wire::{self, Secret};

/// The client writes these itself, because they describe the connection or are signed.
pub(crate) const MANAGED_HEADERS: [HeaderName; 6] = [
    header::ACCEPT_ENCODING,
    header::CONNECTION,
    header::CONTENT_LENGTH,
    header::HOST,
    header::TRANSFER_ENCODING,
    header::USER_AGENT,
];

/// Whether a header's name suggests that its value must not be shown.
pub(crate) fn is_credential(name: &str, value: &str) -> bool {
    let name_in_lower_case = name.to_ascii_lowercase();
    name_in_lower_case.replace("author", "").contains("auth") || wire::is_secret(name, value)
}

/// A header that can be sent. Its value is marked as sensitive if it is a secret.
#[derive(Clone)]
pub(crate) struct Header {
    pub name: HeaderName,
    pub value: HeaderValue,
}

impl Header {
    /// The error never quotes the value, or a name that may have the value pasted into it.
    pub fn new(name: &str, text: &str, is_secret: bool) -> Result<Self, String> {
        let key = HeaderName::try_from(name).map_err(
            |_| "the name of a header is empty, or holds a space, a colon or another separator",
        )?;
        if MANAGED_HEADERS.contains(&key) {
            return Err(format!("the client sets the header `{name}` itself"));
        }
        let mut value = HeaderValue::from_bytes(text.as_bytes()).map_err(|_| {
            format!("the header `{name}` cannot hold a line end or another control character")
        })?;
        value.set_sensitive(is_secret || is_credential(name, text));
        Ok(Self { name: key, value })
    }

    /// What a reply must not be shown to quote: the value, and the token in `Bearer token` alone.
    pub fn secrets(&self) -> Vec<Secret> {
        if !self.value.is_sensitive() {
            return Vec::new();
        }
        let text = String::from_utf8_lossy(self.value.as_bytes());
        let token = text.split_once(' ').map(|(_, token)| token);
        let secrets = [&*text].into_iter().chain(token);
        secrets.map(Secret::from).collect()
    }
}

impl Request {
    /// Adds a header, unless the call has its own of that name. Cookies are joined.
    pub fn add_default_header(&mut self, header: &Header) {
        self.secrets.extend(header.secrets());
        let mut value = header.value.clone();
        if let Some(own) = self.headers.get(&header.name) {
            if header.name != COOKIE {
                return;
            }
            let joined = [own.as_bytes(), b"; ", value.as_bytes()].concat();
            value = HeaderValue::from_bytes(&joined).expect("two valid values make a valid one");
            value.set_sensitive(true);
        }
        self.headers.insert(header.name.clone(), value);
    }
}
