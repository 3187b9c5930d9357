//! Detects repeated items and repeated pages, using a bounded amount of memory.
//!
//! If an item is added at the front of a list between two requests, the next page starts with an item
//! that was already yielded. If an appliance ignores the offset, every page has only such items.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::wire::{View, item_id, redacted};

/// At least this many of the latest ids are remembered, and at most twice as many.
const REMEMBERED_IDS: usize = 5000;

/// How often the same page may repeat, with no new item in between, before it counts as a loop.
const REPEATS_TOLERATED: u32 = 1;

#[derive(Default)]
pub(super) struct Seen {
    recent: HashSet<u64>,
    older: HashSet<u64>,
    /// The items of the first page. They are never forgotten, so that a long list that wraps around is
    /// detected.
    first: HashSet<u64>,
    /// The items that have come again since the last new one.
    repeated: HashSet<u64>,
    repeats: u32,
    /// Whether the items of the latest page had distinct ids.
    pub has_ids: bool,
}

/// The appliance keeps sending pages that it has already sent.
pub(super) struct Loop;

impl Seen {
    /// For each item of a page, whether it is new.
    pub fn sift(&mut self, items: &[View<'_>]) -> Result<Vec<bool>, Loop> {
        let marks = self.marks(items);
        let is_remembered = |mark| self.recent.contains(mark) || self.older.contains(mark);
        let mut is_new = Vec::from_iter(marks.iter().map(|mark| !is_remembered(mark)));
        if !self.has_ids {
            // Equal items may be different entries, so only an overlap at the start is dropped.
            let overlap = is_new.iter().take_while(|it| !**it).count();
            is_new[overlap..].fill(true);
        }
        let is_first_again = marks.iter().all(|mark| self.first.contains(mark));
        if is_first_again && is_new.contains(&true) {
            return Err(Loop);
        }
        if is_new.contains(&true) {
            self.remember(&marks);
        } else if marks.iter().all(|mark| self.repeated.contains(mark)) {
            self.repeats += 1;
        } else {
            self.repeated.extend(marks);
        }
        if self.repeats > REPEATS_TOLERATED {
            Err(Loop)
        } else {
            Ok(is_new)
        }
    }

    fn remember(&mut self, marks: &[u64]) {
        (self.repeated, self.repeats) = Default::default();
        if self.first.is_empty() {
            self.first.extend(marks);
        }
        if !self.has_ids {
            (self.recent, self.older) = Default::default();
        } else if self.recent.len() >= REMEMBERED_IDS {
            self.older = std::mem::take(&mut self.recent);
        }
        self.recent.extend(marks);
    }

    /// A hash that identifies each item. It covers only the id if the page's ids are distinct, since
    /// the rest of an item may change between two requests. Otherwise it covers the item's content. If
    /// two items are equal, every item gets the hash of the whole page.
    fn marks(&mut self, items: &[View<'_>]) -> Vec<u64> {
        let are_distinct = |marks: &Vec<u64>| HashSet::<_>::from_iter(marks).len() == marks.len();
        let ids = items
            .iter()
            .map(|item| Some(hash(&item_id(*item)?)))
            .collect();
        let ids = Option::filter(ids, are_distinct);
        self.has_ids = ids.is_some();
        ids.unwrap_or_else(|| {
            let contents = Vec::from_iter(items.iter().map(|it| hash(&redacted(*it).to_json())));
            if are_distinct(&contents) {
                return contents;
            }
            vec![hash(&contents); items.len()]
        })
    }
}

fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
