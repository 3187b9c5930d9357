//! The key of each type in edition 2. Components are named first, and then each inline schema after its owners.

use std::collections::{HashMap, HashSet};

use heck::ToUpperCamelCase;

use super::uses::{self, Owner, Use};
use super::{MAX_TITLE_WORDS, components, key, members};
use crate::import::draft::{Content, Draft};
use crate::import::naming::Scope;
use crate::import::naming::contest::{self, Entry};
use crate::import::naming::english::{fit, is_link, words};
use crate::import::output::most_common;

/// The longest name that is made up, counted in snake case.
const MAX_LENGTH: usize = 64;

const MAX_KINDS: usize = 3;

struct Namer<'a> {
    draft: &'a Draft,
    uses: Vec<Vec<Use>>,
    scope: Scope,
    /// Empty for a type that has no name yet.
    keys: Vec<String>,
    /// How many inline schemas want each short name, and how many have each member.
    rivals: HashMap<String, usize>,
    holders: HashMap<&'a str, usize>,
}

pub(super) fn keys(draft: &Draft) -> Vec<String> {
    let count = draft.definitions.len();
    let mut namer = Namer {
        draft,
        uses: uses::all(draft),
        scope: Scope::of_types(),
        keys: vec![String::new(); count],
        rivals: HashMap::new(),
        holders: HashMap::new(),
    };
    let bodies = uses::generated_bodies(draft);
    for (&id, &index) in &bodies {
        let (owner, role) = (Owner::Operation(index), "request".to_owned());
        namer.uses[id] = vec![Use {
            owner,
            role,
            is_member: false,
        }];
    }
    let name = |id: usize| {
        draft.definitions[id]
            .name
            .as_deref()
            .filter(|_| !bodies.contains_key(&id))
    };
    let (named, inline): (Vec<usize>, Vec<usize>) = (0..count).partition(|&id| name(id).is_some());
    let names: Vec<&str> = named.iter().filter_map(|&id| name(id)).collect();
    namer.award(&named, &components::entries(&names));
    namer.name_inline(&inline);
    namer.keys
}

impl<'a> Namer<'a> {
    /// Works inwards, so that a schema's owners have their names before it does.
    fn name_inline(&mut self, inline: &[usize]) {
        let mut waits = vec![0; self.keys.len()];
        let mut parts = vec![Vec::new(); self.keys.len()];
        for &id in inline {
            for name in HashSet::from(self.short_names(id)) {
                *self.rivals.entry(name).or_default() += 1;
            }
            for member in members::of(self.draft, id) {
                *self.holders.entry(member).or_default() += 1;
            }
            for place in &self.uses[id] {
                if let Owner::Definition(owner) = place.owner
                    && self.keys[owner].is_empty()
                {
                    waits[id] += 1;
                    parts[owner].push(id);
                }
            }
        }
        let mut ready: Vec<usize> = inline
            .iter()
            .copied()
            .filter(|&id| waits[id] == 0)
            .collect();
        let mut remaining = inline.iter().copied();
        loop {
            if ready.is_empty() {
                // Schemas that hold each other would wait for ever.
                let Some(id) = remaining.find(|&id| self.keys[id].is_empty()) else {
                    return;
                };
                ready.push(id);
            }
            let entries: Vec<Entry> = ready.iter().map(|&id| self.entry(id)).collect();
            self.award(&ready, &entries);
            ready = ready.iter().flat_map(|&id| &parts[id]).copied().collect();
            ready.retain(|&id| {
                waits[id] -= 1;
                waits[id] == 0 && self.keys[id].is_empty()
            });
        }
    }

    fn award(&mut self, ids: &[usize], entries: &[Entry]) {
        let names = contest::award(&mut self.scope, entries);
        for ((&id, entry), name) in ids.iter().zip(entries).zip(names) {
            let last = entry.wishes.last().map_or("Type", String::as_str);
            self.keys[id] = name.unwrap_or_else(|| {
                self.scope
                    .claim_numbered(last, |number| format!("{last}{number}"))
            });
        }
    }

    /// The names that need no owner: the title, that of a shared reply or a named list, and the shared role.
    fn short_names(&self, id: usize) -> [String; 3] {
        let (definition, uses) = (&self.draft.definitions[id], &self.uses[id]);
        let hints = if definition.name.is_some() {
            &[]
        } else {
            &definition.hints[..]
        };
        let title = hints
            .first()
            .and_then(|hint| hint.title.clone())
            .filter(|title| {
                (1..=MAX_TITLE_WORDS).contains(&words(title).len())
                    && hints.iter().all(|hint| hint.title.as_ref() == Some(title))
            });
        let component = hints.iter().find_map(|hint| {
            hint.component.clone().or_else(|| {
                hint.is_item_of_component()
                    .then(|| hint.name())
                    .filter(|_| hints.len() == 1)
            })
        });
        let role = uses.first().map(|first| first.role.clone()).filter(|role| {
            is_shared(uses)
                && uses.iter().all(|place| {
                    place.role == *role && (place.is_member || role.starts_with("error_"))
                })
        });
        [title, component, role].map(|name| name.map(|name| key(&name)).unwrap_or_default())
    }

