//! Compares a site file with the appliance, and puts the writes in order. It only reads.

use std::collections::HashSet;

use asm_generated::__private::wire::{Style, copy, encode};
use asm_generated::Value;

use super::directory::{Directory, Found};
use super::merge::{Findings, merge};
use super::portable::{Portable, Purpose};
use super::problems::Problems;
use super::secrets::Secrets;
use super::wanted::WantedItem;
use crate::changes::Changes;
use crate::failure::Result;
use crate::items::Item;
use crate::patch::patch;

#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Action {
    Create,
    Change,
    Nothing,
}

#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Status {
    NotStarted,
    Done,
    /// The appliance accepted the write, but the item still differs from the file.
    NotKept,
    Failed,
    Unknown,
}

pub struct Step<'a> {
    pub item: &'a WantedItem,
    pub action: Action,
    /// `None` for a new item and for a single setting.
    pub id: Option<String>,
    /// The [outline] of the item that the plan was made for.
    pub before: Value,
    pub changes: Changes,
    pub findings: Findings,
    pub status: Status,
}

/// A step for each item, after the steps that create what it refers to.
pub fn make<'a>(
    directory: &mut Directory<'_>,
    items: &'a [WantedItem],
    problems: &mut Problems,
) -> Result<Vec<Step<'a>>> {
    // Every new item is announced first, so that the order of the file does not matter.
    let mut located = Vec::new();
    for item in items {
        let Some(name) = &item.name else {
            located.push((item, None));
            continue;
        };
        match directory.find(item.section.resource, name)? {
            Found::One { id, .. } => located.push((item, Some(id))),
            Found::Nothing(_) => {
                for other in directory.lookalikes(item.section.resource, name)? {
                    check_lookalike(item, &other, items, problems);
                }
                directory.plan(item.section.resource, name)?;
                located.push((item, None));
            }
            Found::Unusable(why) => problems.add(item.line, why),
        }
    }
    let steps = located
        .into_iter()
        .map(|(item, id)| step(directory, item, id));
    let steps = steps.collect::<Result<Vec<_>>>()?;
    for step in &steps {
        for (line, problem) in &step.findings.problems {
            problems.add(*line, format!("{}: {problem}", step.item.label()));
        }
    }
    Ok(in_order(steps, problems))
}

/// An appliance may trim a name or change its case. Each run would then create the item once more.
fn check_lookalike(new: &WantedItem, other: &str, items: &[WantedItem], problems: &mut Problems) {
    let label = new.label();
    let message = format!("{label} is new, and differs from {other:?} only in case or spaces");
    let is_other =
        |it: &WantedItem| it.section.key == new.section.key && it.name.as_deref() == Some(other);
    if items.iter().any(is_other) {
        problems.warn(new.line, &message);
    } else {
        problems.add(
            new.line,
            format!("{message}; use that name, or list both in the file"),
        );
    }
}

/// An item without what the appliance assigns, and with names for ids.
pub fn outline(directory: &mut Directory<'_>, item: &WantedItem, value: &Value) -> Result<Value> {
    Portable::new(directory, Purpose::Plan).item(item.section, item.name.as_deref(), value)
}

/// The item on the appliance and its value, or for a new item an empty model and null.
pub fn fetch(
    directory: &Directory<'_>,
    item: &WantedItem,
    id: Option<&str>,
) -> Result<(Item, Value)> {
    if id.is_none() && item.name.is_some() {
        return Ok((item.section.model()(), Value::null()));
    }
    let fetched = directory.items(item.section.resource)?.get(id)?;
    let value = copy(fetched.view());
    Ok((fetched, value))
}

fn step<'a>(
    directory: &mut Directory<'_>,
    item: &'a WantedItem,
    id: Option<String>,
) -> Result<Step<'a>> {
    let (mut body, live) = fetch(directory, item, id.as_deref())?;
    let (merged, mut findings) = merge(directory, &Secrets::default(), item, &live)?;
    let mut step = Step {
        item,
        action: Action::Nothing,
        id,
        before: Value::null(),
        changes: Changes::default(),
        findings: Findings::default(),
        status: Status::NotStarted,
    };
    if merged != live {
        step.action = if live.is_null() {
            Action::Create
        } else {
            Action::Change
        };
        step.before = outline(directory, item, &live)?;
        step.changes = Changes::between_values(&step.before, &outline(directory, item, &merged)?);
        // Build the request now, so that one which cannot be sent stops the run before any write.
        let wire = directory.items(item.section.resource)?.wire();
        let problem = match patch(&mut *body, &live, &merged) {
            _ if !findings.problems.is_empty() => None,
            _ if item.section.is_read_only(&live) => {
                Some("it is built in, and cannot be changed".to_owned())
            }
            Err(misfit) => Some(misfit.to_string()),
            Ok(()) => encode(&*body, wire, Style::default())
                .err()
                .map(|it| it.to_string()),
        };
        findings.problems.extend(problem.map(|it| (item.line, it)));
    }
    Ok(Step { findings, ..step })
}

/// Keeps the order of the file where it can.
fn in_order<'a>(mut waiting: Vec<Step<'a>>, problems: &mut Problems) -> Vec<Step<'a>> {
    let (mut ordered, mut placed) = (Vec::new(), HashSet::new());
    while !waiting.is_empty() {
        let is_ready = |step: &Step<'_>| step.findings.needs.iter().all(|it| placed.contains(it));
        let Some(position) = waiting.iter().position(is_ready) else {
            for step in &waiting {
                let message = "it needs new items that refer to each other; create one without its reference first";
                problems.add(step.item.line, format!("{}: {message}", step.item.label()));
            }
            break;
        };
        let step = waiting.remove(position);
        placed.extend(
            step.item
                .name
                .clone()
                .map(|name| (step.item.section.resource.key, name)),
        );
        ordered.push(step);
    }
    ordered
}
