//! One call: described here, then sent by `exchange`.

mod download;
mod error_document;
mod exchange;
mod failure;
mod filter;
mod fit;
mod future;
mod judge;
mod preview;
mod reply;
mod retry;
mod route;
mod selection;
mod target;
mod web_page;

use std::fmt::{self, Display};
use std::time::Duration;

use bytes::Bytes;
use reqwest::Method;

pub use self::download::Download;
pub(crate) use self::failure::{causes, root_cause};
pub use self::filter::{Filter, Sort};
pub use self::future::{CallFuture, Returned};
pub use self::judge::Expected;
pub use self::preview::Preview;
pub use self::reply::Reply;
pub(crate) use self::retry::RetryPolicy;
pub use self::route::Route;
use self::target::Target;
use crate::auth::Grant;
use crate::client::Transport;
use crate::error::{Error, invalid_input};
use crate::paging::Paging;
use crate::records::lossy_text;
use crate::scrub::Scrubber;
use crate::wire::{self, Body, Factory, Field, Format, Kind, Record, Secret, Style};

/// A request that is being put together. The first mistake is kept, and is the error of sending it.
#[derive(Clone)]
#[must_use]
pub struct Call(Box<Parts>);

#[derive(Clone)]
struct Parts {
    transport: Transport,
    method: Method,
    /// Its marks. The method and the path that are sent are the fields around this one.
    route: Route,
    target: Target,
    body: Option<Bytes>,
    /// The model that the body holds, if that is known.
    body_model: Option<Factory>,
    /// Those in the body that only its model could tell.
    secrets: Vec<Secret>,
    format: Format,
    authorization: Authorization,
    timeout: Duration,
    paging: Paging,
    mistake: Option<Error>,
}

#[derive(Clone)]
enum Authorization {
    Session,
    Fixed(Grant),
    None,
}

