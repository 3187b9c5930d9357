//! The flags that every command takes.

use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::Duration;

use asm_generated::__private::{ApiKind, Login};
use asm_generated::Format;
use clap::builder::{BoolishValueParser, PossibleValue, PossibleValuesParser};
use clap::{ArgAction, Args, ValueEnum};
use jiff::SignedDuration;
use serde::Deserialize;

use crate::catalog::KINDS;

const GENERAL: &str = "General options";
const APPLIANCE: &str = "Where and who";
const TLS: &str = "TLS";

#[derive(Args, Debug)]
pub struct Options {
    /// How to print the result [default: table on a terminal, else json; but text for a plan, a dry run or an explanation, and yaml for an export]
    #[arg(short, long, global = true, value_name = "FORMAT", help_heading = GENERAL)]
    pub output: Option<Output>,
    /// The columns of a table or CSV. A dot reaches into a nested model
    #[arg(long, global = true, value_name = "NAMES", value_delimiter = ',', help_heading = GENERAL)]
    pub columns: Vec<String>,
    /// Leave out the header of a table or CSV
    #[arg(long, global = true, help_heading = GENERAL)]
    pub no_headers: bool,
    /// Print the request or the plan with secrets hidden, and change nothing
    #[arg(long, global = true, help_heading = GENERAL)]
    pub dry_run: bool,
    /// Do not ask before a destructive call
    #[arg(short, long, global = true, help_heading = GENERAL)]
    pub yes: bool,
    /// How to print an error on standard error
    #[arg(long, global = true, value_name = "FORMAT", default_value = "text", hide_short_help = true, help_heading = GENERAL)]
    pub error_format: ErrorFormat,
    /// Trace calls to standard error, without secrets
    #[arg(short, long, global = true, action = ArgAction::Count, help_heading = GENERAL)]
    pub verbose: u8,

    /// Take the settings from this profile, and none from other variables [env: ASM_PROFILE]
    #[arg(long, global = true, value_name = "NAME", help_heading = APPLIANCE)]
    pub profile: Option<String>,
    /// The file of profiles [env: ASM_CONFIG]
    #[arg(long, global = true, value_name = "FILE", hide_short_help = true, help_heading = APPLIANCE)]
    pub config: Option<PathBuf>,
    #[command(flatten)]
    pub settings: Settings,
    /// The chosen profile, or why it is unusable. Its file is read once, because it may be a pipe.
    #[arg(skip)]
    pub loaded_profile: OnceLock<Result<Option<Settings>, String>>,
}

impl Options {
    pub fn asks_for_format(&self) -> bool {
        self.output.is_some() || !self.columns.is_empty() || self.no_headers
    }
}

/// An appliance's settings, from flags, the environment or a profile. Each field is a profile key.
#[derive(Args, Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[command(about = None, long_about = None)]
pub struct Settings {
    /// The appliance: a name, an address or a URL [env: ASM_HOST]
    #[arg(long, global = true, help_heading = APPLIANCE)]
    pub host: Option<String>,
    /// What the appliance is. It picks the login, the domain, the base path and the spelling of routes [env: ASM_KIND]
    #[arg(long, global = true, value_parser = kind_names(), hide_short_help = true, help_heading = APPLIANCE)]
    pub kind: Option<String>,
    /// The prefix of every route; /AsmManager implies --kind powerflex-5 [env: ASM_BASE_PATH] [default: that of the kind, else /Api/V1]
    #[arg(long, global = true, value_name = "PATH", hide_short_help = true, help_heading = APPLIANCE)]
    pub base_path: Option<String>,
    /// The user to log in as [env: ASM_USER]
    #[arg(long, global = true, value_name = "NAME", help_heading = APPLIANCE)]
    pub user: Option<String>,
    /// The user's domain [env: ASM_DOMAIN] [default: that of the kind, else ASMLOCAL]
    #[arg(long, global = true, value_name = "NAME", hide_short_help = true, help_heading = APPLIANCE)]
    pub domain: Option<String>,
    /// A file that holds the password, or - for standard input [env: ASM_PASSWORD_FILE, or the
    /// password itself in ASM_PASSWORD]
    #[arg(long, global = true, value_name = "FILE", help_heading = APPLIANCE)]
    pub password_file: Option<PathBuf>,
    /// The variable that holds the password.
    #[arg(skip)]
    pub password_env: Option<String>,
    /// A file that holds an existing API key, to use in place of a login [env: the key itself in ASM_API_KEY]
    #[arg(long, global = true, value_name = "FILE", hide_short_help = true, help_heading = APPLIANCE)]
    pub api_key_file: Option<PathBuf>,
    /// The variable that holds the API key.
    #[arg(skip)]
    pub api_key_env: Option<String>,
    /// A file that holds the key's secret, or - for standard input [env: the secret itself in ASM_API_SECRET]
    #[arg(long, global = true, value_name = "FILE", hide_short_help = true, help_heading = APPLIANCE)]
    pub api_secret_file: Option<PathBuf>,
    /// The variable that holds the key's secret.
    #[arg(skip)]
    pub api_secret_env: Option<String>,
    /// How to log in [env: ASM_AUTH] [default: that of the kind, else signed]
    #[arg(long, global = true, value_name = "LOGIN", hide_short_help = true, help_heading = APPLIANCE)]
    pub auth: Option<Auth>,
    /// The format to send and to ask for [default: that of --body or --output, else json]
    #[arg(long, global = true, value_name = "FORMAT", hide_short_help = true, help_heading = APPLIANCE)]
    pub wire: Option<Wire>,
    /// How long to wait for each reply, such as 90s or 5m [default: 2m]
    #[arg(long, global = true, value_name = "TIME", hide_short_help = true, help_heading = APPLIANCE)]
    pub timeout: Option<Time>,
    /// How often to try a call that is safe to repeat [default: 4]
    #[arg(long, global = true, value_name = "N", hide_short_help = true, help_heading = APPLIANCE)]
    pub max_attempts: Option<std::num::NonZeroU32>,
    /// Print no secret in any format; --hide-secrets=false shows them for one command [env: ASM_HIDE_SECRETS]
    #[arg(long, global = true, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = GENERAL)]
    pub hide_secrets: Option<bool>,

