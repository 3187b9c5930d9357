//! `RESOURCE edit`: fetches an item, changes it, and sends it back.

mod checks;
mod editor;
mod text;

use std::io::{self, Write};

use asm_description::{Operation, Resource};
use asm_runtime::__private::wire::{Field, copy};
use asm_runtime::__private::{Call, Observer, refuse_interruption};
use asm_runtime::Format;
use clap::ArgMatches;

use self::editor::{Draft, Editor};
use super::body;
use super::invocation::Invocation;
use crate::commands::{Context, confirmation};
use crate::items::site::directory::Directory;
use crate::items::{self, Fetched, Items};
use crate::terminal::failure::{Exit, Failure, Result};
use crate::terminal::names::SERVER;
use crate::terminal::{self, input};
use crate::values::assignments::{self, Assignment};
use crate::values::changes::Changes;
use crate::values::member_path::MemberPath;
use crate::values::validation;

pub fn run(
    context: &Context,
    resource: &'static Resource,
    update: &'static Operation,
    matches: &ArgMatches,
) -> Result<()> {
    let assignments = body::assignments(matches)?;
    let editor = assignments.is_empty().then(Editor::find).transpose()?;
    if update.destructive && !context.options.dry_run {
        confirmation::is_due(context, &format!("{} is destructive", update.route))?;
    }
    let update = Invocation::open(context, resource, update, matches, None)?;
    let items = Items::of(&update.connection, update.wire, resource)?;
    let fetched = items.fetch_to_change(update.id(), update.name())?;
    let edit = Edit {
        update: &update,
        items,
        fetched,
    };
    match editor {
        Some(editor) => edit.in_editor(&editor),
        None => edit.with_flags(assignments),
    }
}

struct Edit<'a> {
    update: &'a Invocation<'a>,
    items: Items<'a>,
    fetched: Fetched,
}

impl Edit<'_> {
    fn with_flags(&self, mut assignments: Vec<Assignment>) -> Result<()> {
        let (mut item, _) = self.fetched.editable()?;
        let rules = self.update.context.program.rules;
        let mut directory = Directory::new(&self.update.connection, rules);
        for text in assignments.iter_mut().flat_map(Assignment::texts_mut) {
            directory.resolve(text)?;
        }
        let mut lookup =
            |key: &str, name: &str, model| directory.copy_of_named(key, name, model).map(Some);
        let assigned = assignments::apply(&assignments, &mut *item, rules, &mut lookup)?;
        if !self.submit(&*item, &assigned)? && !self.update.context.options.dry_run {
            // A script gets the item either way.
            self.update
                .printer
                .value(&*self.fetched.item()?, self.update.wire)?;
        }
        Ok(())
    }

    fn in_editor(&self, editor: &Editor) -> Result<()> {
        let name = format!("{}.yaml", self.update.resource.feature);
        let draft = Draft::create(&name, text::write(&*self.fetched.editable()?.0)?)?;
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
        let (mut item, _) = self.fetched.editable()?;
        text::read_into(&mut *item, &input::bytes(&draft.path)?).map_err(Failure::usage)?;
        self.submit(&*item, &[]).map(drop)
    }

    /// Shows the changes, and sends them unless this is a dry run. Returns whether there are any.
    fn submit(&self, edited: &dyn Field, assigned: &[MemberPath]) -> Result<bool> {
        let (start, masks) = self.fetched.editable()?;
        checks::refuse_new_id(self.update.id(), &*start, edited)?;
        validation::check_edit(
            self.update.context.program.rules,
            &copy(start.view()),
            edited,
        )?;
        let mut changes = Changes::between(&*start, edited);
        let mut cleared = checks::cleared_triggers(&*self.fetched.item()?, &*start, edited);
        // Turning a trigger off is a change of its own only if the user asked for it.
        let asked =
            Vec::from_iter(cleared.extract_if(.., |change| assigned.contains(&change.path)));
        if asked.is_empty() && !changes.is_empty() {
            let (described, resource) = (self.update.context.described(), self.update.resource);
            let rules =
                (resource.waiters.iter()).map(|waiter| described.wait_rule(resource, waiter));
            refuse_interruption(rules, &*self.fetched.item()?, edited)?;
        }
        changes.0.extend(asked);
        if !changes.is_empty() {
            checks::note_cleared_triggers(&cleared);
            checks::warn_of_withheld_secrets(edited, masks, &changes);
        }
        let call = self.update.call()?;
        let original = self.items.original(self.update.id(), &self.fetched)?;
        let call = (call.body(edited)).if_unchanged(original.observed_by(self.observer()?));
        // This fails for a mask, and for text that the wire format cannot carry.
        call.preview(None)?;
        if self.update.context.options.dry_run {
            self.print(&changes)?;
        } else {
            changes.say();
        }
        if changes.is_empty() {
            terminal::say("Nothing changed, so nothing was sent.");
        } else if !self.update.context.options.dry_run {
            self.send(self.update.confirmed(call)?, &changes)?;
        }
        Ok(!changes.is_empty())
    }

    fn send(&self, call: Call, changes: &Changes) -> Result<()> {
        if self.update.waits() {
            return self.update.send(call);
        }
        let reply = items::send(self.update.context.described(), self.update.operation, call)?;
        if let Some(reply) = &reply {
            checks::warn_of_ignored_changes(changes, &**reply);
        }
        self.update.print(reply.as_deref())
    }

    fn print(&self, changes: &Changes) -> Result<()> {
        if self.update.context.options.asks_for_format() {
            return self.update.printer.value(&changes.to_value(), Format::Json);
        }
        let out = &mut io::stdout().lock();
        Ok(changes
            .lines()
            .try_for_each(|line| writeln!(out, "{line}"))?)
    }

    /// Shows what someone else, or the server, has changed since the item was fetched.
    fn observer(&self) -> Result<Observer> {
        let (fetched, noun) = (copy(self.fetched.item()?.view()), self.items.noun());
        Ok(Box::new(move |current, is_sent| {
            terminal::say(&format!("Meanwhile, the {noun} changed on the {SERVER}:"));
            Changes::between_values(&fetched, &copy(current.view())).say();
            if is_sent {
                terminal::say(&format!(
                    "The {SERVER} updates these members by itself, so their new values are kept."
                ));
            }
        }))
    }
}