impl Call {
    /// A signed call that is not safe to repeat. `template` is under the base path: `/Pool/{id}`.
    pub fn new(transport: &Transport, method: &str, template: &str) -> Self {
        let settings = &transport.appliance.settings;
        let known = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];
        let parsed = Some(method.to_ascii_uppercase())
            .filter(|method| known.contains(&method.as_str()))
            .and_then(|method| method.parse().ok());
        let mistake = parsed
            .is_none()
            .then(|| invalid_input(format!("`{method}` is not one of {}", known.join(", "))));
        Self(Box::new(Parts {
            transport: transport.clone(),
            method: parsed.unwrap_or_default(),
            route: Route::new("", ""),
            target: Target::new(&transport.appliance.endpoint.base, template),
            body: None,
            body_model: None,
            secrets: Vec::new(),
            format: settings.format,
            authorization: Authorization::Session,
            timeout: settings.timeout,
            paging: Paging::default(),
            mistake,
        }))
    }

    /// A call to an operation of the spec.
    pub fn of(transport: &Transport, route: &Route) -> Self {
        Self::new(transport, route.method, route.path).marked_as(route)
    }

    /// Gives it an operation's marks, and keeps its own method and path.
    pub fn marked_as(mut self, route: &Route) -> Self {
        self.0.route = *route;
        self.0.format = route.format.unwrap_or(self.0.format);
        if route.unsigned {
            self.unsigned()
        } else {
            self
        }
    }

    /// Another operation, on the same client and in the same format.
    pub(crate) fn sibling(&self, route: &Route) -> Self {
        let format = self.0.route.format.map_or(self.0.format, |_| {
            self.0.transport.appliance.settings.format
        });
        Self::of(&self.0.transport, route).format(route.format.unwrap_or(format))
    }

    /// A call to a path as a user typed it: with or without the base path, escapes and a query.
    ///
    /// A mistake is reported at once, since a call without a method or a path has no name to report it by.
    pub fn typed(transport: &Transport, method: &str, path_and_query: &str) -> Result<Self, Error> {
        let mut call = Self::new(transport, method, "");
        let base_path = transport.appliance.settings.api.base_path;
        (call.0.target.read(base_path, path_and_query)).map_err(invalid_input)?;
        call.0.mistake.take().map_or(Ok(call), Err)
    }

    /// Allows retries.
    pub fn repeatable(mut self) -> Self {
        self.0.route.repeatable = true;
        self
    }

    /// Sends it without a login.
    pub fn unsigned(mut self) -> Self {
        self.0.authorization = Authorization::None;
        self
    }

    /// Uses this format and not the client's. It must come before the body.
    pub fn format(mut self, format: Format) -> Self {
        self.0.format = format;
        self
    }

    /// Takes the place of the client's timeout.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.0.timeout = timeout;
        self
    }

    /// Fills a placeholder, unless the value would address another route.
    pub fn path(mut self, name: &str, value: &dyn Display, reserved: &[&str]) -> Self {
        let outcome = self.0.target.fill(name, &value.to_string(), reserved);
        self.refuse_on(outcome)
    }

    /// Sets a query parameter, in place of any earlier value.
    pub fn query(mut self, name: &str, value: &dyn Display) -> Self {
        self.0.target.remove(name);
        self.append_query(name, value)
    }

    /// Adds a value to a query parameter that repeats.
    pub fn append_query(mut self, name: &str, value: &dyn Display) -> Self {
        self.0.target.append(name, value.to_string(), false);
        self
    }

    /// Sets a query parameter that repeats.
    pub fn query_list<T: Display>(
        mut self,
        name: &str,
        values: impl IntoIterator<Item = impl Into<T>>,
    ) -> Self {
        self.0.target.remove(name);
        let values = values.into_iter();
        values.fold(self, |call, value| call.append_query(name, &value.into()))
    }

    /// Sets a query parameter that is never shown.
    pub fn secret_query(mut self, name: &str, value: &Secret) -> Self {
        self.0.target.remove(name);
        self.0.target.append(name, value.expose().to_owned(), true);
        self
    }

    /// Adds a filter.
    pub fn filter<C: AsRef<str>>(self, name: &str, filter: &Filter<C>) -> Self {
        match filter.to_parameter() {
            Ok(text) => self.append_query(name, &text),
            Err(mistake) => self.refuse(invalid_input(mistake)),
        }
    }

    /// Adds a sort column.
    pub fn sort<C: AsRef<str>>(mut self, name: &str, sort: &Sort<C>) -> Self {
        let outcome = sort.to_parameter();
        let outcome = outcome.map(|column| self.0.target.extend_list(name, column));
        self.refuse_on(outcome)
    }

    /// Encodes a model as the body.
    pub fn body(mut self, model: &dyn Field) -> Self {
        self.0.secrets = wire::secrets(model);
        if let Kind::Model(new) = model.kind_of() {
            self.0.body_model = Some(new);
        }
        match wire::encode(model, self.0.format, Style::default()) {
            Ok(text) => self.raw_body(text.into_bytes()),
            Err(error) => self.refuse(error.into()),
        }
    }

    /// Sets a body that is in the call's format already.
    pub fn raw_body(mut self, bytes: Vec<u8>) -> Self {
        self.0.body = Some(bytes.into());
        self
    }

    /// Says which model a raw body holds, so that the call can check what it selects.
    pub fn body_model(mut self, model: Factory) -> Self {
        self.0.body_model = Some(model);
        self
    }

    /// Fails if the call has a mistake that would keep it from being sent.
    pub fn check(&self) -> Result<(), Error> {
        self.url().map(drop)
    }

    /// The body, decoded again. `None` if it is not a model that the call knows.
    pub(crate) fn sent_model(&self) -> Option<Box<dyn Record>> {
        let mut model = self.0.body_model?();
        let body = Body::new(self.0.body.as_ref()?).format(self.0.format);
        wire::decode_leniently(&mut *model, body).ok()?;
        Some(model)
    }

    /// Each placeholder that has been filled, with its value.
    pub(crate) fn path_values(&self) -> impl Iterator<Item = (&str, &str)> {
        let filled = self.0.target.filled.iter();
        filled.map(|(name, value)| (name.as_str(), value.as_str()))
    }

    pub(crate) fn outside_base_path(mut self) -> Self {
        let mount = &self.0.transport.appliance.endpoint.mount;
        self.0.target.base.clone_from(mount);
        self
    }

    pub(crate) fn authorized_by(mut self, grant: Grant) -> Self {
        self.0.authorization = Authorization::Fixed(grant);
        self
    }

    pub(crate) fn paging(&self) -> &Paging {
        &self.0.paging
    }

    pub(crate) fn paging_mut(&mut self) -> &mut Paging {
        &mut self.0.paging
    }

    pub(crate) fn refuse(mut self, mistake: Error) -> Self {
        self.0.mistake.get_or_insert(mistake);
        self
    }

    /// What errors call it, such as `GET /Network/7`.
    pub(crate) fn name(&self) -> String {
        format!("{} {}", self.0.method, self.0.target.path)
    }

    fn refuse_on(self, outcome: Result<(), String>) -> Self {
        match outcome {
            Ok(()) => self,
            Err(mistake) => self.refuse(invalid_input(mistake)),
        }
    }

    /// The URL to send it to, or why it must not be sent.
    fn url(&self) -> Result<reqwest::Url, Error> {
        let call = &*self.0;
        let url = match &call.mistake {
            Some(mistake) => Err(mistake.clone()),
            None => (self.check_selection().map_err(invalid_input))
                .and_then(|()| call.target.url(&call.transport.appliance.endpoint)),
        };
        url.map_err(|error| error.in_call(self.name()))
    }

    /// Whether it can have no effect, so that its outcome is never in doubt.
    fn only_reads(&self) -> bool {
        self.0.route.repeatable && self.0.method.is_safe()
    }

    /// Knows every secret that this call has told the appliance.
    pub(crate) fn scrubber(&self, grant: Option<&Grant>) -> Scrubber {
        let call = &*self.0;
        let account = call.transport.session.credentials.account();
        let password = account.map(|account| &account.password);
        let secrets = grant.into_iter().flat_map(Grant::secrets);
        let secrets = secrets.chain(password).chain(&call.secrets);

        let mut scrubber = Scrubber::default();
        for secret in secrets.map(Secret::expose).chain(call.target.secrets()) {
            scrubber.add(secret);
        }
        if let Some(body) = &call.body {
            scrubber.add_from(&lossy_text(body));
        }
        scrubber
    }
}

impl fmt::Debug for Call {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.name(), self.0.target.shown_query())
    }
}
