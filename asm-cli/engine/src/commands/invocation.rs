//! An operation with its arguments from the command line, ready to be sent.

use asm_description::{Operation, Resource};
use asm_runtime::__private::Call;
use asm_runtime::__private::wire::{Field, item_id};
use asm_runtime::Format;
use clap::ArgMatches;

use super::{Context, body, by_name, confirmation, parameters};
use crate::connection::Connection;
use crate::described;
use crate::output::{ConversionWarnings, Printer};
use crate::terminal;
use crate::terminal::failure::{Failure, Result};
use crate::values::document::Document;

/// An operation with its arguments from the command line.
pub struct Invocation<'a> {
    pub context: &'a Context,
    pub resource: &'static Resource,
    pub operation: &'static Operation,
    pub matches: &'a ArgMatches,
    pub ids: Vec<String>,
    pub connection: Connection,
    pub wire: Format,
    pub printer: Printer,
    pub body: Option<Document>,
}

impl<'a> Invocation<'a> {
    pub fn new(
        context: &'a Context,
        resource: &'static Resource,
        operation: &'static Operation,
        matches: &'a ArgMatches,
    ) -> Result<Self> {
        let printer = context.printer()?;
        // Read the body before prompting, because the command that pipes it in may prompt too.
        let body = body::read(context, operation, matches, printer.wire())?;
        Self::open(context, resource, operation, matches, body)
    }

    /// Connects, and looks up `--name`.
    ///
    /// `edit` passes no `body`, as it must first fetch the item. It therefore logs in even on a dry run.
    pub fn open(
        context: &'a Context,
        resource: &'static Resource,
        operation: &'static Operation,
        matches: &'a ArgMatches,
        body: Option<Document>,
    ) -> Result<Self> {
        let printer = context.printer()?;
        let is_edit = body.is_none()
            && operation.body().is_some_and(|body| body.required)
            && !operation.has_raw_body();
        let named = by_name::given(context.described(), operation, matches);
        if let (Some((_, name)), true) = (&named, operation.destructive && !context.options.dry_run)
        {
            // A run that cannot be confirmed sends nothing, not even the lookup.
            confirmation::is_due(
                context,
                &format!("{} for {name:?} is destructive", operation.route),
            )?;
        }
        let connection = if named.is_some() || is_edit {
            context.connect_to_read()?
        } else {
            context.connect(!operation.unsigned)?
        };
        // Prefer the body's own format, because converting may change members that the spec lacks.
        let wire = (operation.format.map(described::format).or(connection.wire))
            .or(body.as_ref().map(|body| body.format))
            .unwrap_or(printer.wire());
        let mut ids = parameters::ids(operation, matches);
        if let Some((target, name)) = named {
            ids.push(target.id_named(&connection, wire, &ids, name)?);
        }
        Ok(Self {
            context,
            resource,
            operation,
            matches,
            ids,
            connection,
            wire,
            printer,
            body,
        })
    }

    /// The id of the item that the operation is about. A single setting has none.
    pub fn id(&self) -> Option<&str> {
        self.ids.first().map(String::as_str)
    }

    /// The value of `--name`.
    pub fn name(&self) -> Option<&'a str> {
        by_name::given(self.context.described(), self.operation, self.matches).map(|(_, name)| name)
    }

    pub fn call(&self) -> Result<Call> {
        let call = self.connection.call(self.wire, self.operation, &self.ids);
        let call = parameters::add_flags(call, self.operation, self.matches)?;
        let Some(body) = &self.body else {
            return body::add_raw(call, self.operation, self.matches);
        };
        ConversionWarnings::new(body.format, self.wire).report(&*body.value);
        let call = call.body(&*body.value);
        for path in call.masks() {
            terminal::warn(&format!(
                "`{path}` holds a mask and not the secret, so the call goes without it; \
                 --set-file {path}=- gives it"
            ));
        }
        Ok(call)
    }

    /// Prints the result of the call, which has been carried out.
    pub fn print(&self, value: Option<&dyn Field>) -> Result<()> {
        let printed = value.map_or(Ok(()), |value| self.printer.value(value, self.wire));
        printed.map_err(|failure| self.after_call(failure, value))
    }

    /// Says what the call has changed, if a local failure follows it.
    pub fn after_call(&self, failure: Failure, result: Option<&dyn Field>) -> Failure {
        let operation = self.operation;
        if operation.read_only {
            return failure;
        }
        let is_at = |position: Option<usize>| {
            position.is_some_and(|at| self.resource.operations[at].key == operation.key)
        };
        let id = result.and_then(|item| item_id(item.view()));
        let id = id
            .map(|id| format!(" with the id {id:?}"))
            .unwrap_or_default();
        failure.after(match &self.resource.items {
            Some(items) if is_at(items.create) => {
                format!("the {} was created{id}", items.noun)
            }
            Some(items) if is_at(items.update) => format!("the {} was updated", items.noun),
            _ => format!("{} was carried out", operation.route),
        })
    }
}
