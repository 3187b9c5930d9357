//! One HTTP exchange with one appliance: where it is, TLS, proxies, limits, and whether the reply is a success.
//!
//! This layer knows nothing of users or logins. It sends the headers that it is given.

mod attempts;
mod clock;
mod connections;
mod endpoint;
pub(crate) mod error_document;
mod failure;
mod headers;
mod hook;
pub(crate) mod judge;
mod kind;
mod observer;
mod own;
#[cfg(feature = "uploads")]
mod payload;
mod proxy;
mod query;
mod reply_policy;
mod request;
mod response;
mod retry;
mod route;
mod servers;
mod settings;
mod tls;
#[cfg(feature = "uploads")]
mod upload;
pub(crate) mod web_page;

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use reqwest::StatusCode;
use reqwest::header::{ACCEPT_ENCODING, HeaderValue};
use tokio::time::timeout;

pub(crate) use self::attempts::Attempts;
pub(crate) use self::clock::Clock;
use self::connections::Connections;
pub(crate) use self::connections::PerRuntime;
pub(crate) use self::endpoint::Endpoint;
pub(crate) use self::failure::{Effect, Failure, Redirect};
pub(crate) use self::headers::{Header, MANAGED_HEADERS, is_credential};
pub use self::hook::{Attempt, Hook};
pub use self::judge::Expected;
pub use self::kind::{ApiKind, Login};
pub use self::observer::{Exchange, ReplyHook};
pub use self::own::OwnTransport;
#[cfg(feature = "uploads")]
pub(crate) use self::payload::Payload;
pub use self::proxy::env_variable;
pub(crate) use self::query::{RESERVED, escape, remove_parameters, set_parameter};
pub(crate) use self::reply_policy::ReplyPolicy;
pub(crate) use self::request::Request;
pub(crate) use self::response::{Response, check_length};
pub use self::route::Route;
#[cfg(feature = "oauth")]
pub(crate) use self::servers::may_leave;
pub use self::settings::Api;
pub(crate) use self::settings::Settings;
#[cfg(feature = "uploads")]
pub use self::upload::Upload;
use crate::error::{Error, invalid_input};

/// What all users of one appliance share.
pub(crate) struct Transport {
    pub settings: Settings,
    /// The kind that was named, or that the base path implies.
    pub kind: Option<&'static ApiKind>,
    /// The routes that the user has been warned of, as the kind lacks them.
    warned_of: Mutex<Vec<(&'static str, &'static str)>>,
    pub endpoint: Endpoint,
    pub clock: Clock,
    connections: Connections,
    /// The headers that the user adds to every request, the latest first.
    headers: Vec<Header>,
    others: Mutex<servers::Known>,
}

impl Transport {
    pub fn new(settings: Settings) -> Result<Self, Error> {
        let (name, base_path) = (settings.kind.as_deref(), settings.base_path.as_deref());
        let kind = ApiKind::choose(settings.kinds, name, base_path)?;
        let endpoint = Endpoint::parse(&settings.host, settings.base_path_for(kind))?;
        settings.check(&endpoint)?;
        let headers = (settings.headers.iter().rev())
            .map(|(name, value, is_secret)| Header::new(name, value.expose(), *is_secret));
        Ok(Self {
            headers: headers.collect::<Result<_, _>>().map_err(invalid_input)?,
            connections: Connections::new(&settings, &endpoint)?,
            clock: Clock::default(),
            warned_of: Mutex::default(),
            others: Mutex::default(),
            settings,
            kind,
            endpoint,
        })
    }

    /// The client's kind, if that is not known to have the route.
    pub fn kind_that_lacks(&self, route: &Route) -> Option<&'static ApiKind> {
        self.kind.filter(|kind| kind.lacks(route))
    }

    /// Warns, once for each route, that the client's kind is not known to have it.
    pub fn warn_if_lacking(&self, route: &Route) {
        let Some(ApiKind { title, .. }) = self.kind_that_lacks(route) else {
            return;
        };
        let Route { method, path, .. } = *route;
        let mut warned_of = (self.warned_of.lock()).unwrap_or_else(PoisonError::into_inner);
        if !warned_of.contains(&(method, path)) {
            warned_of.push((method, path));
            (self.settings.warn)(&format!("{title} is not known to have {method} {path}"));
        }
    }

    /// Adds the headers that follow from the client's settings.
    pub fn add_headers(&self, request: &mut Request) {
        // Only a supplied transport itself knows what it can decompress.
        if self.settings.own_transport.is_none() {
            let encodings = if self.settings.compression {
                "gzip, deflate"
            } else {
                "identity"
            };
            (request.headers).insert(ACCEPT_ENCODING, HeaderValue::from_static(encodings));
        }
        (self.headers.iter()).for_each(|header| request.add_default_header(header));
    }

    /// Sends a request. Gives the start of the reply, and the moment from which its timeout counts.
    async fn start(&self, request: &Request) -> Result<(reqwest::Response, Instant), Failure> {
        let started = Instant::now();
        let execute = |sent| self.connections.execute(sent, request, &self.settings);
        #[cfg(feature = "uploads")]
        if let Some(payload) = &request.payload {
            return payload
                .send(request.to_http(), request.timeout, execute)
                .await;
        }
        let arriving = timeout(request.timeout, execute(request.to_http()))
            .await
            .map_err(|_| Failure::timed_out(request.timeout))??;
        Ok((arriving, started))
    }

    /// Sends a request once, and gives the reply if it is a success. Attempts count from 1.
    pub async fn exchange(&self, mut request: Request, attempt: u32) -> Result<Response, Failure> {
        self.add_headers(&mut request);
        // `before_attempt` comes last, since it may sign what the others have added.
        for hook in self
            .settings
            .request_hooks
            .iter()
            .chain(&self.settings.hook)
        {
            request = hook.run(request, attempt).await?;
        }
        let hooks = &self.settings.reply_hooks;
        let sent = (!hooks.is_empty()).then(|| (request.clone(), Instant::now()));
        let outcome = self.judged_reply(request).await;
        if let Some((request, started)) = &sent {
            let exchange = Exchange::new(request, attempt, started.elapsed(), outcome.as_ref());
            hooks.iter().for_each(|hook| hook.run(&exchange));
        }
        outcome
    }

    async fn judged_reply(&self, request: Request) -> Result<Response, Failure> {
        let (arriving, started) = self.start(&request).await?;

        // Trust the `Date` header only on a login or a 401. Those come from the appliance itself, while
        // other replies may come from a gateway or a cache.
        let status = arriving.status();
        let is_login = request.authorization.is_empty() && status.is_success();
        if is_login || status == StatusCode::UNAUTHORIZED {
            self.clock.set_from(arriving.headers());
        }
        let time_left = request.timeout.saturating_sub(started.elapsed());
        let limit = self.settings.max_reply_size;
        let response = Response::read(request, arriving, limit, time_left).await?;
        judge::judge(&response, &self.settings.replies).map(|()| response)
    }
}
