//! A Markdown table.

use std::fmt;

use crate::emit::prose::cell;

/// Prints as nothing if it has no rows, and leaves out a column that is empty in all of them.
pub(super) struct Table<const COLUMNS: usize> {
    heading: [String; COLUMNS],
    rows: Vec<[String; COLUMNS]>,
}

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub(super) fn new(heading: [&str; COLUMNS]) -> Self {
        let (heading, rows) = (heading.map(str::to_owned), Vec::new());
        Self { heading, rows }
    }

    /// Adds a row whose cells are each a line of Markdown.
    pub(super) fn row(&mut self, cells: [String; COLUMNS]) {
        self.rows.push(cells);
    }
}

impl<const COLUMNS: usize> fmt::Display for Table<COLUMNS> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rows.is_empty() {
            return Ok(());
        }
        let used: Vec<usize> = (0..COLUMNS)
            .filter(|&column| self.rows.iter().any(|row| !row[column].is_empty()))
            .collect();
        let line = |row: &[String; COLUMNS]| {
            let cells: Vec<String> = used.iter().map(|&column| cell(&row[column])).collect();
            format!("| {} |", cells.join(" | "))
        };
        write!(
            formatter,
            "{}\n|{}",
            line(&self.heading),
            "---|".repeat(used.len())
        )?;
        (self.rows.iter()).try_for_each(|row| write!(formatter, "\n{}", line(row)))
    }
}
