//! What the names of edition 2 need to know of English words.

use super::{MAX_LENGTH, singular as regular_singular};

/// Terms whose capitals do not start new words.
const TERMS: &str = "graphql ios iot mysql oauth oauth2 openapi openid postgresql websocket";

/// Words that end in `s` and name one thing.
const UNCOUNTED: &str = "analytics contents cors details https kubernetes metrics news preferences \
    series settings statistics stats";

const IRREGULAR: [(&str, &str); 8] = [
    ("analyses", "analysis"),
    ("apis", "api"),
    ("caches", "cache"),
    ("children", "child"),
    ("cookies", "cookie"),
    ("indices", "index"),
    ("movies", "movie"),
    ("people", "person"),
];

/// Verbs that are seldom nouns in a path.
const VERBS: &str = "accept activate add apply approve assign associate attach cancel clear close \
    confirm convert copy create deactivate delete deregister describe detach disable disassociate \
    download enable execute fetch find generate get list login logout move publish put refresh \
    register reject remove rename reset restart restore revoke search send set start stop submit \
    sync untag update upload validate verify";

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|entry| entry == word)
}

pub fn is_verb(word: &str) -> bool {
    is_among(VERBS, word)
}

/// Whether a name cannot start or end with this word.
pub fn is_link(word: &str) -> bool {
    is_among("and as at by for from in of on or to with", word)
}

/// Whether this is `v1`, `v2beta1` or `20240101`.
pub fn is_version(word: &str) -> bool {
    let digits = word.strip_prefix('v');
    digits.is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
        || word.chars().all(|c| c.is_ascii_digit())
}

/// The singular of a word, or of the last word of a name in snake case.
pub fn singular(name: &str) -> String {
    let (start, word) = name.split_at(name.rfind('_').map_or(0, |at| at + 1));
    let irregular = IRREGULAR.iter().find(|(plural, _)| *plural == word);
    match irregular {
        Some((_, one)) => format!("{start}{one}"),
        None if is_among(UNCOUNTED, word) => name.to_owned(),
        None if is_among("ids ips vms", word) => name[..name.len() - 1].to_owned(),
        None => format!("{start}{}", regular_singular(word)),
    }
}

pub fn is_plural(name: &str) -> bool {
    singular(name) != name
}

/// The lower-case ASCII words of a text. An acronym stays whole: `listIPv6URLs` is `list`, `ipv6`, `urls`.
pub fn words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let text = text.replace(['\'', '’'], "");
    for run in text.split(|c: char| !c.is_ascii_alphanumeric()) {
        let mut start = 0;
        for end in (1..=run.len()).filter(|&at| starts_word(run.as_bytes(), at)) {
            let word = run[start..end.min(start + MAX_LENGTH)].to_ascii_lowercase();
            match words.last_mut() {
                Some(last) if start > 0 && is_among(TERMS, &format!("{last}{word}")) => {
                    *last += &word;
                }
                _ => words.push(word),
            }
            start = end;
        }
    }
    // No name uses more, and rules that compare runs of words stay quick.
    words.truncate(MAX_LENGTH);
    words
}

fn starts_word(run: &[u8], at: usize) -> bool {
    let is_upper = |at: usize| run.get(at).is_some_and(u8::is_ascii_uppercase);
    let is_lower = |at: usize| run.get(at).is_some_and(u8::is_ascii_lowercase);
    if !is_upper(at) {
        return at == run.len();
    }
    if !is_upper(at - 1) {
        // `S3Bucket` and `S3URL` have two words, and `B2B` has one.
        return is_lower(at - 1) || is_lower(at + 1) || is_upper(at + 1);
    }
    // The last capital of `HTTPServer` starts a word, unlike that of `URLs`, `IPv6` or `ETag`.
    let is_ending = matches!(run.get(at + 1), Some(b's' | b'v')) && !is_lower(at + 2);
    let follows_one_letter = (at == 1 || !is_upper(at - 2)) && run[at - 1] != b'A';
    is_lower(at + 1) && !is_ending && !follows_one_letter
}

/// The words in snake case. If that is longer than `limit`, those after the first are dropped, from the left.
pub fn fit(text: &str, limit: usize) -> String {
    let mut words = words(text);
    while words.len() > 1 && words.iter().map(|word| word.len() + 1).sum::<usize>() > limit + 1 {
        words.remove(1);
    }
    let mut name = words.join("_");
    name.truncate(limit);
    name
}
