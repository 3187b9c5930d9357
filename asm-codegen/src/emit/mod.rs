//! The outputs. Each emitter is a pure function from the lowered API to files.

pub mod description;
mod json;
pub mod openapi;
mod prose;
pub mod reference;
pub mod rust;
pub mod schema;

use std::path::PathBuf;

/// Marks a file as generated, so that regen may replace it. Every emitter puts it within the first lines of what it writes.
pub const MARK: &str = "@generated. Edit the spec, not this file.";
/// How every mark starts. A file that users may add to ends the sentence in its own way.
const MARK_START: &str = "@generated. Edit the spec";
/// The parts of [`MARK_START`] before and after the place where a command is named.
const MARK_PARTS: (&str, &str) = MARK_START.split_at("@generated".len());

/// Whether a line has the mark, with or without a command.
pub(crate) fn has_mark(line: &str) -> bool {
    let (start, end) = MARK_PARTS;
    (line.split_once(start)).is_some_and(|(_, rest)| rest.contains(end))
}

/// One generated file.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct File {
    /// Relative to the folder that the emitter writes into.
    pub path: PathBuf,
    /// The whole content.
    pub text: String,
}

impl File {
    /// A file with this path and content.
    pub fn new(path: impl Into<PathBuf>, text: String) -> Self {
        let path = path.into();
        Self { path, text }
    }

    /// Makes the mark say which command generated the file.
    pub(crate) fn name_command(&mut self, command: &str) {
        if let Some(mark) = self.text.find(MARK_START) {
            let at = mark + MARK_PARTS.0.len();
            self.text.insert_str(at, &format!(" by `{command}`"));
        }
    }
}

/// Why the files could not be made from a spec that passes `check`.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// An emitter built tokens that are not Rust.
    #[error("the generator made invalid Rust, which is a bug in asm-codegen")]
    Rust(#[from] syn::Error),
    /// A document could not be written as JSON.
    #[error("the generator made invalid JSON, which is a bug in asm-codegen")]
    Json(#[from] serde_json::Error),
    /// A template could not be filled.
    #[error("a template failed, which is a bug in asm-codegen")]
    Template(#[from] askama::Error),
}
