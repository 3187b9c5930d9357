//! Where facts come from.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Where a fact comes from, strongest first.
#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, Ord, PartialEq, PartialOrd, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Evidence {
    /// Legible in the guide for this version.
    Guide,
    /// In the OpenAPI document that the spec was imported from.
    Openapi,
    /// In a body recorded from an appliance.
    Capture,
    /// In the guide for an earlier version.
    EarlierGuide,
    /// In the documents, clients or bodies of the product that took over the API.
    Successor,
    /// Deduced; a note says how.
    Inferred,
}

impl Evidence {
    /// Every level, strongest first.
    pub const ALL: [Self; 6] = [
        Self::Guide,
        Self::Openapi,
        Self::Capture,
        Self::EarlierGuide,
        Self::Successor,
        Self::Inferred,
    ];

    /// The level as the spec spells it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Guide => "guide",
            Self::Openapi => "openapi",
            Self::Capture => "capture",
            Self::EarlierGuide => "earlier-guide",
            Self::Successor => "successor",
            Self::Inferred => "inferred",
        }
    }

    /// Whether the fact was seen neither in this version's guide nor on the wire.
    pub fn is_weak(self) -> bool {
        self > Self::Capture
    }
}

impl fmt::Display for Evidence {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}

/// A place where the spec corrects the guide.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Erratum {
    /// What the guide prints, if it prints anything.
    pub printed: Option<String>,
    /// Why the spec differs.
    pub reason: String,
}
