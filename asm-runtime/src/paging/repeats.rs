//! Notices pages that bring nothing new, in memory that does not grow with the list.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::wire::{Record, View};

/// What the first and the last page held. An appliance that ignores the offset repeats the first,
/// and one that clamps it repeats the last.
#[derive(Default)]
pub(super) struct Repeats {
    first: HashSet<u64>,
    last: HashSet<u64>,
}

impl Repeats {
    pub fn is_repeat(&mut self, body: &[u8], items: &[View<'_>]) -> bool {
        let marks = marks(body, items);
        let is_seen = |mark| self.first.contains(mark) || self.last.contains(mark);
        if marks.iter().all(is_seen) {
            return true;
        }
        if self.first.is_empty() {
            self.first = marks;
        } else {
            self.last = marks;
        }
        false
    }
}

/// A mark for each item if ids tell them apart, since the rest of an item may change between two
/// requests. Otherwise one for the whole body.
fn marks(body: &[u8], items: &[View<'_>]) -> HashSet<u64> {
    let identities = items.iter().map(|item| identity(item.record()?));
    match identities.collect::<Option<HashSet<u64>>>() {
        Some(marks) if marks.len() == items.len() => marks,
        _ => HashSet::from([hash(body)]),
    }
}

/// Stands for the properties named `id`, `refId` or `…SeqId`, if any has a value.
fn identity(record: &dyn Record) -> Option<u64> {
    let is_id = |name: &str| matches!(name, "id" | "refId") || name.ends_with("SeqId");
    let properties = record.table().properties.iter().enumerate();
    let ids: Vec<_> = properties
        .filter(|(_, property)| is_id(property.name))
        .filter_map(|(position, _)| Some((position, record.slot(position).get()?.text()?)))
        .collect();
    (!ids.is_empty()).then(|| hash(&ids))
}

fn hash(value: &(impl Hash + ?Sized)) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
