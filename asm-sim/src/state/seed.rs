//! What a simulator starts with: the made-up items of `seed.json`, and as many devices as asked for.

use std::collections::{BTreeMap, HashMap};
use std::net::Ipv4Addr;
use std::sync::{Arc, LazyLock};

use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::{Value, json};

use super::State;
use super::inventory::{self, Hardware};
use crate::Builder;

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

impl State {
    pub fn seeded(settings: &Builder, mut random: fastrand::Rng) -> Self {
        let shared =
            |(model, value): (&'static String, &Value)| (&**model, Arc::new(value.clone()));
        let mut state = Self {
            collections: HashMap::new(),
            children: HashMap::new(),
            settings: SEED.settings.iter().map(shared).collect(),
            jobs: IndexMap::new(),
            last_jobs: HashMap::new(),
            executions: IndexMap::new(),
            job_polls: settings.job_polls,
            last_number: FIRST_NUMBER + random.u64(..1000),
            random,
        };
        for (model, items) in &SEED.items {
            items
                .iter()
                .for_each(|it| state.collection(model).put(it.clone()));
        }
        state.add_devices(settings.devices);
        state
    }

    fn add_devices(&mut self, count: usize) {
        let addresses = Ipv4Addr::new(10, 16, 0, 1)..;
        let hosts = addresses.filter(|address| !matches!(address.octets()[3], 0 | 255));
        let mut chassis = String::new();
        for ((position, hardware), address) in
            RACK.into_iter().cycle().take(count).enumerate().zip(hosts)
        {
            let (day, hour) = (self.random.u8(1..=28), self.random.u8(8..18));
            let mut changes = json!({
                "discoveredDate": format!("2016-11-{day:02}T{hour:02}:30:00.000+00:00"),
                "compliance": if position % 5 == 1 { "NONCOMPLIANT" } else { "COMPLIANT" },
                "health": match self.random.u8(..20) {
                    0 => "RED",
                    1 | 2 => "YELLOW",
                    _ => "GREEN",
                },
            });
            if hardware == Hardware::Blade {
                changes["chassisId"] = chassis.as_str().into();
            }
            let id = inventory::add(self, hardware, address, changes);
            if hardware == Hardware::Chassis {
                chassis = id;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::api::{API, Model, Type};

    /// Stricter than the check of a request: no unknown member, and no unlisted value.
    fn assert_listed(ty: &Type, value: &Value) {
        match (ty, value) {
            (Type::Model(key), _) => assert_members(&API.models[key], value),
            (Type::Union(key), _) => {
                let union = &API.unions[key];
                let kind = &union.kinds[value[&union.tag].as_str().unwrap()];
                assert_members(&API.models[kind], value);
            }
            (Type::Enum(key), _) => {
                assert!(API.enums[key].iter().any(|it| *value == it[0]), "{value}")
            }
            (Type::List(ty), Value::Array(items)) => {
                items.iter().for_each(|it| assert_listed(ty, it))
            }
            (Type::Map(ty), Value::Object(map)) => {
                map.values().for_each(|it| assert_listed(ty, it))
            }
            (Type::Integer | Type::Number, Value::Number(_)) | (Type::Boolean, Value::Bool(_)) => {}
            (Type::String | Type::DateTime, Value::String(_)) => {}
            _ => panic!("{value} is not a {ty:?}"),
        }
    }

    fn assert_members(model: &Model, value: &Value) {
        for (key, member) in value.as_object().unwrap() {
            let property = model.properties.iter().find(|it| it.name == *key);
            assert_listed(&property.expect(key).ty, member);
        }
    }

    #[test]
    fn every_seeded_item_has_an_id_of_its_own() {
        let mut state = State::seeded(&Builder::default(), fastrand::Rng::with_seed(1));
        for (model, items) in &SEED.items {
            assert_eq!(
                state.collection(model).iter().count(),
                items.len(),
                "{model}"
            );
        }
    }

    #[test]
    fn the_seed_holds_only_what_the_spec_lists() {
        let state = State::seeded(&Builder::default(), fastrand::Rng::with_seed(1));
        for (key, all) in &state.collections {
            all.iter()
                .for_each(|it| assert_members(&API.models[*key], it));
        }
        for ((key, _), parts) in &state.children {
            parts
                .iter()
                .for_each(|it| assert_members(&API.models[*key], it));
        }
        for (key, settings) in &state.settings {
            assert_members(&API.models[*key], settings);
        }
    }
}
