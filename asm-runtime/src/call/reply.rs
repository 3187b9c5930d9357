//! A reply, read within the client's limit.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use percent_encoding::percent_decode_str;
use reqwest::header::{CONTENT_ENCODING, CONTENT_TYPE, HeaderMap, LOCATION};
use reqwest::{Method, Response, StatusCode};

use super::failure::{Effect, Failure};
use super::judge::JUDGED_LENGTH;
use super::{Call, fit};
use crate::auth::Grant;
use crate::error::{Error, ErrorKind};
use crate::scrub::Scrubber;
use crate::wire::{self, Body, Field, Kind, Wire, WireError};

/// A reply as it came.
pub struct Reply {
    pub(super) call: Call,
    grant: Option<Arc<Grant>>,
    pub(super) status: StatusCode,
    pub(super) headers: HeaderMap,
    pub(super) content_length: Option<u64>,
    /// The whole body or, for a download or a body that nobody reads, its start.
    pub(super) body: Bytes,
    /// The rest of a download.
    pub(super) arriving: Option<Response>,
}

impl Reply {
    /// A reply whose body is still to be read.
    pub(super) fn new(call: Call, grant: Option<Arc<Grant>>, response: &Response) -> Self {
        Self {
            grant,
            status: response.status(),
            headers: response.headers().clone(),
            content_length: response.content_length(),
            ..Self::already_deleted(call)
        }
    }

    /// Stands in for the lost reply to a delete that worked.
    pub(super) fn already_deleted(call: Call) -> Self {
        Self {
            call,
            grant: None,
            status: StatusCode::NOT_FOUND,
            headers: HeaderMap::new(),
            content_length: None,
            body: Bytes::new(),
            arriving: None,
        }
    }

    /// A 2xx, or 404 for a delete whose earlier attempt worked.
    pub fn status(&self) -> u16 {
        self.status.as_u16()
    }

    /// The `Content-Type` header.
    pub fn content_type(&self) -> Option<&str> {
        self.headers.get(CONTENT_TYPE)?.to_str().ok()
    }

    /// The id of a new item, from the end of the `Location` header.
    pub(crate) fn location_id(&self) -> Option<String> {
        let location = self.headers.get(LOCATION)?.to_str().ok()?;
        let (collection, id) = location.split(['?', '#']).next()?.rsplit_once('/')?;
        let id = percent_decode_str(id).decode_utf8().ok()?;
        collection
            .ends_with(&self.call.0.target.path)
            .then(|| id.into_owned())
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
        let unwrapped = fit::unwrapped(self.wire_body(), &self.start(), value.kind_of());
        let body = unwrapped
            .as_deref()
            .map_or(self.wire_body(), Body::from_text);
        let decoded = wire::decode_reply(value, body, is_strict);
        let decoded = decoded.and_then(|()| fit::check(value, body, self.call.only_reads()));
        decoded.map_err(|error| self.unreadable(error))
    }

    /// The body of a `PUT` that was answered 204, if it is the model that is due.
    ///
    /// An empty model in its place would erase the item if it were edited and sent again.
    fn stored_as_sent(&self, due: &dyn Field) -> Option<Body<'_>> {
        let call = &*self.call.0;
        let is_stored = self.status == StatusCode::NO_CONTENT
            && call.method == Method::PUT
            && std::ptr::eq(call.body_model?().table(), due.view().record()?.table());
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
        let mut error = self.error(ErrorKind::Decode, reason);
        // Any other body that makes no sense may not be the API's word at all.
        if error.outcome_unknown() && self.wire_body().is_blank() {
            error = error.after_acting();
        }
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

    /// The start of the body as text, which is enough to tell what it is.
    pub(super) fn start(&self) -> Cow<'_, str> {
        let start = &self.body[..self.body.len().min(JUDGED_LENGTH)];
        let text = Body::new(start).content_type(self.content_type()).text();
        text.unwrap_or_else(|_| String::from_utf8_lossy(start))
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
    let body = read_while(response, |body| body.len() <= limit).await?;
    if body.len() > limit {
        too_large()
    } else {
        Ok(body)
    }
}

/// Reads a body until it ends or `needs_more` is satisfied.
pub(super) async fn read_while(
    response: &mut Response,
    needs_more: impl Fn(&[u8]) -> bool,
) -> Result<Bytes, Failure> {
    let mut body = Vec::new();
    while needs_more(&body) {
        match response.chunk().await {
            Ok(Some(chunk)) => body.extend_from_slice(&chunk),
            Ok(None) => break,
            Err(error) => return Err(Failure::cut_short(error, body.len() as u64)),
        }
    }
    Ok(body.into())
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
