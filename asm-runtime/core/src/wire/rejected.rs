//! Values of the wrong type, which a model keeps beside its fields so that they can be written back.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::member::copy;
use super::scalar::{self, Form};
use super::{
    Extras, Format, Kind, List, Place, Property, Record, Value, View, WireError, is_secret_name,
    is_secret_property, json, type_of, xml,
};
use crate::sort::sort_by_key;

/// Which values of the wrong type a reader keeps. Any other is an error.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tolerance {
    None,
    /// Those of the second type that the spec records for their property.
    Recorded,
    All,
}

impl Tolerance {
    /// Whether `error` is a type mismatch that may be tolerated for this property.
    pub fn may_keep(self, property: &Property, error: &WireError) -> bool {
        let is_recorded = self == Self::Recorded && property.also_type.is_some();
        (self == Self::All || is_recorded) && error.found().is_some()
    }

    /// The final decision, once [`Self::may_keep`] has agreed and the value is known.
    pub fn keeps(self, property: &Property, part: &Part) -> bool {
        self == Self::All || part.has_second_type(property)
    }
}

/// What one property held that its field cannot: its whole value, or some of its items.
#[derive(Clone)]
pub(super) struct Rejected {
    pub position: usize,
    /// In the order of the body, and never empty.
    pub parts: Vec<Part>,
    /// The [`fingerprint`] of each item or key that was read into the field.
    neighbours: HashSet<u64>,
}

/// One value of the wrong type.
#[derive(Clone)]
pub(super) struct Part {
    pub location: Location,
    pub source: Source,
    /// The error that a strict reader would have given.
    pub error: WireError,
}

#[derive(Clone, PartialEq)]
pub(super) enum Location {
    /// The property's whole value.
    Whole,
    /// An item of a list, with the number of well-typed items before it.
    Item(usize),
    /// A value of a map.
    Key(Box<str>),
}

/// The text of a value as it came.
#[derive(Clone)]
pub(super) enum Source {
    Json(Box<str>),
    /// One XML element, or several where only one was due.
    Elements(Vec<Box<str>>),
    Attribute(Box<str>),
}

/// One item or map value of a property that has rejected ones.
#[derive(Clone, Copy)]
pub(super) enum Entry<'a> {
    /// A value in the field, with its position there.
    Read(View<'a>, usize),
    Kept(&'a Part),
}

/// The items of a list, or the values of a map with their keys.
pub(super) type Entries<'a> = Vec<(Option<&'a str>, Entry<'a>)>;

impl Part {
    pub fn value(&self) -> Value {
        let element = |it: &str| xml::value_of(it).unwrap_or_default();
        match &self.source {
            Source::Json(text) => json::parse(text).unwrap_or_default(),
            Source::Attribute(text) => (**text).into(),
            Source::Elements(elements) => match &elements[..] {
                [only] => element(only),
                several => several.iter().map(|it| element(it)).collect(),
            },
        }
    }

    pub fn format(&self) -> Format {
        match self.source {
            Source::Json(_) => Format::Json,
            Source::Elements(_) | Source::Attribute(_) => Format::Xml,
        }
    }

    /// Whether it is of the second type that the spec records for the property.
    pub fn has_second_type(&self, property: &Property) -> bool {
        let Some(kind) = property.also_type else {
            return false;
        };
        let value = self.value();
        let text = value.scalar_text().or_else(|| xml::text_of(&value));
        let (Location::Whole, Some(text)) = (&self.location, text) else {
            return false;
        };
        match kind {
            Kind::Integer => scalar::integer(text).is_some(),
            Kind::Number => scalar::number(text).is_some(),
            Kind::Boolean => scalar::boolean(text, Form::Quoted).is_some(),
            _ => self.format() == Format::Xml || type_of(&value) == "string",
        }
    }
}

impl Extras {
    /// What was rejected for a property, even if the caller has set its field since.
    #[inline]
    pub(super) fn rejected(&self, position: usize) -> Option<&Rejected> {
        self.all_rejected()
            .iter()
            .find(|it| it.position == position)
    }

    /// Keeps a value. A whole value replaces any items that were kept for the property.
    #[cold]
    pub(super) fn reject(&mut self, position: usize, part: Part) {
        let all = &mut self.keep().rejected;
        match all.iter_mut().find(|it| it.position == position) {
            Some(rejected) if part.location == Location::Whole => rejected.parts = vec![part],
            Some(rejected) => rejected.parts.push(part),
            None => all.push(Rejected {
                position,
                parts: vec![part],
                neighbours: HashSet::new(),
            }),
        }
    }
}

/// Finishes reading a model.
///
/// Until now a rejected value has left a blank in its field or map, so that a repeated key is
/// noticed. This removes the blanks, and notes which items were read, so that [`Rejected::of`] can
/// tell later whether the caller has replaced them.
pub(super) fn settle(record: &mut dyn Record, extras: &mut Extras) {
    for rejected in &mut extras.keep().rejected {
        let slot = record.slot_mut(rejected.position);
        if !rejected.is_whole() {
            match slot.fill() {
                Place::List(list) => flag_models(list),
                Place::Map(map) => {
                    for part in &rejected.parts {
                        if let Location::Key(key) = &part.location {
                            map.remove_key(key);
                        }
                    }
                }
                _ => {}
            }
            rejected.neighbours = slot.get().map(fingerprints).unwrap_or_default();
        }
        if rejected.neighbours.is_empty() {
            slot.clear();
        }
    }
}

fn flag_models(list: &mut dyn List) {
    for position in 0..list.length() {
        if let Place::Record(item) = list.item_mut(position) {
            item.extras_mut().keep().is_beside_rejected = true;
        }
    }
}

/// Identifies the items of a list or the keys of a map. A model is known by a flag, not by its
/// contents, so that editing it does not count as replacing it.
fn fingerprints(collection: View<'_>) -> HashSet<u64> {
    if let View::Map(map) = collection {
        return map.entries().iter().map(|it| fingerprint(it.0)).collect();
    }
    let of_item = |item: View<'_>| match item {
        View::Record(record) => record.extras().kept()?.is_beside_rejected.then_some(0),
        _ => Some(fingerprint(&copy(item).to_json())),
    };
    collection.items().filter_map(of_item).collect()
}

