//! `asm discover`.

use asm_generated::ext::AddressRange;
use asm_generated::models::{DiscoveredDevices, DiscoveryRequest, DiscoveryStatus};
use asm_generated::{__private as rt, ErrorKind};

use super::{Row, Session, cell, count, preview};
use crate::commands::by_name::not_blank;
use crate::commands::flags::Following;
use crate::commands::wait;
use crate::failure::{Failure, Result};
use crate::options::Options;
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  asm discover 10.0.0.10-10.0.0.40 --credential \"Dell PowerEdge Default\" --wait
  asm discover 10.0.1.5 --credential \"Dell chassis default\" --credential \"Dell PowerEdge Default\"";

/// A warning lists at most this many ranges.
const RANGES_SHOWN: usize = 20;

#[derive(clap::Args)]
#[command(before_help = EXAMPLES)]
pub struct Arguments {
    /// An address, a range such as 10.0.0.10-10.0.0.40 or 10.0.0.10-40, or a subnet such as 10.0.0.0/24
    #[arg(required = true, value_name = "RANGE", value_delimiter = ',')]
    ranges: Vec<String>,
    /// The label of a credential to try. Repeat it for each kind of device, such as chassis and servers
    #[arg(long = "credential", required = true, value_name = "NAME", value_parser = not_blank)]
    credentials: Vec<String>,
    #[command(flatten)]
    following: Following,
}

pub fn run(options: &Options, arguments: &Arguments) -> Result<()> {
    let parse = |text: &String| {
        let range = text.parse::<AddressRange>();
        range.map_err(|error| Failure::from(error).about(format!("cannot search {text:?}")))
    };
    let ranges: Vec<_> = arguments.ranges.iter().map(parse).collect::<Result<_>>()?;
    let session = Session::open(options)?;
    let find = |name: &String| session.client.credential().find_by_name_blocking(name);
    let credentials: Vec<_> = (arguments.credentials.iter().map(find)).collect::<Result<_, _>>()?;
    let request = DiscoveryRequest::for_ranges(&ranges, &credentials)?;
    let call = session.client.discovery_request().create(&request);

    if options.dry_run {
        return preview(&call.into_call());
    }
    if !arguments.following.wait {
        let (started, head) = rt::block_on(call.send_with_head())?;
        terminal::say(&match (started.id(), head.header("link")) {
            (Some(id), _) => {
                let command = wait::command_for(["discovery_request", "wait_until_finished"], id);
                format!("Started. `{command}` waits for it.")
            }
            (None, Some(job)) => format!("Started as the job {job}."),
            (None, None) => "Started.".to_owned(),
        });
        return session.printer.value(&started, session.wire);
    }
    let times = &arguments.following.times;
    match wait::follow(options, times, call.send_and_wait(), wait::spec_waiter) {
        Ok(discovery) => report(&session, &discovery, &ranges),
        Err(failure) => {
            // The error names the addresses that failed. Show what was found at the others, too.
            let error = (failure.cause.as_ref()).filter(|it| it.kind() == ErrorKind::JobFailed);
            if let Some(id) = error.and_then(|it| it.job_id())
                && let Ok(discovery) = session.client.discovery_request().get(id).send_blocking()
                && !discovery.devices().is_empty()
            {
                // The job's failure matters more than a failure to print.
                let _ = report(&session, &discovery, &ranges);
            }
            Err(failure)
        }
    }
}

fn report(session: &Session, discovery: &DiscoveryRequest, ranges: &[AddressRange]) -> Result<()> {
    let devices = discovery.devices();
    session.print_rows(devices.iter().map(row))?;
    if discovery.id.is_none() && devices.is_empty() {
        terminal::warn(
            "the job succeeded, but gave no list of devices; see `asm managed-device list`",
        );
        return Ok(());
    }
    let is_found = |it: &&DiscoveredDevices| it.status == Some(DiscoveryStatus::Success);
    let found = devices.iter().filter(is_found).count();
    terminal::say(&match devices.len() - found {
        0 => format!("Found {}.", count(found, "device")),
        others => format!(
            "Found {}; {others} did not succeed.",
            count(found, "device")
        ),
    });

    let answered = || (devices.iter()).filter_map(|it| it.ip_address()?.trim().parse().ok());
    let silent = Vec::from_iter(ranges.iter().flat_map(|range| range.without(answered())));
    let mut shown = Vec::from_iter(silent.iter().take(RANGES_SHOWN).map(ToString::to_string));
    if silent.len() > shown.len() {
        shown.push(format!("and {} more", silent.len() - shown.len()));
    }
    if !shown.is_empty() {
        terminal::warn(&format!("no device was reported at {}", shown.join(", ")));
    }
    Ok(())
}

fn row(device: &DiscoveredDevices) -> Row<6> {
    [
        ("ipAddress", cell(device.ip_address())),
        ("status", cell(device.status().map(|it| it.as_str()))),
        ("serviceTag", cell(device.service_tag())),
        (
            "deviceType",
            cell(device.device_type().map(|it| it.as_str())),
        ),
        ("model", cell(device.model())),
        ("statusMessage", cell(device.status_message())),
    ]
}
