//! What the appliance says about itself. The values are those of `seed.json`.

use asm_sim_engine::body::Output;
use asm_sim_engine::{ApiError, Call, Context};

use super::State;

/// The stored settings of the model that the call returns.
pub(super) fn report(state: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    let model = call
        .operation
        .returns
        .as_ref()
        .and_then(asm_description::Type::model);
    let report = model.and_then(|model| state.singletons.get(model)).cloned();
    Ok(call.output(report.unwrap_or_default()))
}

/// The real values are unknown, so this repeats the status of the lifecycle manager.
pub(super) fn status(state: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    let status = state.singletons["LcmStatus"]["lcmStatus"].clone();
    Ok(call.output(status))
}
