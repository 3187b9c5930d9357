//! A running simulator, and what a test can ask of it.

use std::net::SocketAddr;
use std::sync::{Arc, MutexGuard};

use asm_description::Api;
use percent_encoding::percent_decode_str;

use crate::active_faults::target;
use crate::error::{Cause, Error};
use crate::fault::Fault;
use crate::http::{Certificate, Reply, Request, self_signed};
use crate::layer::Layer;
use crate::lookup::{item_model, names_item};
use crate::routing::Router;
use crate::server::Server;
use crate::service::{Service, Shared};
use crate::settings::Settings;
use crate::state::jobs::JobState;

const ITEM: &str = "an item, such as `/users/7`";
const COLLECTION: &str = "a collection, such as `/users`";

/// A server on a thread of its own. It stops when dropped.
pub struct Simulator<L> {
    url: String,
    certificate: Option<Certificate>,
    service: Arc<Service<L>>,
    server: Server,
}

impl<L: Layer> Simulator<L> {
    /// Starts serving the API. `layer` is given a seeded generator of its own, for keys and tokens.
    pub fn start(
        api: &'static Api,
        settings: &Settings,
        layer: impl FnOnce(fastrand::Rng) -> L,
    ) -> Result<Self, Error> {
        let service = Arc::new(Service::new(api, settings, layer)?);
        let (certificate, acceptor) = settings.tls.then(self_signed).transpose()?.unzip();
        let server = Server::start(settings.port, acceptor, Arc::clone(&service))?;
        let scheme = if settings.tls { "https" } else { "http" };
        Ok(Self {
            url: format!("{scheme}://{}", server.addr()),
            certificate,
            service,
            server,
        })
    }

    /// Where it listens, such as `http://127.0.0.1:40123`.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// The socket that it listens on.
    pub fn addr(&self) -> SocketAddr {
        self.server.addr()
    }

    /// The certificate that it presents, if it serves TLS.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }

    /// The recorded requests, the faults, the clock and the state. Requests wait while this is held.
    pub fn shared(&self) -> MutexGuard<'_, Shared<L>> {
        self.service.shared()
    }

    /// Adds a fault, which hits requests from now on.
    pub fn inject(&self, fault: Fault) -> Result<(), Error> {
        let added = self.shared().faults.add(fault, &self.service.router);
        added.map_err(|reason| Error::new(Cause::Fault(reason)))
    }

    /// Has a function answer a route or a path, which the spec need not have.
    pub fn handle(
        &self,
        route: &str,
        handler: impl Fn(&Request) -> Reply + Send + Sync + 'static,
    ) -> Result<(), Error> {
        let target = target(route, false, self.router())
            .map_err(|reason| Error::new(Cause::Handler(reason)))?;
        self.shared().handlers.push((target, Arc::new(handler)));
        Ok(())
    }

    pub(crate) fn router(&self) -> &Router {
        &self.service.router
    }

    /// The stored item at the path of a `get` operation, as JSON. No fault hits this, and no job advances.
    pub fn item(&self, path: &str) -> Result<Option<String>, Error> {
        let state = &mut self.shared().state;
        let item = match self.locate(path, "get", ITEM)? {
            (model, Some(id)) => state.collection(model).get(&id).ok(),
            (model, None) => state.singletons.get(model).cloned(),
        };
        Ok(item.map(|item| item.to_string()))
    }

    /// The ids of the stored items at the path of a `list` operation.
    pub fn ids(&self, path: &str) -> Result<Vec<String>, Error> {
        let (model, _) = self.locate(path, "list", COLLECTION)?;
        let mut shared = self.shared();
        let all = shared.state.collection(model);
        Ok(all.iter().map(|item| all.id_of(item)).collect())
    }

    /// The true state of the latest job on the item at the path of a `get` operation.
    pub fn last_job(&self, path: &str) -> Result<Option<JobState>, Error> {
        let (model, id) = self.locate(path, "get", ITEM)?;
        Ok(id.and_then(|id| self.shared().state.last_jobs.get(&(model, id)).copied()))
    }

    /// The model and the id, if any, in a path of the operation that has this key.
    fn locate(
        &self,
        path: &str,
        key: &str,
        expected: &'static str,
    ) -> Result<(&'static str, Option<String>), Error> {
        let path = self.service.router.spec_path(path).into_owned();
        if let Some((resource, operation)) = self.service.router.operation_at("GET", &path)
            && operation.key == key
            && let Some(model) = item_model(resource)
        {
            let id = path.rsplit('/').next().filter(|_| names_item(operation));
            let id = id.map(|id| percent_decode_str(id).decode_utf8_lossy().into_owned());
            return Ok((model, id));
        }
        Err(Error::new(Cause::Path { path, expected }))
    }
}
