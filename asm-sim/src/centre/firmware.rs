//! Firmware. A device's `compliance` is all that is stored: versions and reports follow from it.

use serde_json::{Value, json};

use super::kinds::DEVICE;
use super::{DataCentre, deployments, items, merge};
use crate::body::{Output, text};
use crate::call::{Call, Occasion};
use crate::refusal::Refusal;

/// Each part, with its version on a device that is not compliant and in the catalogue.
const PARTS: [(&str, &str, &str); 2] = [
    ("BIOS", "2.1.7", "2.3.4"),
    ("Management controller", "2.40.40.40", "2.40.40.40"),
];

/// Takes effect at once, unless it is scheduled for later: then it never does.
pub(super) fn update(
    centre: &mut DataCentre,
    call: &Call,
    occasion: &Occasion,
) -> Result<Output, Refusal> {
    let mut devices = Vec::new();
    for id in items(&call.body["idList"]).iter().map(text) {
        if call.body["updateType"] == "SERVICE" {
            devices.extend(deployments::devices(centre, &id)?);
        } else {
            centre.all(DEVICE).get(&id)?;
            devices.push(id.into_owned());
        }
    }
    if call.body["scheduleType"] != "schedule" {
        for id in devices {
            let changes =
                json!({"compliance": "COMPLIANT", "complianceCheckDate": occasion.date()});
            centre.all(DEVICE).edit(&id, |it| merge(it, changes));
        }
    }
    Ok(Output::Nothing)
}

/// Returns the device that was sent, with the compliance of the stored one.
pub(super) fn check(centre: &mut DataCentre, call: &Call, _: &Occasion) -> Result<Output, Refusal> {
    let (all, mut device) = (centre.all(DEVICE), call.body.clone());
    let stored = all.get(&text(&device["refId"]));
    let stored = stored.or_else(|_| all.find("serviceTag", &text(&device["serviceTag"])));
    device["compliance"] = stored.map_or(json!("UNKNOWN"), |it| it["compliance"].clone());
    Ok(Output::returned(call.operation, device))
}

pub(super) fn installed(
    centre: &mut DataCentre,
    call: &Call,
    _: &Occasion,
) -> Result<Output, Refusal> {
    let device = centre.all(DEVICE).get(call.id())?;
    let part = |(name, version, _)| json!({"name": name, "version": version, "servicetag": device["serviceTag"]});
    let parts: Value = versions(&device).map(part).collect();
    Ok(Output::returned(call.operation, parts))
}

pub(super) fn device_report(
    centre: &mut DataCentre,
    call: &Call,
    _: &Occasion,
) -> Result<Output, Refusal> {
    let device = centre.all(DEVICE).get(call.id())?;
    Ok(Output::returned(call.operation, report(&device)))
}

pub(super) fn service_report(
    centre: &mut DataCentre,
    call: &Call,
    _: &Occasion,
) -> Result<Output, Refusal> {
    let ids = deployments::devices(centre, call.id())?;
    let devices = ids.iter().filter_map(|id| centre.all(DEVICE).get(id).ok());
    let reports: Value = devices.map(|device| report(&device)).collect();
    Ok(Output::returned(call.operation, reports))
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
