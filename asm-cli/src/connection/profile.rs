//! The file of named profiles.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};

use asm_generated::__private::wire::is_secret_name;
use serde::Deserialize;

use super::sources::{KEY_VARIABLE, PASSWORD_VARIABLE, SECRET_VARIABLE};
use crate::failure::{Failure, Result};
use crate::input;
use crate::options::Settings;

const FORMAT: i64 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Config {
    #[serde(rename = "format")]
    _format: i64,
    #[serde(default)]
    profiles: BTreeMap<String, Settings>,
}

/// Reads a profile from the given file, or else from the usual one.
pub fn load(name: &str, file: Option<&Path>) -> Result<Settings> {
    let path = file.map_or_else(usual_path, |file| Ok(file.to_owned()))?;
    let text = input::text(&path)?
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    let mut profile = find(&text, name).map_err(|why| input::unusable(&path, why))?;
    let folder = path.parent().unwrap_or(Path::new(""));
    for file in [
        &mut profile.password_file,
        &mut profile.api_key_file,
        &mut profile.api_secret_file,
        &mut profile.ca_file,
    ] {
        *file = file.take().map(|file| locate(file, folder));
    }
    Ok(profile)
}

fn usual_path() -> Result<PathBuf> {
    let variable = |name| env::var_os(name).filter(|it| !it.is_empty());
    if let Some(path) = variable("ASM_CONFIG") {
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
    Ok(folder.join("asm").join("config.toml"))
}

/// Resolves a path against the folder of the profiles, so that the working directory does not matter.
fn locate(file: PathBuf, folder: &Path) -> PathBuf {
    match (file.strip_prefix("~"), env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ if input::is_stdin(&file) => file,
        _ => folder.join(file),
    }
}

fn find(text: &str, name: &str) -> Result<Settings, String> {
    // Check the format first: a newer format may have keys that this version does not know.
    let table: toml::Table = parse(text)?;
    check_format(&table)?;
    refuse_secrets(&table)?;
    let mut profiles = parse::<Config>(text)?.profiles;
    let Some(profile) = profiles.remove(name) else {
        let names: Vec<_> = profiles.into_keys().collect();
        return Err(format!(
            "it has no [profiles.{name}]; it has {}",
            if names.is_empty() {
                "none".to_owned()
            } else {
                names.join(", ")
            }
        ));
    };
    check(&profile).map_err(|why| format!("the profile `{name}` {why}"))?;
    Ok(profile)
}

/// The parser's own report quotes the line, which may hold a password.
fn parse<T: serde::de::DeserializeOwned>(text: &str) -> Result<T, String> {
    toml::from_str(text).map_err(|error| {
        let before = error.span().and_then(|span| text.get(..span.start));
        let line = before.unwrap_or_default().matches('\n').count() + 1;
        format!("line {line}: {}", error.message().trim())
    })
}

fn check_format(table: &toml::Table) -> Result<(), String> {
    match table.get("format").map(toml::Value::as_integer) {
        Some(Some(FORMAT)) => Ok(()),
        Some(None) => Err("`format` must be a whole number, without quotes".to_owned()),
        Some(Some(other)) => Err(format!(
            "it has format {other}, and this version of asm reads only format {FORMAT}"
        )),
        None => Err(format!("it must start with the line `format = {FORMAT}`")),
    }
}

fn refuse_secrets(table: &toml::Table) -> Result<(), String> {
    table.iter().try_for_each(|(key, value)| {
        let says_where = key.ends_with("file") || key.ends_with("env");
        match value.as_table() {
            Some(inner) => refuse_secrets(inner),
            None if is_secret_name(key) && !says_where => Err(format!(
                "a profile never holds a secret, so remove `{key}`; \
                 a key such as `password-file` or `password-env` says where it is"
            )),
            None => Ok(()),
        }
    })
}

fn check(profile: &Settings) -> Result<(), String> {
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
            Some(taken @ (PASSWORD_VARIABLE | KEY_VARIABLE | SECRET_VARIABLE)) => {
                return Err(format!(
                    "needs a variable of its own: {taken} belongs to ASM_HOST"
                ));
            }
            _ => {}
        }
    }
    Ok(())
}
