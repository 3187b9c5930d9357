//! Checks a value against the limits and the required members of its type.

use std::net::IpAddr;

use asm_description::{ModelLimits, Property, Subnet, TextFormat, Type, ValueLimits};
use asm_runtime::__private::wire::{Kind, View, redacted};
use asm_runtime::Value;

use super::range::{Range, address, prefix_length, share_subnet};
use super::{Violation, is_blank};
use crate::described;
use crate::values::member_path::MemberPath;
use crate::values::schema;
use crate::values::walk::Typed;

/// How much of a value a message quotes.
const MAX_QUOTED_CHARS: usize = 60;

pub fn violations(value: &Value, kind: Kind) -> Vec<Violation> {
    let mut found = Vec::new();
    Typed::new(value, kind).walk(&mut |at| {
        let is_own = at.name().is_none() || has_own_objects(at.kind) && !at.is_assigned();
        if !is_own || at.value.is_null() {
            return false;
        }
        if let Some(model) = at.model.and_then(schema::spec_of) {
            let given = (model.properties.iter())
                .filter(|property| !model.site.is_assigned(&property.wire));
            found.extend(given.filter_map(|property| absence(at, property)));
            found.extend(
                model
                    .properties
                    .iter()
                    .filter_map(|property| excess(at, property)),
            );
            if let Some(limits) = &model.limits {
                check_limits(at, limits, &mut found);
            }
        }
        true
    });
    found
}

/// An item inside another, such as a group's user, is a partial copy that nobody edits there.
fn has_own_objects(member: Kind) -> bool {
    let model = schema::model_of(schema::innermost(member), None);
    model
        .and_then(|model| described::model_of(&*model()))
        .is_some_and(|own| {
            let resources = own.described.api.resources.iter();
            let mut items = resources.filter_map(|resource| resource.items.as_ref());
            !items.any(|items| items.model == own.model.item.name)
        })
}

/// Secrets are left out, since a server may withhold them.
fn absence(object: &Typed, property: &Property) -> Option<Violation> {
    let is_due = property.required && property.ty != Type::Secret;
    (is_due && is_blank(&object.value[&*property.wire]))
        .then(|| missing(object.path.member(&property.wire), "a value is required"))
}

/// A value that is outside its property's own limits.
fn excess(object: &Typed, property: &Property) -> Option<Violation> {
    let (limits, value) = (property.limits.as_ref()?, &object.value[&*property.wire]);
    let expected = expectation(limits, value).filter(|_| !is_blank(value))?;
    let given = redacted(View::Any(value)).to_json();
    let given = console::truncate_str(&given, MAX_QUOTED_CHARS, "…");
    let message = format!("{given} is not {expected}");
    Some(Violation::new(object.path.member(&property.wire), message))
}

fn check_limits(object: &Typed, limits: &ModelLimits, found: &mut Vec<Violation>) {
    if let Some([first, last]) = &limits.range
        && let Some(range) = Range::between([first, last].map(|end| &object.value[end.as_str()]))
        && let Some(defect) = range.defect()
    {
        found.push(Violation {
            others: vec![object.path.member(first)],
            ..Violation::new(
                object.path.member(last),
                format!("the range {range} {defect}"),
            )
        });
    }
    for list in &limits.disjoint {
        check_disjoint(object, list, found);
    }
    if let Some(subnet) = &limits.subnet {
        check_subnet(object, subnet, found);
    }
}

fn check_disjoint(object: &Typed, list: &str, found: &mut Vec<Violation>) {
    let mut ranges = Vec::new();
    for ends in ranges_in(&object.member(list)) {
        for (path, _) in ends.iter().filter(|(_, end)| is_blank(end)) {
            found.push(missing(path.clone(), "a range needs both of its ends"));
        }
        let [(first_path, first), (last_path, last)] = ends;
        let range = Range::between([first, last]).filter(|range| range.defect().is_none());
        ranges.extend(range.map(|range| (range, [first_path, last_path])));
    }
    ranges.sort_by_key(|(range, _)| *range);
    // In this order, a range overlaps an earlier one exactly if it overlaps the one that reaches furthest.
    let mut furthest: Option<&(Range, [MemberPath; 2])> = None;
    for entry @ (range, [first, last]) in &ranges {
        if let Some((other, paths)) = furthest.filter(|(other, _)| other.last >= range.first) {
            found.push(Violation {
                others: [last].into_iter().chain(paths).cloned().collect(),
                ..Violation::new(first.clone(), format!("the range {range} overlaps {other}"))
            });
        }
        if furthest.is_none_or(|(other, _)| other.last < range.last) {
            furthest = Some(entry);
        }
    }
}

