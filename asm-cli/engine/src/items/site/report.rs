//! Shows a plan, and how far it came.

use asm_runtime::Value;

use super::plan::{Action, Status, Step};
use crate::terminal::names::SERVER;

/// The most members that the plan lists for a new item. Some items have thousands.
const MAX_NEW_MEMBERS: usize = 20;

pub fn plan(steps: &[Step<'_>]) -> Vec<String> {
    let mut lines: Vec<_> = steps.iter().flat_map(step).collect();
    let count = |action| steps.iter().filter(|step| step.action == action).count();
    lines.push(match [Action::Create, Action::Change, Action::Nothing].map(count) {
        [0, 0, same] => format!("Nothing to change; {same} unchanged."),
        [new, changed, same] => {
            format!("Plan: {new} to create, {changed} to change, {same} unchanged. No item is deleted.")
        }
    });
    lines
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
        let entries = if *count == 1 { "entry" } else { "entries" };
        format!("{list} keeps {count} {entries} that the file lacks")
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

/// After a failure: a line for each write of the plan.
pub fn progress(steps: &[Step<'_>]) -> Vec<String> {
    let writes = steps.iter().filter(|step| step.action != Action::Nothing);
    writes
        .map(|step| {
            format!(
                "  {:<9} {} {}",
                format!("{}:", status(step)),
                action(step),
                step.item.label()
            )
        })
        .collect()
}

/// For scripts: an object for each item that differs, or that keeps entries which the file lacks.
pub fn rows(steps: &[Step<'_>]) -> Value {
    let notable = steps
        .iter()
        .filter(|step| step.action != Action::Nothing || !step.findings.kept.is_empty());
    let rows = notable.map(|step| {
        let kept = step
            .findings
            .kept
            .iter()
            .map(|(list, count)| (list, Value::from(*count as i64)));
        Value::from_iter([
            ("section", step.item.section.key.into()),
            (
                "name",
                step.item.name.clone().map_or(Value::null(), Value::from),
            ),
            ("action", action(step).into()),
            ("status", status(step).into()),
            ("changes", step.changes.to_value()),
            ("kept", kept.collect()),
        ])
    });
    rows.collect()
}

fn action(step: &Step<'_>) -> &'static str {
    match step.action {
        Action::Create => "create",
        Action::Change => "change",
        Action::Nothing => "leave",
    }
}

fn status(step: &Step<'_>) -> &'static str {
    match step.status {
        _ if step.action == Action::Nothing => "done",
        Status::NotStarted => "pending",
        Status::Done => "done",
        Status::NotKept => "differs",
        Status::Failed => "failed",
        Status::Unknown => "unknown",
    }
}
