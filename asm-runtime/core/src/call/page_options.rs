//! Which part of a list a call asks for.

use reqwest::Url;

use super::{Call, CallFuture, Reply};
use crate::error::invalid_input;
use crate::transport::Expected;
use crate::wire::Kind;

/// The most requests that one list has under way.
const MAX_PREFETCH: usize = 64;

#[derive(Clone)]
pub(crate) struct PageOptions {
    /// The parameter for the offset, the page's number or the cursor. Empty if there is none.
    pub offset_name: &'static str,
    /// The parameter for the size of a page. Empty if there is none.
    pub limit_name: &'static str,
    /// The page number, cursor or link at which a chain of pages starts.
    #[cfg(feature = "chained-pages")]
    pub start: Option<String>,
    /// A URL that the server gave, which takes the place of the call's own.
    pub link: Option<Url>,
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
            #[cfg(feature = "chained-pages")]
            start: None,
            link: None,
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

    /// Names the query parameters for paging, if they are not `offset` and `limit`. An empty one is not sent.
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
        (self.clone().query(paging.offset_name, &offset)).with_size(Some(size))
    }

    pub(crate) fn with_size(self, size: Option<usize>) -> Self {
        match (self.paging().limit_name, size) {
            ("", _) | (_, None) => self,
            (name, Some(size)) => self.query(name, &size),
        }
    }
}

#[cfg(feature = "chained-pages")]
impl Call {
    /// Starts a chain of pages at this page number, cursor or link.
    pub fn start_at(mut self, position: String) -> Self {
        self.0.page_options.start = Some(position);
        self
    }

    /// Sends it to a link, in place of its own URL, unless that would take it to another origin.
    pub(crate) fn at_link(mut self, link: &str) -> Result<Self, String> {
        let url = Url::parse(link).map_err(|error| format!("is not a URL: {error}"))?;
        let own = self.0.handle.transport.endpoint.url("/", "").origin();
        if url.origin() != own {
            let [theirs, own] = [url.origin(), own].map(|it| it.ascii_serialization());
            return Err(format!(
                "leads to {theirs}, and the client's credentials are only for {own}"
            ));
        }
        self.0.page_options.link = Some(url);
        Ok(self)
    }

    /// A link without the client's key, which the server may have copied from the request.
    pub(crate) fn without_key(&self, mut link: Url) -> String {
        let keys = &self.0.handle.session.policy.fixed;
        let is_key = |name: &str, _: &str| keys.iter().any(|it| it.is_parameter(name));
        crate::transport::remove_parameters(&mut link, &is_key);
        link.into()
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
