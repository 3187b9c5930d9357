//! A deployment checks its template, and holds a free server for each server component.

use std::sync::Arc;

use asm_description::Waiter;
use asm_sim_engine::body::{Output, items, merge, text};
use asm_sim_engine::state::crud;
use asm_sim_engine::{ApiError, Call, Context, lookup};
use serde_json::{Value, json};

use super::models::{DEPLOYMENT, DEVICE, GROUP, TEMPLATE};
use super::{State, template_settings};

const HELD: &str = "deploymentDevice";
const DESCRIPTION: &str = "deploymentDescription";

/// Refuses what `create` would refuse. The summary is made up, because the real one is unknown.
pub(super) fn validate(state: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    plan(state, &call.body, &Value::Null)?;
    // Without the body's id: a new deployment gets a new one, so it clashes with every other of its name.
    let summary = json!({"deploymentName": text(&call.body["deploymentName"])});
    state.collection(DEPLOYMENT).check_unique(&summary)?;
    Ok(call.output(summary))
}

pub(super) fn create(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let servers = plan(state, &call.body, &Value::Null)?;
    let mut body = call.body.clone();
    // Dell's Ansible collection reads the description of every deployment.
    if state.layer.kind.is_version_4_or_later() && body[DESCRIPTION].is_null() {
        body[DESCRIPTION] = "".into();
    }
    let deployment = crud::create(state, call, body, context)?;
    let id = state.collection(DEPLOYMENT).id_of(&deployment);
    hold(state, call, &id, &[], &servers)
}

/// An update keeps the servers that the deployment holds, and takes one for each new server component.
pub(super) fn update(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let before = state.collection(DEPLOYMENT).get(call.id())?;
    let held = items(&before[HELD]);
    let job = lookup::waiter(
        &crate::appliance::API,
        call.resource,
        call.operation,
        &call.body,
    );
    let is_teardown = job.is_some_and(|(waiter, _)| waiter.gone);
    let added = if is_teardown {
        Vec::new()
    } else {
        plan(state, &call.body, &before)?
    };
    crud::handle(state, call, context)?;
    hold(state, call, call.id(), held, &added)
}

/// Checks a deployment, and chooses a free server for each server component that holds none yet.
/// It changes nothing. `before` is the stored deployment, or null for a new one.
fn plan(state: &mut State, deployment: &Value, before: &Value) -> Result<Vec<Value>, ApiError> {
    let held = items(&before[HELD]);
    let refused = |message| ApiError::violates_state(400, message);
    check(state, deployment, before).map_err(refused)?;
    let mut components = server_components(&deployment["serviceTemplate"]);
    for server in held {
        let filled = components
            .iter()
            .position(|component| component["id"] == server["componentId"]);
        if let Some(position) = filled {
            components.remove(position);
        }
    }
    let servers = choose_servers(state, &components);
    if servers.len() < components.len() {
        let (needed, free) = (components.len(), servers.len());
        let more = if held.is_empty() { "" } else { " more" };
        return Err(refused(format!(
            "The template needs {needed}{more} servers, and {free} are free"
        )));
    }
    let chosen = servers.iter().zip(components).map(|(server, component)| {
        let mut chosen = summary(server, component);
        chosen["deviceType"] = server["deviceType"].clone();
        chosen
    });
    Ok(chosen.collect())
}

/// Records the deployment's servers, in place of any that the request listed, and returns the deployment.
fn hold(
    state: &mut State,
    call: &Call,
    id: &str,
    held: &[Value],
    added: &[Value],
) -> Result<Output, ApiError> {
    let record = |deployment: &mut Value| deployment[HELD] = [held, added].concat().into();
    state.collection(DEPLOYMENT).edit(id, record);
    for server in added {
        set_device(state, &text(&server["refId"]), "DEPLOYING");
    }
    let deployment = state.collection(DEPLOYMENT).get(id)?;
    Ok(call.output(deployment))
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
        "selectedServers": Vec::from_iter(pairs.map(|(server, component)| summary(server, component))),
    });
    Ok(call.output(reply))
}

/// Gives the servers and the deployment's health the outcome of a job.
pub(super) fn end_job(state: &mut State, id: &str, waiter: &Waiter, succeeds: bool) {
    let (status, health) = if !succeeds {
        ("DEPLOYMENT_ERROR", "red")
    } else if waiter.gone {
        return set_devices(state, id, "READY");
    } else if waiter.success == ["cancelled"] {
        // A cancelled deployment keeps its servers until it is torn down.
        ("CANCELLED", "cancelled")
    } else {
        remove_marked(state, id);
        ("DEPLOYED", "green")
    };
    set_devices(state, id, status);
    let change = |deployment: &mut Value| deployment["deploymentHealthStatusType"] = health.into();
    state.collection(DEPLOYMENT).edit(id, change);
}

