//! Checks that a value is of the type that the spec gives it. Unknown members may hold anything.

use asm_description::{Api, Type};
use serde_json::Value;

use crate::lookup::{properties_of, property};

/// Parses text as a scalar of the type. The error is the end of a sentence, such as "is not a number".
pub(crate) fn scalar(ty: &Type, text: &str) -> Result<Value, &'static str> {
    let word = text.trim();
    let (value, problem) = match ty {
        Type::Integer => (
            word.parse::<i64>().ok().map(Value::from),
            "is not an integer",
        ),
        Type::Number => (word.parse().ok().map(Value::Number), "is not a number"),
        Type::Boolean => (word.parse().ok().map(Value::Bool), "is not true or false"),
        _ => return Ok(text.into()),
    };
    value.ok_or(problem)
}

pub(super) fn document(api: &Api, ty: &Type, value: &Value) -> Result<(), String> {
    if value.is_null() {
        return Err("it is null".to_owned());
    }
    typed(api, ty, value).map_err(|problem| format!("${problem}"))?;
    let (Type::Model(model), Value::Object(members)) = (ty, value) else {
        return Ok(());
    };
    let properties = &api.models[model].properties;
    let is_known = |key: &String| property(properties, key).is_some();
    if members.is_empty() || properties.is_empty() || members.keys().any(is_known) {
        Ok(())
    } else {
        Err("none of its members is a property of that model".to_owned())
    }
}

/// The error gives the path within the value and the problem, such as `.ports[2] is not an integer`.
fn typed(api: &Api, ty: &Type, value: &Value) -> Result<(), String> {
    let member = |key: &str, ty: &Type, value: &Value| {
        typed(api, ty, value).map_err(|problem| format!(".{key}{problem}"))
    };
    match (ty, value) {
        (Type::Any, _) | (_, Value::Null) => Ok(()),
        (Type::Model(_) | Type::Union(_), _) => {
            let Some(properties) = properties_of(api, ty, value) else {
                return Ok(());
            };
            let members = value.as_object().ok_or(" is not an object")?;
            members.iter().try_for_each(|(key, value)| {
                property(properties, key).map_or(Ok(()), |known| member(key, &known.ty, value))
            })
        }
        (Type::List(ty), Value::Array(items)) => {
            items.iter().zip(0..).try_for_each(|(item, at)| {
                typed(api, ty, item).map_err(|problem| format!("[{at}]{problem}"))
            })
        }
        (Type::Map(ty), Value::Object(entries)) => {
            (entries.iter()).try_for_each(|(key, value)| member(key, ty, value))
        }
        (Type::List(_), _) => Err(" is not a list".to_owned()),
        (Type::Map(_), _) => Err(" is not an object".to_owned()),
        (_, Value::Array(_) | Value::Object(_)) => Err(" is not a single value".to_owned()),
        _ => match scalar(ty, &super::text(value)) {
            Ok(_) => Ok(()),
            Err(problem) => Err(format!(" {problem}")),
        },
    }
}
