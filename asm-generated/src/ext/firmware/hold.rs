//! Decides which devices a firmware update should leave alone.

use std::fmt;

use crate::models::{DeviceHealth, DeviceState, DeviceType, ManagedDevice, ManagedState};

/// A reason not to update a device just because it is out of date.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum FirmwareHold {
    /// It is being updated already.
    Updating,
    /// It is being deployed, configured or deleted, or it is in service mode.
    Busy,
    /// Its state is missing or is not one that the spec lists, so it may be busy.
    UnknownState,
    /// The appliance may not change it.
    Unmanaged,
    /// It is part of a deployment. What an appliance does with an update of such a device alone is unknown.
    InDeployment,
    /// It is a switch, whose restart may cut other devices off.
    Switch,
    /// It is a PowerFlex gateway, for which the API has another type of update.
    Gateway,
}

impl FirmwareHold {
    /// Whether the appliance is, or may be, working on the device.
    #[inline]
    pub fn is_busy(self) -> bool {
        matches!(self, Self::Updating | Self::Busy | Self::UnknownState)
    }
}

/// A phrase that can follow "it is".
impl fmt::Display for FirmwareHold {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Updating => "being updated already",
            Self::Busy => "busy",
            Self::UnknownState => "in an unknown state",
            Self::Unmanaged => "unmanaged",
            Self::InDeployment => "part of a deployment",
            Self::Switch => "a switch",
            Self::Gateway => "a gateway",
        })
    }
}

impl ManagedDevice {
    /// Every reason to leave it out of an update of all outdated devices, the weightiest first.
    ///
    /// ```
    /// # let mut devices: Vec<asm_generated::models::ManagedDevice> = Vec::new();
    /// devices.retain(|device| device.is_non_compliant() && device.firmware_holds().is_empty());
    /// ```
    #[inline]
    pub fn firmware_holds(&self) -> Vec<FirmwareHold> {
        use FirmwareHold::{Gateway, InDeployment, Switch, Unmanaged};
        let is_gateway = self.device_type == Some(DeviceType::PowerFlexGateway)
            || has_type(self, &["gateway", "scaleio"]);
        let holds = [
            activity(self),
            (self.managed_state == Some(ManagedState::Unmanaged)).then_some(Unmanaged),
            is_in_deployment(self).then_some(InDeployment),
            has_type(self, &SWITCH_WORDS).then_some(Switch),
            is_gateway.then_some(Gateway),
        ];
        holds.into_iter().flatten().collect()
    }
}

/// The spec lists only `Switch`, and expects other types that name a maker, a family or an I/O module.
const SWITCH_WORDS: [&str; 6] = [
    "switch",
    "iom",
    "nexus",
    "force10",
    "powerconnect",
    "brocade",
];

#[inline]
fn has_type(device: &ManagedDevice, words: &[&str]) -> bool {
    let types = [
        device.device_type().map(DeviceType::as_str),
        device.discover_device_type().map(|family| family.as_str()),
    ];
    let mut types = types.into_iter().flatten().map(str::to_ascii_lowercase);
    types.any(|name| words.iter().any(|word| name.contains(word)))
}

/// Returns `None` only for a state that is known to be idle.
#[inline]
fn activity(device: &ManagedDevice) -> Option<FirmwareHold> {
    use DeviceState::*;
    match device.state {
        Some(Updating) => Some(FirmwareHold::Updating),
        _ if device.health == Some(DeviceHealth::ServiceMode) => Some(FirmwareHold::Busy),
        Some(
            Deploying
            | Pending
            | PendingConfigurationTemplate
            | PendingDelete
            | Deleted
            | PendingServiceMode
            | ServiceMode,
        ) => Some(FirmwareHold::Busy),
        Some(
            Ready | Deployed | Cancelled | UpdateFailed | ConfigurationError | DiscoveryFailed
            | DeploymentError | DeleteFailed,
        ) => None,
        _ => Some(FirmwareHold::UnknownState),
    }
}

#[inline]
fn is_in_deployment(device: &ManagedDevice) -> bool {
    use DeviceState::{Cancelled, DeleteFailed, Deployed, Deploying, DeploymentError};
    matches!(
        device.state,
        Some(Deploying | Deployed | DeploymentError | Cancelled | DeleteFailed)
    ) || device.in_use == Some(true)
        || !device.service_references().is_empty()
}
