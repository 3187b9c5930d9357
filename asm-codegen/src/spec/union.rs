use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::{Evidence, TypeRef};

/// A value that is one of several kinds, and an enum in Rust.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Union {
    /// A description, if the name is not enough.
    pub doc: Option<String>,
    /// The Rust name, if not the one made from the key.
    pub name: Option<String>,
    /// Earlier Rust names, kept as deprecated aliases.
    #[serde(default)]
    pub formerly: Vec<String>,
    /// Whether the API discourages it, so that the compiler warns of each use.
    #[serde(default)]
    pub deprecated: bool,
    /// The evidence for the choice.
    pub evidence: Option<Evidence>,
    /// How a weak fact was deduced.
    pub note: Option<String>,
    /// A model that has the tag, and that every kind extends. It also holds a value of an unlisted kind.
    pub base: Option<String>,
    /// The member that names the kind in JSON. If absent, the kind that fits a value best is chosen.
    pub tag: Option<String>,
    /// Whether each kind is sent as an object whose only key is the kind's, as serde writes an enum.
    #[serde(default)]
    pub keyed: bool,
    /// With `keyed`: the kinds that hold nothing, and are sent as strings.
    #[serde(default)]
    #[schemars(extend("x-wire-names" = true))]
    pub words: Vec<String>,
    /// With a base: the suffix that identifies the XML element of an unlisted kind.
    pub xml_suffix: Option<String>,
    /// With a tag: a model for each of its values. Without: any type, under the name of its variant.
    #[schemars(extend("x-wire-names" = true))]
    pub kinds: IndexMap<String, KindEntry>,
}

/// A bare type, or a type with details.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(untagged)]
pub enum KindEntry {
    /// A kind given by its type alone.
    Type(TypeRef),
    /// A kind with details.
    Full(Kind),
}

impl KindEntry {
    /// What the kind holds.
    pub fn ty(&self) -> &TypeRef {
        match self {
            Self::Type(ty) | Self::Full(Kind { ty, .. }) => ty,
        }
    }

    /// Its details, if it was written with any.
    pub fn details(&self) -> Option<&Kind> {
        match self {
            Self::Type(_) => None,
            Self::Full(kind) => Some(kind),
        }
    }
}

/// One kind of a union.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Kind {
    /// What it holds.
    #[serde(rename = "type")]
    pub ty: TypeRef,
    /// A description, if the name is not enough.
    pub doc: Option<String>,
    /// The Rust name, if not the one made from the key.
    pub name: Option<String>,
}
