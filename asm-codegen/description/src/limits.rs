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

impl ValueLimits {
    /// Such as "From 1 to 9 (evidence: guide).". `None` if nothing is limited.
    pub fn in_words(&self) -> Option<String> {
        let rule = match (self.format, self.min, self.max) {
            (Some(TextFormat::IpAddress), ..) => "An IP address".to_owned(),
            (Some(TextFormat::Netmask), ..) => "A netmask".to_owned(),
            (Some(TextFormat::Host), ..) => "A host name or an IP address".to_owned(),
            (None, Some(min), Some(max)) => format!("From {min} to {max}"),
            (None, Some(min), None) => format!("At least {min}"),
            (None, None, max) => format!("At most {}", max?),
        };
        Some(with_source(&rule, self.evidence, self.note.as_deref()))
    }
}

impl ModelLimits {
    /// The rules as one sentence, with their evidence.
    pub fn in_words(&self) -> String {
        let mut rules = Vec::new();
        if let Some([first, last]) = &self.range {
            rules.push(format!("`{first}` is not after `{last}`"));
        }
        for list in &self.disjoint {
            rules.push(format!("`{list}` has no two ranges that overlap"));
        }
        if let Some(subnet) = &self.subnet {
            let (mask, holds) = (&subnet.mask, subnet.holds.join("`, `"));
            rules.push(format!(
                "`{holds}` lie in one subnet, whose mask is `{mask}`"
            ));
        }
        with_source(&rules.join("; "), self.evidence, self.note.as_deref())
    }
}

fn with_source(rule: &str, evidence: Evidence, note: Option<&str>) -> String {
    let text = format!("{rule} (evidence: {evidence}). {}", note.unwrap_or(""));
    text.trim_end().to_owned()
}
