//! The rules for site files.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// How a model is written to a site file, and how it is applied from one.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct SiteRules {
    /// The properties that the server assigns or works out. A site file never holds them.
    pub assigned: Vec<String>,
    /// The properties that refer to items, each with the resource of those items. They travel by name.
    pub references: IndexMap<String, String>,
    /// In a list: the properties that identify an entry, in the order in which they are tried.
    pub match_by: Vec<String>,
    /// In a list: whether the order means nothing, so that an export sorts the entries by `match_by`.
    pub sorted: bool,
    /// An item cannot be changed, and is not exported, if one of these properties has this value.
    pub read_only: IndexMap<String, String>,
    /// The secret that each account needs: the secret's property, and the property of the account's name.
    pub passwords: IndexMap<String, String>,
    /// An item is never pruned if the property at one of these dotted paths has this value.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub built_in: IndexMap<String, String>,
    /// Whether an item is an account that logs in by its name, so that the one in use is never pruned.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub logs_in: bool,
    /// The resources without a section whose items may refer to an item, which is then not pruned.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub used_by: Vec<String>,
    /// The dotted paths of the properties in which the server counts an item's uses.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub use_counts: Vec<String>,
}

impl SiteRules {
    /// Whether the server assigns the property with this name on the wire.
    pub fn is_assigned(&self, property: &str) -> bool {
        self.assigned.iter().any(|name| name == property)
    }

    /// Adds the rules of a model that extends this one.
    #[must_use]
    pub fn extended(mut self, own: &Self) -> Self {
        self.assigned.extend(own.assigned.clone());
        self.references.extend(own.references.clone());
        self.match_by.extend(own.match_by.clone());
        self.sorted |= own.sorted;
        self.read_only.extend(own.read_only.clone());
        self.passwords.extend(own.passwords.clone());
        self.built_in.extend(own.built_in.clone());
        self.logs_in |= own.logs_in;
        self.used_by.extend(own.used_by.clone());
        self.use_counts.extend(own.use_counts.clone());
        self
    }
}
