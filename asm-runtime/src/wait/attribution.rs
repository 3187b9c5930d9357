//! Decides whether an ending that a poll shows belongs to the job that is being waited for.
//!
//! An item has one status for all its jobs, and an appliance may be slow to change it. So after an
//! update, the first polls can still show how the previous job ended.

use super::rule::{Phase, Snapshot};

/// A deployment may already be in `error` when it is deleted. A waiter that did not see the
/// deletion ignores that status for this many polls.
const EARLIER_FAILURES_TOLERATED: u32 = 12;

pub(super) enum Attribution {
    /// Whatever the item shows is about this job.
    Established,
    /// A removal that someone else started. A failure from before it may still show.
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

    /// Whether the job should have shown itself by now. It need not while an earlier one runs.
    pub fn lacks_sign(&self) -> bool {
        matches!(self, Self::AwaitingSign { .. }) && !self.is_behind_earlier_job()
    }

    pub fn is_behind_earlier_job(&self) -> bool {
        matches!(self, Self::AwaitingSign { before: Some(it), .. } if it.phase == Phase::Running)
    }

    /// Takes in a poll, and says whether it shows this job.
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
                // The log may change just ahead of the status, so it counts once it has stopped.
                let is_steady = last.as_ref() == Some(now);
                *last = has_new_entries.then(|| now.clone());
                // Two spellings of one ending are the same ending.
                let is_other_status = now.phase != before.phase
                    || now.phase != Phase::Succeeded && now.status != before.status;
                is_other_status || is_steady
            }
            // An earlier job may be what has just ended, so this poll is the new starting point.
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
