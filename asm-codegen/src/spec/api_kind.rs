use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::{Evidence, LoginScheme};

/// A product or a version that serves the API, and how it differs from the rest of the spec.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct ApiKind {
    /// Its name for people.
    pub title: String,
    /// The prefix of its routes, if not the API's. A client with this base path is taken to be of this kind.
    pub base_path: Option<String>,
    /// How a user logs in. Only for an API with ASM's login.
    pub login: Option<Login>,
    /// The starts of paths that it spells otherwise, such as `/User: /user`.
    #[serde(default)]
    pub spellings: IndexMap<String, String>,
    /// The resources, such as `user`, and operations, such as `user.create`, that it is not known to have.
    #[serde(default)]
    pub lacks: Vec<String>,
    /// Whether it also lacks every call that is known only from the successor.
    #[serde(default)]
    pub lacks_successor_calls: bool,
    /// The evidence for these facts.
    pub evidence: Option<Evidence>,
    /// How a weak fact was deduced.
    pub note: Option<String>,
}

/// How a user logs in to one kind.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Login {
    /// What the password is traded for.
    pub scheme: LoginScheme,
    /// For `signed`: the domain of the server's own users.
    pub domain: Option<String>,
    /// The evidence, if not that of the kind.
    pub evidence: Option<Evidence>,
}

/// What a destructive call does, or leaves undone, that a user must know before sending it.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Effect {
    /// The effect, in a sentence or two.
    pub doc: String,
    /// The kinds on which it holds. If absent: every other kind, and a client whose kind is not set.
    #[serde(default)]
    pub kinds: Vec<String>,
    /// It holds only when boolean properties of the body have these values. Unset counts as false.
    #[serde(default)]
    pub when: IndexMap<String, bool>,
    /// The resources whose items the call leaves as they are.
    #[serde(default)]
    pub keeps: Vec<String>,
    /// The evidence for it.
    pub evidence: Option<Evidence>,
}
