//! Reads a union without a base model, after choosing its kind by looking ahead.
//!
//! Kinds are scored, not read on trial. The choice for each union at each position is cached, so
//! nested unions take polynomial time.

use std::collections::BTreeMap;

use super::read::Reader;
use super::scan::Scanner;
use crate::wire::extras::Spot;
use crate::wire::table::Index;
use crate::wire::{
    DateTime, EnumTable, Extras, Factory, Kind, OneOf, OneOfTable, Place, Property, Result,
    has_property, scalar,
};

pub(in crate::wire) type ReadOneOf =
    fn(&mut Reader<'_>, &mut dyn OneOf, &mut Extras, Spot) -> Result<()>;

pub(in crate::wire) fn read_one_of(
    reader: &mut Reader<'_>,
    union: &mut dyn OneOf,
    extras: &mut Extras,
    spot: Spot,
) -> Result<()> {
    let (table, start) = (union.table(), reader.scanner);
    if table.is_keyed {
        return read_keyed(reader, union, extras, spot);
    }
    if let Some(tag) = table.tag {
        return match union.choose(tagged_kind(start, table)) {
            Place::Record(model) => {
                reader.record(model)?;
                // The variant stands for the tag, so the model can be moved into another one.
                if !has_property(model, tag) {
                    model.extras_mut().remove_member(tag);
                }
                Ok(())
            }
            untyped => reader.value(untyped, extras, spot, None),
        };
    }
    let (is_outermost, unknown) = (reader.choices.0.is_empty(), reader.unknown.len());
    let kind = reader.choices.choose(start, table).map(|(kind, _)| kind);
    let mut result = reader.value(union.choose(kind), extras, spot, None);
    // Even the best kind may hold a value of the wrong type that this reader does not tolerate.
    if result.as_ref().is_err_and(|error| error.found().is_some()) {
        reader.scanner = start;
        reader.unknown.truncate(unknown);
        result = reader.value(union.choose(None), extras, spot, None);
    }
    if is_outermost {
        reader.choices.0.clear();
    }
    result
}

fn read_keyed(
    reader: &mut Reader<'_>,
    union: &mut dyn OneOf,
    extras: &mut Extras,
    spot: Spot,
) -> Result<()> {
    let (table, start, unknown) = (union.table(), reader.scanner, reader.unknown.len());
    if let Some(position) = keyed_kind(start, table) {
        let (kind, place) = (&table.kinds[position], union.choose(Some(position)));
        if kind.is_word {
            return reader.scanner.skip().map(drop);
        }
        reader.scanner.open()?;
        reader.scanner.next_key()?;
        match reader.value(place, extras, spot, None) {
            Ok(()) => return reader.scanner.next_key().map(drop),
            Err(error) if error.found().is_none() => return Err(error.in_member(kind.name)),
            // A value of the wrong type is kept as an unlisted kind.
            Err(_) => reader.unknown.truncate(unknown),
        }
        reader.scanner = start;
    }
    reader.value(union.choose(None), extras, spot, None)
}

/// The kind that a string names, or the only key of an object.
fn keyed_kind(mut value: Scanner<'_>, table: &OneOfTable) -> Option<usize> {
    let (name, is_word) = match value.peek() {
        b'"' => (value.string().ok()?, true),
        b'{' => {
            value.open().ok()?;
            let key = value.next_key().ok()??;
            value.skip().ok()?;
            (value.next_key().ok()?.is_none().then_some(key)?, false)
        }
        _ => return None,
    };
    (table.kinds.iter()).position(|kind| kind.name == name && kind.is_word == is_word)
}

fn tagged_kind(value: Scanner<'_>, table: &OneOfTable) -> Option<usize> {
    let word = value.text_member(table.tag?).ok()??;
    table.kinds.iter().position(|kind| kind.name == word)
}

/// How well a value fits a type, summed over everything in it.
#[derive(Clone, Copy, Default)]
struct Fit {
    /// The members that are properties of their model, and of the right type.
    known: i64,
    /// The required properties that are absent.
    missing: i64,
    /// Higher for narrower types: a date or a listed enum value counts more than a string.
    precision: i64,
}

impl Fit {
    fn precise(precision: i64) -> Self {
        Self {
            precision,
            ..Self::default()
        }
    }

    fn add(&mut self, other: Self) {
        self.known += other.known;
        self.missing += other.missing;
        self.precision += other.precision;
    }

    fn rank(self) -> [i64; 3] {
        [self.known - self.missing, -self.missing, self.precision]
    }
}

/// The best kind so far, by a value's offset and a union's name.
#[derive(Default)]
pub(super) struct Choices(BTreeMap<(usize, &'static str), Option<(usize, Fit)>>);

/// Each method gives `None` for a value that does not fit. That includes malformed JSON, which is
/// reported when the value is read.
impl Choices {
    fn choose(&mut self, mut value: Scanner<'_>, table: &OneOfTable) -> Option<(usize, Fit)> {
        let key = (value.offset(), table.name);
        if let Some(choice) = self.0.get(&key) {
            return *choice;
        }
        let choice = if table.is_keyed {
            let known = i64::from(value.peek() == b'{');
            keyed_kind(value, table).map(|at| {
                (
                    at,
                    Fit {
                        known,
                        ..Fit::precise(3)
                    },
                )
            })
        } else if table.tag.is_some() {
            tagged_kind(value, table)
                .map(|at| (at, self.named_by_tag(value, (table.kinds[at].kind)())))
        } else {
            let fits = table.kinds.iter().enumerate().filter_map(|(at, it)| {
                let kind = (it.kind)();
                let fit = self.fit(value, kind)?;
                let is_unlisted = matches!(kind, Kind::Enum(_)) && fit.precision == 0;
                (!is_unlisted).then_some((at, fit))
            });
            // Reversed, so that the first of several equal kinds wins.
            fits.rev().max_by_key(|(_, fit)| fit.rank())
        };
        self.0.insert(key, choice);
        choice
    }

    /// An object whose tag names a listed kind always fits.
    fn named_by_tag(&mut self, value: Scanner<'_>, model: Kind) -> Fit {
        let mut fit = self.fit(value, model).unwrap_or_default();
        fit.known += 1;
        fit
    }

    fn fit(&mut self, mut value: Scanner<'_>, kind: Kind) -> Option<Fit> {
        match (value.peek(), kind) {
            (_, Kind::Any) => Some(Fit::default()),
            (_, Kind::OneOf(table)) => self.choose(value, table).map(|(_, fit)| fit),
            (b'{', Kind::Model(new)) => self.model(value, new),
            (b'{', Kind::Union(table, base)) => match value.text_member(table.tag).ok()? {
                Some(word) if table.find(&word).is_some() => {
                    Some(self.named_by_tag(value, Kind::Model(base)))
                }
                _ => self.model(value, base),
            },
            (b'{', Kind::Map(item)) | (b'[', Kind::List(item)) => self.items(value, *item),
            (b'{' | b'[', _) => None,
            (b'"', _) => text_fit(&value.string().ok()?, kind),
            _ => bare_fit(value.bare().ok()?, kind),
        }
    }

    /// Every item of a list, or value of a map, must fit.
    fn items(&mut self, mut value: Scanner<'_>, item: Kind) -> Option<Fit> {
        let (is_map, mut total) = (value.peek() == b'{', Fit::default());
        value.open().ok()?;
        while match is_map {
            true => value.next_key().ok()?.is_some(),
            false => value.next_item().ok()?,
        } {
            if !value.take(b"null") {
                total.add(self.fit(value, item)?);
                value.skip().ok()?;
            }
        }
        Some(total)
    }

    fn model(&mut self, mut value: Scanner<'_>, new: Factory) -> Option<Fit> {
        let index = Index::of(&*new());
        let mut absent = Vec::from_iter(
            index
                .properties
                .iter()
                .map(|property| property.is_required || property.is_expected),
        );
        let (mut total, mut has_foreign) = (Fit::default(), false);
        value.open().ok()?;
        while let Some(key) = value.next_key().ok()? {
            let fit = match index.find(&key) {
                Some(name) => {
                    absent[name.position] = false;
                    self.property(
                        value,
                        &index.properties[name.position],
                        index.kinds[name.position],
                    )?
                }
                None => None,
            };
            has_foreign |= fit.is_none();
            total.known += i64::from(fit.is_some());
            total.add(fit.unwrap_or_default());
            value.skip().ok()?;
        }
        if index.expected.iter().any(|position| absent[*position]) {
            return None;
        }
        let missing = absent.iter().filter(|is_absent| **is_absent).count() as i64;
        total.missing += missing;
        // Servers omit required properties, and add new ones. Both at once suggests another model.
        let is_other_model = match total.known {
            0 => missing > 0 || (has_foreign && !index.properties.is_empty()),
            _ => missing > 0 && has_foreign,
        };
        (!is_other_model).then_some(total)
    }

    /// The outer `None` rules out the whole model: a constant has another value, or an expected property another type.
    fn property(
        &mut self,
        mut value: Scanner<'_>,
        property: &Property,
        kind: Kind,
    ) -> Option<Option<Fit>> {
        if value.take(b"null") {
            let is_allowed =
                !property.is_expected || property.is_nullable || matches!(kind, Kind::Any);
            return is_allowed.then_some(Some(Fit::default()));
        }
        if let Some(constant) = property.constant {
            let is_same = value.bare().ok()? == scalar::boolean_text(constant);
            return is_same.then_some(Some(Fit::precise(3)));
        }
        let fit = self.fit(value, kind);
        // A union keeps a value of none of its kinds, so that is no reason to rule out its owner.
        if property.is_expected && fit.is_none() && !matches!(kind.innermost(), Kind::OneOf(_)) {
            return None;
        }
        let is_constant = matches!(kind, Kind::Enum(table) if table.values.len() == 1);
        (!is_constant || fit.is_some_and(|it| it.precision > 0)).then_some(fit)
    }
}

fn text_fit(text: &str, kind: Kind) -> Option<Fit> {
    match kind {
        Kind::Text | Kind::Secret => Some(Fit::precise(1)),
        Kind::DateTime => DateTime::read(text).map(|_| Fit::precise(2)),
        Kind::Formatted(table) if !table.is_number => {
            (table.respell)(text).map(|_| Fit::precise(2))
        }
        Kind::Enum(table) if !table.is_integer => Some(enum_fit(table, text)),
        _ => None,
    }
}

fn bare_fit(token: &str, kind: Kind) -> Option<Fit> {
    match (scalar::bare_type(token), kind) {
        ("boolean", Kind::Boolean) => Some(Fit::precise(1)),
        (_, Kind::Enum(table)) if table.literals.contains(&token) => Some(Fit::precise(3)),
        ("integer" | "number", Kind::Formatted(table)) if table.is_number => {
            // A type that would respell the number, as an integer does `7.0`, fits it less well.
            (table.respell)(token).map(|usual| Fit::precise(if usual == token { 2 } else { 0 }))
        }
        ("number", Kind::Number) => scalar::number(token).map(|_| Fit::precise(1)),
        ("number", Kind::Integer) => scalar::integer(token).map(|_| Fit::default()),
        // An integer of more than 64 bits would lose digits in any field.
        ("integer", _) if scalar::integer(token).is_none() => None,
        ("integer", Kind::Number) => Some(Fit::precise(1)),
        ("integer", Kind::Integer) => Some(Fit::precise(2)),
        ("integer", Kind::Enum(table)) if table.is_integer => Some(enum_fit(table, token)),
        _ => None,
    }
}

/// Enums are open, so any word fits. Only a listed one has any precision.
fn enum_fit(table: &EnumTable, word: &str) -> Fit {
    Fit::precise(if table.lists_exactly(word) { 3 } else { 0 })
}
