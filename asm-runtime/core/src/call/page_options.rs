//! Which part of a list a call asks for.

use reqwest::Url;

use super::{Call, CallFuture, Reply};
use crate::error::invalid_input;
use crate::transport::Expected;
use crate::wire::{Kind, Value, parse_json};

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
    /// The path of the reply's property that says whether there are more pages. Empty if there is none.
    #[cfg(feature = "chained-pages")]
    pub more: &'static str,
    /// The path of the reply's property that gives the length of the list. Empty if there is none.
    pub total: &'static str,
    /// Puts a parameter of paging in its place. It is a function, so that only a call which pages in its
    /// body links the code for that.
    set: fn(Call, &str, Value) -> Call,
    /// Whether the body has had a member for paging added.
    has_paged_body: bool,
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
            #[cfg(feature = "chained-pages")]
            more: "",
            total: "",
            set: |call, name, value| match value.as_str() {
                Some(text) => call.query(name, &text),
                None => call.query(name, &value.to_json()),
            },
            has_paged_body: false,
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

    /// Sends the parameters for paging as members of the JSON body.
    pub fn paged_in_body(mut self) -> Self {
        self.0.page_options.set = Self::with_member;
        self
    }

    /// Names the reply's property that gives the length of the whole list.
    pub fn counted_by(mut self, total: &'static str) -> Self {
        self.0.page_options.total = total;
        self
    }

    /// Adds a member for paging to the body. The caller's own `limit` there is refused: it reads like a
    /// limit on the whole list, and would be only the size of a page.
    fn with_member(self, name: &str, value: Value) -> Self {
        let text = String::from_utf8_lossy(self.0.body.as_deref().unwrap_or(b"{}"));
        let Some(body) = parse_json(&text).ok().filter(|_| text.starts_with('{')) else {
            return self.refuse(invalid_input(
                "a call that pages in its body must send a JSON object",
            ));
        };
        let PageOptions {
            offset_name,
            limit_name,
            ..
        } = *self.paging();
        let own = [offset_name, limit_name]
            .into_iter()
            .find(|own| !body[*own].is_null());
        if let Some(own) = own.filter(|_| !self.paging().has_paged_body) {
            return self.refuse(invalid_input(format!(
                "the body sets `{own}`, which paging sets itself; use the call's own methods, such as `limit`"
            )));
        }
        let others = body.members().filter(|(key, _)| *key != name);
        let members = others
            .map(|(key, other)| (key, other.clone()))
            .chain([(name, value)]);
        let mut call = self.raw_body(Value::from_iter(members).to_json().into_bytes());
        call.0.page_options.has_paged_body = true;
        call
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
        (self.clone().with_position(whole_number(offset))).with_size(Some(size))
    }

    /// Sets the offset, the page's number or the cursor.
    pub(crate) fn with_position(self, position: Value) -> Self {
        let PageOptions {
            set, offset_name, ..
        } = *self.paging();
        set(self, offset_name, position)
    }

    pub(crate) fn with_size(self, size: Option<usize>) -> Self {
        match (self.paging().limit_name, size) {
            ("", _) | (_, None) => self,
            (name, Some(size)) => (self.paging().set)(self, name, whole_number(size)),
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

    /// Names the reply's property that says whether there are more pages.
    pub fn continued_by(mut self, more: &'static str) -> Self {
        self.0.page_options.more = more;
        self
    }
}

impl Call {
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
    #[cfg(feature = "chained-pages")]
    pub(crate) fn without_key(&self, mut link: Url) -> String {
        let keys = &self.0.handle.session.policy.fixed;
        let is_key = |name: &str, _: &str| keys.iter().any(|it| it.is_parameter(name));
        crate::transport::remove_parameters(&mut link, &is_key);
        link.into()
    }
}

/// No list is long enough for the cut to matter.
pub(crate) fn whole_number(count: usize) -> Value {
    i64::try_from(count).unwrap_or(i64::MAX).into()
}

impl PageOptions {
    /// The same in every request of a stream, so that an appliance that ignores the offset
    /// repeats itself exactly.
    pub fn request_size(&self) -> usize {
        let size = self.page_size.unwrap_or(self.usual_page_size);
        size.min(self.limit.unwrap_or(size))
    }
}
