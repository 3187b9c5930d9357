//! Runs one operation of the spec.

use std::io::{self, Write};
use std::iter::from_fn;

use asm_description::StreamFormat;
use asm_runtime::__private::{Call, block_on};
use asm_runtime::Value;
use asm_runtime::streaming::{Event, ReplyStream};

use super::flags::{Saving, WAIT};
use super::invocation::Invocation;
use super::listing::Listing;
use super::request::print_dry_run;
use super::watch::once_or_watch;
use super::{by_name, confirm, download, erasure, parsed, wait};
use crate::items;
use crate::output::Sink;
use crate::terminal::failure::{Exit, Failure, Result};

impl Invocation<'_> {
    /// Makes the call, or only shows it, and prints the result.
    pub fn run(&self) -> Result<()> {
        let call = self.call()?;
        let body = self.body.as_ref().map(|body| &*body.value);
        if let Some(mut listing) = Listing::new(self)? {
            let first = listing.first_request(&call)?;
            if self.context.options.dry_run {
                return print_dry_run(&first, body).map(|()| listing.explain());
            }
            self.confirmed(first).map(drop)?;
            return once_or_watch(self.matches, &self.printer, || listing.print(&call));
        }
        if self.context.options.dry_run {
            return print_dry_run(&call, body);
        }
        if let Some(format) = self.operation.stream {
            return self.print_stream(self.confirmed(call)?, format);
        }
        if !self.operation.is_download() {
            return self.send(self.confirmed(call)?);
        }
        download::refuse_formatting(self.context)?;
        let sink = Sink::open(parsed::<Saving>(self.matches)?.save.as_deref())?;
        let call = self.confirmed(call)?;
        download::run(self.context, call, sink).map_err(|failure| self.after_call(failure, None))
    }

    /// Prints each value of a stream as it arrives.
    fn print_stream(&self, call: Call, format: StreamFormat) -> Result<()> {
        let print = |value: Value| {
            self.print(Some(&value))?;
            Ok::<_, Failure>(write!(io::stdout(), "{}", self.printer.separator())?)
        };
        if format == StreamFormat::Lines {
            let mut lines = block_on(call.send::<ReplyStream<Value>>())?;
            return from_fn(|| lines.next_blocking()).try_for_each(|line| print(line?));
        }
        let mut events = block_on(call.send::<ReplyStream<Event<Value>>>())?;
        from_fn(|| events.next_blocking()).try_for_each(|event| print(event?.data))
    }

    /// Whether `--wait` was given.
    pub fn waits(&self) -> bool {
        matches!(self.matches.try_get_one(WAIT), Ok(Some(&true)))
    }

    /// Sends a call that is confirmed, follows its job if `--wait` was given, and prints the result.
    pub fn send(&self, call: Call) -> Result<()> {
        if self.waits() {
            return wait::send_and_wait(self, call);
        }
        let print = || {
            self.print(
                items::send(self.context.described(), self.operation, call.clone())?.as_deref(),
            )
        };
        once_or_watch(self.matches, &self.printer, print)
    }

    pub fn confirmed(&self, call: Call) -> Result<Call> {
        let body = self.body.as_ref().map(|body| &*body.value);
        let erases = body.map_or(Ok(false), |body| erasure::warn(self, body))?;
        if self.operation.destructive || erases {
            let subject = confirm::Subject {
                connection: &self.connection,
                wire: self.wire,
                operation: Some(self.operation),
                ids: &self.ids,
                name: self.name(),
                body,
            };
            let why = if self.operation.destructive {
                "is destructive"
            } else {
                "replaces the whole item"
            };
            subject.confirm(self.context, &call, why)?;
            if !self.context.options.yes {
                check_name_again(self)?;
            }
        }
        Ok(call)
    }
}

/// Fails if `--name` no longer names the item that it was looked up as. A question may take long.
fn check_name_again(call: &Invocation) -> Result<(), Failure> {
    let Some((target, name)) =
        by_name::given(call.context.described(), call.operation, call.matches)
    else {
        return Ok(());
    };
    let (id, parents) = call
        .ids
        .split_last()
        .expect("a name stands for the last id");
    if target
        .ids_named(&call.connection, call.wire, parents, name)?
        .contains(id)
    {
        return Ok(());
    }
    let noun = target.rule.noun;
    let message =
        format!("the {noun} {name:?} was renamed or removed meanwhile, so nothing was sent");
    Err(Failure::new(Exit::Changed, message))
}
