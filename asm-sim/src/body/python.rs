//! Reads values as Dell's Python client writes them: with Python's `str`, so `True` and `"3"`.

use serde_json::Value;

use super::scalar;
use crate::api::{API, Model, Type};

/// The JSON spelling of a boolean. Text of any other type stays as it is.
pub(crate) fn respell<'a>(ty: &Type, text: &'a str) -> &'a str {
    match (ty, text) {
        (Type::Boolean, "True") => "true",
        (Type::Boolean, "False") => "false",
        _ => text,
    }
}

/// Turns each string into the boolean or number that its type asks for, if it spells one.
pub(super) fn restore_scalars(ty: &Type, value: &mut Value) {
    match (ty, &mut *value) {
        (Type::Boolean | Type::Integer | Type::Number, Value::String(text)) => {
            if let Ok(restored) = scalar(ty, respell(ty, text)) {
                *value = restored;
            }
        }
        (Type::Model(key), _) => restore_members(&API.models[key], value),
        (Type::Union(key), _) => {
            let union = &API.unions[key];
            restore_members(union.model(value[&union.tag].as_str()), value);
        }
        (Type::List(item), Value::Array(items)) => {
            items.iter_mut().for_each(|it| restore_scalars(item, it));
        }
        (Type::Map(item), Value::Object(map)) => {
            map.values_mut().for_each(|it| restore_scalars(item, it));
        }
        _ => {}
    }
}

fn restore_members(model: &Model, value: &mut Value) {
    for (key, member) in value.as_object_mut().into_iter().flatten() {
        if let Some(property) = model.property(key) {
            restore_scalars(&property.ty, member);
        }
    }
}
