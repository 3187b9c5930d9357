//! YAML as it was typed, with the position of every key and value.

use std::cell::Cell;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use crate::diagnostics::{Report, Span, Spot};

#[derive(Clone)]
pub(crate) struct Node {
    pub span: Span,
    pub kind: Kind,
    /// What the importer has done with it.
    pub usage: Usage,
    /// Whether an invalid part of this item was dropped.
    pub(super) has_errors: bool,
    /// Whether invalid entries of this map were dropped.
    pub(super) lost_entries: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Usage {
    /// Whether its value was taken.
    pub is_taken: Cell<bool>,
    /// Whether it is a map in which a key was looked up by name.
    pub is_searched: Cell<bool>,
    /// Whether it was left out as a whole, so that its keys need no report of their own.
    pub is_set_aside: Cell<bool>,
}

#[derive(Clone)]
pub(crate) enum Kind {
    Scalar { text: String, quoted: bool },
    List(Vec<Node>),
    Map(Entries),
}

pub(crate) type Entries = IndexMap<String, Entry, RandomState>;

/// Adds an entry to a map, and decides what becomes of a key that is given twice.
pub(crate) type Insert<'a> = &'a mut dyn FnMut(&mut Entries, String, Entry);

#[derive(Clone)]
pub(crate) struct Entry {
    pub key: Span,
    pub value: Node,
}

impl Entry {
    /// The span to underline for a mistake in the value.
    pub fn span(&self) -> Span {
        self.value.span_or(self.key)
    }
}

/// Adds an entry, unless the key is there already.
pub(super) fn insert(entries: &mut Entries, key: String, entry: Entry, report: &mut Report) {
    if let Some(first) = entries.get(&key) {
        let message = format!("`{key}` is given twice");
        let help = "merge the two, or rename one";
        report.conflict(entry.key, (first.key, "first given here"), message, help);
        entry.value.lose(report);
    } else {
        entries.insert(key, entry);
    }
}

impl Node {
    pub(super) fn new(span: Span, kind: Kind) -> Self {
        Self {
            span,
            kind,
            usage: Usage::default(),
            has_errors: false,
            lost_entries: false,
        }
    }

    pub fn text(&self) -> Option<&str> {
        match &self.kind {
            Kind::Scalar { text, .. } if !self.is_blank() => Some(text),
            _ => None,
        }
    }

    pub fn unquoted(&self) -> Option<&str> {
        match &self.kind {
            Kind::Scalar { text, quoted } if !quoted => Some(text),
            _ => None,
        }
    }

    pub(super) fn is_blank(&self) -> bool {
        self.unquoted() == Some("")
    }

    /// Whether it is empty, `~` or `null`. `Null` and `NULL` count as text.
    pub fn is_null(&self) -> bool {
        matches!(self.unquoted(), Some("" | "~" | "null"))
    }

    pub fn entries(&self) -> Option<&Entries> {
        match &self.kind {
            Kind::Map(entries) => Some(entries),
            _ => None,
        }
    }

    pub(super) fn into_entries(self) -> Option<Entries> {
        match self.kind {
            Kind::Map(entries) => Some(entries),
            _ => None,
        }
    }

    /// A scalar's own span. A list, a map or a blank is shown by its key instead.
    pub(super) fn span_or(&self, key: Span) -> Span {
        self.text().map_or(key, |_| self.span)
    }

    /// Marks every name in this dropped node as lost, so that references to it are not errors.
    pub(super) fn lose(&self, report: &mut Report) {
        match &self.kind {
            Kind::Scalar { .. } => {}
            Kind::List(items) => {
                for item in items {
                    item.text().inspect(|text| report.lose(text));
                    item.lose(report);
                }
            }
            Kind::Map(entries) => {
                for (key, entry) in entries {
                    report.lose(key);
                    entry.value.lose(report);
                }
            }
        }
    }
}

/// A cursor into the tree, which gives checks the position of a value. A step to a missing key does
/// not move it, so for the shorthand `size: integer`, `get("type")` still points at `integer`.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    key: Span,
    node: &'a Node,
    doubtful: bool,
}

impl<'a> Place<'a> {
    pub fn root(node: &'a Node) -> Self {
        Self {
            key: node.span,
            node,
            doubtful: false,
        }
    }

    /// The value under a key.
    pub fn get(self, key: &str) -> Self {
        let entry = self.node.entries().and_then(|entries| entries.get(key));
        entry.map_or(self, |entry| self.step(entry.key, &entry.value))
    }

    /// An item of a list, or an entry of a map, by position.
    pub fn nth(self, index: usize) -> Self {
        let child = match &self.node.kind {
            Kind::Scalar { .. } => None,
            Kind::List(items) => items.get(index).map(|item| (item.span, item)),
            Kind::Map(entries) => (entries.get_index(index)).map(|(_, it)| (it.key, &it.value)),
        };
        child.map_or(self, |(key, node)| self.step(key, node))
    }

    /// Pairs each of `items` with its place in this list or map.
    pub fn zip<T>(self, items: impl IntoIterator<Item = T>) -> impl Iterator<Item = (T, Self)> {
        (items.into_iter().enumerate()).map(move |(index, item)| (item, self.nth(index)))
    }

    /// The position of the key. For the position of the value, pass the `Place` itself.
    pub fn key(self) -> Spot {
        Spot {
            span: self.key,
            doubtful: self.doubtful,
        }
    }

    /// Whether no entry of this map was dropped.
    pub fn is_whole(self) -> bool {
        !self.node.lost_entries
    }

    pub fn is_doubtful(self) -> bool {
        self.doubtful
    }

    /// Makes an error at this place be reported even if part of the item was dropped.
    pub fn certain(self) -> Self {
        let doubtful = false;
        Self { doubtful, ..self }
    }

    fn step(self, key: Span, node: &'a Node) -> Self {
        Self {
            key,
            node,
            doubtful: self.doubtful || node.has_errors,
        }
    }
}

impl From<Place<'_>> for Spot {
    fn from(place: Place<'_>) -> Self {
        Self {
            span: place.node.span_or(place.key),
            doubtful: place.doubtful,
        }
    }
}
