//! Runs one operation of the spec.

use asm_runtime::__private::Call;

use super::flags::{Saving, WAIT};
use super::invocation::Invocation;
use super::listing::Listing;
use super::request::print_dry_run;
use super::watch::once_or_watch;
use super::{by_name, confirm, download, erasure, parsed, wait};
use crate::items::{self, Items};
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
        if !self.operation.is_download() {
            return self.send(self.confirmed(call)?);
        }
        download::refuse_formatting(self.context)?;
        let sink = Sink::open(parsed::<Saving>(self.matches)?.save.as_deref())?;
        let call = self.confirmed(call)?;
        download::run(self.context, call, sink).map_err(|failure| self.after_call(failure, None))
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
    let Some((resource, name)) =
        by_name::given(call.context.described(), call.operation, call.matches)
    else {
        return Ok(());
    };
    let items = Items::of(&call.connection, call.wire, resource)?;
    let named = items.all_named(name)?;
    if named
        .iter()
        .any(|item| items::id_of(&**item).as_deref() == call.id())
    {
        return Ok(());
    }
    let noun = items.noun();
    let message =
        format!("the {noun} {name:?} was renamed or removed meanwhile, so nothing was sent");
    Err(Failure::new(Exit::Changed, message))
}
