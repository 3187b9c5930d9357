//! Sending a call, and what comes back.
//!
//! The work is behind boxed futures, so that it is compiled once and not for each type of reply.

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll};

use super::{Call, Download, Expected, Reply, exchange};
use crate::error::Error;
use crate::wire::{Kind, Wire};

/// The outcome of a call, to be awaited on a Tokio runtime.
///
/// It borrows nothing, so it can be spawned. Dropping it abandons the call, which the appliance
/// may carry out all the same.
#[must_use = "a call does nothing until it is awaited"]
pub struct CallFuture<T>(Pin<Box<dyn Future<Output = Result<T, Error>> + Send>>);

impl<T> CallFuture<T> {
    pub(crate) fn new(work: impl Future<Output = Result<T, Error>> + Send + 'static) -> Self {
        Self(Box::pin(work))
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
pub trait Returned: Sized {
    /// Sends the call, and reads its reply as this.
    fn request(call: Call) -> CallFuture<Self>;
}

impl<T: Wire> Returned for T {
    fn request(call: Call) -> CallFuture<Self> {
        let reply = call.fetch_as(Expected::Value(T::KIND));
        CallFuture::new(async move { reply.await?.decode() })
    }
}

impl Returned for () {
    fn request(call: Call) -> CallFuture<Self> {
        CallFuture::new(async move { call.fetch_as(Expected::Nothing).await.map(drop) })
    }
}

impl Returned for Download {
    fn request(call: Call) -> CallFuture<Self> {
        CallFuture::new(async move { call.fetch_as(Expected::Download).await.map(Self::new) })
    }
}

impl Call {
    /// Sends it, and reads the reply as a `T`.
    pub fn send<T: Returned>(self) -> CallFuture<T> {
        T::request(self)
    }

    /// Sends it, and gives a successful reply of any type as it came.
    pub fn fetch(self) -> CallFuture<Reply> {
        self.fetch_as(Expected::Value(Kind::Any))
    }

    /// Sends it, and gives the reply once it has been judged a success.
    pub fn fetch_as(self, expected: Expected) -> CallFuture<Reply> {
        CallFuture::new(exchange::run(self, expected))
    }
}
