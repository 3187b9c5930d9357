//! The fast path for most of a body: members that come in the predicted order, with plain values.
//!
//! A plain value is a null, a boolean, an integer of digits alone, a string without escapes, or an
//! empty list or map. It has its property's type and needs no note. Anything else is left to the
//! general reader, which also reports every error.

use super::scan::after_space;
use super::strings::needs_escape;
use crate::wire::keys::{Key, Keys, Seen, Shape};
use crate::wire::presence::Given;
use crate::wire::search::find;
use crate::wire::{Place, Record, scalar};

/// The fields of a model that is being read.
pub(super) struct Target<'r> {
    pub record: &'r mut dyn Record,
    pub keys: &'static Keys,
    pub seen: Seen,
    pub given: Given,
    /// Whether a list or a map in it would be within the limit of depth.
    pub may_nest: bool,
}

/// Where the fast path stopped.
pub(super) struct Stop {
    /// The last key that was consumed.
    pub key: &'static Key,
    /// Whether that key's value was consumed too.
    pub has_value: bool,
    pub position: usize,
}

impl Target<'_> {
    /// Reads the value of `key`, which starts at `position`, and as many more members as it can.
    ///
    /// It is a function of its own so that its loop keeps its state in registers.
    #[inline(never)]
    pub fn read_plain(&mut self, mut key: &'static Key, text: &str, mut position: usize) -> Stop {
        let (keys, bytes) = (&self.keys.all[..], text.as_bytes());
        let has_value = loop {
            let Some(length) = self.value(key, text, position) else {
                break false;
            };
            position += length;
            let Some(next) = key.next.among(keys) else {
                break true;
            };
            position = match bytes.get(position..) {
                Some([b',', rest @ ..]) if next.text.starts(rest) => {
                    position + 1 + next.text.length()
                }
                _ => match after_spaced_key(bytes, position, next) {
                    Some(position) => position,
                    None => break true,
                },
            };
            key = next;
        };
        Stop {
            key,
            has_value,
            position,
        }
    }

    /// Takes a plain value for a property that has not come before, and returns its length.
    #[inline]
    fn value(&mut self, key: &Key, text: &str, start: usize) -> Option<usize> {
        let source = text.as_bytes().get(start..)?;
        if self.seen.may_contain(key.bit) {
            return None;
        }
        if source.starts_with(b"null") {
            return (!key.is_nullable).then_some("null".len());
        }
        match key.shape {
            Shape::Text => {
                let string = plain_string(text, start)?;
                if let Place::Text(target) = self.fill(key) {
                    *target = scalar::owned(string);
                }
                Some(string.len() + 2)
            }
            Shape::Boolean => {
                let value = source.starts_with(b"true");
                if !value && !source.starts_with(b"false") {
                    return None;
                }
                if let Place::Boolean(target) = self.fill(key) {
                    *target = value;
                }
                Some(scalar::boolean_text(value).len())
            }
            _ => self.rarer_value(key, text, start),
        }
    }

    #[inline(never)]
    fn rarer_value(&mut self, key: &Key, text: &str, start: usize) -> Option<usize> {
        let source = &text.as_bytes()[start..];
        match (key.shape, source) {
            (Shape::Integer, _) => {
                let (value, length) = plain_integer(source)?;
                if let Place::Integer(target) = self.fill(key) {
                    *target = value;
                }
                Some(length)
            }
            (Shape::List, [b'[', b']', ..]) | (Shape::Map, [b'{', b'}', ..]) if self.may_nest => {
                self.fill(key);
                Some("[]".len())
            }
            (Shape::Word, _) => {
                let word = plain_string(text, start)?;
                self.choose(key, word).then_some(word.len() + 2)
            }
            _ => None,
        }
    }

    /// Sets an enum, unless the word is an unusual spelling, which needs a note.
    fn choose(&mut self, key: &Key, word: &str) -> bool {
        if let Place::Enum(choice) = self.fill(key) {
            choice.choose(word);
            if choice.word() == word && !choice.is_literal() {
                return true;
            }
        }
        self.record.slot_mut(key.position).clear();
        self.given.remove(key.position);
        false
    }

    #[inline]
    fn fill(&mut self, key: &Key) -> Place<'_> {
        self.seen.insert(key.bit);
        self.given.insert(key.position);
        self.record.slot_mut(key.position).fill()
    }
}

/// The position of the value, if a comma and `key` come next, with any white space around them.
#[cold]
fn after_spaced_key(bytes: &[u8], position: usize, key: &Key) -> Option<usize> {
    let comma = after_space(bytes, position);
    bytes.get(comma).filter(|byte| **byte == b',')?;
    let start = after_space(bytes, comma + 1);
    let is_next = key.text.starts(&bytes[start..]);
    is_next.then(|| after_space(bytes, start + key.text.length()))
}

/// The content of the string at `start`, if there is one and it has no escape.
#[inline(always)]
fn plain_string(text: &str, start: usize) -> Option<&str> {
    let content = text.as_bytes().get(start..)?.strip_prefix(b"\"")?;
    let length = find(content, needs_escape);
    (content.get(length) == Some(&b'"')).then(|| text.get(start + 1..start + 1 + length))?
}

/// The integer that `bytes` starts with and its length, unless it has a sign, a leading zero,
/// a fraction or an exponent, or needs more than 64 bits.
#[inline]
fn plain_integer(bytes: &[u8]) -> Option<(i64, usize)> {
    let (mut value, mut length) = (0_i64, 0);
    while let Some(digit @ b'0'..=b'9') = bytes.get(length) {
        value = value.checked_mul(10)?.checked_add((digit - b'0').into())?;
        length += 1;
    }
    let is_plain = (length == 1 || (length > 1 && bytes[0] != b'0'))
        && !matches!(bytes.get(length), Some(b'.' | b'e' | b'E'));
    is_plain.then_some((value, length))
}
