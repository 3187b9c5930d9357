//! The keys that describe site files: a resource's `site_section`, and a model's `site`.

use super::inheritance::Member;
use super::namespace::{Namespace, distinct};
use super::scope::{Scope, Type};
use crate::diagnostics::Report;
use crate::read::Place;
use crate::spec::{Model, Resource, SiteRules, TypeRef};

pub(super) fn check<'a>(scope: &Scope<'a>, root: Place<'_>, report: &mut Report) {
    let mut sections = Namespace::new("both have the section", "rename one section");
    for ((key, resource), at) in root.get("resources").zip(&scope.spec.resources) {
        let Some(section) = &resource.site_section else {
            continue;
        };
        let is_readable = at.get("operations").is_whole();
        let at = at.get("site_section");
        let is_word = section.starts_with(char::is_alphabetic)
            && section.chars().all(|it| it.is_ascii_alphanumeric());
        if !is_word || section == "format" {
            let help = "use letters and digits, and another word than `format`";
            report.error(at, format!("`{section}` cannot name a section"), help);
        } else if sections.claim(section, key, at.into(), report)
            && is_readable
            && let Some(lack) = lack_for_a_section(scope, resource)
        {
            let message = format!("`{key}` cannot be in a site file: {lack}");
            report.error(at, message, "add that, or remove `site_section`");
        }
    }
    for ((key, model), at) in root.get("models").zip(&scope.spec.models) {
        rules(scope, key, &model.site, at.get("site"), report);
        pruning(scope, key, &model.site, at.get("site"), report);
    }
}

fn lack_for_a_section<'a>(scope: &Scope<'a>, resource: &'a Resource) -> Option<String> {
    let get = resource.operations.get("get");
    if get.is_some_and(|it| it.route.placeholders().next().is_some()) {
        return lacking(resource, &["update", "create"])
            .or_else(|| lack_for_names(scope, resource));
    }
    lacking(resource, &["get", "update"])
}

/// What keeps a resource's items from being found by name.
fn lack_for_names<'a>(scope: &Scope<'a>, resource: &'a Resource) -> Option<String> {
    lacking(resource, &["list", "get"]).or_else(|| {
        let model = match scope.resolve(resource.operations["get"].returns.as_ref()?) {
            Type::Model(model) => model,
            Type::Unknown => return None,
            _ => return Some("its `get` returns no model".to_owned()),
        };
        let name = inherited(scope, model, |it| &it.name_property);
        name.is_none()
            .then(|| format!("`{model}` has no `name_property`"))
    })
}

fn lacking(resource: &Resource, keys: &[&str]) -> Option<String> {
    let absent = keys
        .iter()
        .find(|it| !resource.operations.contains_key(**it));
    absent.map(|key| format!("it has no operation `{key}`"))
}

fn inherited<'a>(
    scope: &Scope<'a>,
    model: &str,
    key: fn(&Model) -> &Option<String>,
) -> Option<&'a str> {
    let mut lineage = scope.members(model).lineage.iter().rev();
    lineage.find_map(|it| key(&scope.spec.models[*it]).as_deref())
}

