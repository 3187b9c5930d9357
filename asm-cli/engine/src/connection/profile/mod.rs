//! The file of named profiles.

mod keys;
mod layout;
mod lock;
mod save;
mod syntax;

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};

use asm_runtime::__private::wire::is_secret_name;
use serde::Deserialize;

pub use self::keys::{Change, changes};
use self::layout::with_unix_line_ends;
pub use self::save::save;
use self::syntax::parse;
use super::settings::SECRET_VARIABLES;
use crate::connection::settings::Settings;
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::{PREFIX, PROGRAM, own_variable};
use crate::terminal::{self, input};

const FORMAT: i64 = 1;

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Config {
    #[serde(rename = "format")]
    _format: i64,
    /// The profile to use if nothing else names a server.
    pub default: Option<String>,
    #[serde(default)]
    pub profiles: BTreeMap<String, Settings>,
}

impl Config {
    /// Reads the file. One that is missing or holds only comments has no profiles.
    pub fn read_if_present(path: &Path) -> Result<Self> {
        if !input::is_stdin(path) && matches!(path.try_exists(), Ok(false)) {
            return Ok(Self::default());
        }
        Self::read(path)
    }

    fn read(path: &Path) -> Result<Self> {
        let text = with_unix_line_ends(&input::text(path)?);
        let mut config = Self::parse(&text).map_err(|why| input::unusable(path, why))?;
        let folder = path.parent().unwrap_or(Path::new(""));
        for profile in config.profiles.values_mut() {
            for file in [
                &mut profile.password_file,
                &mut profile.api_key_file,
                &mut profile.api_secret_file,
                &mut profile.ca_file,
            ] {
                *file = file.take().map(|file| input::locate(&file, folder));
            }
        }
        Ok(config)
    }

    fn parse(text: &str) -> Result<Self, String> {
        // Check the format first: a newer format may have keys that this version does not know.
        let table: toml::Table = parse(text)?;
        if table.is_empty() {
            return Ok(Self::default());
        }
        check_format(&table)?;
        refuse_secrets(&table)?;
        parse(text)
    }

    fn take(mut self, name: &str) -> Result<Settings, String> {
        let Some(profile) = self.profiles.remove(name) else {
            let names = Vec::from_iter(self.profiles.into_keys()).join(", ");
            let names = if names.is_empty() { "none" } else { &names };
            return Err(format!("it has no [profiles.{name}]; it has {names}"));
        };
        check(&profile).map_err(|why| format!("the profile `{name}` {why}"))?;
        Ok(profile)
    }
}

/// Reads a profile from the given file, or else from the usual one.
pub fn load(name: &str, file: Option<&Path>) -> Result<Settings> {
    let path = path(file)?;
    let profile = Config::read(&path)?.take(name);
    profile
        .inspect(warn_of_pasted_spaces)
        .map_err(|why| input::unusable(&path, why))
}

/// Reads the default profile, if there is a file and it names one.
pub fn load_default(file: Option<&Path>) -> Result<Option<Settings>> {
    let Ok(path) = path(file) else {
        return Ok(None);
    };
    let config = match file {
        Some(_) => Config::read(&path)?,
        None => Config::read_if_present(&path)?,
    };
    let Some(name) = config.default.clone() else {
        return Ok(None);
    };
    let unusable = |why| input::unusable(&path, format!("its `default` is `{name}`, but {why}"));
    config
        .take(&name)
        .inspect(warn_of_pasted_spaces)
        .map(Some)
        .map_err(unusable)
}

/// Inside quotes a no-break space is valid, but in these keys it makes the login fail for no visible reason.
fn warn_of_pasted_spaces(profile: &Settings) {
    let keys = [
        ("user", &profile.user),
        ("domain", &profile.domain),
        ("password-env", &profile.password_env),
    ];
    for (key, value) in keys {
        if let Some(what) = value.as_deref().and_then(syntax::invisible_character) {
            terminal::warn(&format!("the profile's `{key}` holds {what}"));
        }
        if value
            .as_ref()
            .is_some_and(|text| text.contains(char::is_control))
        {
            let advice = input::BACKSLASH_ADVICE;
            terminal::warn(&format!(
                "the profile's `{key}` holds a control character; {advice}"
            ));
        }
    }
}

/// The given file, or else the usual one.
pub fn path(file: Option<&Path>) -> Result<PathBuf> {
    file.map_or_else(usual_path, |file| Ok(file.to_owned()))
}

fn usual_path() -> Result<PathBuf> {
    let variable = |name: &str| env::var_os(name).filter(|value| !value.is_empty());
    if let Some(path) = variable(&own_variable("CONFIG")) {
        return Ok(path.into());
    }
    let folder = variable(if cfg!(windows) {
        "APPDATA"
    } else {
        "XDG_CONFIG_HOME"
    })
    .map(PathBuf::from)
    .or_else(|| Some(env::home_dir()?.join(".config")))
    .ok_or_else(|| Failure::usage("there is no home folder, so a profile needs --config"))?;
    Ok(folder.join(PROGRAM.to_string()).join("config.toml"))
}

fn check_format(table: &toml::Table) -> Result<(), String> {
    match table.get("format").map(toml::Value::as_integer) {
        Some(Some(FORMAT)) => Ok(()),
        Some(None) => Err("`format` must be a whole number, without quotes".to_owned()),
        Some(Some(other)) => Err(format!(
            "it has format {other}, and this version of {PROGRAM} reads only format {FORMAT}"
        )),
        None => Err(format!("it must start with the line `format = {FORMAT}`")),
    }
}

fn refuse_secrets(table: &toml::Table) -> Result<(), String> {
    table.iter().try_for_each(|(key, value)| {
        let is_about_secrets =
            key.ends_with("file") || key.ends_with("env") || key == "hide-secrets";
        match value.as_table() {
            Some(inner) => refuse_secrets(inner),
            None if is_secret_name(key) && !is_about_secrets => Err(format!(
                "a profile never holds a secret, so remove `{key}`; \
                 a key such as `password-file` or `password-env` says where it is"
            )),
            None => Ok(()),
        }
    })
}

/// The error is a phrase such as "has no `host`".
pub fn check(profile: &Settings) -> Result<(), String> {
    if profile.host.is_none() {
        return Err("has no `host`".to_owned());
    }
    if profile.has_key() && profile.has_login() {
        return Err("has both an API key and a login".to_owned());
    }
    for (name, file, variable) in [
        ("password", &profile.password_file, &profile.password_env),
        ("api-key", &profile.api_key_file, &profile.api_key_env),
        (
            "api-secret",
            &profile.api_secret_file,
            &profile.api_secret_env,
        ),
    ] {
        match variable.as_deref() {
            Some(_) if file.is_some() => {
                return Err(format!("has both `{name}-file` and `{name}-env`"));
            }
            Some(taken)
                if SECRET_VARIABLES
                    .map(own_variable)
                    .iter()
                    .any(|own| own == taken) =>
            {
                return Err(format!(
                    "needs a variable of its own: {taken} belongs to {PREFIX}HOST"
                ));
            }
            _ => {}
        }
    }
    Ok(())
}
