//! Waiting for a job on the appliance to end.

mod polling;
mod rule;

use std::any::Any;
use std::fmt;
use std::time::Duration;

use self::polling::{Goal, Polling};
pub use self::rule::WaitRule;
use crate::call::{Call, CallFuture};
use crate::error::Error;
use crate::wire::{Factory, Record, boxed};

/// Polls a job until it ends. Set it up, then call [`wait`](Self::wait).
#[must_use = "a waiter does nothing until `wait` is called"]
pub struct Waiter<T> {
    polling: Polling,
    /// Makes the result from the last model that was polled, which is blank after a removal.
    finish: fn(Box<dyn Record>) -> T,
}

impl<T: 'static> Waiter<T> {
    /// How long to wait in all. Each kind of job has a default of its own.
    pub fn deadline(mut self, deadline: Duration) -> Self {
        self.polling.deadline = deadline;
        self
    }

    /// The pause between polls: 5 seconds unless set.
    pub fn interval(mut self, interval: Duration) -> Self {
        self.polling.interval = interval;
        self
    }

    /// Calls `report` after every poll, failed ones included.
    pub fn on_progress(mut self, report: impl FnMut(&Progress) + Send + 'static) -> Self {
        self.polling.report = Box::new(report);
        self
    }

    /// Waits for the job to succeed.
    ///
    /// # Errors
    ///
    /// [`JobFailed`](crate::ErrorKind::JobFailed) with the job's own account, or
    /// [`DeadlineExceeded`](crate::ErrorKind::DeadlineExceeded); [`Error::job_status`] has the last
    /// status of either. A poll's own error ends the wait only if it will not pass, such as a 403.
    pub fn wait(self) -> CallFuture<T> {
        let (polling, finish) = (self.polling.start(), self.finish);
        CallFuture::new(async move { polling.await.map(finish) })
    }

    /// Like [`wait`](Self::wait), without `await`.
    #[cfg(feature = "blocking")]
    pub fn wait_blocking(self) -> Result<T, Error> {
        crate::blocking::block_on(self.wait())
    }
}

impl<T> fmt::Debug for Waiter<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Waiter")
            .field("poll", &self.polling.call)
            .field("deadline", &self.polling.deadline)
            .field("interval", &self.polling.interval)
            .finish_non_exhaustive()
    }
}

/// How a wait stands after a poll.
#[derive(Clone, Debug)]
pub struct Progress {
    status: Option<String>,
    error: Option<Error>,
    polls: u32,
    elapsed: Duration,
}

impl Progress {
    /// The last status that any poll gave.
    pub fn status(&self) -> Option<&str> {
        self.status.as_deref()
    }

    /// Why this poll failed, if it did.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// How many polls there have been, this one included.
    pub fn polls(&self) -> u32 {
        self.polls
    }

    /// The time since the wait began.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

/// Waits until the model that `poll` returns has a status of success.
pub fn wait_for_status<M: Record + Default>(poll: Call, rule: &WaitRule) -> Waiter<M> {
    Waiter {
        polling: Polling::new(poll, *rule, Goal::Success, boxed::<M>),
        finish: |job| {
            let job: Box<dyn Any> = job;
            *job.downcast().expect("the factory makes this model")
        },
    }
}

/// Waits until `poll` finds nothing.
pub fn wait_for_removal<M: Record + Default>(poll: Call, rule: &WaitRule) -> Waiter<()> {
    wait_for_removal_of(boxed::<M>, poll, rule)
}

/// [`wait_for_status`] for a model that is chosen at run time.
pub fn wait_for_status_of(model: Factory, poll: Call, rule: &WaitRule) -> Waiter<Box<dyn Record>> {
    Waiter {
        polling: Polling::new(poll, *rule, Goal::Success, model),
        finish: |job| job,
    }
}

/// [`wait_for_removal`] for a model that is chosen at run time.
pub fn wait_for_removal_of(model: Factory, poll: Call, rule: &WaitRule) -> Waiter<()> {
    Waiter {
        polling: Polling::new(poll, *rule, Goal::Removal, model),
        finish: drop,
    }
}
