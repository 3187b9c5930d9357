//! Walks a list: which pages to ask for, and when it has ended.
//!
//! The offset advances by the entries received, since the appliance may cap or ignore the limit. Pages
//! are prefetched from the first request on. If one does not have the expected size, the pages that
//! were prefetched after it are discarded.

use std::collections::VecDeque;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use super::counts::Counts;
use super::seen::{Loop, Seen};
use crate::call::{Call, Reply};
use crate::error::{Error, ErrorKind};
use crate::task::{self, Task};
use crate::wire::{Value, View};

pub(super) struct Cursor {
    pub call: Call,
    /// The offset of the next page to read.
    offset: usize,
    /// How many more items the caller wants. Zero once the list has ended.
    wanted: usize,
    /// How many entries the last page had.
    stride: usize,
    /// How many requests to keep in flight.
    window: usize,
    /// The requests for the pages at `offset`, `offset + stride` and so on. They run as tasks, so they
    /// make progress and do not time out while the caller is busy with the items.
    requests: VecDeque<Task<Reply>>,
    seen: Seen,
    /// The length of the whole list, as the appliance last gave it.
    total: Option<usize>,
    /// The offset at which the list last ended before its total. A second time there is an error.
    fell_short_at: Option<usize>,
}

impl Cursor {
    pub fn new(call: Call) -> Self {
        let paging = call.paging();
        Self {
            offset: paging.offset,
            wanted: paging.limit.unwrap_or(usize::MAX),
            stride: paging.request_size(),
            window: paging.prefetch,
            requests: VecDeque::new(),
            seen: Seen::default(),
            total: None,
            fell_short_at: None,
            call,
        }
    }

    /// The next page, which the caller decodes and passes to [`Self::advance`].
    pub fn poll_page(&mut self, context: &mut Context<'_>) -> Poll<Result<Option<Reply>, Error>> {
        while self.requests.len() < self.window {
            let ahead = self.stride.saturating_mul(self.requests.len());
            if ahead >= self.wanted {
                break;
            }
            let offset = self.offset.saturating_add(ahead);
            let call = self.call.at_page(offset, self.call.paging().request_size());
            self.requests.push_back(task::spawn(call.fetch_page())?);
        }
        let Some(request) = self.requests.front_mut() else {
            return Poll::Ready(Ok(None));
        };
        let outcome = ready!(Pin::new(request).poll(context));
        self.requests.pop_front();
        Poll::Ready(task::outcome(outcome).map(Some))
    }

    /// Moves past a page. Returns, for each of its items, whether to yield it to the caller.
    pub fn advance(&mut self, reply: &Reply, items: &[View<'_>]) -> Result<Vec<bool>, Error> {
        let counts = Counts::of(reply, items.len());
        let entries = items.len() + counts.nulls;
        // Some appliances give the size of the page, or 0 past the end, in place of the total.
        let end_of_page = if entries == 0 {
            1
        } else {
            self.offset.saturating_add(entries)
        };
        if let Some(total) = counts.total.filter(|total| *total >= end_of_page) {
            let removed = self.total.replace(total).unwrap_or(0).saturating_sub(total);
            // The list has shrunk, so unread items may have moved to pages that were already read.
            if removed > 0 && self.step_back(removed) {
                return Ok(Vec::new());
            }
        }
        if entries == 0 {
            return self.end(reply).map(|()| Vec::new());
        }

        // Treat a page that has only nulls as one item, so that a loop of such pages is detected too.
        let nulls = Value::null();
        let only_nulls = [View::Any(&nulls)];
        let sifted = self
            .seen
            .sift(if items.is_empty() { &only_nulls } else { items });
        let mut is_wanted = sifted.map_err(|Loop| self.pages_repeat(reply))?;
        is_wanted.truncate(items.len());
        for is_wanted in is_wanted.iter_mut().filter(|is_new| **is_new) {
            *is_wanted = self.wanted > 0;
            self.wanted = self.wanted.saturating_sub(1);
        }
        if entries == self.stride && self.wanted > 0 {
            self.window = self.call.paging().prefetch;
        } else {
            self.cancel_requests();
            (self.stride, self.window) = (entries, 1);
        }
        self.offset = self.offset.saturating_add(entries);
        Ok(is_wanted)
    }

    /// Ends the list at an empty page, unless the appliance's total says that there are more items.
    fn end(&mut self, reply: &Reply) -> Result<(), Error> {
        let Some(total) = self.total.filter(|total| *total > self.offset) else {
            self.stop();
            return Ok(());
        };
        // The list may have shrunk since that total was sent. Read the last page again to get a new total.
        let offset = self.offset;
        if self.fell_short_at.replace(offset) != Some(offset) && self.step_back(self.stride) {
            return Ok(());
        }
        let reason = format!("the list ends after {offset} items, but the server counts {total}");
        Err(reply.error(ErrorKind::Protocol, reason))
    }

    /// Moves the offset back, and returns whether it did. It needs ids, to skip the items that were
    /// already yielded.
    fn step_back(&mut self, entries: usize) -> bool {
        let start = self.call.paging().offset;
        if !self.seen.has_ids || self.offset == start {
            return false;
        }
        self.cancel_requests();
        self.offset = self.offset.saturating_sub(entries).max(start);
        true
    }

    fn pages_repeat(&self, reply: &Reply) -> Error {
        let reason = format!(
            "the page at offset {} repeats an earlier one, so the server ignores the offset or \
             the list keeps changing; `page` fetches a single page",
            self.offset
        );
        reply.error(ErrorKind::Protocol, reason)
    }

    pub fn stop(&mut self) {
        self.wanted = 0;
        self.cancel_requests();
    }

    fn cancel_requests(&mut self) {
        self.requests.drain(..).for_each(|request| request.abort());
    }
}

impl Drop for Cursor {
    fn drop(&mut self) {
        self.cancel_requests();
    }
}
