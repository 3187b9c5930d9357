//! The way of a request: recorded, identified, hit by faults, checked, carried out, answered.

use std::sync::{Mutex, MutexGuard, PoisonError};

use jiff::{SignedDuration, Timestamp};

use crate::body::{self, Output};
use crate::call::{Call, Occasion};
use crate::centre::DataCentre;
use crate::fault::Interruption;
use crate::injected::{Injected, Mischief};
use crate::refusal::Refusal;
use crate::routing::{self, Bearer, Route};
use crate::sessions::Sessions;
use crate::{Builder, Reply, Request};

/// A century, which keeps a skewed clock within what a `Date` header can say.
const MOST_SKEW_SECONDS: i64 = 100 * 365 * 24 * 60 * 60;

/// What the web server answers while the application behind it is not running.
const NOT_FOUND_PAGE: &str = "<!DOCTYPE html>
<html><head><title>404 Not Found</title></head><body><h1>Not Found</h1></body></html>
";

pub(crate) struct Appliance {
    record: bool,
    state: Mutex<State>,
}

pub(crate) struct State {
    pub requests: Vec<Request>,
    pub faults: Injected,
    pub sessions: Sessions,
    pub skew_seconds: i64,
    pub centre: DataCentre,
}

impl Appliance {
    pub fn new(settings: &Builder) -> Self {
        let mut random = fastrand::Rng::with_seed(settings.seed);
        let state = State {
            requests: Vec::new(),
            faults: Injected::new(random.fork()),
            sessions: Sessions::new(settings, random.fork()),
            skew_seconds: 0,
            centre: DataCentre::seeded(settings, random),
        };
        Self {
            record: settings.record,
            state: Mutex::new(state),
        }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The time on the appliance's clock.
    pub fn now(&self) -> Timestamp {
        let skew = self.state().skew_seconds;
        let skew = skew.clamp(-MOST_SKEW_SECONDS, MOST_SKEW_SECONDS);
        Timestamp::now() + SignedDuration::from_secs(skew)
    }

    /// The reply, or none if the connection is to be dropped.
    pub async fn answer(&self, mut request: Request) -> Option<Reply> {
        let route = routing::resolve(request.method(), request.path());
        request.set_route(route.as_ref().ok().map(|route| route.name()));
        if self.record {
            self.state().requests.push(request.clone());
        }
        let (reply, acted) = match self.admit(&request, route.as_ref().ok().copied()) {
            Ok((user, mischief)) => self.serve(&request, route, &user, &mischief).await,
            Err(reply) => (Some(reply), false),
        };
        request.settle(reply.as_ref().map(Reply::status), acted);
        reply.map(|reply| reply.worded_for(&request, self.now()))
    }

    /// Who sent the request, and what the faults do to it.
    fn admit(&self, request: &Request, route: Option<Route>) -> Result<(String, Mischief), Reply> {
        let now = self.now();
        let mut state = self.state();
        if state.faults.is_restarting() {
            return Err(not_found_page());
        }
        let user = match route {
            Some(route) if route.is_login() => String::new(),
            _ => state
                .sessions
                .identify(request, now)
                .map_err(Reply::refusal)?,
        };
        let mischief = state.faults.draw(request.method(), request.path(), route);
        Ok((user, mischief))
    }

    /// The reply, and whether the request was carried out.
    async fn serve(
        &self,
        request: &Request,
        route: Result<Route, Refusal>,
        user: &str,
        mischief: &Mischief,
    ) -> (Option<Reply>, bool) {
        if !mischief.latency.is_zero() {
            tokio::time::sleep(mischief.latency).await;
        }
        let occasion = Occasion {
            user,
            now: self.now(),
            mischief,
        };
        let act = || self.act(request, route?, &occasion);
        match &mischief.interruption {
            None => match act() {
                Ok(reply) => (Some(reply), true),
                Err(refusal) => (Some(Reply::refusal(refusal)), false),
            },
            Some(Interruption::Reply(reply)) => (Some(reply.clone()), false),
            Some(Interruption::DropBeforeActing) => (None, false),
            Some(Interruption::DropAfterActing) => (None, act().is_ok()),
            Some(Interruption::Restart(requests)) => {
                let mut state = self.state();
                state.sessions.expire_keys();
                state.sessions.expire_refresh_tokens();
                state.faults.restart_left = requests - 1;
                (Some(not_found_page()), false)
            }
            Some(Interruption::ExpiredKey) => {
                self.state().sessions.revoke(request);
                let refusal = Refusal::unauthorized("The API key or token has expired");
                (Some(Reply::refusal(refusal)), false)
            }
        }
    }

    fn act(&self, request: &Request, route: Route, occasion: &Occasion) -> Result<Reply, Refusal> {
        let (resource, operation) = match route {
            Route::Spec(resource, operation) => (resource, operation),
            Route::Bearer(step) => return self.bearer(step, request),
        };
        let call = Call::new(resource, operation, request)?;
        let format = body::reply_format(operation, request)?;
        let output = if operation.unsigned {
            Output::returned(operation, self.state().sessions.log_in(&call.body)?)
        } else {
            self.state().centre.carry_out(&call, occasion)?
        };
        Ok(output.reply(operation.success(), format))
    }

    fn bearer(&self, step: Bearer, request: &Request) -> Result<Reply, Refusal> {
        Ok(match self.state().sessions.bearer(step, request)? {
            Some(tokens) => Reply::new(200).json(tokens.to_string()),
            None => Reply::new(204),
        })
    }
}

fn not_found_page() -> Reply {
    Reply::new(404).body("text/html", NOT_FOUND_PAGE)
}
