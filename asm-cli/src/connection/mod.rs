//! From settings to a client.

mod logout;
mod profile;
mod sources;

use asm_generated::__private::{build_with_login, env_variable};
use asm_generated::{Client, ClientBuilder, Format, Secret};

pub use self::logout::LogoutGuard;
use self::sources::Resolved;
use crate::failure::{Failure, Result};
use crate::options::{Auth, Options, Settings};
use crate::{input, terminal};

pub struct Connection {
    pub client: Client,
    /// The format that the user chose for the wire, if any.
    pub wire: Option<Format>,
}

/// Makes the client, which logs in at its first call. A dry run needs no user and no password.
pub fn open(options: &Options, needs_login: bool) -> Result<Connection> {
    let resolved = sources::resolve(options)?;
    let settings = &resolved.settings;
    let host = (settings.host.as_deref()).ok_or_else(|| {
        Failure::usage("no appliance is named; set ASM_HOST, or pass --host or --profile")
    })?;
    let wire = settings.wire.map(Format::from);
    let builder = configure(Client::builder(host), settings)?;
    let logs_in = needs_login && !options.dry_run;
    // The settings are checked first, so that nobody types a password for a host that is invalid.
    let client = build_with_login(builder, |builder| -> Result<_> {
        let (user, password) = if logs_in {
            let user = (settings.user.as_deref())
                .ok_or_else(|| missing(&resolved, "no user is named; pass --user"))?;
            (user, password(&resolved, user, host)?)
        } else {
            ("nobody", "".into())
        };
        Ok(match settings.auth {
            Some(Auth::Bearer) => builder.bearer_login(user, password),
            Some(Auth::Signed) | None => builder.login(user, password),
        })
    })?;
    if logs_in && settings.auth == Some(Auth::Bearer) {
        logout::register(&client)?;
    }
    Ok(Connection { client, wire })
}

fn configure(
    mut builder: ClientBuilder<Client>,
    settings: &Settings,
) -> Result<ClientBuilder<Client>> {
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

fn password(resolved: &Resolved, user: &str, host: &str) -> Result<Secret> {
    let label = format!("Password for {user} at {host}");
    if let Some(path) = &resolved.settings.password_file {
        return input::secret(path, &label);
    }
    let variable = resolved.settings.password_env.as_deref();
    if let Some(password) = variable.map(env_variable).transpose()?.flatten() {
        return Ok(password.into());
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
