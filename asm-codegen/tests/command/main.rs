//! The `asm-codegen` command, run in a user's project.

mod basics;
mod overlay;
mod own_crate;
mod project;
mod update;
