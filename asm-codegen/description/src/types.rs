//! Types: models, unions, enums and scalars.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Erratum, Evidence, ModelLimits, ValueLimits};

/// A resolved type. Models, unions and enums are given by Rust name.
#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
#[serde(remote = "Self", rename_all = "lowercase")]
pub enum Type {
    String,
    Integer,
    Number,
    Boolean,
    DateTime,
    Secret,
    Any,
    /// `bytes` in a reply.
    Bytes,
    /// `bytes` in a request.
    Upload,
    List(Box<Type>),
    Map(Box<Type>),
    Model(String),
    Union(String),
    Enum(String),
    /// It is saved as its plain type, because only Rust tells the two apart.
    #[serde(skip)]
    Formatted(Box<Formatted>),
}

/// A string or a number that has a narrower type in Rust, such as `uuid`.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub struct Formatted {
    /// As the spec writes it.
    pub key: String,
    /// What it is on the wire.
    pub plain: Type,
    /// The module of the generated crate that has the Rust type. `None` for a primitive.
    pub module: Option<&'static str>,
    pub name: String,
    pub is_copy: bool,
}

impl Serialize for Type {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(self.plain(), serializer)
    }
}

impl<'de> Deserialize<'de> for Type {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::deserialize(deserializer)
    }
}

impl Type {
    /// What it is on the wire: `string` for `uuid`, and itself for most types.
    pub fn plain(&self) -> &Self {
        match self {
            Self::Formatted(formatted) => &formatted.plain,
            other => other,
        }
    }

    /// The key of the narrower type inside all lists and maps, such as `uuid`.
    pub fn format(&self) -> Option<&str> {
        match self.innermost() {
            Self::Formatted(formatted) => Some(&formatted.key),
            _ => None,
        }
    }

    /// The name of the model, if this is a model or a list of models.
    pub fn model(&self) -> Option<&str> {
        match self {
            Self::Model(name) => Some(name),
            Self::List(item) => item.model(),
            _ => None,
        }
    }

    /// The type inside all lists and maps.
    pub fn innermost(&self) -> &Self {
        match self {
            Self::List(item) | Self::Map(item) => item.innermost(),
            other => other,
        }
    }

    /// The model, union or enum inside all lists and maps.
    pub fn named(&self) -> Option<&str> {
        match self.innermost() {
            Self::Model(name) | Self::Union(name) | Self::Enum(name) => Some(name),
            _ => None,
        }
    }
}

/// As the spec writes a type, but with Rust names.
impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::String => "string",
            Self::Integer => "integer",
            Self::Number => "number",
            Self::Boolean => "boolean",
            Self::DateTime => "datetime",
            Self::Secret => "secret",
            Self::Any => "any",
            Self::Bytes | Self::Upload => "bytes",
            Self::List(item) => return write!(formatter, "list<{item}>"),
            Self::Map(value) => return write!(formatter, "map<{value}>"),
            Self::Model(name) | Self::Union(name) | Self::Enum(name) => name,
            Self::Formatted(formatted) => &formatted.key,
        })
    }
}

