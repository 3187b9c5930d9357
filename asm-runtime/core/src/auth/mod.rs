//! The authentication policy, which says how a client proves who it is.
//!
//! A [`Policy`] has two parts, and either may be empty. Its [`Fixed`] credentials are sent unchanged
//! with each call that takes them. Its [`Scheme`] is a login, which returns a [`Grant`] that lasts for a time.
//! A [`Session`] shares that grant between tasks and renews it, in the same way for every scheme.

mod fixed;
pub(crate) mod grant;
#[cfg(feature = "oauth")]
pub(crate) mod oauth;
#[cfg(feature = "powerflex")]
pub(crate) mod powerflex;
pub(crate) mod session;
#[cfg(any(feature = "oauth", feature = "powerflex"))]
pub(crate) mod token_request;
pub(crate) mod token_source;

use std::any::Any;
use std::panic::RefUnwindSafe;
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

pub(crate) use self::fixed::Fixed;
pub use self::fixed::KeyPlace;
use self::grant::{BEARER_HEADER, Grant, Headers};
pub(crate) use self::session::{Pass, Session};
use crate::error::Error;
use crate::transport::{Request, Transport};
use crate::wire::Secret;

/// What a route's `credentials` call a bearer token, whether it is fixed or comes from a login.
const BEARER: &str = "bearer";

/// The default sends no credentials.
#[derive(Clone, Default)]
pub(crate) struct Policy {
    pub fixed: Vec<Fixed>,
    pub scheme: Option<Arc<dyn Scheme>>,
    /// Why the first unusable credential cannot be sent. The builder reports it.
    pub mistake: Option<String>,
}

/// A way to log in. The [`Session`] decides when to call it. The defaults suit a bearer token.
pub(crate) trait Scheme: Any + Send + Sync + RefUnwindSafe {
    /// Who logs in, if that is done with a password.
    fn account(&self) -> Option<&Account> {
        None
    }

    /// Whether a new login may give another grant, and so cure a 401.
    fn can_renew(&self) -> bool {
        true
    }

    /// Whether calls need a grant. If not, the user's hook authorizes them.
    fn is_needed(&self, _transport: &Transport) -> bool {
        true
    }

    /// Gets a new grant.
    fn log_in<'a>(&'a self, transport: &'a Transport) -> Pending<'a, Grant>;

    /// Trades a refresh token for a new grant. `time_left` is how long the old one stays valid.
    fn refresh<'a>(
        &'a self,
        transport: &'a Transport,
        _token: &'a Secret,
        _time_left: Option<Duration>,
    ) -> Pending<'a, Grant> {
        self.log_in(transport)
    }

    /// Tells the server that a grant is no longer needed.
    fn revoke<'a>(&'a self, _transport: &'a Transport, _grant: &'a Grant) -> Pending<'a, ()> {
        Box::pin(async { Ok(()) })
    }

    /// The headers that authorize one request.
    fn headers(&self, pass: &Pass, _request: &Request, _transport: &Transport) -> Headers {
        pass.grant.bearer_header()
    }

    /// The names of those headers, for a preview, which does not log in.
    fn header_names(&self, _transport: &Transport) -> &'static [&'static str] {
        &[BEARER_HEADER]
    }
}

pub(crate) type Pending<'a, T> = Pin<Box<dyn Future<Output = Result<T, Error>> + Send + 'a>>;

#[derive(Clone)]
pub(crate) struct Account {
    pub user: String,
    pub password: Secret,
}

impl Policy {
    /// Some APIs need several credentials together. Of two that a call would send in one place, the later wins.
    pub fn add(&mut self, credential: Result<Fixed, String>) {
        match credential {
            Ok(credential) => {
                self.scheme.take_if(|_| credential.label == BEARER);
                (self.fixed).retain(|earlier| earlier.label != credential.label);
                self.fixed.insert(0, credential);
            }
            Err(mistake) => self.note(Some(mistake)),
        }
    }

    /// Keeps the first mistake.
    pub fn note(&mut self, mistake: Option<String>) {
        self.mistake = self.mistake.take().or(mistake);
    }

    /// Gets bearer tokens in this way, in place of any earlier token or login.
    pub fn log_in_with(&mut self, scheme: impl Scheme) {
        self.fixed.retain(|earlier| earlier.label != BEARER);
        self.scheme = Some(Arc::new(scheme));
    }

    /// Whether a request carries the credential with this label, if the client has it.
    fn carries(&self, request: &Request, label: &str) -> bool {
        let named = request.route.credentials;
        let fixed = self
            .fixed
            .iter()
            .map(|credential| credential.label.as_str());
        let mut held = fixed.chain(self.scheme.as_ref().map(|_| BEARER));
        // Documents often omit a scheme that works, so a client with none of those named sends its own.
        !request.route.unsigned && (named.contains(&label) || !held.any(|own| named.contains(&own)))
    }

    /// The login, if a request needs its grant.
    pub fn scheme_for(&self, request: &Request, transport: &Transport) -> Option<&Arc<dyn Scheme>> {
        (self.scheme.as_ref())
            .filter(|scheme| self.carries(request, BEARER) && scheme.is_needed(transport))
    }

    pub fn account(&self) -> Option<&Account> {
        self.scheme.as_ref()?.account()
    }

    /// Adds the credentials to a request, unless its route takes none.
    ///
    /// Without a pass, it adds only the fixed ones.
    pub fn authorize(
        &self,
        request: &mut Request,
        pass: Option<&Pass>,
        transport: &Transport,
    ) -> Result<(), Error> {
        for credential in &self.fixed {
            if self.carries(request, &credential.label) {
                credential.add_to(request);
            }
        }
        let (Some(scheme), Some(pass)) = (&self.scheme, pass) else {
            return Ok(());
        };
        let headers = scheme.headers(pass, request, transport);
        pass.grant.add_to(request, headers)
    }
}
