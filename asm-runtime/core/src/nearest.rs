//! Suggests a known name for a misspelt one.

/// The known name that is most like `name`, unless more than a third of it would have to change.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// Edit distance takes quadratic time, and nobody types a name this long.
    const MAX_LENGTH: usize = 100;
    let name = name.to_lowercase();
    let max_edits = (name.len() / 3).max(1);
    (known.into_iter())
        .filter(|it| name.len() <= MAX_LENGTH && it.len().abs_diff(name.len()) <= max_edits)
        .map(|it| (strsim::osa_distance(&name, &it.to_lowercase()), it))
        .filter(|(edits, _)| *edits <= max_edits)
        .min()
        .map(|(_, it)| it)
}

#[test]
fn only_a_similar_name_is_suggested() {
    let known = ["Server", "Storage"];
    assert_eq!(nearest("sever", known), Some("Server"));
    assert_eq!(nearest("Cluster", known), None);
}
