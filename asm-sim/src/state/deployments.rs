//! A deployment checks its template, and holds a free server for each server component.

use std::sync::Arc;

use serde_json::{Value, json};

use super::models::{DEPLOYMENT, DEVICE};
use super::{State, crud, items, merge};
use crate::api_error::ApiError;
use crate::body::{Output, text};
use crate::call::{Call, Context};

/// The deployment as it would be stored, with the servers that it would hold, or why it is refused.
fn judge(state: &mut State, body: &Value) -> Result<Value, ApiError> {
    let template = &body["serviceTemplate"];
    check_settings(template)?;
    let components = server_components(template);
    let servers = free_servers(state, components.len());
    if servers.len() < components.len() {
        let (needed, free) = (components.len(), servers.len());
        let message = format!("The template needs {needed} servers, and {free} are free");
        return Err(ApiError::violates_state(400, message));
    }
    let held = servers.iter().zip(components).map(|(server, component)| {
        let mut held = summary(server, component);
        held["deviceType"] = server["deviceType"].clone();
        held
    });
    let mut deployment = body.clone();
    if !servers.is_empty() {
        deployment["deploymentDevice"] = held.collect();
    }
    Ok(deployment)
}

/// Refuses what `create` would refuse. The summary is made up, because the real one is unknown.
pub(super) fn validate(state: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    let mut deployment = judge(state, &call.body)?;
    // A new deployment gets a new id, so it clashes with every other of its name.
    deployment["id"] = Value::Null;
    state.collection(DEPLOYMENT).check_unique(&deployment)?;
    let summary = json!({"deploymentName": text(&deployment["deploymentName"])});
    Ok(Output::returned(call.operation, summary))
}

pub(super) fn create(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let deployment = judge(state, &call.body)?;
    let deployment = crud::create(state, call, deployment, context)?;
    let id = state.collection(DEPLOYMENT).id_of(&deployment);
    set_devices(state, &id, "DEPLOYING");
    Ok(Output::returned(call.operation, deployment))
}

/// An update keeps the servers that the deployment holds.
pub(super) fn update(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let before = state.collection(DEPLOYMENT).get(call.id())?;
    crud::handle(state, call, context)?;
    if let Some(held) = before.get("deploymentDevice") {
        let keep = |deployment: &mut Value| deployment["deploymentDevice"] = held.clone();
        state.collection(DEPLOYMENT).edit(call.id(), keep);
    }
    let deployment = state.collection(DEPLOYMENT).get(call.id())?;
    Ok(Output::returned(call.operation, deployment))
}

/// An update with `teardown` set removes the deployment, as a delete does.
pub(super) fn is_teardown(call: &Call) -> bool {
    call.operation.route == "PUT /Deployment/{id}"
        && call.body["teardown"] == true
        && call.body["individualTeardown"] != true
}

pub(super) fn match_servers(
    state: &mut State,
    call: &Call,
    _: &Context,
) -> Result<Output, ApiError> {
    let components = server_components(&call.body);
    let needed = components
        .len()
        .saturating_mul(call.id().parse().unwrap_or(0));
    let servers = free_servers(state, needed);
    let pairs = servers.iter().zip(components.into_iter().cycle());
    let reply = json!({
        "numberRequestedServers": i64::try_from(needed).unwrap_or(i64::MAX),
        "numberSelectedServers": servers.len(),
        "selectedServers": Vec::from_iter(pairs.map(|(server, it)| summary(server, it))),
    });
    Ok(Output::returned(call.operation, reply))
}

pub(super) fn finish(state: &mut State, id: &str) {
    set_devices(state, id, "DEPLOYED");
    set_health(state, id, "green");
}

pub(super) fn fail(state: &mut State, id: &str) {
    set_devices(state, id, "DEPLOYMENT_ERROR");
    set_health(state, id, "red");
}

pub(super) fn release(state: &mut State, id: &str) {
    set_devices(state, id, "READY");
}

/// The ids of the devices that a deployment holds.
pub(super) fn devices(state: &mut State, id: &str) -> Result<Vec<String>, ApiError> {
    let deployment = state.collection(DEPLOYMENT).get(id)?;
    let held = items(&deployment["deploymentDevice"]).iter();
    Ok(held
        .map(|device| text(&device["refId"]).into_owned())
        .collect())
}

fn set_devices(state: &mut State, id: &str, status: &str) {
    for device in devices(state, id).unwrap_or_default() {
        let changes = json!({"state": status, "inUse": status != "READY"});
        state
            .collection(DEVICE)
            .edit(&device, |it| merge(it, changes));
    }
}

fn set_health(state: &mut State, id: &str, health: &str) {
    let change = |it: &mut Value| it["deploymentHealthStatusType"] = health.into();
    state.collection(DEPLOYMENT).edit(id, change);
}

fn check_settings(template: &Value) -> Result<(), ApiError> {
    for component in items(&template["components"]) {
        let resources = items(&component["resources"]).iter();
        let mut settings = resources.flat_map(|resource| items(&resource["parameters"]));
        let is_needed =
            |it: &&Value| it["requiredAtDeployment"] == true && text(&it["value"]).is_empty();
        if let Some(setting) = settings.find(is_needed) {
            let (setting, component) = (&setting["id"], &component["name"]);
            let message = format!("The setting {setting} of {component} needs a value");
            return Err(ApiError::violates_state(400, message));
        }
    }
    Ok(())
}

fn server_components(template: &Value) -> Vec<&Value> {
    let components = items(&template["components"]).iter();
    components.filter(|it| it["type"] == "SERVER").collect()
}

fn free_servers(state: &mut State, most: usize) -> Vec<Arc<Value>> {
    let is_free = |device: &&Arc<Value>| {
        text(&device["deviceType"]).ends_with("Server")
            && device["state"] == "READY"
            && device["managedState"] == "MANAGED"
    };
    let free = state.collection(DEVICE).iter().filter(is_free);
    free.take(most).cloned().collect()
}

fn summary(server: &Value, component: &Value) -> Value {
    json!({
        "refId": server["refId"],
        "serviceTag": server["serviceTag"],
        "ipAddress": server["ipAddress"],
        "componentId": component["id"],
    })
}
