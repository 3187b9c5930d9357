//! The ways in which sending a fetched item back could do more, or less, than the difference shows.

use asm_runtime::__private::wire::{Field, copy};
use asm_runtime::Value;

use crate::items;
use crate::terminal;
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::SERVER;
use crate::values::changes::{Change, Changes};
use crate::values::member_path::Step;
use crate::values::schema;
use crate::values::walk::Typed;

/// A server that goes by the id in the body would overwrite another item.
///
/// A single setting has no other item. Its id, such as that of a time zone, is what one changes.
pub fn refuse_new_id(id: Option<&str>, original: &dyn Field, edited: &dyn Field) -> Result<()> {
    if id.is_some() && items::id_of(edited) != items::id_of(original) {
        return Err(Failure::usage("an item's id cannot be changed"));
    }
    Ok(())
}

/// The triggers, such as `retry`, that were on in the `fetched` item and are off in the `edited` one.
pub fn cleared_triggers(fetched: &dyn Field, start: &dyn Field, edited: &dyn Field) -> Vec<Change> {
    let (mut cleared, edited) = (Changes::between(fetched, start).0, copy(edited.view()));
    let off = Some(Value::from(false));
    cleared.retain(|change| change.after == off && change.path.find(&edited) == off.as_ref());
    cleared
}

pub fn note_cleared_triggers(cleared: &[Change]) {
    for Change { path, .. } in cleared {
        terminal::say(&format!(
            "note: `{path}` is left on from an earlier update, and is sent as false"
        ));
    }
}

/// Warns of each secret that the server masked, and of each account's password that it left out,
/// unless the edit gives it again.
pub fn warn_of_withheld_secrets(edited: &dyn Field, masks: Vec<String>, changes: &Changes) {
    let mut paths = Vec::new();
    Typed::new(&copy(edited.view()), edited.kind_of()).walk(&mut |at| {
        let is_empty = |name: &str| at.value[name].as_str().is_none_or(str::is_empty);
        for (password, account) in schema::passwords(schema::site_rules(at.model)) {
            if is_empty(password) && !is_empty(account) {
                paths.push(at.path.member(password).to_string());
            }
        }
        at.model.is_some()
    });
    paths.retain(|path| !masks.contains(path));
    for path in masks.into_iter().chain(paths) {
        if (changes.0.iter()).all(|change| change.path.to_string() != path) {
            terminal::warn(&format!(
                "the {SERVER} did not return `{path}`, so the update may clear it; \
                 --set-file {path}=- gives it again"
            ));
        }
    }
}

/// Warns of each member whose old value is still in the server's reply to the update.
pub fn warn_of_ignored_changes(changes: &Changes, reply: &dyn Field) {
    let reply = copy(reply.view());
    for change in &changes.0 {
        let path = &change.path;
        // The server may reorder a list, and a hidden secret looks the same before and after.
        let is_in_list = path.0.iter().any(|step| matches!(step, Step::Item(_)));
        let old = change
            .before
            .as_ref()
            .filter(|_| !is_in_list && change.before != change.after);
        if old.is_some() && old == path.find(&reply) {
            terminal::warn(&format!(
                "the {SERVER} accepted the update, but its reply has the old `{path}`"
            ));
        }
    }
}
