//! Cancelling a deployment's job, and the summaries that show each deployment's status.

use std::sync::Arc;

use asm_sim_engine::body::Output;
use asm_sim_engine::state::{crud, jobs};
use asm_sim_engine::{ApiError, Call, Context};
use serde_json::Value;

use super::State;
use super::models::DEPLOYMENT;

/// The real shape of a summary is unknown.
const SUMMARY: [&str; 4] = [
    "id",
    "deploymentName",
    "status",
    "deploymentHealthStatusType",
];

/// The cancellation is a job of its own, which takes the place of the running one.
pub(super) fn cancel(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let id = call.id();
    state.collection(DEPLOYMENT).get(id)?;
    if !state.jobs.contains_key(&(DEPLOYMENT, id.to_owned())) {
        let message = format!("The deployment {id} has no running job to cancel");
        return Err(ApiError::violates_state(400, message));
    }
    jobs::start(state, call, id, context);
    Ok(Output::Nothing)
}

pub(super) fn summaries(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    jobs::poll(state, call, context);
    let (page, _) = crud::page(state, call, DEPLOYMENT, context)?;
    let summary = |deployment: &Arc<Value>| {
        let members = SUMMARY
            .iter()
            .filter_map(|key| Some((*key, deployment.get(key)?.clone())));
        Arc::new(members.collect())
    };
    Ok(Output::Many(DEPLOYMENT, page.iter().map(summary).collect()))
}
