//! What a generated client runs on: transport, login, signing, paging, JSON and XML.
//!
//! Depend on `asm-generated`, which re-exports everything here.
//!
//! This crate is `asm-runtime-core` with ASM's login, XML and legacy encodings always on. They cannot
//! be features here, because generated crates depend on this one with `default-features = false`.

#[doc(inline)]
pub use asm_runtime_core::*;
