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
        // What an appliance makes of `limit=0` is unknown.
        let request = self.at_page(offset, size.max(1)).fetch_page();
        CallFuture::new(async move {
            let reply = request.await?;
            Ok(Page::new(items(&reply, &read)?, offset, size, &reply))
        })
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
