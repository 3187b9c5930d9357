//! The parts of the format that only a standalone crate supports.
//!
//! The `asm` command, the simulator and the conformance tests cover what ASM's API uses. A spec that
//! needs more is refused, so that none of them sends or expects the wrong request.

use super::Error;
use crate::ir::{Api, Location, Model, Operation, Type};

/// Refuses the first setting, operation or type that uses such a part.
pub fn check(api: &Api) -> Result<(), Error> {
    if let Some(what) = unsupported_setting(api) {
        let subject = "the API".to_owned();
        return Err(Error::StandaloneOnly { subject, what });
    }
    for resource in &api.resources {
        for operation in &resource.operations {
            if let Some(what) = unsupported(operation) {
                let subject = format!("`{}.{}`", resource.key, operation.key);
                return Err(Error::StandaloneOnly { subject, what });
            }
        }
    }
    let models = (api.models.values()).map(|it| (&it.item, unsupported_in_model(it)));
    let unions = (api.unions.values()).map(|it| (&it.item, it.base.is_none().then_some("no base")));
    let enums =
        (api.enums.values()).map(|it| (&it.item, it.is_integer.then_some("integer values")));
    match models
        .chain(unions)
        .chain(enums)
        .find_map(|(item, what)| Some((item, what?)))
    {
        Some((item, what)) => Err(Error::StandaloneOnly {
            subject: format!("`{}`", item.key),
            what,
        }),
        None => Ok(()),
    }
}

fn holds_union(ty: &Type) -> bool {
    matches!(ty.innermost(), Type::Union(_))
}

fn unsupported_in_model(model: &Model) -> Option<&'static str> {
    let types = model.properties.iter().map(|it| &it.ty);
    match Vec::from_iter(types.filter(|ty| holds_union(ty)))[..] {
        _ if model.extends.len() > 1 => Some("several bases"),
        [] | [Type::Union(_)] => None,
        _ => Some("several unions, or one in a list or a map"),
    }
}

fn unsupported_setting(api: &Api) -> Option<&'static str> {
    let usual_pages = api.conventions.offset_pages();
    let settings = [
        (api.auth.is_some(), "an `api.auth` other than ASM's login"),
        (api.server.is_some(), "`api.server`"),
        (api.package.runtime.is_some(), "`api.package.runtime`"),
        (api.pages().any(|it| *it != usual_pages), "`pages`"),
    ];
    (settings.into_iter()).find_map(|(is_used, what)| is_used.then_some(what))
}

fn unsupported(operation: &Operation) -> Option<&'static str> {
    let inputs = || operation.inputs.iter();
    let features = [
        (
            !operation.route.is_plain(),
            "a path of more than plain words and placeholders",
        ),
        (
            operation.body_media_type.is_some(),
            "a form or `body_media_type`",
        ),
        (
            operation.body().is_some_and(|it| !it.required),
            "`body_optional`",
        ),
        (inputs().any(|it| it.ty == Type::Upload), "an upload"),
        (
            inputs().any(|it| it.location == Location::Cookie),
            "a cookie",
        ),
        (
            inputs().any(|it| it.style.is_some()),
            "a parameter with a style or an object",
        ),
        (operation.server.is_some(), "`server`"),
        (operation.accept.is_some(), "`accept`"),
        (operation.stream.is_some(), "`stream`"),
        (
            operation
                .follow_ups
                .iter()
                .any(|next| next.resource.is_some()),
            "a waiter of another resource",
        ),
        (operation.returns_null, "`returns_null`"),
        (!operation.credentials.is_empty(), "`credentials`"),
        (operation.replies.is_some(), "`replies`"),
        (!operation.errors.is_empty(), "`errors`"),
        (
            operation.media_type.is_some() && operation.returns != Some(Type::Bytes),
            "a reply in text",
        ),
        (
            inputs()
                .map(|it| &it.ty)
                .chain(&operation.returns)
                .any(holds_union),
            "a union as an input or a reply",
        ),
    ];
    features
        .into_iter()
        .find_map(|(is_used, what)| is_used.then_some(what))
}
