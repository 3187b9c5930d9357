//! What the spec says about a job: what to poll, which statuses end it, and where it explains a failure.

use crate::transport::Route;
use crate::wire::{Field, Make, View, mismatches, property, redacted};

type Words = &'static [&'static str];

/// How to follow a job. Properties are given by their wire names.
#[derive(Clone, Copy, Debug)]
pub struct WaitRule<Item: ?Sized = fn() -> Box<dyn Field>> {
    /// The keys of the waiter's resource and of the waiter itself.
    pub name: [&'static str; 2],
    /// The call that reads the item.
    pub poll: Route,
    /// The property that holds the status. Empty if the poll returns the bare status.
    pub status: &'static str,
    /// The statuses of success. Empty if success means that the item no longer exists.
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
    /// What to do if the call that starts the job is answered 202.
    pub accepted: Option<AcceptedRule>,
    /// The default deadline.
    pub deadline_minutes: u32,
    /// How long a job may take to show that it has started.
    pub settle_seconds: u32,
    /// Makes an empty value of the type that the poll returns.
    pub item: Item,
}

/// A reference to any rule coerces to this. Generated crates, the released ones too, give `item` as a
/// plain function, while a rule that is built at run time needs a closure.
pub type AnyWaitRule = WaitRule<dyn Make<Box<dyn Field>>>;

/// How to follow a 202 reply that names a job in a header. That job is polled first, and then the item.
#[derive(Clone, Copy, Debug)]
pub struct AcceptedRule {
    /// The name of the header.
    pub header: &'static str,
    /// The prefix of job names, such as `Job-`. It identifies the name within the header's value.
    pub prefix: &'static str,
    /// How to wait for the job. Its poll has one placeholder, for the name.
    pub rule: &'static AnyWaitRule,
}

/// Where a failure is explained.
#[derive(Clone, Copy, Debug)]
pub struct ReasonRule {
    /// The property that holds the text. It is read from each entry of `log`, or from the item if there
    /// is no `log`.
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
    /// Whether the status is a word that the spec does not know at all.
    pub is_unlisted: bool,
    /// Each entry of the job's log, as JSON.
    pub log: Vec<String>,
    /// The entries of the log that explain a failure.
    pub errors: Vec<String>,
}

impl AnyWaitRule {
    /// Whether success is that the item no longer exists.
    pub fn awaits_removal(&self) -> bool {
        self.success.is_empty()
    }

    pub(super) fn snapshot(&self, job: View<'_>) -> Snapshot {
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
        let log = || entries(job, self.reason.and_then(|it| it.log));
        let only = self.reason.map_or(&[][..], |it| it.only);
        let is_error = |entry: &View<'_>| !only.is_empty() && has_values(*entry, only);
        Snapshot {
            status,
            phase,
            is_unlisted: matches!(member(job, self.status), Some(View::Enum(it)) if it.table().find(it.word()).is_none()),
            log: log().map(entry_text).collect(),
            errors: log().filter(is_error).map(entry_text).collect(),
        }
    }

    /// The path of a value of the wrong type that may hide a failed part.
    pub(super) fn unreadable_part(&self, job: &dyn Field) -> Option<String> {
        let rule = self.parts?;
        let hides_status = |path: &str| match path.strip_prefix(rule.list) {
            Some(rest) if rest.starts_with('[') => {
                rest.split_once('.').is_none_or(|it| it.1 == rule.status)
            }
            rest => rest == Some(""),
        };
        let mut paths = mismatches(job).into_iter().map(|it| it.path().to_owned());
        paths.find(|path| hides_status(path))
    }

    /// The job's own explanations. Log entries that are in `earlier` are used only if there are no new
    /// ones.
    pub(super) fn reasons(&self, job: View<'_>, earlier: &[String]) -> Vec<String> {
        let Some(rule) = self.reason else {
            return Vec::new();
        };
        if rule.log.is_none() {
            return Vec::from_iter(text(job, rule.text));
        }
        let matches = |entry: &View<'_>| has_values(*entry, rule.only);
        let (old, new): (Vec<_>, Vec<_>) = (entries(job, rule.log).filter(matches))
            .partition(|it| earlier.contains(&entry_text(*it)));
        // A job that fails in the same way again may leave the same entries.
        let relevant = if new.is_empty() { old } else { new };
        let mut reasons = Vec::from_iter(relevant.into_iter().filter_map(|it| text(it, rule.text)));
        reasons.dedup();
        reasons
    }

    /// The name and the reason of each part that failed.
    pub(super) fn failed_parts(&self, job: View<'_>) -> Vec<(String, String)> {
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

fn entries<'a>(job: View<'a>, list: Option<&str>) -> impl Iterator<Item = View<'a>> + use<'a> {
    let list = list.and_then(|name| member(job, name));
    list.into_iter().flat_map(View::items)
}

fn has_values(entry: View<'_>, values: &[(&str, &str)]) -> bool {
    values.iter().all(|(name, word)| means(entry, name, word))
}

fn entry_text(entry: View<'_>) -> String {
    redacted(entry).to_json()
}

pub(super) fn text(record: View<'_>, name: &str) -> Option<String> {
    let text = member(record, name)?.text()?;
    (!text.trim().is_empty()).then(|| text.into_owned())
}

fn means(record: View<'_>, name: &str, word: &str) -> bool {
    member(record, name).is_some_and(|value| value.means(word))
}

/// If `value` is not a model, as with a bare status, the empty name selects `value` itself.
fn member<'a>(value: View<'a>, name: &str) -> Option<View<'a>> {
    match value.record() {
        Some(record) => property(record, name),
        None => name.is_empty().then_some(value),
    }
}
