//! The spec as its maintainer wrote it: one type per YAML shape, nothing resolved.
//!
//! The JSON Schema is derived from these types, so their doc comments are the help that editors show.

mod api;
mod api_kind;
mod enumeration;
mod formatted;
mod job_ids;
mod model;
mod operation;
mod resolve;
mod resource;
mod type_ref;
mod union;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

pub use api::{Api, Edition};
pub use api_kind::{ApiKind, Effect, Login};
// The description holds these just as the spec has them.
pub use asm_description::{
    Accepted, Auth, Conventions, Erratum, Evidence, Format, Gap, Listing, Location, LoginScheme,
    MULTIPART, Method, ModelLimits, Package, Pages, PagesBy, Parts, Reason, Route, Runtime, Scheme,
    SecretWhen, Segment, SiteRules, StreamFormat, Style, Subnet, TextFormat, URLENCODED,
    ValueLimits,
};
pub use enumeration::{Enum, EnumValue, EnumValues};
pub(crate) use formatted::{PREDEFINED, Predefined};
pub(crate) use job_ids::{JobStart, starter};
pub(crate) use model::lineage;
pub use model::{AlsoType, Bases, Model, Property, PropertyEntry, Scalar, XmlProperty};
pub use operation::{Mark, Operation, OperationEvidence, Parameter, ParameterEntry, SplitEvidence};
pub(crate) use resolve::{Definitions, Resolved};
pub use resource::{Columns, Resource, Waiter};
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
