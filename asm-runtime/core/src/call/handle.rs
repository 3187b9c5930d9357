//! What a generated client wraps.

use std::fmt;
use std::sync::Arc;

use super::CallFuture;
use crate::auth::{Policy, Session};
use crate::transport::{ApiKind, Transport};

/// One server, and one user's session with it. Clones share both.
#[derive(Clone)]
pub struct Handle {
    pub(crate) transport: Arc<Transport>,
    pub(crate) session: Arc<Session>,
}

impl Handle {
    pub(crate) fn new(transport: Arc<Transport>, auth: Policy) -> Self {
        let session = Arc::new(Session::new(auth));
        Self { transport, session }
    }

    /// The server's name or address, with its port if that is not the usual one.
    pub fn host(&self) -> String {
        self.transport.endpoint.authority().to_owned()
    }

    /// The kind that was named, or that the base path implies.
    pub fn kind(&self) -> Option<&'static ApiKind> {
        self.transport.kind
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
        if let Some(scheme) = &self.session.policy.scheme {
            fields.field("user", &scheme.account().map(|account| &account.user));
        }
        fields.finish_non_exhaustive()
    }
}
