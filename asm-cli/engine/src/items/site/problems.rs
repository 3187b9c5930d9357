//! Collects what is wrong with the site files, so that one run names all of it.

use std::collections::HashSet;

use super::source::Source;
use crate::terminal;
use crate::terminal::failure::{Failure, Result};

/// A line in one of the files.
#[derive(Clone, Copy, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Line {
    /// The file's position among the sources.
    pub file: usize,
    pub number: usize,
}

impl Line {
    /// Another line of the same file.
    pub fn with(self, number: usize) -> Self {
        Self { number, ..self }
    }
}

pub struct Problems {
    files: Vec<String>,
    found: Vec<(Line, String)>,
    /// Whether a violation is only warned of.
    pub allows_invalid: bool,
    has_violations: bool,
}

impl Problems {
    pub fn new(sources: &[Source]) -> Self {
        Self {
            files: Vec::from_iter(sources.iter().map(|source| source.name.clone())),
            found: Vec::new(),
            allows_invalid: false,
            has_violations: false,
        }
    }

    pub fn add(&mut self, line: Line, message: impl Into<String>) {
        self.found.push((line, message.into()));
    }

    /// Reports something that is given on two lines.
    pub fn add_twice(&mut self, what: &str, first: Line, second: Line) {
        let mut message = format!("{what} is given twice, first on line {}", first.number);
        if first.file != second.file {
            message += &format!(" of {}", self.files[first.file]);
        }
        self.add(second, message);
    }

    /// Adds what a server might still accept, such as a value outside the spec's limits.
    pub fn add_violation(&mut self, line: Line, message: String) {
        if self.allows_invalid {
            return self.warn(line, &message);
        }
        self.has_violations = true;
        self.add(line, message);
    }

    /// Reports something that does not stop the run.
    pub fn warn(&self, line: Line, message: &str) {
        terminal::warn(&self.located(line, message));
    }

    /// Fails if there is any problem.
    pub fn check(&mut self) -> Result<()> {
        let mut found = std::mem::take(&mut self.found);
        found.sort();
        // An alias repeats its anchor's mistakes.
        let mut seen = HashSet::new();
        found.retain(|problem| seen.insert(problem.clone()));
        let lines: Vec<_> = found
            .iter()
            .map(|(line, message)| self.located(*line, message))
            .collect();
        let failure = match &lines[..] {
            [] => return Ok(()),
            [only] => Failure::usage(only),
            _ => Failure {
                problems: lines.clone(),
                ..Failure::usage(format!("{} problems, so nothing was changed", lines.len()))
            },
        };
        if self.has_violations {
            let message = format!(
                "{} (--allow-invalid skips the checks of values)",
                failure.message
            );
            return Err(Failure { message, ..failure });
        }
        Err(failure)
    }

    fn located(&self, line: Line, message: &str) -> String {
        format!("{}: line {}: {message}", self.files[line.file], line.number)
    }
}
