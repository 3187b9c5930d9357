//! Decides between flags, the environment and a profile.
//!
//! The environment and each profile describe one appliance, so two of them are never mixed. Flags
//! adjust the one that is chosen, but cannot carry its password to another host or account.

use std::path::PathBuf;

use asm_generated::__private::env_variable;
use clap::ValueEnum;

use super::profile;
use crate::failure::{Failure, Result};
use crate::options::{Auth, Options, Settings};

pub const PASSWORD_VARIABLE: &str = "ASM_PASSWORD";
pub const KEY_VARIABLE: &str = "ASM_API_KEY";
pub const SECRET_VARIABLE: &str = "ASM_API_SECRET";

pub struct Resolved {
    pub settings: Settings,
    /// Why some stored settings were ignored. It is shown if a setting then turns out to be missing.
    pub passed_over: Option<&'static str>,
}

pub fn resolve(options: &Options) -> Result<Resolved> {
    let flags = options.settings.clone();
    let (mut base, mut passed_over) = match profile_name(options)? {
        Some(name) => from_profile(&name, options)?,
        None => from_environment(&flags)?,
    };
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
        (
            base.api_key_file,
            base.api_key_env,
            base.api_secret_file,
            base.api_secret_env,
        ) = Default::default();
    }
    let settings = overlay(flags, base);
    Ok(Resolved {
        settings,
        passed_over,
    })
}

fn profile_name(options: &Options) -> Result<Option<String>> {
    if options.profile.is_some() || options.settings.host.is_some() {
        return Ok(options.profile.clone());
    }
    let name = variable("ASM_PROFILE")?;
    if name.is_some() && variable("ASM_HOST")?.is_some() {
        return Err(Failure::usage(
            "ASM_PROFILE and ASM_HOST are both set; unset one, or choose with --profile or --host",
        ));
    }
    Ok(name)
}

fn from_profile(name: &str, options: &Options) -> Result<(Settings, Option<&'static str>)> {
    if options.settings.host.is_some() {
        return Err(Failure::usage(
            "--host cannot go with --profile, whose login is for its own host",
        ));
    }
    let profile = profile::load(name, options.config.as_deref())?;
    let ignores_login = variable("ASM_USER")?.or(env_variable(PASSWORD_VARIABLE)?);
    let why = "ASM_USER and ASM_PASSWORD are not used with a profile";
    Ok((profile, ignores_login.map(|_| why)))
}

fn from_environment(flags: &Settings) -> Result<(Settings, Option<&'static str>)> {
    let host = variable("ASM_HOST")?;
    if differs(&flags.host, &host) {
        let why = "the ASM_* variables are not used, as --host differs from ASM_HOST";
        return Ok((Settings::default(), Some(why)));
    }
    let auth = variable("ASM_AUTH")?.map(|word| Auth::from_str(&word, true));
    let settings = Settings {
        host,
        base_path: variable("ASM_BASE_PATH")?,
        api_key_env: name_if_set(KEY_VARIABLE)?,
        api_secret_env: name_if_set(SECRET_VARIABLE)?,
        user: variable("ASM_USER")?,
        domain: variable("ASM_DOMAIN")?,
        password_file: env_variable("ASM_PASSWORD_FILE")?.map(PathBuf::from),
        password_env: name_if_set(PASSWORD_VARIABLE)?,
        auth: (auth.transpose())
            .map_err(|_| Failure::usage("ASM_AUTH must be `signed` or `bearer`"))?,
        ca_file: env_variable("ASM_CA_FILE")?.map(PathBuf::from),
        fingerprint: variable("ASM_FINGERPRINT")?,
        ..Settings::default()
    };
    let has_two = settings.password_file.is_some() && settings.password_env.is_some();
    if has_two && flags.password_file.is_none() {
        return Err(Failure::usage(
            "ASM_PASSWORD and ASM_PASSWORD_FILE are both set; unset one",
        ));
    }
    Ok((settings, None))
}

fn variable(name: &str) -> Result<Option<String>> {
    Ok(env_variable(name)?.map(|value| value.trim().to_owned()))
}

fn name_if_set(name: &str) -> Result<Option<String>> {
    Ok(env_variable(name)?.map(|_| name.to_owned()))
}

fn differs(flag: &Option<String>, stored: &Option<String>) -> bool {
    matches!((flag, stored), (Some(flag), Some(stored)) if flag.trim() != stored.trim())
}

fn overlay(flags: Settings, base: Settings) -> Settings {
    // The three ways to trust a certificate are one choice, which a flag replaces as a whole.
    let chooses_trust =
        flags.ca_file.is_some() || flags.fingerprint.is_some() || flags.danger_accept_invalid_certs;
    let trust = if chooses_trust { &flags } else { &base }.clone();
    Settings {
        host: flags.host.or(base.host),
        base_path: flags.base_path.or(base.base_path),
        api_key_file: flags.api_key_file.or(base.api_key_file),
        api_key_env: base.api_key_env,
        api_secret_file: flags.api_secret_file.or(base.api_secret_file),
        api_secret_env: base.api_secret_env,
        user: flags.user.or(base.user),
        domain: flags.domain.or(base.domain),
        password_env: base.password_env.filter(|_| flags.password_file.is_none()),
        password_file: flags.password_file.or(base.password_file),
        auth: flags.auth.or(base.auth),
        wire: flags.wire.or(base.wire),
        timeout: flags.timeout.or(base.timeout),
        max_attempts: flags.max_attempts.or(base.max_attempts),
        danger_allow_plain_http: flags.danger_allow_plain_http || base.danger_allow_plain_http,
        native_tls: flags.native_tls || base.native_tls,
        ..trust
    }
}
