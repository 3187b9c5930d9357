//! The `asm` command: the command engine, with ASM's description and ASM's own layer.
//!
//! ```text
//! tasks             discover, deploy, describe, retry, scale, teardown and firmware
//! templates         the rules for templates in edits and site files
//! template_values   the values that fill a template
//! login             the client, its two logins, and how a host's kind is found
//! help              examples, and the layout of the first page
//! ```

mod help;
mod login;
mod tasks;
mod template_values;
mod templates;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use asm_cli_engine::commands::Program;
use asm_cli_engine::described::Described;
use asm_cli_engine::terminal::names::Names;
use asm_description::Api;

fn main() -> ExitCode {
    program().run()
}

fn program() -> Program {
    let api = Api::from_json(include_str!("api.json")).expect("regen writes a valid description");
    let described = Described::new(api);
    Program {
        described,
        names: Names {
            program: "asm",
            prefix: "ASM_",
            server: "appliance",
        },
        version: env!("CARGO_PKG_VERSION"),
        help: help::HELP,
        connector: Box::leak(Box::new(login::Logins(described))),
        rules: &templates::TemplateRules,
        tasks: &tasks::AsmTasks,
    }
}
