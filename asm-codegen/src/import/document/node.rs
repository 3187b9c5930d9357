//! A value of the document. Asking for something that is absent or of another kind gives nothing.
//!
//! Each accessor notes the values that it hands out, so that `unread` can report the others.

use std::hash::{Hash, Hasher};

use crate::diagnostics::Span;
use crate::read::{self, Kind};

/// Two nodes are equal only if they are the same place in the document.
#[derive(Clone, Copy)]
pub(in crate::import) struct Node<'a>(pub(super) &'a read::Node);

impl<'a> Node<'a> {
    /// The value under a key, unless it is null.
    pub fn get(self, key: &str) -> Option<Self> {
        self.peek(key).map(Self::take)
    }

    /// Like [`get`](Self::get), for a value that is only looked at and not imported.
    pub fn peek(self, key: &str) -> Option<Self> {
        self.0.usage.is_searched.set(true);
        let value = Self(&self.0.entries()?.get(key)?.value);
        (!value.is_null()).then_some(value)
    }

    /// Notes that the value is imported, or that its loss is reported.
    fn take(self) -> Self {
        self.0.usage.is_taken.set(true);
        self
    }

    /// Says whether the whole value is left out: because another takes its place, or for a reason that is reported.
    pub fn set_aside(self, is_set_aside: bool) {
        self.0.usage.is_set_aside.set(is_set_aside);
    }

    pub fn has(self, key: &str) -> bool {
        self.peek(key).is_some()
    }

    /// Whether a key is there with the value null.
    pub fn has_null(self, key: &str) -> bool {
        (self.0.entries().and_then(|entries| entries.get(key)))
            .is_some_and(|entry| entry.value.is_null())
    }

    /// A scalar as it was typed, so that `version: 1.10` and `name: 404` are text too.
    pub fn text(self) -> Option<&'a str> {
        self.0.text().filter(|_| !self.is_null())
    }

    pub fn text_of(self, key: &str) -> Option<&'a str> {
        self.peek(key)
            .filter(|value| value.text().is_some())?
            .take()
            .text()
    }

    /// A boolean under a key, in quotes or not, and also in the words of YAML 1.1.
    pub fn flag(self, key: &str) -> Option<bool> {
        let value = self.peek(key)?;
        let flag = match &*value.text()?.to_ascii_lowercase() {
            "true" | "yes" | "on" => true,
            "false" | "no" | "off" => false,
            _ => return None,
        };
        value.take();
        Some(flag)
    }

    pub fn is(self, key: &str) -> bool {
        self.flag(key) == Some(true)
    }

    /// A scalar that is not in quotes, and so may be a number or a boolean.
    pub fn unquoted(self) -> Option<&'a str> {
        self.0.unquoted()
    }

    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    pub fn is_map(self) -> bool {
        self.0.entries().is_some()
    }

    pub fn is_list(self) -> bool {
        matches!(self.0.kind, Kind::List(_))
    }

    pub fn items(self) -> impl Iterator<Item = Self> + use<'a> {
        let items = match &self.0.kind {
            Kind::List(items) => &items[..],
            _ => &[],
        };
        items.iter().map(Self)
    }

    /// The items of the list under a key. A value that lacks its brackets is a list of one.
    pub fn items_of(self, key: &str) -> impl Iterator<Item = Self> + use<'a> {
        let value = self.get(key);
        let single = value.filter(|it| !it.is_list());
        value.into_iter().flat_map(Self::items).chain(single)
    }

    pub fn entries(self) -> impl Iterator<Item = (&'a str, Self)> + use<'a> {
        self.peek_entries().map(|(key, value)| (key, value.take()))
    }

    pub fn peek_entries(self) -> impl Iterator<Item = (&'a str, Self)> + use<'a> {
        let entries = self.0.entries().into_iter().flatten();
        entries.map(|(key, entry)| (key.as_str(), Self(&entry.value)))
    }

    pub fn entries_of(self, key: &str) -> impl Iterator<Item = (&'a str, Self)> + use<'a> {
        let map = self.peek(key).filter(|value| value.is_map());
        map.map(Self::take).into_iter().flat_map(Self::entries)
    }

    /// The position of a key of this map, or else of the map.
    pub fn key(self, key: &str) -> Span {
        let entry = self.0.entries().and_then(|entries| entries.get(key));
        entry.map_or(self.0.span, |entry| entry.key)
    }

    /// One step of a JSON pointer.
    pub(super) fn child(self, step: &str) -> Option<Self> {
        match &self.0.kind {
            Kind::List(items) => items.get(step.parse::<usize>().ok()?).map(Self),
            _ => Some(Self(&self.0.entries()?.get(step)?.value).take()),
        }
    }
}

impl From<Node<'_>> for Span {
    fn from(node: Node<'_>) -> Self {
        node.0.span
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Node<'_> {}

impl Hash for Node<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        std::ptr::hash(self.0, hasher);
    }
}
