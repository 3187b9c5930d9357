//! How a client is set up: here for ASM, and in `setup` for any other API.

mod connection_check;
mod methods;
mod setup;

use std::fmt;
use std::sync::Arc;

pub use self::setup::Setup;
use crate::auth::Credentials;
use crate::call::{CallFuture, Handle};
use crate::error::{Error, invalid_input};
use crate::transport::{Api, Settings, Transport, env_variable};
use crate::wire::{Format, Secret};

/// Sets up a client. Start with `Client::builder`.
///
/// Nothing is checked until [`build`](Self::build), and nothing is sent until the first call.
///
/// Signatures cover the user agent, and the path as it is sent. PowerFlex Manager 5.0 needs the
/// [`base_path`](Self::base_path) `/AsmManager`.
#[derive(Clone)]
#[must_use = "a builder does nothing until `build` is called"]
pub struct ClientBuilder<C> {
    settings: Settings,
    credentials: Credentials,
    wrap: fn(Handle) -> C,
}

/// Starts a builder for the generated client that `wrap` makes.
pub fn builder<C>(host: &str, api: Api, wrap: fn(Handle) -> C) -> ClientBuilder<C> {
    let settings = Settings::new(host, api);
    ClientBuilder {
        settings,
        credentials: Credentials::None,
        wrap,
    }
}

/// Starts a builder from the `ASM_*` variables.
pub fn builder_from_env<C>(api: Api, wrap: fn(Handle) -> C) -> Result<ClientBuilder<C>, Error> {
    let mut builder = builder(&required("ASM_HOST")?, api, wrap);
    builder = match env_variable("ASM_API_KEY")? {
        Some(key) => builder.api_key(key.trim(), required("ASM_API_SECRET")?.trim()),
        None => builder.login(required("ASM_USER")?.trim(), required("ASM_PASSWORD")?),
    };
    if let Some(path) = env_variable("ASM_BASE_PATH")? {
        builder = builder.base_path(path);
    }
    if let Some(domain) = env_variable("ASM_DOMAIN")? {
        builder = builder.domain(domain.trim());
    }
    if let Some(path) = env_variable("ASM_CA_FILE")? {
        builder = builder.ca_file(path);
    }
    if let Some(fingerprint) = env_variable("ASM_FINGERPRINT")? {
        builder = builder.pin_sha256(fingerprint);
    }
    Ok(builder)
}

/// Checks the settings, and then calls `log_in` to add credentials. So a user is not prompted for a
/// password if a setting is invalid.
pub fn build_with_login<C, E: From<Error>>(
    builder: ClientBuilder<C>,
    log_in: impl FnOnce(ClientBuilder<C>) -> Result<ClientBuilder<C>, E>,
) -> Result<C, E> {
    let transport = Arc::new(Transport::new(builder.settings.clone())?);
    let builder = log_in(builder)?;
    builder.credentials.check()?;
    Ok((builder.wrap)(Handle::new(transport, builder.credentials)))
}

fn required(name: &str) -> Result<String, Error> {
    env_variable(name)?.ok_or_else(|| invalid_input(format!("{name} is not set")))
}

impl<C> ClientBuilder<C> {
    /// Logs in with this user and password on first use, and again when the key expires.
    pub fn login(mut self, user: impl Into<String>, password: impl Into<Secret>) -> Self {
        self.credentials = Credentials::password(user.into(), password.into(), false);
        self
    }

    /// Logs in with this user and password to get a bearer token, as PowerFlex Manager 4.x requires.
    /// The token is refreshed as needed.
    pub fn bearer_login(mut self, user: impl Into<String>, password: impl Into<Secret>) -> Self {
        self.credentials = Credentials::password(user.into(), password.into(), true);
        self
    }

    /// Signs with an existing key and secret, and never logs in.
    pub fn api_key(mut self, key: impl Into<Secret>, secret: impl Into<Secret>) -> Self {
        self.credentials = Credentials::key(key.into(), secret.into());
        self
    }

    /// The user's domain: `ASMLOCAL` unless set. On PowerFlex Manager 3.x, the local domain is `VXFMLOCAL`.
    pub fn domain(mut self, domain: impl Into<String>) -> Self {
        self.settings.domain = domain.into();
        self
    }

    /// The format to send and to ask for: JSON unless set. Replies are read in either.
    pub fn format(mut self, format: Format) -> Self {
        self.settings.format = format;
        self
    }

    crate::__builder_methods!(settings);

    /// Checks that the server can be reached and that its certificate is trusted, so that you can do
    /// that before you ask a person for a password.
    ///
    /// It sends one `HEAD` request without credentials or headers of your own. Any answer will do.
    ///
    /// # Errors
    ///
    /// If a setting is unusable, or no connection can be made. If the certificate is the cause,
    /// [`Error::untrusted_fingerprint`] has its fingerprint.
    pub fn check_connection(&self) -> CallFuture<()> {
        connection_check::check_connection(self.settings.clone())
    }

    /// Makes the client.
    ///
    /// # Errors
    ///
    /// If a setting is unusable, two contradict each other, or a CA file cannot be read.
    pub fn build(self) -> Result<C, Error> {
        build_with_login(self, Ok)
    }
}

impl<C> fmt::Debug for ClientBuilder<C> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The host is left out: until it is checked, it may be a URL that holds a password.
        formatter
            .debug_struct("ClientBuilder")
            .field("user", &self.credentials.user())
            .finish_non_exhaustive()
    }
}
