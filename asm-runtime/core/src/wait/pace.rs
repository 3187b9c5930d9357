//! What every wait has in common: its times, its reports, and which failed polls it survives.

use std::time::{Duration, Instant};

use tokio::time::{Sleep, sleep, timeout};

use super::Progress;
use crate::error::{Error, ErrorKind};

/// The shortest timeout of a poll, so that a poll made at the deadline can still be answered.
const LAST_POLL_TIME: Duration = Duration::from_secs(2);

/// Once the item has been seen, this many refused polls in a row (such as 403 or 404) are ignored.
pub(super) const REFUSALS_TOLERATED: u32 = 2;

/// What a caller can set before the wait begins.
pub(super) struct Pace {
    pub deadline: Duration,
    pub interval: Duration,
    pub settling_time: Duration,
    pub report: Box<dyn FnMut(&Progress) + Send>,
}

impl Pace {
    pub fn new(deadline_minutes: u32, settle_seconds: u32) -> Self {
        Self {
            deadline: Duration::from_secs(u64::from(deadline_minutes) * 60),
            interval: Duration::from_secs(5),
            settling_time: Duration::from_secs(settle_seconds.into()),
            report: Box::new(|_| {}),
        }
    }

    pub fn time_left(&self, started: Instant) -> Duration {
        self.deadline.saturating_sub(started.elapsed())
    }

    /// Counts a poll, and reports it.
    pub fn after_poll(&mut self, progress: &mut Progress, started: Instant) {
        progress.polls = progress.polls.saturating_add(1);
        progress.elapsed = started.elapsed();
        (self.report)(progress);
    }

    pub fn pause(&self, started: Instant) -> Sleep {
        sleep(self.interval.min(self.time_left(started)))
    }

    pub fn overdue(&self, progress: &Progress) -> Error {
        let mut reason = format!("the job had not ended after {:?}; ", self.deadline);
        reason += &match progress.status() {
            Some(status) => format!("its last status was `{status}`"),
            None => "no poll gave a status".to_owned(),
        };
        if let Some(last) = &progress.error {
            reason += &format!("; the last poll failed ({last})");
        }
        Error::new(ErrorKind::DeadlineExceeded, reason)
    }
}

/// Gives up on a poll that outlasts the wait.
pub(super) async fn within<T>(
    time_left: Duration,
    poll: impl Future<Output = Result<T, Error>>,
) -> Result<T, Error> {
    let outcome = timeout(time_left.max(LAST_POLL_TIME), poll).await;
    outcome.unwrap_or_else(|_| Err(Error::new(ErrorKind::Timeout, "timed out without a reply")))
}

/// Whether to poll again after this error. One that is not transient uses up one of `refusals_left`.
pub(super) fn survives(error: &Error, refusals_left: &mut u32) -> bool {
    match error.kind() {
        ErrorKind::Connection
        | ErrorKind::Timeout
        | ErrorKind::Unavailable
        | ErrorKind::Server
        | ErrorKind::Decode => true,
        _ if *refusals_left > 0 => {
            *refusals_left -= 1;
            true
        }
        _ => false,
    }
}
