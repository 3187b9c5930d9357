//! Firmware. Only a device's `compliance` is stored. Versions and reports are derived from it.

use asm_sim_engine::body::{Output, items, merge, text};
use asm_sim_engine::state::jobs;
use asm_sim_engine::{ApiError, Call, Context};
use serde_json::{Value, json};

use super::models::{DEVICE, FIRMWARE_REPOSITORY};
use super::{State, deployments, job_history};

/// Each part's name, its outdated version, and the version in the catalogue.
const PARTS: [(&str, &str, &str); 2] = [
    ("BIOS", "2.1.7", "2.3.4"),
    ("Management controller", "2.40.40.40", "2.40.40.40"),
];

/// An immediate update takes effect at once. A scheduled update shows in the job history, and never runs.
pub(super) fn update(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let mut devices = Vec::new();
    for id in items(&call.body["idList"]).iter().map(text) {
        if call.body["updateType"] == "SERVICE" {
            devices.extend(deployments::devices(state, &id)?);
        } else {
            state.collection(DEVICE).get(&id)?;
            devices.push(id.into_owned());
        }
    }
    if call.body["scheduleType"] == "schedule" {
        job_history::schedule(state, call, context);
    } else {
        for id in devices {
            let changes = json!({"compliance": "COMPLIANT", "complianceCheckDate": context.date()});
            state
                .collection(DEVICE)
                .edit(&id, |device| merge(device, changes));
        }
    }
    Ok(Output::Nothing)
}

/// Resumes the copying of a catalogue that waits for approval. Any other catalogue stays as it is.
pub(super) fn approve(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let repository = state.collection(FIRMWARE_REPOSITORY).get(call.id())?;
    if repository["state"] == "needsApproval" {
        jobs::start(state, call, call.id(), context);
    }
    Ok(Output::Nothing)
}

/// Returns the device that was sent, with the compliance of the stored one.
pub(super) fn check(state: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    let (all, mut device) = (state.collection(DEVICE), call.body.clone());
    let stored = all.get(&all.id_of(&device));
    let stored = stored.or_else(|_| all.find("serviceTag", &text(&device["serviceTag"])));
    device["compliance"] = stored.map_or(json!("UNKNOWN"), |stored| stored["compliance"].clone());
    Ok(call.output(device))
}

pub(super) fn installed(state: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    let device = state.collection(DEVICE).get(call.id())?;
    let part = |(name, version, _)| json!({"name": name, "version": version, "servicetag": device["serviceTag"]});
    let parts: Value = versions(&device).map(part).collect();
    Ok(call.output(parts))
}

pub(super) fn device_report(
    state: &mut State,
    call: &Call,
    _: &Context,
) -> Result<Output, ApiError> {
    let device = state.collection(DEVICE).get(call.id())?;
    Ok(call.output(report(&device)))
}

pub(super) fn service_report(
    state: &mut State,
    call: &Call,
    _: &Context,
) -> Result<Output, ApiError> {
    let ids = deployments::devices(state, call.id())?;
    let devices = ids
        .iter()
        .filter_map(|id| state.collection(DEVICE).get(id).ok());
    let reports: Value = devices.map(|device| report(&device)).collect();
    Ok(call.output(reports))
}

fn report(device: &Value) -> Value {
    let part = |(name, installed, wanted)| {
        json!({
            "name": name,
            "compliant": installed == wanted,
            "currentVersion": {"firmwareVersion": installed},
            "targetVersion": {"firmwareVersion": wanted},
        })
    };
    json!({
        "id": device["refId"],
        "serviceTag": device["serviceTag"],
        "ipAddress": device["ipAddress"],
        "deviceType": device["deviceType"],
        "model": device["model"],
        "compliant": is_compliant(device),
        "firmwareRepositoryName": "ASM Minimum Required",
        "firmwareComplianceReportComponents": Vec::from_iter(versions(device).map(part)),
    })
}

/// Each part's name, installed version and wanted version.
fn versions(device: &Value) -> impl Iterator<Item = (&str, &str, &str)> {
    PARTS.into_iter().map(|(name, old, new)| {
        let installed = if is_compliant(device) { new } else { old };
        (name, installed, new)
    })
}

fn is_compliant(device: &Value) -> bool {
    device["compliance"] == "COMPLIANT"
}
