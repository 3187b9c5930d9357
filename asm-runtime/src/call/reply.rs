//! A reply, read within the client's limit.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use reqwest::header::{CONTENT_ENCODING, CONTENT_TYPE, HeaderMap};
use reqwest::{Method, Response, StatusCode};

use super::Call;
use super::failure::{Effect, Failure};
use crate::auth::Grant;
use crate::error::{Error, ErrorKind};
use crate::scrub::Scrubber;
use crate::wire::{self, Body, Field, Kind, Wire, WireError};

/// A reply as it came.
pub struct Reply {
    pub(super) call: Call,
    grant: Option<Arc<Grant>>,
    status: StatusCode,
    content_type: Option<String>,
    pub(super) body: Bytes,
    /// The rest of a download.
    pub(super) arriving: Option<Response>,
}

impl Reply {
    pub(super) fn new(
        call: Call,
        grant: Option<Arc<Grant>>,
        status: StatusCode,
        headers: &HeaderMap,
        body: Bytes,
    ) -> Self {
        let content_type = headers.get(CONTENT_TYPE).and_then(|it| it.to_str().ok());
        Self {
            call,
            grant,
            status,
            content_type: content_type.map(str::to_owned),
            body,
            arriving: None,
        }
    }

    /// Stands in for the lost reply to a delete that worked.
    pub(super) fn already_deleted(call: Call) -> Self {
        Self::new(
            call,
            None,
            StatusCode::NOT_FOUND,
            &HeaderMap::new(),
            Bytes::new(),
        )
    }

    pub(super) fn still_arriving(mut self, response: Response) -> Self {
        self.arriving = Some(response);
        self
    }

    /// A 2xx, or 404 for a delete whose earlier attempt worked.
    pub fn status(&self) -> u16 {
        self.status.as_u16()
    }

    /// The `Content-Type` header.
    pub fn content_type(&self) -> Option<&str> {
        self.content_type.as_deref()
    }

    /// The bytes of the body.
    pub fn body(&self) -> &[u8] {
        &self.body
    }

    /// The body, ready for the codecs.
    pub fn wire_body(&self) -> Body<'_> {
        Body::new(&self.body).content_type(self.content_type())
    }

    /// Reads the body as a `T`.
    pub fn decode<T: Wire>(&self) -> Result<T, Error> {
        let mut value = T::blank();
        self.decode_into(&mut value).map(|()| value)
    }

    /// Reads the body into a value whose type is chosen at run time.
    pub fn decode_into(&self, value: &mut dyn Field) -> Result<(), Error> {
        if let Some(sent) = self.stored_as_sent(value) {
            return wire::decode_leniently(value, sent).map_err(|error| self.unreadable(error));
        }
        // A change that worked is no failure for coming without its model, which stays empty.
        let is_bare_success = match self.status {
            StatusCode::NO_CONTENT => !self.call.0.method.is_safe(),
            status => status == StatusCode::NOT_FOUND,
        };
        if is_bare_success && matches!(value.kind_of(), Kind::Model(_) | Kind::Any) {
            return Ok(());
        }
        let is_strict = self.call.0.transport.appliance.settings.strict_replies;
        wire::decode_reply(value, self.wire_body(), is_strict)
            .map_err(|error| self.unreadable(error))
    }

    /// The body of a `PUT` that was answered 204, if it is the model that is due.
    ///
    /// An empty model in its place would erase the item if it were edited and sent again.
    fn stored_as_sent(&self, due: &dyn Field) -> Option<Body<'_>> {
        let call = &*self.call.0;
        let is_stored = self.status == StatusCode::NO_CONTENT
            && call.method == Method::PUT
            && std::ptr::eq(call.body_model?, due.view().record()?.table());
        let body = call.body.as_ref().filter(|_| is_stored)?;
        Some(Body::new(body).format(call.format))
    }

    /// Reads a model that wraps a list, and gives the items that `take` takes out of it.
    pub fn decode_wrapped<M: Wire, T: Wire>(
        &self,
        take: fn(&mut M) -> Option<Vec<T>>,
    ) -> Result<Vec<T>, Error> {
        let mut wrapper: M = self.decode()?;
        wire::check_no_rejected_items(&wrapper).map_err(|it| self.unreadable(it))?;
        let items = take(&mut wrapper).unwrap_or_default();
        if items.is_empty() {
            wire::check_no_stray_items(&wrapper, T::KIND).map_err(|it| self.unreadable(it))?;
        }
        Ok(items)
    }

    fn unreadable(&self, cause: WireError) -> Error {
        let (text, status) = (cause.to_string(), self.status);
        let shown = self.scrubber().hide(&text);
        let reason = format!("the appliance answered {status}, but its reply is unusable: {shown}");
        let error = self.error(ErrorKind::Decode, reason);
        if shown == text {
            error.with_source(cause)
        } else {
            error
        }
    }

    /// An error over what a successful reply holds.
    pub(crate) fn error(&self, kind: ErrorKind, reason: String) -> Error {
        Error::new(kind, reason)
            .with_reply(self.status(), Some(self.body.clone()))
            .with_outcome_unknown(!self.call.only_reads())
            .in_call(self.call.name())
    }

    pub(crate) fn scrubber(&self) -> Scrubber {
        self.call.scrubber(self.grant.as_deref())
    }

    pub(super) fn text(&self) -> Cow<'_, str> {
        let text = self.wire_body().text();
        text.unwrap_or_else(|_| String::from_utf8_lossy(&self.body))
    }
}

