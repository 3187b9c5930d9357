//! The flags that every command takes.

use clap::{ArgAction, Args};

use crate::connection::settings::{GENERAL, Target};
use crate::output::Output;
use crate::terminal::failure::ErrorFormat;

/// The global flags.
#[derive(Args, Debug)]
pub struct Options {
    /// How to print the result [default: table on a terminal, else json; but text for a plan, a dry run or an explanation, and yaml for an export]
    #[arg(short, long, global = true, value_name = "FORMAT", help_heading = GENERAL)]
    pub output: Option<Output>,
    /// The columns of a table or CSV. A dot reaches into a nested model
    #[arg(long, global = true, value_name = "NAMES", value_delimiter = ',', help_heading = GENERAL)]
    pub columns: Vec<String>,
    /// Leave out the header of a table or CSV
    #[arg(long, global = true, help_heading = GENERAL)]
    pub no_headers: bool,
    /// Print the request or the plan with secrets hidden, and change nothing
    #[arg(long, global = true, help_heading = GENERAL)]
    pub dry_run: bool,
    /// Do not ask before a destructive call
    #[arg(short, long, global = true, help_heading = GENERAL)]
    pub yes: bool,
    /// How to print an error on standard error
    #[arg(long, global = true, value_name = "FORMAT", default_value = "text", hide_short_help = true, help_heading = GENERAL)]
    pub(crate) error_format: ErrorFormat,
    /// Trace calls to standard error, without secrets
    #[arg(short, long, global = true, action = ArgAction::Count, help_heading = GENERAL)]
    pub verbose: u8,
    #[command(flatten)]
    pub(crate) target: Target,
}

impl Options {
    /// Whether the user has said how to print the result.
    pub fn asks_for_format(&self) -> bool {
        self.output.is_some() || !self.columns.is_empty() || self.no_headers
    }
}
