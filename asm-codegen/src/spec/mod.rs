//! The spec as its maintainer wrote it: one type per YAML shape, nothing resolved.
//!
//! The JSON Schema is derived from these types, so their doc comments are the help that editors show.

mod api;
mod api_kind;
mod auth;
mod enumeration;
mod evidence;
mod limits;
mod model;
mod operation;
mod pages;
mod resource;
mod route;
mod site;
mod type_ref;
mod union;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

pub use api::{Api, Conventions, Gap, Package, Runtime};
pub use api_kind::{ApiKind, Effect, Login, LoginScheme};
pub use auth::{Auth, Scheme};
pub use enumeration::{Enum, EnumValue, EnumValues};
pub use evidence::{Erratum, Evidence};
pub use limits::{ModelLimits, Subnet, TextFormat, ValueLimits};
pub(crate) use model::lineage;
pub use model::{AlsoType, Bases, Model, Property, PropertyEntry, Scalar, SecretWhen, XmlProperty};
pub use operation::{
    Format, Listing, Location, MULTIPART, Mark, Operation, OperationEvidence, Parameter,
    ParameterEntry, SplitEvidence, Style, URLENCODED,
};
pub use pages::{Pages, PagesBy};
pub use resource::{Accepted, Columns, Parts, Reason, Resource, Waiter};
pub use route::{Method, Route, Segment};
pub use site::SiteRules;
pub use type_ref::TypeRef;
pub use union::{Kind, KindEntry, Union};

/// The newest `format` that this generator reads.
pub const FORMAT: u32 = 1;

/// One YAML file of a spec. Any file may hold any of the sections.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct File {
    /// The version of the spec format.
    pub format: u32,
    /// Settings for the whole API. Exactly one file has it.
    pub api: Option<Api>,
    /// Groups of operations, by name.
    #[serde(default)]
    pub resources: IndexMap<String, Resource>,
    /// Objects, by name.
    #[serde(default)]
    pub models: IndexMap<String, Model>,
    /// Choices between models that extend one base, by name.
    #[serde(default)]
    pub unions: IndexMap<String, Union>,
    /// Enums, by name.
    #[serde(default)]
    pub enums: IndexMap<String, Enum>,
    /// Other names for built-in types.
    #[serde(default)]
    pub scalars: IndexMap<String, Scalar>,
}

/// All the files of a spec, merged in the order of their paths.
#[derive(Clone, Debug, PartialEq)]
pub struct Spec {
    /// Settings for the whole API.
    pub api: Api,
    /// Groups of operations, by name.
    pub resources: IndexMap<String, Resource>,
    /// Objects, by name.
    pub models: IndexMap<String, Model>,
    /// Choices between models, by name.
    pub unions: IndexMap<String, Union>,
    /// Enums, by name.
    pub enums: IndexMap<String, Enum>,
    /// Other names for built-in types.
    pub scalars: IndexMap<String, Scalar>,
}
