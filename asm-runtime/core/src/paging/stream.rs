//! The items of a list, one by one.

use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use futures_core::Stream;

use super::cursor::Cursor;
use super::walk::Walk;
use crate::call::{Call, CallFuture, Reply};
use crate::error::Error;
use crate::wire::{Field, View};

type Read<T> = Box<dyn Fn(&Reply) -> Result<Vec<T>, Error> + Send + Sync>;

/// The items of a list, in order. Pages are fetched as needed, so memory does not grow.
///
/// Call [`next`](Self::next), or use it as a `futures` `Stream`. It ends after an error.
#[must_use = "a stream does nothing until it is read"]
pub struct ItemStream<T> {
    walk: Box<dyn Walk>,
    read: Read<T>,
    /// Stored as a function pointer, so that code using this type needs no trait bound on `T`.
    view: fn(&T) -> View<'_>,
    page: std::vec::IntoIter<T>,
}

impl Call {
    /// Yields every item, fetching pages as they are needed. `read` takes the items out of a reply.
    pub fn stream<T: Field>(
        self,
        read: impl Fn(&Reply) -> Result<Vec<T>, Error> + Send + Sync + 'static,
    ) -> ItemStream<T> {
        ItemStream::new(Box::new(Cursor::new(self)), Box::new(read))
    }
}

impl<T: Field> ItemStream<T> {
    pub(super) fn new(walk: Box<dyn Walk>, read: Read<T>) -> Self {
        Self {
            walk,
            read,
            view: T::view,
            page: Vec::new().into_iter(),
        }
    }
}

impl<T> ItemStream<T> {
    /// The next item, or `None` at the end of the list. Cancelling this loses no item.
    pub async fn next(&mut self) -> Option<Result<T, Error>> {
        poll_fn(|context| self.poll_item(context)).await
    }

    fn poll_item(&mut self, context: &mut Context<'_>) -> Poll<Option<Result<T, Error>>> {
        loop {
            if let Some(item) = self.page.next() {
                return Poll::Ready(Some(Ok(item)));
            }
            let Some(reply) = ready!(self.walk.poll_page(context)).transpose() else {
                return Poll::Ready(None);
            };
            if let Err(error) = reply.and_then(|reply| self.turn_to(&reply)) {
                self.walk.stop();
                return Poll::Ready(Some(Err(error)));
            }
        }
    }

    fn turn_to(&mut self, reply: &Reply) -> Result<(), Error> {
        let mut items = super::items(reply, &self.read)?;
        let views: Vec<_> = items.iter().map(self.view).collect();
        let mut is_wanted = self.walk.advance(reply, &views)?.into_iter();
        items.retain(|_| is_wanted.next().unwrap_or(false));
        self.page = items.into_iter();
        Ok(())
    }
}

/// Reads a stream to its end.
pub fn collect<T: Send + 'static>(mut stream: ItemStream<T>) -> CallFuture<Vec<T>> {
    CallFuture::new(async move {
        let mut items = Vec::new();
        while let Some(item) = stream.next().await {
            items.push(item?);
        }
        Ok(items)
    })
}

impl<T> Unpin for ItemStream<T> {}

impl<T> Stream for ItemStream<T> {
    type Item = Result<T, Error>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.poll_item(context)
    }
}

impl<T> fmt::Debug for ItemStream<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let call = self.walk.call();
        formatter.debug_tuple("ItemStream").field(call).finish()
    }
}

/// The items of a list, in order, without `await`. It ends after an error.
#[cfg(feature = "blocking")]
#[derive(Debug)]
#[must_use = "an iterator does nothing until it is read"]
pub struct ItemIter<T>(ItemStream<T>);

/// Reads a stream without `await`.
#[cfg(feature = "blocking")]
pub fn iterate<T>(stream: ItemStream<T>) -> ItemIter<T> {
    ItemIter(stream)
}

#[cfg(feature = "blocking")]
impl<T> Iterator for ItemIter<T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let stream = &mut self.0;
        if let Some(item) = stream.page.next() {
            return Some(Ok(item));
        }
        let item = crate::blocking::block_on(async { stream.next().await.transpose() });
        item.inspect_err(|_| stream.walk.stop()).transpose()
    }
}
