//! Converts XML to JSON, using the spec's types.

use asm_description::{Api, Property, Type, Union, XmlShape};
use serde_json::map::Entry;
use serde_json::{Map, Value};

use super::xml_tree::Element;
use super::{ATTRIBUTE_MARK, TEXT_KEY};
use crate::lookup::{has_element, kind_properties, property};

pub(super) fn document(api: &Api, ty: &Type, bytes: &[u8]) -> Result<Value, String> {
    let root = Element::parse(bytes).map_err(|error| error.to_string())?;
    let Type::Model(name) = ty else {
        return typed(api, ty, &root);
    };
    let model = &api.models[name];
    if model.xml_root != root.name && !model.also_xml_roots.contains(&root.name) {
        let wanted = &model.xml_root;
        return Err(format!("its root is <{}>, not <{wanted}>", root.name));
    }
    object(api, &model.properties, &root)
}

fn object(api: &Api, properties: &[Property], element: &Element) -> Result<Value, String> {
    if !element.text.trim().is_empty() {
        return Err(format!("<{}> holds text, not elements", element.name));
    }
    let mut members = Map::new();
    for (name, text) in &element.attributes {
        match property(properties, name).filter(|known| known.xml_shape == XmlShape::Attribute) {
            Some(known) => members.insert(known.wire.clone(), scalar(&known.ty, name, text)?),
            None => members.insert(format!("{ATTRIBUTE_MARK}{name}"), text.as_str().into()),
        };
    }
    for child in &element.children {
        if let Some(property) = property(properties, &child.name) {
            add_known(api, &mut members, property, child)?;
        } else if let Some((property, union)) = union_with(api, properties, &child.name)
            && let Some(tag) = &union.tag
        {
            let mut value = object(api, kind_properties(api, union, Some(&child.name)), child)?;
            value[tag] = child.name.as_str().into();
            members.insert(property.wire.clone(), value);
        } else {
            add_unknown(&mut members, child);
        }
    }
    Ok(members.into())
}

/// The property whose union has a kind with this element name.
fn union_with<'a>(
    api: &'a Api,
    properties: &'a [Property],
    element: &str,
) -> Option<(&'a Property, &'a Union)> {
    properties.iter().find_map(|property| {
        let Type::Union(name) = &property.ty else {
            return None;
        };
        let union = &api.unions[name];
        has_element(union, element).then_some((property, union))
    })
}

fn add_known(
    api: &Api,
    members: &mut Map<String, Value>,
    property: &Property,
    element: &Element,
) -> Result<(), String> {
    match (&property.ty, members.entry(&property.wire)) {
        (Type::List(item), entry) if !matches!(property.xml_shape, XmlShape::Wrapped(_)) => {
            if let Value::Array(items) = entry.or_insert_with(|| Value::Array(Vec::new())) {
                items.push(typed(api, item, element)?);
            }
        }
        (ty, Entry::Vacant(entry)) => drop(entry.insert(typed(api, ty, element)?)),
        (_, Entry::Occupied(_)) => return Err(format!("<{}> is given twice", element.name)),
    }
    Ok(())
}

fn typed(api: &Api, ty: &Type, element: &Element) -> Result<Value, String> {
    let children = element.children.iter();
    match ty {
        _ if element.is_nil => Ok(Value::Null),
        Type::Any => Ok(untyped(element)),
        Type::Model(name) => object(api, &api.models[name].properties, element),
        Type::Union(name) => object(api, kind_properties(api, &api.unions[name], None), element),
        Type::List(item) => children.map(|child| typed(api, item, child)).collect(),
        Type::Map(item) => children.map(|child| entry(api, item, child)).collect(),
        _ if element.children.is_empty() => scalar(ty, &element.name, &element.text),
        _ => Err(format!("<{}> holds elements, not text", element.name)),
    }
}

fn entry(api: &Api, ty: &Type, entry: &Element) -> Result<(String, Value), String> {
    let key = entry.child("key").ok_or("a map's entry has no <key>")?;
    let value = entry.child("value").map(|value| typed(api, ty, value));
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
