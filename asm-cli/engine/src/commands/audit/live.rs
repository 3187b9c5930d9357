//! Makes the calls that are free of side effects, and notes how each was answered.

use std::io::{self, Write};

use asm_description::{Api, Operation, Resource};
use asm_runtime::__private::wire::{Field, Sighting, View, decode_leniently, other_model, survey};
use asm_runtime::__private::{Reply, block_on};
use asm_runtime::{Error, ErrorKind};
use indicatif::{ProgressBar, ProgressFinish};

use super::findings::{Findings, Topic};
use super::samples::{Ids, Samples};
use crate::commands::Context;
use crate::connection::Connection;
use crate::terminal::failure::{Failure, Result};

/// The audit stops after this many login or connection failures in a row, so as not to lock an account.
const MAX_FAILURES_IN_A_ROW: usize = 3;

type Entry = (&'static Resource, &'static Operation);

/// The read-only operations. Those that take no id come first, as their replies supply the ids.
fn operations(api: &'static Api) -> Vec<Entry> {
    let mut entries = Vec::from_iter(api.calls());
    entries.retain(|(_, operation)| {
        operation.read_only && !operation.destructive && operation.stream.is_none()
    });
    entries.sort_by_key(|(_, operation)| operation.ids().next().is_some());
    entries
}

fn needs_input(operation: &Operation) -> bool {
    operation.body().is_some() || operation.flags().any(|flag| flag.required)
}

pub fn print_routes(api: &'static Api) -> Result<()> {
    for (_, operation) in operations(api)
        .into_iter()
        .filter(|(_, operation)| !needs_input(operation))
    {
        writeln!(io::stdout(), "{}", operation.route)?;
    }
    Ok(())
}

/// Returns the failure that stopped the audit early, if any. Earlier findings remain valid.
pub fn audit(context: &Context, sample: usize, findings: &mut Findings) -> Result<Option<Failure>> {
    let connection = context.connect(true)?;
    block_on(connection.handle.login())?;
    let mut auditor = Auditor {
        connection,
        findings,
        samples: Samples::new(context.described(), sample),
        failures_in_a_row: Vec::new(),
    };
    let entries = operations(&context.described().api);
    let bar = match context.options.verbose {
        0 => ProgressBar::new(entries.len() as u64).with_finish(ProgressFinish::AndClear),
        _ => ProgressBar::hidden(),
    };
    for entry in bar.wrap_iter(entries.into_iter()) {
        auditor.check(entry);
    }
    let last = auditor
        .has_given_up()
        .then(|| auditor.failures_in_a_row.pop())
        .flatten();
    Ok(last.map(|error| Failure::from(error).about("the audit stopped early")))
}

/// How much of the spec's description of an operation a successful reply confirms.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
enum Confirmed {
    Nothing,
    Route,
    /// The route, and the type of its reply.
    Reply,
}

struct Auditor<'a> {
    connection: Connection,
    findings: &'a mut Findings,
    samples: Samples,
    failures_in_a_row: Vec<Error>,
}

