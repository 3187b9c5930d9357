use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::{Erratum, Evidence, TypeRef};

/// A set of strings or integers. It is open: a value that is not listed is kept too.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Enum {
    /// A description, if the name is not enough.
    pub doc: Option<String>,
    /// The Rust name, if not the one made from the key.
    pub name: Option<String>,
    /// Earlier Rust names, kept as deprecated aliases.
    #[serde(default)]
    pub formerly: Vec<String>,
    /// The name that the guide prints, if not the key.
    pub printed: Option<String>,
    /// The guide's table.
    pub table: Option<u32>,
    /// The range that its table lies in, if the exact number is unknown.
    pub table_range: Option<[u32; 2]>,
    /// The evidence for the enum, and for each value that gives none.
    pub evidence: Option<Evidence>,
    /// Whether this is known to be the guide's complete list.
    #[serde(default)]
    pub complete: bool,
    /// How a weak fact was deduced.
    pub note: Option<String>,
    /// Corrections of the guide.
    #[serde(default)]
    pub errata: Vec<Erratum>,
    /// `string` or `integer`. `string` if absent.
    #[serde(rename = "type")]
    pub ty: Option<TypeRef>,
    /// The values that are sent as numbers or booleans, in an enum that also has strings.
    #[serde(default)]
    #[schemars(extend("x-wire-names" = true))]
    pub literals: Vec<String>,
    /// Whether the API discourages it, so that the compiler warns of each use.
    #[serde(default)]
    pub deprecated: bool,
    /// The values, each spelt as it is sent.
    pub values: EnumValues,
}

impl Enum {
    /// Whether its values are sent as numbers.
    pub fn is_integer(&self) -> bool {
        self.ty == Some(TypeRef::Integer)
    }
}

/// A plain list of values, or a map from each value to its details.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(untagged)]
pub enum EnumValues {
    /// Values without details.
    #[schemars(extend("x-wire-names" = true))]
    List(Vec<String>),
    /// Values with details, which may be empty.
    #[schemars(extend("x-wire-names" = true))]
    Map(IndexMap<String, Option<EnumValue>>),
}

impl EnumValues {
    /// Each wire value with its details, whichever way it was written.
    pub fn entries(&self) -> Vec<(&str, EnumValue)> {
        match self {
            Self::List(values) => values
                .iter()
                .map(|value| (value.as_str(), EnumValue::default()))
                .collect(),
            Self::Map(values) => values
                .iter()
                .map(|(value, details)| (value.as_str(), details.clone().unwrap_or_default()))
                .collect(),
        }
    }
}

/// The details of one enum value.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct EnumValue {
    /// A description, if the value is not enough.
    pub doc: Option<String>,
    /// The Rust name, if not the one made from the value.
    pub name: Option<String>,
    /// The label that the guide prints, if not the value. It is read as this value too.
    pub printed: Option<String>,
    /// Further spellings that are read as this value.
    #[serde(default)]
    pub also: Vec<String>,
    /// The evidence, if not the enum's.
    pub evidence: Option<Evidence>,
}
