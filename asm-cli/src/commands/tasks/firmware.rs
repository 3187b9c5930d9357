//! `asm firmware`.

use asm_generated::ErrorKind;
use asm_generated::ext::{FirmwareResult, FirmwareUpdate};
use asm_generated::models::{CompliantState, DeviceState, ManagedDevice, ManagedState};

use super::{Row, Session, cell, preview};
use crate::commands::by_name::not_blank;
use crate::commands::flags::{Following, Times};
use crate::commands::wait;
use crate::confirmation::Confirmation;
use crate::failure::{Failure, Result};
use crate::options::Options;
use crate::terminal::{self, count};

const EXAMPLES: &str = "\
Examples:
  asm firmware status
  asm firmware update --non-compliant --wait";
const STATUS_EXAMPLES: &str = "\
Examples:
  asm firmware status
  asm firmware status --non-compliant -o csv";
const UPDATE_EXAMPLES: &str = "\
Examples:
  asm firmware update 7XK2M92 9QH4T12 --wait
  asm firmware update --non-compliant --wait";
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
    Status {
        /// Service tags [default: every device]
        #[arg(value_name = "TAG", value_delimiter = ',', value_parser = not_blank)]
        tags: Vec<String>,
        /// Show only the devices whose firmware is out of date
        #[arg(long)]
        non_compliant: bool,
    },
    /// Update the firmware of devices, which may restart them
    #[command(before_help = UPDATE_EXAMPLES)]
    Update {
        #[command(flatten)]
        choice: Choice,
        #[command(flatten)]
        following: Following,
    },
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
#[group(required = true, multiple = false)]
struct Choice {
    /// Service tags
    #[arg(value_name = "TAG", value_delimiter = ',', value_parser = not_blank)]
    tags: Vec<String>,
    /// Every managed device whose firmware is out of date
    #[arg(long)]
    non_compliant: bool,
}

pub fn run(options: &Options, arguments: &Arguments) -> Result<()> {
    let session = Session::open(options)?;
    match &arguments.action {
        Action::Status {
            tags,
            non_compliant,
        } => {
            let mut devices = fetch(&session, tags)?;
            devices.retain(|it| !non_compliant || it.is_non_compliant());
            if devices.is_empty() && *non_compliant {
                terminal::say("No device is known to be non-compliant.");
            }
            session.print_rows(devices.iter().map(status_row))
        }
        Action::Update { choice, following } => update(&session, choice, following),
        Action::Wait { tags, times } => {
            let devices = fetch(&session, tags)?;
            let update = session.client.managed_device().firmware_update(&devices)?;
            let outcome = wait::follow(options, times, update.wait(), |_| None);
            report(&session, &update, outcome)
        }
    }
}

/// The devices with these tags, or all if there is no tag.
fn fetch(session: &Session, tags: &[String]) -> Result<Vec<ManagedDevice>> {
    let devices = session.client.managed_device();
    Ok(match tags {
        [] => devices.list_with_compliance().all_blocking(),
        _ => devices.find_with_compliance_blocking(tags),
    }?)
}

fn update(session: &Session, choice: &Choice, following: &Following) -> Result<()> {
    let mut devices = fetch(session, &choice.tags)?;
    if choice.non_compliant {
        devices = outdated(devices)?;
    }
    if devices.is_empty() {
        terminal::say("No device is known to be non-compliant, so nothing was sent.");
        return match following.wait && !session.options.dry_run {
            true => session.print_rows([].iter().map(result_row)),
            false => Ok(()),
        };
    }
    let update = session.client.managed_device().firmware_update(&devices)?;
    if session.options.dry_run {
        let call = session
            .client
            .managed_device()
            .update_firmware(&update.request());
        return preview(&call.into_call());
    }
    if let Some(tags) = tags_where(&devices, |it| {
        it.compliance == Some(CompliantState::Compliant)
    }) {
        terminal::warn(&format!(
            "already compliant, so the appliance may do nothing and the result stay unknown: {tags}"
        ));
    }
    question(&devices).ask(session.options, &session.client)?;

    let tags = devices.iter().filter_map(ManagedDevice::service_tag);
    let resume = format!(
        "asm firmware wait {}",
        shlex::try_join(tags).unwrap_or_default()
    );
    if !following.wait {
        update.send_blocking()?;
        let devices = count(devices.len(), "device");
        terminal::say(&format!("Started on {devices}. `{resume}` waits for it."));
        return Ok(());
    }
    let (job, resume) = (update.send_and_wait(), move |_: &_| Some(resume.clone()));
    let outcome = wait::follow(session.options, &following.times, job, resume);
    report(session, &update, outcome)
}

