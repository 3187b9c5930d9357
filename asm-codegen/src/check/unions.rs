//! A union, its kinds, and the accessors that it gets for the fields of its base.

use std::collections::{BTreeSet, HashSet};

use super::namespace::{Namespace, chosen_name, distinct, has_letters};
use super::scope::{Scope, Type};
use crate::diagnostics::Report;
use crate::names::{self, Role};
use crate::read::Place;
use crate::spec::{TypeRef, Union};

/// How deep unions may be each other's kinds. Reading recurses that deep for each level of a body.
const MAX_NESTING: usize = 8;

pub(super) fn check<'a>(
    scope: &Scope<'a>,
    key: &'a str,
    union: &'a Union,
    at: Place<'_>,
    report: &mut Report,
) {
    match (&union.base, &union.tag) {
        (Some(base), Some(tag)) => with_base(scope, (key, union), base, tag, at, report),
        (None, Some(tag)) => with_tag(scope, union, tag, at.get("kinds"), report),
        (None, None) => without_tag(scope, key, union, at.get("kinds"), report),
        (Some(_), None) => {
            let help = "name the base's property that holds the kind with `tag`, or remove `base`";
            report.error(
                at.get("base").key(),
                "a union with a base needs a tag",
                help,
            );
        }
    }
    if union.keyed && union.tag.is_some() {
        report.error(
            at.get("keyed").key(),
            "a union with a tag cannot be keyed",
            "remove one",
        );
    } else if !union.keyed && !union.words.is_empty() {
        report.error(
            at.get("words").key(),
            "only a keyed union has words",
            "add `keyed: true`",
        );
    }
    let (suffix, help) = (at.get("xml_suffix"), "remove `xml_suffix`");
    if union.xml_suffix.as_ref().is_some_and(String::is_empty) {
        report.error(suffix, "an empty suffix would match every element", help);
    } else if union.xml_suffix.is_some() && union.base.is_none() {
        report.error(
            suffix.key(),
            "only a union with a base has kinds in XML",
            help,
        );
    }
    let (words, at) = (at.get("words"), at.get("kinds"));
    if union.kinds.is_empty() && at.is_whole() {
        let help = match union.base {
            Some(_) => "add a kind, or use the base model itself",
            None => "add a kind, or use `any`",
        };
        report.error(at, format!("`{key}` has no kinds"), help);
    }
    variants(key, union, [at, words], report);
}

fn with_base<'a>(
    scope: &Scope<'a>,
    (key, union): (&str, &'a Union),
    base: &'a str,
    tag: &str,
    at: Place<'_>,
    report: &mut Report,
) {
    let base = scope.model(base, at.get("base"), report);
    if let Some(base) = base {
        scope.property(base, tag, at.get("tag"), report);
        tag_type(scope, base, tag, at.get("tag"), report);
        accessors(scope, key, base, tag, at, report);
    }
    let mut models = Namespace::new("are both held by", "give each kind a model of its own");
    for ((kind, entry), at) in at.get("kinds").zip(&union.kinds) {
        let at = at.get("type");
        if let Some(model) = tagged_model(scope, entry.ty(), at, report)
            && models.claim(model, kind, at.into(), report)
            && let (Some(base), [bases @ .., _]) = (base, &scope.members(model).lineage[..])
            && !bases.contains(&base)
        {
            let help = format!("each kind needs a model that has `extends: {base}`");
            report.error(at, format!("`{model}` does not extend `{base}`"), help);
        }
    }
}

fn with_tag<'a>(
    scope: &Scope<'a>,
    union: &'a Union,
    tag: &str,
    at: Place<'_>,
    report: &mut Report,
) {
    for (entry, at) in at.zip(union.kinds.values()) {
        if let Some(model) = tagged_model(scope, entry.ty(), at.get("type"), report) {
            tag_type(scope, model, tag, at.get("type"), report);
        }
    }
}

