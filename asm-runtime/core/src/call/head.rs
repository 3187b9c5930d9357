//! The status and the headers of a reply.

use std::fmt;

use crate::transport::{Response, is_credential};
use crate::wire::REDACTED;

/// The status and the headers of a successful reply.
#[derive(Clone, Eq, PartialEq)]
pub struct ReplyHead {
    status: u16,
    headers: Vec<(String, String)>,
}

impl ReplyHead {
    pub(super) fn of(response: &Response) -> Self {
        let headers = response.headers.iter().map(|(name, value)| {
            let value = String::from_utf8_lossy(value.as_bytes());
            (name.as_str().to_owned(), value.into_owned())
        });
        Self {
            status: response.status.as_u16(),
            headers: headers.collect(),
        }
    }

    /// A 2xx, or 404 for a delete whose earlier attempt had worked.
    pub fn status(&self) -> u16 {
        self.status
    }

    /// The first header of this name, in any case.
    pub fn header(&self, name: &str) -> Option<&str> {
        let found = self.headers().find(|(it, _)| it.eq_ignore_ascii_case(name));
        found.map(|(_, value)| value)
    }

    /// Every header, with its name in lower case.
    pub fn headers(&self) -> impl Iterator<Item = (&str, &str)> {
        self.headers.iter().map(|(name, value)| (&**name, &**value))
    }
}

impl fmt::Debug for ReplyHead {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.headers().map(|(name, value)| {
            // A link may repeat a key from the request's query, or be a presigned URL.
            let is_link = name == "link" || name.ends_with("location");
            let is_hidden = is_credential(name, value) || is_link && value.contains('?');
            (name, if is_hidden { REDACTED } else { value })
        });
        formatter
            .debug_struct("ReplyHead")
            .field("status", &self.status)
            .field("headers", &Vec::from_iter(shown))
            .finish()
    }
}
