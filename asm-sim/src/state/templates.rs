//! Copying, exporting, uploading, deleting and filtering templates.

use std::sync::Arc;

use asm_sim_engine::body::{Output, merge, text};
use asm_sim_engine::state::crud;
use asm_sim_engine::state::listing::Filter;
use asm_sim_engine::{ApiError, Call, Context};
use serde_json::{Value, json};

use super::State;
use super::models::TEMPLATE;

/// Copies the template that the path or the body names, and applies the body's members to the copy.
pub(super) fn copy(state: &mut State, call: &Call, context: &Context) -> Result<Output, ApiError> {
    let original = match crud::path_item(state, call)? {
        Some(path_item) => Some(path_item.item),
        None => {
            let ids = ["originalTemplateId", "id"].map(|key| text(&call.body[key]));
            ids.iter()
                .find_map(|id| state.collection(TEMPLATE).get(id).ok())
        }
    };
    let mut copy = original.map_or_else(|| json!({}), Arc::unwrap_or_clone);
    merge(&mut copy, call.body.clone());
    copy["draft"] = true.into();
    let copy = crud::create(state, call, copy, context)?;
    Ok(call.output(copy))
}

/// Returns the template that was sent, unencrypted: the format of an exported template is unknown.
pub(super) fn export(_: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    if call.operation.body_model() == Some(TEMPLATE) {
        return Ok(call.output(call.body.clone()));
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
    Ok(call.output(draft))
}

/// Succeeds even if the template does not exist, as the guide says.
pub(super) fn delete(state: &mut State, call: &Call, _: &Context) -> Result<Output, ApiError> {
    state.collection(TEMPLATE).remove(call.id());
    Ok(Output::Nothing)
}

/// Reads a filter in the grammar of `GET /template`.
pub(super) fn filter(text: &str, call: &Call, model: &str) -> Result<Filter, ApiError> {
    let parts = (text.split_once(" eq \""))
        .and_then(|(column, rest)| Some(["eq", column, rest.strip_suffix('"')?]));
    parts
        .ok_or_else(|| format!("The filter {text} is not of the form name eq \"web\""))
        .and_then(|parts| Filter::from_parts(&parts, call, model))
        .map_err(|message| ApiError::violates_spec(400, message))
}
