//! The environment variables that a profile, a values file or a site file names.

use asm_runtime::__private::env_variable;

use super::failure::Result;
use crate::terminal;

/// The variable's value, or `None` if it is unset or empty.
///
/// One line loses its line end, as in a file. A script with Windows line ends leaves one there.
pub fn read(name: &str) -> Result<Option<String>> {
    let value = env_variable(name)?.unwrap_or_default();
    let line = value.trim_end_matches(['\r', '\n']);
    if line.contains(['\r', '\n']) {
        return Ok(Some(value));
    }
    if line != value {
        let what = if value.contains('\r') {
            "carriage return"
        } else {
            "line feed"
        };
        terminal::warn(&format!(
            "{} ends in a {what}, which is left out",
            describe(name)
        ));
    }
    Ok((!line.is_empty()).then(|| line.to_owned()))
}

/// Whether a text can be the name of a variable.
pub fn is_name(text: &str) -> bool {
    let is_allowed = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    !text.is_empty() && text.chars().all(is_allowed)
}

/// Such as `the variable PASSWORD`. A name with small letters is not shown: it may be the secret itself.
pub fn describe(name: &str) -> String {
    if name.contains(|letter: char| letter.is_ascii_lowercase()) {
        "the variable that the file names".to_owned()
    } else {
        format!("the variable {name}")
    }
}
