//! What the spec says about a job: what to poll, which statuses end it, and where it explains a failure.

use crate::transport::Route;
use crate::wire::{Factory, Record, View, property, redacted};

type Words = &'static [&'static str];

/// How to follow a job. Properties go by their wire names.
#[derive(Clone, Copy, Debug)]
pub struct WaitRule {
    /// The waiter's key in the spec.
    pub name: &'static str,
    /// The call that reads the item.
    pub poll: Route,
    /// The model that the poll returns.
    pub model: Factory,
    /// The property that holds the status.
    pub status: &'static str,
    /// The statuses of success. None if success is that the item is gone.
    pub success: Words,
    /// The statuses of failure.
    pub failure: Words,
    /// The statuses of a job that is running. If empty, every status that does not end a job.
    pub running: Words,
    /// The statuses in which a job waits for a person, each with what to do.
    pub needs_action: &'static [(&'static str, &'static str)],
    /// Where a failure is explained.
    pub reason: Option<ReasonRule>,
    /// Where the job lists its parts, each of which can fail.
    pub parts: Option<PartsRule>,
    /// The default deadline.
    pub deadline_minutes: u32,
    /// How long a job may take to show that it has started.
    pub settle_seconds: u32,
}

/// Where a failure is explained.
#[derive(Clone, Copy, Debug)]
pub struct ReasonRule {
    /// The property that holds the text: of the item, or of each entry of `log`.
    pub text: &'static str,
    /// The list property that holds the job's log.
    pub log: Option<&'static str>,
    /// Takes only the entries whose properties have these values.
    pub only: &'static [(&'static str, &'static str)],
}

/// Where a job lists its parts, such as the devices of a discovery.
#[derive(Clone, Copy, Debug)]
pub struct PartsRule {
    /// The list property that holds them.
    pub list: &'static str,
    /// The property of a part that holds its status.
    pub status: &'static str,
    /// The statuses of a part that failed.
    pub failure: Words,
    /// The properties that name a part.
    pub names: Words,
    /// The property of a part that explains its failure.
    pub reason: Option<&'static str>,
}

/// What a status says about the job.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) enum Phase {
    Running,
    Succeeded,
    Failed,
    NeedsAction(&'static str),
    /// The status is missing, or the spec does not say what it means.
    Unclear,
}

/// What one poll showed.
#[derive(Clone, Debug, Eq, PartialEq)]
pub(super) struct Snapshot {
    pub status: Option<String>,
    pub phase: Phase,
    /// Each entry of the job's log, as JSON.
    pub log: Vec<String>,
}

impl WaitRule {
    /// Whether success is that the item no longer exists.
    pub fn awaits_removal(&self) -> bool {
        self.success.is_empty()
    }

    pub(super) fn snapshot(&self, job: &dyn Record) -> Snapshot {
        let status = text(job, self.status);
        let is_in = |words: Words| words.iter().any(|word| means(job, self.status, word));
        let mut actions = self.needs_action.iter();
        let phase = match actions.find(|(word, _)| means(job, self.status, word)) {
            Some((_, advice)) => Phase::NeedsAction(advice),
            None if is_in(self.failure) => Phase::Failed,
            None if is_in(self.success) => Phase::Succeeded,
            None if is_in(self.running) => Phase::Running,
            None if self.running.is_empty() && status.is_some() => Phase::Running,
            None => Phase::Unclear,
        };
        let log = entries(job, self.reason.and_then(|it| it.log));
        let log = log.map(entry_text).collect();
        Snapshot { status, phase, log }
    }

    /// The job's own explanations, leaving out the log entries that `earlier` holds.
    pub(super) fn reasons(&self, job: &dyn Record, earlier: &[String]) -> Vec<String> {
        let Some(rule) = self.reason else {
            return Vec::new();
        };
        if rule.log.is_none() {
            return Vec::from_iter(text(job, rule.text));
        }
        let matches =
            |entry: &&dyn Record| rule.only.iter().all(|(name, it)| means(*entry, name, it));
        let (old, new): (Vec<_>, Vec<_>) = (entries(job, rule.log).filter(matches))
            .partition(|it| earlier.contains(&entry_text(*it)));
        // A job that fails in the same way again may leave the same entries.
        let relevant = if new.is_empty() { old } else { new };
        let mut reasons = Vec::from_iter(relevant.into_iter().filter_map(|it| text(it, rule.text)));
        reasons.dedup();
        reasons
    }

    /// The name and the reason of each part that failed.
    pub(super) fn failed_parts(&self, job: &dyn Record) -> Vec<(String, String)> {
        let Some(rule) = self.parts else {
            return Vec::new();
        };
        let has_failed = |part| {
            rule.failure
                .iter()
                .any(|word| means(part, rule.status, word))
        };
        let failed = entries(job, Some(rule.list)).enumerate();
        let failed = failed.filter(|&(_, part)| has_failed(part));
        let described = failed.map(|(position, part)| {
            let names = Vec::from_iter(rule.names.iter().filter_map(|name| text(part, name)));
            let name = match &names[..] {
                [] => format!("{}[{position}]", rule.list),
                [only] => only.clone(),
                [first, others @ ..] => format!("{first} ({})", others.join(", ")),
            };
            let reason = rule.reason.and_then(|name| text(part, name));
            (
                name,
                reason
                    .or_else(|| text(part, rule.status))
                    .unwrap_or_default(),
            )
        });
        described.collect()
    }
}

fn entries<'a>(
    job: &'a dyn Record,
    list: Option<&str>,
) -> impl Iterator<Item = &'a dyn Record> + use<'a> {
    let list = list.and_then(|name| property(job, name));
    list.into_iter()
        .flat_map(View::items)
        .filter_map(View::record)
}

fn entry_text(entry: &dyn Record) -> String {
    redacted(View::Record(entry)).to_json()
}

pub(super) fn text(record: &dyn Record, name: &str) -> Option<String> {
    let text = property(record, name)?.text()?;
    (!text.trim().is_empty()).then(|| text.into_owned())
}

fn means(record: &dyn Record, name: &str, word: &str) -> bool {
    property(record, name).is_some_and(|value| value.means(word))
}
