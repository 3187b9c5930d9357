use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::{ApiKind, Auth, Evidence, Format, Operation, Pages, PagesBy};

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
    /// Where the crate takes `asm-runtime` from. The generator's own checkout if absent.
    pub runtime: Option<Runtime>,
}

/// Where the generated crate takes `asm-runtime` from: a `path`, or a `git` repository.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Runtime {
    /// The folder `asm-runtime` of a checkout: absolute, or relative to the generated crate.
    pub path: Option<String>,
    /// The URL of the repository.
    pub git: Option<String>,
    /// With `git`: the hash of the commit whose generator is used.
    pub rev: Option<String>,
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
    /// How lists are paged, in place of `offset` and `limit`. An operation's `pages` overrides it.
    pub pages: Option<Pages>,
}

impl Conventions {
    /// How an operation is paged, if it is.
    pub fn pages_of(&self, operation: &Operation) -> Option<Pages> {
        operation.listing.paging?;
        let stated = operation.pages.as_ref().or(self.pages.as_ref());
        Some(stated.cloned().unwrap_or_else(|| self.offset_pages()))
    }

    /// Paging by the parameters `offset` and `limit`.
    pub fn offset_pages(&self) -> Pages {
        Pages {
            by: PagesBy::Offset,
            parameter: Some(self.offset.clone()),
            size: Some(self.limit.clone()),
            first: None,
            next: None,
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
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Gap {
    /// The guide's tables that are lost.
    #[serde(default)]
    pub tables: Vec<u32>,
    /// What is known of it.
    pub doc: String,
}
