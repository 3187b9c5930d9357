//! A model's keys as one format spells them, and the order in which they last came.
//!
//! A server keeps its order, so predicting each key from the one before saves most lookups. A
//! prediction is always checked against the text.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::pattern::Pattern;
use super::{Kind, Property};

#[derive(Debug)]
pub(super) struct Keys {
    /// In the order of the table.
    pub all: Vec<Key>,
    pub first: Prediction,
}

/// What a reader needs to take one property by its fast path. It fills one cache line.
#[derive(Debug)]
#[repr(align(64))]
pub(super) struct Key {
    pub text: Pattern,
    pub position: usize,
    /// The set of only this property.
    pub bit: Seen,
    pub shape: Shape,
    pub is_nullable: bool,
    pub next: Prediction,
}

/// A property's [`Kind`], as far as the fast paths tell kinds apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    Text,
    Boolean,
    Integer,
    /// An enum of strings.
    Word,
    List,
    Map,
    Other,
}

impl Shape {
    fn of(kind: Kind) -> Self {
        match kind {
            Kind::Text => Self::Text,
            Kind::Boolean => Self::Boolean,
            Kind::Integer => Self::Integer,
            Kind::Enum(table) if !table.is_integer => Self::Word,
            Kind::List(_) => Self::List,
            Kind::Map(_) => Self::Map,
            _ => Self::Other,
        }
    }
}

/// The position of the key that came at this point the last time, if any did.
#[derive(Debug)]
pub(super) struct Prediction(AtomicUsize);

impl Keys {
    pub fn new(properties: &[Property], kinds: &[Kind], spell: fn(&Property) -> String) -> Self {
        let key = |(position, property): (_, &Property)| Key {
            text: Pattern::new(&spell(property)),
            position,
            bit: Seen::of(position),
            shape: Shape::of(kinds[position]),
            is_nullable: property.is_nullable || property.is_expected,
            next: Prediction::none(),
        };
        Self {
            all: properties.iter().enumerate().map(key).collect(),
            first: Prediction::none(),
        }
    }

    /// Returns the key at a position, and makes it the prediction for the next time.
    #[inline]
    pub fn learn(&self, prediction: &Prediction, position: usize) -> &Key {
        // All threads share it, so avoid a write that changes nothing.
        if prediction.0.load(Ordering::Relaxed) != position {
            prediction.0.store(position, Ordering::Relaxed);
        }
        &self.all[position]
    }
}

impl Prediction {
    fn none() -> Self {
        Self(AtomicUsize::new(usize::MAX))
    }

    /// The predicted key, out of [`Keys::all`].
    #[inline]
    pub fn among<'k>(&self, keys: &'k [Key]) -> Option<&'k Key> {
        keys.get(self.0.load(Ordering::Relaxed))
    }
}

/// The properties of one model that may have been read: a fast first test for a duplicate.
///
/// Positions that are 64 apart share a bit.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Seen(u64);

impl Seen {
    #[inline]
    pub fn of(position: usize) -> Self {
        Self(1 << (position % 64))
    }

    #[inline]
    pub fn insert(&mut self, property: Self) {
        self.0 |= property.0;
    }

    #[inline]
    pub fn may_contain(self, property: Self) -> bool {
        self.0 & property.0 != 0
    }
}
