//! `asm firmware update`.

use std::num::NonZeroUsize;

use asm_cli_engine::commands::by_name::not_blank;
use asm_cli_engine::commands::confirmation::Confirmation;
use asm_cli_engine::commands::flags::Following;
use asm_cli_engine::commands::suggester::Suggester;
use asm_cli_engine::commands::wait;
use asm_cli_engine::terminal::failure::{Exit, Failure, Result};
use asm_cli_engine::terminal::{self, count};
use asm_generated::ext::{FirmwareHold, FirmwareUpdate};
use asm_generated::models::{CompliantState, ManagedDevice};
use clap::ArgGroup;

use super::choice::{self, Fleet, Included, name, tags_where};
use super::{report, result_row, row_of};
use crate::tasks::{Session, preview};

#[derive(clap::Args)]
#[command(group = ArgGroup::new("devices").args(["tags", "non_compliant", "filter", "deployment"]).required(true).multiple(true))]
pub struct Arguments {
    /// Service tags
    #[arg(value_name = "TAG", value_delimiter = ',', value_parser = not_blank)]
    tags: Vec<String>,
    /// Every idle, managed device whose firmware is out of date, except those that need --include.
    /// --filter and --deployment imply it
    #[arg(long, conflicts_with = "tags")]
    non_compliant: bool,
    #[command(flatten)]
    fleet: Fleet,
    /// With --non-compliant, also update these kinds of device
    #[arg(
        long,
        value_name = "KINDS",
        value_delimiter = ',',
        conflicts_with = "tags"
    )]
    include: Vec<Included>,
    /// Update the named devices even if they are busy or in an unknown state
    #[arg(long, conflicts_with_all = ["non_compliant", "filter", "deployment"])]
    allow_busy: bool,
    /// Update this many at a time, and stop after the first batch in which one fails
    #[arg(long, value_name = "N", requires = "wait")]
    batch_size: Option<NonZeroUsize>,
    #[command(flatten)]
    following: Following,
}

impl Arguments {
    /// Those of the devices that get the update.
    fn due(&self, devices: Vec<ManagedDevice>) -> Result<Vec<ManagedDevice>> {
        if !self.tags.is_empty() {
            choice::check_named(&devices, self.allow_busy)?;
            return Ok(devices);
        }
        // Naming a deployment is consent to update its members.
        let members = self.fleet.deployment.as_ref().map(|_| Included::Deployed);
        choice::outdated(
            devices,
            &Vec::from_iter(self.include.iter().copied().chain(members)),
        )
    }

    fn update(&self, session: &Session, devices: &[ManagedDevice]) -> Result<FirmwareUpdate> {
        let update = session.client.managed_device().firmware_update(devices)?;
        Ok(update.allow_busy(self.allow_busy))
    }
}

pub fn run(session: &Session, arguments: &Arguments) -> Result<()> {
    let (context, following) = (session.context, &arguments.following);
    let devices = arguments.fleet.fetch(session, &arguments.tags)?;
    let is_updating =
        |device: &ManagedDevice| device.firmware_holds().contains(&FirmwareHold::Updating);
    // After an interruption, the next batch must not start beside one that still runs.
    if let Some(tags) = tags_where(&devices, is_updating).filter(|_| arguments.batch_size.is_some())
    {
        return Err(Failure::usage(format!(
            "nothing was sent, as an update still runs on {tags}; `asm firmware wait` waits for it"
        )));
    }
    let devices = arguments.due(devices)?;
    if devices.is_empty() {
        terminal::say("No device is known to be non-compliant, so nothing was sent.");
        return if following.wait && !context.options.dry_run {
            session.print_rows([].iter().map(result_row))
        } else {
            Ok(())
        };
    }
    let batches =
        Vec::from_iter(devices.chunks(arguments.batch_size.map_or(usize::MAX, usize::from)));
    let updates = batches.iter().map(|batch| arguments.update(session, batch));
    let updates = updates.collect::<Result<Vec<_>>>()?;
    if context.options.dry_run {
        let call = |update: &FirmwareUpdate| {
            session
                .client
                .managed_device()
                .update_firmware(&update.request())
        };
        return updates
            .iter()
            .try_for_each(|update| preview(&call(update).into_call()));
    }
    if let Some(tags) = tags_where(&devices, |device| {
        device.compliance == Some(CompliantState::Compliant)
    }) {
        terminal::warn(&format!(
            "already compliant, so the appliance may do nothing and the result stay unknown: {tags}"
        ));
    }
    question(&devices, &batches).ask(context, &session.connection)?;

    match &updates[..] {
        [update] if !following.wait => {
            update.send_blocking()?;
            let (number, resume) = (count(devices.len(), "device"), resume(session, &devices));
            terminal::say(&format!("Started on {number}. `{resume}` waits for it."));
            Ok(())
        }
        [update] => {
            let outcome = send_and_wait(session, following, update, &devices);
            report(session, update, outcome)
                .map_err(|failure| failure.after("the update was carried out"))
        }
        _ => in_batches(session, arguments, &batches),
    }
}

