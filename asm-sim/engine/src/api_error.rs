/// An error reply. The layer gives it a body.
#[derive(Clone, Debug)]
pub struct ApiError {
    /// The HTTP status.
    pub status: u16,
    /// A short name for the kind of error.
    pub code: &'static str,
    /// What went wrong.
    pub message: String,
}

impl ApiError {
    pub(crate) fn new(status: u16, code: &'static str, message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            status,
            code,
            message,
        }
    }

    /// The spec does not allow the request.
    pub fn violates_spec(status: u16, message: impl Into<String>) -> Self {
        Self::new(status, "SIM_SPEC", message)
    }

    /// The request is valid, but the stored items rule it out, as with a duplicate name.
    pub fn violates_state(status: u16, message: impl Into<String>) -> Self {
        Self::new(status, "SIM_STATE", message)
    }

    /// The credentials are missing or wrong.
    pub fn unauthorized(message: impl Into<String>) -> Self {
        Self::new(401, "SIM_AUTH", message)
    }

    pub(crate) fn not_simulated(what: &str) -> Self {
        Self::violates_spec(501, format!("{what} is not simulated"))
    }

    /// No item of the model has this id.
    pub fn not_found(model: &str, id: &str) -> Self {
        Self::violates_state(404, format!("No {model} was found for {id}"))
    }
}
