//! The maintainer's commands, run as `cargo xtask <command>`.

mod delegate;
mod diff;
mod fuzz;
mod import;
mod project;
mod regen;

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};

use anyhow::Context;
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
    /// Turn an OpenAPI or Swagger document into a spec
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
        Command::Check { spec } => check(spec),
        Command::Import(arguments) => import::run(arguments),
        Command::Diff(arguments) => diff::run(arguments),
        Command::Bench(arguments) => delegate::bench(arguments),
        Command::Compat(arguments) => delegate::compat(arguments),
        Command::Fuzz(arguments) => fuzz::run(arguments),
        Command::Ci => hand_over(process::Command::new("bash").arg(root().join(".ci/run"))),
    };
    result.unwrap_or_else(|error| {
        match diagnostics(&error) {
            Some(diagnostics) if wants_colour() => eprintln!("{}", diagnostics.styled()),
            Some(diagnostics) => eprintln!("{diagnostics}"),
            None => eprintln!("error: {error:#}"),
        }
        ExitCode::FAILURE
    })
}

/// The mistakes in a spec or a document, if those are the error. They are printed in their own layout.
fn diagnostics(error: &anyhow::Error) -> Option<&asm_codegen::Diagnostics> {
    match error.downcast_ref() {
        Some(asm_codegen::Error::Spec(diagnostics)) => Some(diagnostics),
        _ => error.downcast_ref(),
    }
}

fn wants_colour() -> bool {
    std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none()
}

fn check(spec: Option<PathBuf>) -> anyhow::Result<ExitCode> {
    let spec = asm_codegen::load(&spec.unwrap_or_else(own_spec))?;
    let operations: usize = spec.resources.values().map(|it| it.operations.len()).sum();
    eprintln!(
        "The spec is sound. Resources: {}, operations: {operations}, models: {}, enums: {}.",
        spec.resources.len(),
        spec.models.len(),
        spec.enums.len(),
    );
    Ok(ExitCode::SUCCESS)
}

/// Runs a command with this process's input and output. Any failure becomes exit code 1.
fn hand_over(command: &mut process::Command) -> anyhow::Result<ExitCode> {
    let status = (command.status()).with_context(|| format!("cannot start {command:?}"))?;
    Ok(ExitCode::from(u8::from(!status.success())))
}

fn own_spec() -> PathBuf {
    shortened(&root().join(project::SPEC)).to_owned()
}

/// Makes a path relative to the current folder, if it is inside it, to keep messages short.
fn shortened(path: &Path) -> &Path {
    (std::env::current_dir().ok())
        .and_then(|current| path.strip_prefix(current).ok())
        .filter(|relative| !relative.as_os_str().is_empty())
        .unwrap_or(path)
}
