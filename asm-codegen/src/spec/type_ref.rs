use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;

/// `string`, `integer`, `number`, `boolean`, `datetime`, `secret`, `any`, `bytes`, `list<T>`, `map<T>`,
/// or the key of a model, union, enum or scalar.
#[derive(Clone, Debug, Deserialize, Eq, PartialEq)]
#[serde(try_from = "String")]
pub enum TypeRef {
    /// Text.
    String,
    /// A whole number of 64 bits.
    Integer,
    /// A number with a fraction.
    Number,
    /// True or false.
    Boolean,
    /// A date, with or without a time and a zone.
    DateTime,
    /// Text that is never printed.
    Secret,
    /// A value of unknown type.
    Any,
    /// A file: a download, a body or a field of a form.
    Bytes,
    /// A list.
    List(Box<TypeRef>),
    /// A map from strings.
    Map(Box<TypeRef>),
    /// A model, union, enum or scalar.
    Named(String),
}

impl TypeRef {
    /// Deeper types would trip clippy's `type_complexity` in the generated crate.
    pub(crate) const MAX_DEPTH: usize = 3;

    /// The built-in types, with the words that name them.
    pub const BUILT_IN: [(&'static str, Self); 8] = [
        ("string", Self::String),
        ("integer", Self::Integer),
        ("number", Self::Number),
        ("boolean", Self::Boolean),
        ("datetime", Self::DateTime),
        ("secret", Self::Secret),
        ("any", Self::Any),
        ("bytes", Self::Bytes),
    ];

    /// The type inside all lists and maps.
    pub fn innermost(&self) -> &Self {
        match self {
            Self::List(item) | Self::Map(item) => item.innermost(),
            other => other,
        }
    }

    /// Whether a scalar may stand for it.
    pub(crate) fn is_scalar(&self) -> bool {
        !matches!(
            self,
            Self::Bytes | Self::List(_) | Self::Map(_) | Self::Named(_)
        )
    }

    fn parse(text: &str, depth: usize) -> Result<Self, String> {
        let text = text.trim();
        if depth > Self::MAX_DEPTH {
            return Err(format!(
                "lists and maps nest at most {} deep",
                Self::MAX_DEPTH
            ));
        }
        let inside = |opening: &str| text.strip_prefix(opening)?.strip_suffix('>');
        if let Some(item) = inside("list<") {
            Ok(Self::List(Box::new(Self::parse(item, depth + 1)?)))
        } else if let Some(value) = inside("map<") {
            Ok(Self::Map(Box::new(Self::parse(value, depth + 1)?)))
        } else if text.is_empty() || text.contains(['<', '>', ',']) {
            Err("a type is a name, `list<T>` or `map<T>`".to_owned())
        } else {
            let built_in = Self::BUILT_IN.into_iter().find(|(word, _)| *word == text);
            Ok(built_in.map_or_else(|| Self::Named(text.to_owned()), |(_, ty)| ty))
        }
    }
}

impl JsonSchema for TypeRef {
    fn schema_name() -> Cow<'static, str> {
        "Type".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "description": "A built-in type, `list<T>`, `map<T>`, or the key of a model, union, enum or scalar.",
            "type": "string",
            "examples": Self::BUILT_IN.map(|(word, _)| word),
        })
    }
}

impl TryFrom<String> for TypeRef {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Self::parse(&text, 0)
    }
}

impl fmt::Display for TypeRef {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::List(item) => write!(formatter, "list<{item}>"),
            Self::Map(value) => write!(formatter, "map<{value}>"),
            Self::Named(name) => formatter.write_str(name),
            built_in => Self::BUILT_IN
                .iter()
                .filter(|(_, ty)| ty == built_in)
                .try_for_each(|(word, _)| formatter.write_str(word)),
        }
    }
}
