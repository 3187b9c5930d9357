use std::io;
use std::iter::repeat_n;
use std::time::Duration;

use axum::body::{Body, Bytes};
use axum::http::header::{CONTENT_LENGTH, DATE};
use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, stream};
use jiff::Timestamp;

use crate::api_error::ApiError;

/// Time for the written bytes to reach the client before the connection is cut.
const FLUSH_TIME: Duration = Duration::from_millis(20);

/// A scripted reply, for [`Fault::reply`](crate::Fault::reply).
#[derive(Clone, Debug)]
#[must_use]
pub struct Reply {
    status: u16,
    headers: Vec<(String, String)>,
    content: Content,
    repeat: usize,
    cut_after: Option<usize>,
}

#[derive(Clone, Debug)]
enum Content {
    Empty,
    Typed(String, Bytes),
    /// An error body, whose format depends on the request.
    ApiError(ApiError),
}

impl Reply {
    /// A reply with no body.
    pub fn new(status: u16) -> Self {
        Self {
            status,
            headers: Vec::new(),
            content: Content::Empty,
            repeat: 1,
            cut_after: None,
        }
    }

    /// The API's error body with this message, in the format that the request asks for.
    pub fn error(status: u16, message: impl Into<String>) -> Self {
        Self::from_error(ApiError::new(status, "SIM_FAULT", message))
    }

    /// Adds a header.
    pub fn header(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.headers.push((name.into(), value.into()));
        self
    }

    /// Sets the body, which is sent as given.
    pub fn body(mut self, content_type: impl Into<String>, body: impl Into<Vec<u8>>) -> Self {
        self.content = Content::Typed(content_type.into(), body.into().into());
        self
    }

    /// Sets a body of type `application/json`, which need not be valid.
    pub fn json(self, body: impl Into<Vec<u8>>) -> Self {
        self.body("application/json", body)
    }

    /// Sets a body of type `application/xml`, which need not be valid.
    pub fn xml(self, body: impl Into<Vec<u8>>) -> Self {
        self.body("application/xml", body)
    }

    /// Repeats the body this many times, to simulate a download larger than memory.
    pub fn repeat(self, times: usize) -> Self {
        let repeat = times;
        Self { repeat, ..self }
    }

    /// Sends the full `Content-Length`, but closes the connection after this many bytes of the body.
    pub fn cut_after(self, bytes: usize) -> Self {
        let cut_after = Some(bytes);
        Self { cut_after, ..self }
    }

    pub(crate) fn from_error(error: ApiError) -> Self {
        let mut reply = Self::new(error.status);
        reply.content = Content::ApiError(error);
        reply
    }

    pub(crate) fn status(&self) -> u16 {
        self.status
    }

    /// Fails if HTTP cannot carry the status or a header.
    pub(crate) fn check(&self) -> Result<(), String> {
        self.head().map(drop)
    }

    /// Gives an error the content type and the text that `write` returns.
    pub(crate) fn render_error(
        self,
        write: impl FnOnce(&ApiError) -> (&'static str, String),
    ) -> Self {
        let Content::ApiError(error) = &self.content else {
            return self;
        };
        let (content_type, text) = write(error);
        self.body(content_type, text)
    }

    pub(crate) fn into_response(self, now: Timestamp) -> Response {
        let (status, mut headers) = match self.head() {
            Ok(head) => head,
            Err(reason) => return (StatusCode::INTERNAL_SERVER_ERROR, reason).into_response(),
        };
        let date = now.strftime("%a, %d %b %Y %H:%M:%S GMT").to_string();
        if let Ok(date) = HeaderValue::try_from(date) {
            headers.entry(DATE).or_insert(date);
        }
        let bytes = match self.content {
            Content::Typed(_, bytes) => bytes,
            Content::Empty | Content::ApiError(_) => Bytes::new(),
        };
        let length = bytes.len().saturating_mul(self.repeat);
        let body = match self.cut_after.filter(|cut| *cut < length) {
            None if length == bytes.len() => {
                return (status, headers, Body::from(bytes)).into_response();
            }
            None => Body::from_stream(stream::iter(
                repeat_n(bytes, self.repeat).map(io::Result::Ok),
            )),
            Some(cut) => cut_short(&bytes, cut),
        };
        headers.entry(CONTENT_LENGTH).or_insert(length.into());
        (status, headers, body).into_response()
    }

    fn head(&self) -> Result<(StatusCode, HeaderMap), String> {
        let status = StatusCode::from_u16(self.status).ok();
        let status = status.filter(|status| !status.is_informational());
        let status = status.ok_or_else(|| format!("{} is not a final status", self.status))?;
        let content_type = match &self.content {
            Content::Typed(content_type, _) => Some(("content-type", content_type)),
            Content::Empty | Content::ApiError(_) => None,
        };
        let given = self.headers.iter().map(|(name, value)| (&**name, value));
        let mut headers = HeaderMap::new();
        for (name, value) in content_type.into_iter().chain(given) {
            match (HeaderName::try_from(name), HeaderValue::try_from(value)) {
                (Ok(name), Ok(value)) => headers.append(name, value),
                _ => return Err(format!("{name:?} with {value:?} is not a valid header")),
            };
        }
        Ok((status, headers))
    }
}

/// A body that repeats `bytes` until `length` bytes are sent, and then fails.
fn cut_short(bytes: &Bytes, length: usize) -> Body {
    let whole = repeat_n(bytes.clone(), length / bytes.len());
    let chunks = whole.chain([bytes.slice(..length % bytes.len())]);
    let failure = stream::once(async {
        tokio::time::sleep(FLUSH_TIME).await;
        Err(io::Error::from(io::ErrorKind::ConnectionAborted))
    });
    Body::from_stream(stream::iter(chunks.map(Ok)).chain(failure))
}
