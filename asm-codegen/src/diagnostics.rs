//! What is wrong with a spec.

/// Every mistake that was found in a spec. `Display` prints them all.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Diagnostics(pub(crate) String);
