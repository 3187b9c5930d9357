//! Gives each definition its key in the spec.
//!
//! This file has the rules of edition 1, which must never change. Its modules have those of edition 2.

mod by_use;
mod components;
mod members;
mod uses;

use std::collections::HashMap;

use crate::import::draft::{Content, Definition, Draft, Type};
use crate::import::naming::{self, Scope};
use crate::spec::Edition;

/// A longer title is a sentence, and not a name.
const MAX_TITLE_WORDS: usize = 4;

pub(in crate::import) struct TypeNames(Vec<String>);

impl TypeNames {
    pub fn new(draft: &Draft) -> Self {
        let mut keys = match draft.api.edition {
            Edition::One => Self::by_hint(&draft.definitions),
            Edition::Two => by_use::keys(draft),
        };
        for (key, definition) in keys.iter_mut().zip(&draft.definitions) {
            if definition.content == Content::Untyped {
                "any".clone_into(key);
            }
        }
        Self(keys)
    }

    /// Components keep their names. Inline schemas share what is left.
    fn by_hint(definitions: &[Definition]) -> Vec<String> {
        let mut scope = Scope::of_types();
        let wishes: Vec<Option<String>> = definitions.iter().map(short_name).collect();
        let mut rivals: HashMap<&str, usize> = HashMap::new();
        for wish in wishes.iter().flatten() {
            *rivals.entry(wish).or_default() += 1;
        }
        let mut order: Vec<usize> = (0..definitions.len()).collect();
        order.sort_by_key(|&id| {
            definitions[id]
                .name
                .as_ref()
                .map_or(2, |it| usize::from(key(it) != *it))
        });
        let mut keys = vec![String::new(); definitions.len()];
        for id in order {
            let definition = &definitions[id];
            let wish = wishes[id]
                .as_ref()
                .filter(|it| rivals[it.as_str()] == 1 && scope.claim(it));
            keys[id] = wish.cloned().unwrap_or_else(|| {
                let name = key(&definition
                    .name
                    .clone()
                    .unwrap_or_else(|| definition.hints[0].name()));
                scope.claim_numbered(&name, |number| format!("{name}{number}"))
            });
        }
        keys
    }

    pub fn key(&self, id: usize) -> &str {
        &self.0[id]
    }

    /// A type as the spec writes it.
    pub fn of(&self, ty: &Type) -> String {
        let word = match ty {
            Type::List(item) => return format!("list<{}>", self.of(item)),
            Type::Map(value) => return format!("map<{}>", self.of(value)),
            Type::Defined(id) => self.key(*id),
            Type::String => "string",
            Type::Integer => "integer",
            Type::Number => "number",
            Type::Boolean => "boolean",
            Type::DateTime => "datetime",
            Type::Secret => "secret",
            Type::Bytes => "bytes",
            Type::Formatted(key) => key,
            Type::Any | Type::Loosened => "any",
        };
        word.to_owned()
    }
}

/// For an inline schema: the title that all its uses give it, the name of a shared reply that has it,
/// or the name of the property that its uses all are.
fn short_name(definition: &Definition) -> Option<String> {
    let hints = &definition.hints;
    let first = hints.first().filter(|_| definition.name.is_none())?;
    let is_name = |title: &&String| (1..=MAX_TITLE_WORDS).contains(&naming::words(title).len());
    let title = first.title.as_ref().filter(is_name);
    let title = title.filter(|_| hints.iter().all(|it| it.title == first.title));
    let is_shared = hints.iter().any(|it| it.owner != first.owner);
    let is_one_member = hints.iter().all(|it| it.is_member && it.role == first.role);
    title
        .or(hints.iter().find_map(|it| it.component.as_ref()))
        .or((is_shared && is_one_member).then_some(&first.role))
        .map(|it| key(it))
}

/// A name in upper camel case, which is the document's own spelling if that is one.
fn key(name: &str) -> String {
    let is_camel = |it: &str| {
        it.starts_with(|c: char| c.is_ascii_uppercase())
            && it.chars().all(|c| c.is_ascii_alphanumeric())
    };
    match naming::camel(name) {
        _ if is_camel(name) && name.len() <= 100 => name.to_owned(),
        camel if is_camel(&camel) => camel,
        other => format!("Type{other}"),
    }
}
