//! Reads the frames of a stream from its connection, and connects again where that is safe.

use std::sync::Arc;

use bytes::Bytes;
use reqwest::StatusCode;
use tokio::time::sleep;

use super::framing::{Frame, Framing, Step};
use crate::call::{Call, Download, Reply};
use crate::error::{Error, ErrorKind};
use crate::redact::shorten;
use crate::transport::{Request, Response};

/// An error cuts what it quotes of a stream to this many characters.
const SHOWN_OF_STREAM: usize = 500;

/// The call that a stream answers, and the head of its first reply.
pub(super) struct Source {
    pub call: Call,
    head: Response,
}

impl Source {
    fn request(&self) -> &Request {
        &self.head.request
    }

    /// `reason` may quote the stream.
    pub fn error(&self, kind: ErrorKind, reason: &str) -> Error {
        let mut redactor = self.request().redactor();
        redactor.add_from(reason);
        let error = self
            .head
            .error(kind, shorten(&redactor.clean(reason), SHOWN_OF_STREAM));
        error.accepted_if(true)
    }
}

pub(super) struct Reader {
    pub source: Arc<Source>,
    /// `None` once the reply has ended.
    body: Option<Download>,
    unread: Bytes,
    framing: Box<dyn Framing>,
    /// How many connections have failed since the latest frame.
    failures: u32,
}

impl Reader {
    pub fn new(reply: Reply, framing: Box<dyn Framing>) -> Self {
        let Response {
            request,
            status,
            headers,
            ..
        } = &reply.response;
        let mut head = Response::bare(request.clone(), *status);
        head.headers = headers.clone();
        Self {
            source: Arc::new(Source {
                call: reply.call.clone(),
                head,
            }),
            body: body_of(reply),
            unread: Bytes::new(),
            framing,
            failures: 0,
        }
    }

    /// The next frame, or `None` at the end of the stream.
    pub async fn next(&mut self, limit: usize) -> Result<Option<Frame>, Error> {
        loop {
            match self.framing.take(&mut self.unread, limit) {
                Step::NeedsMore => {}
                Step::End => return Ok(None),
                Step::Frame(frame) => {
                    self.failures = 0;
                    return Ok(Some(frame));
                }
                Step::TooLarge => {
                    let reason = format!(
                        "an event or a line is larger than the limit of {limit} bytes (`max_event_size`)"
                    );
                    return Err(self.source.error(ErrorKind::ReplyTooLarge, &reason));
                }
                Step::Restarted => {
                    let reason =
                        "the stream was cut, and the server started it again from its first event";
                    return Err(self.source.error(ErrorKind::Protocol, reason));
                }
            }
            let Some(body) = &mut self.body else {
                return Ok(None);
            };
            let cut = match body.next_chunk().await {
                Ok(Some(chunk)) => {
                    self.unread = chunk;
                    continue;
                }
                Ok(None) => match self.framing.finish() {
                    Ok(last) => {
                        self.body = None;
                        return Ok(last);
                    }
                    Err(why) => (self.source)
                        .error(ErrorKind::Connection, &format!("the stream was cut: {why}")),
                },
                Err(error) if error.kind() == ErrorKind::Timeout => {
                    let reason = format!(
                        "the stream was silent for {:?}",
                        self.source.request().timeout
                    );
                    self.source.error(ErrorKind::Timeout, &reason)
                }
                Err(error) => error.accepted_if(true),
            };
            self.resume(cut).await?;
        }
    }

    /// Asks for the events after the latest one, or else fails with `cut`.
    async fn resume(&mut self, cut: Error) -> Result<(), Error> {
        let (call, request) = (&self.source.call, self.source.request());
        let Some((id, asked_for)) = self.framing.resume().filter(|_| request.route.repeatable)
        else {
            return Err(cut);
        };
        self.failures += 1;
        let retries = &call.settings().retries;
        let Some(pause) = retries.pause(self.failures, asked_for.min(retries.longest_delay)) else {
            return Err(cut.after_attempts(self.failures));
        };
        tracing::debug!(?pause, error = %cut, "resuming the stream");
        sleep(pause).await;
        let reply = (call.clone().header("last-event-id", &id))
            .fetch_as(request.expected)
            .await;
        let explain =
            |reason: &str| format!("the stream was cut, and could not be resumed: {reason}");
        self.body = body_of(reply.map_err(|error| error.map_reason(explain))?);
        Ok(())
    }
}

/// With 204, a server says that it has no more events.
fn body_of(reply: Reply) -> Option<Download> {
    (reply.response.status != StatusCode::NO_CONTENT).then(|| Download::new(reply))
}
