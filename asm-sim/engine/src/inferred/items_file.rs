//! Reads the items that a simulator starts with.
//!
//! The file is JSON: `{"format": 1, "items": {"/pets": [{"name": "Emma"}]}}`.

use asm_description::Simulate;
use asm_description::collections;
use jiff::Timestamp;
use serde_json::{Value, json};

use super::items::Draft;
use super::{Inferred, values};
use crate::body::exact::{self, Way};
use crate::call::values_in;
use crate::lookup::property;
use crate::routing::Router;
use crate::state::State;

pub(super) fn load(state: &mut State<Inferred>, router: &Router, text: &str) -> Result<(), String> {
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}');
    let file: Value =
        serde_json::from_str(text).map_err(|error| format!("it is not JSON: {error}"))?;
    if file["format"] != 1 {
        return Err(
            "it needs `\"format\": 1`, which is the only format that this version reads".to_owned(),
        );
    }
    if let Some((key, _)) = file
        .as_object()
        .into_iter()
        .flatten()
        .find(|(key, _)| !["format", "items"].contains(&key.as_str()))
    {
        return Err(format!("it has the unknown key {key:?}"));
    }
    let mut lists = Vec::from_iter(
        file["items"]
            .as_object()
            .ok_or("it needs `items`, with a list for each collection's path")?,
    );
    // A parent's path is shorter than those of its children.
    lists.sort_by_key(|(path, _)| path.matches('/').count());
    for (path, items) in lists {
        let items = items
            .as_array()
            .ok_or_else(|| format!("{path:?} needs a list"))?;
        add(state, router, &router.spec_path(path), items)
            .map_err(|problem| format!("{path:?}{problem}"))?;
    }
    Ok(())
}

fn add(
    state: &mut State<Inferred>,
    router: &Router,
    path: &str,
    items: &[Value],
) -> Result<(), String> {
    let api = state.api;
    let collection = ["POST", "GET"].into_iter().find_map(|method| {
        let (_, operation) = router.operation_at(method, path)?;
        let action = state.layer.plan.actions.get(&operation.route.to_string())?;
        matches!(action.role, Simulate::Create | Simulate::List)
            .then_some((operation, action.model))
    });
    let (operation, model) = collection.ok_or(" is not the path of a collection")?;
    let values = Vec::from_iter(
        values_in(operation, path)?
            .into_iter()
            .map(|(_, value)| value),
    );
    let located = state
        .locate(&collections::shape(&operation.route), &values)
        .map_err(|error| format!(": {}", error.message))?;
    state.layer.stored.insert(model);
    let user = state.layer.credentials.user.clone();
    for (position, given) in items.iter().enumerate() {
        let mut item = json!({});
        for (name, value) in given
            .as_object()
            .ok_or_else(|| format!("[{position}] is not an object"))?
        {
            let known = property(&api.models[model].properties, name);
            if !known.is_some_and(|known| known.write_only) {
                values::set(&mut item, name, value.clone());
            }
        }
        let draft = Draft {
            model,
            item,
            user: &user,
            now: Timestamp::now(),
            is_first: false,
        };
        let stored = state
            .add(&located, draft)
            .map_err(|error| format!("[{position}]: {}", error.message))?;
        for property in &api.models[model].properties {
            let checked = exact::member(api, property, stored.item.get(&property.wire), Way::Reply);
            checked.map_err(|problem| format!("[{position}].{}{problem}", property.wire))?;
        }
    }
    Ok(())
}
