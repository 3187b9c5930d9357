//! What is wrong with a spec, and where.

mod nearest;
mod printable;
mod render;
mod report;

use std::fmt;

pub(crate) use nearest::nearest;
pub use printable::printable;
pub(crate) use printable::{is_invisible, printable_json};
pub(crate) use report::Report;

/// Every mistake that was found in a spec. `Display` prints them as the compiler would.
pub struct Diagnostics {
    sources: Vec<Source>,
    /// In the order of the files and their lines.
    findings: Vec<Finding>,
}

impl Diagnostics {
    /// What `Display` prints, in colour for a terminal.
    pub fn styled(&self) -> String {
        render::all(self, &annotate_snippets::Renderer::styled())
    }

    /// The file, the line and the message of each mistake.
    pub(crate) fn mistakes(&self) -> impl Iterator<Item = (&str, usize, &str)> {
        (self.findings.iter()).map(|it| {
            (
                &*self.sources[it.span.file].path,
                it.span.line,
                &*it.message,
            )
        })
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&render::all(self, &annotate_snippets::Renderer::plain()))
    }
}

/// The same as `Display`, since this is what `unwrap` and a failing `main` print.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Diagnostics {}

/// A file that findings point into. Its text is empty if it could not be read.
struct Source {
    path: String,
    text: String,
}

#[derive(Eq, Ord, PartialEq, PartialOrd)]
struct Finding {
    span: Span,
    message: String,
    help: String,
    /// A second place, with its label.
    other: Option<(Span, &'static str)>,
}

/// A range of characters on one line of a file.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub(crate) struct Span {
    pub file: usize,
    /// Counted from 1. Line 0 means the whole file.
    pub line: usize,
    /// Counted from 0.
    pub column: usize,
    /// Cut at the end of the line when it is shown.
    pub width: usize,
}

impl Span {
    /// The character of `file` that follows the text `before`.
    pub fn after(file: usize, before: &str) -> Self {
        Self {
            file,
            line: before.matches('\n').count() + 1,
            column: before.chars().rev().take_while(|c| *c != '\n').count(),
            width: 1,
        }
    }
}

/// The position of an error.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub span: Span,
    /// Part of the enclosing item was dropped. An error here may be due to that, so it is suppressed.
    pub doubtful: bool,
}

impl From<Span> for Spot {
    fn from(span: Span) -> Self {
        let doubtful = false;
        Self { span, doubtful }
    }
}
