//! `asm RESOURCE edit`: fetches an item, changes it, and sends it back.

mod checks;
mod editor;
mod text;

use std::io::{self, Write};

use asm_generated::__private::Call;
use asm_generated::__private::wire::{Field, Kind, copy};
use asm_generated::{Format, Value};
use clap::ArgMatches;

use self::editor::{Draft, Editor};
use super::body;
use super::operation::Invocation;
use crate::assignments::{self, Assignment};
use crate::catalog::{Operation, Resource};
use crate::changes::{Change, Changes};
use crate::failure::{Exit, Failure, Result};
use crate::items::{self, Fetched, Item, Items};
use crate::options::Options;
use crate::patch::patch;
use crate::{confirmation, input, schema, terminal};

pub const NAME: &str = "edit";
pub const DESCRIPTION: &str = "\
Without --set, --set-file or --unset, it opens the item as YAML in $VISUAL or $EDITOR. It shows the \
difference with secrets hidden, and --dry-run stops there. If the item has changed meanwhile, it \
sends nothing. Otherwise it sends the whole item with `update`:";

/// The operation that `edit` sends. `None` if the resource has none, or has an `edit` of its own.
pub fn update_of(resource: &Resource) -> Option<&'static Operation> {
    let mut operations = resource.operations.iter();
    let is_taken = operations.any(|it| it.name == NAME || it.formerly.contains(&NAME))
        || resource.waiters.iter().any(|it| it.name == NAME);
    let position = resource.items?.update.filter(|_| !is_taken)?;
    Some(&resource.operations[position])
}

pub fn run(
    options: &Options,
    resource: &Resource,
    update: &Operation,
    matches: &ArgMatches,
) -> Result<()> {
    let assignments = body::assignments(matches)?;
    let editor = assignments.is_empty().then(Editor::find).transpose()?;
    if update.destructive && !options.dry_run {
        confirmation::is_due(options, &format!("{} is destructive", update.route()))?;
    }
    let update = Invocation::open(options, resource, update, matches, None)?;
    let items = Items::of(&update.client, update.wire, resource)?;
    let original = items.fetch(update.id())?;
    checks::refuse_other_item(update.id(), &*original.item()?)?;
    let edit = Edit {
        update: &update,
        items,
        original,
    };
    match editor {
        Some(editor) => edit.in_editor(&editor),
        None => edit.with_flags(&assignments),
    }
}

struct Edit<'a> {
    update: &'a Invocation<'a>,
    items: Items<'a>,
    original: Fetched,
}

impl Edit<'_> {
    fn with_flags(&self, assignments: &[Assignment]) -> Result<()> {
        let mut item = self.original.item()?;
        assignments::apply(assignments, &mut *item)?;
        if !self.submit(&*item)? && !self.update.options.dry_run {
            // A script gets the item either way.
            self.update.print(Some(&*item))?;
        }
        Ok(())
    }

    fn in_editor(&self, editor: &Editor) -> Result<()> {
        let name = format!("{}.yaml", self.update.resource.name);
        let draft = Draft::create(&name, text::write(&*self.original.item()?)?)?;
        loop {
            if let Err(failure) = editor.open(&draft) {
                return Err(draft.keep_after(failure));
            }
            let failure = match self.submit_draft(&draft) {
                Ok(()) => return Ok(()),
                Err(failure) => failure,
            };
            let is_fixable = matches!(failure.exit, Exit::Usage | Exit::Rejected);
            if !is_fixable || !terminal::is_attended() {
                return Err(draft.keep_after(failure));
            }
            terminal::say(&failure.message);
            if terminal::confirm("Edit it again?").is_err() {
                return Err(draft.keep_after(failure));
            }
        }
    }

    fn submit_draft(&self, draft: &Draft) -> Result<()> {
        let mut item = self.original.item()?;
        text::read_into(&mut *item, &input::bytes(&draft.path)?).map_err(Failure::usage)?;
        self.submit(&*item).map(drop)
    }

    /// Shows the changes, and sends them unless this is a dry run. Returns whether there are any.
    fn submit(&self, edited: &dyn Field) -> Result<bool> {
        let original = self.original.item()?;
        checks::refuse_new_id(self.update.id(), &*original, edited)?;
        let changes = Changes::between(&*original, edited);
        if !changes.is_empty() {
            checks::refuse_leftover_trigger(&*original, edited)?;
            checks::warn_of_withheld_passwords(&*original, edited);
        }
        let call = self.update.call()?;
        // This fails for text that the wire format cannot carry.
        call.clone().body(edited).preview(None)?;
        if self.update.options.dry_run {
            self.print(&changes)?;
        } else {
            changes.say();
        }
        if changes.is_empty() {
            terminal::say("Nothing changed, so nothing was sent.");
        } else if !self.update.options.dry_run {
            let call = self.update.confirmed(call.body(edited))?;
            // Look again only now, since the question may have waited for a long time.
            let item = self.on_current_item(&*original, edited, &changes)?;
            self.send(call.body(&*item), &changes)?;
        }
        Ok(!changes.is_empty())
    }

    fn send(&self, call: Call, changes: &Changes) -> Result<()> {
        if self.update.waits() {
            return self.update.send(call);
        }
        let reply = items::send(self.update.operation, call)?;
        if let Some(reply) = &reply {
            checks::warn_of_ignored_changes(changes, &**reply);
        }
        self.update.print(reply.as_deref())
    }

    fn print(&self, changes: &Changes) -> Result<()> {
        if self.update.options.asks_for_format() {
            return self.update.printer.value(&changes.to_value(), Format::Json);
        }
        let out = &mut io::stdout().lock();
        Ok(changes
            .lines()
            .try_for_each(|line| writeln!(out, "{line}"))?)
    }

    /// Makes the edit on the item as it is now. Fails if someone else has changed that item.
    fn on_current_item(
        &self,
        original: &dyn Field,
        edited: &dyn Field,
        ours: &Changes,
    ) -> Result<Item> {
        let mut current = self.items.get(self.update.id())?;
        let theirs = Changes::between(original, &*current);
        let (before, after) = (copy(original.view()), copy(edited.view()));
        let noun = self.items.noun();
        if !theirs.is_empty() {
            terminal::say(&format!("Meanwhile, the {noun} changed on the appliance:"));
            theirs.say();
            let kind = original.kind_of();
            if !theirs.0.iter().all(|it| can_merge(it, ours, &before, kind)) {
                let message =
                    format!("the {noun} changed since it was fetched, so nothing was sent");
                return Err(Failure::new(Exit::Changed, message));
            }
            terminal::say(
                "The appliance updates these members by itself, so their new values are kept.",
            );
        }
        patch(&mut *current, &before, &after).map_err(|it| Failure::usage(it.to_string()))?;
        Ok(current)
    }
}

/// Whether the appliance made this change by itself, in a member that the edit leaves alone.
fn can_merge(theirs: &Change, ours: &Changes, item: &Value, kind: Kind) -> bool {
    schema::volatile_part(item, kind, &theirs.path).is_some_and(|part| {
        let mut edited = ours.0.iter().map(|it| &it.path.0);
        !edited.any(|path| path.starts_with(&part.0))
    })
}
