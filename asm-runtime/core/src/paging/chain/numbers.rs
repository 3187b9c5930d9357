//! Walks a list whose pages are numbered. It ends at an empty page, since a short one may be capped.

use std::task::{Context, Poll, ready};

use super::{Chain, Pending, entries, keep_wanted, number};
use crate::call::{Call, Reply};
use crate::error::{Error, ErrorKind};
use crate::paging::seen::{Loop, Seen};
use crate::paging::walk::Walk;
use crate::wire::{Value, View};

pub(super) struct Numbers {
    call: Call,
    first: usize,
    /// The number of the next page, as the caller gave it or as counted. `None` is the first.
    position: Option<String>,
    /// How many more items the caller wants. Zero once the list has ended.
    wanted: usize,
    /// The call that gave the latest page.
    previous: Option<Call>,
    /// The size to ask for in place of the caller's, if the first page was shorter than that.
    ///
    /// A server may cap a page at 100 and still start page 2 at the 500 that was asked for. With the
    /// size that it really sends, no item falls between the pages.
    capped_size: Option<usize>,
    /// Whether the walk began after the first page, and that page was shorter than asked for.
    began_short: bool,
    pending: Pending<Option<(Call, Reply)>>,
    /// The call that gave the reply which is being read.
    current: Option<Call>,
    seen: Seen,
}

impl Numbers {
    pub fn new(call: Call, first: usize) -> Self {
        Self {
            first,
            position: call.paging().start.clone(),
            wanted: call.paging().limit.unwrap_or(usize::MAX),
            previous: None,
            capped_size: None,
            began_short: false,
            pending: Pending(None),
            current: None,
            seen: Seen::default(),
            call,
        }
    }
}

/// Fetches a page, and gives the call that worked with its reply. `None` is the end of the list.
async fn fetch(
    asked: Call,
    capped_size: Option<usize>,
    previous: Option<Call>,
) -> Result<Option<(Call, Reply)>, Error> {
    let mut call = asked.clone().with_size(capped_size);
    let mut outcome = call.clone().fetch_page().await;
    // The first page was short because the list is, and the server takes only certain sizes.
    if capped_size.is_some()
        && outcome
            .as_ref()
            .is_err_and(|it| it.kind() == ErrorKind::Rejected)
    {
        call = asked;
        outcome = call.clone().fetch_page().await;
    }
    match (outcome, previous) {
        // Some servers answer 404 past the last page. In an outage, the page before would fail too.
        (Err(error), Some(previous)) if error.is_not_found() => {
            previous.fetch_page().await.map(|_| None)
        }
        (outcome, _) => outcome.map(|reply| Some((call, reply))),
    }
}

impl Walk for Numbers {
    fn call(&self) -> &Call {
        &self.call
    }

    fn poll_page(&mut self, context: &mut Context<'_>) -> Poll<Result<Option<Reply>, Error>> {
        if self.wanted == 0 {
            return Poll::Ready(Ok(None));
        }
        let page = ready!(self.pending.poll(context, || {
            let call = Chain::Number(self.first).call_at(&self.call, self.position.as_deref());
            fetch(call, self.capped_size, self.previous.clone())
        }))?;
        let (call, reply) = page.unzip();
        self.current = call;
        if reply.is_none() {
            self.stop();
        }
        Poll::Ready(Ok(reply))
    }

    fn advance(&mut self, reply: &Reply, items: &[View<'_>]) -> Result<Vec<bool>, Error> {
        let fail = |reason: String| reply.error(ErrorKind::Protocol, reason);
        let page = number(self.first, self.position.as_deref()).map_err(fail)?;
        let entries = entries(reply, items.len());
        if entries == 0 {
            self.stop();
            return Ok(Vec::new());
        }
        if self.began_short {
            return Err(fail(format!(
                "the server sends smaller pages than asked for, so it is unclear where page {page} starts; \
                 ask for a smaller `page_size`"
            )));
        }
        let is_short = self
            .call
            .paging()
            .page_size
            .is_some_and(|size| entries < size);
        if is_short && self.previous.is_none() {
            self.began_short = page != self.first;
            self.capped_size = Some(entries).filter(|_| page == self.first);
        }
        // A page of nulls alone is compared like one item, so that it cannot repeat forever.
        let null = Value::null();
        let only_nulls = [View::Any(&null)];
        let sifted = self
            .seen
            .sift(if items.is_empty() { &only_nulls } else { items });
        let mut is_wanted = sifted.map_err(|Loop| {
            fail(format!(
                "page {page} repeats an earlier one, so the server ignores the page number or the list keeps changing; \
                 `page` fetches a single page"
            ))
        })?;
        is_wanted.truncate(items.len());
        keep_wanted(&mut is_wanted, &mut self.wanted);
        self.previous = self.current.take();
        self.position = Some(page.saturating_add(1).to_string());
        Ok(is_wanted)
    }

    fn stop(&mut self) {
        (self.wanted, self.pending) = (0, Pending(None));
    }
}
