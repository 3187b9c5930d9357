//! One page of a list.

use std::ops::Deref;

use super::counts::Counts;
use crate::call::{Reply, ReplyHead};

/// The items of one request. It can be used as a slice.
///
/// A page may hold fewer items than were asked for and still not be the last, as the server
/// has a limit of its own. Only an empty page marks the end.
#[derive(Clone, Debug)]
pub struct Page<T> {
    items: Vec<T>,
    offset: usize,
    /// The number of items plus null entries, which is how far the page advances the offset.
    entries: usize,
    total: Option<usize>,
    head: ReplyHead,
}

impl<T> Page<T> {
    /// Keeps the first `size` items, since the appliance may ignore the limit.
    pub(super) fn new(mut items: Vec<T>, offset: usize, size: usize, reply: &Reply) -> Self {
        let Counts { nulls, total } = Counts::of(reply, items.len());
        // The positions of null entries are unknown, so a page that has any cannot be cut at the right
        // item.
        if nulls == 0 {
            items.truncate(size);
        }
        Self {
            entries: items.len() + nulls,
            items,
            offset,
            total,
            head: reply.head(),
        }
    }

    /// The items.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// Takes the items out of the page.
    pub fn into_items(self) -> Vec<T> {
        self.items
    }

    /// How many items of the list come before this page.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The offset to ask for next, or `None` if this page is empty.
    pub fn next_offset(&self) -> Option<usize> {
        (self.entries > 0).then(|| self.offset.saturating_add(self.entries))
    }

    /// The length of the whole list, if the reply has it. Only a few calls' replies do.
    pub fn total(&self) -> Option<usize> {
        self.total
    }

    /// The status and the headers of the reply.
    pub fn head(&self) -> &ReplyHead {
        &self.head
    }
}

/// Headers such as `Date` differ between equal pages, so they are not compared.
impl<T: PartialEq> PartialEq for Page<T> {
    fn eq(&self, other: &Self) -> bool {
        (&self.items, self.offset, self.total) == (&other.items, other.offset, other.total)
    }
}

impl<T> Deref for Page<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> IntoIterator for Page<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a Page<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.iter()
    }
}
