//! Handles one request: record it, authenticate it, apply faults, validate it, carry it out and reply.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use asm_description::Api;
use jiff::{SignedDuration, Timestamp};

use crate::active_faults::{ActiveFaults, Effects, Target};
use crate::api_error::ApiError;
use crate::body;
use crate::call::{Call, Context};
use crate::error::{Cause, Error};
use crate::fault::Interruption;
use crate::http::{Reply, Request};
use crate::layer::Layer;
use crate::routing::{Route, Router};
use crate::settings::Settings;
use crate::state::State;

/// A century. The limit keeps a skewed clock within the years that a `Date` header can hold.
const MAX_SKEW_SECONDS: i64 = 100 * 365 * 24 * 60 * 60;

/// What the web server answers while the application behind it is not running.
const NOT_FOUND_PAGE: &str = "<!DOCTYPE html>
<html><head><title>404 Not Found</title></head><body><h1>Not Found</h1></body></html>
";

pub(crate) struct Service<L> {
    pub router: Router,
    shared: Mutex<Shared<L>>,
}

/// Everything that requests and the test's own thread can both change.
pub struct Shared<L> {
    /// The requests so far, if they are recorded.
    pub requests: Vec<Request>,
    /// The injected faults.
    pub faults: ActiveFaults,
    /// How far the server's clock is ahead of this machine's.
    pub skew_seconds: i64,
    /// The items, the jobs and the layer.
    pub state: State<L>,
    pub(crate) handlers: Vec<(Target, Handler)>,
}

pub(crate) type Handler = Arc<dyn Fn(&Request) -> Reply + Send + Sync>;

impl<L: Layer> Service<L> {
    pub fn new(
        api: &'static Api,
        settings: &Settings,
        layer: impl FnOnce(fastrand::Rng) -> L,
    ) -> Result<Self, Error> {
        let mut random = fastrand::Rng::with_seed(settings.seed);
        let faults = ActiveFaults::new(random.fork());
        let mut layer = layer(random.fork());
        let router = Router::new(api, settings, layer.sessions().routes())?;
        let mut state = State::new(api, settings, layer, random);
        L::seed(&mut state).map_err(|reason| Error::new(Cause::Seed(reason)))?;
        let shared = Mutex::new(Shared {
            requests: Vec::new(),
            faults,
            skew_seconds: 0,
            state,
            handlers: Vec::new(),
        });
        Ok(Self { router, shared })
    }

    pub fn shared(&self) -> MutexGuard<'_, Shared<L>> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The time on the server's clock.
    pub fn now(&self) -> Timestamp {
        let skew = self.shared().skew_seconds;
        let skew = skew.clamp(-MAX_SKEW_SECONDS, MAX_SKEW_SECONDS);
        Timestamp::now() + SignedDuration::from_secs(skew)
    }

    /// The reply, or none if the connection is to be dropped.
    pub async fn answer(&self, mut request: Request) -> Option<Reply> {
        let route = self
            .router
            .resolve(request.method(), request.path(), request.raw_query());
        let relative_path = self.router.spec_path(request.path()).into_owned();
        request.set_route(
            route.as_ref().ok().map(|route| route.name.clone()),
            relative_path,
        );
        if self.router.settings.record {
            self.shared().requests.push(request.clone());
        }
        let (reply, acted) = match self.accept(&request, route.as_ref().ok().copied()) {
            Ok((user, effects)) => self.serve(&request, route, &user, &effects).await,
            Err(reply) => (Some(reply), false),
        };
        request.set_outcome(reply.as_ref().map(Reply::status), acted);
        reply.map(|reply| self.with_error_body(reply, &request))
    }

    /// Has the layer write the body of an error. Any other reply stays as it is.
    pub fn with_error_body(&self, reply: Reply, request: &Request) -> Reply {
        reply.render_error(|error| {
            let route = self
                .router
                .resolve(request.method(), request.path(), request.raw_query());
            let operation = route.ok().and_then(|route| Some(route.operation?.1));
            L::error_body(error, request, (self.router.api, operation), self.now())
        })
    }

    /// The user who sent the request and the effects of the faults on it, or a reply that turns it away.
    fn accept(&self, request: &Request, route: Option<&Route>) -> Result<(String, Effects), Reply> {
        let now = self.now();
        let mut shared = self.shared();
        if shared.faults.is_restarting() {
            return Err(not_found_page());
        }
        let user = match route {
            Some(route) if route.is_login() => String::new(),
            // A client of another kind could never log in to be told that its route is missing.
            None if self.router.settings.kind.is_some() => String::new(),
            _ => {
                let operation = route.and_then(|route| Some(route.operation?.1));
                (shared
                    .state
                    .layer
                    .sessions()
                    .identify(request, operation, now))
                .map_err(Reply::from_error)?
            }
        };
        let effects = shared.faults.effects_for(request, route, &self.router);
        Ok((user, effects))
    }

    /// The reply, and whether the request was carried out.
    async fn serve(
        &self,
        request: &Request,
        route: Result<&Route, ApiError>,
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
        let act = || match self.handler_for(request, route.as_ref().ok().copied()) {
            Some(handler) => Ok(handler(request)),
            None => {
                let route = route?;
                self.act(request, route, &context)
                    .map_err(|error| ApiError {
                        status: route.operation.map_or(error.status, |(_, operation)| {
                            L::error_status(&error, operation)
                        }),
                        ..error
                    })
            }
        };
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
                shared.state.layer.sessions().restart();
                shared.faults.restart_left = requests - 1;
                (Some(not_found_page()), false)
            }
            Some(Interruption::ExpiredKey) => {
                self.shared().state.layer.sessions().revoke(request);
                let error = ApiError::unauthorized("The API key or token has expired");
                (Some(Reply::from_error(error)), false)
            }
        }
    }

    /// The handler that was set last for a request. It runs without the lock, so that it can use the simulator.
    fn handler_for(&self, request: &Request, route: Option<&Route>) -> Option<Handler> {
        let shared = self.shared();
        let (_, handler) = shared
            .handlers
            .iter()
            .rfind(|(target, _)| target.covers(request, route))?;
        Some(Arc::clone(handler))
    }

    fn act(&self, request: &Request, route: &Route, context: &Context) -> Result<Reply, ApiError> {
        let Some(operation) = route.operation else {
            let layer = &mut self.shared().state.layer;
            return layer.sessions().answer(&route.name, request, context.now);
        };
        let call = Call::new(&self.router, operation, request)?;
        let format = body::reply_format(
            &self.router.settings,
            self.router.api,
            call.operation,
            request,
        )?;
        let mut shared = self.shared();
        let output = L::handle(&mut shared.state, &call, context)?;
        let head = L::head(&shared.state, &call);
        // Other requests need not wait while a long page is serialized.
        drop(shared);
        Ok(output.fill(self.router.api, head, format))
    }
}

fn not_found_page() -> Reply {
    Reply::new(404).body("text/html", NOT_FOUND_PAGE)
}
