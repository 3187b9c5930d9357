//! Converts XML to JSON, using the spec's types.

use serde_json::map::Entry;
use serde_json::{Map, Value};

use super::xml_tree::Element;
use super::{ATTRIBUTE_MARK, TEXT_KEY};
use crate::api::{API, Model, Property, Type, Union};

pub(super) fn document(ty: &Type, bytes: &[u8]) -> Result<Value, String> {
    let root = Element::parse(bytes).map_err(|error| error.to_string())?;
    let Type::Model(key) = ty else {
        return typed(ty, &root);
    };
    let model = &API.models[key];
    if !model.xml_roots.contains(&root.name) {
        let wanted = &model.xml_roots[0];
        return Err(format!("its root is <{}>, not <{wanted}>", root.name));
    }
    object(model, &root)
}

fn object(model: &Model, element: &Element) -> Result<Value, String> {
    if !element.text.trim().is_empty() {
        return Err(format!("<{}> holds text, not elements", element.name));
    }
    let mut members = Map::new();
    for (name, text) in &element.attributes {
        match model.property(name).filter(|known| known.xml_attribute) {
            Some(known) => members.insert(known.name.clone(), scalar(&known.ty, name, text)?),
            None => members.insert(format!("{ATTRIBUTE_MARK}{name}"), text.as_str().into()),
        };
    }
    for child in &element.children {
        if let Some(property) = model.property(&child.name) {
            add_known(&mut members, property, child)?;
        } else if let Some((property, union)) = union_with(model, &child.name) {
            let mut value = object(union.model(Some(&child.name)), child)?;
            value[&union.tag] = child.name.as_str().into();
            members.insert(property.name.clone(), value);
        } else {
            add_unknown(&mut members, child);
        }
    }
    Ok(members.into())
}

/// The union property that this element name is a kind of, such as `serverCredential`.
fn union_with<'a>(model: &'a Model, element: &str) -> Option<(&'a Property, &'static Union)> {
    model.properties.iter().find_map(|property| {
        let Type::Union(key) = &property.ty else {
            return None;
        };
        let union = &API.unions[key];
        union.has_element(element).then_some((property, union))
    })
}

fn add_known(
    members: &mut Map<String, Value>,
    property: &Property,
    element: &Element,
) -> Result<(), String> {
    match (&property.ty, members.entry(&property.name)) {
        (Type::List(item), entry) if property.xml_item.is_none() => {
            if let Value::Array(items) = entry.or_insert_with(|| Value::Array(Vec::new())) {
                items.push(typed(item, element)?);
            }
        }
        (ty, Entry::Vacant(entry)) => drop(entry.insert(typed(ty, element)?)),
        (_, Entry::Occupied(_)) => return Err(format!("<{}> is given twice", element.name)),
    }
    Ok(())
}

fn typed(ty: &Type, element: &Element) -> Result<Value, String> {
    let children = element.children.iter();
    match ty {
        _ if element.is_nil => Ok(Value::Null),
        Type::Any => Ok(untyped(element)),
        Type::Model(key) => object(&API.models[key], element),
        Type::Union(key) => object(API.unions[key].model(None), element),
        Type::List(item) => children.map(|child| typed(item, child)).collect(),
        Type::Map(item) => children.map(|child| entry(item, child)).collect(),
        _ if element.children.is_empty() => scalar(ty, &element.name, &element.text),
        _ => Err(format!("<{}> holds elements, not text", element.name)),
    }
}

fn entry(ty: &Type, entry: &Element) -> Result<(String, Value), String> {
    let key = entry.child("key").ok_or("a map's entry has no <key>")?;
    let value = entry.child("value").map(|value| typed(ty, value));
    Ok((key.text.clone(), value.transpose()?.unwrap_or_default()))
}

fn scalar(ty: &Type, name: &str, text: &str) -> Result<Value, String> {
    super::scalar(ty, text).map_err(|problem| format!("<{name}> {problem}"))
}

fn untyped(element: &Element) -> Value {
    if element.is_nil {
        return Value::Null;
    }
    if element.attributes.is_empty() && element.children.is_empty() {
        return element.text.as_str().into();
    }
    let attributes = element.attributes.iter();
    let mut members: Map<_, _> = attributes
        .map(|(name, text)| (format!("{ATTRIBUTE_MARK}{name}"), text.as_str().into()))
        .collect();
    if !element.text.trim().is_empty() {
        members.insert(TEXT_KEY.to_owned(), element.text.as_str().into());
    }
    for child in &element.children {
        add_unknown(&mut members, child);
    }
    members.into()
}

/// An element that repeats becomes a list.
fn add_unknown(members: &mut Map<String, Value>, element: &Element) {
    let value = untyped(element);
    match members.get_mut(&element.name) {
        Some(Value::Array(items)) => items.push(value),
        Some(first) => *first = Value::Array(vec![first.take(), value]),
        None => drop(members.insert(element.name.clone(), value)),
    }
}
