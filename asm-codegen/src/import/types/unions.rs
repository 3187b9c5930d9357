//! A schema with alternatives, as a union.

use std::collections::{HashMap, HashSet};

use super::schema::{Schema, Shape};
use super::{Hint, Outcome, Types, View};
use crate::import::document::{Document, Node};
use crate::import::draft::{Content, Type, Union};
use crate::import::{naming, prose};

/// An alternative's `title` names its variant only up to this length. A longer one is a sentence.
const MAX_KIND_NAME: usize = 32;

/// The alternatives of a union with a tag, each with one value of the tag.
type Kinds<'a> = Vec<(String, Schema<'a>)>;

impl<'a> Types<'a> {
    pub(super) fn choice(
        &mut self,
        schema: &Schema<'a>,
        branches: &[Node<'a>],
        hint: &Hint,
    ) -> Outcome {
        if let Some(union) = self.tagged(schema, branches, hint) {
            return Outcome::Content(Content::Union(union));
        }
        if !schema.properties().is_empty() {
            return Outcome::Content(Content::Model(self.object(schema, hint)));
        }
        let is_wrapper = matches!(branches, [only] if only.has("$ref"));
        if !is_wrapper && let Some(merged) = self.merged_enum(branches) {
            return Outcome::Content(Content::Enum(merged));
        }
        if let Some(union) = self.keyed(branches, hint) {
            return Outcome::Content(Content::Union(union));
        }
        let expanded: Vec<_> = branches.iter().map(|it| self.expand(*it)).collect();
        let mut holders: HashMap<&str, usize> = HashMap::new();
        for wire in expanded.iter().flat_map(|it| it.0.properties().into_keys()) {
            *holders.entry(wire).or_default() += 1;
        }
        let objects = expanded
            .iter()
            .filter(|it| matches!(it.1, Shape::Object))
            .count();
        let mut kinds = Vec::new();
        for (&branch, (inner, shape)) in branches.iter().zip(expanded) {
            let title = branch.text_of("title").map(naming::snake);
            // An inline object has no name, but a property that only it has tells what it is for.
            let is_inline_object =
                matches!(shape, Shape::Object) && !self.names.contains_key(&inner.node);
            let mut wires = inner.required().chain(inner.properties().into_keys());
            let name = match title.filter(|it| it.len() <= MAX_KIND_NAME) {
                Some(title) => title,
                None if !is_inline_object => String::new(),
                None => naming::snake(
                    wires
                        .find(|it| objects > 1 && holders.get(it) == Some(&1))
                        .unwrap_or("object"),
                ),
            };
            let hint = match branches {
                [_] => hint.clone(),
                _ if matches!(shape, Shape::List) => hint.clone(),
                _ if name.is_empty() => hint.child("Choice"),
                _ => hint.child(&naming::camel(&name)),
            };
            let ty = self.of_member(branch, &hint);
            kinds.push((name, as_kind(ty, &shape)));
        }
        untagged(kinds)
    }

    /// For `type: [string, integer]`.
    pub(super) fn several(&mut self, schema: &Schema<'a>, types: &[&str], hint: &Hint) -> Outcome {
        let mut kinds = Vec::new();
        for name in types {
            let hint = hint.child(&naming::camel(name));
            let shape = match schema.shape_as(name) {
                // The listed values are of several types, so they make no enum.
                Shape::Enum if *name == "string" => Shape::Plain(Type::String),
                Shape::Enum => Shape::Plain(Type::Number),
                shape => shape,
            };
            let ty = match self.build(schema, &shape, &hint) {
                Outcome::Type(ty) => ty.replace(&Type::Bytes, Type::String),
                Outcome::Content(content) => self.share(schema.node, content, None, hint),
            };
            kinds.push((String::new(), as_kind(ty, &shape)));
        }
        untagged(kinds)
    }

    /// Records a component under each base of it that has a discriminator.
    pub(super) fn note_as_subtype(&mut self, node: Node<'a>) {
        for part in self.schema(node).parts {
            if let Some(base) = part
                .owner
                .filter(|base| *base != node && part.node.has("discriminator"))
            {
                let subtypes = self.subtypes.entry(base).or_default();
                if !subtypes.contains(&node) {
                    subtypes.push(node);
                }
            }
        }
    }

    /// Records the subtypes that only a base's mapping names, because they are in other files.
    pub(super) fn note_mapped_subtypes(&mut self, base: Node<'a>) {
        let discriminator = base.peek("discriminator").filter(|_| self.is_edition_two());
        let mapping = discriminator.and_then(|node| node.peek("mapping"));
        for (_, reference) in mapping.into_iter().flat_map(Node::peek_entries) {
            if let Ok(target) = self.document.target(reference)
                && let Some(name) = reference.text().and_then(Document::name_in)
            {
                self.names.entry(target).or_insert(name);
                self.note_as_subtype(target);
            }
        }
    }

    /// A base with a discriminator, as a union of itself and the components that extend it.
    pub(super) fn family(&mut self, base: &Schema<'a>, hint: &Hint) -> Outcome {
        let mut members = self.subtypes.get(&base.node).cloned().unwrap_or_default();
        members.push(base.node);
        match self.tagged(base, &members, hint) {
            Some(union) => Outcome::Content(Content::Union(union)),
            None => Outcome::Type(self.once(base.node, View::Itself, hint)),
        }
    }

    fn tagged(&mut self, schema: &Schema<'a>, branches: &[Node<'a>], hint: &Hint) -> Option<Union> {
        let expanded: Vec<_> = branches.iter().map(|it| self.expand(*it)).collect();
        let are_objects = expanded.iter().all(|it| matches!(it.1, Shape::Object));
        let branches: Vec<Schema<'a>> = expanded.into_iter().map(|it| it.0).collect();
        let found = match schema.discriminator() {
            _ if !are_objects => None,
            Some(tag)
                if !branches
                    .iter()
                    .chain([schema])
                    .all(|it| self.has_text_tag(it, tag)) =>
            {
                None
            }
            Some(tag) => self
                .declared_kinds(schema, tag, &branches)
                .map(|kinds| (tag, kinds)),
            None if branches.len() < 2 => None,
            None => (branches[0].properties().keys()).find_map(|&tag| {
                let values = branches
                    .iter()
                    .map(|it| Some((self.fixed_value(it, tag)?, it.clone())));
                Some((
                    tag,
                    values.collect::<Option<Kinds<'a>>>().filter(are_distinct)?,
                ))
            }),
        };
        let Some((tag, kinds)) = found.filter(|it| naming::is_name(it.0)) else {
            if let Some(at) = schema.get("discriminator") {
                let message = "this discriminator does not give each kind an object and a string of its own, and is not used";
                self.document.findings.warn(at, message);
            }
            return None;
        };
        let kinds = kinds.into_iter().map(|(value, branch)| {
            let hint = hint.child(&naming::camel(&value));
            (value, self.kind(schema, branch, tag, hint))
        });
        Some(Union {
            tag: Some(tag.to_owned()),
            words: None,
            kinds: kinds.collect(),
        })
    }

