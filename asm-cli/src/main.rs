//! The `asm` command.
//!
//! `commands` builds the command line from the `catalog`, which regen writes from the spec. Signing,
//! retries, paging, waiting, the codecs and redaction are all the library's.

mod audit;
mod catalog;
mod commands;
mod connection;
mod document;
mod failure;
mod input;
mod options;
mod output;
mod terminal;

use std::process::ExitCode;

use crate::failure::Exit;

fn main() -> ExitCode {
    let Err(failure) = commands::run() else {
        return ExitCode::SUCCESS;
    };
    if failure.exit != Exit::ClosedPipe {
        terminal::say(&format!("error: {}", failure.message));
    }
    ExitCode::from(failure.exit as u8)
}
