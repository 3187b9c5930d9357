//! The file of named profiles.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};

use asm_generated::__private::wire::is_secret_name;
use serde::Deserialize;

use super::sources::PASSWORD_VARIABLE;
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
    for file in [&mut profile.password_file, &mut profile.ca_file] {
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
                 `password-file` or `password-env` says where the password is"
            )),
            None => Ok(()),
        }
    })
}

fn check(profile: &Settings) -> Result<(), &'static str> {
    if profile.host.is_none() {
        Err("has no `host`")
    } else if profile.password_file.is_some() && profile.password_env.is_some() {
        Err("has both `password-file` and `password-env`")
    } else if profile.password_env.as_deref() == Some(PASSWORD_VARIABLE) {
        Err("needs a variable of its own: ASM_PASSWORD belongs to ASM_HOST")
    } else {
        Ok(())
    }
}
