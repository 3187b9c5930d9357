//! Sends a call as often as is safe: the one place where a request leaves the client.

use std::sync::Arc;
use std::time::{Duration, Instant};

use reqwest::header::{ACCEPT, ACCEPT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE};
use reqwest::header::{HeaderMap, HeaderValue};
use reqwest::{Method, Request, Response, StatusCode, Url};
use tokio::time::{sleep, timeout};
use tracing::field::Empty;
use tracing::{Instrument, Span};

use super::failure::{Effect, Failure};
use super::judge::{JUDGED_LENGTH, judge, needs_more};
use super::reply::{Reply, read_start, read_while, read_whole};
use super::{Authorization, Call, Expected};
use crate::auth::{self, Grant, Signed};
use crate::error::{Error, ErrorKind, invalid_input};
use crate::task;

/// How much to keep of an error's body, or to skip of one that is not wanted.
const ERROR_BODY_LIMIT: usize = 1 << 20;

/// How many other routes are tried to see whether the API is up. An appliance may lack the first.
const MOST_PROBES: usize = 2;

pub(super) async fn run(call: Call, expected: Expected) -> Result<Reply, Error> {
    let url = call.url()?;
    task::runtime()?;
    let span = tracing::info_span!(
        "asm_call",
        method = %call.0.method,
        route = call.0.target.template,
        status = Empty,
        attempt = Empty,
        elapsed_ms = Empty,
    );
    let mut exchange = Exchange {
        call,
        url,
        expected,
        span: span.clone(),
        attempts: 0,
        status: None,
        grant: None,
        timestamp: 0,
        may_have_acted: false,
        resent_after_401: false,
        api_has_answered: false,
    };
    let started = Instant::now();
    let outcome = exchange.repeat().instrument(span).await;
    exchange.finish(outcome, started)
}

struct Exchange {
    call: Call,
    url: Url,
    expected: Expected,
    span: Span,
    attempts: u32,
    /// Of the latest attempt, like the next two.
    status: Option<StatusCode>,
    grant: Option<Arc<Grant>>,
    timestamp: i64,
    /// Whether any attempt so far may have been carried out.
    may_have_acted: bool,
    resent_after_401: bool,
    /// Whether the API answered on another route just before the latest attempt.
    api_has_answered: bool,
}

impl Exchange {
    async fn repeat(&mut self) -> Result<Reply, Error> {
        loop {
            let outcome = match timeout(self.time_for_login(), self.grant()).await {
                Ok(grant) => {
                    self.grant = grant?;
                    let request = self.request()?;
                    self.attempt(request).await
                }
                Err(_) => Err(self.login_overdue()),
            };
            let failure = match outcome {
                Ok(reply) => return Ok(reply),
                Err(failure) => failure,
            };
            self.may_have_acted |= failure.effect == Effect::Unknown;
            if self.is_own_deletion(&failure) {
                return Ok(Reply::already_deleted(self.call.clone()));
            }
            // Some appliances leave their own 404 pages to the web server. Such a page is believed
            // only if it comes both before and after a reply from the API.
            if std::mem::take(&mut self.api_has_answered) && failure.is_foreign_404 {
                return Err(failure.into_not_found());
            }
            if failure.is_foreign_404 && self.call.0.route.repeatable && self.api_answers().await {
                self.api_has_answered = true;
                continue;
            }
            let Some(pause) = self.pause_after(&failure) else {
                return Err(self.explain(failure));
            };
            tracing::debug!(attempt = self.attempts, ?pause, error = %failure.error, "trying again");
            sleep(pause).await;
        }
    }

    async fn grant(&self) -> Result<Option<Arc<Grant>>, Error> {
        Ok(match &self.call.0.authorization {
            Authorization::Session => Some(auth::grant(&self.call.0.transport).await?),
            Authorization::Fixed(grant) => Some(Arc::new(grant.clone())),
            Authorization::None => None,
        })
    }

    /// A login is shared, and has the client's timeout. A call with a shorter one stops waiting for it.
    fn time_for_login(&self) -> Duration {
        let call = &*self.call.0;
        if call.timeout < call.transport.appliance.settings.timeout {
            call.timeout
        } else {
            Duration::MAX
        }
    }

