//! Settings as the keys of a profile, and how two sets of them differ.

use std::fmt;
use std::path::PathBuf;

use clap::ValueEnum;
use jiff::SignedDuration;
use toml_edit::Value;

use crate::connection::settings::{Settings, Time};
use crate::terminal::failure::{Failure, Result};

/// A key that is added, changed or removed.
pub struct Change {
    pub key: &'static str,
    pub old: Option<Value>,
    pub new: Option<Value>,
}

impl fmt::Display for Change {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = self.key;
        match (&self.old, &self.new) {
            // The variable's name is not shown, in case the user wrote the password there by mistake.
            (Some(_), Some(new)) if key.ends_with("-env") => {
                write!(formatter, "{key} = {new}, in place of another")
            }
            (Some(old), Some(new)) => write!(formatter, "{key} = {new}, in place of {old}"),
            (None, Some(new)) => write!(formatter, "{key} = {new}"),
            (_, None) => write!(formatter, "{key} is removed"),
        }
    }
}

pub fn changes(old: &Settings, new: &Settings) -> Result<Vec<Change>> {
    let pairs = keys(old)?.into_iter().zip(keys(new)?);
    let all = pairs.map(|((key, old), (_, new))| Change { key, old, new });
    let text = |value: &Option<Value>| value.as_ref().map(Value::to_string);
    Ok(all
        .filter(|change| text(&change.old) != text(&change.new))
        .collect())
}

fn keys(settings: &Settings) -> Result<Vec<(&'static str, Option<Value>)>> {
    // Without `..`, so that a new setting cannot be forgotten here.
    let Settings {
        host,
        kind,
        base_path,
        user,
        domain,
        password_file,
        password_env,
        api_key_file,
        api_key_env,
        api_secret_file,
        api_secret_env,
        auth,
        wire,
        timeout,
        max_attempts,
        ca_file,
        fingerprint,
        danger_accept_invalid_certs,
        danger_allow_plain_http,
        native_tls,
        hide_secrets,
        // They may hold secrets, so a profile has none.
        headers: _,
    } = settings;
    let text = |value: &Option<String>| value.as_ref().map(Value::from);
    let flag = |is_set: &bool| is_set.then(|| Value::from(true));
    Ok(vec![
        ("host", text(host)),
        ("kind", text(kind)),
        ("base-path", text(base_path)),
        ("user", text(user)),
        ("domain", text(domain)),
        ("auth", auth.as_ref().and_then(word)),
        ("password-file", path(password_file)?),
        ("password-env", text(password_env)),
        ("api-key-file", path(api_key_file)?),
        ("api-key-env", text(api_key_env)),
        ("api-secret-file", path(api_secret_file)?),
        ("api-secret-env", text(api_secret_env)),
        ("wire", wire.as_ref().and_then(word)),
        ("timeout", timeout.and_then(time)),
        (
            "max-attempts",
            max_attempts.map(|attempts| i64::from(attempts.get()).into()),
        ),
        ("ca-file", path(ca_file)?),
        ("fingerprint", text(fingerprint)),
        (
            "danger-accept-invalid-certs",
            flag(danger_accept_invalid_certs),
        ),
        ("danger-allow-plain-http", flag(danger_allow_plain_http)),
        ("native-tls", flag(native_tls)),
        ("hide-secrets", hide_secrets.map(Value::from)),
    ])
}

fn word(choice: &impl ValueEnum) -> Option<Value> {
    Some(choice.to_possible_value()?.get_name().into())
}

fn time(time: Time) -> Option<Value> {
    Some(format!("{:#}", SignedDuration::try_from(time.0).ok()?).into())
}

/// A path is saved whole, because a profile's paths are not relative to the working directory.
fn path(file: &Option<PathBuf>) -> Result<Option<Value>> {
    let Some(file) = file else {
        return Ok(None);
    };
    let whole = if crate::terminal::input::is_stdin(file) {
        Some(file.clone())
    } else {
        std::path::absolute(file).ok()
    };
    let text = whole.as_ref().and_then(|path| path.to_str());
    let unusable = || Failure::usage(format!("the path {file:?} cannot be saved in a profile"));
    Ok(Some(text.ok_or_else(unusable)?.into()))
}
