//! The ways in which sending a fetched item back could do more, or less, than the difference shows.

use asm_runtime::__private::wire::{Field, Kind, copy};
use asm_runtime::Value;

use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::SERVER;
use crate::values::changes::{Change, Changes};
use crate::values::member_path::{MemberPath, Step};
use crate::values::schema;
use crate::{items, terminal};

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
    let root = MemberPath::default();
    find_withheld(&copy(edited.view()), edited.kind_of(), &root, &mut paths);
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

fn find_withheld(object: &Value, kind: Kind, path: &MemberPath, found: &mut Vec<String>) {
    let Some(model) = schema::model_of_object(kind, object) else {
        return;
    };
    let text = |name: &str| object[name].as_str().unwrap_or_default();
    for (password, account) in schema::passwords(schema::site_rules(model)) {
        if text(password).is_empty() && !text(account).is_empty() {
            found.push(path.member(password).to_string());
        }
    }
    for (name, member) in object.members() {
        let kind = schema::member_kind(kind, Some(model), name);
        find_withheld(member, kind, &path.member(name), found);
    }
}

/// Warns of each member whose old value is still in the server's reply to the update.
pub fn warn_of_ignored_changes(changes: &Changes, reply: &dyn Field) {
    let reply = copy(reply.view());
    for change in &changes.0 {
        let path = &change.path;
        // The server may reorder a list, and a hidden secret looks the same before and after.
        let is_in_list = path.0.iter().any(|it| matches!(it, Step::Item(_)));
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
