/// An error reply: its HTTP status, and the code and message of its ASM error body.
#[derive(Clone, Debug)]
pub(crate) struct ApiError {
    pub status: u16,
    pub code: &'static str,
    pub message: String,
}

impl ApiError {
    pub fn new(status: u16, code: &'static str, message: impl Into<String>) -> Self {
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

    pub fn unauthorized(message: impl Into<String>) -> Self {
        Self::new(401, "SIM_AUTH", message)
    }

    pub fn not_found(model: &str, id: &str) -> Self {
        Self::violates_state(404, format!("No {model} was found for {id}"))
    }
}
