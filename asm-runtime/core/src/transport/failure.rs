//! Why one attempt failed, and what that says about trying again.

use std::time::Duration;

use reqwest::header::LOCATION;
use reqwest::{StatusCode, Url};

use super::retry::retry_after;
use super::tls::{refused_identity, tls_failure, untrusted_fingerprint};
use super::web_page;
use super::{ApiKind, Response};
use crate::error::{Error, ErrorKind, root_cause};
use crate::message::{Message, messages};
use crate::redact::shorten;
use crate::untyped_body::records;
use crate::wire::Secret;

/// An error cuts an unrecognised body, and the appliance's messages, to these numbers of characters.
const SHOWN_OF_BODY: usize = 300;
const SHOWN_OF_MESSAGES: usize = 2000;

pub(crate) struct Failure {
    pub error: Error,
    pub effect: Effect,
    pub retry_after: Duration,
    pub redirect: Option<Box<Redirect>>,
}

/// Where a reply says to ask instead.
pub(crate) struct Redirect {
    pub url: Url,
    /// The secrets of the request that it answers, which the URL may repeat.
    pub secrets: Vec<Secret>,
}

impl Redirect {
    fn of(reply: &Response) -> Option<Box<Self>> {
        let is_redirect = match reply.status.as_u16() {
            303 => !reply.request.route.stops_at_303,
            status => matches!(status, 301 | 302 | 307 | 308),
        };
        let location = reply.headers.get(LOCATION).filter(|_| is_redirect)?;
        let location = str::from_utf8(location.as_bytes()).ok()?;
        Some(Box::new(Self {
            url: reply.request.url.join(location).ok()?,
            secrets: reply.request.secrets.clone(),
        }))
    }
}

/// What is known of whether the appliance carried out the request.
#[derive(Clone, Copy, Eq, PartialEq)]
pub(crate) enum Effect {
    NeverSent,
    Refused,
    Unknown,
}

impl Failure {
    pub fn new(error: Error, effect: Effect) -> Self {
        Self {
            error,
            effect,
            retry_after: Duration::ZERO,
            redirect: None,
        }
    }

    /// Whether a later attempt might succeed.
    pub fn is_transient(&self) -> bool {
        let kind = self.error.kind();
        matches!(
            kind,
            ErrorKind::Connection | ErrorKind::Timeout | ErrorKind::Unavailable
        )
    }

    /// Whether it is a 404 that did not come from the API.
    pub fn is_foreign_404(&self) -> bool {
        self.error.status() == Some(404) && self.error.kind() == ErrorKind::Unavailable
    }

    /// Whether it is a 404 whose body is not one of the appliance's own error documents.
    pub fn is_anonymous_404(&self) -> bool {
        let body = self.error.body().unwrap_or_default();
        let has = |word: &str| memchr::memmem::find(body, word.as_bytes()).is_some();
        let is_own = ["displayMessage", "detailMessage", "\"messages\""]
            .into_iter()
            .any(has);
        self.error.status() == Some(404) && self.error.kind() == ErrorKind::NotFound && !is_own
    }

    /// Whether it is a 404 with a web page, which a proxy may have sent.
    pub fn is_404_page(&self) -> bool {
        let body = String::from_utf8_lossy(self.error.body().unwrap_or_default());
        self.error.status() == Some(404) && web_page::is_web_page(None, &body)
    }

    /// A 404 that cannot be believed, for the reason `why`.
    pub fn into_outage(self, why: &str) -> Self {
        let error = self.error.with_kind(ErrorKind::Unavailable);
        let error = error.map_reason(|reason| format!("{reason}; {why}"));
        Self { error, ..self }
    }

    /// A 404 or 405 for a route that `kind` is not known to have. It says nothing about any item.
    pub fn into_unsupported(self, kind: &ApiKind) -> Self {
        let error = self.error.with_kind(ErrorKind::Unsupported);
        let title = kind.title;
        let error =
            error.map_reason(|reason| format!("{title} is not known to have this call; {reason}"));
        Self { error, ..self }
    }

    pub fn timed_out(after: Duration) -> Self {
        let reason = format!("timed out after {after:?} without a complete reply");
        Self::new(Error::new(ErrorKind::Timeout, reason), Effect::Unknown)
    }

    pub fn network(error: reqwest::Error, host: &str) -> Self {
        // The URL may hold a secret.
        let error = error.without_url();
        let cause = root_cause(&error);
        let (kind, reason, effect) = if error.is_builder() {
            let reason = format!("the request cannot be sent: {cause}");
            (ErrorKind::InvalidInput, reason, Effect::NeverSent)
        } else if error.is_connect() {
            let (kind, cause) = match tls_failure(&error) {
                Some(cause) => (ErrorKind::Tls, cause),
                None if error.is_timeout() => (ErrorKind::Timeout, "timed out".to_owned()),
                None => (ErrorKind::Connection, cause),
            };
            let reason = format!("could not connect to {host}: {cause}");
            (kind, reason, Effect::NeverSent)
        } else if let Some(cause) = refused_identity(&error) {
            // In TLS 1.3, the server judges the client's certificate after the client has begun to send.
            let reason = format!("could not connect to {host}: {cause}");
            (ErrorKind::Tls, reason, Effect::Refused)
        } else {
            let reason = format!("the connection to {host} broke: {cause}");
            (ErrorKind::Connection, reason, Effect::Unknown)
        };
        let failure = Error::new(kind, reason).with_fingerprint(untrusted_fingerprint(&error));
        Self::new(failure.with_source(error), effect)
    }

