//! Carries out a plan, one item at a time, and reads each item back.

use asm_runtime::__private::make_editable;
use asm_runtime::__private::wire::{copy, remove_withheld};
use asm_runtime::Value;

use super::directory::Directory;
use super::loose;
use super::merge::{Mode, merge};
use super::plan::{Action, Live, Status, Step, fetch, outline};
use super::slots::Secrets;
use crate::items::{Item, Items, id_of};
use crate::terminal;
use crate::terminal::failure::{Exit, Failure, Result};
use crate::terminal::names::SERVER;
use crate::values::changes::Changes;
use crate::values::patch::patch;

/// Stops at the first failure. Each step's status says how far it came.
pub fn all(
    directory: &mut Directory<'_>,
    secrets: &Secrets,
    mode: Mode,
    steps: &mut [Step<'_>],
) -> Result<()> {
    // The lists have aged while the user read the plan.
    directory.forget();
    for step in steps
        .iter_mut()
        .filter(|step| step.action != Action::Nothing)
    {
        let label = step.item.label();
        let outcome = send(directory, secrets, mode, step);
        step.status = Status::of(&outcome);
        let reply = outcome.map_err(|failure| failure.about(&label))?;
        let verb = if step.action == Action::Create {
            "created"
        } else {
            "changed"
        };
        terminal::say(&format!("{verb} {label}"));
        read_back(directory, step, mode, reply).map_err(|failure| {
            if failure.exit == Exit::NotFound {
                step.status = Status::Unknown;
            }
            failure.about(format!("cannot read {label} back"))
        })?;
    }
    if steps.iter().any(|step| step.status == Status::NotKept) {
        Err(Failure::new(
            Exit::Server,
            format!("the {SERVER} accepted every write, but still differs from the file"),
        ))
    } else {
        Ok(())
    }
}

/// Writes one item. It is fetched and merged again, as it may refer to items that earlier steps created.
fn send(
    directory: &mut Directory<'_>,
    secrets: &Secrets,
    mode: Mode,
    step: &Step<'_>,
) -> Result<Option<Item>> {
    let (item, id) = (step.item, step.id.as_deref());
    let Live {
        fetched,
        mut body,
        value: mut live,
        ..
    } = fetch(directory, item, id)?;
    if fetched.is_some() {
        if !loose::alike(&step.before, &outline(directory, item, &live)?) {
            return Err(outdated(&format!(
                "it has changed on the {SERVER} since the plan was made"
            )));
        }
        make_editable(&mut *body);
        live = copy(body.view());
    }
    let (merged, findings) = merge(directory, secrets, mode, item, &live)?;
    if let Some((_, problem)) = findings.problems.first() {
        return Err(outdated(problem));
    }
    if let Some(slot) = findings
        .secrets
        .iter()
        .find(|slot| secrets.get(slot).is_none())
    {
        return Err(outdated(&format!("{} is now needed", slot.label)));
    }
    patch(&mut *body, &live, &merged)
        .map_err(|misfit| Failure::new(Exit::Other, misfit.to_string()))?;
    let items = directory.items(item.section.resource)?;
    match &fetched {
        Some(fetched) => items.change(id, fetched, &*body),
        None => items.create_unique(&*body),
    }
}

fn outdated(why: &str) -> Failure {
    Failure::new(Exit::Changed, format!("{why}, so it was not written"))
}

/// Learns a new item's id, and checks that a second run would find nothing to change.
fn read_back(
    directory: &mut Directory<'_>,
    step: &mut Step<'_>,
    mode: Mode,
    reply: Option<Item>,
) -> Result<()> {
    let (item, resource) = (step.item, step.item.section.resource);
    let items = directory.items(resource)?;
    let id = match &item.name {
        Some(name) if step.action == Action::Create => {
            let replied = reply.and_then(|created| id_of(&*created));
            let id = id_of_created(&items, name, replied);
            Some(id.inspect_err(|_| step.status = Status::Unknown)?)
        }
        _ => step.id.clone(),
    };
    let mut stored = items.get(id.as_deref())?;
    if step.action == Action::Create {
        directory.add(resource, &*stored);
    }
    remove_withheld(&mut *stored);
    let live = copy(stored.view());
    // A stored secret cannot be compared.
    let mode = Mode {
        updates_secrets: false,
        ..mode
    };
    let (merged, _) = merge(directory, &Secrets::default(), mode, item, &live)?;
    if merged != live {
        step.status = Status::NotKept;
        terminal::warn(&format!("{} still differs from the file:", item.label()));
        let [before, after] = [&live, &merged].map(|value: &Value| outline(directory, item, value));
        let lines = Changes::between_values(&before?, &after?);
        lines
            .lines()
            .for_each(|line| terminal::say(&format!("    {line}")));
    }
    Ok(())
}

/// Also notices a twin that another client created in the moment after the name was checked.
fn id_of_created(items: &Items<'_>, name: &str, replied: Option<String>) -> Result<String> {
    let named = items.all_named(name)?;
    let mut ids = Vec::from_iter(named.iter().filter_map(|item| id_of(&**item)));
    if ids.len() > 1 {
        let ids = ids.join(", ");
        let message = format!("another client created it at the same moment; delete one of {ids}");
        return Err(Failure::new(Exit::Changed, message));
    }
    replied.or(ids.pop()).ok_or_else(|| {
        let message = format!("no {} is named {name:?}", items.noun());
        Failure::new(Exit::OutcomeUnknown, message)
    })
}
