//! One operation: what it sends and returns, its paging, marks and statuses.

use std::collections::HashMap;

use super::namespace::{distinct, given_twice};
use super::scope::{Scope, Type};
use super::{api, body, parameters};
use crate::diagnostics::Report;
use crate::read::Place;
use crate::spec::{Listing, Mark, Method, Operation, TypeRef};

/// Returns the model of the listed items, if any. Filter and sort columns refer to its properties.
pub(super) fn check<'a>(
    scope: &Scope<'a>,
    operation: &'a Operation,
    at: Place<'a>,
    report: &mut Report,
) -> Option<&'a str> {
    parameters::check(scope, operation, at, report);
    body::check(scope, operation, at, report);
    route(scope, operation, at.get("route"), report);
    marks(operation, at, report);
    super::access::check(scope, operation, at, report);
    super::kinds::effects(scope, operation, at, report);
    super::pages::check(scope, operation, at, report);
    statuses(operation, at, report);
    selectors(scope, operation, at.get("selects"), report);
    super::replies::check(scope, operation, at, report);
    let reply =
        (operation.returns.as_ref()).map(|ty| returns(scope, ty, at.get("returns"), report));
    let item = items(scope, operation, reply, at, report)?;
    match scope.resolve(item) {
        Type::Model(model) if operation.listing != Listing::default() => Some(model),
        _ => None,
    }
}

fn route(scope: &Scope<'_>, operation: &Operation, at: Place<'_>, report: &mut Report) {
    let base = scope.spec.api.as_ref().map_or("", |api| &api.base_path);
    let path = operation.route.path();
    if let Some(rest) = path.strip_prefix(base)
        && !base.is_empty()
        && rest.starts_with('/')
    {
        let message = format!("this route repeats the base path `{base}`");
        let help = format!("write `{} {rest}`", operation.route.method.as_str());
        report.error(at, message, help);
    }
}

/// Each name under `selects` must be a query parameter or a property of the body.
fn selectors<'a>(scope: &Scope<'a>, operation: &'a Operation, at: Place<'_>, report: &mut Report) {
    let mut known = Vec::from_iter(operation.query.keys().map(String::as_str));
    match operation.body.as_ref().map(|ty| scope.resolve(ty)) {
        Some(Type::Model(model)) => known.extend(scope.members(model).all.iter().map(|it| it.wire)),
        Some(Type::Unknown) => return,
        _ => {}
    }
    for (name, at) in distinct(&operation.selects, at, report) {
        if !known.contains(&name) {
            let message =
                format!("`{name}` is neither a query parameter nor a property of the body");
            report.unknown(at, message, name, known.iter().copied());
        }
    }
}

fn returns<'a>(scope: &Scope<'a>, ty: &'a TypeRef, at: Place<'_>, report: &mut Report) -> Type<'a> {
    let whole = scope.reference(ty, at, report);
    let help = match scope.resolve(ty.innermost()) {
        Type::Plain(TypeRef::Bytes) if *ty != TypeRef::Bytes => "a download is plain `bytes`",
        Type::Plain(TypeRef::Secret) => "return a model that has it as a property",
        _ => return whole,
    };
    report.error(at, format!("a call cannot return `{ty}`"), help);
    Type::Unknown
}

/// The type of the items in the list that the operation returns, bare or in a model.
fn items<'a>(
    scope: &Scope<'a>,
    operation: &'a Operation,
    returns: Option<Type<'a>>,
    at: Place<'_>,
    report: &mut Report,
) -> Option<&'a TypeRef> {
    let is_paged = operation.listing.paging.is_some();
    let (paging, items) = (at.get("listing").get("paging").key(), at.get("items"));
    match (returns, &operation.items) {
        (Some(Type::Unknown), _) => {}
        (_, Some(_)) if !is_paged => {
            let help = "add `paging` under `listing`, or remove `items`";
            report.error(items.key(), "`items` is for a paged call", help);
        }
        (Some(Type::List(item)), None) => return Some(item),
        (Some(Type::List(_)), Some(_)) => {
            let message = "`items` names a property, but the call returns a list and not a model";
            report.error(items.key(), message, "remove `items`");
        }
        (Some(Type::Model(model)), Some(wire)) => {
            let member = scope.property(model, wire, items, report)?;
            if let TypeRef::List(item) = member.ty {
                return Some(item);
            } else if !scope.is_unknown(member.ty) {
                let help = "name the property that holds the items";
                member.misused(items, format!("`{wire}` is not a list"), help, report);
            }
        }
        _ if is_paged => {
            let help = "return a `list<T>`, or a model and name its list with `items`";
            report.error(paging, "this call has no list to page", help);
        }
        _ => {}
    }
    None
}

fn marks(operation: &Operation, at: Place<'_>, report: &mut Report) {
    let marks = || at.get("marks").zip(&operation.marks);
    let place = |mark| marks().find(|(it, _)| **it == mark).map(|it| it.1);
    let Some(read_only) = place(Mark::ReadOnly) else {
        return;
    };
    if let Some(at) = place(Mark::Destructive) {
        let message = "a call that is `read-only` cannot be `destructive`";
        report.conflict(at, (read_only, "the other mark"), message, "remove one");
    } else if operation.route.method == Method::Delete {
        let help = "remove the mark: audits and waiters make such calls without asking";
        let route = (at.get("route"), "the route");
        report.conflict(read_only, route, "a DELETE is not `read-only`", help);
    }
}

fn statuses(operation: &Operation, at: Place<'_>, report: &mut Report) {
    let mut listed = HashMap::new();
    let statuses = at.get("statuses");
    let mut is_whole = statuses.is_whole();
    for (codes, at) in statuses.zip(operation.statuses.values()) {
        is_whole &= !at.is_doubtful();
        for (&code, at) in at.zip(codes) {
            if let Some(first) = listed.insert(code, at.key()) {
                given_twice(&code.to_string(), at.key(), first, report);
            } else {
                api::status(code, at.key(), report);
            }
        }
    }
    for (code, at) in at.get("meanings").zip(operation.meanings.keys()) {
        if is_whole && !listed.contains_key(code) {
            let help = "add it under `statuses`, or remove its meaning";
            report.error(at.key(), format!("the call has no status {code}"), help);
        }
    }
}
