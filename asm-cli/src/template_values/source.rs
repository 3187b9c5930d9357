//! Where one value comes from, and which of those places may hold a secret.

use std::path::PathBuf;

use asm_cli_engine::terminal::{hidden, input, variables};
use asm_generated::ext::SettingValue;

pub enum Source {
    /// Written in the values file: one value, or a list's.
    Written(Vec<String>),
    Argument(String),
    Variable(String),
    File(PathBuf),
    /// The values file has something else here. The text says what is wrong with it.
    Malformed(&'static str),
}

impl Source {
    /// The value for the setting `key`, or why there is none. The reason never quotes a value.
    pub fn read(&self, key: &str, is_secret: bool) -> Result<SettingValue, String> {
        let checked = |text: &str| {
            if hidden::is_in(text, is_secret) {
                return Err(format!("it {}", hidden::reason()));
            }
            Ok(text.to_owned())
        };
        match self {
            Self::Written(items) if is_secret && items.iter().any(|item| !item.is_empty()) => Err(
                "a secret cannot stand in the file; write {env: VARIABLE} or {file: PATH}, \
                 or leave it blank to be asked"
                    .to_owned(),
            ),
            Self::Written(items) => {
                items.iter().try_for_each(|item| checked(item).map(drop))?;
                Ok(SettingValue::list(key, items))
            }
            Self::Argument(text) if is_secret && !text.is_empty() => Err(
                "a secret cannot be an argument; use --set-file, or leave it out to be asked"
                    .to_owned(),
            ),
            Self::Argument(text) => Ok(SettingValue::new(key, checked(text)?)),
            Self::Variable(name) => Ok(SettingValue::secret(key, checked(&variable(name)?)?)),
            Self::File(path) => {
                let text = input::member_text(path, key, is_secret);
                Ok(SettingValue::secret(
                    key,
                    checked(&text.map_err(|failure| failure.message)?)?,
                ))
            }
            Self::Malformed(reason) => Err((*reason).to_owned()),
        }
    }
}

fn variable(name: &str) -> Result<String, String> {
    if !variables::is_name(name) {
        return Err("`env` takes the bare name of a variable, such as ESX_PASSWORD".to_owned());
    }
    let value = variables::read(name).map_err(|failure| failure.message)?;
    value.ok_or_else(|| format!("{} is not set", variables::describe(name)))
}
