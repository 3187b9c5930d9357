//! Waiting for a job on the appliance to end.

mod attribution;
mod custom;
mod interruption;
mod pace;
mod plan;
mod polling;
mod rule;
mod start;
mod turns;

use std::any::Any;
use std::fmt;
use std::time::Duration;

pub use self::custom::{CustomJob, Observation, Verdict, wait_for};
pub use self::interruption::refuse_interruption;
use self::pace::Pace;
use self::plan::{Ending, Plan};
pub use self::rule::{AcceptedRule, AnyWaitRule, PartsRule, ReasonRule, WaitRule};
pub use self::start::FollowUp;
pub use self::turns::{wait_in_turns, without_result};
use crate::call::{Call, CallFuture};
use crate::error::Error;
use crate::wire::{Factory, Field, Make, Record};

/// Follows a job until it ends. Set it up, then await it or call [`wait`](Self::wait).
#[must_use = "a waiter does nothing until it is awaited"]
pub struct Waiter<T> {
    /// What is polled or started, for `Debug`.
    subject: String,
    pace: Pace,
    run: Box<dyn FnOnce(Pace) -> CallFuture<Ending> + Send>,
    finish: fn(Ending) -> T,
}

impl<T: 'static> Waiter<T> {
    /// The longest time to wait. The default depends on the kind of job.
    pub fn deadline(mut self, deadline: Duration) -> Self {
        self.pace.deadline = deadline;
        self
    }

    /// The pause between polls: 5 seconds unless set.
    pub fn interval(mut self, interval: Duration) -> Self {
        self.pace.interval = interval;
        self
    }

    /// For `send_and_wait`: how long the job may take to show that it has started. After that the wait
    /// fails with `JobNotSeen`. The default depends on the kind of job.
    pub fn settling_time(mut self, time: Duration) -> Self {
        self.pace.settling_time = time;
        self
    }

    /// Calls `report` after every poll, failed ones included. For `send_and_wait` it is also called
    /// once the call has been accepted, before the first poll.
    pub fn on_progress(mut self, report: impl FnMut(&Progress) + Send + 'static) -> Self {
        self.pace.report = Box::new(report);
        self
    }

    /// Waits for the job to succeed.
    ///
    /// # Errors
    ///
    /// [`JobFailed`](crate::ErrorKind::JobFailed) with the job's own explanation,
    /// [`NeedsAction`](crate::ErrorKind::NeedsAction), [`JobNotSeen`](crate::ErrorKind::JobNotSeen) or
    /// [`DeadlineExceeded`](crate::ErrorKind::DeadlineExceeded); [`Error::job_status`] has the last
    /// status. A poll's own error ends the wait only if it is not transient, such as a 403.
    pub fn wait(self) -> CallFuture<T> {
        let (polling, finish) = ((self.run)(self.pace), self.finish);
        CallFuture::new(async move { polling.await.map(finish) })
    }

    /// Like [`wait`](Self::wait), without `await`.
    #[cfg(feature = "blocking")]
    pub fn wait_blocking(self) -> Result<T, Error> {
        crate::blocking::block_on(self.wait())
    }
}

impl<T: 'static> IntoFuture for Waiter<T> {
    type Output = Result<T, Error>;
    type IntoFuture = CallFuture<T>;

    fn into_future(self) -> CallFuture<T> {
        self.wait()
    }
}

impl<T> fmt::Debug for Waiter<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Waiter")
            .field("subject", &self.subject)
            .field("deadline", &self.pace.deadline)
            .field("interval", &self.pace.interval)
            .finish_non_exhaustive()
    }
}

/// The state of a wait after a poll.
#[derive(Clone)]
pub struct Progress {
    waiter: [&'static str; 2],
    id: Option<String>,
    status: Option<String>,
    error: Option<Error>,
    has_seen_item: bool,
    polls: u32,
    elapsed: Duration,
}

impl Progress {
    fn new(waiter: [&'static str; 2]) -> Self {
        Self {
            waiter,
            id: None,
            status: None,
            error: None,
            has_seen_item: false,
            polls: 0,
            elapsed: Duration::ZERO,
        }
    }

    /// The id of the item that is polled. For a call that creates the item, the server chose it.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// The most recent status that a poll returned.
    pub fn status(&self) -> Option<&str> {
        self.status.as_deref()
    }

    /// Why this poll failed, if it did.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// Whether the item has been found at least once. A wait for a removal also succeeds if the item
    /// never existed, so check this to catch a mistyped id.
    pub fn has_seen_item(&self) -> bool {
        self.has_seen_item
    }

    /// How many polls there have been, this one included.
    pub fn polls(&self) -> u32 {
        self.polls
    }

    /// The time since the polling began.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Progress")
            .field("id", &self.id)
            .field("status", &self.status)
            .field("error", &self.error)
            .field("polls", &self.polls)
            .field("elapsed", &self.elapsed)
            .finish_non_exhaustive()
    }
}

/// The keys of the resource and the waiter that a report is about.
pub fn waiter_name(progress: &Progress) -> [&'static str; 2] {
    progress.waiter
}

/// Waits for a job that is already running. `finish` makes the result from the item, or from `None`
/// after a removal.
pub fn wait_on<T>(poll: Call, rule: &'static AnyWaitRule, finish: fn(Ending) -> T) -> Waiter<T> {
    by_rule(poll, rule, None, finish)
}

/// Sends a call, and waits for the job that it starts.
pub fn send_and_wait<T>(
    call: Call,
    follow_ups: &'static [FollowUp<impl Make<Box<dyn Record>>>],
    finish: fn(Ending) -> T,
) -> Waiter<T> {
    let follow_up = FollowUp::choose(follow_ups, &call);
    by_rule(call, follow_up.rule, Some(follow_up), finish)
}

fn by_rule<T>(
    call: Call,
    rule: &'static AnyWaitRule,
    follow_up: Option<FollowUp<Factory>>,
    finish: fn(Ending) -> T,
) -> Waiter<T> {
    Waiter {
        subject: call.name(),
        pace: Pace::new(rule.deadline_minutes, rule.settle_seconds),
        run: Box::new(move |pace| {
            Plan {
                call,
                follow_up,
                rule,
                pace,
            }
            .start()
        }),
        finish,
    }
}

/// Converts the result of a wait that may end with the item removed.
pub fn item_if_kept<M: Field>(ending: Ending) -> Option<M> {
    let item: Box<dyn Any> = ending?;
    Some(
        *item
            .downcast()
            .expect("the rule's factory makes this model"),
    )
}

/// Converts the result of a wait that always ends with an item.
pub fn finished_item<M: Field>(ending: Ending) -> M {
    item_if_kept(ending).expect("only a rule without success statuses ends in a removal")
}
