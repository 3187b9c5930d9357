//! Aligned columns, printed as the rows arrive.

use std::io::{self, Write};

use asm_generated::__private::printable;
use console::{measure_text_width, truncate_str};

/// How many rows are held back to measure the columns. A wider cell after that misaligns its row.
const MEASURED_ROWS: usize = 200;
/// No column is cut narrower than this.
const NARROWEST: usize = 14;
const GAP: usize = 2;

pub struct Table {
    held: Vec<Vec<String>>,
    /// Known once the held rows are printed.
    widths: Option<Vec<Width>>,
    /// The width of the terminal, if cells are to be cut to fit it.
    room: Option<usize>,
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
        }
    }

    pub fn push(&mut self, out: &mut dyn Write, row: &[String]) -> io::Result<()> {
        self.held.push(row.iter().map(|it| printable(it)).collect());
        if self.widths.is_some() || self.held.len() > MEASURED_ROWS {
            self.flush(out)?;
        }
        Ok(())
    }

    pub fn is_fitted(&self) -> bool {
        self.room.is_some()
    }

    /// How many columns there was room for, once rows are printed.
    pub fn shown_columns(&self) -> Option<usize> {
        self.widths.as_ref().map(Vec::len)
    }

    pub fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let widths = (self.widths).get_or_insert_with(|| measure(&self.held, self.room));
        for row in self.held.drain(..) {
            let mut line = String::new();
            for (cell, width) in row.iter().zip(&*widths) {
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
}

/// The widths of the columns that are shown. The first holds the id, which is never cut.
fn measure(rows: &[Vec<String>], room: Option<usize>) -> Vec<Width> {
    let widest = |column: usize| {
        rows.iter()
            .map(|row| measure_text_width(&row[column]))
            .max()
    };
    let mut widths: Vec<_> = (0..rows.first().map_or(0, Vec::len))
        .map(|column| Width {
            cells: widest(column).unwrap_or(0),
            is_cut: false,
        })
        .collect();
    let Some(room) = room else { return widths };
    loop {
        if let Some(fitted) = narrowed(widths.clone(), room) {
            return fitted;
        }
        if widths.len() <= 1 {
            return widths;
        }
        widths.pop();
    }
}

/// Narrows the widest columns until all fit, if that leaves them readable.
fn narrowed(mut widths: Vec<Width>, room: usize) -> Option<Vec<Width>> {
    let total: usize = widths.iter().map(|width| width.cells + GAP).sum();
    for _ in room + GAP..total {
        let widest = widths.iter_mut().skip(1).max_by_key(|width| width.cells);
        let widest = widest.filter(|width| width.cells > NARROWEST)?;
        widest.cells -= 1;
        widest.is_cut = true;
    }
    Some(widths)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(room: Option<usize>, rows: &[[&str; 3]]) -> String {
        let (mut table, mut out) = (Table::new(room), Vec::new());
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
    fn a_narrow_terminal_cuts_and_then_drops_columns_but_never_the_id() {
        let (id, note) = ("i".repeat(30), "n".repeat(30));
        let text = printed(Some(55), &[[&id, &note, "x"]]);
        assert_eq!(text, format!("{id}  {}…  x\n", &note[..19]));
        let text = printed(Some(47), &[[&id, &note, "x"]]);
        assert_eq!(text, format!("{id}  {}…\n", &note[..14]));
    }
}
