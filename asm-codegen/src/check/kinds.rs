//! `api.kinds`, and the `effects` of an operation on each kind.

use super::api::base_path;
use super::namespace::{Namespace, distinct};
use super::scope::{Scope, Type};
use crate::diagnostics::Report;
use crate::read::Place;
use crate::spec::{Api, ApiKind, Effect, LoginScheme, Mark, Operation, Scheme, TypeRef};

pub(super) fn check(scope: &Scope<'_>, api: &Api, at: Place<'_>, report: &mut Report) {
    let help = "a base path implies its kind, so give each its own";
    let mut base_paths = Namespace::new("both have the base path", help);
    for ((name, kind), at) in at.get("kinds").zip(&api.kinds) {
        let is_allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "-.".contains(c);
        if !name.starts_with(char::is_alphanumeric) || !name.chars().all(is_allowed) {
            let help = "use lower-case letters, digits, `-` and `.`, such as `cloud-2.1`";
            report.error(at.key(), format!("`{name}` cannot name a kind"), help);
        }
        if let Some(path) = &kind.base_path {
            let at = at.get("base_path");
            base_path(path, at, report);
            if path.eq_ignore_ascii_case(&api.base_path) {
                report.error(at, "this is the API's own base path", "remove it");
            } else {
                base_paths.claim(&path.to_ascii_lowercase(), name, at.into(), report);
            }
        }
        login(api, kind, at.get("login"), report);
        spellings(scope, kind, at.get("spellings"), report);
        for (name, at) in distinct(&kind.lacks, at.get("lacks"), report) {
            lacked(scope, name, at, report);
        }
    }
    let has_method = (api.auth.as_ref()).is_some_and(|all| all.contains_key("kind"));
    if has_method && !api.kinds.is_empty() {
        let message = "`kind` is taken by the builder's method that chooses among `kinds`";
        let help = "choose another name, such as `kind_auth`";
        report.error(at.get("auth").get("kind").key(), message, help);
    }
}

fn login(api: &Api, kind: &ApiKind, at: Place<'_>, report: &mut Report) {
    let Some(login) = &kind.login else { return };
    let all = api.auth.as_ref();
    if !all.is_none_or(|all| all.values().any(|auth| auth.scheme == Scheme::Asm)) {
        let message = "the credentials under `api.auth` need no login";
        report.error(at.key(), message, "remove `login`");
    } else if login.scheme == LoginScheme::Bearer && login.domain.is_some() {
        let message = "a bearer login has no domain";
        report.error(at.get("domain").key(), message, "remove it");
    }
}

fn spellings(scope: &Scope<'_>, kind: &ApiKind, at: Place<'_>, report: &mut Report) {
    let resources = scope.spec.resources.values();
    let operations = resources.flat_map(|resource| resource.operations.values());
    let mut starts = Vec::from_iter(operations.filter_map(|operation| {
        let path = operation.route.path();
        Some(format!("/{}", path.split(['/', '?']).nth(1)?))
    }));
    starts.sort();
    starts.dedup();
    let mut taken = Namespace::new("are both spelt", "give each a spelling of its own");
    for ((start, spelling), at) in at.zip(&kind.spellings) {
        if !starts.contains(start) {
            let message = format!("`{start}` is not the first segment of any route");
            report.unknown(at.key(), message, start, starts.iter().map(String::as_str));
        } else if spelling.matches('/').count() != 1 || !super::is_base_path(spelling) {
            let help = "write a slash and one word, such as `/users`";
            report.error(at, format!("`{spelling}` is not one segment"), help);
        } else if starts.contains(spelling) {
            let message = format!("the spec already has routes under `{spelling}`");
            report.error(at, message, "give only a spelling that no route has");
        } else {
            taken.claim(spelling, start, at.into(), report);
        }
    }
}

/// `name` is a resource, or a resource and one of its operations.
fn lacked(scope: &Scope<'_>, name: &str, at: Place<'_>, report: &mut Report) {
    let (resource, key) = name.split_once('.').unzip();
    let resource = resource.unwrap_or(name);
    let Some(found) = scope.spec.resources.get(resource) else {
        return unknown_resource(scope, resource, at, report);
    };
    let Some(key) = key else { return };
    match found.operations.get(key).map(|found| &found.variant_of) {
        None => {
            let message = format!("`{resource}` has no operation `{key}`");
            let known = found.operations.keys().map(String::as_str);
            report.unknown(at, message, key, known);
        }
        Some(Some(original)) => {
            let message = format!("a kind lacks a whole route, and `{key}` is only a variant");
            report.error(at, message, format!("name `{resource}.{original}`"));
        }
        Some(None) => {}
    }
}

fn unknown_resource(scope: &Scope<'_>, name: &str, at: Place<'_>, report: &mut Report) {
    let known = scope.spec.resources.keys().map(String::as_str);
    report.unknown(at, format!("there is no resource `{name}`"), name, known);
}

pub(super) fn effects<'a>(
    scope: &Scope<'a>,
    operation: &'a Operation,
    at: Place<'_>,
    report: &mut Report,
) {
    let is_harmless = !operation.marks.contains(&Mark::Destructive) && !at.is_doubtful();
    let at = at.get("effects");
    if is_harmless && !operation.effects.is_empty() {
        let message = "`effects` are for a call that is `destructive`";
        report.error(at.key(), message, "add the mark, or say it under `doc`");
    }
    for ((position, effect), at) in at.zip(operation.effects.iter().enumerate()) {
        let mut earlier = operation.effects[..position].iter();
        if earlier.any(|earlier| hides(earlier, effect)) {
            let message = "an earlier effect holds whenever this one does";
            report.error(at.key(), message, "put the narrower effect first");
        }
        for (name, at) in distinct(&effect.kinds, at.get("kinds"), report) {
            if let Some(api) = &scope.spec.api
                && !api.kinds.contains_key(name)
            {
                let known = api.kinds.keys().map(String::as_str);
                report.unknown(at, format!("there is no kind `{name}`"), name, known);
            }
        }
        for (name, at) in distinct(&effect.keeps, at.get("keeps"), report) {
            if !scope.spec.resources.contains_key(name) {
                unknown_resource(scope, name, at, report);
            }
        }
        condition(scope, operation, effect, at.get("when"), report);
    }
}

fn hides(earlier: &Effect, later: &Effect) -> bool {
    let is_listed = |kind| earlier.kinds.contains(kind);
    let has_kinds =
        earlier.kinds.is_empty() || !later.kinds.is_empty() && later.kinds.iter().all(is_listed);
    has_kinds && (earlier.when.iter()).all(|(name, value)| later.when.get(name) == Some(value))
}

fn condition<'a>(
    scope: &Scope<'a>,
    operation: &'a Operation,
    effect: &'a Effect,
    at: Place<'_>,
    report: &mut Report,
) {
    let model = match operation.body.as_ref().map(|ty| scope.resolve(ty)) {
        _ if effect.when.is_empty() => return,
        Some(Type::Model(model)) => model,
        Some(Type::Unknown) => return,
        _ => return report.error(at.key(), "the call's body is not a model", "remove `when`"),
    };
    for (name, at) in at.zip(effect.when.keys()) {
        if let Some(member) = scope.property(model, name, at.key(), report)
            && !matches!(
                scope.resolve(member.ty),
                Type::Plain(TypeRef::Boolean) | Type::Unknown
            )
        {
            let message = format!("`{name}` is not a boolean");
            report.error(at.key(), message, "name a boolean property of the body");
        }
    }
}
