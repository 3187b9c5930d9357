//! Collects what is wrong with a site file, so that one run names all of it.

use std::collections::HashSet;
use std::path::Path;

use crate::failure::{Failure, Result};
use crate::{input, terminal};

pub struct Problems {
    file: String,
    /// Each with its line.
    found: Vec<(usize, String)>,
}

impl Problems {
    pub fn new(path: &Path) -> Self {
        Self {
            file: input::name(path),
            found: Vec::new(),
        }
    }

    pub fn add(&mut self, line: usize, message: impl Into<String>) {
        self.found.push((line, message.into()));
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
        found.retain(|it| seen.insert(it.clone()));
        let lines: Vec<_> = found
            .iter()
            .map(|(line, it)| self.located(*line, it))
            .collect();
        let message = match &lines[..] {
            [] => return Ok(()),
            [only] => return Err(Failure::usage(only)),
            _ => format!("{} problems, so nothing was changed", lines.len()),
        };
        Err(Failure {
            problems: lines,
            ..Failure::usage(message)
        })
    }

    fn located(&self, line: usize, message: &str) -> String {
        format!("{}: line {line}: {message}", self.file)
    }
}
