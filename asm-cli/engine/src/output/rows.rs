//! Items as the rows of a table or of CSV.

use std::collections::BTreeSet;
use std::io::{self, Write};

use asm_runtime::__private::wire::View;

use super::cells::Cells;
use super::columns::Columns;
use super::fit::Role;
use super::table::Table;
use crate::terminal::{self, escape, suggestion};

pub struct Rows {
    /// `None` for CSV.
    table: Option<Table>,
    columns: Columns,
    headers: Vec<String>,
    /// The member under each header.
    paths: Vec<String>,
    /// The names that the user gave. If an item has a member of that very name, it wins over the path.
    chosen: Vec<String>,
    shows_headers: bool,
    has_started: bool,
    /// Items of no known type. They wait for the end of the list, since any of them may add a column.
    untyped: Option<Vec<Cells>>,
    /// The columns that the user named and that no item has had so far.
    unseen: BTreeSet<String>,
    /// The members of the first item, from which a misspelt column gets a suggestion.
    example: Vec<String>,
}

impl Rows {
    pub fn new(
        table: Option<Table>,
        columns: Columns,
        chosen: &[String],
        shows_headers: bool,
    ) -> Self {
        let names = if chosen.is_empty() {
            columns.usual()
        } else {
            chosen
        };
        let paths: Vec<_> = names
            .iter()
            .map(|name| columns.path(name).to_owned())
            .collect();
        let headers = match &table {
            Some(table) if table.is_fitted() => names
                .iter()
                .map(|name| columns.short_name(name).to_owned())
                .collect(),
            _ => names.to_vec(),
        };
        let unusual = paths.iter().filter(|path| !columns.usual().contains(path));
        Self {
            table,
            unseen: unusual.cloned().collect(),
            untyped: paths.is_empty().then(Vec::new),
            columns,
            headers,
            paths,
            chosen: chosen.to_vec(),
            shows_headers,
            has_started: false,
            example: Vec::new(),
        }
    }

    pub fn push(&mut self, out: &mut dyn Write, item: View<'_>) -> io::Result<()> {
        let cells = Cells::of(item);
        if let Some(held) = &mut self.untyped {
            held.push(cells);
            return Ok(());
        }
        if self.example.is_empty() {
            self.example = cells.iter().map(|(path, _)| path.to_owned()).collect();
        }
        self.unseen.retain(|column| cells.find(column).is_none());
        self.start(out)?;
        self.row(out, &cells)
    }

    pub fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.flush(out)?;
        let left_out = self.table.iter().flat_map(Table::left_out);
        let names: Vec<_> = left_out.map(|column| &*self.headers[column]).collect();
        if !names.is_empty() {
            terminal::say(&format!(
                "(no room for {}; see --columns)",
                names.join(", ")
            ));
        }
        for column in self.unseen.iter().filter(|_| !self.example.is_empty()) {
            let nearest = suggestion(column, self.example.iter().map(String::as_str));
            terminal::warn(&format!("no item has a value for `{column}`{nearest}"));
        }
        Ok(())
    }

    /// Prints every row that was held back.
    pub fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let untyped = self.untyped.take().unwrap_or_default();
        let mut seen = BTreeSet::new();
        let paths = untyped.iter().flat_map(Cells::iter).map(|(path, _)| path);
        for path in paths.filter(|path| seen.insert(*path)) {
            self.paths.push(path.to_owned());
            self.headers.push(path.to_owned());
        }
        self.start(out)?;
        untyped.iter().try_for_each(|cells| self.row(out, cells))?;
        (self.table.as_mut()).map_or(Ok(()), |table| table.flush(out))?;
        out.flush()
    }

    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if std::mem::replace(&mut self.has_started, true) {
            return Ok(());
        }
        if let Some(table) = &mut self.table {
            let roles = self.paths.iter().map(|path| Role::of(path, &self.columns));
            table.describe(roles.collect(), self.shows_headers);
        }
        if self.shows_headers {
            self.line(out, &self.headers.clone())
        } else {
            Ok(())
        }
    }

    fn row(&mut self, out: &mut dyn Write, cells: &Cells) -> io::Result<()> {
        let cell = |(at, path): (usize, &String)| {
            let exact = self.chosen.get(at).and_then(|name| cells.find(name));
            exact.or_else(|| cells.find(path)).unwrap_or_default()
        };
        self.line(
            out,
            &Vec::from_iter(self.paths.iter().enumerate().map(cell)),
        )
    }

    fn line(&mut self, out: &mut dyn Write, cells: &[String]) -> io::Result<()> {
        match &mut self.table {
            _ if cells.is_empty() => Ok(()),
            Some(table) => table.push(out, cells),
            None => {
                // Write to memory first, because the CSV writer's error type would hide a closed pipe.
                let mut line = csv::Writer::from_writer(Vec::new());
                line.write_record(cells.iter().map(|cell| escape::csv_cell(cell)))?;
                out.write_all(&line.into_inner().map_err(|error| error.into_error())?)
            }
        }
    }
}
