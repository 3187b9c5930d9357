//! What a generated client wraps.

use std::fmt;
use std::sync::Arc;

use super::{Call, CallFuture};
use crate::auth::{BEARER_LOGIN, Credentials, SIGNED_LOGIN, Session};
use crate::transport::{ApiKind, Login, Request, Route, Transport};
use crate::wire::Secret;

/// One appliance, and one user's session with it. Clones share both.
#[derive(Clone)]
pub struct Handle {
    pub(crate) transport: Arc<Transport>,
    pub(crate) session: Arc<Session>,
}

impl Handle {
    pub(crate) fn new(transport: Arc<Transport>, credentials: Credentials) -> Self {
        // A program that sets only a base path keeps the login that it asks for.
        let named = transport.kind.filter(|_| transport.settings.kind.is_some());
        let credentials = credentials.or_login(named.map(|kind| kind.login));
        let session = Arc::new(Session::new(credentials));
        Self { transport, session }
    }

    /// The same appliance and connections, with a separate session for another user.
    #[must_use]
    pub fn as_user(&self, user: String, password: Secret) -> Self {
        let credentials = self.session.credentials.for_user(user, password);
        Self::new(Arc::clone(&self.transport), credentials)
    }

    /// Adds the token, the keys or the password that the client sends with every call that needs them.
    pub(super) fn add_fixed_credentials(&self, request: &mut Request) {
        if !request.route.unsigned {
            let credentials = self.session.credentials.fixed();
            credentials.iter().for_each(|it| it.add_to(request));
        }
    }

    /// The server's name or address, with its port if that is not the usual one.
    pub fn host(&self) -> String {
        self.transport.endpoint.authority().to_owned()
    }

    /// The kind that was named, or that the base path implies.
    pub fn kind(&self) -> Option<&'static ApiKind> {
        self.transport.kind
    }

    /// The domain that a signed login sends.
    pub fn domain(&self) -> &str {
        self.transport.settings.domain_for(self.transport.kind)
    }

    /// A `GET` of the route that a login posts to. It carries no credentials, so it cannot lock an
    /// account, and its status shows whether the server has that login.
    pub fn login_probe(&self, login: Login) -> Call {
        let probe = |path| {
            let route = Route {
                unsigned: true,
                ..Route::new("GET", path)
            };
            Call::of(self, &route)
        };
        match login {
            Login::Signed => probe(SIGNED_LOGIN),
            Login::Bearer => probe(BEARER_LOGIN).under(""),
        }
    }

    /// Logs in now.
    pub fn login(&self) -> CallFuture<()> {
        let Self { transport, session } = self.clone();
        CallFuture::new(async move { session.log_in(&transport).await })
    }

    /// Ends the session.
    pub fn logout(&self) -> CallFuture<()> {
        let Self { transport, session } = self.clone();
        CallFuture::new(async move { session.log_out(&transport).await })
    }

    /// Ends the session for good. From now on, calls fail instead of logging in again.
    pub fn close(&self) -> CallFuture<()> {
        self.session.close();
        self.logout()
    }
}

impl fmt::Debug for Handle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Handle");
        fields.field("host", &self.transport.endpoint.authority());
        if self.transport.settings.is_asm {
            fields.field("user", &self.session.credentials.user());
        }
        fields.finish_non_exhaustive()
    }
}
