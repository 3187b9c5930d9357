//! Converts JSON to XML, using the spec's types.

use std::sync::Arc;

use asm_description::{Api, Property, Type, XmlShape};
use serde_json::{Map, Value};

use super::{ATTRIBUTE_MARK, TEXT_KEY, text};
use crate::lookup::{has_element, kind_properties, property};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;
const NIL: &str = r#" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"/>"#;

pub(super) fn document(api: &Api, model: &str, value: &Value) -> String {
    let (model, mut xml) = (&api.models[model], Xml(DECLARATION.to_owned(), api));
    xml.object(&model.xml_root, &model.properties, value, None);
    xml.0
}

/// Wraps the items in their root name plus "s", because a description does not name a list's root.
pub(super) fn list(api: &Api, model: &str, items: &[Arc<Value>]) -> String {
    let (model, mut xml) = (&api.models[model], Xml(DECLARATION.to_owned(), api));
    let root = &model.xml_root;
    xml.around(&format!("{root}s"), |xml| {
        (items.iter()).for_each(|item| xml.object(root, &model.properties, item, None));
    });
    xml.0
}

/// An XML document with this root, for a value of no model.
pub fn untyped(api: &Api, root: &str, value: &Value) -> String {
    let mut xml = Xml(DECLARATION.to_owned(), api);
    xml.element(root, &Type::Any, value);
    xml.0
}

/// The text so far, and the description of its types.
struct Xml<'a>(String, &'a Api);

impl Xml<'_> {
    fn element(&mut self, name: &str, ty: &Type, value: &Value) {
        let api = self.1;
        match (ty, value) {
            (_, Value::Null) => self.0.extend(["<", name, NIL]),
            (Type::Model(model), _) => {
                self.object(name, &api.models[model].properties, value, None)
            }
            (Type::Union(union), _) => {
                let union = &api.unions[union];
                let tag = union.tag.as_deref();
                let kind = tag.and_then(|tag| value[tag].as_str());
                let kind = kind.filter(|kind| has_element(union, kind) && is_name(kind));
                let properties = kind_properties(api, union, kind);
                self.object(kind.unwrap_or(name), properties, value, kind.and(tag));
            }
            (Type::Map(item), Value::Object(entries)) => self.map(name, item, entries),
            (Type::List(item), Value::Array(items)) => self.wrapped(name, "item", item, items),
            (_, Value::Array(items)) => self.wrapped(name, "item", &Type::Any, items),
            (_, Value::Object(_)) => self.object(name, &[], value, None),
            _ => self.around(name, |xml| xml.escape(&text(value))),
        }
    }

    /// Writes known members in the spec's order, then the rest. A union's `tag` member is left out,
    /// because the element's name already gives the kind.
    fn object(&mut self, name: &str, properties: &[Property], value: &Value, tag: Option<&str>) {
        let members = value.as_object().into_iter().flatten();
        let members = members.filter(|(key, _)| Some(key.as_str()) != tag);
        let mut members =
            Vec::from_iter(members.map(|(key, member)| (property(properties, key), key, member)));
        members.retain(|(known, _, value)| known.is_none() || !value.is_null());
        // The properties are in one slice, so sorting by address gives the spec's order.
        members.sort_by_key(|(known, ..)| (known.is_none(), known.map(std::ptr::from_ref)));

        self.0.extend(["<", name]);
        members.retain(|(known, key, value)| {
            let attribute = match known {
                Some(known) => (known.xml_shape == XmlShape::Attribute).then_some(&*known.xml_name),
                None => key
                    .strip_prefix(ATTRIBUTE_MARK)
                    .filter(|name| is_name(name)),
            };
            attribute.map(|name| self.attribute(name, value)).is_none()
        });
        self.0.push('>');
        for (known, key, value) in members {
            match known {
                Some(property) => self.property(property, value),
                None => self.unknown(key, value),
            }
        }
        self.0.extend(["</", name, ">"]);
    }

    fn property(&mut self, property: &Property, value: &Value) {
        let name = &property.xml_name;
        match (&property.ty, value, &property.xml_shape) {
            (Type::List(ty), Value::Array(items), XmlShape::Wrapped(item)) => {
                self.wrapped(name, item, ty, items)
            }
            (Type::List(ty), Value::Array(items), _) => self.repeated(name, ty, items),
            (ty, ..) => self.element(name, ty, value),
        }
    }

    fn unknown(&mut self, key: &str, value: &Value) {
        match value {
            _ if key == TEXT_KEY => self.escape(&text(value)),
            // The key is not a valid XML name. It stays in the stored JSON.
            _ if !is_name(key) => {}
            Value::Array(items) => self.repeated(key, &Type::Any, items),
            _ => self.element(key, &Type::Any, value),
        }
    }

    fn map(&mut self, name: &str, ty: &Type, entries: &Map<String, Value>) {
        self.around(name, |xml| {
            for (key, value) in entries {
                xml.around("entry", |xml| {
                    xml.around("key", |xml| xml.escape(key));
                    xml.element("value", ty, value);
                });
            }
        });
    }

    fn wrapped(&mut self, name: &str, item: &str, ty: &Type, items: &[Value]) {
        self.around(name, |xml| xml.repeated(item, ty, items));
    }

    fn repeated(&mut self, name: &str, ty: &Type, items: &[Value]) {
        items.iter().for_each(|item| self.element(name, ty, item));
    }

    fn attribute(&mut self, name: &str, value: &Value) {
        self.0.extend([" ", name, "=\""]);
        self.escape(&text(value));
        self.0.push('"');
    }

    fn around(&mut self, name: &str, content: impl FnOnce(&mut Self)) {
        self.0.extend(["<", name, ">"]);
        content(self);
        self.0.extend(["</", name, ">"]);
    }

    fn escape(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '<' => self.0.push_str("&lt;"),
                '>' => self.0.push_str("&gt;"),
                '&' => self.0.push_str("&amp;"),
                '"' => self.0.push_str("&quot;"),
                '\t' => self.0.push_str("&#9;"),
                '\n' => self.0.push_str("&#10;"),
                '\r' => self.0.push_str("&#13;"),
                '\0'..' ' | '\u{fffe}' | '\u{ffff}' => self.0.push(char::REPLACEMENT_CHARACTER),
                _ => self.0.push(character),
            }
        }
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || "_-.".contains(c))
}
