//! Lowers the types that an operation gives by status.

use super::Scope;
use crate::ir::{self, Type};
use crate::{names, spec};

pub(super) fn replies(
    scope: &Scope<'_>,
    key: &str,
    operation: &spec::Operation,
) -> Option<ir::Replies> {
    let mut variants = Vec::from_iter(operation.replies.iter().map(|(&status, ty)| ir::Reply {
        status,
        name: names::reply_variant(status),
        ty: ty.as_ref().map(|ty| scope.resolve(ty)),
    }));
    variants.sort_by_key(|it| it.status);
    let name = names::reply(key);
    (!variants.is_empty()).then_some(ir::Replies { name, variants })
}

/// An operation that lists any errors gets `api.error_body` as its default.
pub(super) fn errors(scope: &Scope<'_>, operation: &spec::Operation) -> Vec<(String, Type)> {
    let own = operation.errors.iter();
    let mut errors = Vec::from_iter(own.map(|(status, ty)| (status.clone(), scope.resolve(ty))));
    if let Some(model) = &scope.spec.api.error_body
        && !errors.is_empty()
        && !operation.errors.contains_key("default")
    {
        errors.push(("default".to_owned(), Type::Model(scope.model_name(model))));
    }
    // Digits sort before `X`, and both before `default`.
    errors.sort_by(|a, b| a.0.cmp(&b.0));
    errors
}
