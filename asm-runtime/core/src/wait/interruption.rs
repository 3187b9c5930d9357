//! Keeps an edit from calling off a job that is still running.

use super::AnyWaitRule;
use super::rule::Phase;
use crate::error::{Error, invalid_input};
use crate::wire::{Field, View, property};

/// Fails if the item's job still runs, and the edit would turn off the trigger that started it.
///
/// An edit that turns a trigger on asks for a job of its own, such as a teardown, and so passes.
pub fn refuse_interruption<'a>(
    rules: impl IntoIterator<Item = &'a AnyWaitRule>,
    fetched: &dyn Field,
    edited: &dyn Field,
) -> Result<(), Error> {
    let (Some(trigger), None) = (first_trigger_on(fetched), first_trigger_on(edited)) else {
        return Ok(());
    };
    for rule in rules.into_iter().filter(|rule| !rule.status.is_empty()) {
        let job = rule.snapshot(fetched.view());
        if let (Phase::Running, Some(status)) = (job.phase, job.status) {
            return Err(invalid_input(format!(
                "`{trigger}` is on and the status is `{status}`, so an update could call off a \
                 running job; wait until it has ended"
            )));
        }
    }
    Ok(())
}

fn first_trigger_on(item: &dyn Field) -> Option<&'static str> {
    let record = item.view().record()?;
    let triggers = record
        .table()
        .properties
        .iter()
        .filter(|row| row.is_trigger);
    triggers
        .map(|row| row.name)
        .find(|name| matches!(property(record, name), Some(View::Boolean(true))))
}
