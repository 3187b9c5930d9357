//! The state that a client's clones share.

mod builder;
#[cfg(feature = "rustls")]
mod certificate;
mod connections;
mod endpoint;
mod env;
mod proxy;
mod settings;
mod tls_advice;
mod trust;
#[cfg(feature = "rustls")]
mod verifier;

use std::fmt;
use std::sync::Arc;

pub use self::builder::{ClientBuilder, builder};
use self::connections::Connections;
pub(crate) use self::connections::PerRuntime;
pub(crate) use self::endpoint::Endpoint;
pub use self::env::{builder_from_env, env_variable};
pub use self::settings::Api;
use self::settings::Settings;
pub(crate) use self::tls_advice::tls_failure;
use crate::Secret;
use crate::auth::{Clock, Session};
use crate::call::CallFuture;
use crate::error::Error;

/// What a generated client wraps: one appliance, and one user's session with it.
#[derive(Clone)]
pub struct Transport {
    pub(crate) appliance: Arc<Appliance>,
    pub(crate) session: Arc<Session>,
}

/// What all users of one appliance share.
pub(crate) struct Appliance {
    pub settings: Settings,
    pub endpoint: Endpoint,
    pub connections: Connections,
    pub clock: Clock,
}

impl Transport {
    fn new(settings: Settings) -> Result<Self, Error> {
        let endpoint = Endpoint::parse(&settings.host, settings.api.base_path)?;
        settings.check(&endpoint)?;
        Ok(Self {
            session: Arc::new(Session::new(settings.credentials.clone())),
            appliance: Arc::new(Appliance {
                connections: Connections::new(&settings, &endpoint)?,
                clock: Clock::default(),
                settings,
                endpoint,
            }),
        })
    }

    /// The same appliance and connections, with a separate session for another user.
    #[must_use]
    pub fn as_user(&self, user: String, password: Secret) -> Self {
        let credentials = self.session.credentials.for_user(user, password);
        Self {
            appliance: Arc::clone(&self.appliance),
            session: Arc::new(Session::new(credentials)),
        }
    }

    /// Logs in now.
    pub fn login(&self) -> CallFuture<()> {
        let transport = self.clone();
        CallFuture::new(async move { crate::auth::log_in(&transport).await })
    }

    /// Ends the session.
    pub fn logout(&self) -> CallFuture<()> {
        let transport = self.clone();
        CallFuture::new(async move { crate::auth::log_out(&transport).await })
    }

    /// Ends the session for good. From now on, calls fail instead of logging in again.
    pub fn close(&self) -> CallFuture<()> {
        self.session.close();
        self.logout()
    }
}

impl AsRef<Transport> for Transport {
    fn as_ref(&self) -> &Self {
        self
    }
}

impl fmt::Debug for Transport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Transport")
            .field("host", &self.appliance.endpoint.authority())
            .field("user", &self.session.credentials.user())
            .finish_non_exhaustive()
    }
}
