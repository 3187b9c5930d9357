//! Adds an item at the front of a list, for `Fault::drift`.

use std::sync::Arc;

use serde_json::{Value, json};

use super::listing::Selection;
use super::{State, crud};
use crate::body::{at, text};

/// Copies the first selected item, so that the new one passes the same filters and sorts beside it.
pub(super) fn add_item<L>(state: &mut State<L>, model: &'static str, selection: Selection) {
    let first = state.collection(model).select(selection).first().cloned();
    let first = first.unwrap_or_else(|| Arc::new(json!({})));
    let first_id = state.collection(model).id_of(&first);
    let (id, suffix) = (crud::new_id(state, model), state.new_number());
    let mut originals = vec![(model, first)];
    for view in state.other_views(model) {
        let item = state.collection(view).get(&first_id);
        originals.extend(item.map(|item| (view, item)));
    }
    for (model, original) in originals {
        let mut copy = Value::clone(&original);
        crud::set(&mut copy, state.collection(model).id_path, id.clone());
        if let Some(path) = &state.api.models[model].name_property {
            let name = format!("{}-{suffix}", text(at(&original, path)));
            crud::set(&mut copy, path, name.into());
        }
        if let Some(members) = copy.as_object_mut() {
            members.retain(|key, _| !state.rules.not_copied.contains(&key.as_str()));
        }
        state.collection(model).put_first(copy);
    }
}
