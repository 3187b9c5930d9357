//! Reads values as a client writes them with Python's `str`, so `True` and `"3"`.

use asm_description::{Api, Type};
use serde_json::Value;

use super::scalar;
use crate::lookup::{properties_of, property};

/// The JSON spelling of a boolean, if Python's are read. Any other text stays as it is.
pub(crate) fn respell<'a>(ty: &Type, text: &'a str, python_values: bool) -> &'a str {
    match (ty, text) {
        (Type::Boolean, "True") if python_values => "true",
        (Type::Boolean, "False") if python_values => "false",
        _ => text,
    }
}

/// Turns each string into the boolean or number that its type asks for, if it spells one.
pub(super) fn restore_scalars(api: &Api, ty: &Type, value: &mut Value) {
    let properties = properties_of(api, ty, value).unwrap_or_default();
    match (ty, &mut *value) {
        (Type::Boolean | Type::Integer | Type::Number, Value::String(text)) => {
            if let Ok(restored) = scalar(ty, respell(ty, text, true)) {
                *value = restored;
            }
        }
        (Type::List(ty), Value::Array(items)) => {
            (items.iter_mut()).for_each(|item| restore_scalars(api, ty, item));
        }
        (Type::Map(ty), Value::Object(map)) => {
            (map.values_mut()).for_each(|item| restore_scalars(api, ty, item));
        }
        (_, Value::Object(members)) => {
            for (key, member) in members {
                if let Some(property) = property(properties, key) {
                    restore_scalars(api, &property.ty, member);
                }
            }
        }
        _ => {}
    }
}