fn check_subnet(object: &Typed, subnet: &Subnet, found: &mut Vec<Violation>) {
    let mask = address(&object.value[&*subnet.mask]);
    let Some((mask, length)) = mask.zip(mask.and_then(prefix_length)) else {
        return;
    };
    // Each group is one address or the ends of one range, and is reported at most once.
    let mut groups = Vec::new();
    for name in &subnet.holds {
        groups.push(vec![(
            object.path.member(name),
            &object.value[name.as_str()],
        )]);
        groups.extend(ranges_in(&object.member(name)).into_iter().map(Vec::from));
    }
    let mut anchor: Option<(MemberPath, IpAddr)> = None;
    for group in groups {
        for (path, address) in group
            .into_iter()
            .filter_map(|(path, value)| Some((path, address(value)?)))
        {
            let (anchor_path, inside) = anchor.get_or_insert_with(|| (path.clone(), address));
            if !share_subnet(address, *inside, mask) {
                let message = format!("{address} is outside the subnet of {inside}/{length}");
                found.push(Violation {
                    others: vec![anchor_path.clone(), object.path.member(&subnet.mask)],
                    ..Violation::new(path, message)
                });
                break;
            }
        }
    }
}

/// The path and the value of both ends of each entry, if this is a list of ranges.
fn ranges_in<'a>(list: &Typed<'a>) -> Vec<[(MemberPath, &'a Value); 2]> {
    let Some(ends) = Range::ends(schema::item_kind(list.kind)) else {
        return Vec::new();
    };
    let entries = list.items().filter(|entry| !entry.value.is_null());
    entries
        .map(|entry| ends.map(|end| (entry.path.member(end), &entry.value[end])))
        .collect()
}

fn missing(path: MemberPath, message: &str) -> Violation {
    Violation {
        is_missing: true,
        ..Violation::new(path, message)
    }
}

/// What was expected in place of a value that is not allowed.
fn expectation(limits: &ValueLimits, value: &Value) -> Option<String> {
    let (is_allowed, expected) = match limits.format {
        None => {
            let (min, max) = (
                limits.min.unwrap_or(i64::MIN),
                limits.max.unwrap_or(i64::MAX),
            );
            let bounds = match (min, max) {
                (i64::MIN, _) => format!("up to {max}"),
                (_, i64::MAX) => format!("of at least {min}"),
                _ => format!("from {min} to {max}"),
            };
            let is_allowed = value
                .as_i64()
                .is_some_and(|number| (min..=max).contains(&number));
            return (!is_allowed).then(|| format!("a whole number {bounds}"));
        }
        Some(TextFormat::IpAddress) => (address(value).is_some(), "an IP address"),
        Some(TextFormat::Netmask) => (
            address(value).and_then(prefix_length).is_some(),
            "a netmask, such as 255.255.255.0",
        ),
        Some(TextFormat::Host) => (
            address(value).is_some() || value.as_str().is_some_and(is_host_name),
            "a host name or an IP address",
        ),
    };
    (!is_allowed).then(|| expected.to_owned())
}

/// A name cannot end in a number, so `10.0.0.999` is neither a name nor an address.
fn is_host_name(text: &str) -> bool {
    let labels = || text.strip_suffix('.').unwrap_or(text).split('.');
    let is_letter = |letter: char| letter.is_alphanumeric() || "-_".contains(letter);
    labels().all(|label| !label.is_empty() && label.chars().all(is_letter))
        && (labels().next_back())
            .is_some_and(|last| !last.bytes().all(|byte| byte.is_ascii_digit()))
}
