//! Makes a change to an item in place.
//!
//! Rebuilding the item from its changed value would lose what only the item knows: spellings, XML
//! attributes and the order of elements. So only the members that differ are touched.

use std::collections::{HashMap, HashSet};
use std::fmt;

use asm_runtime::__private::wire::{
    Body, Field, Kind, List, Place, Record, Union, WireError, decode_into, remove_member,
    set_member, type_of,
};
use asm_runtime::Value;

use super::changes::pair_items;
use super::member_path::MemberPath;

static ABSENT: Value = Value::null();

/// A new value of the wrong type.
pub struct Misfit {
    /// The object that holds the member which `error` names.
    owner: MemberPath,
    error: WireError,
}

impl Misfit {
    /// The whole path, as a codec writes it.
    pub fn path(&self) -> String {
        self.in_owner(self.error.path())
    }

    fn in_owner(&self, rest: String) -> String {
        if self.owner.0.is_empty() {
            rest
        } else {
            format!("{}.{rest}", self.owner)
        }
    }
}

impl fmt::Display for Misfit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.in_owner(self.error.to_string()))
    }
}

/// Changes in `item` whatever differs between `before`, which is its value, and `after`.
///
/// A member that `after` lacks, or has as null, is removed. After an error the item is half changed.
pub fn patch(item: &mut dyn Field, before: &Value, after: &Value) -> Result<(), Misfit> {
    let root = MemberPath::default();
    if is_made_of_models(item.kind_of(), after) {
        return descend(item.place(), before, after, &root);
    }
    if let Place::List(list) = item.place() {
        (0..list.length()).for_each(|_| list.remove_last());
    }
    decode_into(item, Body::from_text(&after.to_json()))
        .map_err(|error| Misfit { owner: root, error })
}

/// Whether this is a model or a list of models, and `value` has that shape.
fn is_made_of_models(kind: Kind, value: &Value) -> bool {
    match (kind, value.as_list()) {
        (Kind::Model(_) | Kind::Union(..), _) => type_of(value) == "object",
        (Kind::List(item), Some(items)) => {
            matches!(item, Kind::Model(_) | Kind::Union(..))
                && items.iter().all(|entry| is_made_of_models(*item, entry))
        }
        _ => false,
    }
}

fn descend(place: Place, before: &Value, after: &Value, path: &MemberPath) -> Result<(), Misfit> {
    match place {
        Place::Record(inner) => record(inner, before, after, path),
        Place::Union(inner) => union(inner, before, after, path),
        Place::List(inner) => list(inner, before, after, path),
        _ => unreachable!("only models and lists of models are patched in parts"),
    }
}

fn record(
    record: &mut dyn Record,
    before: &Value,
    after: &Value,
    path: &MemberPath,
) -> Result<(), Misfit> {
    let new_members = || after.members().filter(|(_, value)| !value.is_null());
    let kept: HashSet<_> = new_members().map(|(name, _)| name).collect();
    for (name, value) in before.members() {
        if !value.is_null() && !kept.contains(name) {
            remove_member(record, name);
        }
    }
    let old_members: HashMap<_, _> = before.members().collect();
    for (name, new) in new_members() {
        let old = old_members.get(name).copied().unwrap_or(&ABSENT);
        if old != new {
            member(record, name, old, new, path)?;
        }
    }
    Ok(())
}

fn member(
    record: &mut dyn Record,
    name: &str,
    before: &Value,
    after: &Value,
    owner: &MemberPath,
) -> Result<(), Misfit> {
    let mut properties = record.table().properties.iter();
    let position = properties
        .position(|property| property.name == name)
        .filter(|&at| {
            let slot = record.slot(at);
            // `before` also has the values of the wrong type, which the model keeps outside its field.
            let is_all_in_field = slot.get().map_or(before.is_null(), |view| {
                view.items().count() == before.as_list().map_or(0, <[_]>::len)
            });
            is_all_in_field && is_made_of_models(slot.kind(), after)
        });
    match position {
        Some(at) => descend(
            record.slot_mut(at).fill(),
            before,
            after,
            &owner.member(name),
        ),
        None => set_member(record, name, after).map_err(|error| Misfit {
            owner: owner.clone(),
            error,
        }),
    }
}

fn union(
    union: &mut dyn Union,
    before: &Value,
    after: &Value,
    path: &MemberPath,
) -> Result<(), Misfit> {
    let table = union.table();
    let kind = after[table.tag].as_str().and_then(|tag| table.find(tag));
    if kind == union.variant().0 {
        record(union.variant_mut(), before, after, path)
    } else {
        record(union.choose(kind), &ABSENT, after, path)
    }
}

fn list(
    list: &mut dyn List,
    before: &Value,
    after: &Value,
    path: &MemberPath,
) -> Result<(), Misfit> {
    let [old, new] = [before, after].map(|value| value.as_list().unwrap_or_default());
    // Where each item must go. One that is removed has no place, and ends up behind the others.
    let mut destinations = vec![None; old.len()];
    for (position, origin) in pair_items(old, new).into_iter().enumerate() {
        let (path, new) = (path.item(position), &new[position]);
        match origin {
            Some(origin) => {
                destinations[origin] = Some(position);
                descend(list.item_mut(origin), &old[origin], new, &path)?;
            }
            None => {
                destinations.push(Some(position));
                descend(list.push_blank(), &ABSENT, new, &path)?;
            }
        }
    }
    for position in 0..destinations.len() {
        while let Some(destination) =
            destinations[position].filter(|destination| *destination != position)
        {
            list.swap_items(position, destination);
            destinations.swap(position, destination);
        }
    }
    (new.len()..destinations.len()).for_each(|_| list.remove_last());
    Ok(())
}
