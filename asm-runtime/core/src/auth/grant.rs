//! A grant is the key or token that a login returns.

use std::time::Duration;

use reqwest::header::HeaderValue;
use tokio::time::Instant;

use crate::error::{Error, invalid_input};
use crate::transport::Request;
use crate::wire::Secret;

/// The names and values of the headers that authorize a request.
pub(crate) type Headers = Vec<(&'static str, String)>;

pub(crate) const BEARER_HEADER: &str = "authorization";

#[derive(Clone)]
pub(crate) struct Grant {
    /// The bearer token, or the key.
    pub token: Secret,
    /// The key's secret, which signs each request together with the time.
    pub signing_secret: Option<Secret>,
    pub refresh_token: Option<Secret>,
    /// Known only if the server said when the token expires.
    pub lifetime: Option<Lifetime>,
}

#[derive(Clone, Copy)]
pub(crate) struct Lifetime {
    pub renew_at: Instant,
    pub expires_at: Instant,
}

impl Lifetime {
    /// A token is renewed when four fifths of its life have passed. `None` if it lasts beyond any clock.
    pub fn new(start: Instant, length: Duration) -> Option<Self> {
        Some(Self {
            renew_at: start.checked_add(length - length / 5)?,
            expires_at: start.checked_add(length)?,
        })
    }
}

impl Grant {
    pub fn bearer_header(&self) -> Headers {
        vec![(BEARER_HEADER, format!("Bearer {}", self.token.expose()))]
    }

    /// Adds headers that were made from this grant, and keeps its secrets out of the request's errors.
    pub fn add_to(&self, request: &mut Request, headers: Headers) -> Result<(), Error> {
        let others = self.signing_secret.iter().chain(&self.refresh_token);
        (request.secrets).extend([&self.token].into_iter().chain(others).cloned());
        for (name, text) in headers {
            let mut value = HeaderValue::try_from(text)
                .map_err(|_| invalid_input("the key or token cannot be sent in a header"))?;
            value.set_sensitive(true);
            request.authorization.insert(name, value);
        }
        Ok(())
    }

    /// Whether it is time to renew the token. This comes before the token expires.
    pub fn is_due(&self) -> bool {
        (self.lifetime).is_some_and(|lifetime| lifetime.renew_at <= Instant::now())
    }

    /// How long the token stays valid. `None` if it has expired, or if that is not known.
    pub fn time_left(&self) -> Option<Duration> {
        (self.lifetime?.expires_at).checked_duration_since(Instant::now())
    }

    /// The same token, due for renewal when half of its remaining time has passed.
    pub fn postponed(&self) -> Option<Self> {
        let mut postponed = self.clone();
        postponed.lifetime.as_mut()?.renew_at = Instant::now() + self.time_left()? / 2;
        Some(postponed)
    }
}

/// Whether a key or a token can go in a header unchanged.
pub(crate) fn fits_header(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic())
}
