//! The pass that gives calls what they have in edition 2. It runs after those of the fields.

use std::collections::BTreeMap;

use crate::ir::{Api, ErrorEnum, ErrorVariant, Operation, Type};
use crate::names;
use crate::spec::{self, Spec};

pub(super) fn extend(spec: &Spec, api: &mut Api) {
    api.maybe_setters = true;
    api.finds_plain_errors = true;
    for resource in &mut api.resources {
        let written = &spec.resources[&resource.key].operations;
        for operation in &mut resource.operations {
            operation.error_enum = error_enum(operation, &written[&operation.key]);
            // A page may lack a list that is relaxed.
            if let Some(Type::Model(page)) = &operation.returns {
                let properties = &api.models[page].properties;
                operation.required_items.take_if(|wire| {
                    !properties
                        .iter()
                        .any(|list| list.wire == *wire && list.expected)
                });
            }
        }
    }
}

/// A variant for each entry of `errors`, and one without a body for each other status of an error.
fn error_enum(operation: &Operation, written: &spec::Operation) -> Option<ErrorEnum> {
    let mut bodies = BTreeMap::new();
    let codes = operation.statuses.iter().map(|status| status.code);
    bodies.extend(
        codes
            .filter(|code| *code >= 400)
            .map(|code| (code.to_string(), None)),
    );
    let own = (operation.errors.iter()).filter(|(status, _)| written.errors.contains_key(status));
    bodies.extend(own.map(|(status, ty)| (status.clone(), Some(ty.clone()))));
    // Digits sort before `X`, and both before `default`.
    let variants = Vec::from_iter(bodies.into_iter().map(|(status, ty)| ErrorVariant {
        name: names::error_variant(&status),
        status,
        ty,
    }));
    let name = names::error_enum(&operation.key);
    (!variants.is_empty()).then_some(ErrorEnum { name, variants })
}