fn tagged_model<'a>(
    scope: &Scope<'a>,
    ty: &'a TypeRef,
    at: Place<'_>,
    report: &mut Report,
) -> Option<&'a str> {
    if let TypeRef::Named(key) = ty {
        return scope.model(key, at, report);
    }
    let help = "only an object can have a tag: name a model, or remove `tag`";
    report.error(at, format!("`{ty}` is not a model"), help);
    None
}

/// If the model lists the tag, it must be able to hold the name of a kind.
fn tag_type(scope: &Scope<'_>, model: &str, tag: &str, at: Place<'_>, report: &mut Report) {
    let Some(member) = scope.members(model).get(tag) else {
        return;
    };
    match scope.resolve(member.ty) {
        Type::Plain(TypeRef::String) | Type::Unknown => {}
        Type::Enum(values) if !values.is_integer() => {}
        _ => {
            let help = "the tag holds the name of the kind, so make its type `string`";
            member.misused(at, format!("the tag `{tag}` is not a string"), help, report);
        }
    }
}

fn without_tag<'a>(
    scope: &Scope<'a>,
    key: &str,
    union: &'a Union,
    at: Place<'_>,
    report: &mut Report,
) {
    for (entry, at) in at.zip(union.kinds.values()) {
        scope.reference(entry.ty(), at.get("type"), report);
        if *entry.ty().innermost() == TypeRef::Bytes {
            let help = "Base64 in a body is a `string`";
            report.error(at.get("type"), "a union cannot hold `bytes`", help);
        }
    }
    let mut level = BTreeSet::from([key]);
    for _ in 0..MAX_NESTING {
        let unions = level.iter().filter_map(|key| scope.spec.unions.get(*key));
        let kinds = unions.flat_map(|it| it.kinds.values());
        level = BTreeSet::from_iter(kinds.filter_map(|entry| match entry.ty() {
            TypeRef::Named(inner) if scope.spec.unions.contains_key(inner) => Some(inner.as_str()),
            _ => None,
        }));
        if level.contains(key) {
            let help =
                "remove that kind; a union can hold itself only inside a model, a list or a map";
            return report.error(at.key(), format!("`{key}` is one of its own kinds"), help);
        }
    }
    if !level.is_empty() {
        let message = format!("`{key}` nests unions more than {MAX_NESTING} deep");
        report.error(at.key(), message, "list the kinds of the inner unions here");
    }
}

fn variants(key: &str, union: &Union, [at, words]: [Place<'_>; 2], report: &mut Report) {
    let union_name = (union.name.clone()).unwrap_or_else(|| names::type_name(key));
    let help = "write one as `{type: …, name: …}`";
    let mut variants = Namespace::new("both become the variant", help);
    for ((kind, entry), at) in at.zip(&union.kinds) {
        if let Some(name) = entry.details().and_then(|it| it.name.as_ref()) {
            let at = at.get("name").into();
            if chosen_name(Role::Variant, name, at, report) {
                variants.claim(name, kind, at, report);
            }
        } else if has_letters(kind, at.key(), "write it as `{type: …, name: …}`", report) {
            let name = match union.tag {
                Some(_) => names::kind(kind, &union_name),
                None => names::variant(kind),
            };
            variants.claim(&name, kind, at.key(), report);
        }
    }
    for (word, at) in distinct(&union.words, words, report) {
        if has_letters(
            word,
            at.into(),
            "make the words an enum, as one kind of a union",
            report,
        ) {
            variants.claim(&names::variant(word), word, at.into(), report);
        }
    }
}

fn accessors(
    scope: &Scope<'_>,
    key: &str,
    base: &str,
    tag: &str,
    at: Place<'_>,
    report: &mut Report,
) {
    let help = "choose another name for the property with `name`";
    let mut methods = Namespace::new("both give their union the method", help);
    // Two fields with one setter are reported for the model.
    let mut setters = HashSet::new();
    let members = scope.members(base).all.iter();
    for member in members.filter(|member| member.wire != tag) {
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