impl fmt::Debug for Reply {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Reply")
            .field("call", &self.call)
            .field("status", &self.status)
            .finish_non_exhaustive()
    }
}

/// Reads a body, and gives up as soon as it is known to pass the limit.
pub(super) async fn read_whole(response: &mut Response, limit: usize) -> Result<Bytes, Failure> {
    let refuse =
        |kind, reason: String| Err(Failure::new(Error::new(kind, reason), Effect::Unknown));
    let too_large = || {
        let reason =
            format!("the reply is larger than the limit of {limit} bytes (`max_reply_size`)");
        refuse(ErrorKind::ReplyTooLarge, reason)
    };
    let announced = usize::try_from(response.content_length().unwrap_or(0)).unwrap_or(usize::MAX);
    if announced > limit {
        return too_large();
    }
    if is_compressed(response.headers()) {
        let reason = "the reply is compressed, though the client asked that it not be";
        return refuse(ErrorKind::Protocol, reason.to_owned());
    }
    let mut body = Vec::with_capacity(announced.min(16 << 20));
    loop {
        match response.chunk().await {
            Ok(Some(chunk)) if chunk.len() > limit - body.len() => return too_large(),
            Ok(Some(chunk)) => body.extend_from_slice(&chunk),
            Ok(None) => return Ok(body.into()),
            Err(error) => return Err(Failure::cut_short(error, body.len() as u64)),
        }
    }
}

fn is_compressed(headers: &HeaderMap) -> bool {
    let encoding = headers
        .get(CONTENT_ENCODING)
        .and_then(|it| it.to_str().ok());
    let encoding = encoding.unwrap_or_default().to_ascii_lowercase();
    let mut names = encoding.split(',').map(str::trim);
    names.any(|name| {
        matches!(
            name,
            "gzip" | "x-gzip" | "deflate" | "br" | "zstd" | "compress"
        )
    })
}

/// Reads what can be had of a body whose status says enough already.
pub(super) async fn read_start(response: &mut Response, limit: usize, time: Duration) -> Bytes {
    let mut body = Vec::new();
    let reading = async {
        while body.len() < limit
            && let Ok(Some(chunk)) = response.chunk().await
        {
            body.extend_from_slice(&chunk);
        }
    };
    if tokio::time::timeout(time, reading).await.is_err() {
        tracing::debug!("gave up waiting for the rest of the body");
    }
    body.truncate(limit);
    body.into()
}
