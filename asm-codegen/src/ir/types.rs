//! Types: models, unions, enums and scalars.

use std::fmt;

use super::{Erratum, Evidence, ModelLimits, SecretWhen, ValueLimits};

/// A resolved type. Models, unions and enums are given by Rust name.
#[derive(Clone, Debug, Eq, PartialEq)]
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
#[derive(Clone, Debug, PartialEq)]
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
    pub complete: bool,
    pub errata: Vec<Erratum>,
    /// The features of the resources that reach it, sorted.
    pub features: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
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

#[derive(Clone, Debug, PartialEq)]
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
    pub required: bool,
    pub nullable: bool,
    pub essential: bool,
    pub volatile: bool,
    pub trigger: bool,
    pub inherited: bool,
    pub limits: Option<ValueLimits>,
    pub secret_when: Option<SecretWhen>,
    pub xml_name: String,
    pub xml_shape: XmlShape,
}

#[derive(Clone, Debug, Eq, PartialEq)]
pub enum XmlShape {
    /// One element, repeated for a list.
    Element,
    Attribute,
    /// One element around items of this name.
    Wrapped(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Union {
    pub item: Item,
    /// The Rust name of the base model. A union with a base has a tag.
    pub base: Option<String>,
    /// The wire name of the member that names the kind. With a tag, every kind is a model.
    pub tag: Option<String>,
    pub xml_suffix: Option<String>,
    pub kinds: Vec<Kind>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Kind {
    pub wire: String,
    pub name: String,
    pub doc: Option<String>,
    pub ty: Type,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Enum {
    pub item: Item,
    pub is_integer: bool,
    pub values: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub wire: String,
    pub name: String,
    pub doc: Option<String>,
    /// Every other spelling that is read, the printed one included.
    pub also: Vec<String>,
    pub evidence: Evidence,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Scalar {
    pub key: String,
    pub ty: Type,
    pub doc: Option<String>,
    pub table: Option<u32>,
    pub evidence: Evidence,
    pub errata: Vec<Erratum>,
}
