//! Sends a call. Each attempt is authorized afresh, and a failure may lead to a new login or a retry.

use std::time::Duration;

use reqwest::{Method, StatusCode};
use tokio::time::timeout;
use tracing::Instrument;

use super::{Call, Clearance, Handle, Reply, attempt};
use crate::auth::Pass;
use crate::error::{Error, ErrorKind};
use crate::sort::sort_by_key;
use crate::task;
use crate::transport::{Attempts, Effect, Expected, Failure, Request, Response, Route};

/// How many other routes are tried to see whether the API is up. An appliance may lack the first.
const MOST_PROBES: usize = 2;

/// One would do, unless the appliance restarts twice in a row.
const CONFIRMATIONS_OF_404: u32 = 2;

pub(super) async fn run(call: Call, expected: Expected) -> Result<Reply, Error> {
    let request = call.request(expected)?;
    task::runtime()?;
    let mut sending = Sending {
        call: &call,
        request: &request,
        attempts: Attempts::new(&call.0.handle.transport, &request, &call.0.target.template),
        pass: None,
        resent_after_401: false,
        may_still_act: false,
    };
    let span = sending.attempts.span.clone();
    let outcome = sending.repeat().instrument(span).await;
    let response = sending.attempts.finish(outcome)?;
    Ok(Reply { call, response })
}

struct Sending<'a> {
    call: &'a Call,
    request: &'a Request,
    attempts: Attempts<'a>,
    /// What authorized the latest attempt, if a login did.
    pass: Option<Pass>,
    resent_after_401: bool,
    /// Whether the server may yet carry out an earlier attempt, as after a timeout.
    may_still_act: bool,
}

