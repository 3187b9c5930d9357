//! The one error type.

use std::error::Error as StdError;
use std::sync::Arc;
use std::{fmt, io, iter};

use bytes::Bytes;
use reqwest::header::HeaderMap;

use crate::message::Message;
use crate::redact::printable;
use crate::wire::{Stage, WireError, io_reason};

/// Why a call, a wait or a conversion failed.
///
/// It prints as one sentence that names the call and says what went wrong. Neither that nor its `Debug`
/// form shows a secret or a control character. The sentence does not repeat its `source`, so print the
/// chain of sources for more detail.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    reason: String,
    call: Option<String>,
    status: Option<u16>,
    messages: Vec<Message>,
    headers: HeaderMap,
    body: Option<Bytes>,
    job_id: Option<String>,
    job_status: Option<String>,
    failed_parts: Vec<FailedPart>,
    fingerprint: Option<String>,
    attempts: u32,
    outcome: Outcome,
    was_accepted: bool,
    source: Option<Arc<dyn StdError + Send + Sync>>,
}

/// What a failed call did to the server.
#[derive(Clone, Copy, Eq, PartialEq)]
enum Outcome {
    /// It changed nothing, or the error says what it changed.
    Known,
    Unknown,
    /// The call succeeded, and a later step failed, such as waiting for its job.
    Accepted,
}

/// A part of a job that failed, such as one device of a discovery.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct FailedPart {
    name: String,
    reason: String,
}

impl FailedPart {
    pub(crate) fn new(name: String, reason: String) -> Self {
        Self { name, reason }
    }

    /// What the server calls it, such as an address or a service tag.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The server's explanation, or the part's status if there is none.
    pub fn reason(&self) -> &str {
        &self.reason
    }
}

impl fmt::Display for FailedPart {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} failed: {}", self.name, self.reason)
    }
}

/// The kinds of [`Error`] that a caller may want to tell apart.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument, a setting or a body cannot be used. Nothing was sent.
    InvalidInput,
    /// The server could not be reached, or the connection broke.
    Connection,
    /// The TLS handshake failed, most often because of the certificate.
    Tls,
    /// Connecting or reading took too long.
    Timeout,
    /// The credentials were refused (401), or could not be obtained.
    Authentication,
    /// The user may not do this (403).
    Forbidden,
    /// There is no such item or route (404, 410).
    NotFound,
    /// The request clashes with what exists, such as a name in use (409).
    Conflict,
    /// The server refused the request with another 4xx status.
    Rejected,
    /// The server is busy or down for now (429, 502, 503, 504), or a web page came in place of its reply.
    Unavailable,
    /// The server failed with another 5xx status, or sent an error document with a 2xx.
    Server,
    /// The client cannot continue from the reply: it is a redirect, pages repeat, or a list is shorter
    /// than its stated total.
    Protocol,
    /// A reply or a document does not hold what was expected.
    Decode,
    /// A reply is larger than the client's limit.
    ReplyTooLarge,
    /// The job that was waited for failed.
    JobFailed,
    /// The job that was waited for had not ended at the deadline.
    DeadlineExceeded,
    /// A local file or writer failed.
    Io,
    /// The call was accepted, but nothing showed that its job ran. The outcome is unknown.
    JobNotSeen,
    /// The job cannot go on until a person acts. The error says what to do.
    NeedsAction,
    /// The server answered 404 or 405 to a call that its kind is not known to have. The item that the
    /// call is about may well exist.
    Unsupported,
    /// Another client changed or renamed the item, or took its name, so the write was held back.
    Changed,
}

impl Error {
    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Whether the item or the route does not exist. It is false for [`ErrorKind::Unsupported`].
    pub fn is_not_found(&self) -> bool {
        self.kind() == ErrorKind::NotFound
    }

    /// The HTTP status, if the server answered.
    pub fn status(&self) -> Option<u16> {
        self.0.status
    }

