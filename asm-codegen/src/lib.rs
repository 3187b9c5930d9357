//! Turns the API spec into a Rust client, reference pages and OpenAPI.
//!
//! A spec goes through `read`, `check`, `lower`, `emit` and `write`, in that order.

mod check;
mod diagnostics;
pub mod diff;
pub mod emit;
pub mod import;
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

pub use diagnostics::{Diagnostics, printable};
pub use load::load;
pub use lower::lower;
