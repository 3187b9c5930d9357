//! Alternatives that are strings and objects of one key, which is how serde writes an enum.

use std::collections::HashSet;

use super::{Hint, Outcome, Shape, Types};
use crate::import::document::Node;
use crate::import::draft::{Content, Union};
use crate::import::naming;
use crate::names;

impl<'a> Types<'a> {
    /// One flat union for such alternatives, in edition 2.
    pub(super) fn keyed(&mut self, branches: &[Node<'a>], hint: &Hint) -> Option<Union> {
        if !self.is_edition_two() || branches.len() < 2 {
            return None;
        }
        let (mut words, mut members, mut are_closed) = (Vec::new(), Vec::new(), true);
        for &branch in branches {
            match self.expand(branch) {
                (schema, Shape::Enum) => match self.enumeration(&schema) {
                    Outcome::Content(Content::Enum(listed))
                        if !listed.is_integer && listed.literals.is_empty() =>
                    {
                        words.extend(listed.values.into_iter().map(|value| value.wire));
                    }
                    _ => return None,
                },
                (schema, Shape::Object) if !self.names.contains_key(&schema.node) => {
                    let [(key, part)] = Vec::from_iter(schema.properties())[..] else {
                        return None;
                    };
                    schema.required().find(|required| *required == key)?;
                    are_closed &= schema.text("additionalProperties") == Some("false");
                    members.push((key, part.node));
                }
                _ => return None,
            }
        }
        let mut variants = HashSet::new();
        let is_nameable = |name: &str| {
            naming::is_key(name)
                && name.starts_with(|first: char| first.is_ascii_alphabetic())
                && variants.insert(names::variant(name))
        };
        let mut names = words
            .iter()
            .map(String::as_str)
            .chain(members.iter().map(|member| member.0));
        // Open objects alone may be models that happen to have one property so far.
        if members.is_empty() || (words.is_empty() && !are_closed) || !names.all(is_nameable) {
            return None;
        }
        let mut kinds = Vec::new();
        for (key, node) in members {
            let ty = self.of_member(node, &hint.child(&naming::camel(key)));
            // That is a union which is still being made, and a union can hold itself only inside a model.
            if self.content(&ty) == Some(&Content::Untyped) || self.is_nullable(node) {
                return None;
            }
            kinds.push((key.to_owned(), ty));
        }
        Some(Union {
            tag: None,
            words: Some(words),
            kinds,
        })
    }
}
