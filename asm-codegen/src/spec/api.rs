use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::{ApiKind, Auth, Conventions, Evidence, Format, Gap, Package};

/// Settings for the whole API.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Api {
    /// The API's name, for people.
    pub title: String,
    /// The version of the API that the spec describes.
    pub version: String,
    /// Which Rust API the crate has: 1 or 2. It is 1 if absent.
    pub edition: Option<u32>,
    /// In edition 2: makes the field of every required property an `Option`, which a reply may lack.
    #[serde(default)]
    pub relaxed: bool,
    /// Whether every `datetime` without `day` is an instant, so that a bare day is sent as its start in UTC.
    #[serde(default)]
    pub instants: bool,
    /// The product and version that the spec describes, as the docs name it. `Version` and the version if absent.
    pub product: Option<String>,
    /// The product that the evidence level `successor` stands for. `its successor` if absent.
    pub successor: Option<String>,
    /// A paragraph that introduces the API.
    pub doc: Option<String>,
    /// The scheme and host of the API's usual server, such as `https://api.example.com`.
    pub server: Option<String>,
    /// The ways to authenticate, by the name of the builder's method. `{}` for none. ASM's login if absent.
    pub auth: Option<IndexMap<String, Auth>>,
    /// The only format that the API has. Without it, a client may choose.
    pub format: Option<Format>,
    /// The prefix of every route, such as `/Api/V1`.
    #[serde(default)]
    pub base_path: String,
    /// The products or versions that serve the API, by the name that a user chooses one with.
    #[serde(default)]
    pub kinds: IndexMap<String, ApiKind>,
    /// The crate to generate.
    pub package: Package,
    /// How lists are paged, filtered and sorted.
    #[serde(default)]
    pub conventions: Conventions,
    /// What each status usually means. An operation's `meanings` override these.
    #[serde(default)]
    pub statuses: IndexMap<u16, String>,
    /// The headers that authenticate a call, each with what it holds. Used only in the documentation.
    #[serde(default)]
    pub auth_headers: IndexMap<String, String>,
    /// The model of an error reply. Used only in the documentation.
    pub error_body: Option<String>,
    /// The evidence for every item that gives none and inherits none. `inferred` if absent.
    pub evidence: Option<Evidence>,
    /// Parts of the guide that could not be recovered.
    #[serde(default)]
    pub gaps: Vec<Gap>,
}

/// A version of the Rust API that a spec yields. Programs rely on theirs, so a released one never changes.
#[derive(Clone, Copy, Debug, Default, Eq, Ord, PartialEq, PartialOrd)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Edition {
    /// Every field is an `Option`.
    #[default]
    #[cfg_attr(feature = "cli", value(name = "1"))]
    One,
    /// Types say what the document says.
    #[cfg_attr(feature = "cli", value(name = "2"))]
    Two,
}

impl Api {
    /// The edition that the key `edition` names.
    pub fn edition(&self) -> Edition {
        match self.edition {
            Some(2) => Edition::Two,
            _ => Edition::One,
        }
    }
}
