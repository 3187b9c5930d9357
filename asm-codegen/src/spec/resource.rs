use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::{Accepted, Evidence, Operation, Parts, Reason};

/// A group of operations: an accessor on the client, a module and a cargo feature.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Resource {
    /// What the resource is, in a sentence.
    pub doc: Option<String>,
    /// The columns that its lists filter and sort by.
    #[serde(default)]
    pub columns: Columns,
    /// The section of a site file that holds its items, or its one setting.
    pub site_section: Option<String>,
    /// The calls, by the name of their method.
    pub operations: IndexMap<String, Operation>,
    /// Ways to wait for a job, by the name of their method.
    #[serde(default)]
    pub waiters: IndexMap<String, Waiter>,
}

/// The columns of a resource's lists, which need not be the names of properties.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Columns {
    /// The columns to filter by.
    #[serde(default)]
    pub filter: Vec<String>,
    /// The columns to sort by.
    #[serde(default)]
    pub sort: Vec<String>,
    /// The property that a column stands for, where the two are named differently.
    #[serde(default)]
    pub properties: IndexMap<String, String>,
    /// The evidence for both lists.
    pub evidence: Option<Evidence>,
}

/// Polls a call until a job ends.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Waiter {
    /// What it waits for, in a sentence.
    pub doc: Option<String>,
    /// The read-only operation of this resource to poll. It returns a model or a bare status, and is not paged.
    pub poll: String,
    /// The operations that start the job. One of another resource is written `resource.operation`.
    #[serde(default)]
    pub after: Vec<String>,
    /// Operations that start this job, and not their usual one, when boolean properties of their body
    /// have these values. A property that is not set counts as false.
    #[serde(default)]
    pub after_if: IndexMap<String, IndexMap<String, bool>>,
    /// For an operation that starts the job: its placeholder, or else the property of its reply, that
    /// holds the id to poll.
    #[serde(default)]
    pub id_from: IndexMap<String, String>,
    /// The string or enum property of the reply that holds the status. Absent if the reply is the bare status.
    pub status: Option<String>,
    /// The statuses that mean success.
    #[serde(default)]
    pub success: Vec<String>,
    /// The statuses that mean failure. Any status in neither list means that the job goes on.
    #[serde(default)]
    pub failure: Vec<String>,
    /// The statuses of a running job. Every status that does not end the wait if absent.
    #[serde(default)]
    pub running: Vec<String>,
    /// The statuses in which the job waits for a person, each with what to do.
    #[serde(default)]
    pub needs_action: IndexMap<String, String>,
    /// Whether success is that the polled item no longer exists.
    #[serde(default)]
    pub gone: bool,
    /// Where a failed job explains itself.
    pub reason: Option<Reason>,
    /// Where the job lists its parts, such as devices. It has failed if any of them has.
    pub parts: Option<Parts>,
    /// What to do when the call that starts the job is answered 202 with the name of a job.
    pub accepted: Option<Accepted>,
    /// The header of a 202, such as `Location`, that has the URL to poll in place of the route of `poll`.
    pub location: Option<String>,
    /// How long a job may take to show that it has started. 60 if absent.
    pub settle_seconds: Option<u32>,
    /// The deadline, unless the caller sets another. 60 if absent.
    pub deadline_minutes: Option<u32>,
    /// The evidence for the statuses.
    pub evidence: Option<Evidence>,
    /// How a weak fact was deduced.
    pub note: Option<String>,
}
