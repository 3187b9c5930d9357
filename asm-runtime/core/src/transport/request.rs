//! A request that is ready to be sent.

use std::time::Duration;

use bytes::Bytes;
use reqwest::header::{ACCEPT, CONTENT_LENGTH, CONTENT_TYPE};
use reqwest::header::{HeaderMap, HeaderValue};
use reqwest::{Method, Url};

use super::{Expected, Route};
use crate::redact::Redactor;
use crate::untyped_body::lossy_text;
use crate::wire::{Format, Kind, Secret};

#[derive(Clone)]
pub(crate) struct Request {
    /// What errors call it, such as `GET /Network/7`.
    pub name: String,
    pub method: Method,
    pub url: Url,
    /// What the spec says about the operation, such as whether it is idempotent.
    pub route: Route,
    pub format: Format,
    /// The call's own headers. They override default headers of the same name.
    pub headers: HeaderMap,
    /// The authorization headers.
    pub authorization: HeaderMap,
    pub body: Option<Bytes>,
    /// A body that is streamed, in place of `body`.
    #[cfg(feature = "uploads")]
    pub payload: Option<super::Payload>,
    pub expected: Expected,
    pub timeout: Duration,
    /// The secrets in this request, which the appliance may quote in an error.
    pub secrets: Vec<Secret>,
}

impl Request {
    /// Whether the request changes nothing, so that a failure never leaves the outcome unknown.
    pub fn only_reads(&self) -> bool {
        self.route.repeatable && self.method.is_safe()
    }

    pub fn has_body(&self) -> bool {
        #[cfg(feature = "uploads")]
        if self.payload.is_some() {
            return true;
        }
        self.body.is_some()
    }

    /// False once an attempt has used up a body that can be read only once.
    pub fn can_be_sent_again(&self) -> bool {
        #[cfg(feature = "uploads")]
        if let Some(payload) = &self.payload {
            return payload.can_be_sent_again();
        }
        true
    }

    /// Every header except the authorization headers.
    pub fn plain_headers(&self) -> HeaderMap {
        let media_type = HeaderValue::from_static(self.format.media_type());
        let accept = match self.expected {
            Expected::Download => HeaderValue::from_static("application/octet-stream, */*;q=0.5"),
            Expected::Events => HeaderValue::from_static(super::judge::EVENT_STREAM),
            Expected::Lines => HeaderValue::from_static(
                "application/jsonl, application/x-ndjson, application/json;q=0.5",
            ),
            Expected::Nothing => media_type.clone(),
            Expected::Value(due) => self.accepted_text(due).unwrap_or(media_type.clone()),
        };
        let mut headers = HeaderMap::new();
        let stated = self.route.accept.and_then(|name| name.parse().ok());
        headers.insert(ACCEPT, stated.unwrap_or(accept));
        if self.body.is_some() {
            let stated = self.route.body_media_type.filter(|it| !it.contains('*'));
            let stated = stated.and_then(|it| HeaderValue::try_from(it).ok());
            headers.insert(CONTENT_TYPE, stated.unwrap_or(media_type));
        } else if matches!(self.method, Method::POST | Method::PUT | Method::PATCH) {
            headers.insert(CONTENT_LENGTH, HeaderValue::from(0));
        }
        headers.extend(self.headers.clone());
        headers
    }

    /// The `Accept` header of a call that returns text, or may do so.
    fn accepted_text(&self, due: Kind) -> Option<HeaderValue> {
        let text = self.route.media_type?;
        match due {
            Kind::Text => text.parse().ok(),
            _ => format!("{}, {text}", self.format.media_type()).parse().ok(),
        }
    }

    /// A redactor that hides every secret in this request.
    pub fn redactor(&self) -> Redactor {
        let mut redactor = Redactor::default();
        self.secrets.iter().for_each(|it| redactor.add(it.expose()));
        if let Some(body) = &self.body {
            redactor.add_from(&lossy_text(body));
        }
        redactor
    }

    pub(super) fn to_http(&self) -> reqwest::Request {
        let mut request = reqwest::Request::new(self.method.clone(), self.url.clone());
        *request.body_mut() = self.body.clone().map(Into::into);
        *request.headers_mut() = self.plain_headers();
        request.headers_mut().extend(self.authorization.clone());
        request
    }
}
