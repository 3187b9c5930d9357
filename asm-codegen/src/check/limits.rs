//! The `limits` of a model and of its properties.

use super::inheritance::Member;
use super::namespace::distinct;
use super::scope::{Scope, Type};
use crate::diagnostics::Report;
use crate::read::Place;
use crate::spec::{ModelLimits, TextFormat, TypeRef, ValueLimits};

pub(super) fn of_property<'a>(
    scope: &Scope<'a>,
    member: &Member<'a>,
    limits: &ValueLimits,
    report: &mut Report,
) {
    let at = member.at.get("limits");
    let has_bounds = limits.min.is_some() || limits.max.is_some();
    if has_bounds == limits.format.is_some() {
        let message = "a property's limits are either bounds or a format";
        return report.error(at.key(), message, "give `min` or `max`, or else `format`");
    }
    if let (Some(min), Some(max)) = (limits.min, limits.max)
        && min > max
    {
        let message = format!("no number is at least {min} and at most {max}");
        report.error(at.get("max"), message, "swap `min` and `max`");
    }
    let fits = match scope.resolve(member.ty) {
        Type::Plain(TypeRef::String) | Type::Unknown => true,
        Type::Plain(TypeRef::Integer) => has_bounds,
        _ => false,
    };
    if !fits {
        let message = format!("`{}` cannot have these limits", member.wire);
        let help = "`min` and `max` are for an integer or a string, and `format` is for a string";
        member.misused(at.key(), message, help, report);
    } else if member.details.is_some_and(|own| own.secret_when.is_some()) {
        let message = "a property that can be secret cannot have limits";
        report.error(at.key(), message, "remove them: a refusal quotes the value");
    }
}

pub(super) fn of_model<'a>(
    scope: &Scope<'a>,
    model: &str,
    limits: &ModelLimits,
    at: Place<'_>,
    report: &mut Report,
) {
    if limits.range.is_none() && limits.disjoint.is_empty() && limits.subnet.is_none() {
        let help = "add `range`, `disjoint` or `subnet`";
        report.error(at.key(), "these limits limit nothing", help);
    }
    if let Some(ends) = &limits.range {
        range(scope, model, ends, at.get("range"), report);
    }
    for (wire, at) in distinct(&limits.disjoint, at.get("disjoint"), report) {
        if let Some(member) = scope.property(model, wire, at, report)
            && !scope.is_unknown(member.ty)
            && start_of_entries(scope, member).is_none()
        {
            let message = format!("`{wire}` is not a list of ranges");
            let help = "name a list of a model whose limits have a `range`";
            member.misused(at, message, help, report);
        }
    }
    let Some(subnet) = &limits.subnet else {
        return;
    };
    let (mask_at, holds_at) = (at.get("subnet").get("mask"), at.get("subnet").get("holds"));
    if let Some(mask) = scope.property(model, &subnet.mask, mask_at, report)
        && format(mask) != Some(TextFormat::Netmask)
    {
        let message = format!("`{}` is not a netmask", mask.wire);
        report.error(mask_at, message, "give it the format `netmask`");
    }
    for (wire, at) in distinct(&subnet.holds, holds_at, report) {
        if let Some(member) = scope.property(model, wire, at, report)
            && !scope.is_unknown(member.ty)
            && !is_address(start_of_entries(scope, member).unwrap_or(member))
        {
            let message = format!("`{wire}` holds no addresses");
            let help = "name a string with the format `ip-address`, or a list of ranges of those";
            report.error(at, message, help);
        }
    }
}

fn range<'a>(scope: &Scope<'a>, model: &str, ends: &[String], at: Place<'_>, report: &mut Report) {
    let mut members = Vec::new();
    for (wire, at) in distinct(ends, at, report) {
        members.extend(scope.property(model, wire, at, report));
    }
    let is_integer = |member: &Member<'a>| {
        let ty = scope.resolve(member.ty);
        matches!(ty, Type::Plain(TypeRef::Integer) | Type::Unknown)
    };
    if let [first, last] = members[..]
        && !(is_integer(first) && is_integer(last) || is_address(first) && is_address(last))
    {
        let message = format!("`{}` and `{}` cannot be compared", first.wire, last.wire);
        let help = "name two integers, or two strings with the format `ip-address`";
        report.error(at.key(), message, help);
    }
}

/// For a list of ranges: the property at which each entry starts.
fn start_of_entries<'s, 'a>(scope: &'s Scope<'a>, list: &Member<'a>) -> Option<&'s Member<'a>> {
    let Type::List(entry) = scope.resolve(list.ty) else {
        return None;
    };
    let Type::Model(entry) = scope.resolve(entry) else {
        return None;
    };
    let members = scope.members(entry);
    let mut lineage = members.lineage.iter().rev();
    let limits = lineage.find_map(|key| scope.spec.models[*key].limits.as_ref())?;
    members.get(&limits.range.as_ref()?[0])
}

fn format(member: &Member<'_>) -> Option<TextFormat> {
    member.details?.limits.as_ref()?.format
}

fn is_address(member: &Member<'_>) -> bool {
    format(member) == Some(TextFormat::IpAddress)
}
