//! What a builder collects, and the defaults.

use std::time::Duration;

use super::endpoint::Endpoint;
use super::kind::ApiKind;
use super::reply_policy::ReplyPolicy;
use super::retry::RetryPolicy;
use super::tls::TrustSettings;
use super::{Hook, OwnTransport, ReplyHook};
use crate::error::{Error, invalid_input};
use crate::wire::{Format, Secret};

/// What the runtime needs to know of the API as a whole. The generator fills it from the spec.
#[derive(Clone, Copy, Debug)]
pub struct Api {
    /// The prefix of every route.
    pub base_path: &'static str,
    /// The paths of cheap `GET` requests, used to check whether the API is up.
    pub probes: &'static [&'static str],
}

// Public, though not exported: `builder_methods!` sets the fields from a generated crate.
#[derive(Clone)]
pub struct Settings {
    pub host: String,
    pub api: Api,
    pub(crate) replies: ReplyPolicy,
    /// Whether a read follows redirects.
    pub(crate) follows_redirects: bool,
    /// Whether a mask such as `********` is left out of a body. Some servers would store it as the
    /// password, while others want it back as a sign to keep the password.
    pub(crate) drops_masks: bool,
    pub kinds: &'static [ApiKind],
    /// The name of one of `kinds`.
    pub kind: Option<String>,
    /// The prefix of every route, if the caller has set one.
    pub base_path: Option<String>,
    pub domain: Option<String>,
    /// Shows a warning to the user.
    pub warn: fn(&str),
    pub format: Format,
    pub user_agent: String,
    pub connect_timeout: Duration,
    pub timeout: Duration,
    pub retries: RetryPolicy,
    pub max_reply_size: usize,
    pub strict_replies: bool,
    pub trust: TrustSettings,
    pub allow_plain_http: bool,
    /// Each header's name and value, and whether the user called it a secret.
    pub headers: Vec<(String, Secret, bool)>,
    /// The hook of `before_attempt`, which may stand in for a login.
    pub hook: Option<Hook>,
    pub request_hooks: Vec<Hook>,
    pub reply_hooks: Vec<ReplyHook>,
    pub own_transport: Option<OwnTransport>,
    pub http2: bool,
    pub compression: bool,
    /// Whether a call that is not idempotent may take an idle connection.
    pub reuse_connections: bool,
    /// Each further server of the spec that the user has replaced, with its replacement.
    pub reroutes: Vec<(String, String)>,
}

impl Settings {
    pub(crate) fn new(host: &str, api: Api, format: Format, user_agent: &str) -> Self {
        Self {
            host: host.to_owned(),
            api,
            replies: ReplyPolicy::default(),
            follows_redirects: true,
            drops_masks: false,
            kinds: &[],
            kind: None,
            base_path: None,
            domain: None,
            warn: |warning| tracing::warn!("{warning}"),
            format,
            user_agent: user_agent.to_owned(),
            connect_timeout: Duration::from_secs(10),
            timeout: Duration::from_secs(120),
            retries: RetryPolicy {
                max_attempts: 4,
                first_delay: Duration::from_millis(250),
                longest_delay: Duration::from_secs(60),
            },
            max_reply_size: 256 << 20,
            strict_replies: false,
            trust: TrustSettings::default(),
            allow_plain_http: false,
            headers: Vec::new(),
            hook: None,
            request_hooks: Vec::new(),
            reply_hooks: Vec::new(),
            own_transport: None,
            http2: false,
            compression: false,
            reuse_connections: false,
            reroutes: Vec::new(),
        }
    }

    /// Takes a path with or without its slashes.
    pub fn set_base_path(&mut self, path: &str) {
        self.base_path = Some(match path.trim().trim_matches('/') {
            "" => String::new(),
            path => format!("/{path}"),
        });
    }

    /// Drops the user's headers, and the hooks that may add more. Any of them may be a credential.
    pub(crate) fn drop_own_headers(&mut self) {
        (self.headers, self.hook, self.request_hooks) = (Vec::new(), None, Vec::new());
    }

    /// The settings for another host, which must not get the user's headers.
    pub(crate) fn for_origin(&self, url: &reqwest::Url) -> Self {
        let mut settings = self.clone();
        (settings.host, settings.base_path) =
            (url.origin().ascii_serialization(), Some(String::new()));
        settings.drop_own_headers();
        settings
    }

    /// The caller's base path, or else the kind's, or else the API's.
    pub(crate) fn base_path_for(&self, kind: Option<&ApiKind>) -> &str {
        let of_kind = kind.and_then(|kind| kind.base_path);
        (self.base_path.as_deref().or(of_kind)).unwrap_or(self.api.base_path)
    }

    pub(crate) fn check(&self, endpoint: &Endpoint) -> Result<(), Error> {
        let is_printable = |text: &str| text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
        let is_exposed = !endpoint.is_tls() && !endpoint.is_loopback();
        let sets_up_connections = !self.trust.is_default() || self.http2 || self.compression;
        let mistake = if is_exposed && !self.allow_plain_http {
            "plain HTTP would show passwords and data to the network; \
             use https, or `danger_allow_plain_http`"
        } else if self.user_agent.is_empty() || !is_printable(&self.user_agent) {
            "the user agent must be printable ASCII, and not empty"
        } else if self.retries.max_attempts == 0 {
            "`max_attempts` counts the first attempt, so it is at least 1"
        } else if self.timeout.is_zero() || self.connect_timeout.is_zero() {
            "a timeout of zero would fail every call"
        } else if self.own_transport.is_some() && sets_up_connections {
            "a supplied client or service makes its own connections, so it would ignore the \
             builder's settings for TLS, HTTP/2 and compression; set them on that client"
        } else {
            return Ok(());
        };
        Err(invalid_input(mistake))
    }
}
