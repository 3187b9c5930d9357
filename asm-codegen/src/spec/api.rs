use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::Evidence;

/// Settings for the whole API.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Api {
    /// The API's name, for people.
    pub title: String,
    /// The version of the API that the spec describes.
    pub version: String,
    /// The product and version that the spec describes, as the docs name it. `Version` and the version if absent.
    pub product: Option<String>,
    /// The product that the evidence level `successor` stands for. `its successor` if absent.
    pub successor: Option<String>,
    /// A paragraph that introduces the API.
    pub doc: Option<String>,
    /// The prefix of every route, such as `/Api/V1`.
    #[serde(default)]
    pub base_path: String,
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

/// The crate to generate.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Package {
    /// The name in `Cargo.toml`.
    pub name: String,
    /// The crate's own version, such as `0.1.0`.
    pub version: String,
    /// One line for `Cargo.toml`. The API's title if absent.
    pub description: Option<String>,
    /// An SPDX expression.
    pub license: Option<String>,
    /// Search words for `Cargo.toml`.
    #[serde(default)]
    pub keywords: Vec<String>,
}

/// The query parameters that lists share.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(default, deny_unknown_fields)]
pub struct Conventions {
    /// The parameter that skips items.
    pub offset: String,
    /// The parameter that limits the size of a page.
    pub limit: String,
    /// The parameter that carries one filter.
    pub filter: String,
    /// The parameter that carries the sort columns.
    pub sort: String,
    /// The size of a page when no limit is sent.
    pub page_size: u32,
}

impl Default for Conventions {
    fn default() -> Self {
        Self {
            offset: "offset".to_owned(),
            limit: "limit".to_owned(),
            filter: "filter".to_owned(),
            sort: "sort".to_owned(),
            page_size: 50,
        }
    }
}

/// A part of the guide that could not be recovered, and is not guessed.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Gap {
    /// The guide's tables that are lost.
    #[serde(default)]
    pub tables: Vec<u32>,
    /// What is known of it.
    pub doc: String,
}
