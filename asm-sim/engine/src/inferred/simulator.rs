use std::fmt;
use std::net::SocketAddr;

use asm_description::collections;

use super::Inferred;
use crate::call::values_in;
use crate::error::{Cause, Error};
use crate::fault::Fault;
use crate::http::{Certificate, Reply, Request};

/// A running simulator. It stops when dropped.
///
/// It has a thread and a runtime of its own, so it serves blocking and async tests alike.
#[must_use = "the simulator stops when it is dropped"]
pub struct Simulator(pub(super) crate::simulator::Simulator<Inferred>);

impl Simulator {
    /// Where it listens, such as `http://127.0.0.1:40123`.
    pub fn url(&self) -> &str {
        self.0.url()
    }

    /// The socket that it listens on.
    pub fn addr(&self) -> SocketAddr {
        self.0.addr()
    }

    /// The certificate that it presents, if it serves TLS.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.0.certificate()
    }

    /// Every request so far, in order of arrival.
    pub fn requests(&self) -> Vec<Request> {
        self.0.shared().requests.clone()
    }

    /// Like [`requests`](Self::requests), but also clears the record.
    pub fn take_requests(&self) -> Vec<Request> {
        std::mem::take(&mut self.0.shared().requests)
    }

    /// Adds a fault, which hits requests from now on.
    ///
    /// # Errors
    ///
    /// When its route is not served, its share is not from 0 to 1, or its reply is not valid HTTP.
    pub fn inject(&self, fault: Fault) -> Result<(), Error> {
        self.0.inject(fault)
    }

    /// Removes every injected fault.
    pub fn clear_faults(&self) {
        self.0.shared().faults.clear();
    }

    /// Has your function answer a route such as `GET /pets/{id}`, or one path. The spec need not have it.
    ///
    /// Credentials are still checked, and faults still come first.
    ///
    /// # Errors
    ///
    /// When `route` is not a method and a path.
    pub fn handle(
        &self,
        route: &str,
        handler: impl Fn(&Request) -> Reply + Send + Sync + 'static,
    ) -> Result<(), Error> {
        self.0.handle(route, handler)
    }

    /// The stored item at a path such as `/pets/7`, as JSON, or `None` if it does not exist.
    ///
    /// This is not a request: it is not recorded, no fault hits it, and no job advances.
    ///
    /// # Errors
    ///
    /// When the path is not that of an item.
    pub fn item(&self, path: &str) -> Result<Option<String>, Error> {
        let (router, state) = (self.0.router(), &mut self.0.shared().state);
        let path = router.spec_path(path).into_owned();
        let found = ["GET", "DELETE"].into_iter().find_map(|method| {
            let (_, operation) = router.operation_at(method, &path)?;
            let shape = Some(collections::shape(&operation.route))
                .filter(|shape| state.layer.plan.homes.contains_key(shape))?;
            Some((shape, values_in(operation, &path).ok()?))
        });
        let expected = "an item, such as `/users/7`";
        let (shape, values) = found.ok_or_else(|| Error::new(Cause::Path { path, expected }))?;
        let located = state.locate(
            &shape,
            &Vec::from_iter(values.into_iter().map(|(_, value)| value)),
        );
        let last = located.ok().and_then(|located| located.last);
        Ok(last
            .filter(|last| last.model == state.layer.plan.homes[&shape].model)
            .map(|last| last.item.to_string()))
    }

    /// Each route with what it does, such as `create Pet` or `canned`.
    pub fn operations(&self) -> Vec<(String, String)> {
        let (api, shared) = (self.0.router().api, self.0.shared());
        let routes = api
            .resources
            .iter()
            .flat_map(|resource| resource.originals())
            .map(|operation| operation.route.to_string());
        let described = routes.map(|route| {
            let action = shared.state.layer.action(&route);
            let does = action.map(|action| {
                format!(
                    "{} {}",
                    format!("{:?}", action.role).to_lowercase(),
                    action.model
                )
            });
            (route, does.unwrap_or_else(|| "canned".to_owned()))
        });
        described.collect()
    }
}

impl fmt::Debug for Simulator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_tuple("Simulator")
            .field(&self.url())
            .finish()
    }
}
