//! What a model keeps besides its fields, so that a body is written back as it came.

use std::collections::BTreeMap;

use super::rejected::Rejected;
use super::scalar::Spelling;
use super::{Value, json, xml};

/// The private field of every model. It allocates nothing unless the body held something unusual.
#[derive(Clone, Default)]
pub struct Extras(Option<Box<Kept>>);

#[derive(Clone, Default)]
pub(super) struct Kept {
    /// The unknown members that came in JSON or were set, as `,"key":value` for each.
    pub json: String,
    pub xml: Option<Box<xml::Layout>>,
    pub notes: BTreeMap<Spot, Box<Note>>,
    /// The values of the wrong type, for each property that had any.
    pub rejected: Vec<Rejected>,
    /// Whether the model was read as an item of a list that has rejected items.
    pub is_beside_rejected: bool,
}

/// How one value was written in the body, where that differs from the writer's default.
#[derive(Clone, Default)]
pub(super) struct Note {
    /// The key, if not the property's name.
    pub json_key: Option<Box<str>>,
    pub spelling: Option<Spelling>,
    /// What to write while the field has no value.
    pub absence: Option<Absence>,
    pub xml: xml::Markup,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Absence {
    /// JSON gave `""` for a number, a boolean or a date.
    EmptyString,
    /// The caller set it to null, or JSON gave null for a nullable property.
    Null,
}

/// The key of a value's [`Note`]: a hash of its property and its path through lists and maps.
///
/// Unlike a path, a hash needs no allocation, which matters because few values have a note.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(super) struct Spot(u64);

impl Spot {
    /// The body as a whole. `ROOT.key(name)` identifies an unknown member.
    pub const ROOT: Self = Self(0x243F_6A88_85A3_08D3);

    #[inline]
    pub fn property(position: usize) -> Self {
        Self::ROOT.item(position)
    }

    #[inline]
    pub fn item(self, position: usize) -> Self {
        self.mix(position as u64)
    }

    pub fn key(self, key: &str) -> Self {
        let start = self.mix(!(key.len() as u64));
        key.bytes().fold(start, |spot, byte| spot.mix(byte.into()))
    }

    #[inline]
    fn mix(self, step: u64) -> Self {
        let product = (self.0 ^ step).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        Self(product ^ (product >> 29))
    }
}

impl Extras {
    /// Empty extras, for a value that is not inside a model.
    pub(super) const NONE: &'static Self = &Self(None);

    #[inline]
    pub(super) fn kept(&self) -> Option<&Kept> {
        self.0.as_deref()
    }

    pub(super) fn keep(&mut self) -> &mut Kept {
        self.0.get_or_insert_default()
    }

    #[inline]
    pub(super) fn note(&self, spot: Spot) -> Option<&Note> {
        self.kept()?.notes.get(&spot).map(|note| &**note)
    }

    #[cold]
    pub(super) fn note_mut(&mut self, spot: Spot) -> &mut Note {
        self.keep().notes.entry(spot).or_default()
    }

    pub(super) fn forget(&mut self, spot: Spot) {
        if let Some(kept) = &mut self.0 {
            kept.notes.remove(&spot);
        }
    }

    /// Drops the property's note, and any value that was rejected for it.
    pub(super) fn forget_property(&mut self, position: usize) {
        self.forget(Spot::property(position));
        self.forget_rejected(position);
    }

    pub(super) fn forget_rejected(&mut self, position: usize) {
        if let Some(kept) = &mut self.0 {
            kept.rejected.retain(|it| it.position != position);
        }
    }

    pub(super) fn all_rejected(&self) -> &[Rejected] {
        self.kept().map_or(&[], |kept| &kept.rejected)
    }

    pub(super) fn layout(&self) -> Option<&xml::Layout> {
        self.kept()?.xml.as_deref()
    }

    pub(super) fn layout_mut(&mut self) -> &mut xml::Layout {
        self.keep().xml.get_or_insert_default()
    }

    /// The unknown members that came in JSON or were set.
    pub(super) fn json_members(&self) -> Vec<(String, Value)> {
        self.kept()
            .map_or_else(Vec::new, |it| json::members(&it.json))
    }

    /// The unknown members that came in XML, named and shaped as JSON would hold them.
    pub(super) fn xml_members(&self) -> Vec<(String, Value)> {
        self.kept().map_or_else(Vec::new, xml::members)
    }

    /// Every unknown member.
    pub(super) fn members(&self) -> Vec<(String, Value)> {
        let mut members = self.xml_members();
        members.extend(self.json_members());
        members
    }

    pub(super) fn remove_member(&mut self, name: &str) {
        let mut members = self.json_members();
        let Some(kept) = &mut self.0 else { return };
        members.retain(|(key, _)| key != name);
        kept.json.clear();
        for (key, value) in &members {
            json::push_member(&mut kept.json, key, value);
        }
        xml::remove_member(kept, name);
        kept.notes.remove(&Spot::ROOT.key(name));
    }
}

/// Compares the unknown members and the rejected values, in any order, and ignores spellings.
impl PartialEq for Extras {
    fn eq(&self, other: &Self) -> bool {
        let (these, those) = (self.all_rejected(), other.all_rejected());
        these.len() == those.len()
            && these.iter().all(|it| those.contains(it))
            && Value::object(self.members()) == Value::object(other.members())
    }
}
