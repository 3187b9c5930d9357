//! The products or versions that serve the API.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{Evidence, Route};

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct ApiKind {
    pub key: String,
    pub title: String,
    /// Absent if it is the API's own.
    pub base_path: Option<String>,
    pub login: Option<Login>,
    /// The first segments of paths that it spells otherwise, each with a slash before it.
    pub spellings: IndexMap<String, String>,
    /// The routes that it is not known to have, as the spec spells them.
    pub lacks: Vec<Route>,
    pub evidence: Evidence,
    pub note: Option<String>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Login {
    pub scheme: LoginScheme,
    pub domain: Option<String>,
    pub evidence: Evidence,
}

/// What a destructive call does. Of a call's effects, the first that holds applies.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Effect {
    pub doc: String,
    /// The keys of the kinds on which it holds. Empty for any kind.
    pub kinds: Vec<String>,
    /// Boolean properties of the body, with the values for which it holds.
    pub when: Vec<(String, bool)>,
    /// The keys of the resources whose items stay as they are.
    pub keeps: Vec<String>,
    pub evidence: Evidence,
}

/// What a password is traded for.
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum LoginScheme {
    /// A key that signs each request.
    Signed,
    /// A bearer token.
    Bearer,
}
