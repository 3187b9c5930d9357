//! Checks that a value is of the type that the spec gives it. Unknown members may hold anything.

use serde_json::Value;

use crate::api::{API, Model, Type};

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

pub(super) fn document(ty: &Type, value: &Value) -> Result<(), String> {
    if value.is_null() {
        return Err("it is null".to_owned());
    }
    typed(ty, value).map_err(|problem| format!("${problem}"))?;
    let Type::Model(key) = ty else {
        return Ok(());
    };
    let model = &API.models[key];
    let keys = Vec::from_iter(value.as_object().into_iter().flat_map(|map| map.keys()));
    let is_known = |key: &&String| model.property(key).is_some();
    if keys.is_empty() || model.properties.is_empty() || keys.iter().any(is_known) {
        Ok(())
    } else {
        Err("none of its members is a property of that model".to_owned())
    }
}

fn members(model: &Model, value: &Value) -> Result<(), String> {
    let members = value.as_object().ok_or(" is not an object")?;
    members.iter().try_for_each(|(key, member)| {
        let ty = model.property(key).map_or(&Type::Any, |known| &known.ty);
        typed(ty, member).map_err(|problem| format!(".{key}{problem}"))
    })
}

/// The error gives the path within the value and the problem, such as `.ports[2] is not an integer`.
fn typed(ty: &Type, value: &Value) -> Result<(), String> {
    match (ty, value) {
        (Type::Any, _) | (_, Value::Null) => Ok(()),
        (Type::Model(key), _) => members(&API.models[key], value),
        (Type::Union(key), _) => {
            let union = &API.unions[key];
            members(union.model(value[&union.tag].as_str()), value)
        }
        (Type::List(item), Value::Array(items)) => {
            let mut items = items.iter().enumerate();
            items.try_for_each(|(at, value)| typed(item, value).map_err(|it| format!("[{at}]{it}")))
        }
        (Type::Map(item), Value::Object(entries)) => entries
            .iter()
            .try_for_each(|(key, value)| typed(item, value).map_err(|it| format!(".{key}{it}"))),
        (Type::List(_), _) => Err(" is not a list".to_owned()),
        (Type::Map(_), _) => Err(" is not an object".to_owned()),
        (_, Value::Array(_) | Value::Object(_)) => Err(" is not a single value".to_owned()),
        _ => match scalar(ty, &super::text(value)) {
            Ok(_) => Ok(()),
            Err(problem) => Err(format!(" {problem}")),
        },
    }
}
