//! Shows a plan, and how far it came.

use asm_runtime::Value;

use super::Section;
use super::plan::{Action, Plan, Status, Step};
use super::prune::{Fate, Stray};
use crate::terminal::count;
use crate::terminal::names::SERVER;

/// The most members that the plan lists for a new item. Some items have thousands.
const MAX_NEW_MEMBERS: usize = 20;

pub fn plan(plan: &Plan<'_>) -> Vec<String> {
    let mut lines = Vec::from_iter(plan.steps.iter().flat_map(step));
    if plan.mode.prunes {
        let kept = plan
            .strays
            .iter()
            .filter_map(|stray| Some((stray.label(), reason(stray)?)));
        lines.extend(kept.map(|(label, why)| format!("keep {label}, which the file lacks: {why}")));
    }
    let deletions = Vec::from_iter(
        plan.deletions()
            .map(|stray| format!("delete {}", stray.label())),
    );
    if !deletions.is_empty() {
        lines.extend((!lines.is_empty()).then(String::new));
        lines.extend(deletions.iter().cloned().chain([String::new()]));
    }
    lines.extend(unmanaged(plan));
    let steps = |action| {
        plan.steps
            .iter()
            .filter(|step| step.action == action)
            .count()
    };
    let counts = [Action::Create, Action::Change, Action::Nothing].map(steps);
    lines.push(match (counts, deletions.len()) {
        ([0, 0, same], 0) => format!("Nothing to change; {same} unchanged."),
        ([new, changed, same], 0) => {
            format!(
                "Plan: {new} to create, {changed} to change, {same} unchanged. No item is deleted."
            )
        }
        ([new, changed, same], deleted) => {
            format!(
                "Plan: {new} to create, {changed} to change, {deleted} to delete, {same} unchanged."
            )
        }
    });
    lines
}

/// A sentence that counts what the files lack. There is none with `--prune`, or if they lack nothing.
pub fn unmanaged(plan: &Plan<'_>) -> Option<String> {
    let items = plan
        .strays
        .iter()
        .filter(|stray| stray.fate == Fate::Unmanaged)
        .count();
    let entries = plan.steps.iter().map(|step| step.findings.unmanaged).sum();
    let parts = [
        (items, count(items, "item")),
        (entries, list_entries(entries, "list ")),
    ];
    let parts = Vec::from_iter(
        parts
            .into_iter()
            .filter(|part| part.0 > 0)
            .map(|part| part.1),
    );
    (!plan.mode.prunes && !parts.is_empty()).then(|| {
        format!(
            "Unmanaged: {} that the file lacks; see --prune.",
            parts.join(" and ")
        )
    })
}

fn list_entries(number: usize, prefix: &str) -> String {
    let noun = if number == 1 { "entry" } else { "entries" };
    format!("{number} {prefix}{noun}")
}

fn reason(stray: &Stray) -> Option<&str> {
    match &stray.fate {
        Fate::Exempt(why) => Some(why),
        Fate::Held(why) => Some(why),
        Fate::Unmanaged | Fate::Delete => None,
    }
}

fn step(step: &Step<'_>) -> Vec<String> {
    let mut details: Vec<_> = step.changes.lines().collect();
    if step.action == Action::Create && details.len() > MAX_NEW_MEMBERS {
        let more = details.len() - MAX_NEW_MEMBERS;
        details.splice(
            MAX_NEW_MEMBERS..,
            [format!("+ and {more} more, as in the file")],
        );
    }
    let label = step.item.label();
    for slot in &step.findings.secrets {
        let member = slot
            .label
            .strip_prefix(&format!("{label}: "))
            .unwrap_or(&slot.label);
        details.push(format!("{member} comes {}", slot.origin()));
    }
    for secret in &step.findings.hidden {
        details.push(format!(
            "{secret} is not returned by the {SERVER}, so the update goes without it"
        ));
    }
    details.extend(step.findings.kept.iter().map(|(list, count)| {
        format!(
            "{list} keeps {} that the file lacks",
            list_entries(*count, "")
        )
    }));
    if details.is_empty() && step.action == Action::Nothing {
        return Vec::new();
    }
    let details = details.iter().map(|detail| format!("    {detail}"));
    [format!("{} {label}", action(step))]
        .into_iter()
        .chain(details)
        .collect()
}

/// The action, the label and the status of each write of the plan.
pub fn writes(plan: &Plan<'_>) -> Vec<(&'static str, String, Status)> {
    let steps = plan
        .steps
        .iter()
        .filter(|step| step.action != Action::Nothing);
    let steps = steps.map(|step| (action(step), step.item.label(), step.status));
    let deletions = plan
        .deletions()
        .map(|stray| ("delete", stray.label(), stray.status));
    steps.chain(deletions).collect()
}

/// After a failure: a line for each write of the plan.
pub fn progress(plan: &Plan<'_>) -> Vec<String> {
    let line =
        |(action, label, own)| format!("  {:<9} {action} {label}", format!("{}:", status(own)));
    writes(plan).into_iter().map(line).collect()
}

/// For scripts: an object for each item that differs, or that keeps entries which the file lacks.
pub fn rows(plan: &Plan<'_>) -> Value {
    let is_notable =
        |step: &&Step<'_>| step.action != Action::Nothing || !step.findings.kept.is_empty();
    let steps = plan.steps.iter().filter(is_notable).map(|step| {
        let kept = step.findings.kept.iter();
        let kept = kept.map(|(list, count)| (list, Value::from(*count as i64)));
        let own = if step.action == Action::Nothing {
            Status::Done
        } else {
            step.status
        };
        let mut row = heading(step.item.section, &step.item.name, action(step));
        row.push(("status", status(own).into()));
        row.extend([
            ("changes", step.changes.to_value()),
            ("kept", kept.collect()),
        ]);
        Value::from_iter(row)
    });
    let strays = plan.strays.iter().filter(|stray| stray.is_drift());
    let strays = strays.map(|stray| {
        let own = if stray.fate == Fate::Delete {
            stray.status
        } else {
            Status::NotKept
        };
        let mut row = heading(stray.section, &stray.name, fate(stray));
        row.push(("status", status(own).into()));
        row.push(("changes", Vec::<Value>::new().into()));
        row.push(("kept", Vec::<(&str, Value)>::new().into_iter().collect()));
        row.extend(reason(stray).map(|why| ("reason", why.into())));
        Value::from_iter(row)
    });
    steps.chain(strays).collect()
}

/// The members with which each row starts.
pub(super) fn heading(
    section: Section,
    name: &Option<String>,
    action: &str,
) -> Vec<(&'static str, Value)> {
    vec![
        ("section", section.key.into()),
        ("name", name.clone().map_or(Value::null(), Value::from)),
        ("action", action.into()),
    ]
}

pub(super) fn fate(stray: &Stray) -> &'static str {
    if stray.fate == Fate::Delete {
        "delete"
    } else {
        "keep"
    }
}

pub(super) fn action(step: &Step<'_>) -> &'static str {
    match step.action {
        Action::Create => "create",
        Action::Change => "change",
        Action::Nothing => "leave",
    }
}

fn status(status: Status) -> &'static str {
    match status {
        Status::NotStarted => "pending",
        Status::Done => "done",
        Status::NotKept => "differs",
        Status::Failed => "failed",
        Status::Unknown => "unknown",
    }
}
