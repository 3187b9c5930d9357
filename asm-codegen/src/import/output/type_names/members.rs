//! What a type holds, which names it in edition 2 where no owner can.

use crate::import::draft::{Content, Draft, EnumValue, Type};

/// The names of a definition's properties, values or kinds.
pub(super) fn of(draft: &Draft, id: usize) -> Vec<&str> {
    match &draft.definitions[id].content {
        Content::Model(model) => (model.properties.iter())
            .map(|property| &*property.wire)
            .collect(),
        Content::Enum(listed) => listed.values.iter().map(value).collect(),
        Content::Union(union) => (union.kinds.iter())
            .map(|(label, ty)| kind(draft, label, ty))
            .collect(),
        Content::Untyped => Vec::new(),
    }
}

fn value(value: &EnumValue) -> &str {
    if value.wire.is_empty() {
        "empty"
    } else {
        &value.wire
    }
}

fn kind<'a>(draft: &'a Draft, label: &'a str, ty: &Type) -> &'a str {
    match ty.plain() {
        Type::Defined(id) => {
            let definition = &draft.definitions[*id];
            match (&definition.name, &definition.content) {
                (Some(name), _) => match name.rsplit_once('.') {
                    Some((_, class)) if class.starts_with(char::is_uppercase) => class,
                    _ => name,
                },
                _ if !label.is_empty() => label,
                (_, Content::Enum(listed)) if listed.values.len() == 1 => value(&listed.values[0]),
                (_, Content::Enum(_)) => "listed",
                _ => "object",
            }
        }
        _ if !label.is_empty() => label,
        Type::List(_) => "list",
        Type::Map(_) => "map",
        Type::Integer => "integer",
        Type::Number => "number",
        Type::Boolean => "boolean",
        _ => "string",
    }
}
