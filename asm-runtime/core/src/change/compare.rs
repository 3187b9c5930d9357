//! Compares versions of an item, apart from what the server changes by itself.

use crate::wire::{self, Place, Property, Record, Value, is_withheld, join, set_member};

/// The paths at which two copies differ. A null and a withheld secret count as absent.
pub(super) fn differences(one: &Value, other: &Value) -> Vec<String> {
    let mut paths = Vec::new();
    compare(one, other, "", &mut paths);
    paths
}

fn compare(one: &Value, other: &Value, path: &str, paths: &mut Vec<String>) {
    let is_absent = |value: &Value| value.is_null() || is_withheld(value);
    let is_object = |value: &Value| wire::type_of(value) == "object";
    match (one.as_list(), other.as_list()) {
        _ if one == other || is_absent(one) && is_absent(other) => {}
        (Some(these), Some(those)) if these.len() == those.len() => {
            for (position, (this, that)) in these.iter().zip(those).enumerate() {
                compare(this, that, &format!("{path}[{position}]"), paths);
            }
        }
        _ if is_object(one) && is_object(other) => {
            let added = other.members().filter(|(name, _)| one.get(name).is_none());
            for (name, _) in one.members().chain(added) {
                compare(&one[name], &other[name], &join(path, name), paths);
            }
        }
        _ => paths.push(path.to_owned()),
    }
}

/// Whether one of `paths` is `path`, contains it, or lies inside it.
pub(super) fn overlaps(path: &str, paths: &[String]) -> bool {
    let contains = |outer: &str, inner: &str| {
        let rest = inner.strip_prefix(outer);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
    };
    (paths.iter()).any(|other| contains(path, other) || contains(other, path))
}

/// Gives the volatile members of `ours` their `current` values, where the edit left them as `fetched`.
///
/// Returns whether it changed any. It fails with the name of one that both sides have changed.
pub(super) fn refresh_volatile(
    ours: Place<'_>,
    fetched: &Value,
    current: &Value,
) -> Result<bool, &'static str> {
    let mut is_changed = false;
    match ours {
        _ if fetched == current => {}
        Place::Record(record) => return refresh_record(record, fetched, current),
        Place::Union(union) => return refresh_record(union.variant_mut(), fetched, current),
        Place::List(list) => {
            for position in 0..list.length() {
                // An entry that the edit changed may have moved, so it keeps its old values.
                let (fetched, current) = (&fetched[position], &current[position]);
                if list.item(position).map(wire::copy).as_ref() == Some(fetched) {
                    is_changed |= refresh_volatile(list.item_mut(position), fetched, current)?;
                }
            }
        }
        _ => {}
    }
    Ok(is_changed)
}

fn refresh_record(
    record: &mut dyn Record,
    fetched: &Value,
    current: &Value,
) -> Result<bool, &'static str> {
    let mut is_changed = false;
    for (position, property) in record.table().properties.iter().enumerate() {
        let name = property.name;
        let (fetched, current) = (&fetched[name], &current[name]);
        if property.is_volatile && fetched != current {
            if wire::member(record, name).unwrap_or_default() != *fetched {
                return Err(name);
            }
            if current.is_null() || set_member(record, name, current).is_err() {
                wire::remove_member(record, name);
            }
            is_changed = true;
        } else if record.slot(position).get().is_some() {
            is_changed |= refresh_volatile(record.slot_mut(position).fill(), fetched, current)?;
        }
    }
    Ok(is_changed)
}

pub(super) fn is_volatile(property: &Property) -> bool {
    property.is_volatile
}

/// Whether our own write may leave this property with another value than it sent.
pub(super) fn is_left_to_server(property: &Property) -> bool {
    property.is_volatile || property.is_assigned || property.is_trigger
}