    /// A kind's value is in the discriminator's mapping, or fixed by its schema, or else its component's name.
    fn declared_kinds(
        &mut self,
        schema: &Schema<'a>,
        tag: &str,
        branches: &[Schema<'a>],
    ) -> Option<Kinds<'a>> {
        let mut mapping = Vec::new();
        for (value, reference) in schema.get("discriminator")?.entries_of("mapping") {
            let target = self
                .document
                .target(reference)
                .ok()
                .and_then(|it| self.unwrap(it));
            mapping.push((value, target, reference.text()));
        }
        let mut kinds = Vec::new();
        for branch in branches {
            let name = self.names.get(&branch.node).cloned();
            let mapped = (mapping.iter()).filter(|(_, target, text)| {
                *target == Some(branch.node) || name.is_some() && *text == name.as_deref()
            });
            let mut values: Vec<String> = mapped.map(|it| it.0.to_owned()).collect();
            if values.is_empty() {
                let extensions = ["x-discriminator-value", "x-ms-discriminator-value"];
                let given = extensions.iter().find_map(|key| branch.node.text_of(key));
                values.push(
                    given
                        .map(str::to_owned)
                        .or_else(|| self.fixed_value(branch, tag))
                        .or(name)?,
                );
            }
            kinds.extend(values.into_iter().map(|value| (value, branch.clone())));
        }
        Some(kinds).filter(are_distinct)
    }

