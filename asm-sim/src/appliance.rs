//! Handles one request: record it, authenticate it, apply faults, validate it, carry it out and reply.

use std::sync::{Mutex, MutexGuard, PoisonError};

use jiff::{SignedDuration, Timestamp};
use serde_json::json;

use crate::active_faults::{ActiveFaults, Effects};
use crate::api_error::ApiError;
use crate::body::{self, Output};
use crate::call::{Call, Context};
use crate::fault::Interruption;
use crate::kind::POWERFLEX_VERSION;
use crate::routing::{Bearer, Gateway, Route, Router};
use crate::sessions::Sessions;
use crate::state::State;
use crate::{ApplianceKind, Builder, Error, Reply, Request};

/// A century. The limit keeps a skewed clock within the years that a `Date` header can hold.
const MAX_SKEW_SECONDS: i64 = 100 * 365 * 24 * 60 * 60;

/// What the web server answers while the application behind it is not running.
const NOT_FOUND_PAGE: &str = "<!DOCTYPE html>
<html><head><title>404 Not Found</title></head><body><h1>Not Found</h1></body></html>
";

pub(crate) struct Appliance {
    pub router: Router,
    kind: ApplianceKind,
    record: bool,
    shared: Mutex<Shared>,
}

/// Everything that requests and the test's own thread can both change.
pub(crate) struct Shared {
    pub requests: Vec<Request>,
    pub faults: ActiveFaults,
    pub sessions: Sessions,
    pub skew_seconds: i64,
    pub state: State,
}

impl Appliance {
    pub fn new(settings: &Builder) -> Result<Self, Error> {
        let router = Router::new(settings)?;
        let mut random = fastrand::Rng::with_seed(settings.seed);
        let shared = Shared {
            requests: Vec::new(),
            faults: ActiveFaults::new(random.fork()),
            sessions: Sessions::new(settings, random.fork()),
            skew_seconds: 0,
            state: State::seeded(settings, random),
        };
        Ok(Self {
            router,
            kind: settings.appliance,
            record: settings.record,
            shared: Mutex::new(shared),
        })
    }

    pub fn shared(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The time on the appliance's clock.
    pub fn now(&self) -> Timestamp {
        let skew = self.shared().skew_seconds;
        let skew = skew.clamp(-MAX_SKEW_SECONDS, MAX_SKEW_SECONDS);
        Timestamp::now() + SignedDuration::from_secs(skew)
    }

    /// The reply, or none if the connection is to be dropped.
    pub async fn answer(&self, mut request: Request) -> Option<Reply> {
        let route = self.router.resolve(request.method(), request.path());
        let relative_path = self.router.spec_path(request.path()).into_owned();
        request.set_route(route.as_ref().ok().map(|route| route.name()), relative_path);
        if self.record {
            self.shared().requests.push(request.clone());
        }
        let (reply, acted) = match self.accept(&request, route.as_ref().ok().copied()) {
            Ok((user, effects)) => self.serve(&request, route, &user, &effects).await,
            Err(reply) => (Some(reply), false),
        };
        request.set_outcome(reply.as_ref().map(Reply::status), acted);
        reply.map(|reply| reply.render_error(&request, self.now()))
    }

    /// The user who sent the request and the effects of the faults on it, or a reply that turns it away.
    fn accept(&self, request: &Request, route: Option<Route>) -> Result<(String, Effects), Reply> {
        let now = self.now();
        let mut shared = self.shared();
        if shared.faults.is_restarting() {
            return Err(not_found_page());
        }
        let user = match route {
            Some(route) if route.is_login() => String::new(),
            // A client of another kind could never log in to be told that its route is missing.
            None if self.kind.facts().is_some() => String::new(),
            _ => shared
                .sessions
                .identify(request, now)
                .map_err(Reply::from_error)?,
        };
        let effects = shared.faults.effects_for(request, route);
        Ok((user, effects))
    }

    /// The reply, and whether the request was carried out.
    async fn serve(
        &self,
        request: &Request,
        route: Result<Route, ApiError>,
        user: &str,
        effects: &Effects,
    ) -> (Option<Reply>, bool) {
        if !effects.latency.is_zero() {
            tokio::time::sleep(effects.latency).await;
        }
        let context = Context {
            user,
            now: self.now(),
            effects,
        };
        let act = || self.act(request, route?, &context);
        match &effects.interruption {
            None => match act() {
                Ok(reply) => (Some(reply), true),
                Err(error) => (Some(Reply::from_error(error)), false),
            },
            Some(Interruption::Reply(reply)) => (Some(reply.clone()), false),
            Some(Interruption::DropBeforeActing) => (None, false),
            Some(Interruption::DropAfterActing) => (None, act().is_ok()),
            Some(Interruption::Restart(requests)) => {
                let mut shared = self.shared();
                shared.sessions.expire_keys();
                shared.sessions.expire_refresh_tokens();
                shared.faults.restart_left = requests - 1;
                (Some(not_found_page()), false)
            }
            Some(Interruption::ExpiredKey) => {
                self.shared().sessions.revoke(request);
                let error = ApiError::unauthorized("The API key or token has expired");
                (Some(Reply::from_error(error)), false)
            }
        }
    }

    fn act(&self, request: &Request, route: Route, context: &Context) -> Result<Reply, ApiError> {
        let (resource, operation) = match route {
            Route::Spec(resource, operation) => (resource, operation),
            Route::Bearer(step) => return self.bearer(step, request),
            Route::Gateway(step) => return self.gateway(step, request, context),
        };
        let call = Call::new(resource, operation, request, self.kind)?;
        // It may be a variant of the one that the route gave.
        let operation = call.operation;
        let format = body::reply_format(operation, request)?;
        let mut shared = self.shared();
        let output = if operation.unsigned {
            Output::returned(operation, shared.sessions.log_in(&call.body)?)
        } else {
            shared.state.handle(&call, context)?
        };
        let job = shared
            .state
            .newest_job()
            .filter(|_| self.kind.links_to_job(operation));
        let link =
            job.map(|job| format!("<{}>; rel=\"monitor\"", self.router.job_status_path(job)));
        // Other requests need not wait while a long page is serialized.
        drop(shared);
        let reply = output.reply(self.kind.success(operation), format);
        Ok(match link {
            Some(link) => reply.header("link", link),
            None => reply,
        })
    }

    fn gateway(
        &self,
        step: Gateway,
        request: &Request,
        context: &Context,
    ) -> Result<Reply, ApiError> {
        let sessions = &mut self.shared().sessions;
        let text = match step {
            Gateway::Login => sessions.gateway_login(request)?,
            Gateway::Version => {
                sessions.identify_at_gateway(request, context.now)?;
                POWERFLEX_VERSION.to_owned()
            }
        };
        Ok(Reply::new(200).json(json!(text).to_string()))
    }

    fn bearer(&self, step: Bearer, request: &Request) -> Result<Reply, ApiError> {
        Ok(match self.shared().sessions.bearer(step, request)? {
            Some(tokens) => Reply::new(200).json(tokens.to_string()),
            None => Reply::new(204),
        })
    }
}

fn not_found_page() -> Reply {
    Reply::new(404).body("text/html", NOT_FOUND_PAGE)
}
