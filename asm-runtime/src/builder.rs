//! How a client is set up.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use crate::auth::Credentials;
use crate::call::Handle;
use crate::error::{Error, invalid_input};
use crate::transport::{Api, Settings, Transport, env_variable};
use crate::wire::{Format, Secret};

/// Sets up a client. Start with `Client::builder`.
///
/// Nothing is checked until [`build`](Self::build), and nothing is sent until the first call.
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

    /// The prefix of every route, in place of the spec's. PowerFlex Manager 5.0 has `/AsmManager`.
    ///
    /// Signatures cover the path as it is sent.
    pub fn base_path(mut self, path: impl AsRef<str>) -> Self {
        self.settings.base_path = match path.as_ref().trim().trim_matches('/') {
            "" => String::new(),
            path => format!("/{path}"),
        };
        self
    }

    /// The format to send and to ask for: JSON unless set. Replies are read in either.
    pub fn format(mut self, format: Format) -> Self {
        self.settings.format = format;
        self
    }

    /// The `User-Agent` header, which is also signed.
    pub fn user_agent(mut self, user_agent: impl Into<String>) -> Self {
        self.settings.user_agent = user_agent.into().trim().to_owned();
        self
    }

    /// How long connecting may take, the TLS handshake included: 10 seconds unless set.
    pub fn connect_timeout(mut self, timeout: Duration) -> Self {
        self.settings.connect_timeout = timeout;
        self
    }

    /// How long one attempt may take to get its whole reply: 2 minutes unless set.
    ///
    /// For a download, the limit applies to each chunk and not to the whole. A call's own `timeout`
    /// overrides this one.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.settings.timeout = timeout;
        self
    }

    /// How often a call may be tried, the first time included: 4 unless set. 1 turns retries off.
    pub fn max_attempts(mut self, attempts: u32) -> Self {
        self.settings.retries.max_attempts = attempts;
        self
    }

    /// The first and the longest pause between attempts: 250 ms and 1 minute unless set.
    ///
    /// The pause doubles after each attempt, and random jitter shortens it by up to half. A call fails
    /// at once if `Retry-After` asks for more than `longest`.
    pub fn retry_delay(mut self, first: Duration, longest: Duration) -> Self {
        self.settings.retries.first_delay = first;
        self.settings.retries.longest_delay = longest;
        self
    }

    /// The largest reply to hold in memory, in bytes: 256 MiB unless set. Downloads have no limit.
    pub fn max_reply_size(mut self, bytes: usize) -> Self {
        self.settings.max_reply_size = bytes;
        self
    }

    /// Whether a value of the wrong type in a reply fails the call. Off by default.
    ///
    /// When this is off, such a value leaves its field empty and logs a warning. It is kept in
    /// [`Model::mismatches`](crate::Model::mismatches).
    pub fn strict_replies(mut self, is_strict: bool) -> Self {
        self.settings.strict_replies = is_strict;
        self
    }

    /// Trusts the certificates in this PEM or DER file, in place of the system's.
    ///
    /// It may hold the appliance's own self-signed certificate. Call it again to add a file.
    pub fn ca_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.settings.trust.ca_files.push(path.into());
        self
    }

    /// Trusts exactly the certificate with this SHA-256 fingerprint, whatever its name and dates.
    ///
    /// The fingerprint is 64 hexadecimal digits, with or without colons. Call it again to allow a
    /// second certificate.
    pub fn pin_sha256(mut self, fingerprint: impl Into<String>) -> Self {
        self.settings.trust.pins.push(fingerprint.into());
        self
    }

    /// Accepts any certificate. Anyone who can intercept the connection can then read the passwords.
    ///
    /// [`pin_sha256`](Self::pin_sha256) works with the same certificates and is safe.
    pub fn danger_accept_invalid_certs(mut self, accept: bool) -> Self {
        self.settings.trust.accept_any = accept;
        self
    }

    /// Allows `http://` to hosts other than loopback. Anyone on the network path can then read the
    /// passwords.
    pub fn danger_allow_plain_http(mut self, allow: bool) -> Self {
        self.settings.allow_plain_http = allow;
        self
    }

    /// Uses the system's TLS library, down to TLS 1.0, even though rustls is compiled in too.
    #[cfg(feature = "native-tls")]
    pub fn native_tls(mut self) -> Self {
        self.settings.trust.prefer_native = true;
        self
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
