//! `pages`, on an operation or under `api.conventions`.

use super::namespace::wire_name;
use super::scope::{Scope, Type};
use crate::diagnostics::Report;
use crate::names::{self, AT_PAGE_METHOD};
use crate::read::Place;
use crate::spec::{Operation, Pages, PagesBy, TypeRef};

/// Each way of paging needs some keys, and has no use for others.
pub(super) fn keys(pages: &Pages, at: Place<'_>, report: &mut Report) {
    let by = pages.by.as_str();
    for (key, is_given, is_allowed, example) in [
        (
            "parameter",
            pages.parameter.is_some(),
            pages.by != PagesBy::Link,
            Some("the query parameter that chooses the page"),
        ),
        (
            "next",
            pages.next.is_some(),
            pages.by == PagesBy::Cursor,
            Some("the property of the reply that holds the next cursor"),
        ),
        (
            "first",
            pages.first.is_some(),
            pages.by == PagesBy::Number,
            None,
        ),
    ] {
        if is_given && !is_allowed {
            let message = format!("`{key}` has no meaning with `by: {by}`");
            report.error(at.get(key).key(), message, "remove it");
        } else if let Some(what) = example.filter(|_| is_allowed && !is_given) {
            let message = format!("`by: {by}` needs `{key}`");
            report.error(at.get("by"), message, format!("add `{key}`, with {what}"));
        }
    }
    for (key, name) in [
        ("parameter", &pages.parameter),
        ("size", &pages.size),
        ("next", &pages.next),
    ] {
        name.iter()
            .for_each(|name| _ = wire_name(name, at.get(key).into(), report));
    }
    if pages.size.is_some() && pages.size == pages.parameter {
        let (other, message) = (
            (at.get("parameter"), "the other"),
            "`size` and `parameter` are the same",
        );
        report.conflict(
            at.get("size"),
            other,
            message,
            "give each a parameter of its own",
        );
    }
}

pub(super) fn check<'a>(
    scope: &Scope<'a>,
    operation: &'a Operation,
    at: Place<'_>,
    report: &mut Report,
) {
    let paging = at.get("listing").get("paging");
    if let Some(own) = &operation.pages {
        keys(own, at.get("pages"), report);
        if operation.listing.paging.is_none() {
            let help = "add `paging` under `listing`, or remove `pages`";
            report.error(at.get("pages").key(), "`pages` is for a paged call", help);
        }
    }
    let Some(shared) = scope.spec.api.as_ref().map(|it| &it.conventions) else {
        return;
    };
    let Some(pages) = operation.pages_under(shared) else {
        return;
    };
    let is_own = operation.pages.is_some();
    if let Some(next) = &pages.next {
        let at = if is_own {
            at.get("pages").get("next")
        } else {
            paging
        };
        cursor(scope, operation, next, at, report);
    }
    for (evidence, wire) in [
        (operation.listing.filter, &shared.filter),
        (operation.listing.sort, &shared.sort),
    ] {
        let is_stated = is_own || shared.pages.is_some();
        if is_stated && evidence.is_some() && pages.parameters().any(|it| it == wire) {
            let message = format!("`listing` adds the parameter `{wire}` twice");
            report.error(
                paging.key(),
                message,
                "correct `pages` or `api.conventions`",
            );
        }
    }
    if pages.by != PagesBy::Offset {
        setter_names(operation, at, report);
    }
}

/// A misspelt `next` would end every list after its first page.
fn cursor<'a>(
    scope: &Scope<'a>,
    operation: &'a Operation,
    next: &str,
    at: Place<'_>,
    report: &mut Report,
) {
    let model = match operation.returns.as_ref().map(|ty| scope.resolve(ty)) {
        Some(Type::Model(model)) => model,
        Some(Type::List(_)) => {
            let message =
                format!("the call returns a bare list, which has no `{next}` to hold a cursor");
            return report.error(
                at,
                message,
                "return a model, and name its list with `items`",
            );
        }
        _ => return,
    };
    let Some(member) = scope.follow(model, next, at, report) else {
        return;
    };
    use TypeRef::{Any, DateTime, Integer, Number, Secret, String};
    if !matches!(
        scope.resolve(member.ty),
        Type::Plain(String | Secret | Integer | Number | DateTime | Any) | Type::Unknown
    ) {
        let message = format!("`{next}` cannot be a cursor");
        member.misused(at, message, "name a string or a number", report);
    }
}

/// Only these calls have the method, so the name is not reserved for all.
fn setter_names(operation: &Operation, at: Place<'_>, report: &mut Report) {
    for (location, parameters) in operation.parameters() {
        for ((wire, entry), at) in at.get(location.as_str()).zip(parameters) {
            if entry
                .details()
                .name
                .unwrap_or_else(|| names::parameter(wire))
                == AT_PAGE_METHOD
            {
                let message = format!(
                    "a call that is paged this way has a method `{AT_PAGE_METHOD}` already"
                );
                report.error(at.key(), message, "choose another name with `name`");
            }
        }
    }
}
