//! `--set` and `--set-file` for a template's settings.

use asm_cli_engine::terminal::failure::{Failure, Result};
use asm_cli_engine::terminal::input;
use asm_cli_engine::values::assignments::{self, Shorthand};
use asm_generated::ext::{SettingValue, TemplateInput};

use super::{Given, Source};

/// A flag's value, whose name is not yet split into a component and a setting.
pub struct Assignment {
    flag: &'static str,
    name: String,
    source: Source,
}

pub fn parse(set: &[String], set_file: &[String]) -> Result<Vec<Assignment>> {
    let assignment = |flag, text: &str, source: fn(&str) -> Source| {
        // The text is not quoted, since it may be a secret.
        let malformed = || Failure::usage(format!("{flag} takes a setting, `=` and its value"));
        let (name, value) = text.split_once('=').ok_or_else(malformed)?;
        let (name, source) = (name.trim().to_owned(), source(value));
        Ok(Assignment { flag, name, source })
    };
    let texts =
        (set.iter()).map(|flag| assignment("--set", flag, |text| Source::Argument(text.into())));
    let files = (set_file.iter()).map(|flag| {
        assignment("--set-file", flag, |path| {
            Source::File(input::locate(path.as_ref(), "".as_ref()))
        })
    });
    texts.chain(files).collect()
}

impl From<&Shorthand<'_>> for Assignment {
    fn from(given: &Shorthand<'_>) -> Self {
        let (flag, source) = match given.source {
            assignments::Source::Argument(text) => ("--set", Source::Argument(text.clone())),
            assignments::Source::File(path) => ("--set-file", Source::File(path.clone())),
            assignments::Source::Unset => ("--unset", Source::Argument(String::new())),
        };
        let name = given.name.clone();
        Self { flag, name, source }
    }
}

impl Assignment {
    /// The names of components and of settings may hold dots, so the template decides which dot parts them.
    pub fn locate(self, inputs: &[TemplateInput]) -> Given {
        let name = self.name.as_str();
        let exists = |value: SettingValue| inputs.iter().any(|input| value.is_for(input));
        let mut splits = name
            .match_indices('.')
            .map(|(at, _)| (&name[..at], &name[at + 1..]));
        let split = if exists(SettingValue::new(name, "")) {
            None
        } else {
            splits
                .find(|&(component, key)| exists(SettingValue::new(key, "").on(component)))
                .or(name.rsplit_once('.'))
        };
        Given {
            place: self.flag.to_owned(),
            component: split.map(|(component, _)| component.to_owned()),
            key: split.map_or(name, |(_, key)| key).to_owned(),
            source: self.source,
        }
    }
}
