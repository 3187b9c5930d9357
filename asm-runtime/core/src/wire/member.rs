//! A model's members by their names on the wire.

use super::extras::{Absence, Spot};
use super::one_of::{missing_tag, one_of_kind, payload};
use super::rejected::Rejected;
use super::table::Index;
use super::value::Node;
use super::{
    Field, Kind, Property, Record, Result, Secret, Union, Value, View, WireError,
    is_secret_property, json,
};

/// What the root of a list may hold besides its items.
pub(super) const PAGING_ELEMENTS: [&str; 4] = ["link", "paging", "totalCount", "totalRecords"];

fn position(record: &dyn Record, name: &str) -> Option<usize> {
    Some(Index::of(record).find(name)?.position)
}

/// An item's id as text, if the spec says where it is and it is not blank.
pub fn item_id(item: View<'_>) -> Option<String> {
    let record = item.record()?;
    text_at(record, record.table().id_property()?)
}

/// An item's name, if the spec says where it is and it is not blank.
pub fn item_name(item: View<'_>) -> Option<String> {
    let record = item.record()?;
    text_at(record, record.table().name_property()?)
}

/// A dot reaches into a nested model, unless a property has exactly that name.
fn text_at(record: &dyn Record, path: &str) -> Option<String> {
    let Some(position) = position(record, path) else {
        let (step, rest) = path.split_once('.')?;
        return text_at(property(record, step)?.record()?, rest);
    };
    let text = match record.slot(position).get() {
        Some(value) => value.text()?.into_owned(),
        // An id that the spec calls an integer may come as a UUID, which is kept beside the field.
        None => known(record, position, |_| false)?.as_str()?.to_owned(),
    };
    (!text.trim().is_empty()).then_some(text)
}

/// Whether the spec gives the model a property under this name.
pub(crate) fn has_property(record: &dyn Record, name: &str) -> bool {
    position(record, name).is_some()
}

/// Whether the model has a field under this name that cannot be without a value.
pub(crate) fn is_always_set(record: &dyn Record, name: &str) -> bool {
    position(record, name).is_some_and(|position| record.slot(position).is_always_set())
}

/// The value of a property that the spec knows.
pub fn property<'a>(record: &'a dyn Record, name: &str) -> Option<View<'a>> {
    record.slot(position(record, name)?).get()
}

/// A copy of a member, known or not.
pub fn member(record: &dyn Record, name: &str) -> Option<Value> {
    let Some(position) = position(record, name) else {
        let mut members = unknown_members(record).into_iter();
        return members.rfind(|(key, _)| key == name).map(|(_, it)| it);
    };
    known(record, position, |_| false)
}

pub(crate) fn unknown_members(record: &dyn Record) -> Vec<(String, Value)> {
    Value::object(record.extras().members())
        .marked_members()
        .map(|(name, value, is_secret)| (name.to_owned(), marked(value.clone(), is_secret)))
        .collect()
}

fn known(record: &dyn Record, position: usize, is_left_out: Filter) -> Option<Value> {
    if let Some(rejected) = Rejected::of(record, position) {
        return Some(marked_with_numbers(
            rejected.value(record),
            rejected.is_secret(record),
        ));
    }
    let Some(value) = record.slot(position).get() else {
        if record.slot(position).is_null() {
            return Some(Value::null());
        }
        let absence = record.extras().note(Spot::property(position))?.absence?;
        return (absence == Absence::Null).then(Value::null);
    };
    let value = copy_without(value, is_left_out);
    Some(marked(value, is_secret_property(record, position)))
}

/// Turns a secret's strings into `Secret`s, so that `Debug` still hides them without their name.
fn marked(value: Value, is_secret: bool) -> Value {
    match is_secret {
        true => conceal(value, Value::as_str),
        false => value,
    }
}

/// Like [`marked`], for a value of the wrong type, where a number may be a password too.
pub(super) fn marked_with_numbers(value: Value, is_secret: bool) -> Value {
    match is_secret {
        true => conceal(value, Value::scalar_text),
        false => value,
    }
}

fn conceal(value: Value, text_of: fn(&Value) -> Option<&str>) -> Value {
    match value.0 {
        Node::List(items) => items.into_iter().map(|it| conceal(it, text_of)).collect(),
        Node::Object(members) => {
            let members = members.into_iter();
            members
                .map(|(name, it)| (name, conceal(it, text_of)))
                .collect()
        }
        _ => text_of(&value).map(Secret::new).map_or(value, Value::from),
    }
}

/// An untyped copy, in which `Debug` and [`redacted`] still hide the secrets.
pub fn copy(view: View<'_>) -> Value {
    copy_without(view, |_| false)
}

type Filter = fn(&Property) -> bool;

