//! What a destructive call does on each kind of server.

use asm_description::{Operation, one_line};
use asm_runtime::__private::ApiKind;
use asm_runtime::__private::wire::{self, Record};

/// What the call does with this body on this kind, if the spec says.
pub fn effect(
    operation: &Operation,
    kind: Option<&ApiKind>,
    body: Option<&dyn Record>,
) -> Option<String> {
    let is_set = |property| {
        let value = body.and_then(|body| wire::member(body, property));
        value.is_some_and(|value| value.to_json() == "true")
    };
    let effect = operation.effects.iter().find(|effect| {
        let is_listed = kind.is_some_and(|kind| effect.kinds.iter().any(|key| key == kind.name));
        (is_listed || effect.kinds.is_empty())
            && (effect.when.iter()).all(|(property, value)| is_set(property) == *value)
    })?;
    Some(one_line(&Some(effect.doc.clone())))
}
