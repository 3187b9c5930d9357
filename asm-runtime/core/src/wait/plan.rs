//! The steps of a wait: send the call if there is one, then poll.

use std::time::{Duration, Instant};

use super::AnyWaitRule;
use super::attribution::Attribution;
use super::pace::Pace;
use super::polling::Polling;
use super::start::{self, FollowUp, Started};
use crate::call::{Call, CallFuture};
use crate::error::{Error, ErrorKind};
use crate::task;
use crate::wire::{Factory, Field};

/// The item as the job left it, or `None` if it was removed.
pub(super) type Ending = Option<Box<dyn Field>>;

/// A wait that follows a `WaitRule`.
pub(super) struct Plan {
    /// The call to poll or, with a `follow_up`, the call that starts the job.
    pub call: Call,
    pub follow_up: Option<FollowUp<Factory>>,
    pub rule: &'static AnyWaitRule,
    pub pace: Pace,
}

impl Plan {
    pub fn start(mut self) -> CallFuture<Ending> {
        CallFuture::new(async move {
            task::runtime()?;
            let (call, item_rule) = (self.call.clone(), self.rule);
            let started = match self.follow_up {
                Some(follow_up) => start::send(call, &follow_up).await?,
                None if item_rule.awaits_removal() => {
                    Started::Item(call, Attribution::removal_under_way())
                }
                None => Started::Item(call, Attribution::Established),
            };
            match started {
                Started::Item(poll, attribution) => {
                    Polling::new(&mut self, item_rule, poll, attribution)
                        .run()
                        .await
                }
                Started::NamedJob {
                    rule,
                    poll,
                    item_poll,
                    item,
                } => {
                    let job = self.follow_named_job(rule, poll, item_poll).await;
                    job.map(|polled| polled.or(Some(item)))
                }
            }
        })
    }

    /// Waits for the job, and then for its item, because only the item has a result for each device.
    /// Returns `None` if the item cannot be found.
    async fn follow_named_job(
        &mut self,
        rule: &'static AnyWaitRule,
        poll: Call,
        item_poll: Option<Call>,
    ) -> Result<Ending, Error> {
        let started = Instant::now();
        let job = Polling::new(self, rule, poll, Attribution::Established)
            .run()
            .await;
        let has_ended = job
            .as_ref()
            .err()
            .is_none_or(|it| it.kind() == ErrorKind::JobFailed);
        let Some(item_poll) = item_poll.filter(|_| has_ended) else {
            return job.map(|_| None);
        };
        // The item should exist by now, so do not wait for it to appear. If the job failed, read the
        // item just once, to get the reasons.
        self.pace.settling_time = Duration::ZERO;
        self.pace.deadline = match job {
            Ok(_) => self.pace.deadline.saturating_sub(started.elapsed()),
            Err(_) => Duration::ZERO,
        };
        let item_rule = self.rule;
        match (
            Polling::new(self, item_rule, item_poll, Attribution::Established)
                .run()
                .await,
            job,
        ) {
            (Err(error), _) if error.kind() == ErrorKind::JobFailed => Err(error),
            (_, Err(error)) => Err(error),
            (Err(error), Ok(_)) if error.is_not_found() => Ok(None),
            (outcome, Ok(_)) => outcome,
        }
    }
}
