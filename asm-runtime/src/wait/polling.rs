//! The loop behind a waiter.

use std::time::{Duration, Instant};

use tokio::time::{sleep, timeout};

use super::{Progress, WaitRule};
use crate::call::{Call, CallFuture, Reply};
use crate::error::{Error, ErrorKind};
use crate::scrub::shorten;
use crate::task;
use crate::wire::{self, Factory, Record};

/// The least time that a poll gets, so that the one made at the deadline can be answered.
const LAST_POLL_TIME: Duration = Duration::from_secs(2);

/// How many polls in a row may be refused, once the job has been seen, before the wait gives up.
const REFUSALS_TOLERATED: u32 = 2;

/// What is being removed has often failed before, and may show that until its removal gets under way.
/// So many polls that find it failed from the start are not taken for a failed removal.
const EARLIER_FAILURES_TOLERATED: u32 = 12;

#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) enum Goal {
    Success,
    Removal,
}

pub(super) struct Polling {
    pub call: Call,
    pub deadline: Duration,
    pub interval: Duration,
    pub report: Box<dyn FnMut(&Progress) + Send>,
    rule: WaitRule,
    goal: Goal,
    model: Factory,
    progress: Progress,
    refusals_left: u32,
    earlier_failures_left: u32,
}

type Job = Box<dyn Record>;

impl Polling {
    pub fn new(call: Call, rule: WaitRule, goal: Goal, model: Factory) -> Self {
        Self {
            call,
            deadline: rule.deadline,
            interval: Duration::from_secs(5),
            report: Box::new(|_| {}),
            rule,
            goal,
            model,
            progress: Progress {
                status: None,
                error: None,
                polls: 0,
                elapsed: Duration::ZERO,
            },
            refusals_left: 0,
            earlier_failures_left: match goal {
                Goal::Success => 0,
                Goal::Removal => EARLIER_FAILURES_TOLERATED,
            },
        }
    }

    pub fn start(self) -> CallFuture<Job> {
        CallFuture::new(self.run())
    }

    async fn run(mut self) -> Result<Job, Error> {
        task::runtime()?;
        let started = Instant::now();
        let deadline = self.deadline;
        let time_left = || deadline.saturating_sub(started.elapsed());
        loop {
            let poll = self.call.clone().fetch();
            let ending = match timeout(time_left().max(LAST_POLL_TIME), poll).await {
                Ok(Ok(reply)) => self.after_reply(&reply),
                Ok(Err(error)) => self.after_error(error),
                Err(_) => self.after_error(Error::new(ErrorKind::Timeout, "it had no reply")),
            };
            self.progress.polls = self.progress.polls.saturating_add(1);
            self.progress.elapsed = started.elapsed();
            (self.report)(&self.progress);
            if let Some(ending) = ending {
                return ending;
            }
            if time_left().is_zero() {
                return Err(self.overdue());
            }
            sleep(self.interval.min(time_left())).await;
        }
    }

    /// How the wait ends, if it does.
    fn after_reply(&mut self, reply: &Reply) -> Option<Result<Job, Error>> {
        let mut job = (self.model)();
        if let Err(error) = reply.decode_into(&mut *job) {
            return self.after_error(error);
        }
        self.refusals_left = REFUSALS_TOLERATED;
        self.progress.error = None;
        if let Some(status) = self.rule.status(&*job) {
            self.progress.status = Some(status);
        }
        if self.rule.has_failed(&*job) {
            if self.earlier_failures_left == 0 {
                return Some(Err(self.failed(&*job, reply)));
            }
            self.earlier_failures_left -= 1;
            return None;
        }
        self.earlier_failures_left = 0;
        (self.goal == Goal::Success && self.rule.has_succeeded(&*job)).then_some(Ok(job))
    }

    fn after_error(&mut self, error: Error) -> Option<Result<Job, Error>> {
        if self.goal == Goal::Removal && error.kind() == ErrorKind::NotFound {
            self.progress.error = None;
            return Some(Ok((self.model)()));
        }
        self.progress.error = Some(error.clone());
        match error.kind() {
            ErrorKind::Connection
            | ErrorKind::Timeout
            | ErrorKind::Unavailable
            | ErrorKind::Server
            | ErrorKind::Decode => None,
            _ if self.refusals_left > 0 => {
                self.refusals_left -= 1;
                None
            }
            _ => Some(Err(error.with_job_status(self.progress.status.clone()))),
        }
    }

    fn failed(&self, job: &dyn Record, reply: &Reply) -> Error {
        // A job's log may quote the passwords that it was given.
        let mut scrubber = reply.scrubber();
        for secret in wire::secrets(job) {
            scrubber.add(secret.expose());
        }
        let status = self.progress.status().unwrap_or_default();
        let account = match scrubber.clean(&self.rule.reasons(job).join("; ")) {
            reasons if reasons.is_empty() => " and gave no reason".to_owned(),
            reasons => format!(": {}", shorten(&reasons, 2000)),
        };
        let reason = format!("the job ended with the status `{status}`{account}");
        self.about_the_wait(reply.error(ErrorKind::JobFailed, reason))
    }

    fn overdue(&self) -> Error {
        let mut reason = format!("the job had not ended after {:?}; ", self.deadline);
        reason += &match self.progress.status() {
            Some(status) => format!("its last status was `{status}`"),
            None => "no poll gave a status".to_owned(),
        };
        let error = Error::new(ErrorKind::DeadlineExceeded, reason);
        self.about_the_wait(match &self.progress.error {
            Some(last) => error
                .map_reason(|reason| format!("{reason}; the last poll failed ({last})"))
                .with_source(last.clone()),
            None => error,
        })
    }

    fn about_the_wait(&self, error: Error) -> Error {
        error
            .with_job_status(self.progress.status.clone())
            .in_call(format!("waiting on {}", self.call.name()))
    }
}
