//! The addresses that a network hands out from its static ranges.

use std::collections::BTreeSet;
use std::net::Ipv4Addr;

use serde_json::{Value, json};

use super::kinds::NETWORK;
use super::{DataCentre, items};
use crate::body::{Output, at, text};
use crate::call::{Call, Occasion};
use crate::refusal::Refusal;

const ADDRESS: &str = "IpAddress";
const MOST_AT_ONCE: usize = 1024;

pub(super) fn assign(
    centre: &mut DataCentre,
    call: &Call,
    _: &Occasion,
) -> Result<Output, Refusal> {
    let parameter = |name| call.request.parameter(name).unwrap_or_default();
    let (id, usage) = (parameter("networkId"), parameter("usageGUID"));
    let network = centre.all(NETWORK).get(id);
    let network = network.map_err(|refusal| Refusal {
        status: 400,
        ..refusal
    })?;
    let wanted = parameter("numberToReserve").parse().unwrap_or(usize::MAX);
    let assigned = centre.parts(ADDRESS, id);
    let taken = members(assigned, "ipaddress");
    let free = pool(&network).filter(|address| !taken.contains(address));
    let chosen = Vec::from_iter(free.take(wanted.min(MOST_AT_ONCE)));
    if chosen.len() < wanted {
        let message = format!("The network can assign {} addresses at once", chosen.len());
        return Err(Refusal::against_state(400, message));
    }
    let entry = |it| json!({"id": it, "ipaddress": it, "state": "ASSIGNED", "usageId": usage});
    assigned.extend(chosen.iter().map(entry));
    Ok(Output::Nothing)
}

pub(super) fn release(
    centre: &mut DataCentre,
    call: &Call,
    _: &Occasion,
) -> Result<Output, Refusal> {
    let usage = call.request.parameter("usageGUID").unwrap_or_default();
    for ((model, _), parts) in &mut centre.parts {
        parts.retain(|part| *model != ADDRESS || part["usageId"] != usage);
    }
    Ok(Output::Nothing)
}

pub(super) fn usage_ids(
    centre: &mut DataCentre,
    call: &Call,
    _: &Occasion,
) -> Result<Output, Refusal> {
    centre.all(NETWORK).get(call.id())?;
    let ids = members(centre.parts(ADDRESS, call.id()), "usageId");
    Ok(Output::returned(call.operation, json!({ "usageIds": ids })))
}

fn members(addresses: &[Value], key: &str) -> BTreeSet<String> {
    addresses.iter().map(|it| text(&it[key]).into()).collect()
}

fn pool(network: &Value) -> impl Iterator<Item = String> {
    let ranges = items(at(network, "staticNetworkConfiguration.ipRange")).iter();
    let end = |range: &Value, key| range[key].as_str()?.parse::<Ipv4Addr>().ok();
    let ranges = ranges.filter_map(move |it| Some(end(it, "startingIp")?..=end(it, "endingIp")?));
    ranges.flatten().map(|address| address.to_string())
}