/// A [`copy`] that lacks some properties, at any depth.
pub(crate) fn copy_without(view: View<'_>, is_left_out: Filter) -> Value {
    let copy = |part| copy_without(part, is_left_out);
    let all_members = |record| all_members(record, is_left_out);
    match view {
        View::Text(text) => text.as_str().into(),
        View::Secret(secret) => secret.clone().into(),
        View::Integer(integer) => (*integer).into(),
        View::Number(number) => (*number).into(),
        View::Boolean(boolean) => (*boolean).into(),
        View::DateTime(date) => date.as_str().into(),
        View::Formatted(value) => (value.to_value()).unwrap_or_else(|_| value.wire_text().into()),
        View::Any(value) => value.clone(),
        View::Enum(choice) if choice.is_literal() => json::parse(choice.word()).unwrap_or_default(),
        View::Enum(choice) => (choice.integer()).map_or_else(|| choice.word().into(), Value::from),
        View::Record(record) => Value::object(all_members(record)),
        View::Union(union) => {
            let mut members = all_members(union.variant().1);
            members.extend(implied_tag(union).map(|kind| (union.table().tag.into(), kind.into())));
            Value::object(members)
        }
        View::Tagged(union) if union.table().is_keyed => {
            let name = one_of_kind(union).unwrap_or_default();
            payload(union).map_or_else(
                || name.into(),
                |value| Value::from_iter([(name, copy(value))]),
            )
        }
        View::Tagged(union) => {
            let held = union.held().1;
            let tag = held
                .record()
                .and_then(|model| missing_tag(union, model).ok()?);
            let tag = tag.map(|(tag, kind)| (tag.to_owned(), kind.into()));
            let members = held.record().into_iter().flat_map(all_members);
            tag.into_iter().chain(members).collect()
        }
        View::List(_) => view.items().map(copy).collect(),
        View::Map(map) => {
            let entries = map.entries().into_iter();
            entries.map(|(key, value)| (key, copy(value))).collect()
        }
    }
}

/// A copy with `[redacted]` in place of each secret.
pub fn redacted(view: View<'_>) -> Value {
    copy(view).redacted()
}

fn all_members(record: &dyn Record, is_left_out: Filter) -> Vec<(String, Value)> {
    let properties = record.table().properties.iter().enumerate();
    properties
        .filter(|(_, property)| !is_left_out(property))
        .filter_map(|(at, property)| Some((property.name.into(), known(record, at, is_left_out)?)))
        .chain(unknown_members(record))
        .collect()
}

/// Sets a member, known or not. On an error, nothing is changed.
pub fn set_member(record: &mut dyn Record, name: &str, value: &Value) -> Result<()> {
    let text = value.to_json();
    let position = position(record, name);
    if let Some(slot) = position.map(|position| record.slot(position))
        && value.is_null()
        && slot.is_always_set()
        && !slot.kind().holds_null()
    {
        return Err(
            WireError::read("this property is required, and cannot be null").in_member(name),
        );
    }
    match (position, record.kind_of()) {
        (Some(position), Kind::Model(factory)) => {
            json::read_property(&text, &mut *factory(), position)?;
            remove_member(record, name);
            json::read_property(&text, record, position)?;
        }
        _ => {
            // The member is stored as JSON text and parsed again later, so check its depth now.
            json::parse(&text).map_err(|error| error.in_member(name))?;
            remove_member(record, name);
            json::push_member(&mut record.extras_mut().keep().json, name, value);
        }
    }
    if value.is_null() && !position.is_some_and(|at| record.slot_mut(at).set_null()) {
        let spot = position.map_or_else(|| Spot::ROOT.key(name), Spot::property);
        record.extras_mut().note_mut(spot).absence = Some(Absence::Null);
    }
    Ok(())
}

/// Removes a member, known or not, and returns its value.
pub fn remove_member(record: &mut dyn Record, name: &str) -> Option<Value> {
    let value = member(record, name);
    if let Some(position) = position(record, name) {
        record.slot_mut(position).clear();
        record.extras_mut().forget_rejected(position);
        if record.extras().note(Spot::property(position)).is_some() {
            let note = record.extras_mut().note_mut(Spot::property(position));
            (note.absence, note.spelling, note.xml.verbatim) = (None, None, None);
        }
    }
    record.extras_mut().remove_member(name);
    value
}

/// Fails if a model that wraps a list seems to hold its items in an unknown member.
///
/// The spec often has to infer the member's name, and a wrong name must not give an empty list.
pub(crate) fn check_no_stray_items(wrapper: &dyn Field, item: Kind) -> Result<()> {
    let (Some(wrapper), Kind::Model(factory)) = (wrapper.view().record(), item) else {
        return Ok(());
    };
    let sample = factory();
    let is_item = |it: &Value| {
        it.members()
            .any(|(key, _)| position(&*sample, key).is_some())
    };
    for (name, value) in wrapper.extras().members() {
        let values = value.as_list().unwrap_or(std::slice::from_ref(&value));
        if !PAGING_ELEMENTS.contains(&name.as_str()) && values.iter().any(is_item) {
            return Err(WireError::read(format!(
                "its items are in `{name}`, which the spec's {} lacks",
                wrapper.table().name
            )));
        }
    }
    Ok(())
}

/// The name of a union's kind, listed or not.
pub fn union_kind(union: &dyn Union) -> Option<&str> {
    match union.variant() {
        (Some(kind), _) => Some(union.table().kinds[kind]),
        (None, record) => match property(record, union.table().tag)? {
            View::Text(text) => Some(text),
            View::Enum(choice) => Some(choice.word()),
            _ => None,
        },
    }
}

/// The kind of a union whose tag property is unset, so that a writer must add the tag itself.
pub(super) fn implied_tag(union: &dyn Union) -> Option<&str> {
    let (record, tag) = (union.variant().1, union.table().tag);
    let is_rejected = || position(record, tag).is_some_and(|at| Rejected::of(record, at).is_some());
    union_kind(union).filter(|_| property(record, tag).is_none() && !is_rejected())
}
