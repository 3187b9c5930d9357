//! Lists that come a page at a time.

mod counts;
mod cursor;
mod page;
mod seen;
mod stream;

pub use self::page::Page;
#[cfg(feature = "blocking")]
pub use self::stream::{ItemIter, iterate};
pub use self::stream::{ItemStream, collect};
use crate::call::{Call, CallFuture, Expected, Reply};
use crate::error::{Error, invalid_input};
use crate::wire::Kind;

/// The most requests that one list has under way.
const MAX_PREFETCH: usize = 64;

#[derive(Clone)]
pub(crate) struct Paging {
    offset_name: &'static str,
    limit_name: &'static str,
    usual_page_size: usize,
    page_size: Option<usize>,
    offset: usize,
    limit: Option<usize>,
    prefetch: usize,
}

impl Default for Paging {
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
    /// Names the query parameters for paging, if they are not `offset` and `limit`.
    pub fn paged_by(mut self, offset: &'static str, limit: &'static str) -> Self {
        let paging = self.paging_mut();
        (paging.offset_name, paging.limit_name) = (offset, limit);
        self
    }

    /// The page size unless the caller sets one, if it is not 50.
    pub fn usual_page_size(mut self, items: usize) -> Self {
        self.paging_mut().usual_page_size = items.max(1);
        self
    }

    /// Skips this many items.
    pub fn offset(mut self, items: usize) -> Self {
        self.paging_mut().offset = items;
        self
    }

    /// Stops after this many items in all.
    pub fn limit(mut self, items: usize) -> Self {
        self.paging_mut().limit = Some(items);
        self
    }

    /// Asks for this many items at a time.
    pub fn page_size(mut self, items: usize) -> Self {
        if items == 0 {
            return self.refuse(invalid_input("a page holds at least one item"));
        }
        self.paging_mut().page_size = Some(items);
        self
    }

    /// Has up to this many pages under way at once.
    pub fn prefetch(mut self, pages: usize) -> Self {
        self.paging_mut().prefetch = pages.clamp(1, MAX_PREFETCH);
        self
    }

    /// Fetches one page. `read` takes the items out of a reply.
    pub fn page<T: 'static>(
        self,
        read: impl Fn(&Reply) -> Result<Vec<T>, Error> + Send + 'static,
    ) -> CallFuture<Page<T>> {
        let paging = self.paging();
        let sizes = paging.page_size.into_iter().chain(paging.limit);
        let (offset, size) = (paging.offset, sizes.min().unwrap_or(paging.usual_page_size));
        // What an appliance makes of `limit=0` is unknown.
        let request = self.at_page(offset, size.max(1)).fetch_page();
        CallFuture::new(async move {
            let reply = request.await?;
            Ok(Page::new(items(&reply, &read)?, offset, size, &reply))
        })
    }

    /// The call for the first page of a stream, to preview it.
    pub fn first_page(&self) -> Self {
        self.at_page(self.paging().offset, self.paging().request_size().max(1))
    }

    fn fetch_page(self) -> CallFuture<Reply> {
        self.fetch_as(Expected::Value(Kind::List(&Kind::Any)))
    }

    fn at_page(&self, offset: usize, size: usize) -> Self {
        let paging = self.paging();
        let call = self.clone().query(paging.offset_name, &offset);
        call.query(paging.limit_name, &size)
    }
}

impl Paging {
    /// The same in every request of a stream, so that an appliance that ignores the offset
    /// repeats itself exactly.
    fn request_size(&self) -> usize {
        let size = self.page_size.unwrap_or(self.usual_page_size);
        size.min(self.limit.unwrap_or(size))
    }
}

/// Past the end there may be nothing at all, even where a model should wrap the list.
fn items<T>(
    reply: &Reply,
    read: &dyn Fn(&Reply) -> Result<Vec<T>, Error>,
) -> Result<Vec<T>, Error> {
    match reply.body().trim_ascii() {
        b"" | b"[]" | b"[ ]" | b"null" => Ok(Vec::new()),
        _ => read(reply),
    }
}
