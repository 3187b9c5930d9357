//! The `asm` command.
//!
//! `commands` builds the command line from the `catalog`, which regen writes from the spec. Signing,
//! retries, paging, waiting, the codecs and redaction are done by the library.

mod audit;
mod catalog;
mod columns;
mod commands;
mod confirmation;
mod connection;
mod document;
mod failure;
mod input;
mod items;
mod options;
mod output;
mod recording;
mod selection;
mod terminal;

use std::process::ExitCode;

fn main() -> ExitCode {
    commands::run()
}
