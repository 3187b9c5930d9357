//! `asm firmware`.

use asm_cli_engine::commands::by_name::not_blank;
use asm_cli_engine::commands::confirmation::Confirmation;
use asm_cli_engine::commands::flags::{Following, Times};
use asm_cli_engine::commands::suggester::Suggester;
use asm_cli_engine::commands::{Context, wait};
use asm_cli_engine::terminal::failure::{Failure, Result};
use asm_cli_engine::terminal::{self, count};
use asm_generated::ErrorKind;
use asm_generated::ext::{FirmwareHold, FirmwareResult, FirmwareUpdate};
use asm_generated::models::{CompliantState, ManagedDevice};
use clap::ValueEnum;

use super::{Row, Session, cell, preview};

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
        consent: Consent,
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
    /// Every idle, managed device whose firmware is out of date, except those that need --include
    #[arg(long)]
    non_compliant: bool,
}

#[derive(clap::Args)]
struct Consent {
    /// With --non-compliant, also update these kinds of device
    #[arg(
        long,
        value_name = "KINDS",
        value_delimiter = ',',
        conflicts_with = "tags"
    )]
    include: Vec<Included>,
    /// Update the named devices even if they are busy or in an unknown state
    #[arg(long, conflicts_with = "non_compliant")]
    allow_busy: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Included {
    /// Members of a deployment
    Deployed,
    /// Switches and I/O modules
    Switches,
    /// PowerFlex gateways
    Gateways,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let session = Session::open(context)?;
    match &arguments.action {
        Action::Status {
            tags,
            non_compliant,
        } => {
            let mut devices = fetch(&session, tags)?;
            devices.retain(|device| !non_compliant || device.is_non_compliant());
            if devices.is_empty() && *non_compliant {
                terminal::say("No device is known to be non-compliant.");
            }
            session.print_rows(devices.iter().map(status_row))
        }
        Action::Update {
            choice,
            consent,
            following,
        } => update(&session, choice, consent, following),
        Action::Wait { tags, times } => {
            let devices = fetch(&session, tags)?;
            let update = session.client.managed_device().firmware_update(&devices)?;
            let outcome = wait::follow(context, times, update.wait(), |_, _| None);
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

fn update(
    session: &Session,
    choice: &Choice,
    consent: &Consent,
    following: &Following,
) -> Result<()> {
    let mut devices = fetch(session, &choice.tags)?;
    if choice.non_compliant {
        devices = outdated(devices, &consent.include)?;
    } else {
        check_named(&devices, consent.allow_busy)?;
    }
    if devices.is_empty() {
        terminal::say("No device is known to be non-compliant, so nothing was sent.");
        return if following.wait && !session.context.options.dry_run {
            session.print_rows([].iter().map(result_row))
        } else {
            Ok(())
        };
    }
    let update = session.client.managed_device().firmware_update(&devices)?;
    let update = update.allow_busy(consent.allow_busy);
    if session.context.options.dry_run {
        let call = session
            .client
            .managed_device()
            .update_firmware(&update.request());
        return preview(&call.into_call());
    }
    if let Some(tags) = tags_where(&devices, |device| {
        device.compliance == Some(CompliantState::Compliant)
    }) {
        terminal::warn(&format!(
            "already compliant, so the appliance may do nothing and the result stay unknown: {tags}"
        ));
    }
    question(&devices).ask(session.context, &session.connection)?;

    let tags = Vec::from_iter(devices.iter().filter_map(ManagedDevice::service_tag));
    let resume = Suggester::new(session.context).command("firmware wait", &tags, "");
    if !following.wait {
        update.send_blocking()?;
        let devices = count(devices.len(), "device");
        terminal::say(&format!("Started on {devices}. `{resume}` waits for it."));
        return Ok(());
    }
    let (job, resume) = (update.send_and_wait(), move |_: &_, _: &_| {
        Some(resume.clone())
    });
    let outcome = wait::follow(session.context, &following.times, job, resume);
    report(session, &update, outcome).map_err(|failure| failure.after("the update was carried out"))
}

/// The devices that `--non-compliant` stands for. It says which others it leaves out.
fn outdated(mut devices: Vec<ManagedDevice>, included: &[Included]) -> Result<Vec<ManagedDevice>> {
    let is_unknown = |device: &ManagedDevice| {
        let is_known = matches!(
            device.compliance,
            Some(CompliantState::Compliant | CompliantState::NotApplicable)
        );
        !is_known && !device.is_non_compliant()
    };
    if let Some(tags) = tags_where(&devices, is_unknown) {
        terminal::warn(&format!("left out, as their compliance is unknown: {tags}"));
    }
    devices.retain(ManagedDevice::is_non_compliant);
    let had_any = !devices.is_empty();
    let obstacle = |device: &ManagedDevice| {
        let is_lifted = |hold| lifted_by(hold).is_some_and(|kind| included.contains(&kind));
        device
            .firmware_holds()
            .into_iter()
            .find(|hold| !is_lifted(*hold))
    };
    while let Some(hold) = devices.iter().find_map(obstacle) {
        let held = devices.extract_if(.., |device| obstacle(device) == Some(hold));
        let names = Vec::from_iter(held.map(|device| name_and_state(&device))).join(", ");
        let flag = lifted_by(hold).and_then(|kind| kind.to_possible_value());
        let advice = flag.map(|kind| format!("; --include {} updates them", kind.get_name()));
        terminal::warn(&format!(
            "left out, as each is {hold}: {names}{}",
            advice.unwrap_or_default()
        ));
    }
    if had_any && devices.is_empty() {
        return Err(Failure::usage(
            "none of the non-compliant devices can be updated now, so nothing was sent",
        ));
    }
    Ok(devices)
}

fn lifted_by(hold: FirmwareHold) -> Option<Included> {
    match hold {
        FirmwareHold::InDeployment => Some(Included::Deployed),
        FirmwareHold::Switch => Some(Included::Switches),
        FirmwareHold::Gateway => Some(Included::Gateways),
        _ => None,
    }
}

/// Naming a device is consent to update it, unless it is busy.
fn check_named(devices: &[ManagedDevice], allows_busy: bool) -> Result<()> {
    let mut refusals = Vec::new();
    for device in devices {
        let Some(&hold) = device.firmware_holds().first() else {
            continue;
        };
        let fact = format!("{} is {hold}", name_and_state(device));
        match hold {
            FirmwareHold::Updating => refusals.push(fact),
            _ if hold.is_busy() && !allows_busy => refusals.push(fact + ", and needs --allow-busy"),
            _ => terminal::warn(&fact),
        }
    }
    if refusals.is_empty() {
        return Ok(());
    }
    Err(Failure::usage(format!(
        "nothing was sent: {}",
        refusals.join("; ")
    )))
}

fn name_and_state(device: &ManagedDevice) -> String {
    let state = device.state().map_or("no state", |state| state.as_str());
    format!("{} ({state})", name(device))
}

/// `None` if no device passes the test.
fn tags_where(devices: &[ManagedDevice], test: impl Fn(&ManagedDevice) -> bool) -> Option<String> {
    let tags = Vec::from_iter(devices.iter().filter(|device| test(device)).map(name));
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
        let state = device.state().map(|state| state.as_str());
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
    let error = outcome
        .as_ref()
        .err()
        .and_then(|failure| failure.cause.as_ref());
    let has_results = error.is_none_or(|error| {
        error.job_status().is_some() || error.kind() == ErrorKind::DeadlineExceeded
    });
    let printed = if has_results {
        session.print_rows(update.results().iter().map(result_row))
    } else {
        Ok(())
    };
    outcome.and(printed)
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
