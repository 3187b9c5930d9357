//! Redraws a result on a terminal.
//!
//! It changes no mode of the terminal, so there is nothing to restore after Ctrl-C.

use std::io;
use std::time::Duration;

use asm_runtime::__private::printable;
use console::{Term, measure_text_width};

use crate::terminal::recording::Recording;

pub struct Screen {
    terminal: Term,
    title: String,
    drawn: Vec<String>,
}

impl Screen {
    /// `None` unless standard output is a terminal that can be cleared.
    pub fn open(interval: Duration) -> Option<Self> {
        let terminal = Term::buffered_stdout();
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        (terminal.is_term() && !is_dumb).then(|| Self {
            terminal,
            title: format!("Every {interval:?}; Ctrl-C stops."),
            drawn: Vec::new(),
        })
    }

    /// `trouble` says why the result is out of date.
    pub fn draw(&mut self, result: &Recording, trouble: Option<&str>) -> io::Result<()> {
        let (height, width) = self.terminal.size();
        let height_of = |line: &str| {
            measure_text_width(line)
                .div_ceil(width.max(1).into())
                .max(1)
        };
        let mut lines = vec![self.title.clone()];
        lines.extend(trouble.map(|why| printable(&format!("warning: {why}"))));
        lines.push(String::new());
        let notes: Vec<_> = result.notes.iter().map(|note| printable(note)).collect();

        // Lines that scrolled off the top would take the header with them. Two more rows are
        // kept, for the count of what is left out and for the cursor.
        let taken: usize = lines.iter().chain(&notes).map(|line| height_of(line)).sum();
        let mut free = usize::from(height).saturating_sub(taken + 2);
        let output = String::from_utf8_lossy(&result.output);
        let fits = |line: &&str| {
            free.checked_sub(height_of(line))
                .map(|rest| free = rest)
                .is_some()
        };
        let shown: Vec<_> = output.lines().take_while(fits).map(str::to_owned).collect();
        let hidden = output.lines().count() - shown.len();
        lines.extend(shown);
        lines.extend((hidden > 0).then(|| format!("(lines that do not fit: {hidden})")));
        lines.extend(notes);

        if lines != self.drawn {
            self.terminal.clear_screen()?;
            lines
                .iter()
                .try_for_each(|line| self.terminal.write_line(line))?;
            self.drawn = lines;
        }
        self.terminal.flush()
    }
}
