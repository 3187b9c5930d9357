/// An error status, and what its ASM error body says.
#[derive(Clone, Debug)]
pub(crate) struct Refusal {
    pub status: u16,
    pub code: &'static str,
    pub message: String,
}

impl Refusal {
    pub fn new(status: u16, code: &'static str, message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            status,
            code,
            message,
        }
    }

    /// The request is one that the spec does not allow, whatever the appliance holds.
    pub fn against_spec(status: u16, message: impl Into<String>) -> Self {
        Self::new(status, "SIM_SPEC", message)
    }

    /// The request is well formed, but does not suit what the appliance holds.
    pub fn against_state(status: u16, message: impl Into<String>) -> Self {
        Self::new(status, "SIM_STATE", message)
    }

    pub fn unauthorized(message: impl Into<String>) -> Self {
        Self::new(401, "SIM_AUTH", message)
    }

    pub fn not_found(model: &str, id: &str) -> Self {
        Self::against_state(404, format!("No {model} was found for {id}"))
    }
}
