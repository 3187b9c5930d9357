//! One page of a list.

use std::ops::Deref;

use crate::call::Reply;
use crate::wire::{self, Value};

/// The items of one request. It can be used as a slice.
///
/// A page may hold fewer items than were asked for and still not be the last, as the appliance
/// has a limit of its own. Only an empty page marks the end.
#[derive(Clone, Debug, PartialEq)]
pub struct Page<T> {
    items: Vec<T>,
    offset: usize,
    total: Option<usize>,
}

impl<T> Page<T> {
    pub(super) fn new(items: Vec<T>, offset: usize, reply: &Reply) -> Self {
        Self {
            items,
            offset,
            total: total(reply),
        }
    }

    /// The items.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The items, to keep.
    pub fn into_items(self) -> Vec<T> {
        self.items
    }

    /// How many items of the list come before this page.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The offset to ask for next, or `None` if this page is empty.
    pub fn next_offset(&self) -> Option<usize> {
        (!self.items.is_empty()).then(|| self.offset.saturating_add(self.items.len()))
    }

    /// The length of the whole list, which only a few calls tell.
    pub fn total(&self) -> Option<usize> {
        self.total
    }
}

fn total(reply: &Reply) -> Option<usize> {
    let is_there = |name: &&str| memchr::memmem::find(reply.body(), name.as_bytes()).is_some();
    let name = ["totalRecords", "totalCount"].into_iter().find(is_there)?;
    let list: Value = wire::decode(reply.wire_body()).ok()?;
    let total = list.get(name)?;
    match total.as_str() {
        Some(digits) => digits.trim().parse().ok(),
        None => total.as_i64()?.try_into().ok(),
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
