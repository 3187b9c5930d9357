//! Streams a request's body from uploads, and watches that it makes progress.

use std::collections::VecDeque;
use std::io;
use std::pin::Pin;
use std::sync::{Arc, Mutex, PoisonError};
use std::task::{Context, Poll, ready};
use std::time::{Duration, Instant};

use bytes::Bytes;
use http_body::{Body, Frame};
use reqwest::header::CONTENT_LENGTH;
use tokio::time::timeout;

use super::upload::{Opened, Upload, lock};
use super::{Effect, Failure};
use crate::error::{Error, ErrorKind, root_cause};

/// The pieces of a body, in order.
#[derive(Clone)]
pub(crate) struct Payload(pub Vec<Upload>);

/// What the body, which the connection owns, tells the attempt.
struct Progress {
    last_chunk: Instant,
    failure: Option<Error>,
}

impl Payload {
    pub(super) fn can_be_sent_again(&self) -> bool {
        !self.0.iter().any(Upload::is_spent)
    }

    /// Sends the request with this body. Gives the start of the reply, and the time of the last chunk.
    pub(super) async fn send<F: Future<Output = Result<reqwest::Response, Failure>>>(
        &self,
        mut request: reqwest::Request,
        patience: Duration,
        execute: impl FnOnce(reqwest::Request) -> F,
    ) -> Result<(reqwest::Response, Instant), Failure> {
        let mut pieces = VecDeque::new();
        for upload in &self.0 {
            let never_sent = |error| Failure::new(unreadable(upload, error), Effect::NeverSent);
            pieces.push_back(upload.open().await.map_err(never_sent)?);
        }
        match pieces.iter().map(|it| it.length).sum::<Option<u64>>() {
            Some(length) => request.headers_mut().insert(CONTENT_LENGTH, length.into()),
            None => request.headers_mut().remove(CONTENT_LENGTH),
        };
        let progress = Arc::new(Mutex::new(Progress {
            last_chunk: Instant::now(),
            failure: None,
        }));
        *request.body_mut() = Some(reqwest::Body::wrap(Streamed {
            next: Mutex::new(Box::pin(next_chunk(pieces))),
            progress: Arc::clone(&progress),
        }));

        let last_chunk = || lock(&progress).last_chunk;
        let mut sending = std::pin::pin!(execute(request));
        let outcome = loop {
            match timeout(
                patience.saturating_sub(last_chunk().elapsed()),
                &mut sending,
            )
            .await
            {
                Ok(outcome) => break outcome,
                Err(_) if last_chunk().elapsed() >= patience => {
                    return Err(Failure::timed_out(patience));
                }
                Err(_) => {}
            }
        };
        // A server may have accepted a body that was cut short, so this comes before its reply.
        if let Some(error) = lock(&progress).failure.take() {
            return Err(Failure::new(error, Effect::Unknown));
        }
        Ok((outcome?, last_chunk()))
    }
}

fn unreadable(upload: &Upload, error: io::Error) -> Error {
    let reason = format!("could not read {upload:?}: {}", root_cause(&error));
    Error::new(ErrorKind::Io, reason).with_source(error)
}

type Step = (Result<Option<Bytes>, Error>, VecDeque<Opened>);

async fn next_chunk(mut pieces: VecDeque<Opened>) -> Step {
    while let Some(piece) = pieces.front_mut() {
        match piece.read().await {
            Ok(chunk) if chunk.is_empty() => drop(pieces.pop_front()),
            // The connection stops reading at the announced length, so check now that no more follows.
            Ok(chunk) if piece.length == Some(0) => {
                let end = piece
                    .read()
                    .await
                    .map_err(|error| unreadable(&piece.upload, error));
                pieces.pop_front();
                return (end.map(|_| Some(chunk)), pieces);
            }
            Ok(chunk) => return (Ok(Some(chunk)), pieces),
            Err(error) => return (Err(unreadable(&piece.upload, error)), VecDeque::new()),
        }
    }
    (Ok(None), pieces)
}

struct Streamed {
    /// The mutex is never locked. It is there because reqwest wants a body that is `Sync`.
    next: Mutex<Pin<Box<dyn Future<Output = Step> + Send>>>,
    progress: Arc<Mutex<Progress>>,
}

impl Body for Streamed {
    type Data = Bytes;
    type Error = Error;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Error>>> {
        let Self { next, progress } = self.get_mut();
        let next = next.get_mut().unwrap_or_else(PoisonError::into_inner);
        let (outcome, rest) = ready!(next.as_mut().poll(context));
        *next = Box::pin(next_chunk(rest));
        let mut progress = lock(progress);
        progress.last_chunk = Instant::now();
        if let Err(error) = &outcome {
            progress.failure = Some(error.clone());
        }
        Poll::Ready(outcome.map(|chunk| chunk.map(Frame::data)).transpose())
    }
}
