//! One column of `--sort`, and how its values compare.

use std::cmp::Ordering;
use std::net::IpAddr;

use asm_runtime::__private::wire::{Kind, type_of};
use asm_runtime::{DateTime, Sort, Value};
use jiff::{SignedDuration, civil};

use super::column::{Column, Side};
use crate::output::cells;

pub struct Order {
    pub column: Column,
    pub side: Side,
    pub is_reversed: bool,
}

impl Order {
    pub fn to_send(&self) -> Sort<&str> {
        if self.is_reversed {
            Sort::desc(self.column.sent_as())
        } else {
            Sort::asc(self.column.sent_as())
        }
    }

    /// What an item is sorted by, or `None` if it has no value in the column.
    pub fn key(&self, item: &Value) -> Option<Key> {
        let values = self.column.values(item);
        let value = values.iter().find(|value| type_of(value) != "object")?;
        Key::of(value, self.column.kind)
    }

    /// Items with no value come last in either direction.
    pub fn compare(&self, one: Option<&Key>, other: Option<&Key>) -> Ordering {
        let (Some(one), Some(other)) = (one, other) else {
            return one.is_none().cmp(&other.is_none());
        };
        // A key never holds NaN.
        let order = one.partial_cmp(other).unwrap_or(Ordering::Equal);
        if self.is_reversed {
            order.reverse()
        } else {
            order
        }
    }
}

#[derive(PartialEq, PartialOrd)]
pub enum Key {
    /// The integer separates those that are too large for a float to tell apart.
    Number(f64, Option<i64>),
    /// In UTC. A time without an offset is taken as it is.
    Time(civil::DateTime),
    Address(IpAddr),
    Text(Vec<Run>),
}

/// A stretch of text. Digits compare by their value, so that `node9` comes before `node10`.
#[derive(PartialEq, PartialOrd)]
pub enum Run {
    /// How many digits there are after any leading zeros, and those digits.
    Digits(usize, Vec<u8>),
    /// In lower case.
    Other(Vec<u8>),
}

impl Key {
    fn of(value: &Value, kind: Option<Kind>) -> Option<Self> {
        let text = Some(cells::text(value)).filter(|text| !text.is_empty())?;
        let is_number = matches!(type_of(value), "integer" | "number")
            || matches!(kind, Some(Kind::Integer | Kind::Number));
        if let Some(number) = value
            .as_f64()
            .filter(|number| is_number && !number.is_nan())
        {
            return Some(Self::Number(number, value.as_i64()));
        }
        let time = text.parse().ok().filter(|_| may_be_time(kind, &text));
        let time = time.map(utc).map(Self::Time);
        let address = || text.parse().ok().map(Self::Address);
        Some(
            time.or_else(address)
                .unwrap_or_else(|| Self::Text(runs(&text))),
        )
    }
}

/// Digits alone could be read as milliseconds, but in a text they are more likely a serial number.
pub fn may_be_time(kind: Option<Kind>, text: &str) -> bool {
    matches!(kind, Some(Kind::DateTime)) || text.contains('-')
}

fn utc(time: DateTime) -> civil::DateTime {
    let offset = time.offset().map_or(0, |offset| offset.seconds());
    time.civil()
        .saturating_sub(SignedDuration::from_secs(offset.into()))
}

fn runs(text: &str) -> Vec<Run> {
    let run = |bytes: &[u8]| {
        if !bytes[0].is_ascii_digit() {
            return Run::Other(bytes.to_vec());
        }
        let zeros = bytes.iter().take_while(|digit| **digit == b'0').count();
        Run::Digits(bytes.len() - zeros, bytes[zeros..].to_vec())
    };
    let is_same_run = |one: &u8, other: &u8| one.is_ascii_digit() == other.is_ascii_digit();
    text.to_lowercase()
        .as_bytes()
        .chunk_by(is_same_run)
        .map(run)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_sort_by_what_they_mean() {
        let ascending: [(_, &[&str]); 5] = [
            (
                Kind::Integer,
                &["-10", "-9", "9", "9007199254740992", "9007199254740993"],
            ),
            (
                Kind::Text,
                &["9.0.0.1", "10.0.0.9", "10.0.0.10", "fd00::a", "fd00::10"],
            ),
            (
                Kind::Text,
                &["1.9", "1.10", "alpha", "Beta", "node9", "node010"],
            ),
            (
                Kind::DateTime,
                &[
                    "30-07-2015",
                    "2024-05-09T10:00:00+02:00",
                    "2024-05-09T09:00:00Z",
                ],
            ),
            (Kind::DateTime, &["2024-05-09T09:00:00Z", "253402300799000"]),
        ];
        for (kind, texts) in ascending {
            let keys = texts
                .iter()
                .map(|&text| Key::of(&text.into(), Some(kind)).unwrap());
            assert!(keys.is_sorted_by(|one, other| one < other), "{texts:?}");
        }
    }
}
