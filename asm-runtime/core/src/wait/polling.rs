//! The loop behind a waiter.

use std::time::{Duration, Instant};

use super::attribution::Attribution;
use super::pace::{self, REFUSALS_TOLERATED};
use super::plan::{Ending, Plan};
use super::rule::Phase;
use super::start;
use super::{AnyWaitRule, Progress};
use crate::call::{Call, Reply};
use crate::error::{Error, ErrorKind, FailedPart};
use crate::redact::shorten;
use crate::wire::{self, Field};

/// An error cuts the job's explanation, and that of each failed part, to this many characters.
const SHOWN_OF_REASON: usize = 2000;

pub(super) struct Polling<'a> {
    plan: &'a mut Plan,
    rule: &'static AnyWaitRule,
    poll: Call,
    attribution: Attribution,
    /// The job's log before the job started.
    earlier_log: Vec<String>,
    progress: Progress,
    refusals_left: u32,
    /// When the settling time began.
    awaited_since: Instant,
}

impl<'a> Polling<'a> {
    pub fn new(
        plan: &'a mut Plan,
        rule: &'static AnyWaitRule,
        poll: Call,
        attribution: Attribution,
    ) -> Self {
        let before = match &attribution {
            Attribution::AwaitingSign { before, .. } => before.as_ref(),
            _ => None,
        };
        let progress = Progress {
            id: poll.path_values().last().map(|(_, id)| id.to_owned()),
            has_seen_item: before.is_some(),
            ..Progress::new(rule.name)
        };
        Self {
            earlier_log: before.map(|it| it.log.clone()).unwrap_or_default(),
            refusals_left: 0,
            awaited_since: Instant::now(),
            plan,
            rule,
            poll: poll.confirming_404(rule.awaits_removal()),
            attribution,
            progress,
        }
    }

    pub async fn run(mut self) -> Result<Ending, Error> {
        let started = Instant::now();
        if self.has_sent_call() {
            (self.plan.pace.report)(&self.progress);
        }
        loop {
            let poll = start::read(self.poll.clone(), self.rule);
            let ending = match pace::within(self.plan.pace.time_left(started), poll).await {
                Ok((item, reply)) => self.after_reply(item, &reply),
                Err(error) => self.after_error(error),
            };
            self.plan.pace.after_poll(&mut self.progress, started);
            let is_overdue = self.plan.pace.time_left(started).is_zero();
            match ending.or_else(|| is_overdue.then(|| Err(self.overdue()))) {
                Some(ending) => return ending.map_err(|error| self.with_context(error)),
                None => self.plan.pace.pause(started).await,
            }
        }
    }

    fn has_sent_call(&self) -> bool {
        self.plan.follow_up.is_some()
    }

    fn has_settled(&self) -> bool {
        self.awaited_since.elapsed() >= self.plan.pace.settling_time
    }

    /// The result of the wait, or `None` to poll again.
    fn after_reply(
        &mut self,
        item: Box<dyn Field>,
        reply: &Reply,
    ) -> Option<Result<Ending, Error>> {
        let rule = self.rule;
        let now = rule.snapshot(item.view());
        self.refusals_left = REFUSALS_TOLERATED;
        self.progress.error = None;
        self.progress.has_seen_item = true;
        self.progress.status = now.status.clone().or(self.progress.status.take());
        if self.attribution.is_behind_earlier_job() {
            self.awaited_since = Instant::now();
        }
        let has_settled = self.has_settled();
        if !self.attribution.observe(&now, has_settled) {
            let is_overdue = self.attribution.lacks_sign() && has_settled;
            return is_overdue.then(|| Err(self.never_seen()));
        }
        match now.phase {
            Phase::Succeeded if rule.failed_parts(item.view()).is_empty() => {
                match rule.unreadable_part(&*item) {
                    None => Some(Ok(Some(item))),
                    Some(path) => {
                        let reason = format!(
                            "the job has ended, but `{path}` is of the wrong type and may hide a failure"
                        );
                        Some(Err(reply.error(ErrorKind::Decode, reason)))
                    }
                }
            }
            Phase::Succeeded | Phase::Failed => Some(Err(self.failed(&*item, reply))),
            Phase::NeedsAction(advice) => {
                let status = now.status.unwrap_or_default();
                let reason = format!(
                    "the job has the status `{status}` and needs a person to act: {advice}"
                );
                Some(Err(reply.error(ErrorKind::NeedsAction, reason)))
            }
            Phase::Running | Phase::Unclear => None,
        }
    }

