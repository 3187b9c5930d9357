//! Compares a site file with the server, and puts the writes in order. It only reads.

use std::collections::{BTreeSet, HashMap, HashSet};

use asm_runtime::__private::wire::{Style, copy, encode, remove_withheld};
use asm_runtime::Value;

use super::directory::{Directory, Found};
use super::merge::{Findings, Mode, merge};
use super::portable::{Portable, Purpose};
use super::problems::Problems;
use super::prune::{self, Fate, Stray};
use super::slots::Secrets;
use super::wanted::{Site, WantedItem};
use crate::items::{Fetched, Item};
use crate::terminal::failure::{Exit, Result};
use crate::values::changes::Changes;
use crate::values::patch::patch;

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
    /// The server accepted the write, but the item still differs from the file.
    NotKept,
    Failed,
    Unknown,
}

impl Status {
    /// The status of a write that ended so.
    pub fn of<T>(outcome: &Result<T>) -> Self {
        match outcome {
            Ok(_) => Self::Done,
            Err(failure) if failure.exit == Exit::OutcomeUnknown => Self::Unknown,
            Err(_) => Self::Failed,
        }
    }
}

pub struct Step<'a> {
    pub item: &'a WantedItem,
    pub action: Action,
    /// `None` for a new item and for a single setting.
    pub id: Option<String>,
    /// The [outline] of the item that the plan was made for.
    pub before: Value,
    /// The item as it will be.
    pub after: Value,
    /// Whether it differs from the file. A secret that is sent again is no difference.
    pub differs: bool,
    pub changes: Changes,
    pub findings: Findings,
    pub status: Status,
}

/// All that a run would do.
pub struct Plan<'a> {
    pub mode: Mode,
    pub steps: Vec<Step<'a>>,
    pub strays: Vec<Stray>,
}

impl<'a> Plan<'a> {
    /// `user` is the account that is logged in, if that is known.
    pub fn make(
        directory: &mut Directory<'_>,
        site: &'a Site,
        mode: Mode,
        user: Option<&str>,
        problems: &mut Problems,
    ) -> Result<Self> {
        let steps = steps(directory, &site.items, mode, problems)?;
        let mut strays = prune::list(directory, site, mode, user)?;
        if mode.prunes {
            prune::refuse_blank_sections(site, problems);
            strays = prune::judge(directory, strays, &steps, user)?;
        }
        Ok(Self {
            mode,
            steps,
            strays,
        })
    }

    pub fn deletions(&self) -> impl Iterator<Item = &Stray> {
        (self.strays.iter()).filter(|stray| stray.fate == Fate::Delete)
    }

    /// The number of items that differ from the files.
    pub fn drift(&self) -> usize {
        self.steps.iter().filter(|step| step.differs).count()
            + self.strays.iter().filter(|stray| stray.is_drift()).count()
    }
}

/// A step for each item, after the steps that create what it refers to.
fn steps<'a>(
    directory: &mut Directory<'_>,
    items: &'a [WantedItem],
    mode: Mode,
    problems: &mut Problems,
) -> Result<Vec<Step<'a>>> {
    // Every new item is announced first, so that the order of the file does not matter.
    let mut located = Vec::new();
    let listed = HashSet::<_>::from_iter(
        items
            .iter()
            .map(|item| (item.section.key, item.name.as_deref())),
    );
    for item in items {
        let (Some(name), resource) = (&item.name, item.section.resource) else {
            located.push((item, None));
            continue;
        };
        let section = item.section.key;
        (directory.entries(resource)).map_err(|failure| failure.about(section))?;
        if directory.has(resource, name)? {
            match directory.find(resource, name)? {
                Found::One { id, .. } => located.push((item, Some(id))),
                Found::Nothing(why) | Found::Unusable(why) => problems.add(item.line, why),
            }
            continue;
        }
        for other in directory.lookalikes(resource, name)? {
            let is_listed = listed.contains(&(section, Some(other.as_str())));
            report_lookalike(item, &other, is_listed, problems);
        }
        directory.plan(resource, name)?;
        located.push((item, None));
    }
    let steps = located
        .into_iter()
        .map(|(item, id)| step(directory, item, id, mode, problems));
    let steps = steps.collect::<Result<Vec<_>>>()?;
    for step in &steps {
        for (line, problem) in &step.findings.problems {
            problems.add(
                step.item.line.with(*line),
                format!("{}: {problem}", step.item.label()),
            );
        }
    }
    Ok(in_order(steps, problems))
}

/// A server may trim a name or change its case. Each run would then create the item once more.
fn report_lookalike(new: &WantedItem, other: &str, is_listed: bool, problems: &mut Problems) {
    let label = new.label();
    let message = format!("{label} is new, and differs from {other:?} only in case or spaces");
    if is_listed {
        problems.warn(new.line, &message);
    } else {
        problems.add(
            new.line,
            format!("{message}; use that name, or list both in the file"),
        );
    }
}

