//! YAML, which only the command reads and writes: the server never sees it.
//!
//! [`parse`] gives a tree of [`Node`]s whose scalars are still text. The spec then decides what each
//! scalar is, so `NO`, `007` and `1.10` stay text where a string is due.

mod parse;
mod surrogates;
mod syntax_errors;
mod tree;
mod typed;
mod write;

use std::fmt;

pub use self::parse::parse;
pub use self::syntax_errors::pasted_text;
pub use self::tree::{Content, Entry, Node};
pub use self::typed::plain_scalar;
pub use self::write::{one_line, write};

/// Why a file cannot be read. It quotes no value that could be a secret.
#[derive(Debug)]
pub struct Error {
    pub line: usize,
    pub message: String,
}

impl Error {
    pub fn new(line: usize, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { line, message }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}: {}", self.line, self.message)
    }
}
