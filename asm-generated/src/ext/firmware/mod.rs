//! Finds devices whose firmware is out of date, and updates them.

mod compliance;
mod hold;
mod result;
mod update;

pub use self::hold::FirmwareHold;
pub use self::result::{FirmwareOutcome, FirmwareResult};
pub use self::update::FirmwareUpdate;
use crate::models::ManagedDevice;

/// What a message calls a device: its service tag, or else its address or id.
#[inline]
fn label(device: &ManagedDevice) -> &str {
    let names = [device.service_tag(), device.ip_address(), device.ref_id()];
    let mut names = names.into_iter().flatten();
    names.find(|it| !it.is_empty()).unwrap_or("a device")
}
