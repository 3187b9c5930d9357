//! `api.json`, the description of the API that the simulator works from.
//!
//! It uses the spec's keys and no Rust names. Each operation and property takes one line.

use serde_json::{Map, Value, json};

use super::{File, MARK};
use crate::ir::{
    Api, ApiKind, Column, Effect, Format, Input, Model, Operation, Property, Resource, Type,
};
use crate::ir::{Union, Waiter, XmlShape};

/// Deeper than this, a value stays on one line.
const SPREAD_DEPTH: usize = 4;

/// The one file, for the simulator's `src` folder.
pub fn files(api: &Api) -> Vec<File> {
    let models = api.models.values().map(|it| (&it.item.key, model(api, it)));
    let unions = api.unions.values().map(|it| (&it.item.key, union(api, it)));
    let enums = api.enums.values().map(|it| {
        let values = it.values.iter();
        let spellings = values.map(|value| first_and_others(&value.wire, &value.also));
        (&it.item.key, spellings.collect())
    });
    let shared = &api.conventions;
    let description = json!({
        "$comment": MARK,
        "base_path": api.base_path,
        "conventions": {
            "offset": shared.offset,
            "limit": shared.limit,
            "filter": shared.filter,
            "sort": shared.sort,
            "page_size": shared.page_size,
        },
        "enums": object(enums),
        "kinds": object(api.kinds.iter().map(|source| (&source.key, kind(source)))),
        "models": object(models),
        "resources": Vec::from_iter(api.resources.iter().map(|it| resource(api, it))),
        "unions": object(unions),
    });
    vec![File::new("api.json", layout(&description, 0) + "\n")]
}

fn kind(kind: &ApiKind) -> Value {
    let login = kind.login.as_ref();
    lean(json!({
        "base_path": kind.base_path,
        "domain": login.map(|login| &login.domain),
        "lacks": Vec::from_iter(kind.lacks.iter().map(ToString::to_string)),
        "login": login.map(|login| login.scheme),
        "spellings": kind.spellings,
    }))
}

fn effect(effect: &Effect) -> Value {
    lean(json!({"keeps": effect.keeps, "kinds": effect.kinds, "when": effect.when}))
}

fn resource(api: &Api, resource: &Resource) -> Value {
    let columns = |listed: &Option<Vec<Column>>| {
        let columns = listed.iter().flatten();
        object(columns.map(|column| (&column.wire, json!(column.property))))
    };
    let (operations, waiters) = (resource.originals(), resource.waiters.iter());
    json!({
        "filter_columns": columns(&resource.filter_columns),
        "operations": Vec::from_iter(operations.map(|it| operation(api, resource, it))),
        "sort_columns": columns(&resource.sort_columns),
        "waiters": Vec::from_iter(waiters.filter_map(|it| waiter(api, resource, it))),
    })
}

fn operation(api: &Api, resource: &Resource, operation: &Operation) -> Value {
    let input = |it: &Input| {
        let (location, ty) = (it.location.as_str(), ty(api, &it.ty));
        lean(json!({"in": location, "name": it.wire, "required": it.required, "type": ty}))
    };
    let variants = resource
        .variants(operation)
        .map(|it| self::operation(api, resource, it));
    let wrapper = operation.paging.as_ref().and_then(|it| it.within.as_ref());
    lean(json!({
        "effects": Vec::from_iter(operation.effects.iter().map(effect)),
        "filtered": operation.listing.filter.is_some(),
        "format": operation.format.map(|format| match format {
            Format::Json => "json",
            Format::Xml => "xml",
        }),
        "inputs": Vec::from_iter(operation.inputs.iter().map(input)),
        "items": wrapper.map(|property| &property.wire),
        "key": operation.key,
        "paged": operation.paging.is_some(),
        "returns": operation.returns.as_ref().map(|it| ty(api, it)),
        "route": operation.route.to_string(),
        "sorted": operation.listing.sort.is_some(),
        "statuses": Vec::from_iter(operation.statuses.iter().map(|status| status.code)),
        "unsigned": operation.unsigned,
        "variants": Vec::from_iter(variants),
    }))
}

