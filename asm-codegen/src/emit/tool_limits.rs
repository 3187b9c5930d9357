//! The parts of the format that only a standalone crate supports.
//!
//! The `asm` command, the simulator and the conformance tests cover what ASM's API uses. A spec that
//! needs more is refused, so that none of them sends or expects the wrong request.

use super::Error;
use crate::ir::{Api, Location, Operation, Type};

/// Refuses the first operation that uses such a part.
pub fn check(api: &Api) -> Result<(), Error> {
    for resource in &api.resources {
        for operation in &resource.operations {
            if let Some(what) = unsupported(operation) {
                let subject = format!("`{}.{}`", resource.key, operation.key);
                return Err(Error::StandaloneOnly { subject, what });
            }
        }
    }
    Ok(())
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
    ];
    features
        .into_iter()
        .find_map(|(is_used, what)| is_used.then_some(what))
}