    fn after_error(&mut self, error: Error) -> Option<Result<Ending, Error>> {
        let is_missing = error.is_not_found();
        if is_missing && self.rule.awaits_removal() {
            self.progress.error = None;
            return Some(Ok(None));
        }
        self.progress.error = Some(error.clone());
        // A new item may take a moment to appear.
        let may_appear =
            self.has_sent_call() && !self.progress.has_seen_item && !self.has_settled();
        let goes_on = is_missing && may_appear || pace::survives(&error, &mut self.refusals_left);
        (!goes_on).then_some(Err(error))
    }

    fn failed(&self, item: &dyn Field, reply: &Reply) -> Error {
        // A job's log may quote the passwords that it was given.
        let mut redactor = reply.redactor();
        let sent = self.plan.call.sent_model();
        let holders = sent
            .as_deref()
            .map(|it| it as &dyn Field)
            .into_iter()
            .chain([item]);
        for secret in holders.flat_map(wire::secrets) {
            redactor.add(secret.expose());
        }
        let clean = |text: &str| shorten(&redactor.clean(text), SHOWN_OF_REASON);
        let parts = self.rule.failed_parts(item.view()).into_iter();
        let parts =
            Vec::from_iter(parts.map(|(name, why)| FailedPart::new(clean(&name), clean(&why))));

        let status = self.progress.status().unwrap_or_default();
        let mut reason = format!("the job ended with the status `{status}`");
        match clean(&self.rule.reasons(item.view(), &self.earlier_log).join("; ")) {
            own if !own.is_empty() => reason += &format!(": {own}"),
            _ if parts.is_empty() => reason += " and gave no reason",
            _ => {}
        }
        for part in &parts {
            reason += &format!("; {part}");
        }
        reply
            .error(ErrorKind::JobFailed, reason)
            .with_failed_parts(parts)
    }

    fn never_seen(&self) -> Error {
        let waited = Duration::from_millis(self.awaited_since.elapsed().as_millis() as u64);
        let mut reason = format!(
            "the call was accepted, but after {waited:?} there was no sign that its job ran"
        );
        if let Some(status) = self.progress.status() {
            reason += &format!(", and the status `{status}` may be an earlier job's");
        }
        Error::new(ErrorKind::JobNotSeen, reason)
    }

    fn overdue(&self) -> Error {
        if self.attribution.lacks_sign() && self.progress.error.is_none() {
            return self.never_seen();
        }
        self.plan.pace.overdue(&self.progress)
    }

    /// Adds which wait failed. If the wait sent the call, also warns against sending it again.
    fn with_context(&self, error: Error) -> Error {
        let error = error.about_job(self.progress.id.clone(), self.progress.status.clone());
        let error = error.accepted_if(self.has_sent_call());
        let waiting = format!("waiting on {}", self.poll.name());
        match error.kind() {
            ErrorKind::JobFailed | ErrorKind::NeedsAction => {
                error.with_outcome_unknown(false).in_call(waiting)
            }
            ErrorKind::JobNotSeen => error.with_outcome_unknown(true).in_call(waiting),
            _ if self.has_sent_call() => error.after_acting().in_call(waiting),
            ErrorKind::DeadlineExceeded => error.in_call(waiting),
            _ => error,
        }
    }
}
