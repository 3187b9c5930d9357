//! How a job reports its failures, and how a reply names a job.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// Where a failed job explains itself.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Reason {
    /// The property that holds the text: of the reply, or of each entry of `list`.
    pub text: String,
    /// The property of the reply that holds the job's log, as a list of models.
    pub list: Option<String>,
    /// Takes only the entries of `list` whose properties have these values.
    #[serde(default, rename = "where")]
    pub only: IndexMap<String, String>,
}

/// Where a job lists its parts, each of which can fail.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Parts {
    /// The property of the reply that holds them, as a list of models.
    pub list: String,
    /// The string or enum property of a part that holds its status.
    pub status: String,
    /// The statuses of a part that failed.
    pub failure: Vec<String>,
    /// The properties that name a part.
    #[serde(default)]
    pub names: Vec<String>,
    /// The property of a part that explains its failure.
    pub reason: Option<String>,
}

/// A reply of 202 whose header names a job. That job is waited for first.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Accepted {
    /// The header, such as `Link`.
    pub header: String,
    /// How the job's name starts, by which it is found in the header.
    pub prefix: String,
    /// The resource that has the job's waiter.
    pub resource: String,
    /// The job's waiter. It polls a bare status, by the job's name alone.
    pub waiter: String,
}
