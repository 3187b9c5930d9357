//! Walks a list: which pages to ask for, and when it has ended.
//!
//! The offset advances by the items received, since the appliance may cap or ignore the limit.
//! Pages are asked for ahead only while they come in a steady size, and are thrown away if the
//! size changes.

use std::collections::VecDeque;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use super::repeats::Repeats;
use crate::call::{Call, Reply};
use crate::error::{Error, ErrorKind};
use crate::task::{self, Task};
use crate::wire::View;

pub(super) struct Cursor {
    pub call: Call,
    /// Of the first item that has not been received.
    offset: usize,
    /// Where to stop, which is `offset` once the list has ended.
    end: usize,
    /// How many items the last page had.
    stride: usize,
    /// How many requests to have under way.
    window: usize,
    /// For `offset` and each `stride` after it. They are tasks, so that they go on, and do not
    /// time out, while the caller is busy with the items.
    requests: VecDeque<Task<Reply>>,
    repeats: Repeats,
}

impl Cursor {
    pub fn new(call: Call) -> Self {
        let paging = call.paging();
        let limit = paging.limit.unwrap_or(usize::MAX);
        Self {
            offset: paging.offset,
            end: paging.offset.saturating_add(limit),
            stride: paging.request_size(),
            window: 1,
            requests: VecDeque::new(),
            repeats: Repeats::default(),
            call,
        }
    }

    /// The next page, which the caller reads and passes to [`Self::advance`].
    pub fn poll_page(&mut self, context: &mut Context<'_>) -> Poll<Result<Option<Reply>, Error>> {
        while self.requests.len() < self.window {
            let ahead = self.stride.saturating_mul(self.requests.len());
            let offset = self.offset.saturating_add(ahead);
            if offset >= self.end {
                break;
            }
            let call = self.call.at_page(offset, self.call.paging().request_size());
            self.requests.push_back(task::spawn(call.fetch())?);
        }
        let Some(request) = self.requests.front_mut() else {
            return Poll::Ready(Ok(None));
        };
        let outcome = ready!(Pin::new(request).poll(context));
        self.requests.pop_front();
        Poll::Ready(task::outcome(outcome).map(Some))
    }

    /// Moves past a page, and says how many of its items are wanted.
    pub fn advance(&mut self, reply: &Reply, items: &[View<'_>]) -> Result<usize, Error> {
        if items.is_empty() {
            self.stop();
            return Ok(0);
        }
        if self.repeats.is_repeat(reply.body(), items) {
            let reason = format!(
                "the page at offset {} repeats an earlier one, so the appliance ignores the \
                 offset or the list has changed; `page` fetches a single page",
                self.offset
            );
            return Err(reply.error(ErrorKind::Protocol, reason));
        }
        if items.len() == self.stride {
            self.window = self.call.paging().prefetch;
        } else {
            self.cancel_requests();
            (self.stride, self.window) = (items.len(), 1);
        }
        let wanted = items.len().min(self.end - self.offset);
        self.offset += wanted;
        Ok(wanted)
    }

    pub fn stop(&mut self) {
        self.end = self.offset;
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
