//! What is wrong with a document or was not imported, and where.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use crate::diagnostics::{Span, printable};

/// A warning with the same words is printed for this many places. The rest are counted.
const MAX_REPEATS: usize = 3;

/// A longer message, which quotes some long text of the document, is cut.
const MAX_CHARACTERS: usize = 400;

#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(super) enum Level {
    /// Calls work as the document describes them.
    Warning,
    /// Something is imported with less than the document says of it.
    Loosened,
    /// A `$ref` cannot be followed, or an operation is left out.
    Error,
}

/// Takes findings through a shared reference, so that code which only reads the document can report.
#[derive(Default)]
pub(super) struct Findings(RefCell<State>);

#[derive(Default)]
struct State {
    /// A place that is reached twice is reported once, with the subject that it first had.
    found: BTreeMap<(Span, String), (Level, String)>,
    subject: String,
    losses: usize,
    left_out: usize,
}

impl Findings {
    /// Names the operation or schema that the next findings are about. A minified document has only one line.
    pub fn enter(&self, subject: impl Into<String>) -> String {
        std::mem::replace(&mut self.0.borrow_mut().subject, subject.into())
    }

    pub fn warn(&self, at: impl Into<Span>, message: impl Into<String>) {
        self.add(Level::Warning, at.into(), message.into());
    }

    pub fn loosen(&self, at: impl Into<Span>, message: impl Into<String>) {
        self.add(Level::Loosened, at.into(), message.into());
    }

    pub fn error(&self, at: impl Into<Span>, message: impl Into<String>) {
        self.add(Level::Error, at.into(), message.into());
    }

    /// Reports and counts an operation that is not imported.
    pub fn leave_out(&self, at: impl Into<Span>, reason: &str) {
        self.0.borrow_mut().left_out += 1;
        self.error(at, format!("an operation is left out: {reason}"));
    }

    /// Grows with each finding that is worse than a warning, even a repeated one.
    pub fn losses(&self) -> usize {
        self.0.borrow().losses
    }

    pub fn left_out(&self) -> usize {
        self.0.borrow().left_out
    }

    pub fn worst(&self) -> Option<Level> {
        self.0.borrow().found.values().map(|it| it.0).max()
    }

    fn add(&self, level: Level, at: Span, message: String) {
        let state = &mut *self.0.borrow_mut();
        state.losses += usize::from(level > Level::Warning);
        (state.found.entry((at, message))).or_insert_with(|| (level, state.subject.clone()));
    }

    /// One line for each finding, in the order of the files and their lines.
    pub fn print(&self, paths: &[PathBuf]) -> String {
        let found = &self.0.borrow().found;
        let mut totals: HashMap<&str, usize> = HashMap::new();
        for (_, message) in found.keys() {
            *totals.entry(message).or_default() += 1;
        }
        let mut seen: HashMap<&str, usize> = HashMap::new();
        let mut text = String::new();
        for ((at, message), (level, subject)) in found {
            let count = seen.entry(message).or_default();
            *count += 1;
            let label = match level {
                Level::Warning if *count > MAX_REPEATS => continue,
                Level::Warning => "warning",
                Level::Loosened => "loosened",
                Level::Error => "error",
            };
            let path = printable(paths[at.file].display());
            text += &format!("{path}:{}:{}: {label}: ", at.line.max(1), at.column + 1);
            if !subject.is_empty() {
                text += &format!("{}: ", shown(subject));
            }
            text += &shown(message);
            let more = totals[message.as_str()] - *count;
            if *level == Level::Warning && *count == MAX_REPEATS && more > 0 {
                text += &format!(" (and in {more} more places)");
            }
            text.push('\n');
        }
        text
    }
}

fn shown(text: &str) -> String {
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}