    /// Whether an object leaves the tag out, or declares it as text.
    fn has_text_tag(&mut self, object: &Schema<'a>, tag: &str) -> bool {
        let Some(part) = object.properties().get(tag).copied() else {
            return true;
        };
        match self.expand(part.node) {
            (schema, Shape::Enum) => {
                matches!(self.enumeration(&schema), Outcome::Content(Content::Enum(it)) if !it.is_integer)
            }
            (_, shape) => matches!(shape, Shape::Plain(Type::String)),
        }
    }

    /// The only value that a property allows, if it is text.
    fn fixed_value(&mut self, object: &Schema<'a>, wire: &str) -> Option<String> {
        let (property, _) = self.expand(object.properties().get(wire)?.node);
        let [value] = property.values()[..] else {
            return None;
        };
        let is_text = property
            .text("type")
            .map_or(value.unquoted().is_none_or(|it| !is_literal(it)), |it| {
                it == "string"
            });
        value.text().filter(|_| is_text).map(str::to_owned)
    }

    /// The model of one kind. A component serves as it is, unless the union adds properties to it.
    fn kind(&mut self, union: &Schema<'a>, mut branch: Schema<'a>, tag: &str, hint: Hint) -> Type {
        let own = branch.properties();
        let lacks_some =
            (union.properties().keys()).any(|wire| *wire != tag && !own.contains_key(wire));
        let is_component = self.names.contains_key(&branch.node);
        if is_component && !lacks_some {
            return self.once(branch.node, View::Itself, &hint);
        }
        let shared = union
            .parts
            .iter()
            .filter(|it| it.node.has("properties") && !branch.includes(it.node));
        branch.parts = shared.chain(&branch.parts).copied().collect();
        if is_component {
            branch.bases = vec![branch.node];
        }
        // The union writes the tag, so an inline kind needs no field for it.
        let model = self.object_without(&branch, Some(tag).filter(|_| !is_component), &hint);
        Type::Defined(self.add(
            branch.node,
            Content::Model(model),
            prose::description(branch.node),
            hint,
        ))
    }
}

fn are_distinct(kinds: &Kinds<'_>) -> bool {
    let mut values = HashSet::new();
    kinds
        .iter()
        .all(|(value, _)| naming::is_key(value) && values.insert(value))
}

fn is_literal(text: &str) -> bool {
    text.parse::<bool>().is_ok() || text.parse().is_ok_and(f64::is_finite)
}

/// Among alternatives, a bare `type: object` does mean an object.
fn as_kind(ty: Type, shape: &Shape<'_>) -> Type {
    match shape {
        Shape::Map if ty == Type::Any => Type::Map(Box::new(ty)),
        _ => ty,
    }
}

pub(super) fn untagged(mut kinds: Vec<(String, Type)>) -> Outcome {
    let mut seen = HashSet::new();
    kinds.retain(|it| seen.insert(it.1.clone()));
    match (&kinds[..], kinds.iter().find(|it| it.1.is_untyped())) {
        ([(_, ty)], _) | (_, Some((_, ty))) => Outcome::Type(ty.clone()),
        _ => Outcome::Content(Content::Union(Union {
            tag: None,
            words: None,
            kinds,
        })),
    }
}