fn fingerprint(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    hasher.finish()
}

impl Rejected {
    /// What was rejected for a property, unless the caller has set its field since.
    ///
    /// Fields are public, so setting one leaves no trace. A list or a map counts as set once it
    /// holds none of the items that it was read with.
    #[inline]
    pub fn of(record: &dyn Record, position: usize) -> Option<&Self> {
        let rejected = record.extras().rejected(position)?;
        let still_applies = match record.slot(position).get() {
            Some(view) => !rejected.neighbours.is_disjoint(&fingerprints(view)),
            None => rejected.neighbours.is_empty(),
        };
        still_applies.then_some(rejected)
    }

    pub fn is_whole(&self) -> bool {
        self.parts[0].location == Location::Whole
    }

    pub fn is_in_map(&self) -> bool {
        matches!(self.parts[0].location, Location::Key(_))
    }

    /// Whether what was kept must be hidden wherever secrets are.
    pub fn is_secret(&self, record: &dyn Record) -> bool {
        let name = record.table().properties[self.position].name;
        is_secret_property(record, self.position) || is_secret_name(name)
    }

    /// The field's items with the rejected ones back in their places, each with its key in a map.
    pub fn entries<'a>(&'a self, record: &'a dyn Record) -> Entries<'a> {
        let field = record.slot(self.position).get();
        let mut parts = self.parts.iter().peekable();
        let mut entries = Vec::new();
        if let Some(View::Map(map)) = field {
            let read = map.entries().into_iter().enumerate();
            entries.extend(read.map(|(at, (key, view))| (Some(key), Entry::Read(view, at))));
        }
        for (at, item) in field.into_iter().flat_map(View::items).enumerate() {
            let is_due = |it: &&Part| matches!(it.location, Location::Item(before) if before <= at);
            while let Some(part) = parts.next_if(is_due) {
                entries.push((None, Entry::Kept(part)));
            }
            entries.push((None, Entry::Read(item, at)));
        }
        entries.extend(parts.map(|part| match &part.location {
            Location::Key(key) => (Some(&**key), Entry::Kept(part)),
            Location::Whole | Location::Item(_) => (None, Entry::Kept(part)),
        }));
        if self.is_in_map() {
            // The sort is stable, so a key that the caller has set wins over the rejected one.
            sort_by_key(&mut entries, |(key, _)| *key);
            entries.dedup_by_key(|(key, _)| *key);
        }
        entries
    }

    /// The property's whole value, with the rejected parts in their places.
    pub fn value(&self, record: &dyn Record) -> Value {
        if self.is_whole() {
            return self.parts[0].value();
        }
        let entries = self.entries(record).into_iter();
        let values = entries.map(|(key, entry)| match entry {
            Entry::Read(view, _) => (key.unwrap_or_default(), copy(view)),
            Entry::Kept(part) => (key.unwrap_or_default(), part.value()),
        });
        match self.is_in_map() {
            true => values.collect(),
            false => values.map(|(_, value)| value).collect(),
        }
    }
}

/// Compares the values, not how they were written.
impl PartialEq for Rejected {
    fn eq(&self, other: &Self) -> bool {
        let content = |it: &Part| (it.location.clone(), it.value());
        let (these, those) = (self.parts.iter(), other.parts.iter());
        self.position == other.position && these.map(content).eq(those.map(content))
    }
}
