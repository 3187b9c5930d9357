//! Starts the firmware update of some devices, and follows it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{FirmwareHold, FirmwareOutcome, FirmwareResult, label};
use crate::api::managed_device::{FilterColumn, ManagedDeviceApi};
use crate::models::{FirmwareUpdateRequest, ManagedDevice, ScheduleType, UpdateType};
use crate::{__private as rt, Client, Error, Filter, Waiter};

/// Keeps the URL of a poll short.
const IDS_PER_REQUEST: usize = 25;

impl ManagedDeviceApi<'_> {
    /// Prepares to update the firmware of these devices now. It sends nothing.
    ///
    /// ```no_run
    /// # async fn example(asm: asm_generated::Client) -> Result<(), asm_generated::Error> {
    /// let devices = asm.managed_device().find_with_compliance(&["7XK2M92"]).await?;
    /// let update = asm.managed_device().firmware_update(&devices)?;
    /// let outcome = update.send_and_wait().await;
    /// for result in update.results() {
    ///     println!("{:?}: {}", result.device().service_tag(), result.outcome());
    /// }
    /// # outcome }
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidInput` if there is no device, or if one lacks its `refId`.
    #[inline]
    pub fn firmware_update(&self, devices: &[ManagedDevice]) -> Result<FirmwareUpdate, Error> {
        let (mut ids, mut results) = (Vec::new(), Vec::new());
        for device in devices {
            let Some(id) = device.ref_id.clone().filter(|it| !it.trim().is_empty()) else {
                return Err(rt::invalid_input(format!("{} has no refId", label(device))));
            };
            if !ids.contains(&id) {
                ids.push(id);
                results.push(FirmwareResult::new(device.clone(), false));
            }
        }
        if ids.is_empty() {
            return Err(rt::invalid_input("a firmware update needs a device"));
        }
        Ok(FirmwareUpdate {
            client: self.client.clone(),
            ids,
            allows_busy: false,
            results: Arc::new(Mutex::new(results)),
        })
    }
}

/// The firmware update of some devices, with a result for each. Its clones share those results.
///
/// How a device shows an update is inferred from its model, and was never seen on an appliance.
#[derive(Clone, Debug)]
#[must_use = "an update does nothing until it is sent"]
pub struct FirmwareUpdate {
    client: Client,
    ids: Vec<String>,
    allows_busy: bool,
    results: Arc<Mutex<Vec<FirmwareResult>>>,
}

impl FirmwareUpdate {
    /// The body that [`send`](Self::send) gives to `update_firmware`.
    #[inline]
    pub fn request(&self) -> FirmwareUpdateRequest {
        FirmwareUpdateRequest::new()
            .with_update_type(UpdateType::Device)
            .with_id_list(&self.ids)
            .with_schedule_type(ScheduleType::UpdateNow)
    }

    /// Also updates devices that were busy, or in an unknown state, when they were chosen.
    ///
    /// One that is being updated already, or that has become busy since, is still refused.
    #[inline]
    pub fn allow_busy(mut self, allow: bool) -> Self {
        self.allows_busy = allow;
        self
    }

    /// Reads the devices again, and starts the update. **Destructive:** they may restart.
    ///
    /// # Errors
    ///
    /// `NotFound` if a device is gone, and `InvalidInput` if one is [busy](FirmwareHold::is_busy), or has
    /// gained a [hold](ManagedDevice::firmware_holds) since it was chosen. Nothing is started then.
    #[inline]
    pub async fn send(&self) -> Result<(), Error> {
        let mut baseline = Vec::new();
        for (device, known) in self.read().await?.into_iter().zip(self.results()) {
            let name = label(known.device());
            let gone = || rt::not_found(format!("{name} is no longer in the inventory"));
            let device = device.ok_or_else(gone)?;
            if let Some(hold) = self.obstacle(known.device(), &device) {
                let state = device.state().map_or("no state", |state| state.as_str());
                return Err(rt::invalid_input(format!(
                    "{name} is now {hold} ({state}), so nothing was sent"
                )));
            }
            baseline.push(FirmwareResult::new(device, true));
        }
        *self.lock() = baseline;
        let devices = self.client.managed_device();
        devices.update_firmware(&self.request()).await.map(drop)
    }

    /// Like [`send`](Self::send), without `await`.
    #[cfg(feature = "blocking")]
    #[inline]
    pub fn send_blocking(&self) -> Result<(), Error> {
        rt::block_on(self.send())
    }

    /// [Sends](Self::send) the update, and waits until every device has a result.
    ///
    /// It succeeds only if every device is compliant, and either was seen updating or was
    /// non-compliant before. It fails with `JobFailed` if any device failed, and otherwise with
    /// `JobNotSeen` if any result is unknown. The settling time, 2 minutes by default, starts again
    /// whenever a device is busy. The deadline is 4 hours.
    #[inline]
    pub fn send_and_wait(&self) -> Waiter<()> {
        self.waiter(true)
    }

    /// Waits for an update that is already running.
    ///
    /// Unless this value sent it, the devices' state before the update is unknown. A device that is
    /// idle and compliant then counts as [`Compliant`](FirmwareOutcome::Compliant), and any failure
    /// counts, however old.
    #[inline]
    pub fn wait(&self) -> Waiter<()> {
        self.waiter(false)
    }

    /// Each device's result so far, also after a wait has failed.
    #[inline]
    pub fn results(&self) -> Vec<FirmwareResult> {
        self.lock().clone()
    }

    /// Why a device must not be updated `now`. Choosing it accepted the holds that it had, unless it was busy.
    #[inline]
    fn obstacle(&self, chosen: &ManagedDevice, now: &ManagedDevice) -> Option<FirmwareHold> {
        // A caller may choose a device by its id alone, and then no change can be seen.
        let is_bare = chosen.state.is_none();
        let accepted = chosen.firmware_holds();
        now.firmware_holds().into_iter().find(|hold| {
            let is_new = !is_bare
                && (!accepted.contains(hold) || hold.is_busy() && chosen.state != now.state);
            // The end of a running update could not be told from the end of this one.
            *hold == FirmwareHold::Updating || is_new || hold.is_busy() && !self.allows_busy
        })
    }

    #[inline]
    fn waiter(&self, sends: bool) -> Waiter<()> {
        let update = self.clone();
        rt::wait_for(Job { update, sends })
    }

    #[inline]
    fn lock(&self) -> MutexGuard<'_, Vec<FirmwareResult>> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For each id, the device if it is listed.
    #[inline]
    async fn read(&self) -> Result<Vec<Option<ManagedDevice>>, Error> {
        let mut devices = Vec::new();
        for ids in self.ids.chunks(IDS_PER_REQUEST) {
            let list = self.client.managed_device().list_with_compliance();
            let list = list.filter(Filter::any_of(FilterColumn::RefId, ids));
            // An appliance may ignore the filter, so match the ids here, and stop once all are found.
            let (mut listed, mut found) = (list.stream(), vec![None; ids.len()]);
            while found.contains(&None)
                && let Some(device) = listed.next().await.transpose()?
            {
                if let Some(at) = ids.iter().position(|id| device.ref_id() == Some(id)) {
                    found[at] = Some(device);
                }
            }
            devices.extend(found);
        }
        Ok(devices)
    }
}

struct Job {
    update: FirmwareUpdate,
    sends: bool,
}

impl rt::CustomJob for Job {
    const NAME: [&'static str; 2] = ["managed_device", "firmware_update"];
    const LABEL: &'static str = "the firmware update";
    const DEADLINE_MINUTES: u32 = 240;
    const SETTLE_SECONDS: u32 = 120;

    #[inline]
    async fn start(&mut self) -> Result<bool, Error> {
        if self.sends {
            self.update.send().await?;
        }
        Ok(self.sends)
    }

    #[inline]
    async fn poll(&mut self, has_settled: bool) -> Result<rt::Observation, Error> {
        let devices = self.update.read().await?;
        Ok(observe(&mut self.update.lock(), devices, has_settled))
    }
}

#[inline]
fn observe(
    results: &mut [FirmwareResult],
    devices: Vec<Option<ManagedDevice>>,
    has_settled: bool,
) -> rt::Observation {
    use FirmwareOutcome::{Compliant, Failed, Pending, Unknown, Updated, Updating};
    // The appliance may take the devices in turn, and may check compliance some time after an update.
    // So none is given up on while any is busy, or has only just stopped being busy.
    let mut is_active = false;
    for (result, device) in results.iter_mut().zip(devices) {
        is_active |= result.is_busy();
        result.record(device);
        is_active |= result.is_busy();
    }
    for result in results.iter_mut() {
        result.judge(has_settled && !is_active);
    }

    let (mut counts, mut has_ended) = (Vec::new(), true);
    let (mut failed, mut unknown) = (Vec::new(), Vec::new());
    for outcome in [Pending, Updating, Updated, Compliant, Failed, Unknown] {
        let mut count = 0;
        for result in results.iter().filter(|it| it.outcome() == outcome) {
            count += 1;
            match outcome {
                Pending | Updating => has_ended = false,
                Failed => failed.push(result.as_part()),
                Unknown => unknown.push(result.as_part()),
                Updated | Compliant => {}
            }
        }
        if count > 0 {
            counts.push(format!("{count} {outcome}"));
        }
    }
    rt::Observation {
        status: counts.join(", "),
        is_active,
        verdict: has_ended.then_some(rt::Verdict { failed, unknown }),
    }
}
