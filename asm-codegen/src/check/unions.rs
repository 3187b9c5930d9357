//! A union, its kinds, and the accessors that it gets for the fields of its base.

use std::collections::HashSet;

use super::namespace::{Namespace, has_letters, wire_name};
use super::scope::{Scope, Type};
use crate::diagnostics::Report;
use crate::names;
use crate::read::Place;
use crate::spec::{TypeRef, Union};

pub(super) fn check<'a>(
    scope: &Scope<'a>,
    key: &'a str,
    union: &'a Union,
    at: Place<'_>,
    report: &mut Report,
) {
    let base = scope.model(&union.base, at.get("base"), report);
    if let Some(base) = base {
        tag(scope, base, &union.tag, at.get("tag"), report);
        accessors(scope, key, union, at, report);
    }
    if union.xml_suffix.as_ref().is_some_and(String::is_empty) {
        let message = "an empty suffix would match every element";
        report.error(at.get("xml_suffix"), message, "remove `xml_suffix`");
    }
    let at = at.get("kinds");
    if union.kinds.is_empty() && at.is_whole() {
        let help = "add a kind, or use the base model itself";
        report.error(at, format!("`{key}` has no kinds"), help);
    }
    variants(key, union, at, report);
    let mut models = Namespace::new("are both held by", "give each kind a model of its own");
    for ((kind, model), at) in at.zip(&union.kinds) {
        if let Some(model) = scope.model(model, at, report)
            && models.claim(model, kind, at.into(), report)
            && let (Some(base), [_, bases @ ..]) = (base, &scope.members(model).lineage[..])
            && !bases.contains(&base)
        {
            let help = format!("each kind needs a model that has `extends: {base}`");
            report.error(at, format!("`{model}` does not extend `{base}`"), help);
        }
    }
}

fn tag(scope: &Scope<'_>, base: &str, tag: &str, at: Place<'_>, report: &mut Report) {
    if let Some(member) = scope.property(base, tag, at, report)
        && !matches!(
            scope.resolve(member.ty),
            Type::Plain(TypeRef::String) | Type::Unknown
        )
    {
        let help = "the tag holds the name of the kind, so make its type `string`";
        member.misused(at, format!("the tag `{tag}` is not a string"), help, report);
    }
}

fn variants(key: &str, union: &Union, at: Place<'_>, report: &mut Report) {
    let union_name = (union.name.clone()).unwrap_or_else(|| names::type_name(key));
    let help = "list only one of the two: the other is then read as an unlisted kind";
    let mut variants = Namespace::new("both become the variant", help);
    for (kind, at) in at.zip(union.kinds.keys()) {
        let at = at.key();
        if wire_name(kind, at, report) && has_letters(kind, at, "leave it unlisted", report) {
            variants.claim(&names::kind(kind, &union_name), kind, at, report);
        }
    }
}

fn accessors(scope: &Scope<'_>, key: &str, union: &Union, at: Place<'_>, report: &mut Report) {
    let help = "choose another name for the property with `name`";
    let mut methods = Namespace::new("both give their union the method", help);
    // Two fields with one setter are reported for the model.
    let mut setters = HashSet::new();
    let members = scope.members(&union.base).all.iter();
    for member in members.filter(|member| member.wire != union.tag) {
        let (wire, spot) = (member.wire, member.at.key());
        let chosen = member.details.and_then(|it| it.name.clone());
        let field = chosen.unwrap_or_else(|| names::field(wire));
        if names::UNION_MEMBERS.contains(&field.as_str()) {
            let message = format!("`{wire}` would give `{key}` a second method `{field}`");
            report.conflict(spot, (at.key(), "the union"), message, help);
        } else if setters.insert(names::setter(&field)) && methods.claim(&field, wire, spot, report)
        {
            methods.claim(&names::mutable_accessor(&field), wire, spot, report);
        }
    }
}
