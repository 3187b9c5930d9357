//! `asm firmware`.

mod choice;
mod update;

use asm_cli_engine::commands::by_name::not_blank;
use asm_cli_engine::commands::flags::Times;
use asm_cli_engine::commands::{Context, wait};
use asm_cli_engine::terminal::failure::{Exit, Failure, Result};
use asm_cli_engine::terminal::{self, count};
use asm_generated::ErrorKind;
use asm_generated::ext::{FirmwareResult, FirmwareUpdate};
use asm_generated::models::ManagedDevice;

use self::choice::Fleet;
use super::{Row, Session, cell};

const EXAMPLES: &str = "\
Examples:
  asm firmware status
  asm firmware update --non-compliant --wait";
const STATUS_EXAMPLES: &str = "\
Examples:
  asm firmware status
  asm firmware status --non-compliant -o csv
  asm firmware status --deployment web --exit-code";
const UPDATE_EXAMPLES: &str = "\
Examples:
  asm firmware update 7XK2M92 9QH4T12 --wait
  asm firmware update --non-compliant --wait
  asm firmware update --filter model~R740 --batch-size 4 --wait";
const WAIT_EXAMPLES: &str = "\
Examples:
  asm firmware wait 7XK2M92 9QH4T12";

#[derive(clap::Args)]
#[command(before_help = EXAMPLES, disable_help_subcommand = true)]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Show whether each device's firmware matches its catalogue
    #[command(before_help = STATUS_EXAMPLES)]
    Status(Status),
    /// Update the firmware of devices, which may restart them
    #[command(before_help = UPDATE_EXAMPLES)]
    Update(update::Arguments),
    /// Wait for an update that is already running
    ///
    /// It does not know how the devices were before, so one that is idle and compliant counts as done.
    #[command(before_help = WAIT_EXAMPLES)]
    Wait {
        /// Service tags
        #[arg(required = true, value_name = "TAG", value_delimiter = ',', value_parser = not_blank)]
        tags: Vec<String>,
        #[command(flatten)]
        times: Times,
    },
}

#[derive(clap::Args)]
struct Status {
    /// Service tags [default: every device]
    #[arg(value_name = "TAG", value_delimiter = ',', value_parser = not_blank)]
    tags: Vec<String>,
    /// Show only the devices whose firmware is out of date
    #[arg(long)]
    non_compliant: bool,
    #[command(flatten)]
    fleet: Fleet,
    /// Exit with 13 if any device is out of date
    #[arg(long)]
    exit_code: bool,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let session = Session::open(context, "serviceTag")?;
    match &arguments.action {
        Action::Status(arguments) => status(&session, arguments),
        Action::Update(arguments) => update::run(&session, arguments),
        Action::Wait { tags, times } => {
            let devices = choice::fetch(&session, tags)?;
            let update = session.client.managed_device().firmware_update(&devices)?;
            let outcome = wait::follow(context, times, update.wait(), |_, _| None);
            report(&session, &update, outcome)
        }
    }
}

fn status(session: &Session, arguments: &Status) -> Result<()> {
    let mut devices = arguments.fleet.fetch(session, &arguments.tags)?;
    if let Some(tags) =
        choice::tags_where(&devices, choice::is_unknown).filter(|_| arguments.exit_code)
    {
        terminal::warn(&format!(
            "not counted, as their compliance is unknown: {tags}"
        ));
    }
    let outdated = devices
        .iter()
        .filter(|device| device.is_non_compliant())
        .count();
    devices.retain(|device| !arguments.non_compliant || device.is_non_compliant());
    if devices.is_empty() && arguments.non_compliant {
        terminal::say("No device is known to be non-compliant.");
    }
    let printed = session.print_rows(devices.iter().map(status_row));
    // A reader that closes the pipe must not hide the result from a monitor.
    if arguments.exit_code && outdated > 0 {
        let message = format!(
            "the firmware of {} is out of date",
            count(outdated, "device")
        );
        return Err(Failure::new(Exit::Drift, message));
    }
    printed
}

/// Prints each device's result, also after a failure, unless the update was never started.
fn report(session: &Session, update: &FirmwareUpdate, outcome: Result<()>) -> Result<()> {
    let printed = if has_results(&outcome) {
        session.print_rows(update.results().iter().map(result_row))
    } else {
        Ok(())
    };
    outcome.and(printed)
}

fn has_results(outcome: &Result<()>) -> bool {
    let error = outcome
        .as_ref()
        .err()
        .and_then(|failure| failure.cause.as_ref());
    error.is_none_or(|error| {
        error.job_status().is_some() || error.kind() == ErrorKind::DeadlineExceeded
    })
}

fn status_row(device: &ManagedDevice) -> Row<6> {
    [
        ("serviceTag", cell(device.service_tag())),
        (
            "compliance",
            cell(device.compliance().map(|compliance| compliance.as_str())),
        ),
        ("state", cell(device.state().map(|state| state.as_str()))),
        ("model", cell(device.model())),
        ("ipAddress", cell(device.ip_address())),
        (
            "deviceType",
            cell(device.device_type().map(|kind| kind.as_str())),
        ),
    ]
}

fn result_row(result: &FirmwareResult) -> Row<5> {
    row_of(
        result.device(),
        &result.outcome().to_string(),
        result.reason(),
    )
}

fn row_of(device: &ManagedDevice, result: &str, reason: Option<&str>) -> Row<5> {
    let [tag, compliance, state, ..] = status_row(device);
    [
        tag,
        ("result", result.into()),
        compliance,
        state,
        ("reason", cell(reason)),
    ]
}
