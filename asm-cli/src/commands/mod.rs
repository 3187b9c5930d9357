//! The command line, and what each command does.

mod api;
mod body;
mod body_help;
mod by_name;
mod confirm;
mod convert;
mod download;
mod edit;
mod erasure;
mod explain;
mod flags;
mod help;
mod listing;
mod login;
mod operation;
mod parameters;
mod request;
mod tasks;
mod tree;
mod wait;
mod watch;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{ArgMatches, FromArgMatches, Subcommand};
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use self::operation::Invocation;
pub use self::request::start_call;
use crate::audit;
use crate::catalog::RESOURCES;
use crate::connection::LogoutGuard;
use crate::failure::{Failure, Result};
use crate::options::{ErrorFormat, Options};
use crate::site;

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  asm completions bash > ~/.local/share/bash-completion/completions/asm
  asm completions fish > ~/.config/fish/completions/asm.fish";

/// The commands that are not resources.
#[derive(Subcommand)]
#[command(about = None, long_about = None)]
enum Tool {
    /// Test a login, and save it as a profile without its password
    Login(login::Arguments),
    #[command(flatten)]
    Task(tasks::Task),
    /// Make any signed call, whether the spec has it or not
    Api(api::Arguments),
    /// Create or change whatever differs from a site file
    Apply(site::apply::Arguments),
    /// Compare an appliance, or saved bodies, with the spec
    Audit(audit::Arguments),
    /// Convert a saved body between JSON, XML and YAML, offline
    Convert(convert::Arguments),
    /// Show the members of a model, with their types, values and meanings, offline
    #[command(before_help = explain::EXAMPLES)]
    Explain(explain::Arguments),
    /// Print the settings, networks, groups, users, credentials and templates as a site file
    Export(site::export::Arguments),
    /// Print the script that completes commands in a shell
    #[command(before_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command, reports its error if it has one, and returns the exit code.
pub fn run() -> ExitCode {
    let matches = help::parse_or_exit();
    let options = match parsed::<Options>(&matches) {
        Ok(options) => options,
        Err(failure) => return failure.report(ErrorFormat::default()),
    };
    match dispatch(&options, &matches) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(options.error_format),
    }
}

fn dispatch(options: &Options, matches: &ArgMatches) -> Result<()> {
    let _logout = LogoutGuard;
    if options.verbose > 0 {
        trace();
    }
    let (name, inner) = subcommand(matches)?;
    if let Some(resource) = RESOURCES.iter().find(|it| tree::name(it) == name) {
        let (name, inner) = subcommand(inner)?;
        if let Some(operation) = resource.operations.iter().find(|it| it.name == name) {
            let outcome = Invocation::new(options, resource, operation, inner)?.run();
            return outcome.map_err(|failure| by_name::suggest(failure, operation, inner));
        }
        if let Some(update) = edit::update_of(resource).filter(|_| name == edit::NAME) {
            return edit::run(options, resource, update, inner);
        }
        if let Some(waiter) = resource.waiters.iter().find(|it| it.name == name) {
            let poll = &resource.operations[waiter.poll];
            return wait::run(&Invocation::new(options, resource, poll, inner)?, waiter);
        }
    }
    match parsed(matches)? {
        Tool::Login(arguments) => login::run(options, &arguments),
        Tool::Task(task) => task.run(options),
        Tool::Api(arguments) => api::run(options, &arguments),
        Tool::Apply(arguments) => site::apply::run(options, &arguments),
        Tool::Export(_) => site::export::run(options),
        Tool::Audit(arguments) => audit::run(options, &arguments),
        Tool::Convert(arguments) => convert::run(options, &arguments),
        Tool::Explain(arguments) => explain::run(options, &arguments),
        Tool::Completions { shell } => completions(shell),
    }
}

fn parsed<T: FromArgMatches>(matches: &ArgMatches) -> Result<T> {
    T::from_arg_matches(matches).map_err(|error| Failure::usage(error.to_string()))
}

fn subcommand(matches: &ArgMatches) -> Result<(&str, &ArgMatches)> {
    (matches.subcommand()).ok_or_else(|| Failure::usage("a command is missing; try --help"))
}

/// Shows only the library's own traces, because those of other crates may hold secrets.
fn trace() {
    let lines = tracing_subscriber::fmt::layer()
        .with_writer(io::stderr)
        .with_target(false)
        .log_internal_errors(false);
    let ours = Targets::new().with_target("asm_runtime", Level::TRACE);
    tracing_subscriber::registry().with(lines).with(ours).init();
}

fn completions(shell: clap_complete::Shell) -> Result<()> {
    // Write to memory first: clap_complete panics on a write error, such as a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut tree::command(), "asm", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
