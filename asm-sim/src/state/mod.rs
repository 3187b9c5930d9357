//! The stored items, and what each operation does to them.
//!
//! `crud` infers what an operation does from its method, path and types, so a new operation in the
//! spec needs no code here. The exceptions are in [`CUSTOM_HANDLERS`].

mod appliance_status;
mod crud;
mod deployment_jobs;
mod deployments;
mod discovery;
mod drift;
mod firmware;
mod inspect;
mod inventory;
mod job_history;
mod jobs;
mod listing;
mod models;
mod networks;
mod seed;
mod store;
mod template_settings;
mod templates;

use std::collections::HashMap;
use std::iter::repeat_with;
use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::Value;

use crate::api_error::ApiError;
use crate::body::Output;
use crate::call::{Call, Context};
use job_history::Execution;
use jobs::Job;
pub use jobs::JobState;
pub(crate) use models::DISCOVERY;
use store::Collection;

type Handler = fn(&mut State, &Call, &Context) -> Result<Output, ApiError>;

const CUSTOM_HANDLERS: &[(&str, Handler)] = &[
    ("GET /Appliance/health", appliance_status::report),
    ("GET /Appliance/status", appliance_status::status),
    ("GET /corelcm/status", appliance_status::report),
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
    ("POST /Deployment/validate", deployments::validate),
    ("PUT /Deployment/{id}", deployments::update),
    (
        "POST /Deployment/filter/{numOfDeployments}",
        deployments::match_servers,
    ),
    (
        "GET /Deployment/{id}/firmware/compliancereport",
        firmware::service_report,
    ),
    ("POST /Deployment/{id}/cancel", deployment_jobs::cancel),
    ("GET /Deployment/summaries", deployment_jobs::summaries),
    ("POST /DiscoveryRequest", discovery::create),
    ("POST /DiscoveryRequest/chassislist", discovery::create),
    ("POST /FirmwareRepository/compliance", firmware::check),
    (
        "PUT /FirmwareRepository/{id}/allowunsignedfile",
        firmware::approve,
    ),
    ("GET /JobHistory/{jobName}/status", job_history::status),
    ("GET /JobHistory/execution", job_history::list),
    (
        "GET /JobHistory/execution/{jobExecutionId}",
        job_history::get,
    ),
    (
        "POST /ManagedDevice/cancelscheduledjob",
        job_history::cancel_scheduled,
    ),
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
    ("POST /ServiceTemplate/export", templates::export),
    ("POST /ServiceTemplate/upload", templates::upload),
];

pub(crate) struct State {
    /// Keyed by model.
    collections: HashMap<&'static str, Collection>,
    /// Lists that belong to one item, such as a chassis's log. Keyed by their model and the owner's id.
    children: HashMap<(&'static str, String), Vec<Value>>,
    /// Keyed by model.
    settings: HashMap<&'static str, Arc<Value>>,
    /// The running jobs, keyed by the model and id of their item.
    jobs: IndexMap<(&'static str, String), Job>,
    /// The state of each item's latest job. It outlives the job and the item.
    last_jobs: HashMap<(&'static str, String), JobState>,
    /// Every job so far, keyed by its name.
    executions: IndexMap<String, Execution>,
    job_polls: u32,
    random: fastrand::Rng,
    last_number: u64,
}

impl State {
    pub fn handle(&mut self, call: &Call, context: &Context) -> Result<Output, ApiError> {
        let route = &call.operation.route;
        let custom = CUSTOM_HANDLERS.iter().find(|(known, _)| known == route);
        let handler = custom.map_or(crud::handle as Handler, |(_, handler)| *handler);
        handler(self, call, context)
    }

    /// The name of the job that was asked for last.
    pub fn newest_job(&self) -> Option<&str> {
        self.executions.last().map(|(name, _)| name.as_str())
    }

    fn collection(&mut self, model: &'static str) -> &mut Collection {
        let entry = self.collections.entry(model);
        entry.or_insert_with(|| Collection::new(model))
    }

    fn children(&mut self, model: &'static str, owner: &str) -> &mut Vec<Value> {
        self.children.entry((model, owner.to_owned())).or_default()
    }

    fn new_id(&mut self) -> String {
        let digits = repeat_with(|| self.random.digit(16)).take(24);
        "ff808081".chars().chain(digits).collect()
    }

    /// The next value of a counter, for integer ids and other unique values.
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
    fn every_custom_handler_has_a_route_in_the_spec() {
        let operations = || API.resources.iter().flat_map(|it| &it.operations);
        for (route, _) in super::CUSTOM_HANDLERS {
            assert!(operations().any(|it| it.route == *route), "{route}");
        }
    }
}