/// Ends a partial teardown: the marked components go, and their servers become free.
fn remove_marked(state: &mut State, id: &str) {
    let mut freed = Vec::new();
    state.collection(DEPLOYMENT).edit(id, |deployment| {
        if deployment["teardown"] != true || deployment["individualTeardown"] != true {
            return;
        }
        let components = items(&deployment["serviceTemplate"]["components"])
            .iter()
            .cloned();
        let (marked, mut kept): (Vec<_>, Vec<_>) =
            components.partition(|component| component["teardown"] == true);
        let is_marked = |id: &Value| marked.iter().any(|component| component["id"] == *id);
        let relations = kept
            .iter_mut()
            .filter_map(|component| component.get_mut("relatedComponents")?.as_object_mut());
        relations.for_each(|related| related.retain(|id, _| !is_marked(&id.as_str().into())));
        let held: Vec<_>;
        (freed, held) = (items(&deployment[HELD]).iter().cloned())
            .partition(|server| is_marked(&server["componentId"]));
        deployment["serviceTemplate"]["components"] = kept.into();
        deployment[HELD] = held.into();
    });
    for server in freed {
        set_device(state, &text(&server["refId"]), "READY");
    }
}

/// The ids of the devices that a deployment holds.
pub(super) fn devices(state: &mut State, id: &str) -> Result<Vec<String>, ApiError> {
    let deployment = state.collection(DEPLOYMENT).get(id)?;
    let held = items(&deployment[HELD]).iter();
    Ok(held
        .map(|device| text(&device["refId"]).into_owned())
        .collect())
}

fn set_devices(state: &mut State, id: &str, status: &str) {
    for device in devices(state, id).unwrap_or_default() {
        set_device(state, &device, status);
    }
}

fn set_device(state: &mut State, id: &str, status: &str) {
    let changes = json!({"state": status, "inUse": status != "READY"});
    state
        .collection(DEVICE)
        .edit(id, |device| merge(device, changes));
}

fn check(state: &mut State, deployment: &Value, before: &Value) -> Result<(), String> {
    if text(&deployment["deploymentName"]).trim().is_empty() {
        return Err("A deployment needs a deploymentName".to_owned());
    }
    let template = &deployment["serviceTemplate"];
    if template
        .as_object()
        .is_none_or(|members| members.is_empty())
    {
        return Err("A deployment needs a serviceTemplate".to_owned());
    }
    let components = items(&template["components"]);
    if components.is_empty()
        && let Ok(stored) = state.collection(TEMPLATE).get(&text(&template["id"]))
        && !items(&stored["components"]).is_empty()
    {
        return Err("The serviceTemplate must be sent whole, with its components".to_owned());
    }
    // Dell's Ansible collection adds a node whose settings are blank, so that appliance must accept it.
    if !before.is_null() && state.layer.kind.is_version_4_or_later() {
        return Ok(());
    }
    // A client cannot send back the password of an existing component, because the appliance withholds it.
    for component in components
        .iter()
        .filter(|component| is_new(component, before))
    {
        if let Some(setting) = template_settings::missing(component).first() {
            let name = &component["name"];
            return Err(format!("The setting \"{setting}\" of {name} needs a value"));
        }
    }
    Ok(())
}

/// Whether the stored deployment neither has the component nor holds a server for it.
fn is_new(component: &Value, before: &Value) -> bool {
    let id = &component["id"];
    let stored = items(&before["serviceTemplate"]["components"]);
    let is_stored = stored.iter().any(|stored| stored["id"] == *id);
    let holds_server = (items(&before[HELD]).iter()).any(|server| server["componentId"] == *id);
    id.is_null() || !(is_stored || holds_server)
}

fn server_components(template: &Value) -> Vec<&Value> {
    let components = items(&template["components"]).iter();
    components
        .filter(|component| component["type"] == "SERVER")
        .collect()
}

/// A free server for each component: the one that it names, or one of its pool. It stops at the first that has none.
fn choose_servers(state: &mut State, components: &[&Value]) -> Vec<Arc<Value>> {
    let (mut free, mut chosen) = (free_servers(state, usize::MAX), Vec::new());
    for component in components {
        let setting = |id| template_settings::value(component, id);
        let allowed = match (&*setting("server_source"), &*setting("server_pool")) {
            ("manual", _) => Some(vec![setting("server_select").into_owned()]),
            // The group Global has every server.
            (_, "" | "-1") => None,
            (_, pool) => {
                let group = state.collection(GROUP).get(pool).unwrap_or_default();
                let members = items(&group["managedDeviceList"]["managedDevices"]).iter();
                Some(Vec::from_iter(
                    members.map(|member| text(&member["refId"]).into_owned()),
                ))
            }
        };
        let fits = |server: &Arc<Value>| {
            allowed
                .as_ref()
                .is_none_or(|ids| ids.iter().any(|id| server["refId"] == **id))
        };
        match free.iter().position(fits) {
            Some(position) => chosen.push(free.remove(position)),
            None => break,
        }
    }
    chosen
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
