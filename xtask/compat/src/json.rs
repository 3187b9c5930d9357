//! Shorthands for reading the JSON of cargo, rustdoc and OpenAPI.

use serde_json::Value;

/// The items of an array. Anything else has none.
pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The members of an object. Anything else has none.
pub fn members(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

/// A string. Anything else is empty.
pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// The name and content of an enum's variant, which serde writes as `"name"` or `{"name": content}`.
pub fn variant(value: &Value) -> (&str, &Value) {
    match members(value).next() {
        Some((name, content)) => (name, content),
        None => (text(value), &Value::Null),
    }
}
