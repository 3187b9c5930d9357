//! Random values of any model, made by walking its table.

use asm_generated::__private::wire::{self, Place, Record, View};
use asm_generated::{Format, Secret, Value};
use fastrand::Rng;

const PIECES: &[&str] = &[
    "a",
    "Z9",
    " ",
    "<",
    ">",
    "]]>",
    "&amp;",
    "\"",
    "'",
    "\\",
    "\n",
    "\r\n",
    "\t",
    "é",
    "😀",
    "7",
    "null",
    "{",
    "abcdefghijk",
];
const DATES: &[&str] = &[
    "30-07-2015",
    "2024-05-09 10:39:30 +0000",
    "2021-12-13T15:50:50.815Z",
];

pub struct Arbitrary {
    pub random: Rng,
    /// Values are held to what this format can tell apart: XML has no empty list and no number.
    pub format: Format,
}

impl Arbitrary {
    pub fn record(&mut self, record: &mut dyn Record, depth: usize) {
        let count = record.table().properties.len();
        for position in 0..count {
            // Every other property at the top, and fewer with each level.
            if depth < 4 && self.random.usize(..2 << (2 * depth)) == 0 {
                self.fill(record.slot_mut(position).fill(), depth + 1);
            }
        }
        if self.random.bool() {
            wire::set_member(record, "notInTheSpec", &self.value(0)).unwrap();
        }
    }

    fn fill(&mut self, place: Place<'_>, depth: usize) {
        match place {
            Place::Text(text) => *text = self.text(),
            Place::Secret(secret) => *secret = Secret::new(self.text()),
            Place::Integer(integer) => *integer = self.random.i64(..) >> self.random.u32(..64),
            Place::Number(number) => *number = self.number(),
            Place::Boolean(boolean) => *boolean = self.random.bool(),
            Place::DateTime(date) => *date = self.random.choice(DATES).unwrap().parse().unwrap(),
            Place::Formatted(_) => unreachable!("ASM has no formatted scalar"),
            Place::Any(value) => *value = self.value(0),
            Place::Enum(choice) => {
                let values = choice.table().values;
                let listed = values.get(self.random.usize(..=values.len()));
                choice.choose(&listed.map_or_else(|| self.text(), |it| it.name.to_owned()));
            }
            Place::Record(record) => self.record(record, depth),
            Place::Union(union) => {
                let table = union.table();
                let kind = Some(self.random.usize(..=table.kinds.len()))
                    .filter(|it| *it < table.kinds.len());
                let record = union.choose(kind);
                self.record(record, depth);
                let name = kind.map_or("otherCredential", |kind| table.kinds[kind]);
                wire::set_member(record, table.tag, &name.into()).unwrap();
            }
            Place::OneOf(union) => self.fill(union.choose(None), depth),
            Place::List(list) => {
                (0..self.length(1)).for_each(|_| self.fill(list.push_blank(), depth))
            }
            Place::Map(map) => {
                for _ in 0..self.random.usize(..3) {
                    if let Some(place) = map.insert_blank(&self.text()) {
                        self.fill(place, depth);
                    }
                }
            }
        }
    }

    fn length(&mut self, least_in_xml: usize) -> usize {
        let least = if self.format == Format::Xml {
            least_in_xml
        } else {
            0
        };
        self.random.usize(least..least + 3)
    }

    fn text(&mut self) -> String {
        (0..self.random.usize(..4))
            .map(|_| *self.random.choice(PIECES).unwrap())
            .collect()
    }

    fn number(&mut self) -> f64 {
        Some(f64::from_bits(self.random.u64(..)))
            .filter(|it| it.is_finite())
            .unwrap_or(0.5)
    }

    fn value(&mut self, depth: usize) -> Value {
        let is_json = self.format == Format::Json;
        match self.random.usize(..5) {
            0 if depth < 2 => (0..self.length(1))
                .map(|it| (format!("m{it}"), self.value(depth + 1)))
                .collect(),
            1 if is_json && depth < 2 => {
                (0..self.length(0)).map(|_| self.value(depth + 1)).collect()
            }
            2 if is_json => self.number().into(),
            3 if is_json => self.random.bool().into(),
            _ => self.text().into(),
        }
    }
}

/// Equality for models whose type is not named.
pub fn same(one: View<'_>, other: View<'_>) -> bool {
    if let (Some(one), Some(other)) = (one.record(), other.record()) {
        let same_field = |at| match (one.slot(at).get(), other.slot(at).get()) {
            (Some(one), Some(other)) => same(one, other),
            (one, other) => one.is_none() && other.is_none(),
        };
        return one.table().name == other.table().name
            && (0..one.table().properties.len()).all(same_field)
            && one.extras() == other.extras();
    }
    match (one, other) {
        (View::Any(one), View::Any(other)) => one == other,
        (View::List(these), View::List(those)) => {
            these.length() == those.length()
                && one.items().zip(other.items()).all(|(a, b)| same(a, b))
        }
        (View::Map(one), View::Map(other)) => {
            let (one, other) = (one.entries(), other.entries());
            one.len() == other.len()
                && one
                    .iter()
                    .zip(other)
                    .all(|(a, b)| a.0 == b.0 && same(a.1, b.1))
        }
        _ => one.text().is_some() && one.text() == other.text(),
    }
}
