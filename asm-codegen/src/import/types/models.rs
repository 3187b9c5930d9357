//! A schema with properties, as a model.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::schema::{Part, Schema, Shape};
use super::{Hint, Types, View};
use crate::check::{MAX_BASES, is_xml_name};
use crate::import::document::Node;
use crate::import::draft::{Content, Model, Property, Type, Xml};
use crate::import::naming;
use crate::import::prose::{documentation, join};

impl<'a> Types<'a> {
    pub(super) fn object(&mut self, schema: &Schema<'a>, hint: &Hint) -> Model {
        self.object_without(schema, None, hint)
    }

    pub(super) fn object_without(
        &mut self,
        schema: &Schema<'a>,
        tag: Option<&str>,
        hint: &Hint,
    ) -> Model {
        let mut properties = self.properties(schema, tag, hint);
        self.separate_xml_names(schema, &mut properties);
        let components = schema
            .parts
            .iter()
            .filter(|it| self.names.contains_key(&it.node));
        let may_extend = !schema.is_broken && components.count() <= MAX_BASES;
        let mut bases = Vec::new();
        for &base in schema.bases.iter().filter(|_| may_extend) {
            if let (base, Shape::Object) = self.expand(base)
                && let Type::Defined(id) = self.once(base.node, View::Itself, hint)
            {
                bases.push(id);
            }
        }
        let xml_root = xml_name(schema.node);
        Model {
            bases,
            properties,
            xml_root,
        }
    }

    /// Two properties that refer to one schema both get its XML name, which could not be read back.
    fn separate_xml_names(&self, schema: &Schema<'a>, properties: &mut [Property]) {
        let names = properties
            .iter()
            .map(|property| property.xml.name.as_ref().unwrap_or(&property.wire));
        let mut seen = HashSet::new();
        let shared: HashSet<String> = names.filter(|name| !seen.insert(*name)).cloned().collect();
        for property in properties {
            if let Some(name) = property.xml.name.take_if(|name| shared.contains(name)) {
                let message = format!(
                    "several properties are named `{name}` in XML, so each keeps its own name"
                );
                self.document.findings.warn(schema.node, message);
            }
        }
    }

    /// The properties of an object, as the fields of a form. A file keeps the type `Bytes`.
    pub fn fields(&mut self, schema: &Schema<'a>, hint: &Hint) -> Vec<Property> {
        let mut fields = self.properties(schema, None, hint);
        let nodes = schema.properties();
        for field in &mut fields {
            if let Some(part) = nodes.get(&*field.wire)
                && let ty = self.of(part.node, hint)
                && *ty.innermost() == Type::Bytes
            {
                field.ty = ty;
            }
        }
        self.fill_pending();
        fields
    }

    /// The properties that only some alternatives add join the rest, as optional ones.
    fn properties(&mut self, schema: &Schema<'a>, tag: Option<&str>, hint: &Hint) -> Vec<Property> {
        let required: HashSet<&str> = schema.required().collect();
        let own = schema.properties();
        let mut properties = IndexMap::new();
        for (&wire, &part) in own.iter().filter(|it| Some(*it.0) != tag) {
            if let Some(mut property) = self.property(wire, part, hint) {
                property.is_required |= required.contains(wire);
                properties.insert(wire, property);
            }
        }
        for branch in self.branches(schema) {
            let (branch, _) = self.expand(branch);
            for (wire, part) in branch.properties() {
                if !own.contains_key(wire)
                    && let Some(property) = self.property(wire, part, hint)
                {
                    let (ty, constant) = (property.ty.clone(), property.constant);
                    let first = properties.entry(wire).or_insert(property);
                    first.constant.take_if(|value| Some(*value) != constant);
                    first.ty = self.common(&first.ty, ty, part.node);
                }
            }
        }
        properties.into_values().collect()
    }

    /// A type for a property that two alternatives declare.
    fn common(&self, first: &Type, second: Type, at: Node<'a>) -> Type {
        let is_text = |ty: &Type| {
            *ty.plain() == Type::String
                || matches!(self.content(ty), Some(Content::Enum(it)) if !it.is_integer)
        };
        if *first == second {
            second
        } else if first.plain() == second.plain() {
            second.plain().clone()
        } else if is_text(first) && is_text(&second) {
            Type::String
        } else {
            self.loosened(at, "the alternatives give this property different types")
        }
    }

    fn property(
        &mut self,
        wire: &str,
        Part { node, owner, .. }: Part<'a>,
        model: &Hint,
    ) -> Option<Property> {
        if !naming::is_key(wire) {
            let message =
                "a spec cannot hold this property's name, so it is kept as an unknown member";
            self.document.findings.loosen(node, message);
            return None;
        }
        // An inherited property's inline type is named after the base, whichever model comes first.
        let hint = match owner.and_then(|it| self.names.get(&it)) {
            Some(owner) => Hint::of(naming::camel(owner), "").member(wire),
            None => model.member(wire),
        };
        let ty = self.of_member(node, &hint);
        let target = self.unwrap(node).unwrap_or(node);
        let example = |node: Node<'a>| {
            node.get("example")
                .or_else(|| node.get("examples")?.items().next())
        };
        let ty = self.with_example(ty, example(node).or(example(target)), &hint);
        // A component that becomes a plain type has no other place for its description.
        let is_plain = !matches!(ty, Type::Defined(_));
        let date_note = self.date_note(node, &ty);
        Some(Property {
            is_day: date_note.is_some(),
            wire: wire.to_owned(),
            doc: join([
                documentation(node).or_else(|| documentation(target).filter(|_| is_plain)),
                date_note,
            ]),
            is_required: node.is("required"),
            is_nullable: self.is_nullable(node),
            is_read_only: node.is("readOnly") || target.is("readOnly"),
            is_write_only: self.is_marked(&[node, target], "writeOnly"),
            is_deprecated: self.is_marked(&[node], "deprecated")
                || (is_plain && self.is_marked(&[target], "deprecated")),
            constant: self.constant(node).filter(|_| ty == Type::Boolean),
            xml: self.xml(wire, node, target, &ty),
            ty,
        })
    }

    /// The only value that a schema lists, if it is a boolean.
    fn constant(&mut self, node: Node<'a>) -> Option<bool> {
        match self.expand(node).0.values()[..] {
            [only] => only.unquoted()?.parse().ok(),
            _ => None,
        }
    }

    fn xml(&mut self, wire: &str, node: Node<'a>, target: Node<'a>, ty: &Type) -> Xml {
        let is = |key| {
            [node, target]
                .iter()
                .find_map(|node| node.get("xml")?.flag(key))
                == Some(true)
        };
        let own = xml_name(node).or_else(|| xml_name(target));
        let (name, item) = match target.get("items") {
            Some(items) if matches!(ty, Type::List(_)) => {
                let item = xml_name(items).or_else(|| xml_name(self.unwrap(items)?));
                if is("wrapped") {
                    let fallback = is_xml_name(wire).then(|| wire.to_owned());
                    (own.clone(), item.or(own).or(fallback))
                } else {
                    (item, None)
                }
            }
            _ => (own, None),
        };
        let is_text = match self.content(ty) {
            Some(content) => matches!(content, Content::Enum(_)),
            None => ty.innermost() == ty && !ty.is_untyped(),
        };
        Xml {
            name: name.filter(|it| it != wire),
            item,
            is_attribute: is("attribute") && is_text,
        }
    }
}

fn xml_name(node: Node<'_>) -> Option<String> {
    let name = node.get("xml")?.text_of("name")?;
    is_xml_name(name).then(|| name.to_owned())
}
