//! The `asm` command.
//!
//! `commands` builds the command line from the `catalog`, which regen writes from the spec. Signing,
//! retries, paging, waiting, the codecs and redaction are done by the library.

mod assignments;
mod audit;
mod catalog;
mod changes;
mod columns;
mod commands;
mod confirmation;
mod connection;
mod document;
mod failure;
mod hidden;
mod input;
mod interrupt;
mod items;
mod member_path;
mod options;
mod output;
mod patch;
mod placeholders;
mod recording;
mod schema;
mod selection;
mod site;
mod suggester;
mod terminal;
mod validation;
mod values;
mod variables;
mod yaml;

use std::process::ExitCode;

fn main() -> ExitCode {
    commands::run()
}
