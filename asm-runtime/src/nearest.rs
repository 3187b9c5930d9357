/// The end of a message about a name that was not found, or nothing if no name is known.
pub fn nearest_hint<'a>(wanted: &str, known: impl Iterator<Item = &'a str>) -> String {
    let wanted = wanted.to_lowercase();
    known
        .min_by_key(|name| strsim::osa_distance(&wanted, &name.to_lowercase()))
        .map(|name| format!("; the nearest is {name:?}"))
        .unwrap_or_default()
}
