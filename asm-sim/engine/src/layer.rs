//! What a product adds to the engine. `()` is the layer that adds nothing.

use jiff::Timestamp;
use serde_json::json;

use crate::api_error::ApiError;
use crate::http::{Reply, Request};
use crate::state::{Behavior, JobHooks};

/// One product's logins and error bodies, besides its [`Behavior`].
pub trait Layer: Behavior + Send + 'static {
    /// Who is logged in.
    fn sessions(&mut self) -> &mut dyn Sessions;

    /// The content type and the text of an error reply.
    fn error_body(error: &ApiError, _: &Request, _now: Timestamp) -> (&'static str, String) {
        let body = json!({"code": error.code, "message": error.message});
        ("application/json", body.to_string())
    }
}

/// Logins and credentials. By default every request is accepted.
pub trait Sessions {
    /// The user who sent a request that needs credentials.
    fn identify(&self, _: &Request, _now: Timestamp) -> Result<String, ApiError> {
        Ok(String::new())
    }

    /// The routes of logins outside the description and its base path, such as `POST /login`.
    /// Each comes with whether the simulated kind has it.
    fn routes(&self) -> Vec<(&'static str, bool)> {
        Vec::new()
    }

    /// Answers a request to one of those routes.
    fn answer(&mut self, route: &str, _: &Request, _now: Timestamp) -> Result<Reply, ApiError> {
        Err(ApiError::not_simulated(route))
    }

    /// Revokes the credentials that a request carries.
    fn revoke(&mut self, _: &Request) {}

    /// Forgets every login, because the server restarts.
    fn restart(&mut self) {}
}

impl Layer for () {
    fn sessions(&mut self) -> &mut dyn Sessions {
        self
    }
}

impl Sessions for () {}
impl Behavior for () {}
impl JobHooks for () {}
