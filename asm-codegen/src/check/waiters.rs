//! A waiter: what it polls, and the statuses that end it.

use std::collections::HashMap;

use super::enums::fold;
use super::namespace::distinct;
use super::scope::{Scope, Type};
use crate::diagnostics::Report;
use crate::read::Place;
use crate::spec::{Mark, Operation, Reason, Resource, TypeRef, Waiter};

/// `operations` is where the resource lists them.
pub(super) fn check<'a>(
    scope: &Scope<'a>,
    (resource, operations): (&'a Resource, Place<'_>),
    waiter: &'a Waiter,
    at: Place<'a>,
    report: &mut Report,
) {
    for (key, at) in distinct(&waiter.after, at.get("after"), report) {
        operation(resource, key, at, report);
    }
    let statuses = outcomes(waiter, at, report);
    if waiter.deadline_minutes == Some(0) {
        let help = "give the minutes that the job may take";
        report.error(at.get("deadline_minutes"), "the deadline is 0", help);
    }
    let Some(poll) = operation(resource, &waiter.poll, at.get("poll"), report) else {
        return;
    };
    let model = match polled_model(scope, poll) {
        Ok(Some(model)) => model,
        Ok(None) => return,
        Err(reason) => {
            return report.conflict(
                at.get("poll"),
                (operations.get(&waiter.poll).key(), "the operation"),
                format!("`{}` cannot be polled: {reason}", waiter.poll),
                "poll a `read-only` call that takes no body and returns one model",
            );
        }
    };
    if let Some(status) = scope.property(model, &waiter.status, at.get("status"), report) {
        scope.compared(status, at.get("status"), statuses, report);
    }
    if let Some(it) = &waiter.reason {
        reason(scope, model, it, at.get("reason"), report);
    }
}

fn operation<'a>(
    resource: &'a Resource,
    key: &str,
    at: Place<'_>,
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

/// Nothing if the type is unknown.
fn polled_model<'a>(
    scope: &Scope<'a>,
    poll: &'a Operation,
) -> Result<Option<&'a str>, &'static str> {
    match poll.returns.as_ref().map(|ty| scope.resolve(ty)) {
        _ if !poll.marks.contains(&Mark::ReadOnly) => Err("it is not marked `read-only`"),
        _ if poll.listing.paging.is_some() => Err("it is paged"),
        _ if poll.body.is_some() => Err("it takes a body"),
        Some(Type::Model(model)) => Ok(Some(model)),
        Some(Type::Unknown) => Ok(None),
        _ => Err("it does not return a model"),
    }
}

/// The statuses of success and of failure.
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
    let success: HashMap<_, _> = statuses.iter().map(|(it, at)| (fold(it), *at)).collect();
    for (status, at) in distinct(&waiter.failure, at.get("failure"), report) {
        if let Some(&first) = success.get(&fold(status)) {
            let message = format!("`{status}` means both success and failure");
            report.conflict(at, (first, "as success"), message, "remove one");
        } else {
            statuses.push((status, at));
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
        member.misused(at, message, "name the list of the job's messages", report);
    }
    None
}
