//! What the appliance says about itself. The values are those of `seed.json`.

use super::State;
use crate::api::Type;
use crate::api_error::ApiError;
use crate::body::Output;
use crate::call::{Call, Context};

/// The stored settings of the model that the call returns.
pub(super) fn report(state: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    let model = call.operation.returns.as_ref().and_then(Type::model);
    let report = model.and_then(|model| state.settings.get(model)).cloned();
    Ok(Output::returned(call.operation, report.unwrap_or_default()))
}

/// The real values are unknown, so this repeats the status of the lifecycle manager.
pub(super) fn status(state: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    let status = state.settings["LcmStatus"]["lcmStatus"].clone();
    Ok(Output::returned(call.operation, status))
}
