//! A model and its properties.

use std::collections::HashMap;

use super::inheritance::Member;
use super::limits;
use super::namespace::{CHOOSE_A_NAME, Namespace, distinct, other_spellings, rust_name, xml_name};
use super::scope::{Scope, Type};
use crate::diagnostics::{Report, Spot};
use crate::names::{self, Role};
use crate::read::Place;
use crate::spec::{AlsoType, Model, SecretWhen, TypeRef, XmlProperty};

pub(super) fn check<'a>(
    scope: &Scope<'a>,
    key: &'a str,
    model: &'a Model,
    at: Place<'_>,
    report: &mut Report,
) {
    for (base, at) in distinct(model.bases(), at.get("extends"), report) {
        scope.model(base, at, report);
    }
    if model.bases().len() > 1 {
        joined_bases(scope, key, model, at.get("extends"), report);
    }
    let root = model.xml_root.iter().map(|it| (it, at.get("xml_root")));
    for (root, at) in root.chain(at.get("also_xml_roots").zip(&model.also_xml_roots)) {
        xml_name(root, at, report);
    }
    for (wire, at) in distinct(&model.new, at.get("new"), report) {
        scope.property(key, wire, at, report);
    }
    for (path, at) in distinct(&model.summary, at.get("summary"), report) {
        scope.follow(key, path, at, report);
    }
    for (role, path) in [
        ("id_property", &model.id_property),
        ("name_property", &model.name_property),
    ] {
        if let Some(path) = path {
            id_or_name(scope, key, path, at.get(role), report);
        }
    }
    if let Some(own) = &model.limits {
        limits::of_model(scope, key, own, at.get("limits"), report);
    }
    let mut names = Names::new();
    // Mistakes in inherited properties are reported for the base.
    let mut repeated = Report::default();
    for member in &scope.members(key).all {
        if member.inherited {
            names.claim(member, &mut repeated);
        } else {
            names.claim(member, report);
            property(scope, key, member, report);
        }
    }
}

/// Reports clashes between the properties of different bases.
fn joined_bases<'a>(
    scope: &Scope<'a>,
    key: &str,
    model: &Model,
    at: Place<'_>,
    report: &mut Report,
) {
    let members = scope.members(key);
    let is_sound = |base: &String| {
        let (mut names, mut trial) = (Names::new(), Report::default());
        (scope.members(base).all.iter()).for_each(|it| names.claim(it, &mut trial));
        trial.is_clean()
    };
    if members.lineage.is_empty() || !model.bases().iter().all(is_sound) {
        return;
    }
    let (mut names, mut first) = (Names::new(), HashMap::new());
    for member in members.all.iter().filter(|it| it.inherited) {
        let Some(other) = first.insert(member.wire, member) else {
            names.claim(member, report);
            continue;
        };
        let message = format!(
            "`{key}` inherits `{}` both as `{}` and as `{}`",
            member.wire, other.ty, member.ty
        );
        let help =
            "give it one type in both bases, or list the properties here in place of one base";
        member.misused(at.key(), message, help, report);
    }
}

/// An id or a name is printed and typed by people, so it must be plain text or a number.
fn id_or_name<'a>(
    scope: &Scope<'a>,
    model: &'a str,
    path: &str,
    at: Place<'_>,
    report: &mut Report,
) {
    let Some(member) = scope.follow(model, path, at, report) else {
        return;
    };
    let help = "name a `string` or `integer` property that is never secret";
    let ty = scope.resolve(member.ty);
    if !matches!(
        ty,
        Type::Plain(TypeRef::String | TypeRef::Integer) | Type::Unknown
    ) {
        let message = format!("`{path}` is neither a string nor an integer");
        member.misused(at, message, help, report);
    } else if member.details.is_some_and(|it| it.secret_when.is_some()) {
        report.error(at, format!("`{path}` can be secret"), help);
    }
}

/// The names that the properties of one model take, in Rust and on the wire.
struct Names<'a> {
    wires: Namespace<'a>,
    fields: Namespace<'a>,
    methods: Namespace<'a>,
    spellings: Namespace<'a>,
}

impl<'a> Names<'a> {
    fn new() -> Self {
        Self {
            wires: Namespace::of_keys(),
            fields: Namespace::new("both become the field", CHOOSE_A_NAME),
            methods: Namespace::new("both get the method", CHOOSE_A_NAME),
            spellings: Namespace::new("are both read from", "a name can fill only one property"),
        }
    }

