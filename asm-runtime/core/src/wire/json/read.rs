//! From JSON into models, in one pass.

use super::read_one_of::Choices;
use super::read_plain::Target;
use super::scan::Scanner;
use super::untyped::{push_key, read_value};
use super::whitespace::push_compact;
use crate::wire::extras::{Absence, Spot};
use crate::wire::keys::{Key, Prediction, Seen};
use crate::wire::presence::Given;
use crate::wire::rejected::{self, Location, Part, Source, Tolerance};
use crate::wire::scalar::{self, Form};
use crate::wire::table::{Index, Name};
use crate::wire::{
    Extras, Format, Kind, List, Map, Place, Property, Record, Result, Union, WireError,
};

/// Returns whether any value of the wrong type was kept.
pub(in crate::wire) fn read(text: &str, place: Place<'_>, tolerance: Tolerance) -> Result<bool> {
    let mut reader = Reader::new(text, tolerance);
    let can_be_null = matches!(place, Place::List(_) | Place::Map(_) | Place::Any(_));
    if matches!(place, Place::OneOf(_)) || !reader.scanner.take(b"null") {
        reader.value(place, &mut Extras::default(), Spot::ROOT, None)?;
    } else if !can_be_null {
        return Err(WireError::mismatch(place.expected(), "null", None));
    }
    reader.scanner.end().map(|()| reader.has_rejected)
}

/// Reads a value into one empty property.
pub(in crate::wire) fn read_property(
    text: &str,
    record: &mut dyn Record,
    position: usize,
) -> Result<()> {
    let mut reader = Reader::new(text, Tolerance::Recorded);
    if reader.scanner.take(b"null") {
        return Ok(());
    }
    let mut extras = std::mem::take(record.extras_mut());
    let (property, start) = (&record.table().properties[position], reader.scanner);
    let place = record.slot_mut(position).fill();
    let result = reader
        .value(place, &mut extras, Spot::property(position), None)
        .or_else(|error| {
            extras.reject(position, reader.reject_whole(property, start, error)?);
            record.slot_mut(position).clear();
            Ok(())
        });
    *record.extras_mut() = extras;
    result.map_err(|error: WireError| error.in_member(property.name))
}

pub(in crate::wire) struct Reader<'a> {
    pub(super) scanner: Scanner<'a>,
    tolerance: Tolerance,
    has_rejected: bool,
    /// The unknown members of every open object, outermost first.
    pub(super) unknown: String,
    pub(super) choices: Choices,
}

/// A model that is being read.
struct Object<'r, 'a> {
    fields: Target<'r>,
    index: &'static Index,
    extras: Extras,
    /// The properties that came under an alias: the position, the alias, and the start of the value.
    aliased: Vec<(usize, String, Scanner<'a>)>,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, tolerance: Tolerance) -> Self {
        Self {
            scanner: Scanner::new(text),
            tolerance,
            has_rejected: false,
            unknown: String::new(),
            choices: Choices::default(),
        }
    }

    /// `owner` is the position of the property, if this is its whole value and not an item.
    #[inline]
    pub(super) fn value(
        &mut self,
        place: Place<'_>,
        extras: &mut Extras,
        spot: Spot,
        owner: Option<usize>,
    ) -> Result<()> {
        match (self.scanner.peek(), place) {
            (_, Place::Any(target)) => read_value(&mut self.scanner).map(|value| *target = value),
            (_, Place::OneOf(union)) => (union.table().read_json)(self, union, extras, spot),
            (b'"', place) => {
                scalar::read(place, self.scanner.string()?, Form::Quoted, extras, spot)
            }
            (b'{', Place::Record(record)) => self.record(record),
            (b'{', Place::Union(union)) => self.union(union),
            (b'{', Place::Map(map)) => self.map(map, extras, spot, owner),
            (b'{', place) => Err(WireError::mismatch(place.expected(), "object", None)),
            (b'[', Place::List(list)) => self.list(list, extras, spot, owner),
            (b'[', place) => Err(WireError::mismatch(place.expected(), "list", None)),
            (_, place) => {
                scalar::read(place, self.scanner.bare()?.into(), Form::Bare, extras, spot)
            }
        }
    }

