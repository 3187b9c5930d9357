//! A grant is the key or token that a login returns. It supplies the headers that authorize a request.

use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;
use tokio::time::Instant;

use crate::error::Error;
use crate::transport::{Request, Transport};
use crate::wire::Secret;

#[derive(Clone)]
pub(crate) enum Grant {
    Key { key: Secret, secret: Secret },
    Bearer(Tokens),
}

#[derive(Clone)]
pub(crate) struct Tokens {
    pub access: Secret,
    pub refresh: Option<Secret>,
    /// Known only if the appliance said when the access token expires.
    pub lifetime: Option<Lifetime>,
}

#[derive(Clone, Copy)]
pub(crate) struct Lifetime {
    pub renew_at: Instant,
    pub expires_at: Instant,
}

/// What a signature covers besides the key.
struct Signed<'a> {
    pub method: &'a str,
    /// As sent: escaped, with the base path and without the query.
    pub path: &'a str,
    pub user_agent: &'a str,
    pub timestamp: i64,
}

pub(super) const KEY_HEADERS: [&str; 3] = [
    "x-dell-auth-key",
    "x-dell-auth-signature",
    "x-dell-auth-timestamp",
];
pub(super) const BEARER_HEADERS: [&str; 1] = ["authorization"];

impl Grant {
    /// Adds the authorization headers to a request, and returns the timestamp that it signed.
    pub fn sign(&self, request: &mut Request, transport: &Transport) -> Result<i64, Error> {
        let timestamp = transport.clock.now();
        let headers = self.headers(&Signed {
            method: request.method.as_str(),
            path: request.url.path(),
            user_agent: &transport.settings.user_agent,
            timestamp,
        });
        request.secrets.extend(self.secrets().cloned());
        request.authorize(headers).map(|()| timestamp)
    }

    fn headers(&self, request: &Signed<'_>) -> Vec<(&'static str, String)> {
        match self {
            Self::Key { key, secret } => {
                let signature = signature(key.expose(), secret.expose(), request);
                let timestamp = request.timestamp.to_string();
                let values = [key.expose().to_owned(), signature, timestamp];
                KEY_HEADERS.into_iter().zip(values).collect()
            }
            Self::Bearer(tokens) => {
                vec![(
                    BEARER_HEADERS[0],
                    format!("Bearer {}", tokens.access.expose()),
                )]
            }
        }
    }

    pub fn secrets(&self) -> impl Iterator<Item = &Secret> {
        let (first, second) = match self {
            Self::Key { key, secret } => (key, Some(secret)),
            Self::Bearer(tokens) => (&tokens.access, tokens.refresh.as_ref()),
        };
        std::iter::once(first).chain(second)
    }

    pub fn refresh_token(&self) -> Option<&Secret> {
        match self {
            Self::Key { .. } => None,
            Self::Bearer(tokens) => tokens.refresh.as_ref(),
        }
    }

    /// Whether it is time to renew the token. This comes before the token expires.
    pub fn is_due(&self) -> bool {
        (self.lifetime()).is_some_and(|it| it.renew_at <= Instant::now())
    }

    /// How long the token stays valid. `None` if it has expired, or if that is not known.
    pub fn time_left(&self) -> Option<Duration> {
        (self.lifetime()?.expires_at).checked_duration_since(Instant::now())
    }

    /// The same token, due for renewal when half of its remaining time has passed.
    pub fn postponed(&self) -> Option<Self> {
        let mut postponed = self.clone();
        if let Self::Bearer(tokens) = &mut postponed {
            tokens.lifetime.as_mut()?.renew_at = Instant::now() + self.time_left()? / 2;
        }
        Some(postponed)
    }

    fn lifetime(&self) -> Option<Lifetime> {
        match self {
            Self::Key { .. } => None,
            Self::Bearer(tokens) => tokens.lifetime,
        }
    }
}

/// Whether a key or a token can go in a header unchanged.
pub(super) fn fits_header(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic())
}

fn signature(key: &str, secret: &str, request: &Signed<'_>) -> String {
    let Signed {
        method,
        path,
        user_agent,
        timestamp,
    } = request;
    let mac = Hmac::<Sha256>::new_from_slice(secret.as_bytes())
        .expect("HMAC takes a key of any length")
        .chain_update(format!("{key}:{method}:{path}:{user_agent}:{timestamp}"));
    BASE64_STANDARD.encode(mac.finalize().into_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_signature_matches_one_computed_with_openssl() {
        let request = Signed {
            method: "GET",
            path: "/Api/V1/ManagedDevice",
            user_agent: "asm-test/1.0",
            timestamp: 1_500_000_000,
        };
        let secret = "9a6d9692ba64142e6a1934f9be994f3b0ae63959a6132c8b";
        assert_eq!(
            signature("34b3577f7c3c03174a9a506b", secret, &request),
            "unA55qyoqOk/U/EeKxLLReNcF8rngdlxes1iGKJESuA="
        );
    }
}