    fn claim(&mut self, member: &Member<'a>, report: &mut Report) {
        let Member { wire, at, .. } = *member;
        if !self.wires.claim(wire, wire, at.key(), report) {
            return;
        }
        let chosen = member.details.and_then(|it| it.name.as_ref());
        if let Some((field, at)) = rust_name(Role::Field, wire, chosen, at, report)
            && self.fields.claim(&field, wire, at, report)
            && self.methods.claim(&names::setter(&field), wire, at, report)
            && matches!(member.ty, TypeRef::List(_))
        {
            self.methods.claim(&field, wire, at, report);
        }
        (self.spellings).claim_spellings(wire, spellings(member), report);
    }
}

/// Every name that a property is read from, in either format.
fn spellings<'a>(member: &Member<'a>) -> Vec<(&'a str, Spot)> {
    let at = member.at;
    let mut all = vec![(member.wire, at.key())];
    if let Some(details) = member.details {
        all.extend(other_spellings(&details.printed, &details.also, at));
        let xml = details.xml.name.as_deref().filter(|it| !it.is_empty());
        all.extend(xml.map(|name| (name, at.get("xml").get("name").into())));
    }
    all
}

fn property<'a>(scope: &Scope<'a>, model: &str, member: &Member<'a>, report: &mut Report) {
    let at = member.at.get("type");
    let ty = scope.reference(member.ty, at, report);
    if matches!(member.ty.innermost(), TypeRef::Bytes) {
        let help = "only a call returns a download; Base64 in a body is a `string`";
        report.error(at, "a property cannot hold `bytes`", help);
    }
    let Some(details) = member.details else {
        return;
    };
    xml(&details.xml, ty, member.at.get("xml"), report);
    if let Some(second) = &details.also_type {
        also_type(second, ty, member.at.get("also_type"), report);
    }
    if let Some(own) = &details.limits {
        limits::of_property(scope, member, own, report);
    }
    if let Some(condition) = &details.secret_when {
        secret_when(scope, model, member, condition, report);
    }
}

fn also_type(second: &AlsoType, own: Type<'_>, at: Place<'_>, report: &mut Report) {
    use TypeRef::{Any, Boolean, Integer, Number, Secret, String};
    let (place, ty) = (at.get("type").certain(), &second.ty);
    if !matches!(ty, String | Integer | Number | Boolean) {
        let help = "name `string`, `integer`, `number` or `boolean`";
        return report.error(place, format!("a second type cannot be `{ty}`"), help);
    }
    let is_read_already = match own {
        Type::Enum(it) if it.is_integer() => *ty == Integer,
        Type::Union(it) => it.base.is_none(),
        Type::Plain(String | Secret | Any) | Type::Enum(_) => true,
        Type::Plain(own) => own == ty || (*own == Number && *ty == Integer),
        _ => false,
    };
    if is_read_already {
        let message = format!("this property already reads every `{ty}`");
        report.error(place, message, "remove `also_type`");
    } else if matches!(own, Type::List(_) | Type::Map(_)) {
        let message = "a list or a map cannot have a second type";
        report.error(
            at.key(),
            message,
            "remove `also_type`, or make the type `any`",
        );
    }
}

fn xml(xml: &XmlProperty, ty: Type<'_>, at: Place<'_>, report: &mut Report) {
    for (key, name) in [("name", &xml.name), ("item", &xml.item)] {
        if let Some(name) = name {
            xml_name(name, at.get(key), report);
        }
    }
    if xml.item.is_some() && !matches!(ty, Type::List(_) | Type::Unknown) {
        let help = "remove `item`, or make the type a `list<T>`";
        report.error(at.get("item").key(), "only a list has items", help);
    }
    let is_text = match ty {
        Type::Plain(ty) => *ty != TypeRef::Any,
        other => matches!(other, Type::Enum(_) | Type::Unknown),
    };
    if xml.attribute && !is_text {
        let message = "an attribute holds only a single plain value or an enum";
        report.error(at.get("attribute").key(), message, "remove `attribute`");
    }
}

fn secret_when<'a>(
    scope: &Scope<'a>,
    model: &str,
    member: &Member<'a>,
    condition: &'a SecretWhen,
    report: &mut Report,
) {
    let at = member.at.get("secret_when");
    let ty = scope.resolve(member.ty);
    if !matches!(ty, Type::Plain(TypeRef::String) | Type::Unknown) {
        let help = "remove `secret_when`, or make the type `string`";
        report.error(at.key(), "`secret_when` applies only to a string", help);
    }
    let (other, value) = (at.get("property"), (condition.is.as_str(), at.get("is")));
    if condition.property == member.wire {
        let help = "name another property, whose value decides whether this one is secret";
        report.error(other, "a property cannot make itself secret", help);
    } else if let Some(member) = scope.property(model, &condition.property, other, report) {
        scope.compared(member, other, [value], report);
    }
}
