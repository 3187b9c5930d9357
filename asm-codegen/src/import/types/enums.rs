//! A schema that lists its values, as an enum.

use std::collections::HashSet;

use super::schema::Schema;
use super::{Outcome, Types};
use crate::check::names_literal;
use crate::import::document::Node;
use crate::import::draft::{Content, Enum, EnumValue, Type};
use crate::import::{naming, prose};

impl<'a> Types<'a> {
    pub(super) fn enumeration(&self, schema: &Schema<'a>) -> Outcome {
        let nodes = schema.values();
        let present = || nodes.iter().filter(|it| !it.is_null());
        let all = |test: fn(&str) -> bool| present().all(|it| it.unquoted().is_some_and(test));
        let is_integer = |text: &str| text.parse::<i64>().is_ok();
        let listed = schema
            .get("type")
            .into_iter()
            .flat_map(|it| it.items().chain([it]));
        let declared = listed
            .filter_map(Node::text)
            .find(|it| *it != "null")
            .map(str::to_ascii_lowercase);
        let is_integer = match declared.as_deref() {
            Some("string") => false,
            Some("number") if !all(is_integer) => return Outcome::Type(Type::Number),
            Some(_) if present().all(|it| it.text().is_some_and(is_integer)) => true,
            Some(_) => {
                return Outcome::Type(
                    self.loosened(schema.node, "the values of this enum are not of its type"),
                );
            }
            None if present().next().is_none() => return Outcome::Type(Type::Any),
            None if all(is_integer) => true,
            None if all(|it| it.parse::<bool>().is_ok()) => return Outcome::Type(Type::Boolean),
            None if all(|it| it.parse().is_ok_and(f64::is_finite)) => {
                return Outcome::Type(Type::Number);
            }
            None if present().all(|it| it.text().is_some()) => false,
            None => {
                return Outcome::Type(
                    self.loosened(schema.node, "this enum lists objects or lists"),
                );
            }
        };
        let values = self.values(schema, is_integer);
        if values.is_empty() {
            return Outcome::Type(if is_integer {
                Type::Integer
            } else {
                Type::String
            });
        }
        let is_literal = |text: &&str| names_literal(text) && declared.is_none() && !is_integer;
        let mut literals = Vec::from_iter(
            present()
                .filter_map(|node| node.unquoted())
                .filter(is_literal)
                .map(str::to_owned),
        );
        let mut seen = HashSet::new();
        literals.retain(|word| {
            values.iter().any(|value| value.wire == *word) && seen.insert(word.clone())
        });
        Outcome::Content(Content::Enum(Enum {
            is_integer,
            literals,
            values,
        }))
    }

    fn values(&self, schema: &Schema<'a>, is_integer: bool) -> Vec<EnumValue> {
        // These extensions give a name or a description for the value in the same position.
        let beside = |keys: [&str; 2]| {
            let list = keys.into_iter().find_map(|key| schema.get(key));
            Vec::from_iter(list.into_iter().flat_map(Node::items).map(Node::text))
        };
        let labels = beside(["x-enum-varnames", "x-enumNames"]);
        let docs = beside(["x-enum-descriptions", "x-enumDescriptions"]);
        let mut seen = HashSet::new();
        let mut values = Vec::new();
        for (position, node) in schema
            .values()
            .into_iter()
            .enumerate()
            .filter(|it| !it.1.is_null())
        {
            let Some(text) = node
                .text()
                .or(node.text_of("value"))
                .filter(|it| naming::is_key(it))
            else {
                let message =
                    "a spec cannot hold this value of the enum, so it is read as an unlisted one";
                self.document.findings.loosen(node, message);
                continue;
            };
            let wire = match text.parse::<i64>() {
                Ok(number) if is_integer => number.to_string(),
                _ => text.to_owned(),
            };
            if seen.insert(wire.clone()) {
                values.push(EnumValue {
                    wire,
                    label: labels.get(position).copied().flatten().map(str::to_owned),
                    doc: docs
                        .get(position)
                        .copied()
                        .flatten()
                        .and_then(prose::reduce),
                });
            }
        }
        values
    }

    /// One enum for alternatives that each list values, as documents write it to describe every value.
    /// Enums are open, so an alternative that allows any text needs no variant.
    pub(super) fn merged_enum(&mut self, branches: &[Node<'a>]) -> Option<Enum> {
        let mut merged: Option<Enum> = None;
        let mut allows_text = false;
        let mut seen = HashSet::new();
        for &branch in branches {
            let schema = match self.expand(branch) {
                (schema, super::Shape::Enum) => schema,
                (_, super::Shape::Plain(Type::String)) => {
                    allows_text = true;
                    continue;
                }
                _ => return None,
            };
            let Outcome::Content(Content::Enum(Enum {
                is_integer,
                mut literals,
                mut values,
            })) = self.enumeration(&schema)
            else {
                return None;
            };
            if let [only] = &mut values[..] {
                only.doc = prose::description(schema.node);
                only.label = schema
                    .text("title")
                    .filter(|_| is_integer)
                    .map(str::to_owned);
            }
            literals.retain(|word| !seen.contains(word));
            values.retain(|it| seen.insert(it.wire.clone()));
            let merged = merged.get_or_insert(Enum {
                is_integer,
                literals: Vec::new(),
                values: Vec::new(),
            });
            if merged.is_integer != is_integer {
                return None;
            }
            merged.literals.extend(literals);
            merged.values.extend(values);
        }
        merged.filter(|it| !(it.is_integer && allows_text))
    }
}
