//! One call: put together here, sent by `send`, and decoded by `reply`.

mod attempt;
mod download;
mod filter;
mod fit;
mod form;
mod future;
mod handle;
mod head;
mod inputs;
mod page_options;
mod pairs;
mod precondition;
mod preview;
mod reply;
mod selection;
mod send;
mod style;
mod target;
mod text_reply;

use std::fmt;
use std::time::Duration;

use bytes::Bytes;
use reqwest::Method;
use reqwest::header::{COOKIE, HeaderMap, HeaderValue};

pub use self::download::Download;
pub use self::filter::{Filter, Sort};
use self::form::Form;
pub use self::future::{CallFuture, Returned};
pub use self::handle::Handle;
pub use self::head::ReplyHead;
pub use self::inputs::Location;
use self::page_options::PageOptions;
#[cfg(feature = "chained-pages")]
pub(crate) use self::page_options::whole_number;
use self::pairs::Pairs;
pub(crate) use self::precondition::Clearance;
use self::precondition::Precondition;
pub use self::preview::Preview;
pub use self::reply::Reply;
pub use self::style::ParameterStyle;
use self::target::Target;
use crate::error::{Error, invalid_input};
use crate::transport::{Expected, Header, Request, Route, Settings};
use crate::wire::{self, Body, Factory, Format, Record, Secret};

/// A request that is being put together. Its first mistake is kept, and sending it then fails with that.
#[derive(Clone)]
#[must_use]
pub struct Call(Box<Parts>);

#[derive(Clone)]
struct Parts {
    handle: Handle,
    /// The client's own handle, if `handle` is for the operation's server.
    home: Option<Handle>,
    method: Method,
    /// Its marks. The method and the path that are sent are the fields around this one.
    route: Route,
    target: Target,
    body: Option<Bytes>,
    /// The model that the body holds, if that is known.
    body_model: Option<Factory>,
    /// The body's secrets, which only its model can tell from other text.
    secrets: Vec<Secret>,
    /// The paths of the masked secrets that were left out of the body.
    masks: Vec<String>,
    format: Format,
    headers: HeaderMap,
    cookies: Pairs,
    form: Form,
    timeout: Duration,
    page_options: PageOptions,
    /// Whether a 404 will be taken for success, and so must be shown to come from the API.
    confirms_404: bool,
    precondition: Option<Precondition>,
    mistake: Option<Error>,
}

impl Call {
    /// A signed call that is not idempotent. `template` is under the base path: `/Pool/{id}`.
    fn new(handle: &Handle, method: &str, template: &str) -> Self {
        let settings = &handle.transport.settings;
        let known = [
            "GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS", "TRACE",
        ];
        let parsed = Some(method.to_ascii_uppercase())
            .filter(|method| known.contains(&method.as_str()))
            .and_then(|method| method.parse().ok());
        let mistake = parsed
            .is_none()
            .then(|| invalid_input(format!("`{method}` is not one of {}", known.join(", "))));
        Self(Box::new(Parts {
            handle: handle.clone(),
            home: None,
            method: parsed.unwrap_or_default(),
            route: Route::new("", ""),
            target: Target::new(&handle.transport.endpoint.base, template)
                .spelt_for(handle.transport.kind),
            body: None,
            body_model: None,
            secrets: Vec::new(),
            masks: Vec::new(),
            format: settings.format,
            headers: HeaderMap::new(),
            cookies: Pairs::default(),
            form: Form::default(),
            timeout: settings.timeout,
            page_options: PageOptions::default(),
            confirms_404: false,
            precondition: None,
            mistake,
        }))
    }

    /// A call to an operation of the spec.
    pub fn of(handle: &Handle, route: &Route) -> Self {
        let at = |handle: &Handle| Self::new(handle, route.method, route.path).marked_as(route);
        let server = match route.server {
            None => return at(handle),
            Some(path) if path.starts_with('/') => {
                return at(handle).under(path.trim_end_matches('/'));
            }
            Some(url) => url,
        };
        match handle.transport.for_server(server, route.usual_server) {
            Ok(None) => at(handle),
            Ok(Some(transport)) => {
                let session = handle.session.clone();
                let mut call = at(&Handle { transport, session });
                call.0.home = Some(handle.clone());
                call
            }
            Err(mistake) => at(handle).refuse(mistake),
        }
    }

    /// Gives it an operation's marks, and keeps its own method and path.
    pub fn marked_as(mut self, route: &Route) -> Self {
        self.0.route = *route;
        self.0.format = route.format.unwrap_or(self.0.format);
        self
    }

