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
        Self::AwaitingSign { before }
    }

    /// Whether there is still no sign of the job. False while an earlier job runs, since none is
    /// expected then.
    pub fn lacks_sign(&self) -> bool {
        matches!(self, Self::AwaitingSign { .. }) && !self.is_behind_earlier_job()
    }

    pub fn is_behind_earlier_job(&self) -> bool {
        matches!(self, Self::AwaitingSign { before: Some(it) } if it.phase == Phase::Running)
    }

    /// Records a poll, and returns whether its status belongs to this job.
    pub fn observe(&mut self, now: &Snapshot, has_settled: bool) -> bool {
        let is_this_job = match self {
            Self::Established => true,
            _ if now.status.is_none() => false,
            Self::RemovalUnderWay { tolerated } if now.phase == Phase::Failed && *tolerated > 0 => {
                *tolerated -= 1;
                false
            }
            Self::RemovalUnderWay { .. } => true,
            Self::AwaitingSign { before }
                if now.phase == Phase::Running
                    && before.as_ref().is_none_or(|it| it.is_unlisted) =>
            {
                true
            }
            // A status that the spec does not list may be that of a running job.
            Self::AwaitingSign {
                before: Some(before),
            } if before.phase != Phase::Running && !before.is_unlisted => {
                // A change from one success status to another is not a sign of a new job.
                let is_other_status = now.phase != before.phase
                    || now.phase != Phase::Succeeded && now.status != before.status;
                // A job may log that it is queued long before its status changes. So the log alone
                // counts only after the settling time, and a new error never stands for success.
                let has_new = |now: &[String]| now.iter().any(|it| !before.log.contains(it));
                let is_contradicted = now.phase == Phase::Succeeded && has_new(&now.errors);
                is_other_status || has_settled && has_new(&now.log) && !is_contradicted
            }
            // A job that ends now may be the earlier one, so this poll becomes the new baseline.
            Self::AwaitingSign { before } => {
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
