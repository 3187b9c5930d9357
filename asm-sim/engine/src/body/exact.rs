//! Checks a value against all that its type says. Unknown members may hold anything.
//!
//! An error gives the path within the value and the problem, such as `.ports[2] is not an integer`.

use asm_description::{Api, DateForm, Kind, Property, Type, Union};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value;

use super::text;

/// A request may lack what only the server sets, and a reply what the server never returns.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Way {
    Request,
    Reply,
}

/// What narrows a scalar: its format, and whether a date is only a day.
#[derive(Clone, Copy, Default)]
pub(crate) struct Narrowing<'a>(pub Option<&'a str>, pub Option<DateForm>);

impl<'a> Narrowing<'a> {
    pub fn of(property: &'a Property) -> Self {
        Self(property.format.as_deref(), property.date_form)
    }
}

pub(super) fn request(api: &Api, ty: &Type, value: &Value) -> Result<(), String> {
    check(api, ty, Narrowing::default(), value, Way::Request)
        .map_err(|problem| format!("${problem}"))
}

pub(crate) fn check(
    api: &Api,
    ty: &Type,
    narrowing: Narrowing,
    value: &Value,
    way: Way,
) -> Result<(), String> {
    let inner = |ty, value| check(api, ty, narrowing, value, way);
    let (fits, wanted) = match (ty, value) {
        (Type::List(ty), Value::Array(items)) => {
            return (items.iter().zip(0..)).try_for_each(|(item, at)| {
                inner(ty, item).map_err(|problem| format!("[{at}]{problem}"))
            });
        }
        (Type::Map(ty), Value::Object(entries)) => {
            return (entries.iter()).try_for_each(|(key, entry)| {
                inner(ty, entry).map_err(|problem| format!(".{key}{problem}"))
            });
        }
        (Type::Model(name), Value::Object(_)) => {
            return (api.models[name].properties.iter()).try_for_each(|property| {
                member(api, property, value.get(&property.wire), way)
                    .map_err(|problem| format!(".{}{problem}", property.wire))
            });
        }
        (Type::Union(name), _) => return union(api, &api.unions[name], value, way),
        (Type::Enum(name), _) => {
            let known = &api.enums[name];
            let mut values = known.values.iter().map(|listed| &*listed.wire);
            let is_literal =
                known.is_integer || known.literals.iter().any(|literal| *literal == text(value));
            if !value.is_null()
                && value.is_string() != is_literal
                && values.any(|listed| listed == text(value))
            {
                return Ok(());
            }
            let values = Vec::from_iter(known.values.iter().map(|listed| &*listed.wire));
            return Err(format!(" is not one of {}", values.join(", ")));
        }
        (Type::Formatted(formatted), _) => return inner(&formatted.plain, value),
        (Type::Any | Type::Bytes | Type::Upload, _) => return Ok(()),
        (Type::List(_), _) => (false, "a list"),
        (Type::Map(_) | Type::Model(_), _) => (false, "an object"),
        (Type::Boolean, _) => (value.is_boolean(), "true or false"),
        (Type::Number, _) => (value.is_number(), "a number"),
        (Type::Integer, _) => (
            value.as_f64().is_some_and(|number| number.fract() == 0.0),
            "an integer",
        ),
        (Type::String | Type::Secret, _) => (value.is_string(), "a string"),
        (Type::DateTime, _) if narrowing.1 == Some(DateForm::Instant) => (
            text(value).parse::<jiff::Timestamp>().is_ok(),
            "a date and time with an offset",
        ),
        (Type::DateTime, _) => (
            text(value).parse::<jiff::civil::Date>().is_ok()
                || text(value).parse::<jiff::Timestamp>().is_ok(),
            "a date",
        ),
    };
    match narrowing.0 {
        _ if !fits => Err(format!(" is not {wanted}")),
        Some(format) if !has_format(format, &text(value)) => {
            Err(format!(" is not a valid {format}"))
        }
        _ => Ok(()),
    }
}

/// Checks one member of an object. It is `None` if it is absent.
pub(crate) fn member(
    api: &Api,
    property: &Property,
    value: Option<&Value>,
    way: Way,
) -> Result<(), String> {
    let is_excused = if way == Way::Request {
        property.read_only
    } else {
        property.write_only
    };
    match value {
        None if property.required && !is_excused => Err(" is missing".to_owned()),
        None => Ok(()),
        // A merge patch removes a member with null.
        Some(Value::Null)
            if property.nullable
                || way == Way::Request && property.holding == asm_description::Holding::Patch =>
        {
            Ok(())
        }
        Some(value) => {
            check(api, &property.ty, Narrowing::of(property), value, way)?;
            let (limits, number) = (property.limits.as_ref(), value.as_i64());
            match limits.zip(number) {
                Some((limits, number))
                    if limits.min > Some(number) || limits.max.is_some_and(|max| max < number) =>
                {
                    Err(" is outside its limits".to_owned())
                }
                _ if property.constant.is_some_and(|constant| *value != constant) => {
                    Err(" has the wrong value".to_owned())
                }
                _ => Ok(()),
            }
        }
    }
}

fn union(api: &Api, union: &Union, value: &Value, way: Way) -> Result<(), String> {
    let as_kind = |kind: &Kind, value| check(api, &kind.ty, Narrowing::default(), value, way);
    if let Some(tag) = &union.tag {
        let kind = union
            .kinds
            .iter()
            .find(|kind| kind.wire == text(&value[tag]));
        return as_kind(
            kind.ok_or_else(|| format!(".{tag} names no known kind"))?,
            value,
        );
    }
    let fits = |kind: &Kind| match kind {
        _ if !union.keyed => as_kind(kind, value).is_ok(),
        Kind { is_word: true, .. } => *value == *kind.wire,
        _ => value
            .get(&kind.wire)
            .is_some_and(|content| as_kind(kind, content).is_ok()),
    };
    (union.kinds.iter().any(fits).then_some(()))
        .ok_or_else(|| format!(" fits no kind of {}", union.item.name))
}

/// A format that the simulator does not know allows anything.
fn has_format(format: &str, text: &str) -> bool {
    match format {
        "int32" => text.parse::<i32>().is_ok(),
        "uint32" => text.parse::<u32>().is_ok(),
        "uint64" => text.parse::<u64>().is_ok(),
        "date" => text.len() == 10 && text.parse::<jiff::civil::Date>().is_ok(),
        "base64" => BASE64_STANDARD.decode(text).is_ok(),
        "decimal_string" => text.parse::<f64>().is_ok(),
        "uuid" => {
            text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
                && text.chars().all(|c| c == '-' || c.is_ascii_hexdigit())
        }
        _ => true,
    }
}
