//! From settings to a client.

use std::path::PathBuf;

use asm_cli_engine::connection::settings::Settings;
use asm_cli_engine::connection::{Resolved, log_out_at_exit, stored_secret};
use asm_cli_engine::described::Described;
use asm_cli_engine::terminal::failure::{Failure, Result};
use asm_cli_engine::terminal::{self, input};
use asm_generated::__private::{Login, build_with_login, with_login, with_warnings};
use asm_generated::{Client, ClientBuilder, Secret};

/// A builder with all the settings but the credentials.
pub fn builder(settings: &Settings) -> Result<ClientBuilder<Client>> {
    let builder = with_warnings(Client::builder(settings.required_host()?), terminal::warn);
    configure(builder, settings)
}

/// `known_password` is one that has been read already.
pub fn connect(
    described: &'static Described,
    resolved: &Resolved,
    logs_in: bool,
    known_password: Option<Secret>,
) -> Result<Client> {
    let settings = &resolved.settings;
    let login = settings.login(described.kinds());
    // The settings are checked first, so that nobody types a password for a host that is invalid.
    let client = build_with_login(builder(settings)?, |builder| -> Result<_> {
        if logs_in && settings.has_key() {
            let (key, secret) = key_and_secret(settings)?;
            return Ok(builder.api_key(key, secret));
        }
        let (user, password) = if logs_in {
            (
                resolved.user()?,
                known_password.map_or_else(|| resolved.password(), Ok)?,
            )
        } else {
            ("nobody", "".into())
        };
        Ok(with_login(builder, login, user.to_owned(), password))
    })?;
    if logs_in && login == Login::Bearer {
        log_out_at_exit(client.as_ref())?;
    }
    Ok(client)
}

fn configure(
    mut builder: ClientBuilder<Client>,
    settings: &Settings,
) -> Result<ClientBuilder<Client>> {
    if let Some(name) = &settings.kind {
        builder = builder.kind(name);
    }
    if let Some(path) = &settings.base_path {
        builder = builder.base_path(path);
    }
    if let Some(wire) = settings.wire {
        builder = builder.format(wire.into());
    }
    if let Some(domain) = &settings.domain {
        builder = builder.domain(domain);
    }
    if let Some(time) = settings.timeout {
        builder = builder.timeout(time.0);
    }
    if let Some(attempts) = settings.max_attempts {
        builder = builder.max_attempts(attempts.get());
    }
    if let Some(path) = &settings.ca_file {
        input::refuse_escapes(path)?;
        builder = builder.ca_file(path);
    }
    if let Some(fingerprint) = &settings.fingerprint {
        builder = builder.pin_sha256(fingerprint);
    }
    for (name, value) in &settings.headers {
        builder = builder.header(name, value.expose());
    }
    if settings.native_tls {
        builder = native_tls(builder)?;
    }
    Ok(builder
        .danger_accept_invalid_certs(settings.danger_accept_invalid_certs)
        .danger_allow_plain_http(settings.danger_allow_plain_http))
}

#[cfg(feature = "native-tls")]
fn native_tls(builder: ClientBuilder<Client>) -> Result<ClientBuilder<Client>> {
    Ok(builder.native_tls())
}

#[cfg(not(feature = "native-tls"))]
fn native_tls(_: ClientBuilder<Client>) -> Result<ClientBuilder<Client>> {
    Err(Failure::usage(
        "this asm was built without native TLS; install it with `--features native-tls`",
    ))
}

fn key_and_secret(settings: &Settings) -> Result<(Secret, Secret)> {
    let read = |file: &Option<PathBuf>, variable: &Option<String>, what: &str, flag: &str| {
        let secret = stored_secret(file.as_deref(), variable.as_deref(), &format!("API {what}"))?;
        let absent = || {
            Failure::usage(format!(
                "the API {what} is missing; pass {flag}, or set its variable"
            ))
        };
        secret
            .map(|secret| Secret::from(secret.expose().trim()))
            .ok_or_else(absent)
    };
    Ok((
        read(
            &settings.api_key_file,
            &settings.api_key_env,
            "key",
            "--api-key-file",
        )?,
        read(
            &settings.api_secret_file,
            &settings.api_secret_env,
            "secret",
            "--api-secret-file",
        )?,
    ))
}
