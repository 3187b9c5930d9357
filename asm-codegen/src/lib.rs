//! Turns the API spec into a Rust client, reference pages and OpenAPI.
//!
//! The passes are `read`, `check`, `lower`, `emit` and `write`, each a function from one value to the next.

mod check;
mod diagnostics;
pub mod diff;
pub mod emit;
#[expect(
    missing_docs,
    reason = "the fields mirror the documented keys of the spec"
)]
pub mod ir;
mod load;
mod lower;
mod names;
pub mod outputs;
mod read;
pub mod spec;
pub mod write;

pub use diagnostics::Diagnostics;
pub use load::load;
pub use lower::lower;
