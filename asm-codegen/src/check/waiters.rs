//! A waiter: what it polls, and the statuses that end it.

use std::collections::HashMap;

use super::enums::{fold, require_value};
use super::namespace::distinct;
use super::scope::{Scope, Type};
use crate::diagnostics::{Report, Spot};
use crate::read::Place;
use crate::spec::{Accepted, Mark, Operation, Parts, Reason, Resource, TypeRef, Waiter};

/// `operations` is where the resource lists them.
pub(super) fn check<'a>(
    scope: &Scope<'a>,
    (resource, operations): (&'a Resource, Place<'_>),
    waiter: &'a Waiter,
    at: Place<'a>,
    report: &mut Report,
) {
    for (key, at) in distinct(&waiter.after, at.get("after"), report) {
        super::job_starts::check(scope, (resource, waiter), key, at, report);
    }
    conditions(scope, resource, waiter, at.get("after_if"), report);
    super::job_starts::keys(scope, (resource, waiter), at, report);
    let statuses = outcomes(waiter, at, report);
    if waiter.deadline_minutes == Some(0) {
        let help = "give the minutes that the job may take";
        report.error(at.get("deadline_minutes"), "the deadline is 0", help);
    }
    let Some(poll) = operation(resource, &waiter.poll, at.get("poll"), report) else {
        return;
    };
    let item = match polled_type(scope, poll) {
        Ok(item) => item,
        Err(reason) => {
            return report.conflict(
                at.get("poll"),
                (operations.get(&waiter.poll).key(), "the operation"),
                format!("`{}` cannot be polled: {reason}", waiter.poll),
                "poll a `read-only` call that takes no body and returns one model or a bare status",
            );
        }
    };
    if let Some(it) = &waiter.accepted {
        accepted(scope, waiter, it, at.get("accepted"), report);
    }
    let (model, status) = match (scope.resolve(item), &waiter.status) {
        (Type::Model(model), Some(status)) => (model, status),
        (Type::Model(_), None) if !at.is_doubtful() => {
            return report.error(
                at.key(),
                "this waiter has no `status`",
                "name the property that holds it",
            );
        }
        (Type::Model(_) | Type::Unknown, _) => return,
        (bare, _) => return bare_status(waiter, (item, bare), statuses, at, report),
    };
    if let Some(status) = scope.property(model, status, at.get("status"), report) {
        scope.compared(status, at.get("status"), statuses, report);
    }
    if let Some(it) = &waiter.reason {
        reason(scope, model, it, at.get("reason"), report);
    }
    if let Some(it) = &waiter.parts {
        parts(scope, model, it, at.get("parts"), report);
    }
}

/// Each operation under `after_if` has a usual waiter too, and a body with these boolean properties.
fn conditions<'a>(
    scope: &Scope<'a>,
    resource: &'a Resource,
    waiter: &'a Waiter,
    at: Place<'_>,
    report: &mut Report,
) {
    for ((key, flags), at) in at.zip(&waiter.after_if) {
        let Some(operation) = operation(resource, key, at.key(), report) else {
            continue;
        };
        match resource.waiters.values().find(|it| it.after.contains(key)) {
            None => {
                let message = format!("no waiter follows `{key}` when the condition does not hold");
                report.error(
                    at.key(),
                    message,
                    "list it under `after` of its usual waiter",
                );
                continue;
            }
            Some(usual) if usual.poll != waiter.poll => {
                let message = format!("the usual waiter of `{key}` polls another operation");
                report.error(at.key(), message, "have both waiters poll the same one");
            }
            Some(_) => {}
        }
        let model = match operation.body.as_ref().map(|ty| scope.resolve(ty)) {
            Some(Type::Model(model)) => model,
            Some(_) => continue,
            None => {
                let message = format!("`{key}` has no body to look at");
                report.error(at.key(), message, "list it under `after` instead");
                continue;
            }
        };
        for (name, at) in at.zip(flags.keys()) {
            if let Some(member) = scope.property(model, name, at.key(), report)
                && !matches!(
                    scope.resolve(member.ty),
                    Type::Plain(TypeRef::Boolean) | Type::Unknown
                )
            {
                let message = format!("`{name}` is not a boolean");
                member.misused(at.key(), message, "name a flag of the body", report);
            }
        }
    }
}

fn parts<'a>(scope: &Scope<'a>, reply: &str, parts: &'a Parts, at: Place<'a>, report: &mut Report) {
    let Some(part) = entry_model(scope, reply, &parts.list, at.get("list"), report) else {
        return;
    };
    let failure = distinct(&parts.failure, at.get("failure"), report);
    if let Some(status) = scope.property(part, &parts.status, at.get("status"), report) {
        scope.compared(status, at.get("status"), failure, report);
    }
    let reason = parts.reason.iter().map(|name| (name, at.get("reason")));
    for (name, at) in at.get("names").zip(&parts.names).chain(reason) {
        scope.property(part, name, at, report);
    }
}

pub(super) fn operation<'a>(
    resource: &'a Resource,
    key: &str,
    at: impl Into<Spot>,
    report: &mut Report,
) -> Option<&'a Operation> {
    let found = resource.operations.get(key);
    if found.is_none() {
        let known = resource.operations.keys().map(String::as_str);
        let message = format!("this resource has no operation `{key}`");
        report.unknown(at, message, key, known);
    }
    found
}

