//! The names that APIs give to the parts of paging, and what their descriptions say.
//!
//! Names are compared in lower case, without anything but letters and digits.

use crate::import::naming;

pub(super) fn mentions(doc: Option<&str>, words: &[&str]) -> bool {
    let mut all = doc.unwrap_or_default().split(|c: char| !c.is_alphabetic());
    all.any(|word| words.iter().any(|it| it.eq_ignore_ascii_case(word)))
}

pub(super) fn is_among(names: &str, wire: &str) -> bool {
    let wire = fold(wire);
    names.split(' ').any(|it| it == wire)
}

pub(super) fn fold(wire: &str) -> String {
    wire.replace(|c: char| !c.is_ascii_alphanumeric(), "")
        .to_ascii_lowercase()
}

/// Whether the description has one of these phrases, whatever its case and punctuation.
pub(super) fn says(doc: Option<&str>, phrases: &[&str]) -> bool {
    let lower = doc.unwrap_or_default().to_lowercase();
    let words = lower
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty());
    let text = format!(" {} ", Vec::from_iter(words).join(" "));
    phrases
        .iter()
        .any(|phrase| text.contains(&format!(" {phrase} ")))
}

/// The number at which a description says that counting starts, if it names exactly one.
pub(super) fn start_in_prose(doc: Option<&str>) -> Option<u32> {
    let names = |digit: &str, word: &str| {
        let forms = [
            "{} based",
            "{} indexed",
            "starts at {}",
            "starting at {}",
            "start at {}",
            "starts from {}",
            "starting from {}",
            "starts with {}",
            "starting with {}",
            "first page is {}",
            "first page is page {}",
        ];
        (forms.iter()).any(|form| {
            says(
                doc,
                &[&form.replace("{}", digit), &form.replace("{}", word)],
            )
        })
    };
    match (names("0", "zero"), names("1", "one")) {
        (true, false) => Some(0),
        (false, true) => Some(1),
        _ => None,
    }
}

/// Whether a member of a reply only describes the page, so that nothing is lost by leaving it behind.
pub(super) fn is_about_page(wire: &str) -> bool {
    const TELLING: &str = "continuation count cursor cursors empty end etag first href kind last limit link links marker \
        max meta metadata more next number object odata offset ok page pageable pages pagination paginator paging prev \
        previous request self size skip sort start success take token took top total truncated uri url";
    const FILLERS: &str = "at context current elements entries has id index info is items num of per records response \
        results rows";
    let words = naming::words(wire);
    let is_telling = |word: &String| is_among(TELLING, word);
    words.iter().any(is_telling)
        && words
            .iter()
            .all(|word| is_telling(word) || is_among(FILLERS, word))
}