fn rules<'a>(
    scope: &Scope<'a>,
    model: &str,
    rules: &SiteRules,
    at: Place<'_>,
    report: &mut Report,
) {
    for (wire, at) in distinct(&rules.assigned, at.get("assigned"), report) {
        scope.property(model, wire, at, report);
    }
    let exported = |wire: &str, at: Place<'_>, report: &mut Report| {
        if rules.assigned.iter().any(|it| it == wire) {
            let message = format!("`{wire}` is assigned, so no site file holds it");
            report.error(at.key(), message, "remove it here, or from `assigned`");
        }
        scope.property(model, wire, at.key(), report)
    };
    for (wire, at) in distinct(&rules.match_by, at.get("match_by"), report) {
        if let Some(member) = exported(wire, at, report) {
            plain(scope, member, at, report);
        }
    }
    if rules.sorted && rules.match_by.is_empty() {
        let message = "there is nothing to sort by";
        report.error(at.get("sorted").key(), message, "add `match_by`");
    }
    for (wire, at) in at.get("read_only").zip(rules.read_only.keys()) {
        if let Some(member) = scope.property(model, wire, at.key(), report) {
            plain(scope, member, at, report);
        }
    }
    for ((secret, account), at) in at.get("passwords").zip(&rules.passwords) {
        scope.property(model, account, at, report);
        if let Some(member) = exported(secret, at, report)
            && !matches!(
                scope.resolve(member.ty),
                Type::Plain(TypeRef::Secret) | Type::Unknown
            )
        {
            let message = format!("`{secret}` is not a secret");
            member.misused(at.key(), message, "name a `secret` property", report);
        }
    }
    for ((wire, target), at) in at.get("references").zip(&rules.references) {
        if let Some(member) = exported(wire, at, report) {
            reference(scope, member, target, at, report);
        }
    }
}

/// The rules that keep an item from being pruned.
fn pruning<'a>(
    scope: &Scope<'a>,
    model: &'a str,
    rules: &SiteRules,
    at: Place<'_>,
    report: &mut Report,
) {
    let marks = at.get("built_in").zip(rules.built_in.keys());
    let counts = at.get("use_counts").zip(&rules.use_counts);
    for (path, at) in marks.chain(counts) {
        if let Some(member) = scope.follow(model, path, at, report) {
            plain(scope, member, at, report);
        }
    }
    for (key, at) in distinct(&rules.used_by, at.get("used_by"), report) {
        let Some(resource) = scope.spec.resources.get(key) else {
            let known = scope.spec.resources.keys().map(String::as_str);
            report.unknown(at, format!("unknown resource `{key}`"), key, known);
            continue;
        };
        if let Some(lack) = lacking(resource, &["list", "get"]) {
            let message = format!("the items of `{key}` cannot be searched: {lack}");
            report.error(at, message, "add that, or remove it from `used_by`");
        }
    }
}

fn plain<'a>(scope: &Scope<'a>, member: &Member<'a>, at: Place<'_>, report: &mut Report) {
    use TypeRef::{Boolean, Integer, String};
    let ty = scope.resolve(member.ty);
    if !matches!(
        ty,
        Type::Plain(String | Integer | Boolean) | Type::Enum(_) | Type::Unknown
    ) {
        let message = format!("`{}` cannot be compared", member.wire);
        let help = "name a string, integer, boolean or enum property";
        member.misused(at.key(), message, help, report);
    }
}

/// A reference is an id, or a model that has the item's id. A list may hold either.
fn reference<'a>(
    scope: &Scope<'a>,
    member: &Member<'a>,
    target: &str,
    at: Place<'_>,
    report: &mut Report,
) {
    let Some(resource) = scope.spec.resources.get(target) else {
        let known = scope.spec.resources.keys().map(String::as_str);
        return report.unknown(at, format!("unknown resource `{target}`"), target, known);
    };
    if let Some(lack) = lack_for_names(scope, resource) {
        let message = format!("the items of `{target}` cannot be found by name: {lack}");
        return report.error(at, message, "add that, or remove the reference");
    }
    let entry = match scope.resolve(member.ty) {
        Type::List(item) => scope.resolve(item),
        other => other,
    };
    let item = (resource.operations["get"].returns.as_ref()).map(|it| scope.resolve(it));
    match (entry, item) {
        (Type::Model(entry), Some(Type::Model(item))) => {
            if let Some(id) = inherited(scope, item, |it| &it.id_property) {
                scope.property(entry, id, at, report);
            }
        }
        (Type::Model(_) | Type::Plain(TypeRef::String) | Type::Unknown, _) => {}
        _ => {
            let message = format!("`{}` cannot refer to an item", member.wire);
            let help = "name a string, a model, or a list of either";
            member.misused(at.key(), message, help, report);
        }
    }
}
