//! Lists that are paged by number, by cursor or by a link.
//!
//! In each, a page leads to the next one. So no item can be addressed by its offset, and no page
//! is fetched ahead.

mod first_page;
mod in_reply;
mod link;
mod numbers;
mod page;
mod tokens;

use std::pin::Pin;
use std::task::{Context, Poll, ready};

use self::numbers::Numbers;
pub use self::page::ChainedPage;
use self::tokens::Tokens;
use super::ItemStream;
use super::counts::Counts;
use super::walk::Walk;
use crate::call::{Call, CallFuture, Reply, whole_number};
use crate::error::{Error, ErrorKind, invalid_input};
use crate::task::{self, Task};
use crate::wire::Field;

/// How a page leads to the next one.
#[derive(Clone, Copy, Debug)]
pub enum Chain {
    /// Pages are numbered, from this number. `None` if the server must show whether that is 0 or 1.
    Number(Option<usize>),
    /// The reply holds the next page's cursor, at this path of property names joined by dots.
    Cursor(&'static str),
    /// The reply's `Link` header has the next page's URL.
    Link,
    /// The reply holds the next page's URL, at this path.
    LinkInBody(&'static str),
}

impl Chain {
    /// The call for the page at a position: its number, cursor or link. `None` is the first page.
    fn call_at(self, call: &Call, position: Option<&str>) -> Call {
        let call = call.clone();
        let size = call.paging().page_size;
        let outcome = match (self, position) {
            (Self::Number(first), _) => {
                number(first, position).map(|page| call.clone().with_position(whole_number(page)))
            }
            (_, None) => return call.with_size(size),
            (Self::Cursor(_), Some("")) => Err("the cursor is empty".to_owned()),
            (Self::Cursor(_), Some(cursor)) => Ok(call.clone().with_position(cursor.into())),
            (Self::Link | Self::LinkInBody(_), Some(link)) => {
                (call.clone().at_link(link)).map_err(|why| format!("the link {why}"))
            }
        };
        match outcome {
            Ok(call) => call.with_size(size),
            Err(mistake) => call.refuse(invalid_input(mistake)),
        }
    }

    /// The position of the page after `reply`, which is at `position` and has so many items.
    fn next(
        self,
        call: &Call,
        position: Option<&str>,
        reply: &Reply,
        items: usize,
    ) -> Result<Option<String>, Error> {
        let resolved = |target: Option<String>| {
            (target.map(|target| link::resolved(call, reply, &target))).transpose()
        };
        let next = match self {
            Self::Number(_) if entries(reply, items) == 0 => Ok(None),
            Self::Number(first) => {
                number(first, position).map(|it| it.checked_add(1).map(|it| it.to_string()))
            }
            Self::Cursor(path) => in_reply::next(reply, path, items).map(|next| {
                next.map(|text| in_reply::bare_cursor(text, call.paging().offset_name))
            }),
            Self::Link => link::in_headers(reply).and_then(resolved),
            Self::LinkInBody(path) => {
                in_reply::next(reply, path, items).and_then(|next| match next {
                    // A token would pass for a relative URL, and lead to another route.
                    Some(text)
                        if !text.contains("://")
                            && !text.starts_with('/')
                            && !text.contains('?') =>
                    {
                        Err(format!("the reply's `{path}` is not a URL"))
                    }
                    next => resolved(next),
                })
            }
        };
        next.map_err(|reason| reply.error(ErrorKind::Protocol, reason))
    }
}

fn number(first: Option<usize>, position: Option<&str>) -> Result<usize, String> {
    let first = first.unwrap_or(0);
    let number = position.map_or(Some(first), |it| it.parse().ok());
    (number.filter(|it| *it >= first)).ok_or_else(|| format!("pages are numbered from {first}"))
}

/// The length of a page, with the nulls among its items.
fn entries(reply: &Reply, items: usize) -> usize {
    items + Counts::of(reply, items).nulls
}

impl Call {
    /// Fetches one page of a chain. `read` takes the items out of a reply.
    pub fn chained_page<T: 'static>(
        self,
        chain: Chain,
        read: impl Fn(&Reply) -> Result<Vec<T>, Error> + Send + 'static,
    ) -> CallFuture<ChainedPage<T>> {
        let position = self.paging().start.clone();
        let mut request = self.clone();
        if self.paging().limit.is_some() {
            let mistake = "`limit` is for `stream` and `all`: the items that it cut from a page would not be on the next one";
            request = request.refuse(invalid_input(mistake));
        }
        CallFuture::new(async move {
            let (chain, reply) = match (chain, position.as_deref()) {
                (Chain::Number(None), None) => {
                    let start = first_page::find(request).await?;
                    (Chain::Number(Some(start.number)), start.first)
                }
                (_, position) => (chain, chain.call_at(&request, position).fetch_page().await?),
            };
            let items = super::items(&reply, &read)?;
            let next = chain.next(&self, position.as_deref(), &reply, items.len())?;
            if next.is_some() && next == position && !items.is_empty() {
                return Err(tokens::repeated(&reply));
            }
            Ok(ChainedPage::new(
                items,
                next.filter(|it| Some(it) != position.as_ref()),
                reply.head(),
            ))
        })
    }

    /// Yields every item of a chain, fetching pages as they are needed.
    pub fn chained_stream<T: Field>(
        self,
        chain: Chain,
        read: impl Fn(&Reply) -> Result<Vec<T>, Error> + Send + Sync + 'static,
    ) -> ItemStream<T> {
        ItemStream::new(walk(self, chain), Box::new(read))
    }
}

fn walk(call: Call, chain: Chain) -> Box<dyn Walk> {
    match chain {
        Chain::Number(first) => Box::new(Numbers::new(call, first)),
        Chain::Cursor(_) | Chain::Link | Chain::LinkInBody(_) => Box::new(Tokens::new(call, chain)),
    }
}

/// Keeps the first `wanted` of the items that are marked, and counts them off.
fn keep_wanted(marks: &mut [bool], wanted: &mut usize) {
    for mark in marks.iter_mut().filter(|it| **it) {
        *mark = *wanted > 0;
        *wanted = wanted.saturating_sub(1);
    }
}

/// The request that is under way, if any. It is a task, so that it does not time out while the
/// caller is not polling, and it is cancelled when this is dropped.
struct Pending<T>(Option<Task<T>>);

impl<T: Send + 'static> Pending<T> {
    /// Polls the request, which `start` makes if none is under way.
    fn poll<F>(
        &mut self,
        context: &mut Context<'_>,
        start: impl FnOnce() -> F,
    ) -> Poll<Result<T, Error>>
    where
        F: Future<Output = Result<T, Error>> + Send + 'static,
    {
        let task = match &mut self.0 {
            Some(task) => task,
            idle => idle.insert(task::spawn(start())?),
        };
        let outcome = ready!(Pin::new(task).poll(context));
        self.0 = None;
        Poll::Ready(task::outcome(outcome))
    }
}

impl<T> Drop for Pending<T> {
    fn drop(&mut self) {
        self.0.iter().for_each(Task::abort);
    }
}
