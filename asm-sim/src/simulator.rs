use std::fmt;
use std::net::SocketAddr;

use crate::appliance::{API, Appliance};
use crate::builder::ADMIN;
use crate::{ApiKey, Builder, Certificate, Error, Fault, JobState, Reply, Request};

/// A running simulated appliance. It stops when dropped.
///
/// It has a thread and a runtime of its own, so it serves blocking and async tests alike.
#[must_use = "the simulator stops when it is dropped"]
pub struct Simulator {
    engine: asm_sim_engine::Simulator<Appliance>,
}

impl Simulator {
    /// Starts one with the default settings. The login is `admin` with the password `admin`.
    ///
    /// # Errors
    ///
    /// When the system refuses a socket or a thread.
    pub fn start() -> Result<Self, Error> {
        Self::builder().start()
    }

    /// The default settings, to change before starting.
    pub fn builder() -> Builder {
        Builder::default()
    }

    pub(crate) fn start_with(builder: &Builder) -> Result<Self, Error> {
        let layer = |random| Appliance::new(builder, random);
        let engine = asm_sim_engine::Simulator::start(&API, &builder.engine_settings(), layer)?;
        Ok(Self { engine })
    }

    /// Where it listens, such as `http://127.0.0.1:40123`.
    pub fn url(&self) -> &str {
        self.engine.url()
    }

    /// The socket that it listens on.
    pub fn addr(&self) -> SocketAddr {
        self.engine.addr()
    }

    /// The certificate that it presents, if it serves [TLS](Builder::tls).
    pub fn certificate(&self) -> Option<&Certificate> {
        self.engine.certificate()
    }

    /// Every request so far, in order of arrival.
    pub fn requests(&self) -> Vec<Request> {
        self.engine.shared().requests.clone()
    }

    /// Like [`requests`](Self::requests), but also clears the record.
    pub fn take_requests(&self) -> Vec<Request> {
        std::mem::take(&mut self.engine.shared().requests)
    }

    /// The stored item at a path such as `/Network/n1` or `/NTP`, as JSON, or `None` if it does not exist.
    ///
    /// This is not a request: it is not recorded, no fault hits it, and no job advances.
    ///
    /// # Errors
    ///
    /// When the path is not that of a resource's `get` operation.
    pub fn item(&self, path: &str) -> Result<Option<String>, Error> {
        self.engine.item(path)
    }

    /// The ids of the stored items of a collection such as `/Network`, in the order of an unsorted list.
    ///
    /// # Errors
    ///
    /// When the path is not that of a resource's `list` operation.
    pub fn ids(&self, path: &str) -> Result<Vec<String>, Error> {
        self.engine.ids(path)
    }

    /// The true state of the latest job on an [item](Self::item), whatever its status shows, or `None`
    /// if no job was asked for. It is still known after the item has been removed.
    ///
    /// # Errors
    ///
    /// When the path is not that of a resource's `get` operation.
    pub fn last_job(&self, path: &str) -> Result<Option<JobState>, Error> {
        self.engine.last_job(path)
    }

    /// Adds a fault, which hits requests from now on.
    ///
    /// # Errors
    ///
    /// When its route is not served, its share is not from 0 to 1, or its reply is not valid HTTP.
    pub fn inject(&self, fault: Fault) -> Result<(), Error> {
        self.engine.inject(fault)
    }

    /// Has your function answer a route such as `GET /NTP`, or one path. The spec need not have it.
    ///
    /// Logins and faults still come first.
    ///
    /// # Errors
    ///
    /// When `route` is not a method and a path.
    pub fn handle(
        &self,
        route: &str,
        handler: impl Fn(&Request) -> Reply + Send + Sync + 'static,
    ) -> Result<(), Error> {
        self.engine.handle(route, handler)
    }

    /// Removes every injected fault, and ends a [restart](Fault::restart) in progress.
    pub fn clear_faults(&self) {
        self.engine.shared().faults.clear();
    }

    /// Issues an API key and secret for `admin`, without a login request.
    pub fn issue_key(&self) -> ApiKey {
        self.engine.shared().state.layer.sessions.issue_key(ADMIN)
    }

    /// Revokes every API key and bearer access token, so that their next use is answered 401.
    pub fn expire_keys(&self) {
        self.engine.shared().state.layer.sessions.expire_keys();
    }

    /// Revokes every bearer refresh token.
    pub fn expire_refresh_tokens(&self) {
        self.engine
            .shared()
            .state
            .layer
            .sessions
            .expire_refresh_tokens();
    }

    /// Sets the appliance's clock ahead of this machine's, or behind it if negative.
    ///
    /// The `Date` header shows that clock. A request whose timestamp is more than 5 minutes off gets a 401.
    pub fn skew_clock(&self, seconds: i64) {
        self.engine.shared().skew_seconds = seconds;
    }
}

impl fmt::Debug for Simulator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Simulator");
        fields.field("url", &self.url()).finish_non_exhaustive()
    }
}
