//! One page of a chain.

use std::fmt;
use std::ops::Deref;

use crate::call::ReplyHead;

/// One page of a list that is paged by number, by cursor or by link. It can be used as a slice.
///
/// A short page need not be the last. Only [`next_page`](Self::next_page) tells.
#[derive(Clone)]
pub struct ChainedPage<T> {
    items: Vec<T>,
    next: Option<String>,
    head: ReplyHead,
}

impl<T> ChainedPage<T> {
    pub(super) fn new(items: Vec<T>, next: Option<String>, head: ReplyHead) -> Self {
        Self { items, next, head }
    }

    /// The items.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The items, to keep.
    pub fn into_items(self) -> Vec<T> {
        self.items
    }

    /// The number, cursor or link of the next page, to pass to the call's `at_page`. `None` at the
    /// end of the list, which for numbered pages is the first empty one.
    pub fn next_page(&self) -> Option<&str> {
        self.next.as_deref()
    }

    /// The status and the headers of the reply.
    pub fn head(&self) -> &ReplyHead {
        &self.head
    }
}

/// A link may hold a secret, so the next page is left out.
impl<T: fmt::Debug> fmt::Debug for ChainedPage<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("ChainedPage")
            .field("items", &self.items)
            .field("head", &self.head)
            .finish_non_exhaustive()
    }
}

impl<T> Deref for ChainedPage<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> IntoIterator for ChainedPage<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a ChainedPage<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.iter()
    }
}
