//! Items as the rows of a table or of CSV.

use std::collections::BTreeSet;
use std::io::{self, Write};

use asm_generated::__private::wire::View;

use super::cells::Cells;
use super::escape;
use super::table::Table;
use crate::terminal::{self, suggestion};

pub struct Rows {
    /// `None` for CSV.
    table: Option<Table>,
    /// If empty, the columns are taken from the first item.
    columns: Vec<String>,
    has_header: bool,
    /// The columns that the user named and that no item has had so far.
    unseen: BTreeSet<String>,
    /// The members of the first item, from which a misspelt column gets a suggestion.
    example: Vec<String>,
}

impl Rows {
    pub fn new(table: Option<Table>, chosen: &[String], usual: Vec<String>) -> Self {
        Self {
            table,
            unseen: chosen
                .iter()
                .filter(|it| !usual.contains(it))
                .cloned()
                .collect(),
            columns: if chosen.is_empty() {
                usual
            } else {
                chosen.to_vec()
            },
            has_header: false,
            example: Vec::new(),
        }
    }

    pub fn push(&mut self, out: &mut dyn Write, item: View<'_>) -> io::Result<()> {
        let cells = Cells::of(item);
        if self.example.is_empty() {
            self.example = cells.iter().map(|(path, _)| path.to_owned()).collect();
        }
        if self.columns.is_empty() {
            self.columns.clone_from(&self.example);
        }
        self.unseen.retain(|column| cells.find(column).is_none());
        self.header(out)?;
        let cell = |column: &String| cells.find(column).unwrap_or_default().to_owned();
        self.line(out, &self.columns.iter().map(cell).collect::<Vec<_>>())
    }

    pub fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.header(out)?;
        self.flush(out)?;
        let shown = self.table.as_ref().and_then(Table::shown_columns);
        if let Some(left_out @ [_, ..]) = shown.and_then(|shown| self.columns.get(shown..)) {
            let names = left_out.join(", ");
            terminal::say(&format!("(no room for {names}; see --columns)"));
        }
        for column in self.unseen.iter().filter(|_| !self.example.is_empty()) {
            let nearest = suggestion(column, self.example.iter().map(String::as_str));
            terminal::warn(&format!("no item has a value for `{column}`{nearest}"));
        }
        Ok(())
    }

    pub fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        (self.table.as_mut()).map_or(Ok(()), |table| table.flush(out))?;
        out.flush()
    }

    fn header(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.has_header || self.columns.is_empty() {
            return Ok(());
        }
        self.has_header = true;
        let names = match &self.table {
            Some(table) if table.is_fitted() => short_names(&self.columns),
            _ => self.columns.clone(),
        };
        self.line(out, &names)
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

/// Shortens each dotted path to its last part, if that is unique.
fn short_names(paths: &[String]) -> Vec<String> {
    let ends = || paths.iter().filter_map(|path| path.rsplit('.').next());
    let is_unique = |end: &str| ends().filter(|other| *other == end).count() == 1;
    let named = paths.iter().zip(ends());
    named
        .map(|(path, end)| if is_unique(end) { end } else { path }.to_owned())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headers_are_shortened_only_where_they_stay_distinct() {
        let paths = ["id", "link.id", "credential.label"].map(str::to_owned);
        assert_eq!(short_names(&paths), ["id", "link.id", "label"]);
    }
}
