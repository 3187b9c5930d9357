//! Lists that come a page at a time.

#[cfg(feature = "chained-pages")]
mod chain;
mod counts;
mod cursor;
mod page;
mod seen;
mod stream;
mod walk;

#[cfg(feature = "chained-pages")]
pub use self::chain::{Chain, ChainedPage};
pub use self::page::Page;
#[cfg(feature = "blocking")]
pub use self::stream::{ItemIter, iterate};
pub use self::stream::{ItemStream, collect};
use crate::call::{Call, CallFuture, Reply};
use crate::error::Error;

impl Call {
    /// Fetches one page. `read` takes the items out of a reply.
    pub fn page<T: 'static>(
        self,
        read: impl Fn(&Reply) -> Result<Vec<T>, Error> + Send + 'static,
    ) -> CallFuture<Page<T>> {
        let paging = self.paging();
        let sizes = paging.page_size.into_iter().chain(paging.limit);
        let (offset, size) = (paging.offset, sizes.min().unwrap_or(paging.usual_page_size));
        // How an appliance treats `limit=0` is unknown, so ask for at least one item.
        let request = self.at_page(offset, size.max(1)).fetch_page();
        CallFuture::new(async move {
            let reply = request.await?;
            Ok(Page::new(items(&reply, &read)?, offset, size, &reply))
        })
    }
}

/// Decodes a page. Past the end of the list, the body may be empty, `[]` or `null`, even if the list
/// normally comes inside a model, unless the spec requires it there.
fn items<T>(
    reply: &Reply,
    read: &dyn Fn(&Reply) -> Result<Vec<T>, Error>,
) -> Result<Vec<T>, Error> {
    match reply.body().trim_ascii() {
        b"" | b"[]" | b"[ ]" | b"null" if reply.required_items().is_none() => Ok(Vec::new()),
        _ => read(reply),
    }
}
