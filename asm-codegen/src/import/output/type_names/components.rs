//! What a component could be called in edition 2, once its namespace is set aside.

use std::collections::HashMap;

use heck::ToUpperCamelCase;

use crate::import::naming::contest::Entry;
use crate::import::naming::english::{fit, is_version, words};

/// A start such as `GoogleCloudMlV1` is a namespace if this many components have it.
const LEAST_SHARERS: usize = 3;

/// How many parts of a namespace are tried before the whole.
const MAX_PARTS: usize = 4;

/// A type's name is also that of a file. This counts it in snake case.
const MAX_LENGTH: usize = 100;

/// A shortened name must not hide one of these from a program that imports all models.
const PRELUDE: [&str; 5] = ["Box", "Option", "Result", "String", "Vec"];

pub(super) fn entries(names: &[&str]) -> Vec<Entry> {
    let mut sharers: HashMap<Vec<String>, usize> = HashMap::new();
    for (start, _) in names.iter().filter_map(|name| split_at_version(name)) {
        *sharers.entry(start).or_default() += 1;
    }
    let entry = |name: &&str| {
        // The union of a base and its subtypes is `Any BASE`.
        let (family, own) = name
            .strip_prefix("Any ")
            .map_or(("", *name), |base| ("Any", base));
        let shorten = |parts| {
            let versioned = split_at_version(own).filter(|(start, _)| {
                !own.contains('.') && sharers.get(start) >= Some(&LEAST_SHARERS)
            });
            let short = match versioned {
                Some((start, rest)) => [&start[start.len().saturating_sub(parts)..], &rest]
                    .concat()
                    .join(" "),
                None => without_namespaces(own, parts),
            };
            // Pydantic splits a model into `Item-Input` and `Item-Output`. The second is the item as it is.
            let short = short
                .strip_suffix("-Output")
                .filter(|_| parts == 0)
                .unwrap_or(&short);
            key(format!("{family} {short}").trim_start())
        };
        let whole = key(name);
        let mut wishes: Vec<String> = (0..MAX_PARTS).map(shorten).collect();
        wishes
            .iter_mut()
            .filter(|wish| **wish != whole && PRELUDE.contains(&wish.as_str()))
            .for_each(String::clear);
        // A component that is already called `Pod` has the best right to that name.
        let rank = usize::from(wishes[0] != *name) + usize::from(wishes[0] != whole);
        wishes.push(whole);
        Entry { wishes, rank }
    };
    names.iter().map(entry).collect()
}

/// Like the key of edition 1, but a long name keeps its end, which is what sets it apart.
fn key(name: &str) -> String {
    if name.chars().all(|c| c.is_ascii_alphanumeric())
        && name.len() <= MAX_LENGTH
        && name.starts_with(|c: char| c.is_ascii_uppercase())
    {
        return name.to_owned();
    }
    super::key(&fit(name, MAX_LENGTH).to_upper_camel_case())
}

/// The words of `GoogleCloudMlV1Job` up to its version, and those after it.
fn split_at_version(name: &str) -> Option<(Vec<String>, Vec<String>)> {
    let mut start = words(name);
    let at = start
        .iter()
        .position(|word| word.starts_with('v') && is_version(word))?;
    let rest = start.split_off(at + 1);
    let is_name = rest.first()?.starts_with(|c: char| c.is_ascii_alphabetic());
    (at >= 2 && is_name).then_some((start, rest))
}

/// Keeps the last `parts` parts of each namespace: with none, `a.b.Page«a.b.Pet»` is `Page Pet`.
fn without_namespaces(name: &str, parts: usize) -> String {
    let starts_upper = |text: &str| text.starts_with(|c: char| c.is_ascii_uppercase());
    // Pydantic writes `app__models__User`.
    let name = if starts_upper(name) {
        name.to_owned()
    } else {
        name.replace("__", ".")
    };
    let name = name.replace("::", ".").replace('\\', ".");
    let shorten = |dotted: &str| {
        let path: Vec<&str> = dotted.split('.').filter(|part| !part.is_empty()).collect();
        // `terminal.reader` and `Pet.json` are names of two words, and have no namespace.
        let class = path.iter().rposition(|part| starts_upper(part));
        let is_word = path.last().is_some_and(|part| {
            part.starts_with(|c: char| c.is_ascii_alphabetic()) && !is_version(part)
        });
        let start = class.unwrap_or(if path.len() > 2 && is_word { 2 } else { 0 });
        path[start.saturating_sub(parts)..].join(" ")
    };
    let pieces = name.split(['«', '»', '<', '>', '[', ']', ',', ' ']);
    Vec::from_iter(pieces.map(shorten))
        .join(" ")
        .trim()
        .to_owned()
}
