//! The ways in which sending a fetched item back could do more, or less, than the difference shows.

use asm_generated::__private::wire::{Field, Kind, copy};
use asm_generated::Value;

use crate::catalog::{EntryDoc, SiteRules};
use crate::changes::Changes;
use crate::failure::{Exit, Failure, Result};
use crate::member_path::{MemberPath, Step};
use crate::{items, schema, terminal};

/// Fails if the appliance answered with another item than the one that has this id.
pub fn refuse_other_item(id: Option<&str>, fetched: &dyn Field) -> Result<()> {
    match (id, items::id_of(fetched)) {
        (Some(asked), Some(got)) if !asked.eq_ignore_ascii_case(&got) => Err(Failure::new(
            Exit::Appliance,
            format!(
                "the appliance answered with the item {got:?}, not {asked:?}, so nothing was sent"
            ),
        )),
        _ => Ok(()),
    }
}

/// An appliance that goes by the id in the body would overwrite another item.
///
/// A single setting has no other item. Its id, such as that of a time zone, is what one changes.
pub fn refuse_new_id(id: Option<&str>, original: &dyn Field, edited: &dyn Field) -> Result<()> {
    match id.is_some() && items::id_of(edited) != items::id_of(original) {
        true => Err(Failure::usage("an item's id cannot be changed")),
        false => Ok(()),
    }
}

/// Fails if a switch that starts a job, such as `retry`, is left on from an earlier update.
pub fn refuse_leftover_trigger(original: &dyn Field, edited: &dyn Field) -> Result<()> {
    let Kind::Model(model) = edited.kind_of() else {
        return Ok(());
    };
    let (before, after) = (copy(original.view()), copy(edited.view()));
    for property in model().table().properties {
        let name = property.name;
        if EntryDoc::of(model, name).is_some_and(|it| it.trigger)
            && [&before, &after]
                .iter()
                .all(|it| it[name].as_bool() == Some(true))
        {
            return Err(Failure::usage(format!(
                "`{name}` is true in the fetched item, and the appliance would act on it again; set it to false"
            )));
        }
    }
    Ok(())
}

/// Warns of each account whose password the appliance withheld, and that the edit does not give again.
pub fn warn_of_withheld_passwords(original: &dyn Field, edited: &dyn Field) {
    let (before, after) = (copy(original.view()), copy(edited.view()));
    let mut paths = Vec::new();
    find_withheld(&after, edited.kind_of(), &MemberPath::default(), &mut paths);
    paths.retain(|path| path.find(&before) == path.find(&after));
    for path in paths {
        terminal::warn(&format!(
            "the appliance did not return `{path}`, so the update may clear it; \
             --set-file {path}=- gives it again"
        ));
    }
}

fn find_withheld(object: &Value, kind: Kind, path: &MemberPath, found: &mut Vec<MemberPath>) {
    let Some(model) = schema::model_of_object(kind, object) else {
        return;
    };
    let text = |name: &str| object[name].as_str().unwrap_or_default();
    for &(password, account) in SiteRules::of(model).passwords {
        let is_blank_or_masked = text(password).chars().all(|it| it == '*');
        if is_blank_or_masked && !text(account).is_empty() {
            found.push(path.member(password));
        }
    }
    for (name, member) in object.members() {
        let kind = schema::member_kind(kind, Some(model), name);
        find_withheld(member, kind, &path.member(name), found);
    }
}

/// Warns of each member whose old value is still in the appliance's reply to the update.
pub fn warn_of_ignored_changes(changes: &Changes, reply: &dyn Field) {
    let reply = copy(reply.view());
    for change in &changes.0 {
        let path = &change.path;
        // The appliance may reorder a list, and a hidden secret looks the same before and after.
        let is_in_list = path.0.iter().any(|it| matches!(it, Step::Item(_)));
        let old = change
            .before
            .as_ref()
            .filter(|_| !is_in_list && change.before != change.after);
        if old.is_some() && old == path.find(&reply) {
            terminal::warn(&format!(
                "the appliance accepted the update, but its reply has the old `{path}`"
            ));
        }
    }
}
