//! Decides between flags, the environment and a profile.
//!
//! The environment and each profile describe one server, so two of them are never mixed. Flags
//! adjust the one that is chosen, but cannot carry its password to another host or account.

use std::path::PathBuf;

use asm_runtime::__private::{ApiKind, env_variable};
use clap::ValueEnum;

use super::profile;
use super::settings::{Auth, Settings, Target};
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::{PREFIX, own_variable};

type Kinds = &'static [ApiKind];

/// The settings of this run.
pub struct Resolved {
    /// The flags, laid over a profile or the variables.
    pub settings: Settings,
    /// Why some stored settings were ignored. It is shown if a setting then turns out to be missing.
    pub(crate) passed_over: Option<&'static str>,
}

pub fn resolve(target: &Target, kinds: Kinds) -> Result<Resolved> {
    let flags = target.settings.clone();
    match chosen_profile(target)? {
        Some(profile) => adjust(flags, from_profile(profile.clone())?, kinds),
        None => without_profile(flags, kinds),
    }
}

/// The flag wins over the variable, and that over the profile.
///
/// The variable describes the output and not a server, so it applies beside a profile too.
pub fn hides_secrets(target: &Target) -> Result<bool> {
    if let Some(hides) = target.settings.hide_secrets {
        return Ok(hides);
    }
    let word = variable("HIDE_SECRETS")?.map(|word| word.to_lowercase());
    match word.as_deref() {
        Some("true" | "yes" | "on" | "1") => Ok(true),
        Some("false" | "no" | "off" | "0") => Ok(false),
        Some(_) => Err(Failure::usage(format!(
            "{PREFIX}HIDE_SECRETS must be `true` or `false`"
        ))),
        // An offline command works without a usable profile, and any other fails when it connects.
        None => Ok(
            matches!(chosen_profile(target), Ok(Some(profile)) if profile.hide_secrets == Some(true)),
        ),
    }
}

/// The name of the profile that [`resolve`] takes, if it takes one.
pub fn profile_in_use(target: &Target) -> Result<Option<String>> {
    match profile_name(target)? {
        None if chosen_profile(target)?.is_some() => {
            let path = profile::path(target.config.as_deref())?;
            Ok(profile::Config::read_if_present(&path)?.default)
        }
        named => Ok(named),
    }
}

fn chosen_profile(target: &Target) -> Result<Option<&Settings>> {
    let load = || load_profile(target).map_err(|failure| failure.message);
    let loaded = target.loaded_profile.get_or_init(load).as_ref();
    loaded.map(Option::as_ref).map_err(Failure::usage)
}

fn load_profile(target: &Target) -> Result<Option<Settings>> {
    let (flags, file) = (&target.settings, target.config.as_deref());
    match profile_name(target)? {
        Some(_) if flags.host.is_some() => Err(Failure::usage(
            "--host cannot go with --profile, whose login is for its own host",
        )),
        Some(name) => profile::load(&name, file).map(Some),
        None if names_no_server(flags) => profile::load_default(file),
        None => Ok(None),
    }
}

/// The flags, with the variables if those are for the same host.
pub fn without_profile(flags: Settings, kinds: Kinds) -> Result<Resolved> {
    let base = from_environment(&flags, kinds)?;
    adjust(flags, base, kinds)
}

/// A variable that is set but empty counts as a name: a script meant some server, and not the default.
pub fn names_no_server(flags: &Settings) -> bool {
    let is_unset = |name| std::env::var_os(own_variable(name)).is_none();
    flags.host.is_none() && ["HOST", "PROFILE"].into_iter().all(is_unset)
}

/// Applies flags to stored settings.
pub fn adjust(flags: Settings, stored: Resolved, kinds: Kinds) -> Result<Resolved> {
    let Resolved {
        settings: mut base,
        mut passed_over,
    } = stored;
    if differs(&flags.user, &base.user) || differs(&flags.domain, &base.domain) {
        (base.password_file, base.password_env) = (None, None);
        passed_over = Some("the stored password is not used for another --user or --domain");
    }
    if flags.has_login() {
        if flags.has_key() {
            return Err(Failure::usage(
                "an API key takes the place of --user, --password-file and --auth; give one or the other",
            ));
        }
        base = base.without_key();
    }
    let settings = overlay(flags, base, kinds);
    Ok(Resolved {
        settings,
        passed_over,
    })
}

