//! The authentication policy, which says how a client proves who it is.
//!
//! A [`Policy`] has two parts, and either may be empty. Its [`Fixed`] credentials are sent unchanged
//! with each call that takes them. Its [`Scheme`] is a login, which returns a [`Grant`] that lasts for a time.
//! A [`Session`] shares that grant between tasks and renews it, in the same way for every scheme.

mod fixed;
pub(crate) mod grant;
pub(crate) mod session;

use std::any::Any;
use std::panic::RefUnwindSafe;
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

pub(crate) use self::fixed::Fixed;
pub use self::fixed::KeyPlace;
use self::grant::{Grant, Headers};
pub(crate) use self::session::{Pass, Session};
use crate::error::Error;
use crate::transport::{Request, Transport};
use crate::wire::Secret;

/// The default sends no credentials.
#[derive(Clone, Default)]
pub(crate) struct Policy {
    pub fixed: Vec<Fixed>,
    pub scheme: Option<Arc<dyn Scheme>>,
    /// Why the first unusable credential cannot be sent. The builder reports it.
    pub mistake: Option<String>,
}

/// A way to log in. It has no state of its own: the [`Session`] decides when to call it.
pub(crate) trait Scheme: Any + Send + Sync + RefUnwindSafe {
    /// Who logs in. Without an account the grant never changes, so a 401 is not cured by a new login.
    fn account(&self) -> Option<&Account>;

    /// Whether calls need a grant. If not, the user's hook authorizes them.
    fn is_needed(&self, transport: &Transport) -> bool;

    /// Gets a new grant.
    fn log_in<'a>(&'a self, transport: &'a Transport) -> Pending<'a, Grant>;

    /// Trades a refresh token for a new grant. `time_left` is how long the old one stays valid.
    fn refresh<'a>(
        &'a self,
        transport: &'a Transport,
        token: &'a Secret,
        time_left: Option<Duration>,
    ) -> Pending<'a, Grant>;

    /// Tells the server that a grant is no longer needed.
    fn revoke<'a>(&'a self, transport: &'a Transport, grant: &'a Grant) -> Pending<'a, ()>;

    /// The headers that authorize one request.
    fn headers(&self, pass: &Pass, request: &Request, transport: &Transport) -> Headers;

    /// The names of those headers, for a preview, which does not log in.
    fn header_names(&self, transport: &Transport) -> &'static [&'static str];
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
                (self.fixed).retain(|earlier| earlier.label != credential.label);
                self.fixed.insert(0, credential);
            }
            Err(mistake) => self.mistake = self.mistake.take().or(Some(mistake)),
        }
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
        if request.route.unsigned {
            return Ok(());
        }
        let named = request.route.credentials;
        let is_named = |credential: &Fixed| named.contains(&credential.label.as_str());
        // Documents often omit a scheme that works, so a client with none of those named sends its own.
        let sends_all = !self.fixed.iter().any(is_named);
        (self.fixed.iter())
            .filter(|credential| sends_all || is_named(credential))
            .for_each(|credential| credential.add_to(request));
        let (Some(scheme), Some(pass)) = (&self.scheme, pass) else {
            return Ok(());
        };
        let headers = scheme.headers(pass, request, transport);
        pass.grant.add_to(request, headers)
    }
}
