//! Shows what an `update` would erase, as it replaces the whole item.

use asm_runtime::__private::wire::{Field, Kind, copy};
use asm_runtime::Value;

use super::confirm::is_refused_login;
use super::invocation::Invocation;
use super::suggester::Suggester;
use super::{body, grammar};
use crate::items::Items;
use crate::terminal;
use crate::terminal::failure::{Exit, Result};
use crate::values::changes::{Change, Changes};
use crate::values::walk::Typed;

/// Returns whether the user has been warned, and so must be asked.
///
/// With `--yes` it neither fetches nor prints anything, and so too for a script's `--body`. A body
/// made of `--set` alone is checked even in a script, since `edit` was probably meant.
pub fn warn(update: &Invocation, replacement: &dyn Field) -> Result<bool> {
    let (resource, context) = (update.resource, update.context);
    let replaces_item =
        grammar::update_of(resource).is_some_and(|sent| sent.key == update.operation.key);
    let is_scripted_file = !terminal::is_attended() && body::file(update.matches).is_some();
    if !replaces_item || context.options.yes || is_scripted_file {
        return Ok(false);
    }
    let items = Items::of(&update.connection, update.wire, resource)?;
    let current = match items.get(update.id()) {
        Ok(item) => item,
        Err(failure) if is_refused_login(&failure) => return Err(failure),
        Err(failure) if failure.exit == Exit::NotFound => return Ok(false),
        Err(failure) => {
            terminal::warn(&format!(
                "cannot tell what this would erase: {}",
                failure.message
            ));
            return Ok(true);
        }
    };
    let value = copy(current.view());
    let is_in_route = |change: &Change| update.id().is_some() && is_id(change, &*current);
    let mut erased = Changes::between(&*current, replacement);
    erased.0.retain(|change| {
        erases_content(change)
            && !is_assigned(change, &value, current.kind_of())
            && !is_in_route(change)
    });
    if !erased.is_empty() {
        terminal::say("The body lacks these, so they would be erased:");
        erased.say();
        let edit = format!("{} edit", context.program.command_name(resource));
        let command = Suggester::new(update.context).command(&edit, &[], "");
        terminal::say(&format!(
            "`{command}` changes some members and keeps the rest."
        ));
    }
    Ok(!erased.is_empty())
}

fn erases_content(change: &Change) -> bool {
    let is_empty = |json: String| ["\"\"", "[]", "{}"].contains(&&*json);
    change.after.is_none() && (change.before.as_ref()).is_some_and(|old| !is_empty(old.to_json()))
}

fn is_id(change: &Change, item: &dyn Field) -> bool {
    let id = item
        .view()
        .record()
        .and_then(|record| record.table().id_property());
    id == Some(&change.path.to_string())
}

/// Whether it is the server that fills in the member, as it does `createdBy`.
fn is_assigned(change: &Change, item: &Value, kind: Kind) -> bool {
    let mut members = Typed::new(item, kind).along(&change.path);
    members.any(|at| at.is_assigned() || at.property().is_some_and(|property| property.volatile))
}
