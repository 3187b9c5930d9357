//! The maintainer's commands, run as `cargo xtask <command>`.

mod delegate;
mod fuzz;
mod project;
mod regen;

use std::path::PathBuf;
use std::process::{self, ExitCode};

use anyhow::Context;
use asm_codegen::cli::{self, diff, import, shortened};
use asm_codegen::spec::Edition;
use clap::{Parser, Subcommand};

use crate::project::root;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "The maintainer's commands")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write the client and everything else that comes from the spec
    Regen(regen::Arguments),
    /// Report every mistake in a spec, and write nothing
    Check {
        /// The folder of the spec [default: spec]
        #[arg(long, value_name = "DIR")]
        spec: Option<PathBuf>,
    },
    /// Turn an OpenAPI or Swagger document into a spec, of edition 1 unless you name another
    Import(import::Arguments),
    /// List what changed between two specs, and fail if it breaks Rust users
    Diff(diff::Arguments),
    /// Measure the generator and the client against progenitor
    Bench(delegate::Arguments),
    /// Compare the working tree with the released commit, and fail if a user would break
    Compat(delegate::Arguments),
    /// Fuzz the parsers for a given time (needs a C++ compiler)
    Fuzz(fuzz::Arguments),
    /// Run every check that a change must pass (needs bash, git and Python)
    Ci,
}

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Regen(arguments) => regen::run(arguments),
        Command::Check { spec } => cli::check(&spec.unwrap_or_else(own_spec)),
        Command::Import(arguments) => import::run(arguments, project::REGEN, Edition::One),
        Command::Diff(arguments) => diff::run(arguments, &own_spec()),
        Command::Bench(arguments) => delegate::bench(arguments),
        Command::Compat(arguments) => delegate::compat(arguments),
        Command::Fuzz(arguments) => fuzz::run(arguments),
        Command::Ci => hand_over(process::Command::new("bash").arg(root().join(".ci/run"))),
    };
    cli::finish(result)
}

/// Runs a command with this process's input and output. Any failure becomes exit code 1.
fn hand_over(command: &mut process::Command) -> anyhow::Result<ExitCode> {
    let status = (command.status()).with_context(|| format!("cannot start {command:?}"))?;
    Ok(ExitCode::from(u8::from(!status.success())))
}

fn own_spec() -> PathBuf {
    shortened(&root().join(project::SPEC)).to_owned()
}
