//! Runs an operation that takes `--filter` or `--sort`: a list, with or without pages, or a count.

use std::ops::Deref;

use asm_description::{Operation, PagesBy};
use asm_runtime::__private::wire::{Field, Kind, View};
use asm_runtime::__private::{Call, iterate};
use asm_runtime::{Error, ErrorKind};

use super::flags::{FILTER, Paging, SORT, Slicing};
use super::invocation::Invocation;
use super::parsed;
use crate::items;
use crate::items::selection::Selection;
use crate::terminal;
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::{PROGRAM, SERVER};

/// Whether an operation gives items that the command can filter, sort and slice.
pub fn gives_items(operation: &Operation) -> bool {
    operation.paging.is_some()
        || operation.read_only && operation.stream.is_none() && operation.item_type().is_some()
}

pub struct Listing<'a> {
    invocation: &'a Invocation<'a>,
    selection: Selection,
    slicing: Slicing,
    paging: Option<Paging>,
}

impl<'a> Listing<'a> {
    /// `None` for an operation that has no filter, order or slice to apply.
    pub fn new(invocation: &'a Invocation<'a>) -> Result<Option<Self>> {
        let Invocation {
            context,
            resource,
            operation,
            matches,
            ..
        } = *invocation;
        let given = |id| {
            let values = matches.try_get_many::<String>(id).ok().flatten();
            Vec::from_iter(values.into_iter().flatten().map(String::as_str))
        };
        let (filters, orders) = (given(FILTER), given(SORT));
        let is_paged = operation.paging.is_some();
        let slicing = if gives_items(operation) {
            parsed(matches)?
        } else {
            Slicing::default()
        };
        if !is_paged && filters.is_empty() && orders.is_empty() && slicing.is_whole() {
            return Ok(None);
        }
        Ok(Some(Self {
            invocation,
            selection: Selection::new(
                context.described(),
                resource,
                operation,
                &filters,
                &orders,
                &context.options.columns,
            )?,
            slicing,
            paging: is_paged.then(|| parsed(matches)).transpose()?,
        }))
    }

    fn is_by_offset(&self) -> bool {
        (self.invocation.operation.paging.as_ref())
            .is_some_and(|paging| paging.pages.by == PagesBy::Offset)
    }

    /// The server can skip and limit only while its list is the one that is printed.
    fn local_slicing(&self) -> Option<Slicing> {
        let is_local = !self.is_by_offset() || !self.selection.local_parts().is_empty();
        is_local.then_some(self.slicing)
    }

    /// The call with all that the server is to do.
    fn complete(&self, call: &Call) -> Result<Call> {
        let mut call = self.selection.add_to(call.clone());
        let Some(paging) = &self.paging else {
            return Ok(call);
        };
        call = (self.invocation.context.described()).paged(self.invocation.operation, call);
        if self.local_slicing().is_none() {
            call = call.offset(self.slicing.offset.unwrap_or(0));
            call = self.slicing.limit.into_iter().fold(call, Call::limit);
        }
        if let Some(items) = paging.page_size {
            call = call.page_size(items.get());
        }
        Ok(paging.prefetch.into_iter().fold(call, Call::prefetch))
    }

    pub fn first_request(&self, call: &Call) -> Result<Call> {
        let call = self.complete(call)?;
        Ok(if self.is_by_offset() {
            call.first_page()
        } else {
            call
        })
    }

    /// Says what a dry run's request leaves out.
    pub fn explain(&self) {
        let Slicing { offset, limit } = self.local_slicing().unwrap_or_default();
        let mut local = self.selection.local_parts();
        local.extend(offset.map(|count| format!("--offset {count}")));
        local.extend(limit.map(|count| format!("--limit {count}")));
        for part in local {
            terminal::say(&format!(
                "Done by {PROGRAM}, on the items that arrive: {part}"
            ));
        }
        for part in self.selection.tried_parts() {
            terminal::say(&format!(
                "Done by {PROGRAM} if the {SERVER} refuses it: {part}"
            ));
        }
    }

    pub fn print(&mut self, call: &Call) -> Result<()> {
        let mut has_reply = false;
        let refusal = match self.attempt(call, &mut has_reply, None) {
            Err(failure) if !has_reply && is_refusal(&failure) => failure,
            outcome => return outcome,
        };
        if self.selection.take_over() {
            self.attempt(call, &mut has_reply, Some(refusal))
        } else {
            Err(refusal)
        }
    }

