//! The members, enum values and kinds in a user's value that the spec lacks.

use std::fmt;

use asm_runtime::__private::nearest;
use asm_runtime::__private::wire::{Factory, Kind, find_property};
use asm_runtime::Value;

use super::member_path::MemberPath;
use super::walk::Typed;
use crate::terminal::names::PROGRAM;

/// A longer list of allowed values is left to `explain`.
const MAX_LISTED_VALUES: usize = 24;
/// How much of an unknown name a message quotes.
const MAX_QUOTED_CHARS: usize = 60;

/// A member, an enum value or a union's kind that the spec lacks.
#[derive(Clone, Debug)]
pub struct Unknown {
    pub path: MemberPath,
    /// The model, enum or union that lacks it.
    pub owner: &'static str,
    pub word: String,
    pub is_member: bool,
    known: Vec<&'static str>,
}

impl Unknown {
    pub fn member(path: MemberPath, model: Factory, name: &str) -> Self {
        let table = model().table();
        Self {
            path,
            owner: table.name,
            word: name.to_owned(),
            is_member: true,
            known: table
                .properties
                .iter()
                .map(|property| property.name)
                .collect(),
        }
    }

    fn value(path: MemberPath, owner: &'static str, word: &str, known: Vec<&'static str>) -> Self {
        Self {
            path,
            owner,
            word: word.to_owned(),
            is_member: false,
            known,
        }
    }

    /// The known name that was probably meant.
    pub fn nearest(&self) -> Option<&'static str> {
        let letters = |name: &str| name.replace(['-', '_', ' '], "").to_lowercase();
        let (word, known) = (letters(&self.word), || self.known.iter().copied());
        (known().find(|name| letters(name) == word)).or_else(|| nearest(&self.word, known()))
    }
}

/// Such as "Network has no `vlan_id`; did you mean `vlanId`?".
impl fmt::Display for Unknown {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = console::truncate_str(&self.word, MAX_QUOTED_CHARS, "…");
        let (owner, noun) = (self.owner, if self.is_member { "" } else { "value " });
        write!(formatter, "{owner} has no {noun}`{word}`; ")?;
        match self.nearest() {
            Some(nearest) => write!(formatter, "did you mean `{nearest}`?"),
            None if self.is_member || self.known.len() > MAX_LISTED_VALUES => {
                write!(formatter, "see `{PROGRAM} explain {owner}`")
            }
            None => write!(formatter, "it has {}", self.known.join(", ")),
        }
    }
}

/// Everything in a value that the spec lacks, in the value's order.
pub fn unknowns(value: &Value, kind: Kind) -> Vec<Unknown> {
    let mut found = Vec::new();
    Typed::new(value, kind).walk(&mut |at| {
        let unknown = unknown_at(at);
        // Without its kind, nothing can be said about a union's other members.
        let is_known = unknown.is_none() && !matches!(at.kind, Kind::Any);
        found.extend(unknown);
        is_known
    });
    found
}

fn unknown_at(at: &Typed) -> Option<Unknown> {
    match at.kind {
        Kind::Enum(table) => {
            let word = at.value.as_str().map(str::to_owned);
            let word = word.or_else(|| Some(at.value.as_i64()?.to_string()))?;
            (!word.is_empty() && table.find(&word).is_none()).then(|| {
                let known = table.values.iter().map(|value| value.name).collect();
                Unknown::value(at.path.clone(), table.name, &word, known)
            })
        }
        Kind::Union(table, _) => {
            let word = at.value[table.tag]
                .as_str()
                .filter(|word| table.find(word).is_none())?;
            Some(Unknown::value(
                at.path.member(table.tag),
                table.name,
                word,
                table.kinds.to_vec(),
            ))
        }
        Kind::Any => {
            let (model, name) = at.owner.zip(at.name())?;
            (find_property(model, name).is_none())
                .then(|| Unknown::member(at.path.clone(), model, name))
        }
        _ => None,
    }
}
