//! ASM's own login, which trades a password for a key and its secret.

use quick_xml::escape::escape;

use super::signature;
use crate::auth::Account;
use crate::auth::grant::Grant;
use crate::auth::powerflex::json;
use crate::auth::token_request::{login_failure, members, post, required};
use crate::error::Error;
use crate::transport::Transport;
use crate::wire::Format;

/// Under the base path.
pub(super) const SIGNED_LOGIN: &str = "/Authenticate";

/// The domain of an appliance's own users.
const DEFAULT_DOMAIN: &str = "ASMLOCAL";

/// The caller's domain, or else the kind's, or else ASM's.
pub(super) fn domain(transport: &Transport) -> &str {
    let of_kind = transport.kind.and_then(|kind| kind.domain);
    (transport.settings.domain.as_deref().or(of_kind)).unwrap_or(DEFAULT_DOMAIN)
}

pub(super) async fn log_in(transport: &Transport, account: &Account) -> Result<Grant, Error> {
    let user = &account.user;
    tracing::debug!(user, "logging in");
    let grant = get_key(transport, account).await;
    grant.map_err(|error| login_failure(error, &format!("log in as {user}")))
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
    let endpoint = &transport.endpoint;
    let mut request = post(
        transport,
        endpoint.url(&format!("{}{SIGNED_LOGIN}", endpoint.base), ""),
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
