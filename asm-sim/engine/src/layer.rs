//! What a product adds to the engine.

use asm_description::{Api, Operation};
use jiff::Timestamp;

use crate::api_error::ApiError;
use crate::http::{Reply, Request};
use crate::state::Behavior;

/// One product's logins and error bodies, besides its [`Behavior`].
pub trait Layer: Behavior + Send + 'static {
    /// Who is logged in.
    fn sessions(&mut self) -> &mut dyn Sessions;

    /// The content type and the text of an error reply.
    fn error_body(
        error: &ApiError,
        _: &Request,
        _: (&Api, Option<&Operation>),
        now: Timestamp,
    ) -> (&'static str, String);

    /// The status with which an operation refuses a call.
    fn error_status(error: &ApiError, _: &Operation) -> u16 {
        error.status
    }
}

/// Logins and credentials. By default every request is accepted.
pub trait Sessions {
    /// The user who sent a request that needs credentials. The operation is absent if no route matches.
    fn identify(
        &self,
        _: &Request,
        _: Option<&Operation>,
        _now: Timestamp,
    ) -> Result<String, ApiError> {
        Ok(String::new())
    }

    /// The routes of logins outside the description and its base path, such as `POST /login`.
    /// Each comes with whether the simulated kind has it.
    fn routes(&self) -> Vec<(String, bool)> {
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
