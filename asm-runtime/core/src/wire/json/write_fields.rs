//! The fast path for writing a model that has no notes.
//!
//! The model passes in its own fields, which costs one virtual call per model, not several per field.
//! Each field is written with a comma after it, and the last comma is removed.

use super::strings::push_content;
use super::untyped::key;
use super::write::Writer;
use crate::wire::extras::Spot;
use crate::wire::{Extras, Kind, MAX_DEPTH, Record, Result, Slot, View};

/// The texts with which one property can start.
#[derive(Debug)]
pub(in crate::wire) struct Opening {
    pub(super) name: &'static str,
    /// `"name":`
    pub(super) key: Box<str>,
    longer: Longer,
}

/// The key together with what often follows it.
#[derive(Debug)]
enum Longer {
    /// `"name":"`
    Text(Padded),
    /// `"name":false,` and `"name":true,`
    Boolean([Padded; 2]),
    /// `"name":[],` or `"name":{},`
    Empty(Padded),
    None,
}

/// A text that is padded to a fixed width if it is shorter. Copying a fixed width needs no call of `memcpy`.
#[derive(Debug)]
struct Padded {
    text: Box<str>,
    length: usize,
}

impl Padded {
    const WIDTH: usize = 32;

    fn new(text: String) -> Self {
        let length = text.len();
        let padding = " ".repeat(Self::WIDTH.saturating_sub(length));
        let text = (text + &padding).into();
        Self { text, length }
    }

    #[inline(always)]
    fn push_to(&self, out: &mut String) {
        if self.text.len() == Self::WIDTH {
            let end = out.len() + self.length;
            out.push_str(&self.text[..Self::WIDTH]);
            out.truncate(end);
        } else {
            out.push_str(&self.text);
        }
    }
}

impl Opening {
    pub fn new(name: &'static str, kind: Kind) -> Self {
        let key = key(name);
        let with = |rest: &str| Padded::new([&key, rest].concat());
        let longer = match kind {
            Kind::Text | Kind::Enum(_) => Longer::Text(with("\"")),
            Kind::Boolean => Longer::Boolean([with("false,"), with("true,")]),
            Kind::List(_) => Longer::Empty(with("[],")),
            Kind::Map(_) => Longer::Empty(with("{},")),
            _ => Longer::None,
        };
        Self {
            name,
            key: key.into(),
            longer,
        }
    }
}

impl<'a> Writer<'a> {
    #[inline]
    pub(super) fn fields(&mut self, record: &dyn Record, openings: &'a [Opening]) -> Result<()> {
        let outer = std::mem::replace(&mut self.openings, openings);
        record.write_fields(self);
        self.openings = outer;
        if self.out.ends_with(',') {
            self.out.truncate(self.out.len() - 1);
        }
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Writes the field at a position in the table, if it has a value.
    #[inline]
    pub fn put<S: Slot>(&mut self, position: usize, field: &S) {
        if let Some(view) = field.get() {
            self.put_view(position, view);
        } else if field.is_null() {
            self.out.push_str(&self.openings[position].key);
            self.out.push_str("null,");
        }
    }

    #[inline]
    fn put_view(&mut self, position: usize, view: View<'_>) {
        match view {
            View::Text(text) => self.text(position, text),
            View::Boolean(value) => self.boolean(position, *value),
            View::Integer(value) => self.integer(position, *value),
            _ => self.other(position, view),
        }
    }

    fn text(&mut self, position: usize, text: &str) {
        let (opening, out) = (&self.openings[position], &mut self.out);
        match &opening.longer {
            Longer::Text(start) => start.push_to(out),
            _ => {
                out.push_str(&opening.key);
                out.push('"');
            }
        }
        push_content(out, text);
        out.push_str("\",");
    }

    fn boolean(&mut self, position: usize, value: bool) {
        match &self.openings[position].longer {
            Longer::Boolean(members) => members[usize::from(value)].push_to(&mut self.out),
            _ => self.boolean_in_union(position, value),
        }
    }

    #[cold]
    fn boolean_in_union(&mut self, position: usize, value: bool) {
        self.any(position, View::Boolean(&value));
    }

    fn integer(&mut self, position: usize, value: i64) {
        self.out.push_str(&self.openings[position].key);
        self.out.push_str(itoa::Buffer::new().format(value));
        self.out.push(',');
    }

    fn other(&mut self, position: usize, view: View<'_>) {
        let is_empty = match view {
            View::Enum(choice) if !choice.table().is_integer && !choice.is_literal() => {
                return self.text(position, choice.word());
            }
            View::List(list) => list.length() == 0,
            View::Map(map) => map.length() == 0,
            _ => false,
        };
        match &self.openings[position].longer {
            Longer::Empty(member) if is_empty && self.depth < MAX_DEPTH => {
                member.push_to(&mut self.out)
            }
            _ => self.any(position, view),
        }
    }

    #[inline(never)]
    fn any(&mut self, position: usize, view: View<'_>) {
        if self.failure.is_none() {
            let opening = &self.openings[position];
            self.out.push_str(&opening.key);
            let result = match view {
                View::List(list) => self.list(list, Extras::NONE, Spot::ROOT),
                _ => self.value(view, Extras::NONE, Spot::ROOT),
            };
            match result {
                Ok(()) => self.out.push(','),
                Err(error) => self.failure = Some(error.in_member(opening.name)),
            }
        }
    }
}
