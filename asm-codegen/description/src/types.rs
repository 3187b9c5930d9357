//! Types: models, unions, enums and scalars.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Erratum, Evidence, ModelLimits, ValueLimits};

/// A resolved type. Models, unions and enums are given by Rust name.
#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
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
}

impl Type {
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
    pub xml_suffix: Option<String>,
    pub kinds: Vec<Kind>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Kind {
    pub wire: String,
    pub name: String,
    pub doc: Option<String>,
    pub ty: Type,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Enum {
    pub item: Item,
    #[serde(default)]
    pub is_integer: bool,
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
