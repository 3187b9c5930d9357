//! Adds an item at the front of a list, for `Fault::drift`.

use std::sync::Arc;

use serde_json::{Value, json};

use super::listing::Selection;
use super::models::{self, CHASSIS, DEVICE, SERVER};
use super::{State, crud};
use crate::body::{at, text};

/// Copies the first selected item, so that the new one passes the same filters and sorts beside it.
pub(super) fn add_item(state: &mut State, model: &'static str, selection: Selection) {
    let first = state.collection(model).select(selection).first().cloned();
    let first = first.unwrap_or_else(|| Arc::new(json!({})));
    let first_id = state.collection(model).id_of(&first);
    let (id, suffix) = (crud::new_id(state, model), state.new_number());
    // A server or a chassis is also stored as a device, under the same id.
    let hardware = [DEVICE, SERVER, CHASSIS];
    let mut originals = vec![(model, first)];
    for other in hardware {
        if other != model && hardware.contains(&model) {
            originals.extend(
                state
                    .collection(other)
                    .get(&first_id)
                    .map(|item| (other, item)),
            );
        }
    }
    for (model, original) in originals {
        let mut copy = Value::clone(&original);
        crud::set(&mut copy, models::id(model), id.clone());
        if let Some(path) = models::name(model) {
            let name = format!("{}-{suffix}", text(at(&original, path)));
            crud::set(&mut copy, path, name.into());
        }
        if let Some(members) = copy.as_object_mut() {
            // Two deployments cannot hold the same servers.
            members.remove("deploymentDevice");
        }
        state.collection(model).put_first(copy);
    }
}
