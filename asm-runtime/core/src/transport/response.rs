//! A reply as bytes, read within the client's limits.

use std::borrow::Cow;
use std::time::Duration;

use bytes::Bytes;
use reqwest::StatusCode;
use reqwest::header::{CONTENT_ENCODING, CONTENT_TYPE, HeaderMap, TRANSFER_ENCODING};
use tokio::time::timeout;

use super::failure::{Effect, Failure};
use super::judge::{JUDGED_LENGTH, needs_more};
use super::{Expected, Request};
use crate::error::{Error, ErrorKind};
use crate::wire::{Body, is_charset};

/// How much to keep of an error's body.
const ERROR_BODY_LIMIT: usize = 1 << 20;

pub(crate) struct Response {
    pub request: Request,
    pub status: StatusCode,
    pub headers: HeaderMap,
    pub content_length: Option<u64>,
    /// The whole body. For a download, or a call that returns nothing, only its first bytes.
    pub body: Bytes,
    /// The rest of a download or a stream.
    pub arriving: Option<reqwest::Response>,
}

impl Response {
    /// A reply with no headers and no body.
    pub fn bare(request: Request, status: StatusCode) -> Self {
        Self {
            request,
            status,
            headers: HeaderMap::new(),
            content_length: None,
            body: Bytes::new(),
            arriving: None,
        }
    }

    /// Reads as much of the body as the request needs.
    pub(super) async fn read(
        request: Request,
        mut arriving: reqwest::Response,
        limit: usize,
        time_left: Duration,
    ) -> Result<Self, Failure> {
        let mut response = Self {
            headers: arriving.headers().clone(),
            content_length: arriving.content_length(),
            ..Self::bare(request, arriving.status())
        };
        let mut body = Vec::new();
        let reading = response.read_body(&mut arriving, &mut body, limit);
        let outcome = timeout(time_left, reading).await;
        if response.status.is_success() {
            let timed_out = |_| Err(Failure::timed_out(response.request.timeout));
            (outcome.unwrap_or_else(timed_out)).map_err(|failure| failure.during(&response))?;
        } else {
            // The status already shows the failure, so an incomplete body is not a further error.
            body.truncate(limit.min(ERROR_BODY_LIMIT));
        }
        response.body = body.into();
        let is_read = matches!(
            response.request.expected,
            Expected::Nothing | Expected::Value(_)
        );
        response.arriving = (!is_read).then_some(arriving);
        Ok(response)
    }

    async fn read_body(
        &self,
        arriving: &mut reqwest::Response,
        body: &mut Vec<u8>,
        limit: usize,
    ) -> Result<(), Failure> {
        let expected = Some(self.request.expected).filter(|_| self.status.is_success());
        let is_read_whole = matches!(expected, Some(Expected::Value(_)));
        if is_read_whole {
            check_length(self.content_length.unwrap_or(0), limit)?;
        }
        while match expected {
            None => body.len() < limit.min(ERROR_BODY_LIMIT),
            Some(expected) if expected.is_stream(self.content_type()) => false,
            Some(Expected::Nothing | Expected::Events | Expected::Lines) => {
                body.len() < JUDGED_LENGTH
            }
            Some(Expected::Download) => needs_more(body, self.content_type()),
            Some(Expected::Value(_)) => body.len() <= limit,
        } {
            match arriving.chunk().await {
                Ok(Some(chunk)) => body.extend_from_slice(&chunk),
                Ok(None) => break,
                Err(error) => return Err(Failure::cut_short(error, body.len() as u64)),
            }
        }
        if is_read_whole {
            check_length(body.len() as u64, limit)?;
        }
        Ok(())
    }

    /// The name of an encoding, such as gzip, in which the body cannot be read.
    pub(super) fn encoding(&self) -> Option<String> {
        let headers = [CONTENT_ENCODING, TRANSFER_ENCODING].map(|name| self.headers.get_all(name));
        let mut names = headers
            .iter()
            .flatten()
            .flat_map(|value| value.as_bytes().split(|byte| *byte == b','));
        let name = names.find(|name| !leaves_body_unchanged(name.trim_ascii()))?;
        let has_body =
            !self.body.is_empty() || self.request.expected.is_stream(self.content_type());
        has_body.then(|| name.trim_ascii().escape_ascii().to_string())
    }

    pub fn content_type(&self) -> Option<&str> {
        self.headers.get(CONTENT_TYPE)?.to_str().ok()
    }

    /// The start of the body as text, which is enough to tell what it is.
    pub fn start(&self) -> Cow<'_, str> {
        self.text_of(&self.body[..self.body.len().min(JUDGED_LENGTH)])
    }

    /// The body as an error may quote it.
    pub fn text(&self) -> Cow<'_, str> {
        match self.encoding() {
            Some(name) => format!("the body is compressed or encoded as `{name}`").into(),
            None => self.text_of(&self.body),
        }
    }

    fn text_of<'a>(&'a self, bytes: &'a [u8]) -> Cow<'a, str> {
        let text = Body::new(bytes).content_type(self.content_type()).text();
        text.unwrap_or_else(|_| String::from_utf8_lossy(bytes))
    }

    /// Makes an error about the content of a reply that had a success status.
    pub fn error(&self, kind: ErrorKind, reason: String) -> Error {
        Error::new(kind, reason)
            .with_reply(self.status.as_u16(), &self.headers)
            .with_body(self.body.clone())
            .with_outcome_unknown(!self.request.only_reads())
            .in_call(self.request.name.clone())
    }
}

pub(crate) fn check_length(length: u64, limit: usize) -> Result<(), Failure> {
    if length <= limit as u64 {
        return Ok(());
    }
    let reason = format!("the reply is larger than the limit of {limit} bytes (`max_reply_size`)");
    Err(Failure::new(
        Error::new(ErrorKind::ReplyTooLarge, reason),
        Effect::Unknown,
    ))
}

/// Some servers put the charset, or a word from MIME, in `Content-Encoding`.
fn leaves_body_unchanged(encoding: &[u8]) -> bool {
    let harmless = ["", "identity", "chunked", "none", "binary", "7bit", "8bit"];
    harmless
        .iter()
        .any(|name| encoding.eq_ignore_ascii_case(name.as_bytes()))
        || is_charset(encoding)
}
