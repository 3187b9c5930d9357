//! Generates crates from other specs, and has cargo build them.

mod diff;
mod fixed;
mod random;
mod scratch;
mod wire;
mod words;