    /// Another operation, on the same client and in the same format.
    pub(crate) fn sibling(&self, route: &Route) -> Self {
        let format = self
            .0
            .route
            .format
            .map_or(self.0.format, |_| self.0.handle.transport.settings.format);
        let client = self.0.home.as_ref().unwrap_or(&self.0.handle);
        Self::of(client, route).format(route.format.unwrap_or(format))
    }

    /// A call to a path as a user typed it: with or without the base path, escapes and a query.
    ///
    /// A mistake is reported at once, since a call without a method or a path has no name to report it by.
    pub fn typed(handle: &Handle, method: &str, path_and_query: &str) -> Result<Self, Error> {
        let mut call = Self::new(handle, method, "");
        let kind = handle.transport.kind;
        let base_path = handle.transport.settings.base_path_for(kind);
        (call.0.target.read(base_path, path_and_query)).map_err(invalid_input)?;
        call.0.target = call.0.target.spelt_for(kind);
        call.0.mistake.take().map_or(Ok(call), Err)
    }

    /// Sends it under this base path, and not under the client's.
    pub fn under(mut self, base_path: &str) -> Self {
        self.0.target.base = format!("{}{base_path}", self.0.handle.transport.endpoint.mount);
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

    /// Sets a header that the spec need not know, in place of any earlier value.
    pub fn header(mut self, name: &str, value: &str) -> Self {
        let outcome = Header::new(name, value, false).map(|header| {
            self.0.secrets.extend(header.secrets());
            self.0.headers.insert(header.name, header.value);
        });
        self.refuse_on(outcome)
    }

    /// Sends it to the URL of a job. The last segment counts as the job's id.
    pub(crate) fn for_job_at(mut self, url: &reqwest::Url) -> Result<Self, String> {
        let target = &mut self.0.target;
        let path = url.path().trim_end_matches('/');
        let id = percent_encoding::percent_decode_str(path.rsplit('/').next().unwrap_or_default());
        target.filled = vec![(String::new(), id.decode_utf8_lossy().into_owned())];
        target.path = path.strip_prefix(&target.base).unwrap_or(path).to_owned();
        self.at_link(url.as_str())
    }

    pub(crate) fn confirming_404(mut self, confirms: bool) -> Self {
        self.0.confirms_404 = confirms;
        self
    }

    /// Fails if the call has a mistake that would keep it from being sent.
    pub fn check(&self) -> Result<(), Error> {
        self.request(Expected::Nothing).map(drop)
    }

    /// The body, decoded again. `None` if it is not a model that the call knows.
    pub fn sent_model(&self) -> Option<Box<dyn Record>> {
        let mut model = self.0.body_model?();
        let body = Body::new(self.0.body.as_ref()?).format(self.body_format());
        wire::decode_leniently(&mut *model, body).ok()?;
        Some(model)
    }

    /// The paths of the secrets that were left out of the body, because it held only masks of them.
    pub fn masks(&self) -> &[String] {
        &self.0.masks
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.0.handle.transport.settings
    }

    /// Each placeholder that has been filled, with its value.
    pub(crate) fn path_values(&self) -> impl Iterator<Item = (&str, &str)> {
        let filled = self.0.target.filled.iter();
        filled.map(|(name, value)| (name.as_str(), value.as_str()))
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

    /// The request, not yet authorized, or why it must not be sent.
    fn request(&self, expected: Expected) -> Result<Request, Error> {
        let call = &*self.0;
        let url = match &call.mistake {
            Some(mistake) => Err(mistake.clone()),
            None => (self.check_selection().map_err(invalid_input))
                .and_then(|()| call.target.url(&call.handle.transport.endpoint)),
        };
        let url = url.map(|own| call.page_options.link.clone().unwrap_or(own));
        let account = call.handle.session.policy.account();
        let mut secrets = call.secrets.clone();
        secrets.extend(account.map(|account| account.password.clone()));
        for pairs in [&call.target.query, &call.cookies, &call.form.fields] {
            secrets.extend(pairs.secrets().map(Secret::from));
        }
        let mut request = Request {
            url: url.map_err(|error| error.in_call(self.name()))?,
            name: self.name(),
            method: call.method.clone(),
            route: call.route,
            format: call.format,
            headers: call.headers.clone(),
            authorization: HeaderMap::new(),
            body: call.body.clone(),
            expected,
            timeout: call.timeout,
            secrets,
            #[cfg(feature = "uploads")]
            payload: None,
        };
        if !call.cookies.0.is_empty()
            && let Ok(mut value) = HeaderValue::try_from(call.cookies.cookies())
        {
            value.set_sensitive(true);
            request.add_default_header(&Header {
                name: COOKIE,
                value,
            });
        }
        call.form.add_to(&mut request);
        call.handle.transport.warn_if_lacking(&call.route);
        Ok(request)
    }
}

impl fmt::Debug for Call {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.name(), self.0.target.shown_query())
    }
}