    pub fn cut_short(error: reqwest::Error, received: u64) -> Self {
        let cause = root_cause(&error);
        let reason = format!("the reply was cut short after {received} bytes: {cause}");
        let error = Error::new(ErrorKind::Connection, reason).with_source(error.without_url());
        Self::new(error, Effect::Unknown)
    }

    /// Records the status and the headers of a reply whose body could not be read.
    pub fn during(mut self, reply: &Response) -> Self {
        self.error = (self.error).with_reply(reply.status.as_u16(), &reply.headers);
        self
    }

    pub fn with_effect(self, effect: Effect) -> Self {
        Self { effect, ..self }
    }

    /// Turns a web server's 404 page into `NotFound`, once other routes have shown that the API is up.
    pub fn into_not_found(self) -> Error {
        let reason = "the server answered 404 Not Found with a web server's page, \
                      while its API answers on other routes";
        let error = self.error.with_kind(ErrorKind::NotFound);
        error.map_reason(|_| reason.to_owned())
    }

    /// The reply has a status other than 2xx.
    pub fn refused(reply: &Response) -> Self {
        let (kind, effect) = meaning(reply.status);
        Self::from_reply(reply, kind, effect, None)
    }

    /// The reply's status is misleading, as with a sign-in page sent with 200. `what` describes the
    /// real content.
    pub fn in_disguise(reply: &Response, kind: ErrorKind, what: &str) -> Self {
        Self::from_reply(reply, kind, Effect::Unknown, Some(what))
    }

    fn from_reply(reply: &Response, kind: ErrorKind, effect: Effect, but: Option<&str>) -> Self {
        let (status, text) = (reply.status, reply.text());
        let records = records(&text);
        let mut redactor = reply.request.redactor();
        redactor.add_from(&text);
        let messages = messages(&records, &redactor);

        let title = status.canonical_reason().unwrap_or("(an unknown status)");
        let mut reason = format!("the server answered {} {title}", status.as_u16());
        reason.extend(but.map(|what| format!(", but {what}")));
        let location = reply
            .headers
            .get(LOCATION)
            .filter(|_| status.is_redirection());
        if let Some(location) = location {
            let location = redactor.clean(&String::from_utf8_lossy(location.as_bytes()));
            reason += &format!(", pointing to {location}, which is not followed");
        } else if !messages.is_empty() {
            let texts: Vec<_> = messages.iter().map(Message::to_string).collect();
            reason += &format!(": {}", shorten(&texts.join("; "), SHOWN_OF_MESSAGES));
        } else if !text.trim().is_empty() {
            let gist = but.and(web_page::title(&text)).unwrap_or(&text);
            reason += &format!(": {}", shorten(&redactor.clean(gist), SHOWN_OF_BODY));
        } else if but.is_none() {
            reason += " with no body";
        }
        let retry_after = retry_after(&reply.headers).unwrap_or_default();
        if !retry_after.is_zero() {
            reason += &format!("; it asks for a pause of {retry_after:?}");
        }

        let error = Error::new(kind, reason)
            .with_reply(status.as_u16(), &reply.headers)
            .with_body(reply.body.clone())
            .with_messages(messages);
        Self {
            retry_after,
            redirect: Redirect::of(reply),
            ..Self::new(error, effect)
        }
    }
}

fn meaning(status: StatusCode) -> (ErrorKind, Effect) {
    match status.as_u16() {
        401 => (ErrorKind::Authentication, Effect::Refused),
        403 => (ErrorKind::Forbidden, Effect::Refused),
        404 | 410 => (ErrorKind::NotFound, Effect::Refused),
        409 => (ErrorKind::Conflict, Effect::Refused),
        429 => (ErrorKind::Unavailable, Effect::Refused),
        400..=499 => (ErrorKind::Rejected, Effect::Refused),
        // A gateway may send these after it has forwarded the request.
        502..=504 => (ErrorKind::Unavailable, Effect::Unknown),
        501 | 505 => (ErrorKind::Server, Effect::Refused),
        // The appliance may have failed half way, or only in writing its reply.
        500..=599 => (ErrorKind::Server, Effect::Unknown),
        // These may point to the result of a request that worked.
        302 | 303 => (ErrorKind::Protocol, Effect::Unknown),
        _ => (ErrorKind::Protocol, Effect::Refused),
    }
}
