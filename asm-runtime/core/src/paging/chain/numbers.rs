//! Walks a list whose pages are numbered. It ends at an empty page, since a short one may be capped.

use std::collections::VecDeque;
use std::task::{Context, Poll, ready};

use super::first_page::{self, Start};
use super::{Chain, Pending, keep_wanted, number};
use crate::call::{Call, Reply};
use crate::error::{Error, ErrorKind};
use crate::paging::counts::Counts;
use crate::paging::seen::{Loop, Seen};
use crate::paging::walk::Walk;
use crate::wire::{Value, View};

pub(super) struct Numbers {
    call: Call,
    /// The number of the first page, once that is known.
    first: Option<usize>,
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
    pending: Pending<Option<Reply>>,
    /// The search for the first page's number, and the pages that it has read.
    search: Pending<Start>,
    found: VecDeque<Reply>,
    seen: Seen,
    /// How many entries come before the next page. Unknown if the walk began after the first page.
    offset: Option<usize>,
    /// How many entries a full page has.
    stride: usize,
    /// The length of the whole list, as the server last gave it.
    total: Option<usize>,
}

impl Numbers {
    pub fn new(call: Call, first: Option<usize>) -> Self {
        Self {
            first,
            position: call.paging().start.clone(),
            wanted: call.paging().limit.unwrap_or(usize::MAX),
            previous: None,
            capped_size: None,
            began_short: false,
            pending: Pending(None),
            search: Pending(None),
            found: VecDeque::new(),
            seen: Seen::default(),
            offset: call.paging().start.is_none().then_some(0),
            stride: 0,
            total: None,
            call,
        }
    }

    /// Ends the list at an empty page, unless the server has counted more items.
    fn end(&mut self) -> Result<(), String> {
        self.stop();
        match self.offset.zip(self.total) {
            Some((offset, total)) if offset < total => Err(format!(
                "the list ends after {offset} items, but the server counts {total}"
            )),
            _ => Ok(()),
        }
    }

    /// Notes a page's total. If the list has shrunk, unread items may have moved to pages that were
    /// already read, so the walk goes back, and this returns true.
    fn steps_back(
        &mut self,
        page: usize,
        total: Option<usize>,
        entries: usize,
    ) -> Result<bool, String> {
        // Some servers give the size of the page in place of the total.
        let Some((offset, total)) = self
            .offset
            .zip(total)
            .filter(|(offset, total)| *total >= offset + entries)
        else {
            return Ok(false);
        };
        let removed = self.total.replace(total).unwrap_or(0).saturating_sub(total);
        if removed == 0 || offset == 0 {
            return Ok(false);
        } else if !self.seen.has_ids {
            return Err("the list shrank while it was read, and its items have no ids to show which were missed".to_owned());
        }
        let pages = removed
            .min(offset)
            .div_ceil(self.stride)
            .min(page - self.first.unwrap_or(0));
        self.offset = Some(offset.saturating_sub(pages * self.stride));
        self.position = Some((page - pages).to_string());
        Ok(true)
    }
}

/// Fetches a page. `None` is the end of the list.
async fn fetch(
    asked: Call,
    capped_size: Option<usize>,
    previous: Option<Call>,
) -> Result<Option<Reply>, Error> {
    let mut outcome = asked.clone().with_size(capped_size).fetch_page().await;
    // The first page was short because the list is, and the server takes only certain sizes.
    if capped_size.is_some()
        && outcome
            .as_ref()
            .is_err_and(|it| it.kind() == ErrorKind::Rejected)
    {
        outcome = asked.fetch_page().await;
    }
    match (outcome, previous) {
        // Some servers answer 404 past the last page. In an outage, the page before would fail too.
        (Err(error), Some(previous)) if error.is_not_found() => {
            previous.fetch_page().await.map(|_| None)
        }
        (outcome, _) => outcome.map(Some),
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
        if self.first.is_none() && self.position.is_none() {
            let start =
                ready!((self.search).poll(context, || first_page::find(self.call.clone())))?;
            self.first = Some(start.number);
            self.found
                .extend([start.first].into_iter().chain(start.second));
        }
        if let Some(reply) = self.found.pop_front() {
            return Poll::Ready(Ok(Some(reply)));
        }
        let reply = ready!(self.pending.poll(context, || {
            let call = Chain::Number(self.first).call_at(&self.call, self.position.as_deref());
            fetch(call, self.capped_size, self.previous.clone())
        }))?;
        if reply.is_none() {
            let ending = self.end();
            ending.map_err(|reason| {
                Error::new(ErrorKind::Protocol, reason).in_call(self.call.name())
            })?;
        }
        Poll::Ready(Ok(reply))
    }

    fn advance(&mut self, reply: &Reply, items: &[View<'_>]) -> Result<Vec<bool>, Error> {
        let fail = |reason: String| reply.error(ErrorKind::Protocol, reason);
        let page = number(self.first, self.position.as_deref()).map_err(fail)?;
        let Counts { nulls, total } = Counts::of(reply, items.len());
        let entries = items.len() + nulls;
        if entries == 0 {
            return self.end().map(|()| Vec::new()).map_err(fail);
        } else if self.steps_back(page, total, entries).map_err(fail)? {
            self.found.clear();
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
            self.began_short = Some(page) != self.first;
            self.capped_size = Some(entries).filter(|_| !self.began_short);
            // A second page that was read with the larger size may start too late.
            self.found.clear();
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
        self.previous = Some(reply.call.clone());
        self.stride = self.stride.max(entries);
        self.offset = self.offset.map(|offset| offset + entries);
        self.position = Some(page.saturating_add(1).to_string());
        Ok(is_wanted)
    }

    fn stop(&mut self) {
        (self.wanted, self.pending, self.search) = (0, Pending(None), Pending(None));
    }
}
