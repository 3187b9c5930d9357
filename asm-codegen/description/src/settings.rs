//! Settings for the whole API.

use serde::{Deserialize, Serialize};

use super::{Pages, PagesBy};

/// The crate to generate.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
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
    /// Where the crate takes its runtime from. If absent, it is where the generator came from.
    pub runtime: Option<Runtime>,
}

/// Where the generated crate takes its runtime from: a `path`, a `git` repository or a `registry`.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Runtime {
    /// The folder `asm-runtime` of a checkout: absolute, or relative to the generated crate.
    pub path: Option<String>,
    /// The URL of the repository.
    pub git: Option<String>,
    /// With `git`: the hash of the commit whose generator is used.
    pub rev: Option<String>,
    /// The name of a registry in cargo's configuration, or `crates-io`.
    pub registry: Option<String>,
}

impl Runtime {
    /// Cargo's name for its default registry.
    pub const CRATES_IO: &str = "crates-io";
}

/// The query parameters that lists share.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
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
    /// How lists are paged, in place of `offset` and `limit`. An operation's `pages` overrides it.
    pub pages: Option<Pages>,
}

impl Conventions {
    /// Paging by the parameters `offset` and `limit`.
    pub fn offset_pages(&self) -> Pages {
        Pages {
            parameter: Some(self.offset.clone()),
            size: Some(self.limit.clone()),
            ..Pages::by(PagesBy::Offset)
        }
    }
}

impl Default for Conventions {
    fn default() -> Self {
        Self {
            offset: "offset".to_owned(),
            limit: "limit".to_owned(),
            filter: "filter".to_owned(),
            sort: "sort".to_owned(),
            page_size: 50,
            pages: None,
        }
    }
}

/// A part of the guide that could not be recovered, and is not guessed.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Gap {
    /// The guide's tables that are lost.
    #[serde(default)]
    pub tables: Vec<u32>,
    /// What is known of it.
    pub doc: String,
}