/// Prints a row for every device, also for those that a failure kept from starting.
fn in_batches(
    session: &Session,
    arguments: &Arguments,
    batches: &[&[ManagedDevice]],
) -> Result<()> {
    let (mut rows, mut outcome) = (Vec::new(), Ok(()));
    for (position, batch) in batches.iter().enumerate() {
        let label = format!("batch {} of {}", position + 1, batches.len());
        let mut results = Vec::new();
        if outcome.is_ok() {
            terminal::say(&format!(
                "Starting {label}: {}",
                tags_where(batch, |_| true).unwrap_or_default()
            ));
            let ran = afresh(session, arguments, batch).and_then(|update| {
                let ended = send_and_wait(session, &arguments.following, &update, batch);
                let may_have_run = ended
                    .as_ref()
                    .err()
                    .is_some_and(|failure| failure.exit == Exit::OutcomeUnknown);
                if may_have_run || super::has_results(&ended) {
                    results = update.results();
                }
                ended
            });
            outcome = ran.map_err(|failure| failure.about(format!("stopped at {label}")));
        }
        match &results[..] {
            [] => rows.extend(
                batch
                    .iter()
                    .map(|device| row_of(device, "not started", None)),
            ),
            results => rows.extend(results.iter().map(result_row)),
        }
    }
    let printed = session.print_rows(rows.into_iter());
    outcome
        .and(printed)
        .map_err(|failure| failure.after("the update was carried out"))
}

/// The update of a batch as its devices are now, since hours may have passed since the question.
fn afresh(
    session: &Session,
    arguments: &Arguments,
    batch: &[ManagedDevice],
) -> Result<FirmwareUpdate> {
    let mut devices = choice::fetch(session, &[])?;
    devices.retain(|device| batch.iter().any(|chosen| chosen.ref_id == device.ref_id));
    let due = arguments.due(devices)?;
    if due.len() != batch.len() {
        let message = "its devices have changed since they were chosen; run the command again";
        return Err(Failure::new(Exit::Changed, message));
    }
    arguments.update(session, &due)
}

fn send_and_wait(
    session: &Session,
    following: &Following,
    update: &FirmwareUpdate,
    devices: &[ManagedDevice],
) -> Result<()> {
    let command = resume(session, devices);
    let resume = move |_: &_, _: &_| Some(command.clone());
    wait::follow(
        session.context,
        &following.times,
        update.send_and_wait(),
        resume,
    )
}

fn resume(session: &Session, devices: &[ManagedDevice]) -> String {
    let tags = Vec::from_iter(devices.iter().filter_map(ManagedDevice::service_tag));
    Suggester::new(session.context).command("firmware wait", &tags, "")
}

fn question(devices: &[ManagedDevice], batches: &[&[ManagedDevice]]) -> Confirmation {
    let number = count(devices.len(), "device");
    let mut question = Confirmation::new(&format!(
        "Updates the firmware of {number}, which may restart."
    ));
    if let [first, _, ..] = batches {
        question = question.detail(
            "batches",
            &format!("{} at a time, until one fails", first.len()),
        );
    }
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
