//! What the appliance holds, and what each operation does to it.
//!
//! `usual` derives an operation's meaning from its shape in the spec, so a new one is served at once.
//! The few whose meaning no shape tells are in [`SPECIAL`].

mod deployments;
mod discovery;
mod drift;
mod firmware;
mod inspect;
mod inventory;
mod jobs;
mod kinds;
mod listing;
mod networks;
mod seed;
mod store;
mod templates;
mod usual;

use std::collections::HashMap;
use std::iter::repeat_with;
use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::Value;

use crate::body::Output;
use crate::call::{Call, Occasion};
use crate::refusal::Refusal;
use jobs::Job;
pub use jobs::JobState;
pub(crate) use kinds::DISCOVERY;
use store::Collection;

type Action = fn(&mut DataCentre, &Call, &Occasion) -> Result<Output, Refusal>;

const SPECIAL: &[(&str, Action)] = &[
    (
        "DELETE /Chassis/{refId}/sensorlog",
        inventory::clear_sensor_log,
    ),
    (
        "DELETE /Chassis/{serviceTag}/{type}",
        inventory::delete_by_tag,
    ),
    ("GET /Chassis/iom/ip/{ip}", inventory::chassis_by_iom),
    ("POST /Deployment", deployments::create),
    ("PUT /Deployment/{id}", deployments::update),
    (
        "POST /Deployment/filter/{numOfDeployments}",
        deployments::match_servers,
    ),
    (
        "GET /Deployment/{id}/firmware/compliancereport",
        firmware::service_report,
    ),
    ("POST /DiscoveryRequest", discovery::create),
    ("POST /DiscoveryRequest/chassislist", discovery::create),
    ("POST /FirmwareRepository/compliance", firmware::check),
    ("PUT /ManagedDevice/firmware", firmware::update),
    ("GET /ManagedDevice/{refId}/firmware", firmware::installed),
    (
        "GET /ManagedDevice/{refId}/firmware/compliancereport",
        firmware::device_report,
    ),
    ("PUT /Network/ipAddress/assign", networks::assign),
    ("PUT /Network/ipAddress/release", networks::release),
    ("GET /Network/{networkId}/usageids", networks::usage_ids),
    ("DELETE /ServiceTemplate/{id}", templates::delete),
    ("POST /ServiceTemplate/{id}/copy", templates::copy),
    ("POST /ServiceTemplate/cloneTemplate", templates::copy),
    ("POST /ServiceTemplate/upload", templates::upload),
];

pub(crate) struct DataCentre {
    /// By model.
    collections: HashMap<&'static str, Collection>,
    /// Lists that belong to one item, such as a chassis's log: by their model and that item's id.
    parts: HashMap<(&'static str, String), Vec<Value>>,
    /// By model.
    settings: HashMap<&'static str, Arc<Value>>,
    /// By the model and the id of the item that they work on.
    jobs: IndexMap<(&'static str, String), Job>,
    /// The state of each item's latest job. It outlives the job and the item.
    last_jobs: HashMap<(&'static str, String), JobState>,
    job_polls: u32,
    random: fastrand::Rng,
    last_number: u64,
}

impl DataCentre {
    pub fn carry_out(&mut self, call: &Call, occasion: &Occasion) -> Result<Output, Refusal> {
        let route = &call.operation.route;
        let special = SPECIAL.iter().find(|(known, _)| known == route);
        let action = special.map_or(usual::carry_out as Action, |(_, action)| *action);
        action(self, call, occasion)
    }

    fn all(&mut self, model: &'static str) -> &mut Collection {
        let entry = self.collections.entry(model);
        entry.or_insert_with(|| Collection::new(model))
    }

    fn parts(&mut self, model: &'static str, owner: &str) -> &mut Vec<Value> {
        self.parts.entry((model, owner.to_owned())).or_default()
    }

    fn new_id(&mut self) -> String {
        let digits = repeat_with(|| self.random.digit(16)).take(24);
        "ff808081".chars().chain(digits).collect()
    }

    /// Counts up, for ids that are integers and for whatever else must not repeat.
    fn new_number(&mut self) -> u64 {
        self.last_number += 1;
        self.last_number
    }
}

/// The items of a list, or none if the value is not one.
fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// Sets the members of `changes` on an object.
fn merge(target: &mut Value, changes: Value) {
    if let (Value::Object(target), Value::Object(changes)) = (target, changes) {
        target.extend(changes);
    }
}

#[cfg(test)]
mod tests {
    use crate::api::API;

    #[test]
    fn every_special_route_is_in_the_spec() {
        let operations = || API.resources.iter().flat_map(|it| &it.operations);
        for (route, _) in super::SPECIAL {
            assert!(operations().any(|it| it.route == *route), "{route}");
        }
    }
}
