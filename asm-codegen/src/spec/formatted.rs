//! The scalars that every spec has, unless it defines a type of the same key.

use super::TypeRef;

/// A string or a number that has a narrower type in Rust.
pub(crate) struct Predefined {
    pub key: &'static str,
    /// What it is on the wire.
    pub plain: TypeRef,
    /// Its `format` in OpenAPI.
    pub format: &'static str,
    /// A primitive, or a type of the runtime's module `values`.
    pub rust: &'static str,
    /// The feature of the runtime that it needs.
    pub feature: Option<&'static str>,
}

const fn row(
    key: &'static str,
    plain: TypeRef,
    format: &'static str,
    rust: &'static str,
    feature: Option<&'static str>,
) -> Predefined {
    Predefined {
        key,
        plain,
        format,
        rust,
        feature,
    }
}

pub(crate) static PREDEFINED: [Predefined; 8] = [
    row("int32", TypeRef::Integer, "int32", "i32", None),
    row("uint32", TypeRef::Integer, "uint32", "u32", None),
    row("uint64", TypeRef::Integer, "uint64", "u64", None),
    row(
        "decimal",
        TypeRef::Number,
        "decimal",
        "Decimal",
        Some("decimal"),
    ),
    row(
        "decimal_string",
        TypeRef::String,
        "decimal",
        "DecimalString",
        Some("decimal"),
    ),
    row("uuid", TypeRef::String, "uuid", "Uuid", Some("uuid")),
    row("date", TypeRef::String, "date", "Date", None),
    row("base64", TypeRef::String, "byte", "Base64", None),
];

impl Predefined {
    pub fn named(key: &str) -> Option<&'static Self> {
        PREDEFINED.iter().find(|scalar| scalar.key == key)
    }
}
