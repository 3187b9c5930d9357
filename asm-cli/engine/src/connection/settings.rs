//! The settings that lead to a server, as flags and as the keys of a profile.

use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::Duration;

use asm_runtime::__private::{ApiKind, Login};
use asm_runtime::{Format, Secret};
use clap::builder::BoolishValueParser;
use clap::{Args, ValueEnum};
use jiff::SignedDuration;
use serde::Deserialize;

use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::{PREFIX, PROGRAM, SERVER};

/// The variables that hold the secrets for the host of the environment, without their prefix.
pub(crate) const SECRET_VARIABLES: [&str; 3] = ["PASSWORD", "API_KEY", "API_SECRET"];

/// The heading of the flags that are about neither the server nor TLS.
pub(crate) const GENERAL: &str = "General options";
const WHERE: &str = "Where and who";
const TLS: &str = "TLS";

/// The flags that choose a server and an account.
#[derive(Args, Debug)]
#[command(about = None, long_about = None)]
pub(crate) struct Target {
    /// Take the settings from this profile, and none from other variables [env: {PREFIX}PROFILE]
    #[arg(long, global = true, value_name = "NAME", help_heading = WHERE)]
    pub profile: Option<String>,
    /// The file of profiles [env: {PREFIX}CONFIG]
    #[arg(long, global = true, value_name = "FILE", hide_short_help = true, help_heading = WHERE)]
    pub config: Option<PathBuf>,
    #[command(flatten)]
    pub settings: Settings,
    /// The chosen profile, or why it is unusable. Its file is read once, because it may be a pipe.
    #[arg(skip)]
    pub loaded_profile: OnceLock<Result<Option<Settings>, String>>,
}

/// A server's settings, from flags, the environment or a profile. Each field is a profile key.
#[derive(Args, Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[command(about = None, long_about = None)]
pub struct Settings {
    /// The {SERVER}: a name, an address or a URL [env: {PREFIX}HOST]
    #[arg(long, global = true, help_heading = WHERE)]
    pub host: Option<String>,
    /// What the {SERVER} is. It picks the login, the domain, the base path and the spelling of routes [env: {PREFIX}KIND]
    #[arg(long, global = true,  hide_short_help = true, help_heading = WHERE)]
    pub kind: Option<String>,
    /// The prefix of every route [env: {PREFIX}BASE_PATH]
    #[arg(long, global = true, value_name = "PATH", hide_short_help = true, help_heading = WHERE)]
    pub base_path: Option<String>,
    /// The user to log in as [env: {PREFIX}USER]
    #[arg(long, global = true, value_name = "NAME", help_heading = WHERE)]
    pub user: Option<String>,
    /// The user's domain [env: {PREFIX}DOMAIN] [default: that of the kind]
    #[arg(long, global = true, value_name = "NAME", hide_short_help = true, help_heading = WHERE)]
    pub domain: Option<String>,
    /// A file that holds the password, or - for standard input [env: {PREFIX}PASSWORD_FILE, or the
    /// password itself in {PREFIX}PASSWORD]
    #[arg(long, global = true, value_name = "FILE", help_heading = WHERE)]
    pub password_file: Option<PathBuf>,
    /// The variable that holds the password.
    #[arg(skip)]
    pub password_env: Option<String>,
    /// A file that holds an existing API key, to use in place of a login [env: the key itself in {PREFIX}API_KEY]
    #[arg(long, global = true, value_name = "FILE", hide_short_help = true, help_heading = WHERE)]
    pub api_key_file: Option<PathBuf>,
    /// The variable that holds the API key.
    #[arg(skip)]
    pub api_key_env: Option<String>,
    /// A file that holds the key's secret, or - for standard input [env: the secret itself in {PREFIX}API_SECRET]
    #[arg(long, global = true, value_name = "FILE", hide_short_help = true, help_heading = WHERE)]
    pub api_secret_file: Option<PathBuf>,
    /// The variable that holds the key's secret.
    #[arg(skip)]
    pub api_secret_env: Option<String>,
    /// How to log in [env: {PREFIX}AUTH] [default: that of the kind, else signed]
    #[arg(long, global = true, value_name = "LOGIN", hide_short_help = true, help_heading = WHERE)]
    pub auth: Option<Auth>,
    /// Add a header to every request, as 'NAME: VALUE'; repeatable
    #[arg(long = "header", global = true, value_name = "HEADER", value_parser = header, hide_short_help = true, help_heading = WHERE)]
    #[serde(skip)]
    pub headers: Vec<(String, Secret)>,
    /// The format to send and to ask for [default: that of --body or --output, else json]
    #[arg(long, global = true, value_name = "FORMAT", hide_short_help = true, help_heading = WHERE)]
    pub wire: Option<Wire>,
    /// How long to wait for each reply, such as 90s or 5m [default: 2m]
    #[arg(long, global = true, value_name = "TIME", hide_short_help = true, help_heading = WHERE)]
    pub timeout: Option<Time>,
    /// How often to try a call that is safe to repeat [default: 4]
    #[arg(long, global = true, value_name = "N", hide_short_help = true, help_heading = WHERE)]
    pub max_attempts: Option<std::num::NonZeroU32>,
    /// Print no secret in any format; --hide-secrets=false shows them for one command [env: {PREFIX}HIDE_SECRETS]
    #[arg(long, global = true, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = GENERAL)]
    pub hide_secrets: Option<bool>,