    /// `refusal` is the server's answer to an earlier attempt, if there was one.
    fn attempt(&self, call: &Call, has_reply: &mut bool, refusal: Option<Failure>) -> Result<()> {
        let (described, operation) = (
            self.invocation.context.described(),
            self.invocation.operation,
        );
        let call = self.complete(call)?;
        if let Some(paging) = &operation.paging {
            return self.print_pages(call, described.kind(&paging.item), has_reply, refusal);
        }
        let Some(reply) = items::send(described, operation, call)? else {
            return Ok(());
        };
        *has_reply = true;
        let is_final = self.selection.local_parts().is_empty() && self.slicing.is_whole();
        match reply.view() {
            list @ View::List(items) if !is_final => {
                let all = list.items().map(as_field).collect::<Result<_>>()?;
                self.print_all(items.item_kind(), all, refusal)
            }
            view => {
                self.invocation.print(Some(&*reply))?;
                if matches!(view, View::Integer(0) | View::List(_)) && view.items().next().is_none()
                {
                    self.selection.explain_no_match();
                }
                Ok(())
            }
        }
    }

    fn print_pages(
        &self,
        call: Call,
        kind: Kind,

        has_reply: &mut bool,
        refusal: Option<Failure>,
    ) -> Result<()> {
        let (described, operation) = (
            self.invocation.context.described(),
            self.invocation.operation,
        );
        let pages = described.stream(operation, call);
        let items = iterate(pages).inspect(|item| *has_reply |= item.is_ok());
        if !self.selection.needs_all_items() {
            return self.print_each(kind, items);
        }
        let all: Vec<_> = items.collect::<Result<_, _>>()?;
        self.print_all(kind, all.iter().map(|item| &**item).collect(), refusal)
    }

    fn print_all(
        &self,
        kind: Kind,
        items: Vec<&dyn Field>,
        refusal: Option<Failure>,
    ) -> Result<()> {
        let checked = self.selection.check_columns(&items);
        let is_unproven = items.is_empty() && self.selection.has_unknown_columns();
        match refusal {
            // Nobody knows the column, so the server's own answer stands.
            Some(refusal) if checked.is_err() || is_unproven => {
                return Err(checked
                    .err()
                    .into_iter()
                    .fold(refusal, |failure, why| failure.advise(why.message)));
            }
            _ => checked?,
        }
        self.print_each(kind, self.selection.sort(items).into_iter().map(Ok))
    }

    /// Prints items as they arrive, and takes no more than the limit needs.
    fn print_each<T: Deref<Target = dyn Field>>(
        &self,
        kind: Kind,
        mut items: impl Iterator<Item = Result<T, Error>>,
    ) -> Result<()> {
        let Slicing { offset, limit } = self.local_slicing().unwrap_or_default();
        let start = offset.unwrap_or(0);
        let end = limit.map_or(usize::MAX, |limit| start.saturating_add(limit));
        let mut list = self.invocation.printer.list(kind, self.invocation.wire);
        let mut matches = 0;
        while matches < end {
            match items.next() {
                Some(Ok(item)) if self.selection.passes(&*item) => {
                    if matches >= start {
                        list.push(&*item)?;
                    }
                    matches += 1;
                }
                Some(Ok(_)) => {}
                Some(Err(error)) => return Err(list.abandon(error.into())),
                None => break,
            }
        }
        list.finish()?;
        if matches == 0 {
            self.selection.explain_no_match();
        }
        Ok(())
    }
}

fn is_refusal(failure: &Failure) -> bool {
    failure.cause.as_ref().map(Error::kind) == Some(ErrorKind::Rejected)
}

/// An entry of a list as a value of its own.
fn as_field(entry: View<'_>) -> Result<&dyn Field> {
    Ok(match entry {
        View::Text(value) => value,
        View::Secret(value) => value,
        View::Integer(value) => value,
        View::Number(value) => value,
        View::Boolean(value) => value,
        View::DateTime(value) => value,
        View::Any(value) => value,
        View::Record(value) => value,
        _ => {
            return Err(Failure::usage(
                "a list of this type cannot be filtered, sorted or limited",
            ));
        }
    })
}
