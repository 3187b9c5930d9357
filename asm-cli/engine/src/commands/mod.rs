//! The command line, and what each command does.

mod api;
mod apply;
mod audit;
mod body;
mod body_help;
pub mod by_name;
mod confirm;
pub mod confirmation;
mod convert;
mod download;
mod edit;
mod erasure;
mod explain;
mod export;
pub mod flags;
mod grammar;
mod help;
mod invocation;
mod listing;
mod login;
mod operation;
mod options;
mod parameters;
mod profiles;
mod program;
pub mod request;
pub mod suggester;
pub mod wait;
mod watch;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{ArgMatches, FromArgMatches, Subcommand};
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use self::invocation::Invocation;
pub use self::options::Options;
pub use self::program::{Context, Help, Program, Tasks};
use crate::connection::LogoutGuard;
use crate::terminal::failure::{ErrorFormat, Failure, Result};

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  {PROGRAM} completions bash > ~/.local/share/bash-completion/completions/{PROGRAM}
  {PROGRAM} completions fish > ~/.config/fish/completions/{PROGRAM}.fish";

/// The commands that are not resources.
#[derive(Subcommand)]
#[command(about = None, long_about = None)]
enum Tool {
    /// Test a login, and save it as a profile without its password
    Login(login::Arguments),
    /// List the profiles, or choose the default
    Profile(profiles::Arguments),
    /// Test the login, and show the {SERVER}, the user and the profile that a command would use
    #[command(before_help = profiles::WHOAMI_EXAMPLES)]
    Whoami,

    /// Make any call, whether the spec has it or not
    Api(api::Arguments),
    /// Create, change or prune whatever differs from a site file
    Apply(apply::Arguments),
    /// Compare the {SERVER}, or saved bodies, with the spec
    Audit(audit::Arguments),
    /// Convert a saved body between JSON, XML and YAML, offline
    Convert(convert::Arguments),
    /// Show the members of a model, with their types, values and meanings, offline
    Explain(explain::Arguments),
    /// Print the {SERVER}'s configuration as a site file
    Export(export::Arguments),
    /// Print the script that completes commands in a shell
    #[command(before_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Program {
    /// Runs the command that the process's arguments name, reports its error if it has one, and returns the exit code.
    pub fn run(self) -> ExitCode {
        self.names.adopt();
        let matches = help::parse_or_exit(&self);
        let context = match parsed(&matches) {
            Ok(options) => Context {
                program: self,
                options,
            },
            Err(failure) => return failure.report(ErrorFormat::default()),
        };
        match dispatch(&context, &matches) {
            Ok(()) => ExitCode::SUCCESS,
            Err(failure) => failure.report(context.options.error_format),
        }
    }
}

fn dispatch(context: &Context, matches: &ArgMatches) -> Result<()> {
    let _logout = LogoutGuard;
    if context.options.verbose > 0 {
        trace();
    }
    let (program, (name, inner)) = (&context.program, subcommand(matches)?);
    if program.tasks.has(name) {
        return program.tasks.run(context, matches);
    }
    if let Some(resource) = program.resource_named(name) {
        let (name, inner) = subcommand(inner)?;
        let mut operations = resource.operations.iter();
        if let Some(operation) = operations.find(|operation| operation.command() == name) {
            let outcome = Invocation::new(context, resource, operation, inner)?.run();
            return outcome
                .map_err(|failure| by_name::suggest(program.described, failure, operation, inner));
        }
        if let Some(update) = grammar::update_of(resource).filter(|_| name == grammar::EDIT) {
            return edit::run(context, resource, update, inner);
        }
        if let Some(waiter) = resource
            .waiters
            .iter()
            .find(|waiter| waiter.command() == name)
        {
            let poll = &resource.operations[waiter.poll];
            return wait::run(&Invocation::new(context, resource, poll, inner)?, waiter);
        }
    }
    match parsed(matches)? {
        Tool::Login(arguments) => login::run(context, &arguments),
        Tool::Profile(arguments) => profiles::run(context, &arguments),
        Tool::Whoami => profiles::whoami(context),
        Tool::Api(arguments) => api::run(context, &arguments),
        Tool::Apply(arguments) => apply::run(context, &arguments),
        Tool::Export(arguments) => export::run(context, &arguments),
        Tool::Audit(arguments) => audit::run(context, &arguments),
        Tool::Convert(arguments) => convert::run(context, &arguments),
        Tool::Explain(arguments) => explain::run(context, &arguments),
        Tool::Completions { shell } => completions(program, shell),
    }
}

/// The arguments that clap has matched, as the struct or the enum that declares them.
pub fn parsed<T: FromArgMatches>(matches: &ArgMatches) -> Result<T> {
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

fn completions(program: &Program, shell: clap_complete::Shell) -> Result<()> {
    // Write to memory first: clap_complete panics on a write error, such as a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(
        shell,
        &mut program.command(),
        program.names.program,
        &mut script,
    );
    Ok(io::stdout().write_all(&script)?)
}
