//! A discovery finds a device at every address that it is given.

use std::net::Ipv4Addr;
use std::ops::RangeInclusive;

use asm_sim_engine::body::{Output, items, merge, text};
use asm_sim_engine::state::crud;
use asm_sim_engine::{ApiError, Call, Context};
use serde_json::{Value, json};

use super::State;
use super::inventory::{self, Hardware};
use super::models::{CREDENTIAL, DEVICE, DISCOVERY};

/// The key that Dell's clients send, and the one that its OpenAPI document for 4.x prints.
const RANGE_KEYS: [&str; 2] = [
    "DiscoverIPRangeDeviceRequest",
    "discoverIpRangeDeviceRequests",
];
const MAX_RANGE_SIZE: u32 = 1024;
const BLADES_PER_CHASSIS: usize = 2;

/// The first of these credentials that a range has decides which hardware is found. The default is servers.
const HARDWARE_BY_CREDENTIAL: [(&str, Hardware); 4] = [
    ("deviceChassisCredRef", Hardware::Chassis),
    ("deviceServerCredRef", Hardware::Rack),
    ("deviceSwitchCredRef", Hardware::Switch),
    ("deviceStorageCredRef", Hardware::Storage),
];

pub(super) fn create(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    for range in ranges(&call.body) {
        addresses(range).map_err(|message| ApiError::violates_state(400, message))?;
        for id in HARDWARE_BY_CREDENTIAL
            .iter()
            .filter_map(|(key, _)| given(range, key))
        {
            let unknown = |error| ApiError {
                status: 400,
                ..error
            };
            state.collection(CREDENTIAL).get(id).map_err(unknown)?;
        }
    }
    let discovery = crud::create(state, call, call.body.clone(), context)?;
    Ok(call.output(discovery))
}

/// Finds the devices. `failures` says how many of the first addresses fail instead, and why.
/// Returns whether every address gave a device.
pub(super) fn finish(
    state: &mut State,
    id: &str,
    failures: Option<&(usize, String)>,
    context: &Context,
) -> bool {
    let discovery = state.collection(DISCOVERY).get(id).unwrap_or_default();
    let mut results = Vec::new();
    for range in ranges(&discovery) {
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
            for device in discover(state, range, address, &context.date()) {
                let device = state.collection(DEVICE).get(&device).unwrap_or_default();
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
    state
        .collection(DISCOVERY)
        .edit(id, |discovery| merge(discovery, changes));
    *state.children("DiscoveryResult", id) = results;
    found_all
}

/// The ids of the device at the address and, if that is a new chassis, of its blades.
fn discover(state: &mut State, range: &Value, address: Ipv4Addr, date: &str) -> Vec<String> {
    if let Ok(known) = state
        .collection(DEVICE)
        .find("ipAddress", &address.to_string())
    {
        return vec![state.collection(DEVICE).id_of(&known)];
    }
    let named = HARDWARE_BY_CREDENTIAL
        .iter()
        .find(|(key, _)| given(range, key).is_some());
    let (credential, hardware) = *named.unwrap_or(&HARDWARE_BY_CREDENTIAL[1]);
    let changes = |credential: &str| {
        let mut changes = json!({ "discoveredDate": date });
        if let Some(id) = given(range, credential) {
            changes["credId"] = id.into();
        }
        changes
    };
    let mut found = vec![inventory::add(
        state,
        hardware,
        address,
        changes(credential),
    )];
    if hardware == Hardware::Chassis {
        for _ in 0..BLADES_PER_CHASSIS {
            let mut changes = changes("deviceServerCredRef");
            changes["chassisId"] = found[0].as_str().into();
            let address = inventory::spare_address(state);
            found.push(inventory::add(state, Hardware::Blade, address, changes));
        }
    }
    found
}

fn ranges(discovery: &Value) -> impl Iterator<Item = &Value> {
    let list = &discovery["discoveryRequestList"];
    RANGE_KEYS.iter().flat_map(|key| items(&list[key]))
}

fn addresses(range: &Value) -> Result<RangeInclusive<Ipv4Addr>, String> {
    let parse = |text: &str| {
        let address = text.parse::<Ipv4Addr>();
        address.map_err(|_| format!("\"{text}\" is not an IPv4 address"))
    };
    let first = parse(&text(&range["deviceStartIp"]))?;
    let last = given(range, "deviceEndIp").map_or(Ok(first), parse)?;
    match last.to_bits().checked_sub(first.to_bits()) {
        Some(..MAX_RANGE_SIZE) => Ok(first..=last),
        _ => Err(format!(
            "{first} to {last} is not a range of 1 to {MAX_RANGE_SIZE} addresses"
        )),
    }
}

fn given<'a>(range: &'a Value, key: &str) -> Option<&'a str> {
    range[key].as_str().filter(|text| !text.is_empty())
}