fn profile_name(target: &Target) -> Result<Option<String>> {
    if target.profile.is_some() || target.settings.host.is_some() {
        return Ok(target.profile.clone());
    }
    let name = variable("PROFILE")?;
    if name.is_some() && variable("HOST")?.is_some() {
        return Err(Failure::usage(format!(
            "{PREFIX}PROFILE and {PREFIX}HOST are both set; unset one, or choose with --profile or --host"
        )));
    }
    Ok(name)
}

fn from_profile(settings: Settings) -> Result<Resolved> {
    let ignores_login = variable("USER")?.or(name_if_set("PASSWORD")?);
    let why = "{PREFIX}USER and {PREFIX}PASSWORD are not used with a profile";
    let passed_over = ignores_login.map(|_| why);
    Ok(Resolved {
        settings,
        passed_over,
    })
}

fn from_environment(flags: &Settings, kinds: Kinds) -> Result<Resolved> {
    let host = variable("HOST")?;
    if differs(&flags.host, &host) {
        let why = "the {PREFIX}* variables are not used, as --host differs from {PREFIX}HOST";
        return Ok(Resolved {
            settings: Settings::default(),
            passed_over: Some(why),
        });
    }
    let auth = variable("AUTH")?.map(|word| Auth::from_str(&word, true));
    let settings = Settings {
        host,
        kind: variable("KIND")?,
        base_path: variable("BASE_PATH")?,
        api_key_env: name_if_set("API_KEY")?,
        api_secret_env: name_if_set("API_SECRET")?,
        user: variable("USER")?,
        domain: variable("DOMAIN")?,
        password_file: env_variable(&own_variable("PASSWORD_FILE"))?.map(PathBuf::from),
        password_env: name_if_set("PASSWORD")?,
        auth: (auth.transpose())
            .map_err(|_| Failure::usage(format!("{PREFIX}AUTH must be `signed` or `bearer`")))?,
        ca_file: env_variable(&own_variable("CA_FILE"))?.map(PathBuf::from),
        fingerprint: variable("FINGERPRINT")?,
        ..Settings::default()
    };
    if flags.kind.is_none() {
        (settings.api_kind(kinds))
            .map_err(|error| Failure::from(error).about(own_variable("KIND")))?;
    }
    let has_two = settings.password_file.is_some() && settings.password_env.is_some();
    if has_two && !flags.has_password() {
        return Err(Failure::usage(format!(
            "{PREFIX}PASSWORD and {PREFIX}PASSWORD_FILE are both set; unset one"
        )));
    }
    Ok(Resolved {
        settings,
        passed_over: None,
    })
}

/// The value of one of the program's variables, whose `name` is given without the prefix.
pub fn variable(name: &str) -> Result<Option<String>> {
    Ok(env_variable(&own_variable(name))?.map(|value| value.trim().to_owned()))
}

fn name_if_set(name: &str) -> Result<Option<String>> {
    let name = own_variable(name);
    Ok(env_variable(&name)?.map(|_| name))
}

fn differs(flag: &Option<String>, stored: &Option<String>) -> bool {
    matches!((flag, stored), (Some(flag), Some(stored)) if flag.trim() != stored.trim())
}

fn overlay(flags: Settings, base: Settings, kinds: Kinds) -> Settings {
    // The three ways to trust a certificate are one choice, which a flag replaces as a whole.
    let trust = if flags.chooses_trust() { &flags } else { &base }.clone();
    let password = if flags.has_password() { &flags } else { &base }.clone();
    // A flag's base path may imply another kind than the one that is stored.
    let chooses_kind = matches!(flags.api_kind(kinds), Ok(Some(_)));
    Settings {
        host: flags.host.or(base.host),
        kind: if chooses_kind { flags.kind } else { base.kind },
        base_path: flags.base_path.or(base.base_path),
        api_key_file: flags.api_key_file.or(base.api_key_file),
        api_key_env: base.api_key_env,
        api_secret_file: flags.api_secret_file.or(base.api_secret_file),
        api_secret_env: base.api_secret_env,
        user: flags.user.or(base.user),
        domain: flags.domain.or(base.domain),
        password_env: password.password_env,
        password_file: password.password_file,
        auth: flags.auth.or(base.auth),
        headers: flags.headers,
        wire: flags.wire.or(base.wire),
        timeout: flags.timeout.or(base.timeout),
        max_attempts: flags.max_attempts.or(base.max_attempts),
        hide_secrets: flags.hide_secrets.or(base.hide_secrets),
        danger_allow_plain_http: flags.danger_allow_plain_http || base.danger_allow_plain_http,
        native_tls: flags.native_tls || base.native_tls,
        ..trust
    }
}
