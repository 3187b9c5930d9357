//! Suggests a known name for a misspelt one.
//!
//! The runtime has the same rule. Depending on it would make the generator build an HTTP client.

/// The known name that is most like `name`, unless more than a third of it would have to change.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// Edit distance takes quadratic time, and nobody types a name this long.
    const MAX_LENGTH: usize = 100;
    let name = name.to_lowercase();
    let max_edits = (name.len() / 3).max(1);
    (known.into_iter())
        .filter(|known| name.len() <= MAX_LENGTH && known.len().abs_diff(name.len()) <= max_edits)
        .map(|known| (strsim::osa_distance(&name, &known.to_lowercase()), known))
        .filter(|(edits, _)| *edits <= max_edits)
        .min()
        .map(|(_, known)| known)
}
