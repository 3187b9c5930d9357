//! Collects what is wrong with a site file, so that one run names all of it.

use std::collections::HashSet;
use std::path::Path;

use crate::terminal::failure::{Failure, Result};
use crate::terminal::{self, input};

pub struct Problems {
    file: String,
    /// Each with its line.
    found: Vec<(usize, String)>,
    /// Whether a violation is only warned of.
    pub allows_invalid: bool,
    has_violations: bool,
}

impl Problems {
    pub fn new(path: &Path) -> Self {
        Self {
            file: input::name(path),
            found: Vec::new(),
            allows_invalid: false,
            has_violations: false,
        }
    }

    pub fn add(&mut self, line: usize, message: impl Into<String>) {
        self.found.push((line, message.into()));
    }

    /// Adds what a server might still accept, such as a value outside the spec's limits.
    pub fn add_violation(&mut self, line: usize, message: String) {
        if self.allows_invalid {
            return self.warn(line, &message);
        }
        self.has_violations = true;
        self.add(line, message);
    }

    /// Reports something that does not stop the run.
    pub fn warn(&self, line: usize, message: &str) {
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

    fn located(&self, line: usize, message: &str) -> String {
        format!("{}: line {line}: {message}", self.file)
    }
}