impl Sending<'_> {
    async fn repeat(&mut self) -> Result<Response, Error> {
        let mut confirmations = 0;
        loop {
            let mut request = self.request.clone();
            match self.clearance().await? {
                Clearance::Send => {}
                Clearance::SendBody(body) => request.body = Some(body),
                Clearance::AlreadyDone(read) => return Ok(self.reply_from(*read)),
            }
            let mut failure = match self.attempt(request).await? {
                Ok(response) => return Ok(response),
                Err(failure) => failure,
            };
            let transport = &self.call.0.handle.transport;
            if let Some(kind) = transport.kind_that_lacks(&self.request.route)
                && matches!(failure.error.status(), Some(404 | 405))
            {
                return Err(self.explain(failure.into_unsupported(kind)));
            }
            self.may_still_act |=
                failure.effect == Effect::Unknown && failure.error.status() != Some(503);
            // A proxy's 404 may be empty or JSON. It must not pass for a finished removal.
            let means_success = self.call.0.confirms_404 || self.is_own_deletion(&failure);
            let is_doubtful =
                transport.settings.replies.shares_web_server && failure.is_anonymous_404();
            if means_success && is_doubtful && !self.probe().await {
                failure = failure.into_outage("the API does not answer on other routes either");
            } else if means_success && failure.error.is_not_found() && failure.is_404_page() {
                failure = failure.into_outage("a web page does not show that the item is gone");
            }
            if self.is_own_deletion(&failure) {
                return Ok(Response::bare(self.request.clone(), StatusCode::NOT_FOUND));
            }
            // Some appliances leave their own 404 pages to the web server. Such a page is believed
            // only if it keeps coming while the API answers in between.
            let may_be_missing = transport.settings.replies.shares_web_server
                && failure.is_foreign_404()
                && self.request.route.repeatable;
            if may_be_missing && confirmations == CONFIRMATIONS_OF_404 {
                return Err(failure.into_not_found());
            }
            confirmations = if may_be_missing && self.probe().await {
                confirmations + 1
            } else {
                0
            };
            match self.pause_after(&failure) {
                _ if confirmations > 0 => {}
                Some(pause) => self.attempts.wait(pause, &failure).await,
                None => return Err(self.explain(failure)),
            }
        }
    }

    /// Checks the call's precondition, if it has one.
    async fn clearance(&mut self) -> Result<Clearance, Error> {
        let Some(check) = &self.call.0.precondition else {
            return Ok(Clearance::Send);
        };
        check(self.attempts.may_have_acted)
            .await
            .inspect_err(|error| {
                let shows_no_effect =
                    error.kind() == ErrorKind::Changed && !error.outcome_unknown();
                self.attempts.may_have_acted &= self.may_still_act || !shows_no_effect;
            })
    }

    /// Stands in for the lost reply to an update, which `read` shows to have worked.
    fn reply_from(&self, read: Reply) -> Response {
        match (self.request.expected, read.response.request.expected) {
            (Expected::Value(due), Expected::Value(item))
                if due.to_string() == item.to_string() =>
            {
                read.response
            }
            _ => Response::bare(self.request.clone(), StatusCode::NO_CONTENT),
        }
    }

    /// The outer error is a failed login, which has had its own attempts.
    async fn attempt(&mut self, request: Request) -> Result<Result<Response, Failure>, Error> {
        let handle = &self.call.0.handle;
        // A login goes to the client's own server, even for a call that is served elsewhere.
        let Handle { transport, session } = self.call.0.home.as_ref().unwrap_or(handle);
        // A login is shared, and has the client's timeout. A call with a shorter one stops waiting for it.
        let is_hurried = request.timeout < transport.settings.timeout;
        let patience = if is_hurried {
            request.timeout
        } else {
            Duration::MAX
        };
        let Ok(pass) = timeout(patience, session.pass_for(&request, transport)).await else {
            let reason = format!("timed out after {patience:?} of waiting for the login");
            let failure = Failure::new(Error::new(ErrorKind::Timeout, reason), Effect::NeverSent);
            return Ok(self.attempts.count(Err(failure)));
        };
        self.pass = pass?;
        let number = self.attempts.next_number();
        let outcome = attempt::send(handle, request, self.pass.as_ref(), number).await;
        Ok(self.attempts.count(outcome))
    }

    /// A delete that finds nothing, after an attempt that may have worked, has done its job.
    fn is_own_deletion(&self, failure: &Failure) -> bool {
        self.request.method == Method::DELETE
            && self.attempts.may_have_acted
            && failure.error.kind() == ErrorKind::NotFound
    }

    /// Whether the API answers on another route, which a restarting web server does not.
    async fn probe(&self) -> bool {
        let (handle, own) = (&self.call.0.handle, self.call.0.target.path.as_str());
        let kind = handle.transport.kind;
        let own = &*kind.map_or(own.into(), |kind| kind.unspell(own));
        let first_segment = |path: &str| path.split(['/', '?']).nth(1).map(str::to_owned);
        let mut probes = handle.transport.settings.api.probes.to_vec();
        probes.retain(|probe| {
            let route = Route::new("GET", probe.split('?').next().unwrap_or(probe));
            route.path != own && handle.transport.kind_that_lacks(&route).is_none()
        });
        sort_by_key(&mut probes, |probe| {
            first_segment(probe) != first_segment(own)
        });
        for probe in probes.into_iter().take(MOST_PROBES) {
            // It is not marked idempotent, so it is not retried and makes no probe of its own.
            if let Ok(call) = Call::typed(handle, "GET", probe)
                && call
                    .timeout(self.request.timeout)
                    .fetch_as(Expected::Nothing)
                    .await
                    // A user may be allowed to delete an item, and not to read this list.
                    .map_or_else(|error| error.kind() == ErrorKind::Forbidden, |_| true)
            {
                return true;
            }
        }
        false
    }

    fn pause_after(&mut self, failure: &Failure) -> Option<Duration> {
        if failure.error.status() != Some(401) {
            return self.attempts.pause_after(failure);
        }
        let resend =
            !self.resent_after_401 && self.can_sign_better() && self.request.can_be_sent_again();
        (self.resent_after_401, self.attempts.free) = (true, 1);
        resend.then_some(Duration::ZERO)
    }

    /// After a 401: whether a new login, or the appliance's own time, might be accepted.
    fn can_sign_better(&self) -> bool {
        let Handle { transport, session } = &self.call.0.handle;
        (self.pass.as_ref()).is_some_and(|pass| session.note_refusal(pass, transport))
    }

    /// Adds the clocks' difference to a refused signature.
    fn explain(&self, failure: Failure) -> Error {
        let has_signed =
            (self.pass.as_ref()).is_some_and(|pass| pass.grant.signing_secret.is_some());
        let error = self.attempts.give_up(failure);
        match self.call.0.handle.transport.clock.complaint() {
            Some(skew) if has_signed && error.status() == Some(401) => {
                error.map_reason(|reason| format!("{reason}; {skew}"))
            }
            _ => error,
        }
    }
}
