//! The calls that log in, refresh a token and log out.

use std::time::Duration;

use quick_xml::escape::escape;
use reqwest::Method;
use reqwest::header::HeaderMap;
use tokio::time::Instant;

use super::signature;
use crate::auth::Account;
use crate::auth::grant::{Grant, Lifetime, fits_header};
use crate::auth::session::has_session_ended;
use crate::error::{Error, ErrorKind};
use crate::transport::{Expected, Login, Request, Response, Route, Transport};
use crate::untyped_body::{Record, lossy_text, records};
use crate::wire::{Format, Kind, Secret, Value};

/// Under the base path.
pub(super) const SIGNED_LOGIN: &str = "/Authenticate";
/// Outside the base path.
pub(super) const BEARER_LOGIN: &str = "/rest/auth/login";

/// The domain of an appliance's own users.
const DEFAULT_DOMAIN: &str = "ASMLOCAL";

/// The caller's domain, or else the kind's, or else ASM's.
pub(super) fn domain(transport: &Transport) -> &str {
    let of_kind = transport.kind.and_then(|kind| kind.domain);
    (transport.settings.domain.as_deref().or(of_kind)).unwrap_or(DEFAULT_DOMAIN)
}

/// Logs in with the password.
pub(super) async fn log_in(
    transport: &Transport,
    account: &Account,
    login: Login,
) -> Result<Grant, Error> {
    tracing::debug!(user = account.user, "logging in");
    let grant = if login == Login::Bearer {
        let body = [
            ("username", &*account.user),
            ("password", account.password.expose()),
        ];
        get_tokens(transport, bearer_request(transport, BEARER_LOGIN, &body)).await
    } else {
        get_key(transport, account).await
    };
    grant.map_err(|error| login_failure(error, &account.user))
}

/// Tells the appliance that a token is no longer needed. There is no such call for a key.
pub(super) async fn revoke(transport: &Transport, grant: &Grant) -> Result<(), Error> {
    let Some(token) = &grant.refresh_token else {
        return Ok(());
    };
    match send_logout(transport, grant, token).await {
        Err(error) if error.kind() == ErrorKind::Authentication => {}
        outcome => return outcome,
    }
    // The access token has expired, but the refresh token outlives it.
    match refresh(transport, token, None).await {
        Ok(fresh) => {
            send_logout(
                transport,
                &fresh,
                fresh.refresh_token.as_ref().unwrap_or(token),
            )
            .await
        }
        Err(error) if has_session_ended(&error) => Ok(()),
        Err(error) => Err(error),
    }
}

async fn send_logout(transport: &Transport, grant: &Grant, token: &Secret) -> Result<(), Error> {
    let body = [("refresh_token", token.expose())];
    let mut request = bearer_request(transport, "/rest/auth/logout", &body);
    request.expected = Expected::Nothing;
    grant.add_to(&mut request, signature::bearer(grant))?;
    transport.send(&request).await.map(drop)
}

/// Exchanges a refresh token for new tokens.
///
/// `time_left` is how long the old access token stays valid. Other calls could still use that token but
/// are waiting for this refresh, so the refresh gets at most half of that time, and an error reply is
/// not retried.
pub(super) async fn refresh(
    transport: &Transport,
    token: &Secret,
    time_left: Option<Duration>,
) -> Result<Grant, Error> {
    let body = [("refresh_token", token.expose())];
    let mut request = bearer_request(transport, "/rest/auth/update-token", &body);
    if let Some(time_left) = time_left {
        request.timeout = request.timeout.min(time_left / 2);
        request.route.repeatable = false;
    }
    get_tokens(transport, request).await
}

async fn get_key(transport: &Transport, account: &Account) -> Result<Grant, Error> {
    let settings = &transport.settings;
    let (user, password) = (&account.user, account.password.expose());
    let domain = domain(transport);
    let body = match settings.format {
        Format::Xml => format!(
            "<AuthenticateRequest><userName>{}</userName><domain>{}</domain>\
             <password>{}</password></AuthenticateRequest>",
            escape(user),
            escape(domain),
            escape(password)
        ),
        _ => json(&[
            ("userName", user),
            ("domain", domain),
            ("password", password),
        ]),
    };
    let mut request = post(
        transport,
        &transport.endpoint.base,
        SIGNED_LOGIN,
        settings.format,
        body,
    );
    request.secrets.push(account.password.clone());
    let reply = transport.send(&request).await?;
    let members = members(&reply);
    let key = required(&reply, &members, "apiKey")?;
    Ok(signature::key(
        key,
        required(&reply, &members, "apiSecret")?,
    ))
}

/// The bearer login's routes are outside the base path, and take only JSON.
fn bearer_request(transport: &Transport, path: &'static str, members: &[(&str, &str)]) -> Request {
    post(
        transport,
        &transport.endpoint.mount,
        path,
        Format::Json,
        json(members),
    )
}

fn post(
    transport: &Transport,
    base: &str,
    path: &'static str,
    format: Format,
    body: String,
) -> Request {
    Request {
        #[cfg(feature = "uploads")]
        payload: None,
        name: format!("POST {path}"),
        method: Method::POST,
        url: transport.endpoint.url(&format!("{base}{path}"), ""),
        route: Route {
            repeatable: true,
            ..Route::new("POST", path)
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

fn json(members: &[(&str, &str)]) -> String {
    let members = members
        .iter()
        .map(|&(name, text)| (name, Value::from(text)));
    members.collect::<Value>().to_json()
}

async fn get_tokens(transport: &Transport, request: Request) -> Result<Grant, Error> {
    let asked_at = Instant::now();
    let reply = transport.send(&request).await?;
    let members = members(&reply);
    let lifetime = members.get(&["expires_in"]).and_then(|seconds| {
        let seconds = seconds
            .trim()
            .parse::<f64>()
            .ok()
            .filter(|seconds| *seconds > 0.0)?;
        let after = |seconds| asked_at.checked_add(Duration::try_from_secs_f64(seconds).ok()?);
        Some(Lifetime {
            renew_at: after(seconds * 0.8)?,
            expires_at: after(seconds)?,
        })
    });
    Ok(Grant {
        token: required(&reply, &members, "access_token")?,
        signing_secret: None,
        refresh_token: members.get(&["refresh_token"]).map(Secret::from),
        lifetime,
    })
}

fn members(reply: &Response) -> Record {
    let records = records(&lossy_text(&reply.body));
    Record(records.into_iter().flat_map(|record| record.0).collect())
}

fn required(reply: &Response, members: &Record, name: &str) -> Result<Secret, Error> {
    match members.get(&[name]).map(str::trim) {
        Some(text) if fits_header(text) => Ok(Secret::from(text)),
        _ => {
            let status = reply.status.as_u16();
            let reason = format!("the server answered {status} without a usable `{name}`");
            Err(Error::new(ErrorKind::Authentication, reason).with_reply(status, None))
        }
    }
}

/// The error is returned by whichever call needed the login, so its kind must not be misleading there.
/// For example, a 404 from the login does not mean that the call's item is missing.
fn login_failure(error: Error, user: &str) -> Error {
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
        .map_reason(|reason| format!("could not log in as {user}: {reason}"))
}
