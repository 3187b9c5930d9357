//! Copying, exporting, uploading and deleting templates.

use std::sync::Arc;

use serde_json::{Value, json};

use super::models::{self, TEMPLATE};
use super::{State, crud, merge};
use crate::api_error::ApiError;
use crate::body::{Output, text};
use crate::call::{Call, Context};

/// Copies the template that the path or the body names, and applies the body's members to the copy.
pub(super) fn copy(state: &mut State, call: &Call, context: &Context) -> Result<Output, ApiError> {
    let original = match crud::path_item(state, call)? {
        Some(path_item) => Some(path_item.item),
        None => {
            let ids = ["originalTemplateId", models::id(TEMPLATE)].map(|key| text(&call.body[key]));
            ids.iter()
                .find_map(|id| state.collection(TEMPLATE).get(id).ok())
        }
    };
    let mut copy = original.map_or_else(|| json!({}), Arc::unwrap_or_clone);
    merge(&mut copy, call.body.clone());
    copy["draft"] = true.into();
    let copy = crud::create(state, call, copy, context)?;
    Ok(Output::returned(call.operation, copy))
}

/// Returns the template that was sent, unencrypted: the format of an exported template is unknown.
pub(super) fn export(_: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    if call.operation.body_model() == Some(TEMPLATE) {
        return Ok(Output::returned(call.operation, call.body.clone()));
    }
    match &call.body["serviceTemplate"] {
        Value::Null => Err(ApiError::violates_state(
            400,
            "The request has no serviceTemplate to export",
        )),
        template => Ok(Output::File(template.to_string().into())),
    }
}

/// Makes an empty draft: the format of an exported template is unknown.
pub(super) fn upload(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let draft = json!({
        "templateName": call.body["templateName"],
        "templateDescription": call.body["description"],
        "category": call.body["category"],
        "draft": true,
    });
    let draft = crud::create(state, call, draft, context)?;
    Ok(Output::returned(call.operation, draft))
}

/// Succeeds even if the template does not exist, as the guide says.
pub(super) fn delete(state: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    state.collection(TEMPLATE).remove(call.id());
    Ok(Output::Nothing)
}
