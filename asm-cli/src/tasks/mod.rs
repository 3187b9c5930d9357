//! The common jobs, each as one command over the library's helpers.

mod deploy;
mod deployment;
mod describe;
mod discover;
mod firmware;
mod placement;
mod retry;
mod scale;
mod scale_down;
mod teardown;

use asm_cli_engine::commands::request::print_dry_run;
use asm_cli_engine::commands::{Context, Tasks, parsed};
use asm_cli_engine::connection::Connection;
use asm_cli_engine::items::Items;
use asm_cli_engine::output::Printer;
use asm_cli_engine::terminal::failure::Result;
use asm_generated::__private::Call;
use asm_generated::__private::wire::Field;
use asm_generated::{Client, Format, Value};
use clap::{ArgMatches, Command, Subcommand};

use crate::login::client;

#[derive(Subcommand)]
enum Task {
    /// Search addresses for devices, and add them to the inventory
    Discover(discover::Arguments),
    /// Fill in a template and deploy it
    Deploy(deploy::Arguments),
    /// Show a deployment's state, servers and recent log, and why it failed
    Describe(describe::Arguments),
    /// Run a failed or cancelled deployment again
    Retry(retry::Arguments),
    /// Add servers to a deployment, or remove some
    Scale(scale::Arguments),
    /// Tear down a deployment and everything in it
    Teardown(teardown::Arguments),
    /// Show and update the firmware of devices
    Firmware(firmware::Arguments),
}

/// The tasks, for the engine.
pub struct AsmTasks;

impl Tasks for AsmTasks {
    fn add_to(&self, root: Command) -> Command {
        Task::augment_subcommands(root)
    }

    fn has(&self, name: &str) -> bool {
        Task::has_subcommand(name)
    }

    fn run(&self, context: &Context, matches: &ArgMatches) -> Result<()> {
        match parsed(matches)? {
            Task::Discover(arguments) => discover::run(context, &arguments),
            Task::Deploy(arguments) => deploy::run(context, &arguments),
            Task::Describe(arguments) => describe::run(context, &arguments),
            Task::Retry(arguments) => retry::run(context, &arguments),
            Task::Scale(arguments) => scale::run(context, &arguments),
            Task::Teardown(arguments) => teardown::run(context, &arguments),
            Task::Firmware(arguments) => firmware::run(context, &arguments),
        }
    }
}

/// What every task works with. A task reads from the appliance even in a dry run.
struct Session<'a> {
    context: &'a Context,
    client: Client,
    /// The same session, as the engine uses it.
    connection: Connection,
    wire: Format,
    printer: Printer,
}

impl<'a> Session<'a> {
    /// `name` is the member of the task's result that `-o name` prints.
    fn open(context: &'a Context, name: &'static str) -> Result<Self> {
        let printer = context.printer()?.named_by(name);
        let (described, resolved) = (context.described(), context.resolve()?);
        let client = client::connect(described, &resolved, true, None)?;
        let connection = Connection::new(described, client.as_ref().clone(), &resolved.settings);
        Ok(Self {
            context,
            client,
            wire: connection.wire.unwrap_or_default(),
            connection,
            printer,
        })
    }

    fn items(&self, key: &str) -> Result<Items<'_>> {
        let resource = self.context.described().api.resource(key);
        Items::of(
            &self.connection,
            self.wire,
            resource.expect("the library has this resource"),
        )
    }

    /// Prints a table's worth of text in the chosen format. Every row has every column.
    fn print_rows<const N: usize>(&self, rows: impl Iterator<Item = Row<N>>) -> Result<()> {
        let rows = Vec::from_iter(rows.map(Value::from_iter));
        self.printer.value(&rows, self.printer.wire())
    }
}

/// Each column's name and text.
type Row<const N: usize> = [(&'static str, Value); N];

fn cell(text: Option<impl AsRef<str>>) -> Value {
    text.as_ref().map_or("", AsRef::as_ref).into()
}

fn preview(call: &Call) -> Result<()> {
    let body = call.sent_model();
    print_dry_run(call, body.as_deref().map(|model| model as &dyn Field))
}
