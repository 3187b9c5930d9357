//! The builder of ASM's client: a [`Setup`] with the methods that only ASM has.

use std::fmt;

use super::credentials::Credentials;
use crate::auth::Account;
use crate::builder::{Environment, Setup};
use crate::call::{CallFuture, Handle};
use crate::error::Error;
use crate::transport::{Api, ApiKind, Login};
use crate::wire::{Format, Secret};

/// Sets up a client. Start with `Client::builder`.
///
/// Nothing is checked until [`build`](Self::build), and nothing is sent until the first call.
///
/// Signatures cover the user agent, and the path as it is sent.
#[derive(Clone)]
#[must_use = "a builder does nothing until `build` is called"]
pub struct ClientBuilder<C> {
    setup: Setup,
    wrap: fn(Handle) -> C,
}

/// Starts a builder for the generated client that `wrap` makes.
pub fn builder<C>(
    host: &str,
    api: Api,
    kinds: &'static [ApiKind],
    wrap: fn(Handle) -> C,
) -> ClientBuilder<C> {
    let setup = super::setup(host, api, kinds);
    ClientBuilder { setup, wrap }
}

/// Starts a builder from the `ASM_*` variables.
pub fn builder_from_env<C>(
    api: Api,
    kinds: &'static [ApiKind],
    wrap: fn(Handle) -> C,
) -> Result<ClientBuilder<C>, Error> {
    let variables = Environment("ASM");
    let mut builder = builder(&variables.required("HOST")?, api, kinds, wrap);
    builder = match variables.secret("API_KEY")? {
        Some(key) => builder.api_key(key, variables.required("API_SECRET")?.trim()),
        None => {
            let (user, password) = variables.required_account("USER", "PASSWORD")?;
            builder.login(user, password)
        }
    };
    variables.configure(&mut builder.setup)?;
    if let Some(domain) = variables.get("DOMAIN")? {
        builder = builder.domain(domain.trim());
    }
    Ok(builder)
}

/// Checks the settings, and then calls `log_in` to add credentials. So a user is not prompted for a
/// password if a setting is invalid.
pub fn build_with_login<C, E: From<Error>>(
    builder: ClientBuilder<C>,
    log_in: impl FnOnce(ClientBuilder<C>) -> Result<ClientBuilder<C>, E>,
) -> Result<C, E> {
    let ClientBuilder { setup, wrap } = builder;
    let add_credentials = |setup| Ok(log_in(ClientBuilder { setup, wrap })?.setup);
    setup.build_with(add_credentials).map(wrap)
}

/// Logs in this way, whatever the kind.
pub fn with_login<C>(
    builder: ClientBuilder<C>,
    login: Login,
    user: String,
    password: Secret,
) -> ClientBuilder<C> {
    builder.with(Credentials::Password(
        Account { user, password },
        Some(login),
    ))
}

/// Gives warnings to `warn`, and not to the log.
pub fn with_warnings<C>(mut builder: ClientBuilder<C>, warn: fn(&str)) -> ClientBuilder<C> {
    builder.setup.settings.warn = warn;
    builder
}

impl<C> ClientBuilder<C> {
    /// Which product or version the appliance is, by one of the names that `Client` lists.
    ///
    /// The kind picks the way to [`login`](Self::login), the [`domain`](Self::domain), the
    /// [`base_path`](Self::base_path) and the spelling of routes. A call that it is not known to have
    /// logs a warning and is sent. If that is answered 404, the error is
    /// [`Unsupported`](crate::ErrorKind::Unsupported).
    pub fn kind(mut self, name: impl Into<String>) -> Self {
        self.setup.settings.kind = Some(name.into());
        self
    }

    /// Logs in with this user and password on first use, and again when the key or token expires.
    ///
    /// This is the signed login, unless [`kind`](Self::kind) names a kind that has another.
    pub fn login(self, user: impl Into<String>, password: impl Into<Secret>) -> Self {
        let (user, password) = (user.into(), password.into());
        self.with(Credentials::Password(Account { user, password }, None))
    }

    /// Logs in with this user and password to get a bearer token, as PowerFlex Manager 4.x requires.
    /// The token is refreshed as needed.
    pub fn bearer_login(self, user: impl Into<String>, password: impl Into<Secret>) -> Self {
        with_login(self, Login::Bearer, user.into(), password.into())
    }

    /// Signs with an existing key and secret, and never logs in.
    pub fn api_key(self, key: impl Into<Secret>, secret: impl Into<Secret>) -> Self {
        self.with(Credentials::Key(key.into(), secret.into()))
    }

    fn with(mut self, credentials: Credentials) -> Self {
        self.setup.auth = credentials.into();
        self
    }

    /// The user's domain: unless set, that of the [`kind`](Self::kind), or else `ASMLOCAL`.
    pub fn domain(mut self, domain: impl Into<String>) -> Self {
        self.setup.settings.domain = Some(domain.into());
        self
    }

    /// The format to send and to ask for: JSON unless set. Replies are read in either.
    pub fn format(mut self, format: Format) -> Self {
        self.setup.settings.format = format;
        self
    }

    crate::__builder_methods!();
    crate::__builder_options!(
        token_source,
        on_request,
        on_reply,
        http_client,
        http_service,
        client_certificate,
        reuse_connections,
        http2,
        compression
    );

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
        self.setup.check_connection()
    }

    /// Makes the client.
    ///
    /// # Errors
    ///
    /// If a setting is unusable, two contradict each other, or a CA file cannot be read.
    pub fn build(self) -> Result<C, Error> {
        self.setup.build().map(self.wrap)
    }
}

impl<C> fmt::Debug for ClientBuilder<C> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let user = self.setup.auth.account().map(|account| &account.user);
        // The host is left out: until it is checked, it may be a URL that holds a password.
        formatter
            .debug_struct("ClientBuilder")
            .field("user", &user)
            .finish_non_exhaustive()
    }
}
