//! Compares values loosely, as a server may send back what it was given in another form.

use asm_runtime::__private::wire::{Body, Kind, decode, type_of};
use asm_runtime::Value;

pub fn is_object(value: &Value) -> bool {
    type_of(value) == "object"
}

pub fn is_scalar(value: &Value) -> bool {
    !matches!(type_of(value), "object" | "list")
}

/// A scalar as XML would carry it. It is empty for a null.
pub fn text(value: &Value) -> String {
    match value.as_str() {
        Some(text) => text.to_owned(),
        None if value.is_null() => String::new(),
        None => value.to_json(),
    }
}

/// The member at a path with dots, or a null.
pub fn at<'a>(item: &'a Value, path: &str) -> &'a Value {
    let nested = || path.split('.').fold(item, |value, name| &value[name]);
    item.get(path).unwrap_or_else(nested)
}

pub fn is_blank(value: &Value) -> bool {
    value.is_null() || value.as_str() == Some("")
}

/// The entries of a list. XML cannot tell an untyped list of one from that one value.
pub fn entries(value: &Value) -> &[Value] {
    match value.as_list() {
        Some(entries) => entries,
        None if value.is_null() => &[],
        None => std::slice::from_ref(value),
    }
}

/// The list or object that a string spells in JSON.
pub fn embedded_json(value: &Value) -> Option<Value> {
    let text = value
        .as_str()
        .filter(|text| text.trim_start().starts_with(['{', '[']))?;
    decode(Body::from_text(text)).ok()
}

/// Whether two values are equal apart from nulls, the order of lists and members, and JSON's layout.
///
/// In JSON text the order of a list counts, since the text is one value and its meaning is unknown.
pub fn alike(one: &Value, other: &Value) -> bool {
    one == other || fingerprint(one) == fingerprint(other)
}

/// A text that two values share exactly if they are [`alike`].
pub fn fingerprint(value: &Value) -> String {
    canonical(value, false)
}

fn canonical(value: &Value, is_embedded: bool) -> String {
    let mut parts = Vec::new();
    if let Some(entries) = value.as_list() {
        parts.extend(entries.iter().map(|entry| canonical(entry, is_embedded)));
        if !is_embedded {
            parts.sort();
        }
        format!("[{}]", parts.join(","))
    } else if is_object(value) {
        for (name, member) in value.members().filter(|(_, member)| !is_blank(member)) {
            parts.push(format!("{name:?}:{}", canonical(member, is_embedded)));
        }
        parts.sort();
        format!("{{{}}}", parts.join(","))
    } else if let Some(parsed) = embedded_json(value) {
        canonical(&parsed, true)
    } else {
        format!("{:?}", text(value))
    }
}

/// A value of this type in its usual spelling, or else what was expected in its place.
pub fn fitted(value: &Value, kind: Kind) -> Result<Value, &'static str> {
    match kind {
        Kind::Integer => value.as_i64().map(Value::from).ok_or("an integer"),
        Kind::Number => value.as_f64().map(Value::from).ok_or("a number"),
        Kind::Boolean => value.as_bool().map(Value::from).ok_or("true or false"),
        Kind::List(_) if value.as_list().is_none() => Err("a list"),
        Kind::Model(_) | Kind::Union(..) | Kind::Map(_) if !is_object(value) => Err("a map"),
        Kind::Text | Kind::Secret | Kind::DateTime | Kind::Enum(_) if !is_scalar(value) => {
            Err("a single value")
        }
        Kind::Enum(table) => Ok(match value.as_str().and_then(|word| table.find(word)) {
            Some(position) => table.word(position).into(),
            None => value.clone(),
        }),
        _ => Ok(value.clone()),
    }
}
