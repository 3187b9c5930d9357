//! The messages in an appliance's error reply.

/// One message from an appliance's error reply.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
#[non_exhaustive]
pub struct Message {
    /// What went wrong.
    pub text: String,
}
