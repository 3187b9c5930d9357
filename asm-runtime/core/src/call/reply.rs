//! A successful reply, and how it is decoded.

use std::fmt;

use percent_encoding::percent_decode_str;
use reqwest::header::LOCATION;
use reqwest::{Method, StatusCode};

use super::{Call, ReplyHead, fit};
use crate::error::{Error, ErrorKind};
use crate::redact::Redactor;
use crate::transport::{ReplyPolicy, Response};
use crate::wire::{self, Body, Field, Kind, Wire, WireError};

/// A reply that has been judged a success, as it came.
pub struct Reply {
    pub(crate) call: Call,
    pub(crate) response: Response,
}

impl Reply {
    /// The status and the headers.
    pub fn head(&self) -> ReplyHead {
        ReplyHead::of(&self.response)
    }

    /// The HTTP status.
    pub fn status(&self) -> u16 {
        self.response.status.as_u16()
    }

    /// The id of a new item, from the end of the `Location` header.
    pub(crate) fn location_id(&self) -> Option<String> {
        let location = self.response.headers.get(LOCATION)?.to_str().ok()?;
        let (collection, id) = location.split(['?', '#']).next()?.rsplit_once('/')?;
        let id = percent_decode_str(id).decode_utf8().ok()?;
        collection
            .ends_with(&self.call.0.target.path)
            .then(|| id.into_owned())
    }

    /// The bytes of the body.
    pub fn body(&self) -> &[u8] {
        &self.response.body
    }

    /// The body, ready for the codecs.
    pub fn wire_body(&self) -> Body<'_> {
        Body::new(&self.response.body).content_type(self.response.content_type())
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
        let is_bare_success = match self.response.status {
            StatusCode::NO_CONTENT => !self.call.0.method.is_safe(),
            StatusCode::ACCEPTED => !self.call.0.method.is_safe() && self.wire_body().is_blank(),
            status => status == StatusCode::NOT_FOUND,
        };
        let due = value.kind_of();
        if is_bare_success
            && matches!(
                due,
                Kind::Model(_) | Kind::Union(..) | Kind::OneOf(_) | Kind::Any
            )
        {
            // A 404 gets here only for a list that the spec marks as empty if it is missing.
            let model = value
                .view()
                .record()
                .filter(|_| self.response.status != StatusCode::NOT_FOUND);
            let checked = model.map(wire::check_may_stay_empty);
            return checked
                .unwrap_or(Ok(()))
                .map_err(|error| self.unreadable(error));
        }
        if self.is_text_for(due) {
            return self.decode_text(value).map_err(|it| self.unreadable(it));
        }
        let is_strict = self.call.0.handle.transport.settings.strict_replies;
        let requires_fit = self.policy().requires_fit;
        let unwrapped = requires_fit
            .then(|| fit::unwrapped(self.wire_body(), &self.response.start(), due))
            .flatten();
        let body = unwrapped
            .as_deref()
            .map_or(self.wire_body(), Body::from_text);
        let mut decoded = wire::decode_reply(value, body, is_strict);
        // Text such as `[INFO] started` only looks like JSON.
        if decoded.is_err() && matches!(due, Kind::Any) && self.is_labelled_as_text() {
            decoded = self.decode_text(value);
        }
        if requires_fit && decoded.is_ok() {
            decoded = fit::check(value, body, self.response.request.only_reads());
        }
        decoded.map_err(|error| self.unreadable(error))
    }

    /// The body of a `PUT` that was answered 204, if it is the model that is due.
    ///
    /// An empty model in its place would erase the item if it were edited and sent again.
    fn stored_as_sent(&self, due: &dyn Field) -> Option<Body<'_>> {
        let call = &*self.call.0;
        let is_stored = self.response.status == StatusCode::NO_CONTENT
            && call.method == Method::PUT
            && std::ptr::eq(call.body_model?().table(), due.view().record()?.table());
        let body = call.body.as_ref().filter(|_| is_stored)?;
        Some(Body::new(body).format(self.call.body_format()))
    }

    /// Reads a model that wraps a list, and gives the items that `take` takes out of it.
    pub fn decode_wrapped<M: Wire, T: Wire>(
        &self,
        take: fn(&mut M) -> Option<Vec<T>>,
    ) -> Result<Vec<T>, Error> {
        self.decode_items(M::blank(), T::KIND, take)
    }

    /// Like [`decode_wrapped`](Self::decode_wrapped), for types that are chosen at run time.
    pub fn decode_items<M: Field, T>(
        &self,
        mut wrapper: M,
        item: Kind,
        take: impl FnOnce(&mut M) -> Option<Vec<T>>,
    ) -> Result<Vec<T>, Error> {
        self.decode_into(&mut wrapper)?;
        wire::check_no_rejected_items(&wrapper).map_err(|it| self.unreadable(it))?;
        let items = take(&mut wrapper);
        if items.is_none() {
            self.check_has_items()?;
        }
        let may_be_misplaced =
            (items.as_ref()).is_none_or(|items| items.is_empty() && self.policy().requires_fit);
        if may_be_misplaced {
            wire::check_no_stray_items(&wrapper, item).map_err(|it| self.unreadable(it))?;
        }
        Ok(items.unwrap_or_default())
    }

    /// The member that holds the items, if this reply must have it. A 204 has no members.
    pub(crate) fn required_items(&self) -> Option<&'static str> {
        (self.call.0.route.required_items).filter(|_| self.response.status == StatusCode::OK)
    }

    /// A null counts as no items. So does XML without them, which cannot show an empty list.
    fn check_has_items(&self) -> Result<(), Error> {
        let Some(name) = self.required_items() else {
            return Ok(());
        };
        match wire::parse_json(&self.response.text()) {
            Ok(page) if page.members().all(|(key, _)| key != name) => {
                let reason =
                    format!("the server answered 200 OK, but its page lacks the list `{name}`");
                Err(self.error(ErrorKind::Decode, reason))
            }
            _ => Ok(()),
        }
    }

    /// Reads the body as a `T`, unless it is `null`.
    pub fn decode_nullable<T: Wire>(&self) -> Result<Option<T>, Error> {
        if self.body().trim_ascii() == b"null" {
            return Ok(None);
        }
        self.decode().map(Some)
    }

    pub(crate) fn policy(&self) -> &ReplyPolicy {
        &self.call.0.handle.transport.settings.replies
    }

    /// The URL that gave this reply, after any redirects. It may hold a key.
    pub(crate) fn url(&self) -> &reqwest::Url {
        &self.response.request.url
    }

    fn unreadable(&self, cause: WireError) -> Error {
        let (text, status) = (cause.to_string(), self.response.status);
        let shown = self.redactor().hide(&text);
        let reason = format!("the server answered {status}, but its reply is unusable: {shown}");
        let mut error = self.error(ErrorKind::Decode, reason);
        // Any other body that makes no sense may not be the API's word at all.
        if error.outcome_unknown() && self.wire_body().is_blank() {
            error = error.after_acting();
        }
        error
    }

    /// An error about what the reply holds.
    pub(crate) fn error(&self, kind: ErrorKind, reason: String) -> Error {
        self.response.error(kind, reason)
    }

    pub(crate) fn redactor(&self) -> Redactor {
        self.response.request.redactor()
    }
}

impl fmt::Debug for Reply {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Reply")
            .field("call", &self.call)
            .field("status", &self.response.status)
            .finish_non_exhaustive()
    }
}
