//! `asm discover`.

use std::net::Ipv4Addr;

use asm_cli_engine::commands::by_name::not_blank;
use asm_cli_engine::commands::confirmation::Confirmation;
use asm_cli_engine::commands::flags::Following;
use asm_cli_engine::commands::suggester::Suggester;
use asm_cli_engine::commands::{Context, wait};
use asm_cli_engine::terminal::failure::{Exit, Failure, Result};
use asm_cli_engine::terminal::{self, count};
use asm_generated::ext::AddressRange;
use asm_generated::models::{DiscoveredDevices, DiscoveryRequest, DiscoveryStatus};
use asm_generated::{__private as rt, Error};

use super::{Row, Session, cell, preview};

const EXAMPLES: &str = "\
Examples:
  asm discover 10.0.0.10-10.0.0.40 --credential \"Dell PowerEdge Default\" --wait
  asm discover 10.0.1.5 --credential \"Dell chassis default\" --credential \"Dell PowerEdge Default\"";

/// A warning lists at most this many ranges.
const RANGES_SHOWN: usize = 20;
/// A larger search asks first. It may be a typing mistake, and it offers the credentials to every address.
const MOST_ADDRESSES_UNASKED: u64 = 1024;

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

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let parse = |text: &String| {
        let range = text.parse::<AddressRange>();
        range.map_err(|error| Failure::from(error).about(format!("cannot search {text:?}")))
    };
    let ranges: Vec<_> = arguments.ranges.iter().map(parse).collect::<Result<_>>()?;
    let session = Session::open(context, "serviceTag")?;
    let find = |name: &String| session.client.credential().find_by_name_blocking(name);
    let credentials: Vec<_> = (arguments.credentials.iter().map(find)).collect::<Result<_, _>>()?;
    let request = DiscoveryRequest::for_ranges(&ranges, &credentials)?;
    let call = session.client.discovery_request().create(&request);

    if context.options.dry_run {
        return preview(&call.into_call());
    }
    let size: u64 = ranges.iter().map(AddressRange::size).sum();
    if size > MOST_ADDRESSES_UNASKED {
        Confirmation::new(&format!("Tries the credentials on {size} addresses."))
            .detail("ranges", &arguments.ranges.join(", "))
            .ask(context, &session.connection)?;
    }
    if !arguments.following.wait {
        let (started, head) = rt::block_on(call.send_with_head())?;
        terminal::say(&match (started.id(), head.header("link")) {
            (Some(id), _) => {
                let command = wait::command_for(
                    &Suggester::new(context),
                    ["discovery_request", "wait_until_finished"],
                    id,
                );
                format!("Started. `{command}` waits for it.")
            }
            (None, Some(job)) => format!("Started as the job {job}."),
            (None, None) => "Started.".to_owned(),
        });
        let printed = session.printer.value(&started, session.wire);
        return printed.map_err(|failure| failure.after("the discovery was started"));
    }
    let times = &arguments.following.times;
    match wait::follow(context, times, call.send_and_wait(), wait::spec_waiter) {
        Ok(discovery) => report(&session, &discovery, &ranges)
            .map_err(|failure| failure.after("the discovery was carried out")),
        Err(failure) => {
            // The error names the addresses that failed. Show what was found at the others, too.
            if let Some(id) = wait::job_error(&failure).and_then(Error::job_id)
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
        let list = Suggester::new(session.context).command("managed-device list", &[], "");
        terminal::warn(&format!(
            "the job succeeded, but gave no list of devices; see `{list}`"
        ));
        return Ok(());
    }
    let is_found = |device: &&DiscoveredDevices| device.status == Some(DiscoveryStatus::Success);
    let found = devices.iter().filter(is_found).count();
    terminal::say(&match devices.len() - found {
        0 => format!("Found {}.", count(found, "device")),
        others => format!(
            "Found {}; {others} did not succeed.",
            count(found, "device")
        ),
    });

    let answered = (devices.iter()).filter_map(|device| device.ip_address()?.trim().parse().ok());
    let silent = without(ranges, answered.collect());
    let mut shown = Vec::from_iter(silent.iter().take(RANGES_SHOWN).map(ToString::to_string));
    if silent.len() > shown.len() {
        shown.push(format!("and {} more", silent.len() - shown.len()));
    }
    if !shown.is_empty() {
        terminal::warn(&format!("no device was reported at {}", shown.join(", ")));
    }
    match found {
        0 => Err(Failure::new(
            Exit::NotFound,
            "the discovery ended, but reported no new device",
        )),
        _ => Ok(()),
    }
}

/// What is left of the ranges without these addresses.
fn without(ranges: &[AddressRange], mut addresses: Vec<Ipv4Addr>) -> Vec<AddressRange> {
    addresses.sort_unstable();
    let mut parts = Vec::new();
    for range in ranges {
        let mut next = Some(range.first());
        for &address in addresses
            .iter()
            .filter(|address| (range.first()..=range.last()).contains(*address))
        {
            if let Some(first) = next.filter(|first| *first < address) {
                parts.extend(AddressRange::new(first, (address.to_bits() - 1).into()));
            }
            next = address.to_bits().checked_add(1).map(Ipv4Addr::from_bits);
        }
        parts.extend(next.and_then(|first| AddressRange::new(first, range.last()).ok()));
    }
    parts
}

fn row(device: &DiscoveredDevices) -> Row<6> {
    [
        ("ipAddress", cell(device.ip_address())),
        (
            "status",
            cell(device.status().map(|status| status.as_str())),
        ),
        ("serviceTag", cell(device.service_tag())),
        (
            "deviceType",
            cell(device.device_type().map(|kind| kind.as_str())),
        ),
        ("model", cell(device.model())),
        ("statusMessage", cell(device.status_message())),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_are_taken_out_at_the_ends_and_in_the_middle() {
        let range = |text: &str| text.parse::<AddressRange>().unwrap();
        let taken = [255, 253, 250, 253, 9].map(|last| [255, 255, 255, last].into());
        let expected = ["255.255.255.251-252", "255.255.255.254"].map(range);
        assert_eq!(
            without(&[range("255.255.255.250-255")], taken.into()),
            expected
        );
    }
}
