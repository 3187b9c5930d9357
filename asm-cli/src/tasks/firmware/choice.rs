//! Which devices a firmware command is about, and which of those may be updated.

use asm_cli_engine::commands::by_name::not_blank;
use asm_cli_engine::items;
use asm_cli_engine::terminal;
use asm_cli_engine::terminal::failure::{Exit, Failure, Result};
use asm_generated::ext::FirmwareHold;
use asm_generated::models::{CompliantState, ManagedDevice};
use clap::ValueEnum;

use crate::tasks::Session;

#[derive(clap::Args)]
pub struct Fleet {
    /// Only the devices that match, as for `asm managed-device list`; repeatable
    #[arg(long, value_name = "FILTER", conflicts_with = "tags")]
    filter: Vec<String>,
    /// Only the devices of this deployment
    #[arg(long, value_name = "NAME", value_parser = not_blank, conflicts_with = "tags")]
    pub deployment: Option<String>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Included {
    /// Members of a deployment
    Deployed,
    /// Switches and I/O modules
    Switches,
    /// PowerFlex gateways
    Gateways,
}

impl Fleet {
    /// Fails if the flags leave no device, so that a slip in them does not pass for a compliant fleet.
    pub fn fetch(&self, session: &Session, tags: &[String]) -> Result<Vec<ManagedDevice>> {
        let mut devices = fetch(session, tags)?;
        if self.filter.is_empty() && self.deployment.is_none() {
            return Ok(devices);
        }
        items::filter(session.context.described(), &mut devices, &self.filter)?;
        if let Some(name) = &self.deployment {
            let deployment = session.client.deployment().find_by_name_blocking(name)?;
            let ids = Vec::from_iter(
                deployment
                    .deployment_device()
                    .iter()
                    .filter_map(|member| member.ref_id()),
            );
            devices.retain(|device| device.ref_id().is_some_and(|id| ids.contains(&id)));
        }
        if devices.is_empty() {
            return Err(Failure::new(Exit::NotFound, "no device matches"));
        }
        Ok(devices)
    }
}

/// The devices with these tags, or all if there is no tag.
pub fn fetch(session: &Session, tags: &[String]) -> Result<Vec<ManagedDevice>> {
    let devices = session.client.managed_device();
    Ok(match tags {
        [] => devices.list_with_compliance().all_blocking(),
        _ => devices.find_with_compliance_blocking(tags),
    }?)
}

/// The devices that are out of date and may be updated. It says which others it leaves out.
pub fn outdated(
    mut devices: Vec<ManagedDevice>,
    included: &[Included],
) -> Result<Vec<ManagedDevice>> {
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

pub fn is_unknown(device: &ManagedDevice) -> bool {
    let is_known = matches!(
        device.compliance,
        Some(CompliantState::Compliant | CompliantState::NotApplicable)
    );
    !is_known && !device.is_non_compliant()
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
pub fn check_named(devices: &[ManagedDevice], allows_busy: bool) -> Result<()> {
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
pub fn tags_where(
    devices: &[ManagedDevice],
    test: impl Fn(&ManagedDevice) -> bool,
) -> Option<String> {
    let tags = Vec::from_iter(devices.iter().filter(|device| test(device)).map(name));
    (!tags.is_empty()).then(|| tags.join(", "))
}

pub fn name(device: &ManagedDevice) -> &str {
    device.service_tag().or(device.ref_id()).unwrap_or_default()
}