/// A waiter on a bare status has no stored item for the simulator to advance.
fn waiter(api: &Api, resource: &Resource, waiter: &Waiter) -> Option<Value> {
    let Type::Model(model) = &waiter.item else {
        return None;
    };
    let after = waiter.after.iter().map(|&it| &resource.operations[it].key);
    let reason = waiter.reason.as_ref();
    Some(lean(json!({
        "after": Vec::from_iter(after),
        "failure": waiter.failure,
        "gone": waiter.gone,
        "model": key(api, model),
        "reason": reason.map(|it| json!({"list": it.list, "only": it.only, "text": it.text})),
        "running": waiter.running,
        "status": waiter.status,
        "success": waiter.success,
    })))
}

fn model(api: &Api, model: &Model) -> Value {
    json!({
        "id_property": model.id_property,
        "name_property": model.name_property,
        "properties": Vec::from_iter(model.properties.iter().map(|it| property(api, it))),
        "summary": model.summary,
        "xml_roots": first_and_others(&model.xml_root, &model.also_xml_roots),
    })
}

fn property(api: &Api, property: &Property) -> Value {
    lean(json!({
        "also": property.also,
        "name": property.wire,
        "type": ty(api, &property.ty),
        "xml_attribute": property.xml_shape == XmlShape::Attribute,
        "xml_item": match &property.xml_shape {
            XmlShape::Wrapped(item) => Some(item),
            XmlShape::Element | XmlShape::Attribute => None,
        },
        "xml_name": (property.xml_name != property.wire).then_some(&property.xml_name),
    }))
}

fn union(api: &Api, union: &Union) -> Value {
    let kinds = union.kinds.iter();
    json!({
        "base": union.base.as_ref().map(|base| key(api, base)),
        "kinds": object(kinds.map(|kind| (&kind.wire, json!(kind.ty.named().map(|it| key(api, it)))))),
        "tag": union.tag,
        "xml_suffix": union.xml_suffix,
    })
}

fn ty(api: &Api, of: &Type) -> Value {
    match of {
        Type::String => json!("string"),
        Type::Integer => json!("integer"),
        Type::Number => json!("number"),
        Type::Boolean => json!("boolean"),
        Type::DateTime => json!("datetime"),
        Type::Secret => json!("secret"),
        Type::Any => json!("any"),
        Type::Bytes | Type::Upload => json!("bytes"),
        Type::List(item) => json!({"list": ty(api, item)}),
        Type::Map(value) => json!({"map": ty(api, value)}),
        Type::Model(name) => json!({"model": key(api, name)}),
        Type::Union(name) => json!({"union": api.unions[name].item.key}),
        Type::Enum(name) => json!({"enum": api.enums[name].item.key}),
    }
}

fn key<'a>(api: &'a Api, model: &str) -> &'a str {
    &api.models[model].item.key
}

fn first_and_others(first: &str, others: &[String]) -> Value {
    let others = others.iter().map(String::as_str);
    std::iter::once(first).chain(others).collect()
}

fn object<'a>(members: impl Iterator<Item = (&'a String, Value)>) -> Value {
    Map::from_iter(members.map(|(key, value)| (key.clone(), value))).into()
}

/// Leaves out the members that are null, false or an empty list.
fn lean(mut value: Value) -> Value {
    if let Value::Object(members) = &mut value {
        members.retain(|_, it| !(it.is_null() || *it == false || *it == json!([])));
    }
    value
}

/// Prints JSON with line breaks in the outer objects, and in the outer lists of objects.
fn layout(value: &Value, depth: usize) -> String {
    let inner = |value| layout(value, depth + 1);
    let (open, lines, close): (_, Vec<String>, _) = match value {
        Value::Array(items) if depth < SPREAD_DEPTH && items.iter().any(Value::is_object) => {
            ('[', items.iter().map(inner).collect(), ']')
        }
        Value::Object(members) if depth < SPREAD_DEPTH - 1 && !members.is_empty() => {
            let line = |(key, value)| format!("{}: {}", json!(key), inner(value));
            ('{', members.iter().map(line).collect(), '}')
        }
        _ => return value.to_string(),
    };
    let indent = "  ".repeat(depth);
    let lines = lines.join(&format!(",\n{indent}  "));
    format!("{open}\n{indent}  {lines}\n{indent}{close}")
}
