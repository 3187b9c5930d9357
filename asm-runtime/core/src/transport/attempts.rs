//! Keeps count of the attempts at one request, and decides whether another is safe.

use std::time::{Duration, Instant};

use tokio::time::sleep;
use tracing::field::Empty;
use tracing::{Instrument, Span};

use super::{Effect, Failure, Request, Response, Transport};
use crate::error::Error;

pub(crate) struct Attempts<'a> {
    transport: &'a Transport,
    request: &'a Request,
    pub span: Span,
    started: Instant,
    count: u32,
    /// How many attempts do not count against `max_attempts`, such as the resend after a 401.
    pub free: u32,
    /// Whether the appliance may have carried out any attempt.
    pub may_have_acted: bool,
}

impl<'a> Attempts<'a> {
    /// `route` names the request in traces, and holds no id.
    pub fn new(transport: &'a Transport, request: &'a Request, route: &str) -> Self {
        let method = &request.method;
        Self {
            transport,
            request,
            span: tracing::info_span!("asm_call", %method, route, status = Empty, attempt = Empty, elapsed_ms = Empty),
            started: Instant::now(),
            count: 0,
            free: 0,
            may_have_acted: false,
        }
    }

    /// The number of the attempt that comes next, from 1.
    pub fn next_number(&self) -> u32 {
        self.count + 1
    }

    pub fn count(&mut self, outcome: Result<Response, Failure>) -> Result<Response, Failure> {
        self.count += 1;
        outcome.inspect_err(|failure| self.may_have_acted |= failure.effect == Effect::Unknown)
    }

    /// How long to wait before the next attempt, or `None` if there must be none.
    pub fn pause_after(&self, failure: &Failure) -> Option<Duration> {
        let is_safe = self.request.route.repeatable || failure.effect == Effect::NeverSent;
        let policy = &self.transport.settings.retries;
        let pause = policy.pause(self.count - self.free, failure.retry_after);
        pause.filter(|_| is_safe && failure.is_transient() && self.request.can_be_sent_again())
    }

    pub async fn wait(&self, pause: Duration, failure: &Failure) {
        tracing::debug!(attempt = self.count, ?pause, error = %failure.error, "trying again");
        sleep(pause).await;
    }

    /// The error to return when there will be no further attempt.
    pub fn give_up(&self, failure: Failure) -> Error {
        failure.error.after_attempts(self.count)
    }

    /// Adds the request's name to an error, and records the outcome in the tracing span.
    pub fn finish(self, outcome: Result<Response, Error>) -> Result<Response, Error> {
        let unknown = self.may_have_acted && !self.request.only_reads();
        let name = self.request.name.clone();
        let outcome = outcome.map_err(|error| error.with_outcome_unknown(unknown).in_call(name));
        let span = &self.span;
        let status = outcome
            .as_ref()
            .map_or_else(Error::status, |it| Some(it.status.as_u16()));
        span.record("status", status);
        span.record("attempt", self.count);
        span.record("elapsed_ms", self.started.elapsed().as_millis());
        match &outcome {
            Ok(_) => tracing::debug!(parent: span, "done"),
            Err(error) => tracing::debug!(parent: span, %error, "failed"),
        }
        outcome
    }
}

impl Transport {
    /// Sends a request whose headers never change, such as a login, and retries it where that is safe.
    #[cfg_attr(
        not(any(feature = "oauth", feature = "powerflex")),
        expect(dead_code, reason = "only a login is sent this way")
    )]
    pub async fn send(&self, request: &Request) -> Result<Response, Error> {
        let mut attempts = Attempts::new(self, request, request.route.path);
        let span = attempts.span.clone();
        let retrying = async {
            loop {
                let outcome = self.exchange(request.clone(), attempts.next_number()).await;
                let failure = match attempts.count(outcome) {
                    Ok(response) => return Ok(response),
                    Err(failure) => failure,
                };
                match attempts.pause_after(&failure) {
                    Some(pause) => attempts.wait(pause, &failure).await,
                    None => return Err(attempts.give_up(failure)),
                }
            }
        };
        let outcome = retrying.instrument(span).await;
        attempts.finish(outcome)
    }
}
