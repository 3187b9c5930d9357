//! A credential counts the devices that use it.

use std::sync::Arc;

use asm_sim_engine::body::Output;
use asm_sim_engine::state::crud;
use asm_sim_engine::{ApiError, Call, Context};
use serde_json::json;

use super::State;
use super::models::{CREDENTIAL, DEVICE};

pub(super) fn get(state: &mut State, call: &Call, context: &Context) -> Result<Output, ApiError> {
    let devices = state.collection(DEVICE).iter();
    let users = devices
        .filter(|device| device["credId"] == call.id())
        .count();
    let stored = state.collection(CREDENTIAL).get(call.id())?;
    if users == 0 || !stored["references"].is_null() {
        return crud::handle(state, call, context);
    }
    let mut counted = Arc::unwrap_or_clone(stored);
    counted["references"] = json!({"devices": users, "policies": 0, "totalReferences": users});
    Ok(call.output(counted))
}
