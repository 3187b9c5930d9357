//! What a simulator starts with: the made-up items of `seed.json`, and as many devices as asked for.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;
use std::sync::{Arc, LazyLock};

use serde::Deserialize;
use serde_json::{Value, json};

use super::State;
use super::inventory::{self, Hardware};

/// A device takes about 4 kB of memory.
const MAX_DEVICES: usize = 1_000_000;

/// The inventory repeats this sequence of hardware.
const RACK: [Hardware; 12] = {
    use Hardware::{Blade, Chassis, Rack, Storage, Switch};
    [
        Rack, Rack, Rack, Chassis, Blade, Blade, Blade, Rack, Switch, Rack, Rack, Storage,
    ]
};

/// Above the integer ids in `seed.json`.
const FIRST_NUMBER: u64 = 100;

/// The contents of `seed.json`. Both maps are keyed by model.
#[derive(Deserialize)]
struct Seed {
    settings: BTreeMap<String, Value>,
    items: BTreeMap<String, Vec<Value>>,
}

static SEED: LazyLock<Seed> = LazyLock::new(|| {
    serde_json::from_str(include_str!("seed.json")).expect("seed.json has this shape")
});

pub(super) fn fill(state: &mut State) -> Result<(), String> {
    let devices = state.layer.devices;
    if devices > MAX_DEVICES {
        return Err(format!(
            "cannot seed {devices} devices: the maximum is {MAX_DEVICES}"
        ));
    }
    state.last_number = FIRST_NUMBER + state.random.u64(..1000);
    for (model, value) in &SEED.settings {
        state.singletons.insert(model, Arc::new(value.clone()));
    }
    for (model, items) in &SEED.items {
        (items.iter()).for_each(|item| state.collection(model).put(item.clone()));
    }
    add_devices(state, devices);
    Ok(())
}

fn add_devices(state: &mut State, count: usize) {
    let addresses = Ipv4Addr::new(10, 16, 0, 1)..;
    let hosts = addresses.filter(|address| !matches!(address.octets()[3], 0 | 255));
    let mut chassis = String::new();
    for ((position, hardware), address) in
        RACK.into_iter().cycle().take(count).enumerate().zip(hosts)
    {
        let (day, hour) = (state.random.u8(1..=28), state.random.u8(8..18));
        let mut changes = json!({
            "discoveredDate": format!("2016-11-{day:02}T{hour:02}:30:00.000+00:00"),
            "compliance": if position % 5 == 1 { "NONCOMPLIANT" } else { "COMPLIANT" },
            "health": match state.random.u8(..20) {
                0 => "RED",
                1 | 2 => "YELLOW",
                _ => "GREEN",
            },
        });
        if hardware == Hardware::Blade {
            changes["chassisId"] = chassis.as_str().into();
        }
        let id = inventory::add(state, hardware, address, changes);
        if hardware == Hardware::Chassis {
            chassis = id;
        }
    }
}

#[cfg(test)]
mod tests {
    use asm_description::Type;
    use asm_sim_engine::Simulator;
    use asm_sim_engine::lookup::properties_of;

    use super::*;
    use crate::Builder;
    use crate::appliance::{API, Appliance};

    fn seeded() -> Simulator<Appliance> {
        let builder = Builder::default().seed(1);
        let layer = |random| Appliance::new(&builder, random);
        Simulator::start(&API, &builder.engine_settings(), layer).unwrap()
    }

    /// Stricter than the check of a request: no unknown member, and no unlisted value.
    fn assert_listed(ty: &Type, value: &Value) {
        match (ty, value) {
            (Type::Model(_) | Type::Union(_), Value::Object(members)) => {
                if let Type::Union(name) = ty {
                    let union = &API.unions[name];
                    let tag = &value[union.tag.as_ref().unwrap()];
                    assert!(union.kinds.iter().any(|kind| *tag == kind.wire), "{tag}");
                }
                let properties = properties_of(&API, ty, value).unwrap();
                for (key, member) in members {
                    let property = properties.iter().find(|known| known.wire == *key);
                    assert_listed(&property.expect(key).ty, member);
                }
            }
            (Type::Enum(name), _) => {
                let mut values = API.enums[name].values.iter();
                assert!(values.any(|known| *value == known.wire), "{value}");
            }
            (Type::List(ty), Value::Array(items)) => {
                items.iter().for_each(|item| assert_listed(ty, item))
            }
            (Type::Map(ty), Value::Object(map)) => {
                map.values().for_each(|item| assert_listed(ty, item))
            }
            (Type::Integer | Type::Number, Value::Number(_)) | (Type::Boolean, Value::Bool(_)) => {}
            (Type::String | Type::DateTime, Value::String(_)) => {}
            _ => panic!("{value} is not a {ty:?}"),
        }
    }

    #[test]
    fn every_seeded_item_has_an_id_of_its_own() {
        let simulator = seeded();
        for (model, items) in &SEED.items {
            let stored = simulator.shared().state.collection(model).iter().count();
            assert_eq!(stored, items.len(), "{model}");
        }
    }

    #[test]
    fn the_seed_holds_only_what_the_spec_lists() {
        let simulator = seeded();
        let state = &simulator.shared().state;
        let check = |model: &str, item: &Value| assert_listed(&Type::Model(model.into()), item);
        for (model, all) in &state.collections {
            all.iter().for_each(|item| check(model, item));
        }
        for ((model, _), parts) in &state.children {
            parts.iter().for_each(|part| check(model, part));
        }
        for (model, settings) in &state.singletons {
            check(model, settings);
        }
    }
}
