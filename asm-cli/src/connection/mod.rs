//! From settings to a client.

mod logout;
pub mod profile;
pub mod sources;

use std::path::{Path, PathBuf};

use asm_generated::__private::{Login, build_with_login, with_login, with_warnings};
use asm_generated::{Client, ClientBuilder, Format, Secret};

pub use self::logout::LogoutGuard;
use self::sources::Resolved;
use crate::catalog::BASE_PATH;
use crate::failure::{Failure, Result};
use crate::options::{Options, Settings};
use crate::{input, terminal, variables};

/// The prefix of every route, as the settings have it.
pub fn base_path(options: &Options) -> Result<String> {
    let settings = sources::resolve(options)?.settings;
    let of_kind = settings.api_kind()?.and_then(|kind| kind.base_path);
    Ok((settings.base_path).unwrap_or_else(|| of_kind.unwrap_or(BASE_PATH).to_owned()))
}

pub struct Connection {
    pub client: Client,
    /// The format that the user chose for the wire, if any.
    pub wire: Option<Format>,
}

/// Makes the client, which logs in at its first call. A dry run needs no user and no password.
pub fn open(options: &Options, needs_login: bool) -> Result<Connection> {
    connect(
        &sources::resolve(options)?,
        needs_login && !options.dry_run,
        None,
    )
}

/// Like [`open`], for a command that reads from the appliance even in a dry run.
pub fn open_to_read(options: &Options) -> Result<Connection> {
    connect(&sources::resolve(options)?, true, None)
}

/// A builder with all the settings but the credentials.
pub fn builder(settings: &Settings) -> Result<ClientBuilder<Client>> {
    let builder = with_warnings(Client::builder(host(settings)?), terminal::warn);
    configure(builder, settings)
}

fn host(settings: &Settings) -> Result<&str> {
    settings.host.as_deref().ok_or_else(|| {
        Failure::usage(
            "no appliance is named; run `asm login HOST --default`, set ASM_HOST, or pass --host or --profile",
        )
    })
}

/// `known_password` is one that has been read already.
pub fn connect(
    resolved: &Resolved,
    logs_in: bool,
    known_password: Option<Secret>,
) -> Result<Connection> {
    let settings = &resolved.settings;
    let (host, builder) = (host(settings)?, builder(settings)?);
    let wire = settings.wire.map(Format::from);
    // The settings are checked first, so that nobody types a password for a host that is invalid.
    let client = build_with_login(builder, |builder| -> Result<_> {
        if logs_in && settings.has_key() {
            let (key, secret) = key_and_secret(settings)?;
            return Ok(builder.api_key(key, secret));
        }
        let (user, password) = if logs_in {
            let user = (settings.user.as_deref())
                .ok_or_else(|| missing(resolved, "no user is named; pass --user"))?;
            (
                user,
                known_password.map_or_else(|| password(resolved, user, host), Ok)?,
            )
        } else {
            ("nobody", "".into())
        };
        Ok(with_login(
            builder,
            settings.login(),
            user.to_owned(),
            password,
        ))
    })?;
    if logs_in && settings.login() == Login::Bearer {
        logout::register(&client)?;
    }
    Ok(Connection { client, wire })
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
            .map(|it| Secret::from(it.expose().trim()))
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

/// A file wins over a variable.
fn stored_secret(
    file: Option<&Path>,
    variable: Option<&str>,
    label: &str,
) -> Result<Option<Secret>> {
    match (file, variable) {
        (Some(path), _) => input::secret(path, label).map(Some),
        (None, Some(name)) => Ok(variables::read(name)?.map(Secret::from)),
        (None, None) => Ok(None),
    }
}

pub fn password(resolved: &Resolved, user: &str, host: &str) -> Result<Secret> {
    let label = format!("Password for {user} at {host}");
    let variable = resolved.settings.password_env.as_deref();
    if let Some(password) =
        stored_secret(resolved.settings.password_file.as_deref(), variable, &label)?
    {
        return Ok(password);
    }
    if terminal::is_attended() {
        return terminal::ask_secret(&label);
    }
    // The variable's name is not shown, in case the user wrote the password there by mistake.
    Err(missing(
        resolved,
        match variable {
            Some(_) => "the variable that the profile's `password-env` names is not set",
            None => {
                "there is no password, and no terminal to ask on; \
                 pass --password-file, or set ASM_PASSWORD beside ASM_HOST"
            }
        },
    ))
}

fn missing(resolved: &Resolved, what: &str) -> Failure {
    Failure::usage(match resolved.passed_over {
        Some(why) => format!("{what} ({why})"),
        None => what.to_owned(),
    })
}