/// An item without what the server assigns, and with names for ids.
pub fn outline(directory: &mut Directory<'_>, item: &WantedItem, value: &Value) -> Result<Value> {
    Portable::new(directory, Purpose::Plan).item(item.section, item.name.as_deref(), value)
}

/// An item on the server, without the secrets that the server withheld.
pub struct Live {
    /// `None` for a new item.
    pub fetched: Option<Fetched>,
    /// The model to send, which is empty for a new item.
    pub body: Item,
    /// The model's value, which is null for a new item.
    pub value: Value,
    /// The paths of the secrets that were masked.
    pub masks: Vec<String>,
}

/// Fails if the item with this id no longer has the name that the file gives it.
pub fn fetch(directory: &Directory<'_>, item: &WantedItem, id: Option<&str>) -> Result<Live> {
    if id.is_none() && item.name.is_some() {
        return Ok(Live {
            fetched: None,
            body: item.section.model()(),
            value: Value::null(),
            masks: Vec::new(),
        });
    }
    let items = directory.items(item.section.resource)?;
    let fetched = items.fetch_to_change(id, item.name.as_deref())?;
    let mut body = fetched.item()?;
    let masks = remove_withheld(&mut *body);
    Ok(Live {
        fetched: Some(fetched),
        value: copy(body.view()),
        body,
        masks,
    })
}

fn step<'a>(
    directory: &mut Directory<'_>,
    item: &'a WantedItem,
    id: Option<String>,
    mode: Mode,
    problems: &mut Problems,
) -> Result<Step<'a>> {
    let Live {
        mut body,
        value: live,
        masks,
        ..
    } = fetch(directory, item, id.as_deref())?;
    let (plain, mut findings) =
        merge(directory, &Secrets::default(), Mode::default(), item, &live)?;
    // The checks rely on each entry's keeping its position, so they see the item before it is pruned.
    if plain != live {
        let origins = std::mem::take(&mut findings.origins);
        for (line, message) in origins.violations(directory.rules, item, &live, &plain) {
            problems.add_violation(item.line.with(line), message);
        }
    }
    let mode = Mode {
        prunes: mode.prunes && !item.section.is_read_only(&live),
        ..mode
    };
    let mut step = Step {
        item,
        action: Action::Nothing,
        id,
        before: Value::null(),
        after: Value::null(),
        differs: plain != live || mode.prunes && findings.unmanaged > 0,
        changes: Changes::default(),
        findings: Findings::default(),
        status: Status::NotStarted,
    };
    let (merged, mut findings) = if mode.prunes || mode.updates_secrets {
        merge(directory, &Secrets::default(), mode, item, &live)?
    } else {
        (plain, findings)
    };
    if merged != live {
        step.action = if live.is_null() {
            Action::Create
        } else {
            Action::Change
        };
        step.before = outline(directory, item, &live)?;
        let after = outline(directory, item, &merged)?;
        step.changes = Changes::between_values(&step.before, &after);
        if mode.prunes {
            step.changes.fold_removals(&step.before, &after);
        }
        findings.note_masks(masks, &step.changes);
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
                .map(|error| error.to_string()),
        };
        findings
            .problems
            .extend(problem.map(|problem| (item.line.number, problem)));
    }
    Ok(Step {
        findings,
        after: merged,
        ..step
    })
}

/// Keeps the order of the file where it can.
fn in_order<'a>(steps: Vec<Step<'a>>, problems: &mut Problems) -> Vec<Step<'a>> {
    // For each step, how many of its needs are unmet; and for each need, the steps that wait for it.
    let mut unmet = Vec::from_iter(steps.iter().map(|step| step.findings.needs.len()));
    let mut waiting_for = HashMap::<_, Vec<usize>>::new();
    for (position, step) in steps.iter().enumerate() {
        for need in &step.findings.needs {
            waiting_for.entry(need.clone()).or_default().push(position);
        }
    }
    let mut ready = BTreeSet::from_iter((0..steps.len()).filter(|&position| unmet[position] == 0));
    let mut waiting = Vec::from_iter(steps.into_iter().map(Some));
    let mut ordered = Vec::new();
    while let Some(step) = ready
        .pop_first()
        .and_then(|position| waiting[position].take())
    {
        let (resource, name) = (&*step.item.section.resource.key, step.item.name.clone());
        let freed = name.and_then(|name| waiting_for.remove(&(resource, name)));
        for position in freed.into_iter().flatten() {
            unmet[position] -= 1;
            if unmet[position] == 0 {
                ready.insert(position);
            }
        }
        ordered.push(step);
    }
    for step in waiting.into_iter().flatten() {
        let message =
            "it needs new items that refer to each other; create one without its reference first";
        problems.add(step.item.line, format!("{}: {message}", step.item.label()));
    }
    ordered
}
