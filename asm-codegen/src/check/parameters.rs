//! The parameters of an operation.

use indexmap::{IndexMap, IndexSet};

use super::enums::require_value;
use super::namespace::{CHOOSE_A_NAME, Namespace, rust_name, wire_name};
use super::scope::{Scope, Type};
use crate::diagnostics::{Report, nearest};
use crate::names::Role;
use crate::read::Place;
use crate::spec::{Conventions, Location, Operation, Parameter, ParameterEntry, Style, TypeRef};

/// The client writes these itself, because they describe the connection or are signed.
const MANAGED_HEADERS: [&str; 6] = [
    "accept-encoding",
    "connection",
    "content-length",
    "host",
    "transfer-encoding",
    "user-agent",
];

pub(super) fn check<'a>(
    scope: &Scope<'a>,
    operation: &'a Operation,
    at: Place<'_>,
    report: &mut Report,
) {
    placeholders(operation, at, report);
    if let Some(api) = &scope.spec.api {
        conventions(&api.conventions, operation, at, report);
    }
    header_names(&operation.header, "header", at, report);
    header_names(&operation.cookie, "cookie", at, report);
    let mut names = Namespace::new("both become the argument", CHOOSE_A_NAME);
    for (location, parameters) in operation.parameters() {
        for ((wire, entry), at) in at.get(location.as_str()).zip(parameters) {
            let (ty, details) = match entry {
                ParameterEntry::Type(ty) => (ty, None),
                ParameterEntry::Full(parameter) => (&parameter.ty, Some(parameter)),
            };
            let chosen = details.and_then(|it| it.name.as_ref());
            if wire_name(wire, at.key(), report)
                && let Some((name, at)) = rust_name(Role::Parameter, wire, chosen, at, report)
            {
                names.claim_apart(&name, wire, at, report);
            }
            let in_path = location == Location::Path;
            parameter_type(scope, ty, location, at.get("type"), report);
            if let Some(parameter) = details {
                style(parameter, location, at.get("style"), report);
                default(scope, parameter, in_path, at.get("default"), report);
                id_of(scope, parameter, in_path, at.get("id_of"), report);
            }
        }
    }
}

fn placeholders(operation: &Operation, at: Place<'_>, report: &mut Report) {
    let (route, path) = (at.get("route").certain(), at.get("path"));
    let is_whole = path.is_whole() && !at.is_doubtful();
    let mut placeholders = IndexSet::new();
    for name in operation.route.placeholders() {
        if !placeholders.insert(name) {
            let message = format!("the route has `{{{name}}}` twice");
            report.error(route, message, "give each placeholder a name of its own");
        }
    }
    let mut bare = placeholders.clone();
    bare.retain(|name| !operation.path.contains_key(*name));
    for (wire, at) in path.zip(operation.path.keys()) {
        if placeholders.contains(wire.as_str()) {
            continue;
        }
        let message = format!("the route has no placeholder `{{{wire}}}`");
        // Report a misspelt name once, not as one missing and one extra parameter.
        let only = bare.first().copied().filter(|_| bare.len() == 1);
        let help = match nearest(wire, bare.iter().copied()).or(only) {
            Some(meant) => {
                bare.shift_remove(meant);
                format!("did you mean `{meant}`?")
            }
            None => "add it to the route, or move the parameter under `query`".to_owned(),
        };
        report.conflict(at.certain().key(), (route, "the route"), message, help);
    }
    for name in bare {
        if is_whole || !report.is_lost(name) {
            let message = format!("the placeholder `{{{name}}}` has no parameter");
            report.error(route, message, format!("add `{name}: string` under `path`"));
        }
    }
}

/// Whether a header or a cookie can have this name.
pub(crate) fn is_header_name(name: &str) -> bool {
    name.chars()
        .all(|c| c.is_ascii_alphanumeric() || "!#$%&'*+-.^_`|~".contains(c))
}

pub(crate) fn is_managed_header(name: &str) -> bool {
    MANAGED_HEADERS
        .iter()
        .any(|it| it.eq_ignore_ascii_case(name))
}

/// `key` is `header` or `cookie`, whose names follow the same rule.
fn header_names(
    parameters: &IndexMap<String, ParameterEntry>,
    key: &str,
    at: Place<'_>,
    report: &mut Report,
) {
    for (name, at) in at.get(key).zip(parameters.keys()) {
        if !is_header_name(name) {
            let help = "use ASCII letters, digits and hyphens";
            report.error(
                at.key(),
                format!("`{name}` cannot be the name of a {key}"),
                help,
            );
        } else if key == "header" && is_managed_header(name) {
            report.error(
                at.key(),
                format!("the client sets `{name}` itself"),
                "remove it",
            );
        }
    }
}

