//! Which part of a list a call asks for.

use super::{Call, CallFuture, Reply};
use crate::error::invalid_input;
use crate::transport::Expected;
use crate::wire::Kind;

/// The most requests that one list has under way.
const MAX_PREFETCH: usize = 64;

#[derive(Clone)]
pub(crate) struct PageOptions {
    offset_name: &'static str,
    limit_name: &'static str,
    pub usual_page_size: usize,
    pub page_size: Option<usize>,
    pub offset: usize,
    pub limit: Option<usize>,
    pub prefetch: usize,
}

impl Default for PageOptions {
    fn default() -> Self {
        Self {
            offset_name: "offset",
            limit_name: "limit",
            usual_page_size: 50,
            page_size: None,
            offset: 0,
            limit: None,
            prefetch: 1,
        }
    }
}

impl Call {
    pub(crate) fn paging(&self) -> &PageOptions {
        &self.0.page_options
    }

    /// Names the query parameters for paging, if they are not `offset` and `limit`.
    pub fn paged_by(mut self, offset: &'static str, limit: &'static str) -> Self {
        let paging = &mut self.0.page_options;
        (paging.offset_name, paging.limit_name) = (offset, limit);
        self
    }

    /// The page size unless the caller sets one, if it is not 50.
    pub fn usual_page_size(mut self, items: usize) -> Self {
        self.0.page_options.usual_page_size = items.max(1);
        self
    }

    /// Skips this many items.
    pub fn offset(mut self, items: usize) -> Self {
        self.0.page_options.offset = items;
        self
    }

    /// Stops after this many items in all.
    pub fn limit(mut self, items: usize) -> Self {
        self.0.page_options.limit = Some(items);
        self
    }

    /// Asks for this many items at a time.
    pub fn page_size(mut self, items: usize) -> Self {
        if items == 0 {
            return self.refuse(invalid_input("a page holds at least one item"));
        }
        self.0.page_options.page_size = Some(items);
        self
    }

    /// Has up to this many pages under way at once.
    pub fn prefetch(mut self, pages: usize) -> Self {
        self.0.page_options.prefetch = pages.clamp(1, MAX_PREFETCH);
        self
    }

    /// The call for the first page of a stream, to preview it.
    pub fn first_page(&self) -> Self {
        self.at_page(self.paging().offset, self.paging().request_size().max(1))
    }

    pub(crate) fn fetch_page(self) -> CallFuture<Reply> {
        self.fetch_as(Expected::Value(Kind::List(&Kind::Any)))
    }

    pub(crate) fn at_page(&self, offset: usize, size: usize) -> Self {
        let paging = self.paging();
        let call = self.clone().query(paging.offset_name, &offset);
        call.query(paging.limit_name, &size)
    }
}

impl PageOptions {
    /// The same in every request of a stream, so that an appliance that ignores the offset
    /// repeats itself exactly.
    pub fn request_size(&self) -> usize {
        let size = self.page_size.unwrap_or(self.usual_page_size);
        size.min(self.limit.unwrap_or(size))
    }
}