fn polled_type<'a>(scope: &Scope<'a>, poll: &'a Operation) -> Result<&'a TypeRef, &'static str> {
    let has_status = |ty: &'a TypeRef| {
        matches!(
            scope.resolve(ty),
            Type::Model(_) | Type::Enum(_) | Type::Plain(TypeRef::String) | Type::Unknown
        )
    };
    match &poll.returns {
        _ if !poll.marks.contains(&Mark::ReadOnly) => Err("it is not marked `read-only`"),
        _ if poll.listing.paging.is_some() => Err("it is paged"),
        _ if poll.stream.is_some() => Err("it is a stream"),
        _ if poll.body.is_some() => Err("it takes a body"),
        Some(ty) if has_status(ty) => Ok(ty),
        _ => Err("it returns neither a model, a string nor an enum"),
    }
}

/// A poll that returns only the status has no properties for the waiter to name.
fn bare_status(
    waiter: &Waiter,
    (ty, resolved): (&TypeRef, Type<'_>),
    statuses: Vec<(&str, Place<'_>)>,
    at: Place<'_>,
    report: &mut Report,
) {
    let keys = [
        ("status", waiter.status.is_some()),
        ("reason", waiter.reason.is_some()),
        ("parts", waiter.parts.is_some()),
        ("accepted", waiter.accepted.is_some()),
    ];
    for (key, _) in keys.into_iter().filter(|(_, is_given)| *is_given) {
        let message = format!("`{key}` needs a poll that returns a model");
        report.error(at.get(key).key(), message, "remove it");
    }
    if let Type::Enum(enumeration) = resolved {
        for (status, at) in statuses {
            require_value(ty, enumeration, status, at, report);
        }
    }
}

fn accepted(
    scope: &Scope<'_>,
    own: &Waiter,
    accepted: &Accepted,
    at: Place<'_>,
    report: &mut Report,
) {
    let resources = &scope.spec.resources;
    let Some(resource) = resources.get(&accepted.resource) else {
        let message = format!("there is no resource `{}`", accepted.resource);
        return report.unknown(
            at.get("resource"),
            message,
            &accepted.resource,
            resources.keys().map(String::as_str),
        );
    };
    let Some(waiter) = resource.waiters.get(&accepted.waiter) else {
        let message = format!(
            "`{}` has no waiter `{}`",
            accepted.resource, accepted.waiter
        );
        let known = resource.waiters.keys().map(String::as_str);
        return report.unknown(at.get("waiter"), message, &accepted.waiter, known);
    };
    let takes_only_a_name = resource
        .operations
        .get(&waiter.poll)
        .is_none_or(|poll| poll.path.len() == 1);
    if own.gone || waiter.gone || waiter.status.is_some() || !takes_only_a_name {
        let help =
            "name a waiter that polls a bare status with one placeholder; neither may have `gone`";
        report.error(
            at.get("waiter"),
            "this waiter cannot follow a job by its name",
            help,
        );
    }
}

/// Every status that the waiter names. Each may have one meaning.
fn outcomes<'a>(
    waiter: &'a Waiter,
    at: Place<'a>,
    report: &mut Report,
) -> Vec<(&'a str, Place<'a>)> {
    let mut statuses = distinct(&waiter.success, at.get("success"), report);
    if statuses.is_empty() && !waiter.gone {
        let help = "list the statuses under `success`, or set `gone: true`";
        report.error(at.key(), "this waiter can never succeed", help);
    } else if !statuses.is_empty() && waiter.gone {
        let message = "with `gone`, no status means success";
        let gone = (at.get("gone").key(), "set here");
        report.conflict(at.get("success").key(), gone, message, "remove one");
    }
    let needs_action = at.get("needs_action").zip(waiter.needs_action.keys());
    let others = [
        (
            "failure",
            distinct(&waiter.failure, at.get("failure"), report),
        ),
        (
            "running",
            distinct(&waiter.running, at.get("running"), report),
        ),
        (
            "needs_action",
            needs_action.map(|(it, at)| (it.as_str(), at)).collect(),
        ),
    ];
    let mut meanings: HashMap<_, _> = statuses
        .iter()
        .map(|(it, at)| (fold(it), ("success", *at)))
        .collect();
    for (meaning, listed) in others {
        for (status, at) in listed {
            match meanings.insert(fold(status), (meaning, at)) {
                Some((first, first_at)) if first != meaning => {
                    let message = format!("`{status}` means both {first} and {meaning}");
                    report.conflict(at, (first_at, "the first meaning"), message, "remove one");
                }
                _ => statuses.push((status, at)),
            }
        }
    }
    statuses
}

fn reason<'a>(
    scope: &Scope<'a>,
    reply: &'a str,
    reason: &'a Reason,
    at: Place<'a>,
    report: &mut Report,
) {
    let holder = match &reason.list {
        Some(list) => entry_model(scope, reply, list, at.get("list"), report),
        None if reason.only.is_empty() => Some(reply),
        None => {
            let message = "`where` picks among the entries of a list";
            let help = "add `list`, or remove `where`";
            return report.error(at.get("where").key(), message, help);
        }
    };
    let Some(holder) = holder else { return };
    if let Some(text) = scope.property(holder, &reason.text, at.get("text"), report) {
        scope.compared(text, at.get("text"), [], report);
    }
    for ((wire, value), at) in at.get("where").zip(&reason.only) {
        if let Some(member) = scope.property(holder, wire, at.key(), report) {
            scope.compared(member, at.key(), [(value.as_str(), at)], report);
        }
    }
}

fn entry_model<'a>(
    scope: &Scope<'a>,
    reply: &str,
    list: &str,
    at: Place<'_>,
    report: &mut Report,
) -> Option<&'a str> {
    let member = scope.property(reply, list, at, report)?;
    if let TypeRef::List(item) = member.ty
        && let Type::Model(model) = scope.resolve(item)
    {
        return Some(model);
    }
    if !scope.is_unknown(member.ty) {
        let message = format!("`{list}` is not a list of models");
        member.misused(at, message, "name a property that lists models", report);
    }
    None
}
