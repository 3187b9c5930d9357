//! Why a body could not be read or written.

use std::fmt::{self, Write as _};
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{MAX_DEPTH, is_secret_name};

/// How much of a value or a key an error quotes.
const QUOTED_CHARS: usize = 60;

/// The operation that failed with a [`WireError`].
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Stage {
    /// Reading a body.
    Read,
    /// Writing a body.
    Write,
    /// Opening or saving a file.
    File,
}

/// A codec error, with the path to the value that caused it. Its message never holds a secret.
#[derive(Clone, Debug)]
pub struct WireError(Box<Details>);

// Models keep these for rejected values, and must stay unwind-safe. Only the `io::Error` inside
// prevents the automatic impls, and it is never changed.
impl UnwindSafe for WireError {}
impl RefUnwindSafe for WireError {}

#[derive(Clone, Debug)]
struct Details {
    stage: Stage,
    cause: Cause,
    /// Innermost first, as they are added while the codec unwinds.
    steps: Vec<Step>,
    file: Option<PathBuf>,
}

#[derive(Clone, Debug)]
enum Cause {
    Message(String),
    Mismatch {
        expected: &'static str,
        found: &'static str,
        text: Option<String>,
    },
    Io(Arc<io::Error>),
}

#[derive(Clone, Debug)]
enum Step {
    Member(String),
    Item(usize),
}

impl WireError {
    #[cold]
    fn new(stage: Stage, cause: Cause) -> Self {
        Self(Box::new(Details {
            stage,
            cause,
            steps: Vec::new(),
            file: None,
        }))
    }

    pub(crate) fn read(message: impl Into<String>) -> Self {
        Self::new(Stage::Read, Cause::Message(message.into()))
    }

    pub(super) fn write(message: impl Into<String>) -> Self {
        Self::new(Stage::Write, Cause::Message(message.into()))
    }

    /// The failure of a file operation, if that is the cause.
    pub(crate) fn into_io(self) -> Option<Arc<io::Error>> {
        match self.0.cause {
            Cause::Io(error) if error.raw_os_error().is_some() => Some(error),
            _ => None,
        }
    }

    pub(crate) fn io(error: io::Error) -> Self {
        Self::new(Stage::File, Cause::Io(Arc::new(error)))
    }

    /// A syntax error. It gives the line and column but quotes no source, which could be a secret.
    #[cold]
    pub(super) fn syntax(problem: &str, source: &[u8], offset: usize) -> Self {
        let before = &source[..offset.min(source.len())];
        let line = memchr::memchr_iter(b'\n', before).count() + 1;
        let start = memchr::memrchr(b'\n', before).map_or(0, |end| end + 1);
        let column = String::from_utf8_lossy(&before[start..]).chars().count() + 1;
        Self::read(format!("{problem} at line {line}, column {column}"))
    }

    #[cold]
    pub(super) fn too_deep(stage: Stage) -> Self {
        let message = format!("values nest more than {MAX_DEPTH} deep");
        Self::new(stage, Cause::Message(message))
    }

    #[cold]
    pub(super) fn repeated() -> Self {
        Self::read("given twice, and only one value can be kept")
    }

    /// `found` is a type as the spec names it, or `object` or `list`.
    #[cold]
    pub(super) fn mismatch(
        expected: &'static str,
        found: &'static str,
        text: Option<&str>,
    ) -> Self {
        let cause = Cause::Mismatch {
            expected,
            found,
            text: text.map(shortened),
        };
        Self::new(Stage::Read, cause)
    }

    /// The same error as one that no reader tolerates. It no longer quotes the value, which may be secret.
    #[cold]
    pub(super) fn fatal(mut self) -> Self {
        if let Cause::Mismatch {
            expected, found, ..
        } = self.0.cause
        {
            let found = with_article(found);
            self.0.cause = Cause::Message(format!("expected {expected}, found {found}"));
        }
        self
    }

    /// The type that was found, if this error is a type mismatch.
    pub(super) fn found(&self) -> Option<&'static str> {
        match self.0.cause {
            Cause::Mismatch { found, .. } => Some(found),
            _ => None,
        }
    }

    #[cold]
    pub(super) fn in_member(mut self, name: &str) -> Self {
        if let Cause::Mismatch { text, .. } = &mut self.0.cause
            && is_secret_name(name)
        {
            *text = None;
        }
        self.0.steps.push(Step::Member(shortened(name)));
        self
    }

    #[cold]
    pub(super) fn in_item(mut self, position: usize) -> Self {
        self.0.steps.push(Step::Item(position));
        self
    }

    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.file = Some(path.to_owned());
        self
    }

    /// The operation that failed.
    pub fn stage(&self) -> Stage {
        self.0.stage
    }

    /// The path to the value, such as `components[2].id`. Empty for the body as a whole.
    pub fn path(&self) -> String {
        let mut path = String::new();
        for step in self.0.steps.iter().rev() {
            let dot = if path.is_empty() { "" } else { "." };
            // Writing to a string cannot fail.
            let _ = match step {
                Step::Member(name) => write!(path, "{dot}{}", name.escape_debug()),
                Step::Item(position) => write!(path, "[{position}]"),
            };
        }
        path
    }
}

/// The first `characters` of the text, with an ellipsis if there is more.
///
/// Redact secrets before calling this: a secret that was cut in half would not be found.
pub(crate) fn shorten(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

fn shortened(text: &str) -> String {
    shorten(text, QUOTED_CHARS)
}

/// The name of a type as it stands in a sentence: `a string`, `an object`, `null`.
pub(super) fn with_article(type_name: &str) -> String {
    match type_name {
        "null" => type_name.to_owned(),
        "object" | "integer" => format!("an {type_name}"),
        _ => format!("a {type_name}"),
    }
}

impl fmt::Display for WireError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.0.file {
            write!(formatter, "{}: ", file.display())?;
        }
        if (1..MAX_DEPTH / 2).contains(&self.0.steps.len()) {
            write!(formatter, "{}: ", self.path())?;
        } else if !self.0.steps.is_empty() {
            write!(formatter, "{}: ", shortened(&self.path()))?;
        }
        match &self.0.cause {
            Cause::Message(message) => formatter.write_str(message),
            Cause::Io(error) => formatter.write_str(&io_reason(error)),
            Cause::Mismatch {
                expected,
                found,
                text,
            } => {
                write!(formatter, "expected {expected}, found ")?;
                match (text, *found) {
                    (Some(text), "string") => write!(formatter, "{text:?}"),
                    (Some(text), _) => formatter.write_str(text),
                    (None, _) => formatter.write_str(&with_article(found)),
                }
            }
        }
    }
}

impl std::error::Error for WireError {}

/// Says what went wrong without quoting the system's own text, which is left to the error's source.
pub(crate) fn io_reason(error: &io::Error) -> String {
    match (error.raw_os_error(), error.kind().to_string()) {
        (Some(_), _) if error.kind() == io::ErrorKind::NotFound => {
            "no such file or folder".to_owned()
        }
        (Some(_), kind) if !kind.starts_with("uncategorized") => kind,
        _ => error.to_string(),
    }
}
