//! The only module that imports `serde_yaml`: it reads numbers and booleans, and builds the spec's types.
//!
//! It never parses a whole file, because it ignores duplicate keys and gives no positions.

use serde_yaml::Number;

use crate::spec::File;

/// A value that has passed validation.
pub(super) struct Value(serde_yaml::Value);

impl Value {
    pub const NULL: Self = Self(serde_yaml::Value::Null);

    /// Text as it was typed, even where YAML would see a number, a boolean or a null.
    pub fn text(text: &str) -> Self {
        Self(text.into())
    }

    pub fn integer(text: &str, max: u64) -> Option<Self> {
        let number = text.parse::<Number>().ok()?.as_u64()?;
        (number <= max).then(|| Self(number.into()))
    }

    pub fn signed(text: &str) -> Option<Self> {
        Some(Self(text.parse::<Number>().ok()?.as_i64()?.into()))
    }

    pub fn boolean(text: &str) -> Option<Self> {
        let value = match text {
            "true" | "True" | "TRUE" => true,
            "false" | "False" | "FALSE" => false,
            _ => return None,
        };
        Some(Self(value.into()))
    }

    pub fn list(items: Vec<Self>) -> Self {
        Self(items.into_iter().map(|item| item.0).collect())
    }

    pub fn map(entries: Vec<(Self, Self)>) -> Self {
        let entries = entries.into_iter().map(|(key, value)| (key.0, value.0));
        Self(serde_yaml::Value::Mapping(entries.collect()))
    }
}

pub(super) fn file(value: Value) -> Result<File, String> {
    serde_yaml::from_value(value.0).map_err(|error| error.to_string())
}
