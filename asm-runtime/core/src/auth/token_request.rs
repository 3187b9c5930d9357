//! What logins over HTTP share: posting credentials, and reading the tokens in the reply.

use std::time::Duration;

use reqwest::header::HeaderMap;
use reqwest::{Method, Url};
use tokio::time::Instant;

use super::grant::{Grant, Lifetime, fits_header};
use crate::error::{Error, ErrorKind};
use crate::transport::{Expected, Request, Response, Route, Transport};
use crate::untyped_body::{Record, lossy_text, records};
use crate::wire::{Format, Kind, Secret};

/// A `POST` that may be retried. `name` stands for its URL in errors and traces.
pub(crate) fn post(
    transport: &Transport,
    url: Url,
    name: &'static str,
    format: Format,
    body: String,
) -> Request {
    Request {
        #[cfg(feature = "uploads")]
        payload: None,
        name: format!("POST {name}"),
        method: Method::POST,
        url,
        route: Route {
            repeatable: true,
            ..Route::new("POST", name)
        },
        format,
        headers: HeaderMap::new(),
        authorization: HeaderMap::new(),
        body: Some(body.into()),
        expected: Expected::Value(Kind::Any),
        timeout: transport.settings.timeout,
        secrets: Vec::new(),
    }
}

/// Shortens a refresh while the old token has `time_left`.
///
/// Other calls could still use that token but are waiting for this refresh. So the refresh gets at most
/// half of that time, and an error reply is not retried.
pub(super) fn hurry(request: &mut Request, time_left: Option<Duration>) {
    if let Some(time_left) = time_left {
        request.timeout = request.timeout.min(time_left / 2);
        request.route.repeatable = false;
    }
}

/// Sends the request, and reads the reply as OAuth 2 defines it.
pub(super) async fn get_tokens(transport: &Transport, request: &Request) -> Result<Grant, Error> {
    let asked_at = Instant::now();
    let reply = transport.send(request).await?;
    let members = members(&reply);
    let lifetime = members.get(&["expires_in"]).and_then(|seconds| {
        let length = Duration::try_from_secs_f64(seconds.trim().parse().ok()?).ok()?;
        Lifetime::new(asked_at, length).filter(|_| !length.is_zero())
    });
    Ok(Grant {
        token: required(&reply, &members, "access_token")?,
        signing_secret: None,
        refresh_token: members.get(&["refresh_token"]).map(Secret::from),
        lifetime,
    })
}

pub(crate) fn members(reply: &Response) -> Record {
    let records = records(&lossy_text(&reply.body));
    Record(records.into_iter().flat_map(|record| record.0).collect())
}

pub(crate) fn required(reply: &Response, members: &Record, name: &str) -> Result<Secret, Error> {
    match members.get(&[name]).map(str::trim) {
        Some(text) if fits_header(text) => Ok(Secret::from(text)),
        _ => {
            let status = reply.status.as_u16();
            let reason = format!("the server answered {status} without a usable `{name}`");
            Err(Error::new(ErrorKind::Authentication, reason).with_reply(status, &reply.headers))
        }
    }
}

/// The error is returned by whichever call needed the login, so its kind must not be misleading there.
/// For example, a 404 from the login does not mean that the call's item is missing.
///
/// `attempt` follows "could not" in the message.
pub(crate) fn login_failure(error: Error, attempt: &str) -> Error {
    let kind = match error.kind() {
        ErrorKind::Forbidden | ErrorKind::NotFound | ErrorKind::Conflict | ErrorKind::Rejected => {
            ErrorKind::Authentication
        }
        // An error document with a 2xx may say that the account is locked, so do not try again.
        ErrorKind::Server if matches!(error.status(), Some(200..=299)) => ErrorKind::Authentication,
        other => other,
    };
    error
        .with_kind(kind)
        .with_outcome_unknown(false)
        .map_reason(|reason| format!("could not {attempt}: {reason}"))
}
