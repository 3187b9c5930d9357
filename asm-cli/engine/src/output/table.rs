//! Aligned columns, printed as the rows arrive.

use std::collections::BTreeSet;
use std::io::{self, Write};

use asm_runtime::__private::printable;
use console::{measure_text_width, truncate_str};

use super::fit::{self, GAP, Measured, Role};

/// How many rows are held back to measure the columns. A wider cell after that misaligns its row.
const MEASURED_ROWS: usize = 200;

pub struct Table {
    held: Vec<Vec<String>>,
    /// Known once the held rows are printed. A column that is left out has `None`.
    widths: Option<Vec<Option<Width>>>,
    /// The width of the terminal, if cells are to be cut to fit it.
    room: Option<usize>,
    roles: Vec<Role>,
    has_header: bool,
}

#[derive(Clone, Copy)]
struct Width {
    cells: usize,
    is_cut: bool,
}

impl Table {
    pub fn new(room: Option<usize>) -> Self {
        Self {
            held: Vec::new(),
            widths: None,
            room,
            roles: Vec::new(),
            has_header: false,
        }
    }

    /// Says what each column is for, and whether the first row is a header.
    pub(super) fn describe(&mut self, roles: Vec<Role>, has_header: bool) {
        (self.roles, self.has_header) = (roles, has_header);
    }

    pub fn push(&mut self, out: &mut dyn Write, row: &[String]) -> io::Result<()> {
        self.held
            .push(row.iter().map(|cell| printable(cell)).collect());
        if self.widths.is_some() || self.held.len() > MEASURED_ROWS {
            self.flush(out)?;
        }
        Ok(())
    }

    pub fn is_fitted(&self) -> bool {
        self.room.is_some()
    }

    /// The positions of the columns that there was no room for, once rows are printed.
    pub fn left_out(&self) -> impl Iterator<Item = usize> {
        let widths = self.widths.iter().flatten().enumerate();
        widths.filter_map(|(at, width)| width.is_none().then_some(at))
    }

    pub fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let widths = self.widths.take().unwrap_or_else(|| self.choose_widths());
        let widths = self.widths.insert(widths);
        for row in self.held.drain(..) {
            let mut line = String::new();
            for (cell, width) in row.iter().zip(&*widths) {
                let Some(width) = width else { continue };
                let cell = if width.is_cut && measure_text_width(cell) > width.cells {
                    truncate_str(cell, width.cells, "…")
                } else {
                    cell.into()
                };
                let padding = width.cells.saturating_sub(measure_text_width(&cell)) + GAP;
                line.push_str(&cell);
                line.extend(std::iter::repeat_n(' ', padding));
            }
            writeln!(out, "{}", line.trim_end_matches(' '))?;
        }
        Ok(())
    }

    fn choose_widths(&self) -> Vec<Option<Width>> {
        let count = self.held.first().map_or(0, Vec::len);
        let columns: Vec<_> = (0..count).map(|at| self.measure(at)).collect();
        let widths = match self.room {
            Some(room) => fit::widths(&columns, room),
            None => columns.iter().map(|column| Some(column.widest)).collect(),
        };
        let width = |(cells, column): (Option<usize>, &Measured)| {
            cells.map(|cells| Width {
                cells,
                is_cut: cells < column.widest,
            })
        };
        widths.into_iter().zip(&columns).map(width).collect()
    }

    fn measure(&self, column: usize) -> Measured {
        let cells: Vec<_> = self.held.iter().map(|row| &*row[column]).collect();
        let (header, values) = cells.split_at(self.has_header.into());
        let widest = |cells: &[&str]| cells.iter().map(|cell| measure_text_width(cell)).max();
        let distinct = BTreeSet::from_iter(values.iter().filter(|value| !value.is_empty()));
        Measured {
            role: self.roles.get(column).copied().unwrap_or(Role::Text),
            header: widest(header).unwrap_or(0),
            widest: widest(&cells).unwrap_or(0),
            is_distinct: distinct.len() == values.len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(room: Option<usize>, rows: &[[&str; 3]]) -> String {
        let (mut table, mut out) = (Table::new(room), Vec::new());
        table.describe(vec![Role::Id, Role::Name, Role::Status], false);
        for row in rows {
            table.push(&mut out, &row.map(str::to_owned)).unwrap();
        }
        table.flush(&mut out).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn wide_characters_stay_aligned() {
        let text = printed(None, &[["id", "name", "n"], ["1", "東京都", "2"]]);
        assert_eq!(text, "id  name    n\n1   東京都  2\n");
    }

    #[test]
    fn a_narrow_terminal_cuts_the_name_and_drops_the_id_but_keeps_the_status() {
        let (id, name) = ("i".repeat(30), "n".repeat(30));
        let text = |room| printed(Some(room), &[[&id, &name, "ok"]]);
        assert_eq!(text(66), format!("{id}  {name}  ok\n"));
        assert_eq!(text(65), format!("{name}  ok\n"));
        assert_eq!(text(24), format!("{}…  ok\n", &name[..19]));
        assert_eq!(text(1), format!("{}…\n", &name[..15]));
    }

    #[test]
    fn the_id_stays_where_names_are_ambiguous() {
        let (id, name) = ("i".repeat(30), "n".repeat(30));
        let text = printed(Some(56), &[[&id, &name, "ok"], [&id, &name, "ok"]]);
        assert_eq!(text, format!("{id}  {}…  ok\n", &name[..19]).repeat(2));
    }
}