    fn login_overdue(&mut self) -> Failure {
        self.attempts += 1;
        self.status = None;
        let after = self.call.0.timeout;
        let reason = format!("timed out after {after:?} of waiting for the login");
        Failure::new(Error::new(ErrorKind::Timeout, reason), Effect::NeverSent)
    }

    /// Builds the request anew, signed for this moment.
    fn request(&mut self) -> Result<Request, Error> {
        let call = &*self.call.0;
        let appliance = &call.transport.appliance;
        let mut request = Request::new(call.method.clone(), self.url.clone());
        *request.body_mut() = call.body.clone().map(Into::into);
        *request.headers_mut() = self.call.plain_headers(self.expected);

        self.timestamp = appliance.clock.now();
        let signed = Signed {
            method: call.method.as_str(),
            path: self.url.path(),
            user_agent: &appliance.settings.user_agent,
            timestamp: self.timestamp,
        };
        for (name, text) in self.grant.iter().flat_map(|grant| grant.headers(&signed)) {
            let mut value = HeaderValue::try_from(text)
                .map_err(|_| invalid_input("the key or token cannot be sent in a header"))?;
            value.set_sensitive(true);
            request.headers_mut().insert(name, value);
        }
        Ok(request)
    }

    async fn attempt(&mut self, request: Request) -> Result<Reply, Failure> {
        self.attempts += 1;
        self.status = None;
        let call = &*self.call.0;
        let appliance = &call.transport.appliance;
        let client = appliance.connections.for_call(call.route.repeatable);
        let started = Instant::now();
        let response = timeout(call.timeout, client.execute(request))
            .await
            .map_err(|_| Failure::timed_out(call.timeout))?
            .map_err(|error| Failure::network(error, &appliance.connections.destination))?;

        let status = response.status();
        self.status = Some(status);
        // Logins and refusals come from the appliance itself, and not from a gateway or a cache.
        if status == StatusCode::UNAUTHORIZED || self.grant.is_none() && status.is_success() {
            appliance.clock.set_from(response.headers());
        }
        let time_left = call.timeout.saturating_sub(started.elapsed());
        self.read(response, time_left).await
    }

    /// Reads as much of the body as the call needs, and judges the reply.
    async fn read(&self, mut response: Response, time_left: Duration) -> Result<Reply, Failure> {
        let call = &*self.call.0;
        let status = response.status();
        let limit = call.transport.appliance.settings.max_reply_size;
        let mut reply = Reply::new(self.call.clone(), self.grant.clone(), &response);
        if status.is_success() {
            let reading = async {
                match self.expected {
                    Expected::Value(_) => read_whole(&mut response, limit).await,
                    Expected::Nothing => {
                        read_while(&mut response, |it| it.len() < JUDGED_LENGTH).await
                    }
                    Expected::Download => {
                        read_while(&mut response, |it| needs_more(it, reply.content_type())).await
                    }
                }
            };
            let body = timeout(time_left, reading).await;
            let body = body.unwrap_or_else(|_| Err(Failure::timed_out(call.timeout)));
            reply.body = body.map_err(|failure| failure.during(status))?;
        } else {
            reply.body = read_start(&mut response, limit.min(ERROR_BODY_LIMIT), time_left).await;
        }
        judge(&reply, self.expected)?;
        reply.arriving = matches!(self.expected, Expected::Download).then_some(response);
        Ok(reply)
    }

    /// Whether the API answers on another route, which a restarting web server does not.
    async fn api_answers(&self) -> bool {
        // A probe needs a login, so a login that waited for one would never end.
        if !matches!(self.call.0.authorization, Authorization::Session) {
            return false;
        }
        let transport = &self.call.0.transport;
        let own = &self.call.0.target.path;
        let first_segment = |path: &'_ str| path.split(['/', '?']).nth(1).map(str::to_owned);
        let mut probes = transport.appliance.settings.api.probes.to_vec();
        probes.retain(|probe| probe.split('?').next() != Some(own));
        probes.sort_by_key(|probe| first_segment(probe) != first_segment(own));
        for probe in probes.into_iter().take(MOST_PROBES) {
            let Ok(mut call) = Call::typed(transport, "GET", probe) else {
                continue;
            };
            // It is not marked idempotent, so it gets one attempt and no probe of its own.
            call.0.timeout = self.call.0.timeout;
            if call.fetch_as(Expected::Nothing).await.is_ok() {
                return true;
            }
        }
        false
    }