/// What models, unions and enums have in common.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Item {
    pub key: String,
    pub name: String,
    /// The name of its private module and file.
    pub module: String,
    pub formerly: Vec<String>,
    pub doc: Option<String>,
    pub note: Option<String>,
    pub printed: Option<String>,
    pub table: Option<u32>,
    pub table_range: Option<[u32; 2]>,
    pub evidence: Evidence,
    #[serde(default)]
    pub complete: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub deprecated: bool,
    pub errata: Vec<Erratum>,
    /// The features of the resources that reach it, sorted.
    pub features: Vec<String>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Model {
    pub item: Item,
    pub xml_root: String,
    pub also_xml_roots: Vec<String>,
    /// The Rust names of the models that it extends directly.
    pub extends: Vec<String>,
    /// The inherited ones first.
    pub properties: Vec<Property>,
    /// The positions in `properties` of the arguments of `new`.
    pub new: Vec<usize>,
    /// The dotted path of wire names to the id: declared, inherited or found by convention.
    pub id_property: Option<String>,
    /// The dotted path of wire names to the item's name: declared or inherited.
    pub name_property: Option<String>,
    pub summary: Vec<String>,
    /// Its own rules and those of its bases.
    pub site: super::SiteRules,
    /// Its own, or else those of its nearest base that has any.
    pub limits: Option<ModelLimits>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Property {
    pub wire: String,
    /// The field, and the accessor of a list.
    pub name: String,
    pub setter: String,
    pub ty: Type,
    pub doc: Option<String>,
    pub note: Option<String>,
    /// Every other spelling that is read, the printed one included.
    pub also: Vec<String>,
    /// A second type that it sometimes has, with the evidence for that.
    pub also_type: Option<(Type, Evidence)>,
    pub evidence: Evidence,
    pub wire_evidence: Option<Evidence>,
    #[serde(default)]
    pub required: bool,
    #[serde(default)]
    pub nullable: bool,
    #[serde(default, skip_serializing_if = "Holding::is_optional")]
    pub holding: Holding,
    /// Whether a reply that lacks it is an error.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub expected: bool,
    /// Whether it is left out of requests.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub read_only: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub write_only: bool,
    /// Whether `None` is sent as null.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub sends_null: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub date_form: Option<DateForm>,
    /// The key of its [format](Type::format), which a saved type lacks.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub format: Option<String>,
    /// The only value of a boolean.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub constant: Option<bool>,
    /// The text of the value that a new model starts with, because it can have no other.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub preset: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub deprecated: bool,
    #[serde(default)]
    pub essential: bool,
    #[serde(default)]
    pub volatile: bool,
    #[serde(default)]
    pub trigger: bool,
    #[serde(default)]
    pub inherited: bool,
    pub limits: Option<ValueLimits>,
    pub secret_when: Option<SecretWhen>,
    pub xml_name: String,
    #[serde(default, skip_serializing_if = "XmlShape::is_element")]
    pub xml_shape: XmlShape,
}

/// The form to which a `datetime` is converted before it is sent.
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum DateForm {
    Day,
    Instant,
}

impl DateForm {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Day => "day",
            Self::Instant => "instant",
        }
    }
}

/// How a field holds a value of the type `T`.
#[derive(Clone, Copy, Debug, Default, Deserialize, Eq, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Holding {
    /// As `Option<T>`.
    #[default]
    Optional,
    /// As `T`.
    Always,
    /// As `Patch<T>`.
    Patch,
}

impl Holding {
    fn is_optional(&self) -> bool {
        *self == Self::Optional
    }
}

impl fmt::Display for Holding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Optional => "Option<T>",
            Self::Always => "T",
            Self::Patch => "Patch<T>",
        })
    }
}

#[derive(Clone, Debug, Default, Deserialize, Eq, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum XmlShape {
    /// One element, repeated for a list.
    #[default]
    Element,
    Attribute,
    /// One element around items of this name.
    Wrapped(String),
}

impl XmlShape {
    fn is_element(&self) -> bool {
        *self == Self::Element
    }
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Union {
    pub item: Item,
    /// The Rust name of the base model. A union with a base has a tag.
    pub base: Option<String>,
    /// The wire name of the member that names the kind. With a tag, every kind is a model.
    pub tag: Option<String>,
    /// Whether a kind is sent as `{"name": value}`, or as its name if it is a word.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub keyed: bool,
    pub xml_suffix: Option<String>,
    pub kinds: Vec<Kind>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Kind {
    pub wire: String,
    pub name: String,
    pub doc: Option<String>,
    pub ty: Type,
    /// Whether it holds nothing. Words come after the other kinds, and have the type `any`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_word: bool,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Enum {
    pub item: Item,
    #[serde(default)]
    pub is_integer: bool,
    /// The values that are sent without quotes, in an enum that also has strings.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub literals: Vec<String>,
    pub values: Vec<Value>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Value {
    pub wire: String,
    pub name: String,
    pub doc: Option<String>,
    /// Every other spelling that is read, the printed one included.
    pub also: Vec<String>,
    pub evidence: Evidence,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Scalar {
    pub key: String,
    pub ty: Type,
    /// The path of the user's own Rust type for it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rust: Option<String>,
    /// The path of a constant of that type, if it has no `Default`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub placeholder: Option<String>,
    pub doc: Option<String>,
    pub table: Option<u32>,
    pub evidence: Evidence,
    pub errata: Vec<Erratum>,
}

/// The condition under which a string is secret.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct SecretWhen {
    /// A string or enum property of the same model.
    pub property: String,
    /// The value of that property that makes this one secret.
    pub is: String,
}
