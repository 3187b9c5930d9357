//! Limits on the values that may be sent.

use serde::{Deserialize, Serialize};

use super::Evidence;

/// The values that a property may be given. A reply may still hold others.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ValueLimits {
    /// The least whole number, for an integer or for a string that spells one.
    pub min: Option<i64>,
    /// The greatest whole number.
    pub max: Option<i64>,
    /// What a string must spell.
    pub format: Option<TextFormat>,
    /// The evidence for these limits.
    pub evidence: Evidence,
    /// How they were deduced.
    pub note: Option<String>,
}

/// What a string spells.
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum TextFormat {
    /// An IPv4 or IPv6 address.
    IpAddress,
    /// An address whose bits are ones and then zeros, such as 255.255.255.0.
    Netmask,
    /// A host name or an IP address.
    Host,
}

/// How the properties of a model must agree with each other.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ModelLimits {
    /// The first and the last of a range of integers or addresses, which must not run backwards.
    pub range: Option<[String; 2]>,
    /// The lists whose entries are ranges that must not overlap.
    #[serde(default)]
    pub disjoint: Vec<String>,
    /// The addresses that must lie in one subnet.
    pub subnet: Option<Subnet>,
    /// The evidence for these limits.
    pub evidence: Evidence,
    /// How they were deduced.
    pub note: Option<String>,
}

/// Addresses that share a subnet.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Subnet {
    /// The property that holds the netmask.
    pub mask: String,
    /// Addresses, and lists of address ranges. The first that has a value says which subnet it is.
    pub holds: Vec<String>,
}
