//! One attempt at a call, with the redirects that a read may follow.
//!
//! Credentials, the user's headers and the hooks apply only on the client's own origin: the same
//! scheme, host and port. Once a redirect has left it, they stay off for the rest of the attempt.

use percent_encoding::percent_decode_str;
use reqwest::header::{ACCEPT, RANGE};
use reqwest::{Method, Url};

use super::Handle;
use crate::auth::Pass;
use crate::error::{Error, ErrorKind};
use crate::transport::{
    Effect, Failure, Redirect, Request, Response, Transport, remove_parameters,
};
use crate::wire::Secret;

const MOST_REDIRECTS: usize = 10;

/// A shorter secret may turn up inside a URL by chance.
const DISTINCTIVE_LENGTH: usize = 8;

pub(super) async fn send(
    handle: &Handle,
    mut request: Request,
    pass: Option<&Pass>,
    attempt: u32,
) -> Result<Response, Failure> {
    let is_read = matches!(request.method, Method::GET | Method::HEAD) && !request.has_body();
    let may_follow = is_read && handle.transport.settings.follows_redirects;
    let mut elsewhere: Option<Transport> = None;
    for redirects in 0..=MOST_REDIRECTS {
        let mut sent = request.clone();
        if elsewhere.is_none() {
            (handle.session.policy)
                .authorize(&mut sent, pass, &handle.transport)
                .map_err(|error| Failure::new(error, Effect::NeverSent))?;
        }
        let transport = elsewhere.as_ref().unwrap_or(&handle.transport);
        let mut failure = match transport.exchange(sent, attempt).await {
            Ok(response) => return Ok(response),
            Err(failure) => failure,
        };
        if let Some(other) = &elsewhere {
            let host = other.endpoint.authority();
            failure.error =
                (failure.error).map_reason(|why| format!("after a redirect to {host}, {why}"));
        }
        if redirects > 0 {
            // The first request has arrived, whatever became of this one.
            failure.effect = Effect::Unknown;
        }
        let Some(redirect) = failure.redirect.take().filter(|_| may_follow) else {
            return Err(failure);
        };
        let Redirect { mut url, secrets } = *redirect;
        if elsewhere.is_some() || url.origin() != request.url.origin() {
            let other = leave_for(&handle.transport, &mut url, &secrets).map_err(|why| {
                failure.error = failure
                    .error
                    .map_reason(|reason| format!("{reason}: {why}"));
                failure
            })?;
            elsewhere = Some(other);
            let harmless =
                [ACCEPT, RANGE].map(|name| Some((name.clone(), request.headers.remove(name)?)));
            request.headers = harmless.into_iter().flatten().collect();
        }
        (request.url, request.secrets) = (url, secrets);
    }
    let reason = format!("the server redirected the call more than {MOST_REDIRECTS} times");
    Err(Failure::new(
        Error::new(ErrorKind::Protocol, reason),
        Effect::Unknown,
    ))
}

/// Takes the secrets out of `url`, and gives a transport for its origin that adds none.
fn leave_for(own: &Transport, url: &mut Url, secrets: &[Secret]) -> Result<Transport, String> {
    if !matches!(url.scheme(), "http" | "https") {
        return Err("it is not an HTTP URL".to_owned());
    }
    if own.endpoint.is_tls() && url.scheme() == "http" {
        return Err("it leads from HTTPS to plain HTTP".to_owned());
    }
    let secrets = || {
        secrets
            .iter()
            .map(Secret::expose)
            .filter(|secret| !secret.is_empty())
    };
    remove_parameters(url, &|_, value| secrets().any(|secret| secret == value));
    // A URL inside a query is escaped twice.
    let once = percent_decode_str(url.as_str()).decode_utf8_lossy();
    let twice = percent_decode_str(&once).decode_utf8_lossy();
    let is_in_url = |secret: &str| {
        [url.as_str(), &once, &twice]
            .iter()
            .any(|text| text.contains(secret))
    };
    if secrets().any(|secret| secret.len() >= DISTINCTIVE_LENGTH && is_in_url(secret)) {
        return Err("it would show a credential to another host".to_owned());
    }
    let mut settings = own.settings.for_origin(url);
    settings.trust.identity = None;
    let other = Transport::new(settings).map_err(|error| error.to_string())?;
    if other.endpoint.is_loopback() && !own.endpoint.is_loopback() {
        return Err("it leads to this machine".to_owned());
    }
    Ok(other)
}
