//! The addresses that a network hands out from its static ranges.

use std::collections::BTreeSet;
use std::net::Ipv4Addr;

use asm_sim_engine::body::{Output, at, items, text};
use asm_sim_engine::{ApiError, Call, Context};
use serde_json::{Value, json};

use super::State;
use super::models::NETWORK;

const ADDRESS: &str = "IpAddress";
const MAX_ASSIGNED_AT_ONCE: usize = 1024;

pub(super) fn assign(state: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    let parameter = |name| call.request.parameter(name).unwrap_or_default();
    let (id, usage) = (parameter("networkId"), parameter("usageGUID"));
    let network = state.collection(NETWORK).get(id);
    let network = network.map_err(|error| ApiError {
        status: 400,
        ..error
    })?;
    let wanted = parameter("numberToReserve").parse().unwrap_or(usize::MAX);
    let assigned = state.children(ADDRESS, id);
    let taken = members(assigned, "ipaddress");
    let free = pool(&network).filter(|address| !taken.contains(address));
    let chosen = Vec::from_iter(free.take(wanted.min(MAX_ASSIGNED_AT_ONCE)));
    if chosen.len() < wanted {
        let message = format!(
            "The network can assign at most {} addresses now",
            chosen.len()
        );
        return Err(ApiError::violates_state(400, message));
    }
    let entry = |address| json!({"id": address, "ipaddress": address, "state": "ASSIGNED", "usageId": usage});
    assigned.extend(chosen.iter().map(entry));
    Ok(Output::Nothing)
}

pub(super) fn release(state: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    let usage = call.request.parameter("usageGUID").unwrap_or_default();
    for ((model, _), parts) in &mut state.children {
        parts.retain(|part| *model != ADDRESS || part["usageId"] != usage);
    }
    Ok(Output::Nothing)
}

pub(super) fn usage_ids(state: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    state.collection(NETWORK).get(call.id())?;
    let ids = members(state.children(ADDRESS, call.id()), "usageId");
    Ok(call.output(json!({ "usageIds": ids })))
}

fn members(addresses: &[Value], key: &str) -> BTreeSet<String> {
    addresses
        .iter()
        .map(|address| text(&address[key]).into())
        .collect()
}

fn pool(network: &Value) -> impl Iterator<Item = String> {
    let ranges = items(at(network, "staticNetworkConfiguration.ipRange")).iter();
    let end = |range: &Value, key| range[key].as_str()?.parse::<Ipv4Addr>().ok();
    let ranges =
        ranges.filter_map(move |range| Some(end(range, "startingIp")?..=end(range, "endingIp")?));
    ranges.flatten().map(|address| address.to_string())
}
