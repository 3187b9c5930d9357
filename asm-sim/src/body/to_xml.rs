//! Converts JSON to XML, using the spec's types.

use serde_json::{Map, Value};

use super::{ATTRIBUTE_MARK, TEXT_KEY, text};
use crate::api::{API, Model, Property, Type};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;
const NIL: &str = r#" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"/>"#;

/// The model for an object that the spec does not describe.
static UNKNOWN: Model = Model {
    xml_roots: Vec::new(),
    id_property: None,
    name_property: None,
    summary: Vec::new(),
    properties: Vec::new(),
};

pub(super) fn document(model: &Model, value: &Value) -> String {
    let mut xml = Xml(DECLARATION.to_owned());
    xml.object(&model.xml_roots[0], model, value, None);
    xml.0
}

/// Wraps the items in their root name plus "s". The name that a real appliance uses is unknown.
pub(super) fn list<'a>(model: &Model, items: impl Iterator<Item = &'a Value>) -> String {
    let root = &model.xml_roots[0];
    let mut xml = Xml(DECLARATION.to_owned());
    xml.around(&format!("{root}s"), |xml| {
        items.for_each(|item| xml.object(root, model, item, None));
    });
    xml.0
}

pub(super) fn untyped(root: &str, value: &Value) -> String {
    let mut xml = Xml(DECLARATION.to_owned());
    xml.element(root, &Type::Any, value);
    xml.0
}

struct Xml(String);

impl Xml {
    fn element(&mut self, name: &str, ty: &Type, value: &Value) {
        match (ty, value) {
            (_, Value::Null) => self.0.extend(["<", name, NIL]),
            (Type::Model(key), _) => self.object(name, &API.models[key], value, None),
            (Type::Union(key), _) => {
                let union = &API.unions[key];
                match value[&union.tag]
                    .as_str()
                    .filter(|kind| union.has_element(kind) && is_name(kind))
                {
                    Some(kind) => {
                        self.object(kind, union.model(Some(kind)), value, Some(&union.tag))
                    }
                    None => self.object(name, union.model(None), value, None),
                }
            }
            (Type::Map(item), Value::Object(entries)) => self.map(name, item, entries),
            (Type::List(item), Value::Array(items)) => self.wrapped(name, "item", item, items),
            (_, Value::Array(items)) => self.wrapped(name, "item", &Type::Any, items),
            (_, Value::Object(_)) => self.object(name, &UNKNOWN, value, None),
            _ => self.around(name, |xml| xml.escape(&text(value))),
        }
    }

    /// Writes known members in the spec's order, then the rest. A union's `tag` member is left out,
    /// because the element's name already gives the kind.
    fn object(&mut self, name: &str, model: &Model, value: &Value, tag: Option<&str>) {
        let members = value.as_object().into_iter().flatten();
        let members = members.filter(|(key, _)| Some(key.as_str()) != tag);
        let mut members = Vec::from_iter(members.map(|(key, it)| (model.property(key), key, it)));
        members.retain(|(known, _, value)| known.is_none() || !value.is_null());
        // The properties are in one slice, so sorting by address gives the spec's order.
        members.sort_by_key(|(known, ..)| (known.is_none(), known.map(std::ptr::from_ref)));

        self.0.extend(["<", name]);
        members.retain(|(known, key, value)| {
            let attribute = match known {
                Some(known) => known.xml_attribute.then(|| known.xml_name()),
                None => key.strip_prefix(ATTRIBUTE_MARK).filter(|it| is_name(it)),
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
        let name = property.xml_name();
        match (&property.ty, value, &property.xml_item) {
            (Type::List(ty), Value::Array(items), Some(item)) => {
                self.wrapped(name, item, ty, items)
            }
            (Type::List(ty), Value::Array(items), None) => self.repeated(name, ty, items),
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
