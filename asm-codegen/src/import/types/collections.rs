//! Lists and maps.

use super::schema::is_marked_nullable;
use super::unions::untagged;
use super::{Hint, Outcome, Schema, Types};
use crate::import::document::{Node, Version};
use crate::import::draft::{Content, Type, Union};
use crate::import::naming;
use crate::spec::TypeRef;

impl<'a> Types<'a> {
    pub(super) fn list(&mut self, schema: &Schema<'a>, hint: &Hint) -> Type {
        let item = match schema.get("items") {
            _ if schema.has("prefixItems") || schema.get("items").is_some_and(Node::is_list) => {
                self.tuple(schema, hint)
            }
            Some(items) => {
                let ty = self.of(items, &hint.item());
                self.keeping_null(items, ty, &hint.item())
            }
            None if self.document.version == Version::OpenApi31 => Type::Any,
            None => self.loosened(schema.node, "this array has no `items`"),
        };
        self.nest(schema.node, Type::List, item)
    }

    /// The type of the items of a list that has a schema for each position.
    fn tuple(&mut self, schema: &Schema<'a>, hint: &Hint) -> Type {
        let keywords = ["prefixItems", "items"].map(|key| schema.get(key));
        let items = (keywords.into_iter().flatten())
            .flat_map(|it| it.items().chain(it.is_map().then_some(it)));
        let mut types: Vec<Type> = items.map(|it| self.of(it, &hint.item())).collect();
        types.dedup();
        match <[Type; 1]>::try_from(types) {
            Ok([ty]) => ty,
            Err(_) => self.loosened(
                schema.node,
                "the items of this array have a type for each position",
            ),
        }
    }

    pub(super) fn map(&mut self, schema: &Schema<'a>, hint: &Hint) -> Type {
        if let Some(value) = self.patterned_value(schema, hint) {
            return self.nest(schema.node, Type::Map, value);
        }
        let mut patterns = schema
            .get("patternProperties")
            .into_iter()
            .flat_map(Node::entries);
        let pattern = patterns
            .next()
            .filter(|_| patterns.next().is_none())
            .map(|it| it.1);
        let value = match schema
            .get("additionalProperties")
            .filter(|it| it.is_map())
            .or(pattern)
        {
            Some(value) => {
                let hint = hint.child("Value");
                let ty = self.of_member(value, &hint);
                self.keeping_null(value, ty, &hint)
            }
            None if schema.text("additionalProperties") == Some("true") => Type::Any,
            // Many tools write a bare `type: object` for a value of which they know nothing.
            None => return Type::Any,
        };
        self.nest(schema.node, Type::Map, value)
    }

    /// In edition 2, the type of a map's values if it has `patternProperties`: any of its schemas for values.
    fn patterned_value(&mut self, schema: &Schema<'a>, hint: &Hint) -> Option<Type> {
        let patterns = self
            .is_edition_two()
            .then(|| schema.get("patternProperties"))??;
        if schema.text("additionalProperties") == Some("true") {
            patterns.set_aside(true);
            return Some(Type::Any);
        }
        let others = schema
            .get("additionalProperties")
            .filter(|node| node.is_map());
        let values = Vec::from_iter(patterns.entries().map(|(_, value)| value).chain(others));
        let (&first, hint) = (values.first()?, hint.child("Value"));
        let kinds = (values.iter()).map(|&value| (String::new(), self.of_member(value, &hint)));
        Some(match untagged(kinds.collect()) {
            Outcome::Type(ty) => self.keeping_null(first, ty, &hint),
            Outcome::Content(content) => self.share(patterns, content, None, hint),
        })
    }

    /// A null in a list or a map is kept only by `any` or a union, so a nullable item becomes a union of one kind.
    fn keeping_null(&mut self, item: Node<'a>, ty: Type, hint: &Hint) -> Type {
        let is_nullable = self.is_nullable(item);
        let keeps_null = ty.is_untyped() || matches!(self.content(&ty), Some(Content::Union(_)));
        if !is_nullable || keeps_null || *ty.innermost() == Type::Bytes {
            return ty;
        }
        // Released programs expect the plain type for these.
        if !is_marked_nullable(item) && !self.unwrap(item).is_some_and(is_marked_nullable) {
            let message =
                "a null among these items is not kept; add `nullable: true` beside their schema";
            self.document.findings.loosen(item, message);
            return ty;
        }
        let name = match &ty {
            Type::Defined(id) => self.definitions[*id].name.as_deref().map(naming::camel),
            Type::List(_) | Type::Map(_) => None,
            scalar => Some(format!("{scalar:?}")),
        };
        let hint = Hint::of(name.unwrap_or_else(|| hint.name()), "OrNull");
        let doc = "A value that may be null, which is `Unlisted`.".to_owned();
        let kinds = vec![(String::new(), ty)];
        self.share(
            item,
            Content::Union(Union {
                tag: None,
                words: None,
                kinds,
            }),
            Some(doc),
            hint,
        )
    }

    /// A list or a map of `item`, if the spec allows that many levels.
    fn nest(&self, at: Node<'a>, wrap: fn(Box<Type>) -> Type, item: Type) -> Type {
        let levels = std::iter::successors(Some(&item), |ty| match ty {
            Type::List(inner) | Type::Map(inner) => Some(inner),
            _ => None,
        });
        if levels.count() > TypeRef::MAX_DEPTH {
            let reason = format!("lists and maps nest more than {} deep", TypeRef::MAX_DEPTH);
            return wrap(Box::new(self.loosened(at, &reason)));
        }
        wrap(Box::new(item))
    }

    /// Where a schema describes one object and its example is a list, the server may send either.
    pub fn with_example(&mut self, ty: Type, example: Option<Node<'a>>, hint: &Hint) -> Type {
        let is_object = self.model(&ty).is_some() || matches!(ty, Type::Map(_));
        let Some(example) = example.filter(|it| is_object && it.is_list()) else {
            return ty;
        };
        let message = "the schema describes one object, but its example is a list; either is read";
        self.document.findings.warn(example, message);
        let many = self.nest(example, Type::List, ty.clone());
        self.either(
            example,
            [("one", ty), ("many", many)],
            &hint.child("OneOrMany"),
        )
    }
}
