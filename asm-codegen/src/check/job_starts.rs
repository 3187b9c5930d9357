//! The calls that start a waiter's job, and where the id to poll comes from.

use super::parameters::is_header_name;
use super::scope::{Scope, Type};
use super::waiters::operation;
use crate::diagnostics::Report;
use crate::read::Place;
use crate::spec::{JobStart, Operation, Resource, TypeRef, Waiter, starter};

/// One entry of `after`.
pub(super) fn check<'a>(
    scope: &Scope<'a>,
    (resource, waiter): (&'a Resource, &'a Waiter),
    key: &'a str,
    at: Place<'_>,
    report: &mut Report,
) {
    let Some(call) = find(scope, resource, key, at, report) else {
        return;
    };
    let Some(poll) = resource.operations.get(&waiter.poll) else {
        return;
    };
    let start = JobStart {
        waiter,
        poll,
        key,
        call,
        is_of_other_resource: !resource.operations.contains_key(key),
        has_property: &|ty, path| has_property(scope, ty, path, at),
    };
    // A wrong `id_from` is reported where it stands.
    if let (Err(name), false) = (start.ids(), waiter.id_from.contains_key(key)) {
        let message =
            format!("nothing in `{key}` or its reply is known to supply the poll's `{{{name}}}`");
        let help = format!(
            "name a placeholder or a property of the reply with `id_from: {{{key}: NAME}}`, or add `location: Location`"
        );
        report.error(at, message, help);
    }
}

/// `id_from` and `location`.
pub(super) fn keys<'a>(
    scope: &Scope<'a>,
    (resource, waiter): (&'a Resource, &'a Waiter),
    at: Place<'_>,
    report: &mut Report,
) {
    if let Some(header) = &waiter.location {
        let at = at.get("location");
        if header.is_empty() || !is_header_name(header) {
            report.error(
                at,
                format!("`{header}` cannot be the name of a header"),
                "write `Location`",
            );
        } else if waiter.gone || waiter.accepted.is_some() {
            report.error(
                at.key(),
                "`location` cannot go with `gone` or `accepted`",
                "remove one",
            );
        }
    }
    let poll = resource.operations.get(&waiter.poll);
    for ((key, name), at) in at.get("id_from").zip(&waiter.id_from) {
        let Some(call) = find(scope, resource, key, at, report) else {
            continue;
        };
        let mut replies = call.returns.iter().chain(call.replies.values().flatten());
        if !call.path.contains_key(name) && !replies.any(|ty| has_property(scope, ty, name, at)) {
            let message = format!(
                "`{key}` has no placeholder `{{{name}}}`, and its reply has no such property"
            );
            report.unknown(at, message, name, call.path.keys().map(String::as_str));
        } else if poll.is_some_and(|poll| poll.path.is_empty()) {
            report.error(
                at.key(),
                "`id_from` needs a poll with a placeholder",
                "remove it",
            );
        }
    }
}

fn find<'a>(
    scope: &Scope<'a>,
    resource: &'a Resource,
    key: &'a str,
    at: Place<'_>,
    report: &mut Report,
) -> Option<&'a Operation> {
    let resources = &scope.spec.resources;
    if let Some((.., call)) = starter(resources, resource, key) {
        return Some(call);
    } else if !key.contains('.') || resource.operations.contains_key(key) {
        return operation(resource, key, at.key(), report);
    }
    let known = Vec::from_iter(resources.iter().flat_map(|(other, resource)| {
        (resource.operations.keys()).map(move |name| format!("{other}.{name}"))
    }));
    report.unknown(
        at.key(),
        format!("there is no operation `{key}`"),
        key,
        known.iter().map(String::as_str),
    );
    None
}

fn has_property<'a>(scope: &Scope<'a>, ty: &'a TypeRef, path: &str, at: Place<'_>) -> bool {
    matches!(scope.resolve(ty), Type::Model(model) if scope.follow(model, path, at, &mut Report::default()).is_some())
}
