//! Runs one operation of the spec.

use asm_generated::__private::Call;
use asm_generated::__private::wire::{Field, item_id};
use asm_generated::{Client, Format};
use clap::ArgMatches;

use super::flags::{Saving, WAIT};
use super::listing::Listing;
use super::request::{print_dry_run, start_call};
use super::watch::once_or_watch;
use super::{body, by_name, confirm, download, erasure, parameters, parsed, wait};
use crate::catalog::{Operation, Resource, Returns};
use crate::document::Document;
use crate::failure::{Failure, Result};
use crate::items::{self, Items};
use crate::options::Options;
use crate::output::{ConversionWarnings, Printer, Sink};
use crate::{confirmation, connection, terminal};

/// An operation with its arguments from the command line.
pub struct Invocation<'a> {
    pub options: &'a Options,
    pub resource: &'a Resource,
    pub operation: &'a Operation,
    pub matches: &'a ArgMatches,
    pub ids: Vec<String>,
    pub client: Client,
    pub wire: Format,
    pub printer: Printer,
    body: Option<Document>,
}

impl<'a> Invocation<'a> {
    pub fn new(
        options: &'a Options,
        resource: &'a Resource,
        operation: &'a Operation,
        matches: &'a ArgMatches,
    ) -> Result<Self> {
        let printer = Printer::new(options)?;
        // Read the body before prompting, because the command that pipes it in may prompt too.
        let body = body::read(operation, matches, printer.wire())?;
        Self::open(options, resource, operation, matches, body)
    }

