//! The user's functions that see each attempt before it is sent.

use std::error::Error as StdError;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::pin::Pin;
use std::sync::Arc;

use tokio::time::timeout;

use super::query::set_parameter;
use super::{Effect, Failure, Header, Request};
use crate::error::{Error, ErrorKind, invalid_input};
use crate::wire::{self, Secret};

/// A request that is about to be sent, as a hook of `ClientBuilder::before_attempt` or `on_request` gets it.
///
/// It has the client's headers and credentials already.
pub struct Attempt {
    request: Request,
    number: u32,
}

impl Attempt {
    /// 1 for the first attempt at a call, 2 for the first retry, and so on.
    pub fn number(&self) -> u32 {
        self.number
    }

    /// Such as `GET`.
    pub fn method(&self) -> &str {
        self.request.method.as_str()
    }

    /// The whole URL as it is sent. Its query may hold secrets.
    pub fn url(&self) -> &str {
        self.request.url.as_str()
    }

    /// The path as it is sent: escaped, with the base path and without the query.
    pub fn path(&self) -> &str {
        self.request.url.path()
    }

    /// The query as it is sent, without the `?`.
    pub fn query(&self) -> Option<&str> {
        self.request.url.query()
    }

    /// The headers so far, with their names in lower case. `Host`, `User-Agent` and the length of
    /// the body are added later.
    pub fn headers(&self) -> Vec<(String, String)> {
        let mut headers = self.request.plain_headers();
        headers.extend(self.request.authorization.clone());
        let pairs = headers.iter().map(|(name, value)| {
            let value = String::from_utf8_lossy(value.as_bytes());
            (name.as_str().to_owned(), value.into_owned())
        });
        pairs.collect()
    }

    /// The body. `None` if there is none, or if it is streamed.
    pub fn body(&self) -> Option<&[u8]> {
        self.request.body.as_deref()
    }

    /// Whether the spec says that this call needs no credentials.
    pub fn is_unsigned(&self) -> bool {
        self.request.route.unsigned
    }

    /// Sets a header, in place of any earlier value.
    ///
    /// # Errors
    ///
    /// If the name or the value cannot be sent, or the client sets this header itself.
    pub fn set_header(&mut self, name: &str, value: impl AsRef<str>) -> Result<(), Error> {
        self.insert(name, value.as_ref(), false)
    }

    /// Like [`set_header`](Self::set_header), for a value that errors must not show.
    pub fn set_secret_header(&mut self, name: &str, value: impl Into<Secret>) -> Result<(), Error> {
        self.insert(name, value.into().expose(), true)
    }

    /// Sets a query parameter, in place of any earlier value.
    pub fn set_query(&mut self, name: &str, value: impl AsRef<str>) {
        let value = value.as_ref();
        set_parameter(&mut self.request.url, name, value);
        if wire::is_secret(name, value) {
            self.request.secrets.push(value.into());
        }
    }

    /// Like [`set_query`](Self::set_query), for a value that errors must not show.
    pub fn set_secret_query(&mut self, name: &str, value: impl Into<Secret>) {
        let value = value.into();
        set_parameter(&mut self.request.url, name, value.expose());
        self.request.secrets.push(value);
    }

    fn insert(&mut self, name: &str, value: &str, is_secret: bool) -> Result<(), Error> {
        let header = Header::new(name, value, is_secret).map_err(invalid_input)?;
        self.request.secrets.extend(header.secrets());
        self.request.authorization.remove(&header.name);
        self.request.headers.insert(header.name, header.value);
        Ok(())
    }
}

impl fmt::Debug for Attempt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Attempt")
            .field("call", &self.request.name)
            .field("number", &self.number)
            .finish_non_exhaustive()
    }
}

type Work = Pin<Box<dyn Future<Output = Result<Request, Failure>> + Send>>;

/// The user's function, boxed. A program that sets none links none of this module.
#[derive(Clone)]
pub struct Hook(Arc<dyn Fn(Request, u32) -> Work + Send + Sync>);

// Without these a builder, which only stores the function, would lose both traits.
impl UnwindSafe for Hook {}
impl RefUnwindSafe for Hook {}

impl Hook {
    /// Boxes the function. Errors call it by `name`, the builder's method that took it.
    pub fn new<F>(name: &'static str, hook: impl Fn(Attempt) -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Result<Attempt, Box<dyn StdError + Send + Sync>>> + Send + 'static,
    {
        Self(Arc::new(move |request, number| {
            let original = request.clone();
            let work = timeout(request.timeout, hook(Attempt { request, number }));
            Box::pin(async move {
                let error = match work.await {
                    Ok(Ok(attempt)) => return Ok(attempt.request),
                    Ok(Err(cause)) => failed(name, &original, &*cause),
                    Err(_) => timed_out(name, &original),
                };
                Err(Failure::new(error, Effect::NeverSent))
            })
        }))
    }

    pub(super) async fn run(&self, request: Request, number: u32) -> Result<Request, Failure> {
        (self.0)(request, number).await
    }
}

fn failed(name: &str, request: &Request, cause: &(dyn StdError + 'static)) -> Error {
    let causes = Vec::from_iter(crate::error::causes(cause).map(ToString::to_string));
    let shown = request.redactor().clean(&causes.join(": "));
    let reason = format!("the `{name}` hook failed: {shown}");
    Error::new(ErrorKind::Authentication, reason)
}

fn timed_out(name: &str, request: &Request) -> Error {
    let patience = request.timeout;
    let reason = format!("timed out after {patience:?} in the `{name}` hook");
    Error::new(ErrorKind::Timeout, reason)
}
