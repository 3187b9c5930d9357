//! Prints results on standard output.

pub(crate) mod cells;
pub(crate) mod columns;
mod conversion_warnings;

mod fit;
mod list;
mod mismatches;
mod rows;
mod secrets;
mod sink;
mod table;

use std::io::{self, IsTerminal, Write};

use asm_runtime::__private::printable;
use asm_runtime::__private::wire::{Body, Field, Kind, Style, View, decode, encode};
use asm_runtime::{Format, Value};

pub(crate) use self::cells::Cells;
pub use self::columns::Columns;
pub(crate) use self::conversion_warnings::ConversionWarnings;
pub(crate) use self::fit::Role;
use self::list::{Layout, List};
use self::mismatches::Mismatches;
use self::rows::Rows;
pub(crate) use self::secrets::{Secrets, holds_secret};
pub(crate) use self::sink::Sink;
use self::table::Table;
use crate::described::Described;
use crate::terminal::escape;
use crate::terminal::failure::{Failure, Result};
use crate::terminal::recording::Stdout;
use crate::values::yaml;

/// The format of a result.
#[derive(Clone, Copy, Debug, Eq, PartialEq, clap::ValueEnum)]
#[expect(
    missing_docs,
    reason = "clap would print the docs of the values in the help"
)]
pub enum Output {
    Table,
    Json,
    Xml,
    Yaml,
    Csv,
    Name,
}

/// Prints results in the format that the user chose.
pub struct Printer {
    described: &'static Described,
    output: Output,
    columns: Vec<String>,
    no_headers: bool,
    secrets: Secrets,
    /// For `-o name`: the member to print of a value that is no model.
    name: &'static str,
}

impl Printer {
    pub(crate) fn new(
        described: &'static Described,
        output: Option<Output>,
        columns: &[String],
        no_headers: bool,
        secrets: Secrets,
    ) -> Result<Self> {
        let columns = Vec::from_iter(columns.iter().map(|name| name.trim().to_owned()));
        let output = match output {
            Some(Output::Json | Output::Xml | Output::Yaml) if !columns.is_empty() => {
                return Err(Failure::usage(
                    "--columns is for a table or CSV; JSON, XML and YAML always have every member",
                ));
            }
            Some(Output::Name) if !columns.is_empty() => {
                return Err(Failure::usage(
                    "--columns is for a table or CSV; `-o name` prints only names",
                ));
            }
            Some(output) if no_headers && !matches!(output, Output::Table | Output::Csv) => {
                return Err(Failure::usage("--no-headers is for a table or CSV"));
            }
            Some(output) => output,
            None if io::stdout().is_terminal() || no_headers || !columns.is_empty() => {
                Output::Table
            }
            None => Output::Json,
        };
        Ok(Self {
            described,
            output,
            columns,
            no_headers,
            secrets,
            name: "name",
        })
    }

    /// For a result that is no model, and whose name is in this member.
    pub fn named_by(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// For a result that holds no secret, but has members that are named like one.
    pub fn showing_all(self) -> Self {
        Self {
            secrets: Secrets::Shown,
            ..self
        }
    }

    /// The format on the wire that needs no conversion to be printed.
    pub fn wire(&self) -> Format {
        self.format().unwrap_or_default()
    }

    pub(crate) fn is_plain_table(&self) -> bool {
        self.output == Output::Table && self.columns.is_empty()
    }

    /// What to print between two results, so that a reader can tell where one ends.
    pub fn separator(&self) -> &'static str {
        match self.output {
            Output::Table => "\n",
            Output::Yaml => "---\n",
            Output::Json | Output::Xml | Output::Csv | Output::Name => "",
        }
    }

    /// YAML counts as JSON, whose members and values it has.
    fn format(&self) -> Option<Format> {
        match self.output {
            Output::Json | Output::Yaml => Some(Format::Json),
            Output::Xml => Some(Format::Xml),
            Output::Table | Output::Csv | Output::Name => None,
        }
    }

    /// Starts a list whose items were read in the format `from`.
    pub(crate) fn list(&self, item: Kind, from: Format) -> List {
        let layout = match self.format() {
            Some(to) if self.output == Output::Yaml => {
                Layout::Yaml(ConversionWarnings::new(from, to))
            }
            Some(format) => Layout::document(item, from, format),
            None => Layout::Rows(self.rows(item).into()),
        };
        List::new(layout, self.secrets)
    }

    /// Prints a value that was read in the format `from`.
    pub fn value(&self, value: &dyn Field, from: Format) -> Result<()> {
        Mismatches::default().add(value, None).warn();
        let out = &mut Stdout;
        if let Some(format) = self.format() {
            ConversionWarnings::new(from, format).report(value);
            match self.output {
                Output::Yaml => write!(out, "{}", yaml::write(&as_in_json(value, self.secrets)?)?)?,
                _ => writeln!(out, "{}", document(value, format, self.secrets)?)?,
            }
            self.secrets.note(|| holds_secret(value));
            return Ok(());
        }
        let (item, items) = match (value.kind_of(), value.view()) {
            (_, View::List(list)) => (list.item_kind(), View::List(list).items().collect()),
            (kind, View::Any(any)) if any.as_list().is_some() => (
                kind,
                any.as_list().into_iter().flatten().map(View::Any).collect(),
            ),
            (kind, view) if self.is_plain_table() => {
                return Ok(details(&Columns::of(self.described, kind), view, out)?);
            }
            (kind, view) => (kind, vec![view]),
        };
        let mut rows = self.rows(item);
        items
            .into_iter()
            .try_for_each(|item| rows.push(out, item))?;
        Ok(rows.finish(out)?)
    }

    fn rows(&self, item: Kind) -> Rows {
        if self.output == Output::Name {
            let columns = Columns::of(self.described, item);
            let name = columns
                .name()
                .or(columns.id())
                .unwrap_or(self.name)
                .to_owned();
            return Rows::new(Some(Table::new(None)), columns, &[name], false);
        }
        // Columns that the user chose are shown whole.
        let terminal = console::Term::stdout().size_checked();
        let room = terminal.filter(|_| self.columns.is_empty());
        let table = Table::new(room.map(|(_, width)| width.into()));
        let table = (self.output == Output::Table).then_some(table);
        Rows::new(
            table,
            Columns::of(self.described, item),
            &self.columns,
            !self.no_headers,
        )
    }
}

/// One value, with a line for each member. Those of its summary come first.
fn details(columns: &Columns, view: View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let cells = Cells::of(view);
    if let Some(text) = cells.whole() {
        return writeln!(out, "{}", printable(&text));
    }

    let summary = columns.usual();
    let mut lines: Vec<_> = cells.iter().collect();
    lines.sort_by_key(|(path, _)| summary.iter().take_while(|column| column != path).count());
    let mut table = Table::new(None);
    for (path, text) in lines {
        table.push(out, &[path.to_owned(), text.to_owned()])?;
    }
    table.flush(out)
}

/// A model or a list, with the members and spellings that its JSON has.
fn as_in_json(value: &dyn Field, secrets: Secrets) -> Result<Value> {
    let style = Style {
        pretty: false,
        redact: secrets == Secrets::Hidden,
        ..Style::default()
    };
    Ok(decode(Body::from_text(&encode(
        value,
        Format::Json,
        style,
    )?))?)
}

fn document(value: &dyn Field, format: Format, secrets: Secrets) -> Result<String> {
    let style = Style {
        pretty: true,
        redact: secrets == Secrets::Hidden,
        ..Style::default()
    };
    Ok(escape::document(
        encode(value, format, style)?.trim_end(),
        format,
    ))
}
