//! Reads a parameter or a form's field in its style, and checks it against all that its type says.

use asm_description::{Api, Input, Style, Type};
use serde_json::Value;

use super::exact::{self, Narrowing, Way};
use super::made_up::enum_value;
use super::scalar;

/// Whether a name in a query belongs to this parameter. An object's members have names of their own.
pub(crate) fn owns(api: &Api, input: &Input, name: &str) -> bool {
    let is_spread = input.style.is_none_or(|style| style == Style::Repeat);
    name.strip_prefix(&input.wire)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('['))
        || is_spread
            && match &input.ty {
                Type::Model(model) => api.models[model]
                    .properties
                    .iter()
                    .any(|property| property.wire == name),
                ty => matches!(ty, Type::Map(_) | Type::Any | Type::Union(_)),
            }
}

/// The value of a parameter among names and values. `None` if it is absent.
pub(crate) fn among(
    api: &Api,
    input: &Input,
    pairs: &[(String, String)],
) -> Result<Option<Value>, String> {
    let named = pairs.iter().filter(|(name, _)| *name == input.wire);
    let texts = Vec::from_iter(named.map(|(_, text)| text.as_str()));
    if texts.is_empty() && pairs.iter().any(|(name, _)| owns(api, input, name)) {
        return Ok(None);
    }
    read(api, input, &texts)
}

/// The value of a parameter that was given as these texts. An object is checked only if it comes as JSON.
pub(crate) fn read(api: &Api, input: &Input, texts: &[&str]) -> Result<Option<Value>, String> {
    let (name, style) = (
        &input.wire,
        input.style.unwrap_or(Style::usual(input.location)),
    );
    let is_scalar = |ty: &Type| {
        !matches!(
            ty,
            Type::Model(_) | Type::Map(_) | Type::Union(_) | Type::List(_)
        )
    };
    let value = match (&input.ty, texts) {
        (_, []) if input.required => return Err(format!("The parameter {name} is required")),
        (_, []) => return Ok(None),
        (_, [text]) if style == Style::Json => {
            serde_json::from_str(text).map_err(|_| format!("The parameter {name} is not JSON"))?
        }
        (Type::List(item), _) if is_scalar(item) => {
            let separator = match style {
                Style::Comma => Some(','),
                Style::Space => Some(' '),
                Style::Pipe => Some('|'),
                Style::Tab => Some('\t'),
                _ => None,
            };
            let items = texts
                .iter()
                .flat_map(|text| text.split(move |c| Some(c) == separator));
            items.map(|text| typed(api, item, text)).collect()
        }
        (ty, _) if !is_scalar(ty) => return Ok(None),
        (ty, [text]) => typed(api, ty, text),
        _ => return Err(format!("The parameter {name} is given more than once")),
    };
    let narrowing = Narrowing(input.format.as_deref(), input.date_form);
    let checked = exact::check(api, &input.ty, narrowing, &value, Way::Request);
    checked
        .map(|()| Some(value))
        .map_err(|problem| format!("The parameter {name}{problem}"))
}

/// Text as a scalar of the type. It stays text if it is not one.
pub(crate) fn typed(api: &Api, ty: &Type, text: &str) -> Value {
    match ty {
        Type::Enum(name) => enum_value(api, name, text),
        Type::Integer if text.parse::<i64>().is_err() => text
            .parse::<u64>()
            .map_or_else(|_| text.into(), Value::from),
        _ => scalar(ty, text).unwrap_or_else(|_| text.into()),
    }
}