    /// Trust the certificates in this file, in place of the system's [env: {PREFIX}CA_FILE]
    #[arg(long, global = true, value_name = "FILE", hide_short_help = true, help_heading = TLS)]
    pub ca_file: Option<PathBuf>,
    /// Trust exactly the certificate with this fingerprint [env: {PREFIX}FINGERPRINT]
    #[arg(long, global = true, value_name = "SHA256", hide_short_help = true, help_heading = TLS)]
    pub fingerprint: Option<String>,
    /// Accept any certificate, so that anyone on the way can read the passwords
    #[arg(long, global = true, hide_short_help = true, help_heading = TLS)]
    pub danger_accept_invalid_certs: bool,
    /// Allow http:// beyond loopback, so that anyone on the way can read the passwords
    #[arg(long, global = true, hide_short_help = true, help_heading = TLS)]
    pub danger_allow_plain_http: bool,
    /// Use the system's TLS library, for an old {SERVER}. Needs a build with that feature
    #[arg(long, global = true, hide_short_help = true, help_heading = TLS)]
    pub native_tls: bool,
}

impl Settings {
    /// The host, which every call needs.
    pub fn required_host(&self) -> Result<&str> {
        self.host.as_deref().ok_or_else(|| {
        Failure::usage(format!(
            "no {SERVER} is named; run `{PROGRAM} login HOST --default`, set {PREFIX}HOST, or pass --host or --profile"
        ))
    })
    }

    /// The kind that is named, or that the base path implies. It fails if the name is unknown.
    pub fn api_kind(
        &self,
        kinds: &'static [ApiKind],
    ) -> Result<Option<&'static ApiKind>, asm_runtime::Error> {
        ApiKind::choose(kinds, self.kind.as_deref(), self.base_path.as_deref())
    }

    /// The login that is chosen, or else that of the kind.
    pub fn login(&self, kinds: &'static [ApiKind]) -> Login {
        let of_kind = || Some(self.api_kind(kinds).ok()??.login).filter(|_| !self.has_key());
        (self.auth.map(Login::from).or_else(of_kind)).unwrap_or(Login::Signed)
    }

    /// The user who logs in. A key names none.
    pub(crate) fn login_name(&self) -> Option<String> {
        self.user.clone().filter(|_| !self.has_key())
    }

    /// Whether an API key or its secret is given, so that there is no login.
    pub fn has_key(&self) -> bool {
        let files = [&self.api_key_file, &self.api_secret_file];
        files.iter().any(|file| file.is_some())
            || self.api_key_env.is_some()
            || self.api_secret_env.is_some()
    }

    pub(crate) fn has_login(&self) -> bool {
        self.user.is_some() || self.has_password() || self.auth.is_some()
    }

    /// Whether it says where the password is.
    pub fn has_password(&self) -> bool {
        self.password_file.is_some() || self.password_env.is_some()
    }

    /// Whether it says which certificates to trust.
    pub fn chooses_trust(&self) -> bool {
        self.ca_file.is_some() || self.fingerprint.is_some() || self.danger_accept_invalid_certs
    }

    pub(crate) fn without_key(self) -> Self {
        Self {
            api_key_file: None,
            api_key_env: None,
            api_secret_file: None,
            api_secret_env: None,
            ..self
        }
    }
}

/// The runtime checks the name and the value. An error of clap's would quote them.
fn header(text: &str) -> Result<(String, Secret), std::convert::Infallible> {
    let (name, value) = text.split_once(':').unwrap_or((":", text));
    Ok((name.trim().to_owned(), value.trim().into()))
}

/// A way to log in.
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Auth {
    /// A key that signs each request
    Signed,
    /// A bearer token
    Bearer,
}

impl From<Auth> for Login {
    fn from(auth: Auth) -> Self {
        match auth {
            Auth::Signed => Self::Signed,
            Auth::Bearer => Self::Bearer,
        }
    }
}

/// The format of requests and replies.
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, ValueEnum)]
#[serde(rename_all = "lowercase")]
#[expect(
    missing_docs,
    reason = "clap would print the docs of the values in the help"
)]
pub enum Wire {
    Json,
    Xml,
}

impl From<Wire> for Format {
    fn from(wire: Wire) -> Self {
        match wire {
            Wire::Json => Self::Json,
            Wire::Xml => Self::Xml,
        }
    }
}

/// A length of time. It needs a unit, as a bare 30 could mean seconds or minutes.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Time(pub Duration);

impl std::str::FromStr for Time {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let time = text.trim().parse::<SignedDuration>().ok();
        time.filter(|time| time.is_positive())
            .map(|time| Self(time.unsigned_abs()))
            .ok_or("expected a time above zero with its unit, such as 500ms, 90s, 5m or 2h")
    }
}

impl TryFrom<String> for Time {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}
