//! Sending a call, and what comes back.
//!
//! The work is behind boxed futures, so that it is compiled once and not for each type of reply.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll};

use super::{Call, Download, Reply, ReplyHead, send};
use crate::error::Error;
use crate::transport::Expected;
use crate::wire::Wire;

/// The outcome of a call, to be awaited on a Tokio runtime.
///
/// It borrows nothing, so it can be spawned. Dropping it abandons the call, which the server
/// may carry out all the same.
#[must_use = "a call does nothing until it is awaited"]
pub struct CallFuture<T>(Pin<Box<dyn Future<Output = Result<T, Error>> + Send>>);

impl<T> CallFuture<T> {
    pub(crate) fn new(work: impl Future<Output = Result<T, Error>> + Send + 'static) -> Self {
        Self(Box::pin(work))
    }
}

impl<T: 'static> CallFuture<T> {
    /// Gives `None` in place of a [not-found](Error::is_not_found) error.
    ///
    /// It is meant for reads: `call.send().optional().await?`.
    pub fn optional(self) -> CallFuture<Option<T>> {
        CallFuture::new(async move {
            match self.await {
                Err(error) if error.is_not_found() && !error.outcome_unknown() => Ok(None),
                outcome => outcome.map(Some),
            }
        })
    }

    /// Gives `None` in place of the error for a 304, which answers a header such as `If-None-Match`.
    pub fn if_modified(self) -> CallFuture<Option<T>> {
        CallFuture::new(async move {
            match self.await {
                Err(error) if error.status() == Some(304) => Ok(None),
                outcome => outcome.map(Some),
            }
        })
    }

    /// Waits for the outcome without `await`.
    #[cfg(feature = "blocking")]
    pub fn wait_blocking(self) -> Result<T, Error> {
        crate::blocking::block_on(self)
    }
}

impl<T> Future for CallFuture<T> {
    type Output = Result<T, Error>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        self.0.as_mut().poll(context)
    }
}

impl<T> fmt::Debug for CallFuture<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("CallFuture").finish_non_exhaustive()
    }
}

/// What a call can return.
#[diagnostic::on_unimplemented(
    message = "a call cannot return `{Self}`",
    note = "it can return a model, a scalar, a `Value`, a `Vec` or `BTreeMap` of those, or a `Download`"
)]
pub trait Returned: Sized + 'static {
    /// What a successful reply should hold.
    const EXPECTED: Expected;

    /// Reads the reply as this.
    fn read(reply: Reply) -> Result<Self, Error>;
}

impl<T: Wire> Returned for T {
    const EXPECTED: Expected = Expected::Value(T::KIND);

    fn read(reply: Reply) -> Result<Self, Error> {
        reply.decode()
    }
}

impl<T: Wire> Returned for Option<T> {
    const EXPECTED: Expected = Expected::Value(T::KIND);

    fn read(reply: Reply) -> Result<Self, Error> {
        reply.decode_nullable()
    }
}

impl Returned for () {
    const EXPECTED: Expected = Expected::Nothing;

    fn read(_reply: Reply) -> Result<Self, Error> {
        Ok(())
    }
}

impl Returned for Download {
    const EXPECTED: Expected = Expected::Download;

    fn read(reply: Reply) -> Result<Self, Error> {
        Ok(Self::new(reply))
    }
}

impl Call {
    /// Sends it, and reads the reply as a `T`.
    pub fn send<T: Returned>(self) -> CallFuture<T> {
        let reply = self.fetch_as(T::EXPECTED);
        CallFuture::new(async move { T::read(reply.await?) })
    }

    /// Like [`send`](Self::send), for a reply whose type is chosen at run time.
    pub fn send_and_read<T>(
        self,
        expected: Expected,
        read: impl FnOnce(&Reply) -> Result<T, Error> + Send + 'static,
    ) -> CallFuture<T> {
        let reply = self.fetch_as(expected);
        CallFuture::new(async move { read(&reply.await?) })
    }

    /// Like [`send`](Self::send), with the reply's status and headers.
    pub fn send_with_head<T: Returned>(self) -> CallFuture<(T, ReplyHead)> {
        let reply = self.fetch_as(T::EXPECTED);
        CallFuture::new(async move {
            let reply = reply.await?;
            let head = reply.head();
            Ok((T::read(reply)?, head))
        })
    }

    /// Sends it, and gives the reply once it has been judged a success.
    pub fn fetch_as(self, expected: Expected) -> CallFuture<Reply> {
        CallFuture::new(send::run(self, expected))
    }
}