    pub(super) fn record(&mut self, record: &mut dyn Record) -> Result<()> {
        self.scanner.open()?;
        let start = self.unknown.len();
        let index = Index::of(record);
        let mut object = Object {
            fields: Target {
                record,
                keys: &index.json_keys,
                seen: Seen::default(),
                given: Given::default(),
                may_nest: self.scanner.may_nest(),
            },
            index,
            extras: Extras::default(),
            aliased: Vec::new(),
        };
        self.members(&mut object)?;
        let Target { record, given, .. } = &object.fields;
        given.check(
            &**record,
            index,
            &object.extras,
            self.tolerance,
            Format::Json,
        )?;
        if self.unknown.len() > start {
            object.extras.keep().json = self.unknown[start..].to_owned();
            self.unknown.truncate(start);
        }
        if object.extras.kept().is_some() {
            rejected::settle(object.fields.record, &mut object.extras);
            *object.fields.record.extras_mut() = object.extras;
        }
        Ok(())
    }

    /// Reads up to the end of the object. Each key that it takes starts a run of the fast path.
    #[inline]
    fn members(&mut self, object: &mut Object<'_, 'a>) -> Result<()> {
        let keys = &object.index.json_keys;
        let mut next = &keys.first;
        while self.scanner.next_member()? {
            let key = match next.among(&keys.all) {
                Some(key) if self.scanner.take_key(&key.text) => key,
                _ => match self.unexpected_key(object, next)? {
                    Some(key) => key,
                    None => continue,
                },
            };
            let start = self.scanner.offset();
            let stop = object.fields.read_plain(key, self.scanner.text, start);
            self.scanner.position = stop.position;
            if !stop.has_value {
                let position = stop.key.position;
                let name = Name {
                    text: object.index.properties[position].name,
                    position,
                    is_json: true,
                    is_xml: false,
                };
                self.property(object, name)?;
            }
            next = &stop.key.next;
        }
        Ok(())
    }