    /// Whether the server may have carried out the call despite this error.
    ///
    /// If so, check the server's state before you send the call again. This is also true when a 2xx
    /// reply could not be read, and when `send_and_wait` started a job but did not see it end. It is
    /// never true of an idempotent `GET`.
    pub fn outcome_unknown(&self) -> bool {
        self.0.outcome != Outcome::Known
    }

    /// Whether the call arrived and succeeded, so that the error is about a later step, such as its job.
    ///
    /// Do not send such a call again. If [`outcome_unknown`](Self::outcome_unknown) is true too, its job
    /// may still be running. If only that is true, the call may never have arrived.
    pub fn was_accepted(&self) -> bool {
        self.0.was_accepted
    }

    /// The reply's first header of this name, in any case. `None` if it is absent or is not UTF-8.
    pub fn header(&self, name: &str) -> Option<&str> {
        str::from_utf8(self.0.headers.get(name)?.as_bytes()).ok()
    }

    /// Every header of the reply, with its name in lower case. They may hold secrets.
    pub fn headers(&self) -> impl Iterator<Item = (&str, &str)> {
        header_texts(&self.0.headers)
    }

    /// The server's own messages, with secrets hidden.
    pub fn messages(&self) -> &[Message] {
        &self.0.messages
    }

    /// The raw body of the reply. For an error status, only the first 1 MiB is kept. It may hold secrets.
    pub fn body(&self) -> Option<&[u8]> {
        self.0.body.as_deref()
    }

    /// The last status that a waiter saw.
    pub fn job_status(&self) -> Option<&str> {
        self.0.job_status.as_deref()
    }

    /// The id of the item that a waiter polled. Use it to fetch the item or to wait again.
    pub fn job_id(&self) -> Option<&str> {
        self.0.job_id.as_deref()
    }

    /// The parts of a job that failed, where the job reports on each.
    pub fn failed_parts(&self) -> &[FailedPart] {
        &self.0.failed_parts
    }

    /// The SHA-256 fingerprint of the certificate that was refused, if pinning it would make it trusted.
    ///
    /// Anyone on the network path can present a certificate, so have a person compare this with the
    /// server's own before you pass it to `pin_sha256`. It is `None` with the system's TLS library.
    pub fn untrusted_fingerprint(&self) -> Option<&str> {
        self.0.fingerprint.as_deref()
    }

