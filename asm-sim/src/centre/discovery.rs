//! A discovery finds a device at every address that it is given.

use std::net::Ipv4Addr;
use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::inventory::{self, Hardware};
use super::kinds::{CREDENTIAL, DEVICE, DISCOVERY};
use super::{DataCentre, items, merge, usual};
use crate::body::{Output, at, text};
use crate::call::{Call, Occasion};
use crate::refusal::Refusal;

const RANGES: &str = "discoveryRequestList.discoverIpRangeDeviceRequests";
const WIDEST_RANGE: u32 = 1024;
const BLADES_PER_CHASSIS: usize = 2;

/// The first of these credentials that a range names decides what is found. With none, it is servers.
const FOUND_WITH: [(&str, Hardware); 4] = [
    ("deviceChassisCredRef", Hardware::Chassis),
    ("deviceServerCredRef", Hardware::Rack),
    ("deviceSwitchCredRef", Hardware::Switch),
    ("deviceStorageCredRef", Hardware::Storage),
];

pub(super) fn create(
    centre: &mut DataCentre,
    call: &Call,
    occasion: &Occasion,
) -> Result<Output, Refusal> {
    for range in items(at(&call.body, RANGES)) {
        addresses(range).map_err(|message| Refusal::against_state(400, message))?;
        for id in FOUND_WITH.iter().filter_map(|(key, _)| given(range, key)) {
            let unknown = |refusal| Refusal {
                status: 400,
                ..refusal
            };
            centre.all(CREDENTIAL).get(id).map_err(unknown)?;
        }
    }
    let discovery = usual::create(centre, call, call.body.clone(), occasion)?;
    Ok(Output::returned(call.operation, discovery))
}

/// Finds the devices. `failures` says how many of the first addresses fail instead, and why.
/// Returns whether every address gave a device.
pub(super) fn finish(
    centre: &mut DataCentre,
    id: &str,
    failures: Option<&(usize, String)>,
    occasion: &Occasion,
) -> bool {
    let discovery = centre.all(DISCOVERY).get(id).unwrap_or_default();
    let mut results = Vec::new();
    for range in items(at(&discovery, RANGES)) {
        for address in addresses(range).into_iter().flatten() {
            if let Some((_, reason)) = failures.filter(|(count, _)| results.len() < *count) {
                results.push(json!({
                    "status": "FAILED",
                    "statusMessage": reason,
                    "parentJobId": id,
                    "ipAddress": address,
                }));
                continue;
            }
            for device in discover(centre, range, address, &occasion.date()) {
                let device = centre.all(DEVICE).get(&device).unwrap_or_default();
                let mut result = json!({"status": "SUCCESS", "parentJobId": id});
                for shared in ["refId", "serviceTag", "deviceType", "model", "ipAddress"] {
                    result[shared] = device[shared].clone();
                }
                results.push(result);
            }
        }
    }
    let found_all = results.iter().all(|result| result["status"] == "SUCCESS");
    let changes = json!({"totalCount": results.len(), "devices": results});
    centre.all(DISCOVERY).edit(id, |it| merge(it, changes));
    *centre.parts("DiscoveryResult", id) = results;
    found_all
}

/// The ids of the device at the address and, if that is a new chassis, of its blades.
fn discover(centre: &mut DataCentre, range: &Value, address: Ipv4Addr, date: &str) -> Vec<String> {
    if let Ok(known) = centre.all(DEVICE).find("ipAddress", &address.to_string()) {
        return vec![text(&known["refId"]).into_owned()];
    }
    let named = FOUND_WITH
        .iter()
        .find(|(key, _)| given(range, key).is_some());
    let (credential, hardware) = *named.unwrap_or(&FOUND_WITH[1]);
    let changes = |credential: &str| {
        let mut changes = json!({ "discoveredDate": date });
        if let Some(id) = given(range, credential) {
            changes["credId"] = id.into();
        }
        changes
    };
    let mut found = vec![inventory::add(
        centre,
        hardware,
        address,
        changes(credential),
    )];
    if hardware == Hardware::Chassis {
        for _ in 0..BLADES_PER_CHASSIS {
            let mut changes = changes("deviceServerCredRef");
            changes["chassisId"] = found[0].as_str().into();
            let address = inventory::spare_address(centre);
            found.push(inventory::add(centre, Hardware::Blade, address, changes));
        }
    }
    found
}

fn addresses(range: &Value) -> Result<RangeInclusive<Ipv4Addr>, String> {
    let parse = |text: &str| {
        let address = text.parse::<Ipv4Addr>();
        address.map_err(|_| format!("\"{text}\" is not an IPv4 address"))
    };
    let first = parse(&text(&range["deviceStartIp"]))?;
    let last = given(range, "deviceEndIp").map_or(Ok(first), parse)?;
    match last.to_bits().checked_sub(first.to_bits()) {
        Some(..WIDEST_RANGE) => Ok(first..=last),
        _ => Err(format!(
            "{first} to {last} is not a range of 1 to {WIDEST_RANGE} addresses"
        )),
    }
}

fn given<'a>(range: &'a Value, key: &str) -> Option<&'a str> {
    range[key].as_str().filter(|text| !text.is_empty())
}