    /// Consumes the next key. If it is an alias or unknown, reads its value too and returns `None`.
    #[inline(never)]
    fn unexpected_key(
        &mut self,
        object: &mut Object<'_, 'a>,
        prediction: &Prediction,
    ) -> Result<Option<&'static Key>> {
        let (text, index) = (self.scanner.key()?, object.index);
        match index.find(&text) {
            Some(name) if name.is_json => {
                return Ok(Some(index.json_keys.learn(prediction, name.position)));
            }
            Some(alias) => self.property(object, alias)?,
            None => (self.keep_unknown(&text)).map_err(|error| error.in_member(&text))?,
        }
        Ok(None)
    }

    fn keep_unknown(&mut self, key: &str) -> Result<()> {
        push_key(&mut self.unknown, key);
        push_compact(&mut self.unknown, self.scanner.skip()?);
        Ok(())
    }

    /// Reads any value of a property, which came under its own name or an alias.
    #[inline(never)]
    fn property(&mut self, object: &mut Object<'_, 'a>, name: Name) -> Result<()> {
        self.property_value(object, name)
            .map_err(|error| error.in_member(name.text))
    }

    #[inline]
    fn property_value(&mut self, object: &mut Object<'_, 'a>, name: Name) -> Result<()> {
        let (position, key) = (name.position, name.text);
        if object.fields.seen.may_contain(Seen::of(position))
            && !self.settle_repeat(object, name)?
        {
            return self.keep_unknown(key);
        }
        let property = &object.index.properties[position];
        let spot = Spot::property(position);
        if self.scanner.take(b"null") {
            if property.is_nullable || matches!(object.index.kinds[position], Kind::Any) {
                object.fields.given.insert(position);
            }
            if property.is_nullable && !object.fields.record.slot_mut(position).set_null() {
                object.extras.note_mut(spot).absence = Some(Absence::Null);
            }
            return Ok(());
        }
        object.fields.seen.insert(Seen::of(position));
        if !name.is_json {
            object.aliased.push((position, key.into(), self.scanner));
            object.extras.note_mut(spot).json_key = Some(key.into());
        }
        if object.index.kinds[position].has_no_empty_value() && self.scanner.take(b"\"\"") {
            object.extras.note_mut(spot).absence = Some(Absence::EmptyString);
            return Ok(());
        }
        object.fields.given.insert(position);
        let (place, start) = (object.fields.record.slot_mut(position).fill(), self.scanner);
        if let Err(error) = self.value(place, &mut object.extras, spot, Some(position)) {
            let part = self.reject_whole(property, start, error)?;
            object.extras.reject(position, part);
        } else if property.date_form.is_some() {
            let value = object.fields.record.slot(position).get();
            scalar::keep_date_form(property, value, Form::Quoted, &mut object.extras, spot);
        }
        Ok(())
    }

    /// Handles a key whose property may have been read already. Returns whether it fills the field.
    ///
    /// If a property comes under its own name and an alias, the alias is kept as an unknown member.
    #[cold]
    fn settle_repeat(&mut self, object: &mut Object<'_, 'a>, name: Name) -> Result<bool> {
        if !(object.fields.given).has_value(object.fields.record, name.position) {
            // An empty string left no value, but it may have left a note.
            object.aliased.retain(|it| it.0 != name.position);
            object.extras.forget(Spot::property(name.position));
            return Ok(true);
        }
        let earlier = object.aliased.iter().position(|it| it.0 == name.position);
        match earlier {
            None if name.is_json => Err(WireError::repeated()),
            Some(at) if object.aliased[at].1 == name.text => Err(WireError::repeated()),
            Some(at) if name.is_json => {
                if self.scanner.peek() != b'n' {
                    let (_, alias, mut scanner) = object.aliased.swap_remove(at);
                    push_key(&mut self.unknown, &alias);
                    push_compact(&mut self.unknown, scanner.skip()?);
                    object.fields.record.slot_mut(name.position).clear();
                    object.extras.forget_property(name.position);
                }
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    /// Takes the value at `start`, which failed with `error`, if this reader tolerates it.
    #[cold]
    fn reject_whole(
        &mut self,
        property: &Property,
        start: Scanner<'a>,
        error: WireError,
    ) -> Result<Part> {
        if !self.tolerance.may_keep(property, &error) {
            return Err(error);
        }
        let part = self.take_rejected(start, Location::Whole, error)?;
        match self.tolerance.keeps(property, &part) {
            true => Ok(part),
            false => Err(part.error),
        }
    }

    /// Keeps an item of the list or map that is the value of the property `owner`, or fails.
    #[cold]
    fn reject_item(
        &mut self,
        owner: Option<usize>,
        extras: &mut Extras,
        start: Scanner<'a>,
        location: Location,
        error: WireError,
    ) -> Result<()> {
        let is_tolerated = self.tolerance == Tolerance::All && error.found().is_some();
        let Some(position) = owner.filter(|_| is_tolerated) else {
            return Err(error);
        };
        extras.reject(position, self.take_rejected(start, location, error)?);
        Ok(())
    }

    fn take_rejected(
        &mut self,
        start: Scanner<'a>,
        location: Location,
        error: WireError,
    ) -> Result<Part> {
        self.scanner = start;
        self.has_rejected = true;
        let mut text = String::new();
        push_compact(&mut text, self.scanner.skip()?);
        Ok(Part {
            location,
            source: Source::Json(text.into()),
            error,
        })
    }

    fn union(&mut self, union: &mut dyn Union) -> Result<()> {
        let table = union.table();
        let word = self.scanner.text_member(table.tag)?;
        let kind = word.and_then(|word| table.find(&word));
        self.record(union.choose(kind))
    }

    /// Skips the next value if it is a null that the item type cannot hold, and returns whether it did.
    fn skips_null(&mut self, kind: impl FnOnce() -> Kind) -> bool {
        self.scanner.peek() == b'n' && !kind().holds_null() && self.scanner.take(b"null")
    }

    fn list(
        &mut self,
        list: &mut dyn List,
        extras: &mut Extras,
        spot: Spot,
        owner: Option<usize>,
    ) -> Result<()> {
        self.scanner.open()?;
        let (mut seen, mut kept) = (0, 0);
        while self.scanner.next_item()? {
            if !self.skips_null(|| list.item_kind()) {
                let start = self.scanner;
                let result = match list.push_blank() {
                    Place::Record(record) if self.scanner.peek() == b'{' => self.record(record),
                    place => self.value(place, extras, spot.item(kept), None),
                };
                match result {
                    Ok(()) => kept += 1,
                    Err(error) => {
                        let error = error.in_item(seen);
                        self.reject_item(owner, extras, start, Location::Item(kept), error)?;
                        list.remove_last();
                    }
                }
            }
            seen += 1;
        }
        Ok(())
    }

    fn map(
        &mut self,
        map: &mut dyn Map,
        extras: &mut Extras,
        spot: Spot,
        owner: Option<usize>,
    ) -> Result<()> {
        self.scanner.open()?;
        while let Some(key) = self.scanner.next_key()? {
            if self.skips_null(|| map.value_kind()) {
                continue;
            }
            let start = self.scanner;
            let result = map
                .insert_blank(&key)
                .ok_or_else(WireError::repeated)
                .and_then(|place| self.value(place, extras, spot.key(&key), None));
            if let Err(error) = result {
                let location = Location::Key((*key).into());
                self.reject_item(owner, extras, start, location, error.in_member(&key))?;
            }
        }
        Ok(())
    }
}
