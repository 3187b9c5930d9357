//! Settings from the environment.

use std::env::{self, VarError};

use super::builder::{ClientBuilder, builder};
use super::{Api, Transport};
use crate::error::{Error, invalid_input};

/// Starts a builder from the `ASM_*` variables.
pub fn builder_from_env<C>(api: Api, wrap: fn(Transport) -> C) -> Result<ClientBuilder<C>, Error> {
    let mut builder = builder(&required("ASM_HOST")?, api, wrap)
        .login(required("ASM_USER")?.trim(), required("ASM_PASSWORD")?);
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

/// The value of a variable. An empty one counts as unset.
pub fn env_variable(name: &str) -> Result<Option<String>, Error> {
    match env::var(name) {
        Ok(value) => Ok(Some(value).filter(|value| !value.is_empty())),
        Err(VarError::NotPresent) => Ok(None),
        Err(VarError::NotUnicode(_)) => Err(invalid_input(format!("{name} is not valid UTF-8"))),
    }
}

fn required(name: &str) -> Result<String, Error> {
    env_variable(name)?.ok_or_else(|| invalid_input(format!("{name} is not set")))
}
