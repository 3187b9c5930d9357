//! The user's functions that see how each attempt ended.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use super::{Failure, Request, Response};
use crate::error::{Error, header_texts};

/// One attempt and how it ended, as a hook of `ClientBuilder::on_reply` gets it.
///
/// Its URL, headers and body may hold secrets.
pub struct Exchange<'a> {
    request: &'a Request,
    number: u32,
    elapsed: Duration,
    outcome: Result<&'a Response, &'a Error>,
}

impl<'a> Exchange<'a> {
    pub(super) fn new(
        request: &'a Request,
        number: u32,
        elapsed: Duration,
        outcome: Result<&'a Response, &'a Failure>,
    ) -> Self {
        let outcome = outcome.map_err(|failure| &failure.error);
        Self {
            request,
            number,
            elapsed,
            outcome,
        }
    }

    /// 1 for the first attempt at a call, 2 for the first retry, and so on.
    pub fn number(&self) -> u32 {
        self.number
    }

    /// Such as `GET`.
    pub fn method(&self) -> &str {
        self.request.method.as_str()
    }

    /// The route with its placeholders, such as `/pets/{id}`. It suits a metric's label.
    pub fn route(&self) -> &str {
        self.request.route.path
    }

    /// The whole URL as it was sent.
    pub fn url(&self) -> &str {
        self.request.url.as_str()
    }

    /// How long the attempt took. For a download or a stream, that is until it began.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The HTTP status, if the server answered.
    pub fn status(&self) -> Option<u16> {
        (self.outcome).map_or_else(Error::status, |reply| Some(reply.status.as_u16()))
    }

    /// The reply's first header of this name, in any case.
    pub fn header(&self, name: &str) -> Option<&str> {
        let mut headers = self.headers();
        Some(headers.find(|(key, _)| key.eq_ignore_ascii_case(name))?.1)
    }

    /// Every header of the reply, with its name in lower case.
    pub fn headers(&self) -> impl Iterator<Item = (&str, &str)> {
        let of_success = self.outcome.into_iter();
        (of_success.flat_map(|reply| header_texts(&reply.headers)))
            .chain(self.error().into_iter().flat_map(Error::headers))
    }

    /// As much of the reply's body as has been read. Of a download or a stream, that is only the start.
    pub fn body(&self) -> &[u8] {
        match self.outcome {
            Ok(reply) => &reply.body,
            Err(error) => error.body().unwrap_or_default(),
        }
    }

    /// Why the attempt failed, if it did. The body of a success has not been decoded yet.
    pub fn error(&self) -> Option<&Error> {
        self.outcome.err()
    }
}

impl fmt::Debug for Exchange<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Exchange")
            .field("call", &self.request.name)
            .field("number", &self.number)
            .field("status", &self.status())
            .finish_non_exhaustive()
    }
}

/// The user's function, boxed.
#[derive(Clone)]
pub struct ReplyHook(Arc<dyn Fn(&Exchange<'_>) + Send + Sync>);

// Without these a builder, which only stores the function, would lose both traits.
impl UnwindSafe for ReplyHook {}
impl RefUnwindSafe for ReplyHook {}

impl ReplyHook {
    /// Boxes the function.
    pub fn new(hook: impl Fn(&Exchange<'_>) + Send + Sync + 'static) -> Self {
        Self(Arc::new(hook))
    }

    pub(super) fn run(&self, exchange: &Exchange<'_>) {
        (self.0)(exchange);
    }
}