/// A parameter that `listing` adds must not be declared again.
fn conventions(shared: &Conventions, operation: &Operation, at: Place<'_>, report: &mut Report) {
    let listing = &operation.listing;
    let pages = operation.pages_under(shared);
    let paging = pages.iter().flat_map(|it| it.parameters());
    let others = [
        ("filter", listing.filter, &shared.filter),
        ("sort", listing.sort, &shared.sort),
    ];
    for (key, evidence, wire) in others
        .into_iter()
        .chain(paging.map(|it| ("paging", listing.paging, it)))
    {
        if evidence.is_some() && operation.query.contains_key(wire) {
            report.conflict(
                at.get("query").get(wire).key(),
                (at.get("listing").get(key).key(), "added here"),
                format!("`listing` already adds the parameter `{wire}`"),
                "remove it from `query`",
            );
        }
    }
}

fn parameter_type<'a>(
    scope: &Scope<'a>,
    ty: &'a TypeRef,
    location: Location,
    at: Place<'_>,
    report: &mut Report,
) {
    scope.reference(ty, at, report);
    let is_single = !matches!(ty, TypeRef::List(_) | TypeRef::Map(_));
    let help = match scope.resolve(ty.innermost()) {
        Type::Plain(TypeRef::Secret) if location == Location::Path => {
            "paths are logged; send it in another place"
        }
        Type::Plain(TypeRef::Secret) if !is_single => "a secret parameter is one `secret`",
        Type::Plain(TypeRef::Bytes) if location != Location::Form => {
            "send a file as the `body`, or under `form`"
        }
        Type::Plain(TypeRef::Bytes)
            if !is_single && *ty != TypeRef::List(Box::new(TypeRef::Bytes)) =>
        {
            "use `bytes` or `list<bytes>`"
        }
        _ => return,
    };
    report.error(
        at,
        format!("a {} cannot carry `{ty}`", location.as_str()),
        help,
    );
}

fn style(parameter: &Parameter, location: Location, at: Place<'_>, report: &mut Report) {
    let Some(style) = parameter.style else {
        return;
    };
    let help = match (style, location) {
        (Style::Segments, Location::Path) => return,
        (Style::Segments, _) => "it is for a path parameter",
        (Style::Repeat | Style::Deep, Location::Path | Location::Header) => "use `comma` or `json`",
        _ => return,
    };
    report.error(
        at,
        format!("a {} cannot have the style `{style}`", location.as_str()),
        help,
    );
}

fn default<'a>(
    scope: &Scope<'a>,
    parameter: &'a Parameter,
    in_path: bool,
    at: Place<'_>,
    report: &mut Report,
) {
    let Some(text) = &parameter.default else {
        return;
    };
    if in_path || parameter.required {
        let message = "a parameter that is always sent has no default";
        return report.error(at.key(), message, "remove `default`");
    }
    let ty = parameter.ty.innermost();
    let example = match scope.resolve(ty) {
        Type::Plain(TypeRef::Integer) if text.parse::<i64>().is_err() => "`10`",
        Type::Plain(TypeRef::Number) if !text.parse().is_ok_and(f64::is_finite) => "`0.5`",
        Type::Plain(TypeRef::Boolean) if text.parse::<bool>().is_err() => "`true` or `false`",
        Type::Enum(enumeration) => return require_value(ty, enumeration, text, at, report),
        _ => return,
    };
    let help = format!("write it as it would be sent, such as {example}");
    report.error(at, format!("`{text}` is not a value of `{ty}`"), help);
}

fn id_of(
    scope: &Scope<'_>,
    parameter: &Parameter,
    in_path: bool,
    at: Place<'_>,
    report: &mut Report,
) {
    let Some(key) = &parameter.id_of else {
        return;
    };
    let resources = &scope.spec.resources;
    if !in_path {
        let message = "only a path parameter can have `id_of`";
        report.error(at.key(), message, "remove it");
    } else if !resources.contains_key(key) {
        let known = resources.keys().map(String::as_str);
        report.unknown(at, format!("there is no resource `{key}`"), key, known);
    }
}