    /// Trust the certificates in this file, in place of the system's [env: ASM_CA_FILE]
    #[arg(long, global = true, value_name = "FILE", hide_short_help = true, help_heading = TLS)]
    pub ca_file: Option<PathBuf>,
    /// Trust exactly the certificate with this fingerprint [env: ASM_FINGERPRINT]
    #[arg(long, global = true, value_name = "SHA256", hide_short_help = true, help_heading = TLS)]
    pub fingerprint: Option<String>,
    /// Accept any certificate, so that anyone on the way can read the passwords
    #[arg(long, global = true, hide_short_help = true, help_heading = TLS)]
    pub danger_accept_invalid_certs: bool,
    /// Allow http:// beyond loopback, so that anyone on the way can read the passwords
    #[arg(long, global = true, hide_short_help = true, help_heading = TLS)]
    pub danger_allow_plain_http: bool,
    /// Use the system's TLS library, for an old appliance. Needs a build with that feature
    #[arg(long, global = true, hide_short_help = true, help_heading = TLS)]
    pub native_tls: bool,
}

fn kind_names() -> PossibleValuesParser {
    let described = |kind: &ApiKind| PossibleValue::new(kind.name).help(kind.title);
    PossibleValuesParser::new(KINDS.iter().map(described))
}

impl Settings {
    /// The kind that is named, or that the base path implies. It fails if the name is unknown.
    pub fn api_kind(&self) -> Result<Option<&'static ApiKind>, asm_generated::Error> {
        ApiKind::choose(KINDS, self.kind.as_deref(), self.base_path.as_deref())
    }

    /// The login that is chosen, or else that of the kind.
    pub fn login(&self) -> Login {
        let of_kind = || Some(self.api_kind().ok()??.login);
        (self.auth.map(Login::from).or_else(of_kind)).unwrap_or(Login::Signed)
    }

    /// Whether an API key or its secret is given, so that there is no login.
    pub fn has_key(&self) -> bool {
        let files = [&self.api_key_file, &self.api_secret_file];
        files.iter().any(|it| it.is_some())
            || self.api_key_env.is_some()
            || self.api_secret_env.is_some()
    }

    pub fn has_login(&self) -> bool {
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

    pub fn without_key(self) -> Self {
        Self {
            api_key_file: None,
            api_key_env: None,
            api_secret_file: None,
            api_secret_env: None,
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, Eq, PartialEq, ValueEnum)]
pub enum Output {
    Table,
    Json,
    Xml,
    Yaml,
    Csv,
}

#[derive(Clone, Copy, Debug, Default, Eq, PartialEq, ValueEnum)]
pub enum ErrorFormat {
    #[default]
    Text,
    Json,
}

#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Auth {
    /// A key that signs each request: ASM, and PowerFlex Manager 3.x
    Signed,
    /// A bearer token: PowerFlex Manager 4 and 5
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

#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, ValueEnum)]
#[serde(rename_all = "lowercase")]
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
