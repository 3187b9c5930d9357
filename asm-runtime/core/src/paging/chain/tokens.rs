//! Walks a list in which each page names the next, by a cursor or a link.
//!
//! Only the lack of a next page ends the list: a page may be short, or even empty, before that.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::task::{Context, Poll};

use super::{Chain, Pending, keep_wanted};
use crate::call::{Call, Reply};
use crate::error::{Error, ErrorKind};
use crate::paging::seen::Seen;
use crate::paging::walk::Walk;
use crate::wire::View;

/// How many of the latest positions are remembered, at most.
const REMEMBERED_POSITIONS: usize = 4096;

/// A server that filters after paging may send many empty pages, but not without end.
const MOST_EMPTY_PAGES: usize = 1000;

pub(super) struct Tokens {
    call: Call,
    chain: Chain,
    /// The cursor or link of the next page. `None` for the first.
    position: Option<String>,
    /// How many more items the caller wants. Zero once the list has ended.
    wanted: usize,
    pending: Pending<Reply>,
    visited: Visited,
    seen: Seen,
    empty_pages: usize,
    /// Why the next page cannot be fetched. It is reported after the items of the latest one.
    dead_end: Option<Error>,
}

impl Tokens {
    pub fn new(call: Call, chain: Chain) -> Self {
        let position = call.paging().start.clone();
        let mut visited = Visited::default();
        if let Some(start) = &position {
            visited.insert(start);
        }
        Self {
            chain,
            position,
            wanted: call.paging().limit.unwrap_or(usize::MAX),
            pending: Pending(None),
            visited,
            seen: Seen::default(),
            empty_pages: 0,
            dead_end: None,
            call,
        }
    }

    /// Fails if the pages repeat under new positions, or stay empty.
    fn check_progress(&mut self, reply: &Reply, items: &[View<'_>]) -> Result<(), Error> {
        self.empty_pages = if items.is_empty() {
            self.empty_pages + 1
        } else {
            0
        };
        // One value without an id may well come again.
        let repeats = !items.is_empty()
            && self.seen.sift(items).is_err()
            && (self.seen.has_ids || items.len() > 1);
        let reason = if repeats {
            "the same items keep coming, so the server ignores the cursor or link that it gave"
                .to_owned()
        } else if self.empty_pages >= MOST_EMPTY_PAGES {
            format!("{MOST_EMPTY_PAGES} pages in a row were empty, and each named another")
        } else {
            return Ok(());
        };
        Err(reply.error(ErrorKind::Protocol, reason))
    }
}

pub(super) fn repeated(reply: &Reply) -> Error {
    let reason =
        "the reply names a next page that has been read already, so the list would never end";
    reply.error(ErrorKind::Protocol, reason.to_owned())
}

impl Walk for Tokens {
    fn call(&self) -> &Call {
        &self.call
    }

    fn poll_page(&mut self, context: &mut Context<'_>) -> Poll<Result<Option<Reply>, Error>> {
        if self.wanted == 0 {
            return Poll::Ready(Ok(None));
        }
        if let Some(error) = self.dead_end.take() {
            return Poll::Ready(Err(error));
        }
        let start = || {
            self.chain
                .call_at(&self.call, self.position.as_deref())
                .fetch_page()
        };
        self.pending.poll(context, start).map_ok(Some)
    }

    fn advance(&mut self, reply: &Reply, items: &[View<'_>]) -> Result<Vec<bool>, Error> {
        let next = self
            .chain
            .next(&self.call, self.position.as_deref(), reply, items.len());
        let next = next.unwrap_or_else(|error| {
            self.dead_end = Some(error);
            None
        });
        // A feed marks its present end with an empty page that names itself.
        let next = next.filter(|it| !items.is_empty() || Some(it) != self.position.as_ref());
        if let Some(next) = &next {
            if !self.visited.insert(next) {
                return Err(repeated(reply));
            }
            self.check_progress(reply, items)?;
        }
        let mut is_wanted = vec![true; items.len()];
        keep_wanted(&mut is_wanted, &mut self.wanted);
        if next.is_none() && self.dead_end.is_none() {
            self.stop();
        }
        self.position = next;
        Ok(is_wanted)
    }

    fn stop(&mut self) {
        (self.wanted, self.pending) = (0, Pending(None));
    }
}

/// Notices a circle of positions, in memory that does not grow with the list.
#[derive(Default)]
struct Visited {
    hasher: RandomState,
    recent: HashSet<u64>,
    /// The position at the latest count that was a power of two. A circle that is too long for
    /// `recent` comes back to this one in the end (Brent's algorithm).
    landmark: Option<u64>,
    count: u64,
}

impl Visited {
    /// Whether the position is new.
    fn insert(&mut self, position: &str) -> bool {
        let hash = self.hasher.hash_one(position);
        let is_new = self.recent.insert(hash) && self.landmark != Some(hash);
        self.count += 1;
        if self.count.is_power_of_two() {
            self.landmark = Some(hash);
        }
        if self.recent.len() > REMEMBERED_POSITIONS {
            self.recent.clear();
        }
        is_new
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_circle_longer_than_the_memory_is_noticed() {
        let (mut visited, length) = (Visited::default(), 3 * REMEMBERED_POSITIONS);
        let repeat = (0..4 * length).find(|it| !visited.insert(&(it % length).to_string()));
        assert!(repeat.is_some_and(|it| it >= length), "{repeat:?}");
        assert!(visited.recent.len() <= REMEMBERED_POSITIONS);
    }
}
