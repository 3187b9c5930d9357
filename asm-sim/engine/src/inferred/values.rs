//! Makes an item's members from a request, and keeps every item a valid reply.

use asm_description::collections::property_at;
use asm_description::fold;
use asm_description::{Api, Operation, Property, Type};
use jiff::Timestamp;
use serde_json::{Value, json};

use crate::body::exact::{self, Narrowing, Way};
use crate::body::made_up::Maker;
use crate::body::parameter::typed;
use crate::lookup::property;

pub(super) fn fits(api: &Api, property: &Property, value: &Value) -> bool {
    exact::member(api, property, Some(value), Way::Reply).is_ok()
}

/// The example of an operation, if it is JSON.
pub(super) fn example(operation: &Operation) -> Option<Value> {
    serde_json::from_str(operation.example.as_ref()?).ok()
}

/// A value of a type: the example if it fits, or else one that is made up and has the example's members that fit.
pub(super) fn canned(
    api: &Api,
    ty: &Type,
    example: Option<Value>,
    random: &mut fastrand::Rng,
) -> Value {
    match example {
        Some(example)
            if exact::check(api, ty, Narrowing::default(), &example, Way::Reply).is_ok() =>
        {
            example
        }
        example => {
            let mut value = Maker::full(api, random).value(ty);
            if let (Type::Model(model), Some(example)) = (ty, example) {
                copy_fitting(api, model, &example, &mut value);
            }
            value
        }
    }
}

/// Copies the members that the model has, where their values fit.
pub(super) fn copy_fitting(api: &Api, model: &str, from: &Value, to: &mut Value) {
    for property in &api.models[model].properties {
        if let Some(value) = from
            .get(&property.wire)
            .filter(|value| fits(api, property, value))
        {
            set(to, &property.wire, value.clone());
        }
    }
}

/// Applies what a request sent. Unknown members are kept if the request has the item's own model.
pub(super) fn apply(api: &Api, model: &str, sent: &Value, keeps_unknown: bool, item: &mut Value) {
    let Some(members) = item.as_object_mut() else {
        return;
    };
    for (name, value) in sent.as_object().into_iter().flatten() {
        match property(&api.models[model].properties, name) {
            Some(known) if known.read_only || known.write_only => {}
            Some(known) if fits(api, known, value) => {
                drop(members.insert(known.wire.clone(), value.clone()))
            }
            Some(known) if value.is_null() && !known.required => drop(members.remove(&known.wire)),
            // A nested object is merged, since the request's own may lack what a reply must have.
            Some(Property {
                ty: Type::Model(inner),
                wire,
                ..
            }) if value.is_object() => {
                let nested = members.entry(wire).or_insert(Value::Null);
                if !nested.is_object() {
                    *nested = json!({});
                }
                apply(api, inner, value, keeps_unknown, nested);
            }
            None if keeps_unknown => drop(members.insert(name.clone(), value.clone())),
            _ => {}
        }
    }
}

/// Fills a missing part of an item's address from the request, which may call it `username` where the item has `login`.
pub(super) fn take_name(api: &Api, model: &str, path: &str, sent: &Value, item: &mut Value) {
    let own = fold(path);
    if !["name", "login", "username"].contains(&&*own) || item.get(path).is_some() {
        return;
    }
    let texts = sent
        .as_object()
        .into_iter()
        .flatten()
        .filter_map(|(name, value)| Some((fold(name), value.as_str()?)));
    let names = texts.filter(|(name, _)| name.ends_with("name") && !name.starts_with("old"));
    let rank = |name: &str| (name != "username", !name.contains(&fold(model)));
    if let Some((_, text)) = names.min_by_key(|(name, _)| rank(name)) {
        set_text(api, model, path, text, item);
    }
}

/// Adds what a reply must have, and what only the server sets. A value comes from `example` where that has one.
pub(super) fn complete(
    api: &Api,
    model: &str,
    example: &Value,
    item: &mut Value,
    random: &mut fastrand::Rng,
) {
    for property in api.models[model]
        .properties
        .iter()
        .filter(|property| !property.write_only)
    {
        let known = &example[&property.wire];
        match (item.get_mut(&property.wire), &property.ty) {
            (Some(nested @ Value::Object(_)), Type::Model(inner)) => {
                complete(api, inner, known, nested, random)
            }
            (None, _) if property.required || property.read_only => {
                let value = match &property.ty {
                    _ if property.nullable && !property.read_only => Some(Value::Null),
                    Type::List(_) => Some(json!([])),
                    _ if !known.is_null() && fits(api, property, known) => Some(known.clone()),
                    _ => Maker::least(api, random).member(property),
                };
                set(item, &property.wire, value.unwrap_or_else(|| json!({})));
            }
            _ => {}
        }
    }
}

/// Sets the dates of an item's last change and, if it is new, of its creation.
pub(super) fn stamp(api: &Api, model: &str, is_new: bool, now: Timestamp, item: &mut Value) {
    let now = Value::from(format!("{now:.0}"));
    for property in api.models[model]
        .properties
        .iter()
        .filter(|property| property.ty == Type::DateTime)
    {
        let name = fold(&property.wire);
        let is_due = name.contains("updated")
            || name.contains("modified")
            || is_new && name.contains("created") && item.get(&property.wire).is_none();
        if is_due && fits(api, property, &now) {
            set(item, &property.wire, now.clone());
        }
    }
}

/// Sets the member at a dotted path from text, if its type allows that text.
pub(super) fn set_text(api: &Api, model: &str, path: &str, text: &str, item: &mut Value) -> bool {
    let Some(property) = property_at(api, model, path) else {
        return false;
    };
    let value = typed(api, &property.ty, text);
    let is_fit = fits(api, property, &value);
    if is_fit {
        set_at(item, path, value);
    }
    is_fit
}

/// Sets the member at a dotted path. What is in the way and is not an object is replaced.
pub(super) fn set_at(item: &mut Value, path: &str, value: Value) {
    match path
        .split_once('.')
        .filter(|_| item.get(path).is_none() && !path.starts_with('@'))
    {
        Some((first, rest)) => {
            let mut nested = item.get_mut(first).map(Value::take).unwrap_or_default();
            set_at(&mut nested, rest, value);
            set(item, first, nested);
        }
        None => set(item, path, value),
    }
}

pub(super) fn set(item: &mut Value, name: &str, value: Value) {
    if !item.is_object() {
        *item = json!({});
    }
    item[name] = value;
}
