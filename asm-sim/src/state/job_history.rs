//! The record of each job, which outlives the job and its item.

use serde_json::json;

use super::{State, jobs};
use crate::api_error::ApiError;
use crate::body::Output;
use crate::call::{Call, Context};

pub(super) struct Execution {
    /// The model and the id of the item that the job works on.
    item: (&'static str, String),
    status: &'static str,
}

/// Records a new job on an item, and returns the job's name.
pub(super) fn open(state: &mut State, model: &'static str, id: &str) -> String {
    let name = format!("Job-{:08}", state.executions.len() + 1);
    let execution = Execution {
        item: (model, id.to_owned()),
        status: "STARTING",
    };
    state.executions.insert(name.clone(), execution);
    name
}

pub(super) fn set_status(state: &mut State, name: &str, status: &'static str) {
    state.executions[name].status = status;
}

/// A read of a running job's status advances the job, as a read of its item does.
pub(super) fn status(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let name = call.id();
    let execution = state.executions.get(name);
    let execution = execution.ok_or_else(|| ApiError::not_found("job", name))?;
    let item = execution.item.clone();
    if state.jobs.get(&item).is_some_and(|job| job.name == name) {
        jobs::advance(state, item, context);
    }
    let status = json!(state.executions[name].status);
    Ok(Output::returned(call.operation, status))
}