    fn entry(&self, id: usize) -> Entry {
        let (definition, uses) = (&self.draft.definitions[id], &self.uses[id]);
        let is_alone = |name: &String| self.rivals.get(name) == Some(&1);
        let mut wishes = self
            .short_names(id)
            .map(|name| Some(name).filter(is_alone).unwrap_or_default())
            .to_vec();
        let noun = match definition.content {
            Content::Model(_) => "object",
            Content::Enum(_) => "kind",
            _ => "choice",
        };
        let texts = match uses.first() {
            None => vec![
                definition
                    .hints
                    .first()
                    .map(|hint| hint.name())
                    .unwrap_or_default(),
            ],
            Some(_) if is_shared(uses) => self.neutral_names(id, noun),
            Some(first) => {
                let (owner, role) = (
                    self.owner(first),
                    common_words(uses.iter().map(|place| place.role.clone())),
                );
                let role = if role.is_empty() && first.is_member {
                    &first.role
                } else {
                    &role
                };
                let name = format!("{owner} {}", if role.is_empty() { noun } else { role });
                let member = self
                    .rarest_members(id)
                    .into_iter()
                    .next()
                    .unwrap_or_default();
                vec![
                    name.clone(),
                    format!("{name} {noun}"),
                    format!("{name} with {member}"),
                    name,
                ]
            }
        };
        wishes.extend(texts.iter().map(|text| camel(text)));
        Entry {
            wishes,
            rank: usize::MAX - uses.len(),
        }
    }

    /// Names for a schema that several owners share. They say what the owners have in common, or what it holds.
    fn neutral_names(&self, id: usize, noun: &str) -> Vec<String> {
        let uses = &self.uses[id];
        let role = common_words(uses.iter().map(|place| place.role.clone()));
        let usual = most_common(
            uses.iter()
                .map(|place| place.role.as_str())
                .filter(|role| !role.is_empty()),
        );
        let role = if role.is_empty() {
            usual.map_or(noun, |(role, _)| role)
        } else {
            &role
        };
        let owners = || uses.iter().map(|place| self.owner(place));
        let common = common_words(owners());
        // What `keys.get` and `keys.get_latest` have in common is the name of the first.
        let is_operation = uses
            .iter()
            .any(|place| matches!(place.owner, Owner::Operation(_)));
        let is_neutral =
            !(common.is_empty() || is_operation && owners().any(|owner| owner == common));
        let mut names = vec![if is_neutral {
            format!("{common} {role}")
        } else {
            String::new()
        }];
        if role == "error" {
            names.insert(0, "error response".to_owned());
        }
        if let Content::Union(union) = &self.draft.definitions[id].content
            && union.tag.is_none()
        {
            // A union of a few kinds reads best as a list of them. One of a single kind is there to keep a null.
            let mut kinds = members::of(self.draft, id);
            kinds.extend((kinds.len() == 1).then_some("null"));
            names.insert(
                0,
                if kinds.len() <= MAX_KINDS {
                    kinds.join(" or ")
                } else {
                    String::new()
                },
            );
        }
        let members = self.rarest_members(id);
        let start = if is_neutral { &common } else { "" };
        let holding = |count: usize| {
            let members = &members[..count.min(members.len())];
            match self.draft.definitions[id].content {
                Content::Model(_) if members.is_empty() => format!("empty {role}"),
                Content::Model(_) if uses[0].is_member => {
                    format!("{role} with {}", members.join(" and "))
                }
                Content::Model(_) => format!("{} {role}", members.join(" ")),
                _ => format!("{role} {}", members.join(" or ")),
            }
        };
        let least = if noun == "object" { 1 } else { 2 };
        names.extend((least..least + 3).map(holding));
        names.push(format!("{start} {}", holding(least)));
        // A property's type may take the name of one of its owners, which is better than a number.
        if let Some(place) = uses.iter().find(|place| place.is_member) {
            names.push(format!("{} {}", self.owner(place), place.role));
        }
        names.push(holding(least));
        names
    }

    /// In snake case. It is empty for an owner that has no name yet.
    fn owner(&self, place: &Use) -> String {
        match place.owner {
            Owner::Definition(id) => words(&self.keys[id]).join("_"),
            Owner::Operation(index) => {
                let operation = &self.draft.operations[index];
                let (resource, name) = (&operation.resource, &operation.name);
                if resource == "root" || format!("_{name}_").contains(&format!("_{resource}_")) {
                    name.clone()
                } else {
                    format!("{resource}_{name}")
                }
            }
        }
    }

    /// The members that say most about a type come first: those that the fewest others have.
    fn rarest_members(&self, id: usize) -> Vec<&'a str> {
        let mut members = members::of(self.draft, id);
        members.sort_by_key(|member| self.holders.get(member));
        members
    }
}

fn is_shared(uses: &[Use]) -> bool {
    uses.iter().any(|place| place.owner != uses[0].owner)
}

/// The words of the first name that all the others have too.
fn common_words(mut names: impl Iterator<Item = String>) -> String {
    let first = names.next().unwrap_or_default();
    let mut common: Vec<&str> = first.split('_').filter(|word| !word.is_empty()).collect();
    let length = common.len();
    for name in names {
        common.retain(|word| name.split('_').any(|other| other == *word));
    }
    while common.len() < length && common.last().is_some_and(|word| is_link(word)) {
        common.pop();
    }
    common.join("_")
}

/// A key of these words, without one that repeats the word before it. An empty text gives no key.
fn camel(text: &str) -> String {
    let mut words = words(text);
    words.dedup();
    if text.is_empty() {
        return String::new();
    }
    key(&fit(&words.join(" "), MAX_LENGTH).to_upper_camel_case())
}