impl Auditor<'_> {
    fn has_given_up(&self) -> bool {
        self.failures_in_a_row.len() >= MAX_FAILURES_IN_A_ROW
    }

    fn check(&mut self, entry @ (resource, operation): Entry) {
        let mut verdict = (Topic::Unchecked, "no list gave an id for it".to_owned());
        let mut best = None;
        if needs_input(operation) {
            verdict.1 = "it needs a body or a parameter".to_owned();
        } else if self.has_given_up() {
            verdict.1 = "the audit had stopped".to_owned();
        } else {
            for ids in self.samples.ids(resource, operation) {
                match self.call(entry, &ids) {
                    Ok(confirmed) => best = best.max(Some(confirmed)),
                    Err(error) => verdict = self.judge(error, &ids),
                }
                if self.has_given_up() {
                    break;
                }
            }
        }
        match best {
            Some(Confirmed::Nothing) => {}
            Some(confirmed) => {
                self.findings
                    .confirm_call(resource, operation, confirmed == Confirmed::Reply)
            }
            None => {
                let detail = format!("{}: {}", operation.route, verdict.1);
                self.findings
                    .note(verdict.0, &resource.key, &operation.key, detail);
            }
        }
    }

    fn call(&mut self, entry @ (_, operation): Entry, ids: &Ids) -> Result<Confirmed, Error> {
        let (described, wire) = (
            self.connection.described,
            self.connection.wire.unwrap_or_default(),
        );
        let mut call = self.connection.call(wire, operation, &ids.values);
        if let Some(size) = operation
            .paging
            .as_ref()
            .and_then(|paging| paging.pages.size.as_ref())
        {
            call = call.query(size, &described.api.conventions.page_size);
        }
        let reply = block_on(call.fetch_as(described.expected(operation)));
        let confirmed = match (reply, described.blank_reply(operation)) {
            (Ok(reply), Some(value)) => self.read(entry, &reply, value),
            (Ok(_), None) => Confirmed::Route,
            // A server may answer any path with 200 and a web page.
            (Err(error), _) if is_web_page(&error) => {
                self.differs(entry, "the reply is a web page".to_owned())
            }
            (Err(error), _) => return Err(error),
        };
        self.failures_in_a_row.clear();
        Ok(confirmed)
    }

    fn read(
        &mut self,
        entry @ (resource, operation): Entry,
        reply: &Reply,
        mut value: Box<dyn Field>,
    ) -> Confirmed {
        if reply.wire_body().is_blank() {
            return Confirmed::Route;
        }
        let is_read = decode_leniently(&mut *value, reply.wire_body()).is_ok();
        let view = value.view();
        let mut records = view.items().chain([view]).filter_map(View::record);
        if !is_read || records.any(|record| other_model(record).is_some()) {
            let expected = value.kind_of();
            return self.differs(entry, format!("the reply is not the spec's {expected}"));
        }
        self.findings.survey(&*value);
        if operation.ids().next().is_none() {
            self.samples.offer(resource, operation, &*value);
        }
        if shows_its_type(&*value) {
            Confirmed::Reply
        } else {
            Confirmed::Route
        }
    }

    fn differs(&mut self, (resource, operation): Entry, how: String) -> Confirmed {
        self.findings
            .note(Topic::Mismatch, &resource.key, &operation.key, how);
        Confirmed::Nothing
    }

    /// The error's own text stays out of the report: it holds ids, and whatever the server said.
    fn judge(&mut self, error: Error, ids: &Ids) -> (Topic, String) {
        let verdict = match error.status() {
            Some(404) if ids.values.is_empty() => (Topic::MissingRoute, "answered 404".to_owned()),
            Some(404) if ids.are_sure => (
                Topic::MissingRoute,
                "answered 404 for a listed id".to_owned(),
            ),
            Some(status @ (405 | 501)) => (Topic::MissingRoute, format!("answered {status}")),
            Some(status) if !ids.are_sure => (
                Topic::Unchecked,
                format!("answered {status} for a guessed id"),
            ),
            Some(status) => (Topic::Unchecked, format!("answered {status}")),
            None => (Topic::Unchecked, format!("failed ({:?})", error.kind())),
        };
        match error.kind() {
            ErrorKind::Authentication
            | ErrorKind::Connection
            | ErrorKind::Tls
            | ErrorKind::Timeout => {
                self.failures_in_a_row.push(error);
            }
            _ => self.failures_in_a_row.clear(),
        }
        verdict
    }
}

fn is_web_page(error: &Error) -> bool {
    error.kind() == ErrorKind::Unavailable && matches!(error.status(), Some(200..=299))
}

/// Whether the value confirms its type. An empty list or object does not: it fits any model.
fn shows_its_type(value: &dyn Field) -> bool {
    let mut has_known_member = false;
    survey(value, &mut |_, sighting| {
        has_known_member |= matches!(sighting, Sighting::Present(_));
    });
    let view = value.view();
    has_known_member || (view.text().is_some() && !matches!(view, View::Any(_)))
}