    /// `reason` is a clause without a full stop, and must not contain a secret.
    pub(crate) fn new(kind: ErrorKind, reason: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            reason: reason.into(),
            call: None,
            status: None,
            messages: Vec::new(),
            headers: HeaderMap::new(),
            body: None,
            job_id: None,
            job_status: None,
            failed_parts: Vec::new(),
            fingerprint: None,
            attempts: 0,
            outcome: Outcome::Known,
            was_accepted: false,
            source: None,
        }))
    }

    /// Sets the source, unless the reason already quotes it: an error reporter would print it twice.
    pub(crate) fn with_source(mut self, source: impl StdError + Send + Sync + 'static) -> Self {
        if !causes(&source).any(|cause| self.0.reason.contains(&cause.to_string())) {
            self.0.source = Some(Arc::new(source));
        }
        self
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn with_reply(mut self, status: u16, headers: &HeaderMap) -> Self {
        (self.0.status, self.0.headers) = (Some(status), headers.clone());
        self
    }

    pub(crate) fn with_body(mut self, body: Bytes) -> Self {
        self.0.body = Some(body);
        self
    }

    pub(crate) fn with_messages(mut self, messages: Vec<Message>) -> Self {
        self.0.messages = messages;
        self
    }

    pub(crate) fn about_job(mut self, id: Option<String>, status: Option<String>) -> Self {
        (self.0.job_id, self.0.job_status) = (id, status);
        self
    }

    pub(crate) fn with_failed_parts(mut self, parts: Vec<FailedPart>) -> Self {
        self.0.failed_parts = parts;
        self
    }

    pub(crate) fn with_fingerprint(mut self, fingerprint: Option<String>) -> Self {
        self.0.fingerprint = fingerprint;
        self
    }

    pub(crate) fn map_reason(mut self, edit: impl FnOnce(&str) -> String) -> Self {
        self.0.reason = edit(&self.0.reason);
        self
    }

    /// Names what failed, such as `GET /Network/7`, in place of any earlier name.
    pub(crate) fn in_call(mut self, call: String) -> Self {
        self.0.call = Some(call);
        self
    }

    pub(crate) fn after_attempts(mut self, attempts: u32) -> Self {
        self.0.attempts = attempts;
        self
    }

    pub(crate) fn with_outcome_unknown(mut self, unknown: bool) -> Self {
        self.0.outcome = if unknown {
            Outcome::Unknown
        } else {
            Outcome::Known
        };
        self
    }

    /// Records that the call itself succeeded, and that a later step failed.
    pub(crate) fn after_acting(mut self) -> Self {
        self.0.outcome = Outcome::Accepted;
        self.accepted_if(true)
    }

    pub(crate) fn accepted_if(mut self, was_accepted: bool) -> Self {
        self.0.was_accepted = was_accepted;
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let details = &*self.0;
        match (&details.call, details.attempts) {
            (None, _) => {}
            (Some(call), 0 | 1) => write!(formatter, "{call} failed: ")?,
            (Some(call), n) => write!(formatter, "{call} failed after {n} attempts: ")?,
        }
        formatter.write_str(&printable(&details.reason))?;
        formatter.write_str(match details.outcome {
            Outcome::Known => "",
            Outcome::Accepted => "; the call itself succeeded, so do not send it again",
            Outcome::Unknown => {
                "; the outcome is unknown, so look at the server before sending it again"
            }
        })
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Error")
            .field("kind", &self.0.kind)
            .field("message", &self.to_string())
            .finish_non_exhaustive()
    }
}

impl StdError for Error {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}

#[doc(hidden)]
impl From<WireError> for Error {
    fn from(error: WireError) -> Self {
        let kind = match error.stage() {
            Stage::Read => ErrorKind::Decode,
            Stage::Write => ErrorKind::InvalidInput,
            Stage::File => ErrorKind::Io,
        };
        let mut converted = Self::new(kind, error.to_string());
        converted.0.source = error.into_io().map(|cause| cause as _);
        converted
    }
}

/// An [`ErrorKind::InvalidInput`] error.
pub fn invalid_input(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidInput, message)
}

/// An [`ErrorKind::NotFound`] error, for a search that found nothing.
pub fn not_found(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::NotFound, message)
}

/// What a user's function or service fails with.
pub type BoxError = Box<dyn StdError + Send + Sync>;

/// The names and values of those headers that are UTF-8.
pub(crate) fn header_texts(headers: &HeaderMap) -> impl Iterator<Item = (&str, &str)> {
    (headers.iter())
        .filter_map(|(name, value)| Some((name.as_str(), str::from_utf8(value.as_bytes()).ok()?)))
}

/// An error and its chain of sources. This includes an error inside an `io::Error`, which `source` skips.
pub(crate) fn causes<'a>(
    error: &'a (dyn StdError + 'static),
) -> impl Iterator<Item = &'a (dyn StdError + 'static)> {
    iter::successors(Some(error), |&error| {
        match error.downcast_ref().and_then(io::Error::get_ref) {
            Some(wrapped) => Some(wrapped as _),
            None => error.source(),
        }
    })
}

/// The text of the innermost cause, for use in a message.
pub(crate) fn root_cause(error: &(dyn StdError + 'static)) -> String {
    let root = causes(error).last().unwrap_or(error);
    root.downcast_ref()
        .map_or_else(|| root.to_string(), io_reason)
}
