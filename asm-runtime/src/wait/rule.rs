//! What the spec says about a job: which statuses end it, and where it explains a failure.

use std::time::Duration;

use crate::wire::{Record, View, property};

type Words = &'static [&'static str];

/// How to tell from a polled model that its job has ended. Properties go by their wire names.
#[derive(Clone, Copy, Debug)]
pub struct WaitRule {
    status: &'static str,
    success: Words,
    failure: Words,
    pub(super) deadline: Duration,
    reason: Option<&'static str>,
    reason_list: Option<&'static str>,
    only: &'static [(&'static str, &'static str)],
}

impl WaitRule {
    /// Any status in neither list means that the job goes on.
    pub const fn new(status: &'static str, success: Words, failure: Words, minutes: u32) -> Self {
        Self {
            status,
            success,
            failure,
            deadline: Duration::from_secs(minutes as u64 * 60),
            reason: None,
            reason_list: None,
            only: &[],
        }
    }

    /// Names the property that explains a failure.
    #[must_use]
    pub const fn reason(mut self, property: &'static str) -> Self {
        self.reason = Some(property);
        self
    }

    /// Looks for the reason in those entries of a list whose properties have these values.
    #[must_use]
    pub const fn reason_list(
        mut self,
        property: &'static str,
        only: &'static [(&'static str, &'static str)],
    ) -> Self {
        self.reason_list = Some(property);
        self.only = only;
        self
    }

    pub(super) fn status(&self, job: &dyn Record) -> Option<String> {
        text(job, self.status)
    }

    pub(super) fn has_succeeded(&self, job: &dyn Record) -> bool {
        self.success.iter().any(|it| means(job, self.status, it))
    }

    pub(super) fn has_failed(&self, job: &dyn Record) -> bool {
        self.failure.iter().any(|it| means(job, self.status, it))
    }

    pub(super) fn reasons(&self, job: &dyn Record) -> Vec<String> {
        let entries: Vec<&dyn Record> = match self.reason_list {
            None => vec![job],
            Some(list) => (property(job, list).into_iter())
                .flat_map(View::items)
                .filter_map(View::record)
                .collect(),
        };
        let fits = |entry| self.only.iter().all(|(name, it)| means(entry, name, it));
        let entries = entries.into_iter().filter(|&entry| fits(entry));
        let mut reasons: Vec<_> = entries.filter_map(|it| text(it, self.reason?)).collect();
        reasons.dedup();
        reasons
    }
}

fn text(record: &dyn Record, name: &str) -> Option<String> {
    let text = property(record, name)?.text()?;
    (!text.trim().is_empty()).then(|| text.into_owned())
}

fn means(record: &dyn Record, name: &str, word: &str) -> bool {
    property(record, name).is_some_and(|value| value.means(word))
}
