//! YAML, which only the command reads and writes: the server never sees it.
//!
//! [`parse`] gives a tree of [`Node`]s whose scalars are still text, and [`ValueNode`] types them by
//! the spec.

mod typed;
mod write;

use std::fmt;

use asm_runtime::__private::wire::MAX_DEPTH;
use asm_yaml::Rules;
pub use asm_yaml::{Content, Entry, Node, quoted as one_line};

pub use self::typed::{ValueNode, plain_scalar};
pub use self::write::write;

const RULES: Rules = Rules {
    max_depth: MAX_DEPTH,
    max_copied_bytes: 64 << 20,
    is_foreign: false,
    is_data: true,
};

/// Parses a file's only document. A file without one gives a null.
pub fn parse(text: &str) -> Result<Node, Error> {
    let mut root = asm_yaml::parse(text, RULES)?;
    root.at.line = root.at.line.max(1);
    Ok(root)
}

/// Finds what came along with pasted or merged text, such as a Markdown fence.
pub fn pasted_text(text: &str) -> Option<Error> {
    asm_yaml::pasted_text(text, usize::MAX).map(Error::from)
}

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

impl From<asm_yaml::Error> for Error {
    fn from(error: asm_yaml::Error) -> Self {
        Self::new(error.at.line, format!("{}; {}", error.message, error.help))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}: {}", self.line, self.message)
    }
}
