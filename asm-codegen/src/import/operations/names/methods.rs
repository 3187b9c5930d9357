//! The name of each operation in edition 2: a short one, with only what tells it from its rivals added.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::Source;
use super::ids::{Id, is_method};
use super::paths::{Paths, Segment};
use crate::import::naming::contest::{self, Entry};
use crate::import::naming::english::{self, fit, is_version, singular};
use crate::import::naming::{self, Scope};

/// The limit for a name that the vendor did not choose.
const MAX_LENGTH: usize = 40;

/// An operation that the document names outranks any that only a route names.
const RANK_OF_ROUTES: usize = 1 << 16;

/// What one operation could be called.
struct Choices {
    /// The names that its id gives, from the shortest to the whole.
    given: [String; 3],
    /// The name that a qualifier is added to.
    verb: String,
    nouns: Vec<String>,
    /// What may set it apart, such as `for_user`, `v2` or `by_name`, with the most telling first.
    qualifiers: Vec<String>,
    rank: usize,
}

pub(super) fn of_all(sources: &[Source<'_>]) -> Vec<String> {
    let paths = Paths::new(sources);
    let mut resources: IndexMap<&str, Vec<usize>> = IndexMap::new();
    for (index, source) in sources.iter().enumerate() {
        resources.entry(&source.resource).or_default().push(index);
    }
    let mut names = vec![String::new(); sources.len()];
    for members in resources.into_values() {
        let choices = members
            .iter()
            .map(|&index| Choices::new(&paths, index, &sources[index]));
        for (index, name) in members.iter().zip(of_resource(&Vec::from_iter(choices))) {
            names[*index] = name;
        }
    }
    names
}

fn of_resource(all: &[Choices]) -> Vec<String> {
    let plain: Vec<String> = all.iter().map(|choices| choices.with("")).collect();
    // Among the operations that want one name, how many have each qualifier. All have the empty one.
    let mut holders: HashMap<(&str, &str), usize> = HashMap::new();
    for (choices, plain) in all.iter().zip(&plain) {
        for qualifier in choices.qualifiers.iter().map(String::as_str).chain([""]) {
            *holders.entry((plain, qualifier)).or_default() += 1;
        }
    }
    let entries = all.iter().zip(&plain).map(|(choices, plain)| {
        let count = |qualifier: &str| holders[&(plain.as_str(), qualifier)];
        let mut telling: Vec<&str> = choices.qualifiers.iter().map(String::as_str).collect();
        telling.retain(|qualifier| count(qualifier) < count("") || count("") == 1);
        telling.sort_by_key(|qualifier| count(qualifier));
        telling.truncate(4);
        let pairs = telling
            .iter()
            .skip(1)
            .map(|second| format!("{} {second}", telling[0]));
        let singles = telling.iter().map(|qualifier| (*qualifier).to_owned());
        let qualified = singles.clone().take(1).chain(pairs).chain(singles.skip(1));
        let mut wishes = choices.given.to_vec();
        wishes.push(plain.clone());
        wishes.extend(qualified.map(|qualifier| choices.with(&qualifier)));
        Entry {
            wishes,
            rank: choices.rank,
        }
    });
    let mut scope = Scope::of_operations();
    let names = contest::award(&mut scope, &Vec::from_iter(entries));
    let numbered = |(name, plain): (Option<String>, &String)| {
        name.unwrap_or_else(|| {
            scope.claim_numbered(plain, |number| {
                let ending = format!("_{number}");
                fit(plain, MAX_LENGTH - ending.len()) + &ending
            })
        })
    };
    names.into_iter().zip(&plain).map(numbered).collect()
}

impl Choices {
    fn new(paths: &Paths, index: usize, source: &Source<'_>) -> Self {
        let path = &paths.all[index];
        let id = Id::read(source, path);
        let keys = source.path.placeholders.iter().rev();
        let keys: Vec<String> = keys
            .map(|placeholder| english::words(&placeholder.parameter).join("_"))
            .collect();
        let short = usable(&id.without_resource(source));
        let (verb, nouns) = match short.split_once('_') {
            Some((verb, rest)) => (verb.to_owned(), vec![rest.to_owned()]),
            None if short.is_empty() => paths.name(index, source),
            None => (short.clone(), Vec::new()),
        };
        // The argument of `get(id)` already says `by_id`.
        let shortest = keys.first().and_then(|key| {
            (short.strip_suffix("_by_id")).or_else(|| short.strip_suffix(&format!("_by_{key}")))
        });
        let groups = id
            .groups
            .iter()
            .rev()
            .map(|group| english::words(group).join("_"));
        let mut qualifiers: Vec<String> = groups
            .map(|group| format!("for_{}", singular(&group)))
            .collect();
        let mut repeated = Vec::new();
        for (at, segment) in path.iter().enumerate().skip(paths.shared).rev() {
            let Segment::Fixed(name) = segment else {
                continue;
            };
            let is_owner = path.get(at + 1) == Some(&Segment::Placeholder) && !is_version(name);
            let stem = singular(name);
            if stem != singular(&source.resource)
                && !nouns.iter().any(|noun| singular(noun) == stem)
            {
                qualifiers.push(if is_owner {
                    format!("for_{stem}")
                } else {
                    name.clone()
                });
            } else {
                repeated.push(format!("in_{name}"));
            }
        }
        qualifiers.extend(keys.iter().map(|key| format!("by_{key}")));
        qualifiers.extend(repeated);
        qualifiers.push(source.method.as_str().to_ascii_lowercase());
        let mut seen = HashSet::new();
        qualifiers.retain(|qualifier| seen.insert(qualifier.clone()));
        let (whole, rank) = if short.is_empty() {
            (String::new(), RANK_OF_ROUTES + path.len())
        } else {
            (usable(&id.words), id.groups.len() + id.words.len())
        };
        Self {
            given: [shortest.unwrap_or(&short).to_owned(), short, whole],
            verb,
            nouns,
            qualifiers,
            rank,
        }
    }

    /// The name with a qualifier. The first nouns are dropped while it is too long.
    fn with(&self, qualifier: &str) -> String {
        // The method replaces a verb that only the route gave: `patch` stands beside `update`.
        let (verb, qualifier) = if self.rank >= RANK_OF_ROUTES && is_method(qualifier) {
            (qualifier, "")
        } else {
            (&*self.verb, qualifier)
        };
        let text = |start: usize| format!("{verb} {} {qualifier}", self.nouns[start..].join(" "));
        let last = self.nouns.len().saturating_sub(1);
        let start = (last.saturating_sub(MAX_LENGTH)..last)
            .find(|&start| text(start).trim_end().len() <= MAX_LENGTH);
        fit(&text(start.unwrap_or(last)), MAX_LENGTH)
    }
}

/// The words as a method's name, or nothing if they cannot be one.
fn usable(words: &[String]) -> String {
    let name = naming::snake(&words.join("_"));
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name
    } else {
        String::new()
    }
}
