//! What only edition 2 takes from a schema.
//!
//! Edition 1 must not even read it: identical inline schemas share a type, so any new difference
//! between two of them would split a type that released programs use.

use super::{Schema, Types};
use crate::import::document::Node;
use crate::import::draft::{Content, Type};
use crate::spec::{Edition, PREDEFINED};

impl<'a> Types<'a> {
    pub(in crate::import) fn is_edition_two(&self) -> bool {
        self.document.edition >= Edition::Two
    }

    /// The predefined scalar that a schema's `format` names, or else `plain`.
    pub(super) fn formatted(&self, schema: &Schema<'a>, plain: &Type) -> Type {
        if !self.is_edition_two() {
            return plain.clone();
        }
        let on_wire = if *plain == Type::DateTime {
            &Type::String
        } else {
            plain
        };
        let is_base64 = || schema.text("contentEncoding") == Some("base64");
        let format = match schema.text("format") {
            None if *plain == Type::String && is_base64() => Some("byte"),
            Some("uuid1" | "uuid3" | "uuid4" | "uuid5") => Some("uuid"),
            // As schemars writes a `usize`.
            Some("uint") => Some("uint64"),
            other => other,
        };
        (PREDEFINED
            .iter()
            .filter(|scalar| Some(scalar.format) == format))
        .map(|scalar| Type::Formatted(scalar.key))
        .find(|ty| ty.plain() == on_wire)
        .unwrap_or_else(|| plain.clone())
    }

    /// Whether any of the schemas has a flag that only edition 2 knows.
    pub(in crate::import) fn is_marked(&self, nodes: &[Node<'a>], flag: &str) -> bool {
        self.is_edition_two() && nodes.iter().any(|node| node.is(flag))
    }

    /// What two inline schemas must have in common to share a type.
    pub(super) fn identity(&self, content: &Content) -> Content {
        let mut identity = content.clone();
        match &mut identity {
            _ if self.is_edition_two() => {}
            Content::Model(model) => {
                model
                    .properties
                    .iter_mut()
                    .for_each(|property| property.constant = None);
            }
            Content::Enum(enumeration) => enumeration.literals.clear(),
            Content::Union(_) | Content::Untyped => {}
        }
        identity
    }
}

/// Keeps only those constants and literals of a shared type that a further use of it has too.
pub(super) fn keep_common(shared: &mut Content, other: &Content) {
    match (shared, other) {
        (Content::Model(shared), Content::Model(other)) => {
            for (own, other) in shared.properties.iter_mut().zip(&other.properties) {
                own.constant.take_if(|value| Some(*value) != other.constant);
            }
        }
        (Content::Enum(shared), Content::Enum(other)) => {
            shared.literals.retain(|word| other.literals.contains(word));
        }
        _ => {}
    }
}
