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
    let is_counted = matches!(pages.by, PagesBy::Offset | PagesBy::Number);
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
            !is_counted,
            Some("the property of the reply that holds the next cursor")
                .filter(|_| pages.by == PagesBy::Cursor),
        ),
        ("in_body", pages.in_body, pages.by != PagesBy::Link, None),
        (
            "first_unknown",
            pages.first_unknown,
            pages.by == PagesBy::Number,
            None,
        ),
        ("more", pages.more.is_some(), !is_counted, None),
        ("total", pages.total.is_some(), is_counted, None),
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
    if pages.first_unknown && pages.first.is_some() {
        report.error(
            at.get("first_unknown").key(),
            "`first` says which page is the first",
            "remove one",
        );
    } else if pages.by == PagesBy::Link && pages.more.is_some() && pages.next.is_none() {
        report.error(at.get("more").key(), "`more` goes with `next`", "remove it");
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
    let place = |key| {
        if is_own {
            at.get("pages").get(key)
        } else {
            paging
        }
    };
    for (key, path) in [
        ("next", &pages.next),
        ("more", &pages.more),
        ("total", &pages.total),
    ] {
        if let Some(path) = path {
            in_reply(scope, operation, (key, path), place(key), report);
        }
    }
    if pages.in_body {
        in_body(scope, operation, &pages, &place, report);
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

/// A misspelt `next` would end every list after its first page. `key` is `next`, `more` or `total`.
fn in_reply<'a>(
    scope: &Scope<'a>,
    operation: &'a Operation,
    (key, path): (&str, &str),
    at: Place<'_>,
    report: &mut Report,
) {
    let Some(returns) = &operation.returns else {
        return;
    };
    let of_items = (operation.items.as_deref())
        .and_then(|items| Some((items, path.strip_prefix(items)?.strip_prefix('.')?)));
    let (holder, rest) = match (scope.resolve(returns), of_items) {
        (Type::List(item), _) if key == "next" => (scope.resolve(item), path),
        (Type::List(_), _) => {
            let message = format!("the call returns a bare list, which has no `{path}`");
            return report.error(
                at,
                message,
                "return a model, and name its list with `items`",
            );
        }
        (Type::Model(model), Some((items, rest))) if key == "next" => {
            match scope.members(model).get(items).map(|list| list.ty) {
                Some(TypeRef::List(item)) => (scope.resolve(item), rest),
                _ => return,
            }
        }
        (reply, _) => (reply, path),
    };
    let model = match holder {
        Type::Model(model) => model,
        // The client looks at each last item as it comes.
        Type::Union(_) | Type::Plain(TypeRef::Any) | Type::Map(_) | Type::Unknown => return,
        _ => {
            let message = format!("there is no model here to have `{rest}`");
            return report.error(
                at,
                message,
                "return a model, and name its list with `items`",
            );
        }
    };
    let Some(member) = scope.follow(model, rest, at, report) else {
        return;
    };
    use TypeRef::{Any, Boolean, DateTime, Integer, Number, Secret, String};
    let (role, help) = match (key, scope.resolve(member.ty)) {
        (_, Type::Unknown | Type::Plain(Any))
        | ("next", Type::Plain(String | Secret | Integer | Number | DateTime))
        | ("more", Type::Plain(Boolean))
        | ("total", Type::Plain(Integer | Number | String)) => return,
        ("more", _) => ("say whether there are more pages", "name a boolean"),
        ("total", _) => ("be the length of the list", "name an integer"),
        _ => ("be a cursor", "name a string or a number"),
    };
    member.misused(at, format!("`{path}` cannot {role}"), help, report);
}

/// Paging sets these properties itself, so a caller must be able to leave them out.
fn in_body<'a, 'p>(
    scope: &Scope<'a>,
    operation: &'a Operation,
    pages: &Pages,
    place: &dyn Fn(&'static str) -> Place<'p>,
    report: &mut Report,
) {
    let model = match operation.body.as_ref().map(|ty| scope.resolve(ty)) {
        Some(Type::Model(model)) => model,
        Some(Type::Unknown | Type::Plain(TypeRef::Any) | Type::Map(_)) => return,
        _ => {
            let help = "give the call a model as its `body`, or remove `in_body`";
            return report.error(
                place("in_body").key(),
                "the call has no object as its body",
                help,
            );
        }
    };
    for (key, name) in [("parameter", &pages.parameter), ("size", &pages.size)] {
        let Some(name) = name else { continue };
        let Some(member) = scope.property(model, name, place(key), report) else {
            continue;
        };
        let is_cursor = key == "parameter" && pages.by == PagesBy::Cursor;
        let mut owners = scope
            .members(model)
            .lineage
            .iter()
            .filter_map(|owner| scope.spec.models.get(*owner));
        if owners
            .any(|owner| (owner.properties.get(name)).is_some_and(|entry| entry.details().required))
        {
            let message = format!("paging sets `{name}`, so a caller cannot be required to");
            member.misused(
                place(key),
                message,
                "remove `required` from the property",
                report,
            );
        } else if is_cursor
            && matches!(
                scope.resolve(member.ty),
                Type::Plain(TypeRef::Integer | TypeRef::Number)
            )
        {
            let message = format!("a cursor is sent as a string, and `{name}` is a number");
            member.misused(place(key), message, "page by `offset` or `number`", report);
        }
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
