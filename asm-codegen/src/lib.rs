//! Turns an API spec into a Rust client, reference pages and OpenAPI.
//!
//! Most projects use the `asm-codegen` command, or call [`build`] from a build script. Both run a
//! [`Generator`].
//!
//! A spec goes through `read`, `check`, `lower`, `emit` and `write`, in that order. [`import`] makes a
//! spec from an OpenAPI document, and [`diff`] says what a change to a spec breaks.

mod build_script;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod diagnostics;
pub mod diff;
pub mod emit;
mod generator;
pub mod import;
mod kept;
mod load;
mod lower;
mod names;
mod read;
pub mod spec;
mod write;

pub use asm_description as ir;
pub use build_script::{BuildError, build};
pub use diagnostics::{Diagnostics, printable};
pub use generator::{Error, Generated, Generator, Output};
pub use load::load;
pub use lower::lower;
pub use write::{Change, Difference, Error as WriteError};

/// Drops a large tree on another thread, since freeing it takes about a third as long as building it.
fn free_later(value: impl Send + 'static) {
    rayon::spawn(move || drop(value));
}
