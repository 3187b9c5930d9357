//! Devices. A server or a chassis is a managed device too, under the same id.

use std::net::Ipv4Addr;

use asm_sim_engine::body::{Output, items, merge, text};
use asm_sim_engine::state::crud;
use asm_sim_engine::{ApiError, Call, Context};
use serde_json::{Value, json};

use super::State;
use super::models::{CHASSIS, DEVICE, SERVER};

const LOG_ENTRY: &str = "ChassisLogEntry";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hardware {
    Rack,
    Blade,
    Chassis,
    Switch,
    Storage,
}

impl Hardware {
    /// The `deviceType`, the `discoverDeviceType`, and the models to choose from.
    fn types_and_models(self) -> (&'static str, &'static str, &'static [&'static str]) {
        match self {
            Self::Rack => (
                "RackServer",
                "IDRAC8",
                &["PowerEdge R630", "PowerEdge R730"],
            ),
            Self::Blade => (
                "BladeServer",
                "IDRAC8",
                &["PowerEdge M630", "PowerEdge M830"],
            ),
            Self::Chassis => ("ChassisM1000e", "CMC", &["PowerEdge M1000e"]),
            Self::Switch => ("Switch", "FORCE10_S4048", &["S4048-ON"]),
            Self::Storage => ("StorageGroup", "EM", &["Compellent SC4020"]),
        }
    }

    fn default_credential(self) -> &'static str {
        match self {
            Self::Rack | Self::Blade => "default-server",
            Self::Chassis => "default-chassis",
            Self::Switch => "default-switch",
            Self::Storage => "default-storage",
        }
    }
}

/// Adds a ready, healthy and compliant device with the `changes` made to it, and returns its id.
pub(super) fn add(
    state: &mut State,
    hardware: Hardware,
    address: Ipv4Addr,
    changes: Value,
) -> String {
    let (device_type, discovered_as, models) = hardware.types_and_models();
    let (id, tag) = (state.new_id(), service_tag(state.new_number()));
    let mut device = json!({
        "refId": id,
        "serviceTag": tag,
        "displayName": tag,
        "puppetCertName": format!("{device_type}-{tag}").to_lowercase(),
        "deviceType": device_type,
        "discoverDeviceType": discovered_as,
        "model": state.random.choice(models),
        "vendor": "Dell",
        "ipAddress": address,
        "credId": hardware.default_credential(),
        "state": "READY",
        "managedState": "MANAGED",
        "health": "GREEN",
        "compliance": "COMPLIANT",
    });
    merge(&mut device, changes);
    match hardware {
        Hardware::Rack | Hardware::Blade => {
            let extra = json!({"credentialId": device["credId"], "powerState": "POWER_ON"});
            state.collection(SERVER).put(details(&device, extra));
        }
        Hardware::Chassis => add_chassis(state, &device, &id),
        Hardware::Switch | Hardware::Storage => {}
    }
    state.collection(DEVICE).put(device);
    id
}

fn add_chassis(state: &mut State, device: &Value, id: &str) {
    let iom = json!({
        "managementIP": spare_address(state),
        "serviceTag": service_tag(state.new_number()),
        "model": "PowerEdge M I/O Aggregator",
        "location": "A1",
    });
    let name = format!("CMC-{}", text(&device["serviceTag"]));
    let extra = json!({"credentialRefId": device["credId"], "name": name, "ioms": [iom]});
    state.collection(CHASSIS).put(details(device, extra));
    state.children(LOG_ENTRY, id).push(json!({
        "logTime": device["discoveredDate"],
        "severity": "INFO",
        "message": "The power supplies are redundant.",
    }));
}

/// The device as `/Server` or `/Chassis` returns it.
fn details(device: &Value, mut extra: Value) -> Value {
    for shared in ["refId", "serviceTag", "model", "health"] {
        extra[shared] = device[shared].clone();
    }
    extra["managementIP"] = device["ipAddress"].clone();
    extra
}

/// An address for a blade or an I/O module, outside the range of the seeded devices.
pub(super) fn spare_address(state: &mut State) -> Ipv4Addr {
    let [.., high, middle, low] = state.new_number().to_be_bytes();
    Ipv4Addr::new(10, high | 128, middle, low)
}

/// Seven letters and digits that look random, and differ for each number.
fn service_tag(number: u64) -> String {
    const ALPHABET: &[u8; 32] = b"0123456789BCDFGHJKLMNPQRSTVWXYZA";
    // Multiplying by an odd number permutes the 35 bits that are used.
    let bits = number.wrapping_mul(0x4_F1BB_CDCB);
    let digit = |place: u32| char::from(ALPHABET[(bits >> (5 * place)) as usize % 32]);
    (0..7).rev().map(digit).collect()
}

pub(super) fn delete_by_tag(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    if let Some(device) = crud::path_item(state, call)? {
        crud::remove(state, DEVICE, &device.id, context);
    }
    Ok(Output::Nothing)
}

pub(super) fn chassis_by_iom(
    state: &mut State,
    call: &Call,
    _: &Context,
) -> Result<Output, ApiError> {
    let is_asked_for = |iom: &Value| iom["managementIP"] == call.id();
    let mut all = state.collection(CHASSIS).iter();
    let chassis = all.find(|chassis| items(&chassis["ioms"]).iter().any(is_asked_for));
    let chassis = chassis.ok_or_else(|| ApiError::not_found(CHASSIS, call.id()))?;
    Ok(Output::One(CHASSIS, chassis.clone()))
}

pub(super) fn clear_sensor_log(
    state: &mut State,
    call: &Call,
    _: &Context,
) -> Result<Output, ApiError> {
    state.collection(CHASSIS).get(call.id())?;
    state.children(LOG_ENTRY, call.id()).clear();
    Ok(Output::Nothing)
}
