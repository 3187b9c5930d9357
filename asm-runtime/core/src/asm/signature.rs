//! The headers that authorize a request to ASM: a signature made with a key, or a bearer token.

use base64::prelude::{BASE64_STANDARD, Engine};
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

use crate::auth::Pass;
use crate::auth::grant::{Grant, Headers};
use crate::transport::Request;
use crate::wire::Secret;

pub(super) const KEY_HEADERS: [&str; 3] = [
    "x-dell-auth-key",
    "x-dell-auth-signature",
    "x-dell-auth-timestamp",
];

/// What a signature covers besides the key.
struct Signed<'a> {
    method: &'a str,
    /// As sent: escaped, with the base path and without the query.
    path: &'a str,
    user_agent: &'a str,
    timestamp: i64,
}

/// A key and its secret as a grant. It does not expire.
pub(super) fn key(key: Secret, secret: Secret) -> Grant {
    Grant {
        token: key,
        signing_secret: Some(secret),
        refresh_token: None,
        lifetime: None,
    }
}

pub(super) fn headers(pass: &Pass, request: &Request, user_agent: &str) -> Headers {
    let Some(secret) = &pass.grant.signing_secret else {
        return pass.grant.bearer_header();
    };
    let key = pass.grant.token.expose();
    let signed = Signed {
        method: request.method.as_str(),
        path: request.url.path(),
        user_agent,
        timestamp: pass.timestamp,
    };
    let signature = signature(key, secret.expose(), &signed);
    let values = [key.to_owned(), signature, pass.timestamp.to_string()];
    KEY_HEADERS.into_iter().zip(values).collect()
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