/// The devices that `--non-compliant` stands for. It says which others it leaves out.
fn outdated(mut devices: Vec<ManagedDevice>) -> Result<Vec<ManagedDevice>> {
    type Test = fn(&ManagedDevice) -> bool;
    let is_unknown = |it: &ManagedDevice| {
        let is_known = matches!(
            it.compliance,
            Some(CompliantState::Compliant | CompliantState::NotApplicable)
        );
        !is_known && !it.is_non_compliant()
    };
    if let Some(tags) = tags_where(&devices, is_unknown) {
        terminal::warn(&format!("left out, as their compliance is unknown: {tags}"));
    }
    devices.retain(ManagedDevice::is_non_compliant);
    let had_any = !devices.is_empty();
    let exclusions: [(Test, _); 2] = [
        (
            |it| it.managed_state == Some(ManagedState::Unmanaged),
            "unmanaged",
        ),
        (
            |it| it.state == Some(DeviceState::Updating),
            "being updated already",
        ),
    ];
    for (is_excluded, why) in exclusions {
        if let Some(tags) = tags_where(&devices, is_excluded) {
            terminal::warn(&format!("left out, as they are {why}: {tags}"));
            devices.retain(|it| !is_excluded(it));
        }
    }
    match had_any && devices.is_empty() {
        true => Err(Failure::usage(
            "none of the non-compliant devices can be updated now, so nothing was sent",
        )),
        false => Ok(devices),
    }
}

/// `None` if no device passes the test.
fn tags_where(devices: &[ManagedDevice], test: impl Fn(&ManagedDevice) -> bool) -> Option<String> {
    let tags = Vec::from_iter(devices.iter().filter(|it| test(it)).map(name));
    (!tags.is_empty()).then(|| tags.join(", "))
}

fn name(device: &ManagedDevice) -> &str {
    device.service_tag().or(device.ref_id()).unwrap_or_default()
}

fn question(devices: &[ManagedDevice]) -> Confirmation {
    let number = count(devices.len(), "device");
    let question = Confirmation::new(&format!(
        "Updates the firmware of {number}, which may restart."
    ));
    devices.iter().fold(question, |question, device| {
        let state = device.state().map(|it| it.as_str());
        let facts = [
            Some(name(device)),
            device.model(),
            device.ip_address(),
            state,
        ];
        question.detail(
            "device",
            &Vec::from_iter(facts.into_iter().flatten()).join(", "),
        )
    })
}

/// Prints each device's result, also after a failure, unless the update was never started.
fn report(session: &Session, update: &FirmwareUpdate, outcome: Result<()>) -> Result<()> {
    let error = outcome.as_ref().err().and_then(|it| it.cause.as_ref());
    let has_results = error
        .is_none_or(|it| it.job_status().is_some() || it.kind() == ErrorKind::DeadlineExceeded);
    let printed = match has_results {
        true => session.print_rows(update.results().iter().map(result_row)),
        false => Ok(()),
    };
    outcome.and(printed)
}

fn status_row(device: &ManagedDevice) -> Row<6> {
    [
        ("serviceTag", cell(device.service_tag())),
        (
            "compliance",
            cell(device.compliance().map(|it| it.as_str())),
        ),
        ("state", cell(device.state().map(|it| it.as_str()))),
        ("model", cell(device.model())),
        ("ipAddress", cell(device.ip_address())),
        (
            "deviceType",
            cell(device.device_type().map(|it| it.as_str())),
        ),
    ]
}

fn result_row(result: &FirmwareResult) -> Row<5> {
    let [tag, compliance, state, ..] = status_row(result.device());
    let outcome = ("result", result.outcome().to_string().into());
    [
        tag,
        outcome,
        compliance,
        state,
        ("reason", cell(result.reason())),
    ]
}
