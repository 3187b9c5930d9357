//! PowerFlex Manager's login, which trades a password for a bearer token and a refresh token.

use std::time::Duration;

use super::grant::Grant;
use super::session::has_session_ended;
use super::token_request::{get_tokens, hurry, login_failure, post};
use super::{Account, Pending, Scheme};
use crate::error::{Error, ErrorKind};
use crate::transport::{Expected, Request, Transport};
use crate::wire::{Format, Secret, Value};

/// Outside the base path.
pub(crate) const BEARER_LOGIN: &str = "/rest/auth/login";

pub(crate) struct PowerFlex(pub Account);

impl Scheme for PowerFlex {
    fn account(&self) -> Option<&Account> {
        Some(&self.0)
    }

    fn log_in<'a>(&'a self, transport: &'a Transport) -> Pending<'a, Grant> {
        Box::pin(log_in(transport, &self.0))
    }

    fn refresh<'a>(
        &'a self,
        transport: &'a Transport,
        token: &'a Secret,
        time_left: Option<Duration>,
    ) -> Pending<'a, Grant> {
        Box::pin(refresh(transport, token, time_left))
    }

    fn revoke<'a>(&'a self, transport: &'a Transport, grant: &'a Grant) -> Pending<'a, ()> {
        Box::pin(revoke(transport, grant))
    }
}

pub(crate) async fn log_in(transport: &Transport, account: &Account) -> Result<Grant, Error> {
    let Account { user, password } = account;
    tracing::debug!(user, "logging in");
    let body = [("username", &**user), ("password", password.expose())];
    let grant = get_tokens(transport, &bearer_request(transport, BEARER_LOGIN, &body)).await;
    grant.map_err(|error| login_failure(error, &format!("log in as {user}")))
}

/// Tells the appliance that a token is no longer needed. There is no such call for a key.
pub(crate) async fn revoke(transport: &Transport, grant: &Grant) -> Result<(), Error> {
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
    grant.add_to(&mut request, grant.bearer_header())?;
    transport.send(&request).await.map(drop)
}

pub(crate) async fn refresh(
    transport: &Transport,
    token: &Secret,
    time_left: Option<Duration>,
) -> Result<Grant, Error> {
    let body = [("refresh_token", token.expose())];
    let mut request = bearer_request(transport, "/rest/auth/update-token", &body);
    hurry(&mut request, time_left);
    get_tokens(transport, &request).await
}

/// These routes are outside the base path, and take only JSON.
fn bearer_request(transport: &Transport, path: &'static str, members: &[(&str, &str)]) -> Request {
    let endpoint = &transport.endpoint;
    let url = endpoint.url(&format!("{}{path}", endpoint.mount), "");
    post(transport, url, path, Format::Json, json(members))
}

pub(crate) fn json(members: &[(&str, &str)]) -> String {
    let members = members
        .iter()
        .map(|&(name, text)| (name, Value::from(text)));
    members.collect::<Value>().to_json()
}