    /// Connects, and looks up `--name`.
    ///
    /// `edit` passes no `body`, as it must first fetch the item. It therefore logs in even on a dry run.
    pub fn open(
        options: &'a Options,
        resource: &'a Resource,
        operation: &'a Operation,
        matches: &'a ArgMatches,
        body: Option<Document>,
    ) -> Result<Self> {
        let printer = Printer::new(options)?;
        let is_edit = body.is_none() && operation.body().is_some();
        let named = by_name::given(operation, matches);
        if let (Some((_, name)), true) = (named, operation.destructive && !options.dry_run) {
            // A run that cannot be confirmed sends nothing, not even the lookup.
            confirmation::is_due(
                options,
                &format!("{} for {name:?} is destructive", operation.route()),
            )?;
        }
        let connection = match named.is_some() || is_edit {
            true => connection::open_to_read(options)?,
            false => connection::open(options, !operation.route.unsigned)?,
        };
        // Prefer the body's own format, because converting may change members that the spec lacks.
        let wire = (operation.route.format.or(connection.wire))
            .or(body.as_ref().map(|body| body.format))
            .unwrap_or(printer.wire());
        let ids = match named {
            Some((resource, name)) => {
                vec![Items::of(&connection.client, wire, resource)?.id_named(name)?]
            }
            None => parameters::ids(operation, matches),
        };
        Ok(Self {
            options,
            resource,
            operation,
            matches,
            ids,
            client: connection.client,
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
        by_name::given(self.operation, self.matches).map(|(_, name)| name)
    }

    pub fn call(&self) -> Result<Call> {
        let call = start_call(&self.client, self.wire, self.operation, &self.ids);
        let call = parameters::add_flags(call, self.operation, self.matches)?;
        let Some(body) = &self.body else {
            return Ok(call);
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
    fn after_call(&self, failure: Failure, result: Option<&dyn Field>) -> Failure {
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
        failure.after(match self.resource.items {
            Some(items) if is_at(items.create) => {
                format!("the {} was created{id}", items.naming.noun)
            }
            Some(items) if is_at(items.update) => format!("the {} was updated", items.naming.noun),
            _ => format!("{} was carried out", operation.route()),
        })
    }

    pub fn run(&self) -> Result<()> {
        let call = self.call()?;
        let body = self.body.as_ref().map(|body| &*body.value);
        if let Some(mut listing) = Listing::new(self)? {
            let first = listing.first_request(&call);
            if self.options.dry_run {
                return print_dry_run(&first, body).map(|()| listing.explain());
            }
            self.confirmed(first).map(drop)?;
            return once_or_watch(self.matches, &self.printer, || listing.print(&call));
        }
        match self.operation.returns {
            _ if self.options.dry_run => print_dry_run(&call, body),
            Returns::Download => {
                download::refuse_formatting(self.options)?;
                let sink = Sink::open(parsed::<Saving>(self.matches)?.save.as_deref())?;
                let call = self.confirmed(call)?;
                download::run(self.options, call, sink)
                    .map_err(|failure| self.after_call(failure, None))
            }
            _ => self.send(self.confirmed(call)?),
        }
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
        let print = || self.print(items::send(self.operation, call.clone())?.as_deref());
        once_or_watch(self.matches, &self.printer, print)
    }

    pub fn confirmed(&self, call: Call) -> Result<Call> {
        let body = self.body.as_ref().map(|it| &*it.value);
        let erases = body.map_or(Ok(false), |body| erasure::warn(self, body))?;
        if self.operation.destructive || erases {
            let subject = confirm::Subject {
                client: &self.client,
                wire: self.wire,
                operation: Some(self.operation),
                ids: &self.ids,
                name: self.name(),
                body,
            };
            let why = match self.operation.destructive {
                true => "is destructive",
                false => "replaces the whole item",
            };
            subject.confirm(self.options, &call, why)?;
            if !self.options.yes {
                by_name::check_again(self)?;
            }
        }
        Ok(call)
    }
}

#[cfg(test)]
mod tests {
    use asm_generated::__private::wire::Kind;

    use super::*;
    use crate::catalog::{BASE_PATH, RESOURCES};
    use crate::commands::tree;

    fn command_line(resource: &Resource, operation: &Operation, body: &str) -> Vec<String> {
        let name = tree::name(resource);
        let mut line = format!("asm --dry-run --host 127.0.0.1 {name} {}", operation.name);
        line += &" 1".repeat(operation.ids().count());
        for parameter in operation.flags().filter(|it| !it.is_secret()) {
            line += &format!(" --param-{}=1", parameter.name);
        }
        let body = operation.body().map(|_| format!("--body={body}"));
        line.split(' ').map(str::to_owned).chain(body).collect()
    }

    #[test]
    fn every_operation_is_a_command_that_makes_its_request() {
        let body = tempfile::NamedTempFile::new().unwrap();
        let mut command = tree::command();
        for resource in RESOURCES {
            for operation in resource.operations {
                let selection = operation
                    .route
                    .selects
                    .first()
                    .map(|name| format!(r#""{name}": ["1"]"#));
                let text = match operation.body().map(|it| it.kind) {
                    Some(Kind::List(_)) => "[{}]".to_owned(),
                    _ => format!("{{{}}}", selection.unwrap_or_default()),
                };
                std::fs::write(&body, text).unwrap();
                let line = command_line(resource, operation, body.path().to_str().unwrap());
                let matches = command.try_get_matches_from_mut(line).unwrap();
                let options = parsed(&matches).unwrap();
                let inner = matches.subcommand().unwrap().1.subcommand().unwrap().1;
                let invocation = Invocation::new(&options, resource, operation, inner).unwrap();
                let request = invocation.call().unwrap().preview(None).unwrap();

                let fill = |word: &'static str| if word.starts_with('{') { "1" } else { word };
                let path: Vec<_> = operation.route.path.split('/').map(fill).collect();
                let (url, query) = request.url.split_once('?').unwrap_or((&request.url, ""));
                assert_eq!(request.method, operation.route.method);
                assert_eq!(
                    url,
                    format!("https://127.0.0.1{BASE_PATH}{}", path.join("/"))
                );
                assert_eq!(request.body.is_some(), operation.body().is_some());
                for parameter in operation.flags().filter(|it| !it.is_secret()) {
                    assert!(
                        query.contains(&format!("{}=", parameter.wire)),
                        "{url}?{query}"
                    );
                }
            }
        }
    }
}
