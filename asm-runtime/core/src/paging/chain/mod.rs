//! Lists that are paged by number, by cursor or by `Link` header.
//!
//! In each, a page leads to the next one. So no item can be addressed by its offset, and no page
//! is fetched ahead.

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
use crate::call::{Call, CallFuture, Reply};
use crate::error::{Error, ErrorKind, invalid_input};
use crate::task::{self, Task};
use crate::wire::{self, Field, Value};

/// How a page leads to the next one.
#[derive(Clone, Copy, Debug)]
pub enum Chain {
    /// Pages are numbered, from this number.
    Number(usize),
    /// The reply holds the next page's cursor, at this path of property names joined by dots.
    Cursor(&'static str),
    /// The reply's `Link` header has the next page's URL.
    Link,
}

impl Chain {
    /// The call for the page at a position: its number, cursor or link. `None` is the first page.
    fn call_at(self, call: &Call, position: Option<&str>) -> Call {
        let (call, name) = (call.clone(), call.paging().offset_name);
        let size = call.paging().page_size;
        let outcome = match (self, position) {
            (Self::Number(first), _) => {
                number(first, position).map(|it| call.clone().query(name, &it))
            }
            (_, None) => return call.with_size(size),
            (Self::Cursor(_), Some("")) => Err("the cursor is empty".to_owned()),
            (Self::Cursor(_), Some(cursor)) => Ok(call.clone().query(name, &cursor)),
            (Self::Link, Some(link)) => {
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
        let next = match self {
            Self::Number(_) if entries(reply, items) == 0 => Ok(None),
            Self::Number(first) => {
                number(first, position).map(|it| it.checked_add(1).map(|it| it.to_string()))
            }
            Self::Cursor(path) => cursor(reply, path),
            Self::Link => link::next(call, reply),
        };
        next.map_err(|reason| reply.error(ErrorKind::Protocol, reason))
    }
}

fn number(first: usize, position: Option<&str>) -> Result<usize, String> {
    let number = position.map_or(Some(first), |it| it.parse().ok());
    (number.filter(|it| *it >= first)).ok_or_else(|| format!("pages are numbered from {first}"))
}

/// The length of a page, with the nulls among its items.
fn entries(reply: &Reply, items: usize) -> usize {
    items + Counts::of(reply, items).nulls
}

fn cursor(reply: &Reply, path: &str) -> Result<Option<String>, String> {
    if reply.wire_body().is_blank() {
        return Ok(None);
    }
    let unusable = || format!("the reply's `{path}` is not a cursor");
    let page: Value = wire::decode(reply.wire_body()).map_err(|_| unusable())?;
    let Some(cursor) = member_at(&page, path).filter(|it| !it.is_null()) else {
        return Ok(None);
    };
    match cursor.as_str() {
        Some(text) => Ok(Some(text.to_owned()).filter(|it| !it.is_empty())),
        None if cursor.as_f64().is_some() => Ok(Some(cursor.to_json())),
        None if cursor.as_bool() == Some(false) => Ok(None),
        None => Err(unusable()),
    }
}

/// Follows names that are joined by dots. A name may hold dots itself, as `@odata.next` does.
fn member_at<'a>(value: &'a Value, path: &str) -> Option<&'a Value> {
    value.get(path).or_else(|| {
        let (step, rest) = path.split_once('.')?;
        member_at(value.get(step)?, rest)
    })
}

impl Call {
    /// Fetches one page of a chain. `read` takes the items out of a reply.
    pub fn chained_page<T: 'static>(
        self,
        chain: Chain,
        read: impl Fn(&Reply) -> Result<Vec<T>, Error> + Send + 'static,
    ) -> CallFuture<ChainedPage<T>> {
        let position = self.paging().start.clone();
        let mut request = chain.call_at(&self, position.as_deref());
        if self.paging().limit.is_some() {
            let mistake = "`limit` is for `stream` and `all`: the items that it cut from a page would not be on the next one";
            request = request.refuse(invalid_input(mistake));
        }
        CallFuture::new(async move {
            let reply = request.fetch_page().await?;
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
        Chain::Cursor(_) | Chain::Link => Box::new(Tokens::new(call, chain)),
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
