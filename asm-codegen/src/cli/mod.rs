//! The `asm-codegen` command. `cargo xtask` runs the same subcommands with its own defaults.

pub mod diff;
pub mod import;
pub mod regen;
mod runtime_source;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::spec::Edition;
use crate::{Change, Diagnostics, Difference, printable};

const PROGRAM: &str = "asm-codegen";
/// The command that the `@generated` line of each file names.
const REGEN: &str = "asm-codegen regen";

const EXAMPLES: &str = "\
Examples:
  asm-codegen import openapi.yaml --out spec             Make a spec that you can edit
  asm-codegen import openapi.yaml --out spec --update    Merge a new version into it
  asm-codegen regen --spec spec --out client             Generate the crate
  asm-codegen regen --spec spec --out client --check     In CI: fail if the crate is out of date";

#[derive(Parser)]
#[command(name = PROGRAM, version, after_help = EXAMPLES)]
#[command(about = "Generates a Rust client from an OpenAPI document")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Turn an OpenAPI or Swagger document into a spec, of edition 2 unless you name another
    Import(import::Arguments),
    /// Generate a client crate from a spec
    Regen(regen::Arguments),
    /// Report every mistake in a spec, and write nothing
    Check {
        /// The folder of the spec
        #[arg(long, value_name = "DIR", default_value = "spec")]
        spec: PathBuf,
    },
    /// List what changed between two specs, and fail if it breaks Rust users
    Diff {
        #[command(flatten)]
        arguments: diff::Arguments,
        /// The folder of the spec in the working tree and in each revision
        #[arg(long, value_name = "DIR", default_value = "spec")]
        spec: PathBuf,
    },
    /// Print a script that completes this command in a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the command that this process's arguments name.
pub fn main() -> ExitCode {
    finish(match Arguments::parse().command {
        Command::Import(arguments) => import::run(arguments, REGEN, Edition::Two),
        Command::Regen(arguments) => regen::run(&arguments),
        Command::Check { spec } => check(&spec),
        Command::Diff { arguments, spec } => diff::run(arguments, &spec),
        Command::Completions { shell } => completions(shell),
    })
}

/// Prints the error of a command that failed, and returns the exit code.
pub fn finish(result: anyhow::Result<ExitCode>) -> ExitCode {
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
fn diagnostics(error: &anyhow::Error) -> Option<&Diagnostics> {
    match error.downcast_ref() {
        Some(crate::Error::Spec(diagnostics)) => Some(diagnostics),
        _ => error.downcast_ref(),
    }
}

fn wants_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none()
}

/// Reports every mistake in a spec.
pub fn check(spec: &Path) -> anyhow::Result<ExitCode> {
    let spec = crate::load(spec)?;
    let resources = spec.resources.values();
    let operations: usize = resources.map(|resource| resource.operations.len()).sum();
    eprintln!(
        "The spec is sound. Resources: {}, operations: {operations}, models: {}, enums: {}.",
        spec.resources.len(),
        spec.models.len(),
        spec.enums.len(),
    );
    Ok(ExitCode::SUCCESS)
}

fn completions(shell: clap_complete::Shell) -> anyhow::Result<ExitCode> {
    // clap_complete panics if a write fails, so it writes into memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), PROGRAM, &mut script);
    print(&script)?;
    Ok(ExitCode::SUCCESS)
}

/// Writes to standard output. A reader that has closed the pipe is no failure.
fn print(text: &[u8]) -> io::Result<()> {
    match io::stdout().write_all(text) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

/// Standard error has no buffer, so the lines are written together.
fn report_changes(changes: &[Change]) {
    let lines = changes.iter().map(|change| {
        let path = printable(shortened(&change.path).display());
        match change.difference {
            Difference::Missing => format!("created  {path}\n"),
            Difference::Stale => format!("updated  {path}\n"),
            Difference::Extra => format!("removed  {path}\n"),
            Difference::Foreign => format!("kept     {path} (not generated: move or delete it)\n"),
        }
    });
    eprint!("{}", String::from_iter(lines));
}

/// Makes a path relative to the current folder, if it is inside it, to keep messages short.
pub fn shortened(path: &Path) -> &Path {
    (std::env::current_dir().ok())
        .and_then(|current| path.strip_prefix(current).ok())
        .filter(|relative| !relative.as_os_str().is_empty())
        .unwrap_or(path)
}
