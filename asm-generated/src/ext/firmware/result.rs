//! Works out what a firmware update did to one device.
//!
//! The call names no job, so the only evidence is how the device's `state` and `compliance` change.
//! Either may still show an earlier update, so a value counts only if it differs from the one before
//! the call, or if the device has been seen updating since.

use std::fmt;

use super::label;
use crate::models::{CompliantState, DeviceState, ManagedDevice};

/// How far the update of one device has come.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum FirmwareOutcome {
    /// Its update has not begun, or has ended without a result so far.
    Pending,
    /// It is being updated.
    Updating,
    /// It was updated, and is compliant.
    Updated,
    /// It is compliant, but no update was seen. Only [`FirmwareUpdate::wait`](super::FirmwareUpdate::wait)
    /// gives this.
    Compliant,
    /// Its update failed, or left it non-compliant.
    Failed,
    /// Nothing shows what became of it.
    Unknown,
}

impl fmt::Display for FirmwareOutcome {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Pending => "pending",
            Self::Updating => "updating",
            Self::Updated => "updated",
            Self::Compliant => "compliant",
            Self::Failed => "failed",
            Self::Unknown => "unknown",
        })
    }
}

/// One device of a [`FirmwareUpdate`](super::FirmwareUpdate), as the last poll showed it.
#[derive(Clone, Debug)]
pub struct FirmwareResult {
    device: ManagedDevice,
    outcome: FirmwareOutcome,
    reason: Option<String>,
    state_before: Option<DeviceState>,
    was_non_compliant: bool,
    /// Whether the baseline was read just before the call. If not, the update may be over already.
    knows_start: bool,
    was_seen_updating: bool,
    is_listed: bool,
}

impl FirmwareResult {
    /// The device, as it was last read.
    #[inline]
    pub fn device(&self) -> &ManagedDevice {
        &self.device
    }

    /// How far its update has come.
    #[inline]
    pub fn outcome(&self) -> FirmwareOutcome {
        self.outcome
    }

    /// Why it failed, or why its outcome is unknown.
    #[inline]
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }

    #[inline]
    pub(super) fn new(before: ManagedDevice, knows_start: bool) -> Self {
        Self {
            outcome: FirmwareOutcome::Pending,
            reason: None,
            state_before: before.state.clone(),
            was_non_compliant: before.is_non_compliant(),
            knows_start,
            was_seen_updating: before.state == Some(DeviceState::Updating),
            is_listed: true,
            device: before,
        }
    }

    /// Records a poll. `None` means that the device was not in the reply.
    #[inline]
    pub(super) fn record(&mut self, device: Option<ManagedDevice>) {
        self.is_listed = device.is_some();
        if let Some(device) = device {
            self.was_seen_updating |= device.state == Some(DeviceState::Updating);
            self.device = device;
        }
    }

    /// Whether the appliance may be working on it. A new state that says neither success nor failure
    /// counts, because the real names of the states are not all known.
    #[inline]
    pub(super) fn is_busy(&self) -> bool {
        match &self.device.state {
            _ if !self.is_listed || self.shows_failure() => false,
            Some(DeviceState::Ready | DeviceState::Deployed) => false,
            Some(DeviceState::Updating | DeviceState::Pending) => true,
            other => *other != self.state_before,
        }
    }

    #[inline]
    fn shows_failure(&self) -> bool {
        let state = &self.device.state;
        let is_new_error =
            *state == Some(DeviceState::ConfigurationError) && *state != self.state_before;
        *state == Some(DeviceState::UpdateFailed) || is_new_error
    }

    /// Decides the outcome. Until the update `has_settled`, a device without one stays pending.
    #[inline]
    pub(super) fn judge(&mut self, has_settled: bool) {
        (self.outcome, self.reason) = match self.proven() {
            Some(proven) => proven,
            None if has_settled => {
                let (outcome, reason) = self.unproven();
                (outcome, Some(reason.to_owned()))
            }
            None => (FirmwareOutcome::Pending, None),
        };
    }

    #[inline]
    fn proven(&self) -> Option<(FirmwareOutcome, Option<String>)> {
        let device = &self.device;
        if !self.is_listed {
            return None;
        }
        if self.shows_failure() {
            let is_this_update =
                self.was_seen_updating || device.state != self.state_before || !self.knows_start;
            let message = device.status_message().filter(|it| !it.trim().is_empty());
            let reason = message.or(device.state().map(DeviceState::as_str));
            return is_this_update.then(|| (FirmwareOutcome::Failed, reason.map(str::to_owned)));
        }
        let outcome = match device.compliance {
            _ if device.state == Some(DeviceState::Updating) => FirmwareOutcome::Updating,
            _ if self.is_busy() => FirmwareOutcome::Pending,
            Some(CompliantState::Compliant) if self.was_seen_updating || self.was_non_compliant => {
                FirmwareOutcome::Updated
            }
            Some(CompliantState::Compliant) if !self.knows_start => FirmwareOutcome::Compliant,
            _ => return None,
        };
        Some((outcome, None))
    }

    #[inline]
    fn unproven(&self) -> (FirmwareOutcome, &'static str) {
        let reason = match self.device.compliance {
            _ if !self.is_listed => "it is no longer in the inventory",
            _ if self.shows_failure() => "it still shows the failure of an earlier update",
            _ if self.was_seen_updating && self.device.is_non_compliant() => {
                let reason = "its update ended, but it is still not compliant";
                return (FirmwareOutcome::Failed, reason);
            }
            _ if self.was_seen_updating => "its update ended, but its compliance is unknown",
            Some(CompliantState::Compliant) => {
                "no update was seen, and it was not known to be out of date"
            }
            _ => "no update was seen, and it is not compliant",
        };
        (FirmwareOutcome::Unknown, reason)
    }

    /// The device's name and the reason, for an error.
    #[inline]
    pub(super) fn as_part(&self) -> (String, String) {
        let reason = self.reason.clone().unwrap_or_default();
        (label(&self.device).to_owned(), reason)
    }
}
