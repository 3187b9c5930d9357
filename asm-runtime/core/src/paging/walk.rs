//! What a stream needs from a way of paging.

use std::task::{Context, Poll};

use super::cursor::Cursor;
use crate::call::{Call, Reply};
use crate::error::Error;
use crate::wire::View;

pub(super) trait Walk: Send + Sync {
    fn call(&self) -> &Call;

    /// The next page, which the caller decodes and passes to [`Self::advance`]. `None` at the end.
    fn poll_page(&mut self, context: &mut Context<'_>) -> Poll<Result<Option<Reply>, Error>>;

    /// Moves past a page, and says for each of its items whether the caller gets it.
    fn advance(&mut self, reply: &Reply, items: &[View<'_>]) -> Result<Vec<bool>, Error>;

    fn stop(&mut self);
}

impl Walk for Cursor {
    fn call(&self) -> &Call {
        &self.call
    }

    fn poll_page(&mut self, context: &mut Context<'_>) -> Poll<Result<Option<Reply>, Error>> {
        Self::poll_page(self, context)
    }

    fn advance(&mut self, reply: &Reply, items: &[View<'_>]) -> Result<Vec<bool>, Error> {
        Self::advance(self, reply, items)
    }

    fn stop(&mut self) {
        Self::stop(self);
    }
}
