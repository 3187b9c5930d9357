//! Decides whether a polled status belongs to the job that is being waited for, or to an earlier one.
//!
//! An item has one status for all its jobs, and an appliance may be slow to change it. So after an
//! update, the first polls can still show how the previous job ended.

use super::rule::{Phase, Snapshot};

/// A deployment may already be in `error` when it is deleted. A waiter that did not see the
/// deletion ignores that status for this many polls.
const EARLIER_FAILURES_TOLERATED: u32 = 12;

pub(super) enum Attribution {
    /// Every status from now on belongs to this job.
    Established,
    /// A removal that someone else started. The item may still show a failure from before the removal.
    RemovalUnderWay { tolerated: u32 },
    /// A call started the job on an existing item, and there has been no sign of it yet.
    AwaitingSign {
        /// The item before the job, if it could be read.
        before: Option<Snapshot>,
        /// The latest poll, if its log had new entries though its status had not changed.
        last: Option<Snapshot>,
    },
}

impl Attribution {
    pub fn removal_under_way() -> Self {
        Self::RemovalUnderWay {
            tolerated: EARLIER_FAILURES_TOLERATED,
        }
    }

    pub fn after(before: Option<Snapshot>) -> Self {
        let before = before.filter(|it| it.status.is_some());
        Self::AwaitingSign { before, last: None }
    }

    /// Whether there is still no sign of the job. False while an earlier job runs, since none is
    /// expected then.
    pub fn lacks_sign(&self) -> bool {
        matches!(self, Self::AwaitingSign { .. }) && !self.is_behind_earlier_job()
    }

    pub fn is_behind_earlier_job(&self) -> bool {
        matches!(self, Self::AwaitingSign { before: Some(it), .. } if it.phase == Phase::Running)
    }

    /// Records a poll, and returns whether its status belongs to this job.
    pub fn observe(&mut self, now: &Snapshot) -> bool {
        let is_this_job = match self {
            Self::Established => true,
            _ if now.status.is_none() => false,
            Self::RemovalUnderWay { tolerated } if now.phase == Phase::Failed && *tolerated > 0 => {
                *tolerated -= 1;
                false
            }
            Self::RemovalUnderWay { .. } => true,
            Self::AwaitingSign { before: None, .. } if now.phase == Phase::Running => true,
            Self::AwaitingSign {
                before: Some(before),
                last,
            } if before.phase != Phase::Running => {
                let has_new_entries = now.log.iter().any(|it| !before.log.contains(it));
                // New log entries may appear just before the status changes. So they count as a sign
                // only once two polls in a row are equal.
                let is_steady = last.as_ref() == Some(now);
                *last = has_new_entries.then(|| now.clone());
                // A change from one success status to another is not a sign of a new job.
                let is_other_status = now.phase != before.phase
                    || now.phase != Phase::Succeeded && now.status != before.status;
                is_other_status || is_steady
            }
            // A job that ends now may be the earlier one, so this poll becomes the new baseline.
            Self::AwaitingSign { before, .. } => {
                *before = Some(now.clone());
                false
            }
        };
        if is_this_job {
            *self = Self::Established;
        }
        is_this_job
    }
}
