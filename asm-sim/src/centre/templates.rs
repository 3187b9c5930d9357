//! The ways to make a template other than by sending one whole.

use std::sync::Arc;

use serde_json::json;

use super::kinds::TEMPLATE;
use super::{DataCentre, merge, usual};
use crate::body::{Output, text};
use crate::call::{Call, Occasion};
use crate::refusal::Refusal;

/// The original, named by the path or else by the body, with the body's members set.
pub(super) fn copy(
    centre: &mut DataCentre,
    call: &Call,
    occasion: &Occasion,
) -> Result<Output, Refusal> {
    let original = match usual::subject(centre, call)? {
        Some(subject) => Some(subject.item),
        None => {
            let ids = ["originalTemplateId", "id"].map(|key| text(&call.body[key]));
            ids.iter().find_map(|id| centre.all(TEMPLATE).get(id).ok())
        }
    };
    let mut copy = original.map_or_else(|| json!({}), Arc::unwrap_or_clone);
    merge(&mut copy, call.body.clone());
    copy["draft"] = true.into();
    let copy = usual::create(centre, call, copy, occasion)?;
    Ok(Output::returned(call.operation, copy))
}

/// Makes an empty draft: the format of an exported template is unknown.
pub(super) fn upload(
    centre: &mut DataCentre,
    call: &Call,
    occasion: &Occasion,
) -> Result<Output, Refusal> {
    let draft = json!({
        "templateName": call.body["templateName"],
        "templateDescription": call.body["description"],
        "category": call.body["category"],
        "draft": true,
    });
    let draft = usual::create(centre, call, draft, occasion)?;
    Ok(Output::returned(call.operation, draft))
}

/// The guide says that deleting a template again does no harm.
pub(super) fn delete(
    centre: &mut DataCentre,
    call: &Call,
    _: &Occasion,
) -> Result<Output, Refusal> {
    centre.all(TEMPLATE).remove(call.id());
    Ok(Output::Nothing)
}
