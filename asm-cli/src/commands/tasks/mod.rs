//! The common jobs, each as one command over the library's helpers.

mod deploy;
mod deployment;
mod discover;
mod firmware;
mod scale;
mod teardown;

use asm_generated::__private::Call;
use asm_generated::__private::wire::Field;
use asm_generated::{Client, Format, Value};

use super::request::print_dry_run;
use crate::connection;
use crate::failure::Result;
use crate::options::Options;
use crate::output::Printer;

#[derive(clap::Subcommand)]
pub enum Task {
    /// Search addresses for devices, and add them to the inventory
    Discover(discover::Arguments),
    /// Fill in a template and deploy it
    Deploy(deploy::Arguments),
    /// Add servers to a deployment
    Scale(scale::Arguments),
    /// Tear down a deployment and everything in it
    Teardown(teardown::Arguments),
    /// Show and update the firmware of devices
    Firmware(firmware::Arguments),
}

impl Task {
    pub fn run(&self, options: &Options) -> Result<()> {
        match self {
            Self::Discover(arguments) => discover::run(options, arguments),
            Self::Deploy(arguments) => deploy::run(options, arguments),
            Self::Scale(arguments) => scale::run(options, arguments),
            Self::Teardown(arguments) => teardown::run(options, arguments),
            Self::Firmware(arguments) => firmware::run(options, arguments),
        }
    }
}

/// What every task works with. A task reads from the appliance even in a dry run.
struct Session<'a> {
    options: &'a Options,
    client: Client,
    wire: Format,
    printer: Printer,
}

impl<'a> Session<'a> {
    fn open(options: &'a Options) -> Result<Self> {
        let printer = Printer::new(options)?;
        let connection = connection::open_to_read(options)?;
        Ok(Self {
            options,
            client: connection.client,
            wire: connection.wire.unwrap_or_default(),
            printer,
        })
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
    print_dry_run(call, body.as_deref().map(|it| it as &dyn Field))
}
