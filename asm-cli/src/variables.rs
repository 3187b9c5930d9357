//! The names of environment variables, as a values file or a site file gives them.

pub fn is_name(text: &str) -> bool {
    let is_allowed = |it: char| it.is_ascii_alphanumeric() || it == '_';
    !text.is_empty() && text.chars().all(is_allowed)
}

/// Such as `the variable PASSWORD`. A name with small letters is not shown: it may be the secret itself.
pub fn describe(name: &str) -> String {
    match name.contains(|it: char| it.is_ascii_lowercase()) {
        true => "the variable that the file names".to_owned(),
        false => format!("the variable {name}"),
    }
}