    /// A delete that finds nothing, after an attempt that may have worked, has done its job.
    fn is_own_deletion(&self, failure: &Failure) -> bool {
        self.call.0.method == Method::DELETE
            && self.may_have_acted
            && failure.error.kind() == ErrorKind::NotFound
    }

    /// How long to wait before the next attempt. None if there must be none.
    fn pause_after(&mut self, failure: &Failure) -> Option<Duration> {
        if self.status == Some(StatusCode::UNAUTHORIZED) {
            let resend = !self.resent_after_401 && self.can_sign_better();
            self.resent_after_401 = true;
            return resend.then_some(Duration::ZERO);
        }
        let call = &*self.call.0;
        let is_safe = call.route.repeatable || failure.effect == Effect::NeverSent;
        let failures = self.attempts - u32::from(self.resent_after_401);
        let retries = &call.transport.appliance.settings.retries;
        let pause = retries.pause(failures, failure.retry_after);
        pause.filter(|_| is_safe && failure.is_passing)
    }

    /// After a 401: whether a new login, or the appliance's own time, might be accepted.
    fn can_sign_better(&self) -> bool {
        let transport = &self.call.0.transport;
        let (Authorization::Session, Some(grant)) = (&self.call.0.authorization, &self.grant)
        else {
            return false;
        };
        transport.session.note_refusal(grant);
        transport.session.credentials.account().is_some()
            || transport.appliance.clock.disagrees_with(self.timestamp)
    }

    fn explain(&self, failure: Failure) -> Error {
        let is_refused_signature = self.status == Some(StatusCode::UNAUTHORIZED)
            && matches!(self.grant.as_deref(), Some(Grant::Key { .. }));
        let clock = &self.call.0.transport.appliance.clock;
        let error = failure.error.after_attempts(self.attempts);
        match clock.complaint().filter(|_| is_refused_signature) {
            Some(skew) => error.map_reason(|reason| format!("{reason}; {skew}")),
            None => error,
        }
    }

    fn finish(self, outcome: Result<Reply, Error>, started: Instant) -> Result<Reply, Error> {
        let outcome = outcome.map_err(|error| {
            let unknown = self.may_have_acted && !self.call.only_reads();
            error
                .with_outcome_unknown(unknown)
                .in_call(self.call.name())
        });
        let span = &self.span;
        span.record("status", self.status.map(|status| status.as_u16()));
        span.record("attempt", self.attempts);
        span.record("elapsed_ms", started.elapsed().as_millis());
        match &outcome {
            Ok(_) => tracing::debug!(parent: span, "done"),
            Err(error) => tracing::debug!(parent: span, %error, "failed"),
        }
        outcome
    }
}

impl Call {
    /// The headers that do not depend on the login.
    pub(super) fn plain_headers(&self, expected: Expected) -> HeaderMap {
        let media_type = HeaderValue::from_static(self.0.format.media_type());
        let accept = match expected {
            Expected::Download => HeaderValue::from_static("application/octet-stream, */*;q=0.5"),
            Expected::Nothing | Expected::Value(_) => media_type.clone(),
        };
        let mut headers = HeaderMap::new();
        headers.insert(ACCEPT, accept);
        headers.insert(ACCEPT_ENCODING, HeaderValue::from_static("identity"));
        if self.0.body.is_some() {
            headers.insert(CONTENT_TYPE, media_type);
        } else if matches!(self.0.method, Method::POST | Method::PUT | Method::PATCH) {
            headers.insert(CONTENT_LENGTH, HeaderValue::from(0));
        }
        headers
    }
}
