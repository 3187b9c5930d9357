//! Explains why a file is not valid YAML.

use saphyr_parser::ScanError;

use crate::Position;

/// Why a file cannot be read. It quotes no value, since that could be a secret.
#[derive(Debug)]
pub struct Error {
    /// Where the mistake is.
    pub at: Position,
    /// What is wrong.
    pub message: String,
    /// How to mend it.
    pub help: &'static str,
}

impl Error {
    pub(crate) fn new(at: Position, message: impl Into<String>, help: &'static str) -> Self {
        let message = message.into();
        Self { at, message, help }
    }
}

/// Fragments of the parser's messages, each with a hint. The first match is used.
const HINTS: &[(&str, &str)] = &[
    (
        "anchor",
        "define `&name` above its `*name` in the same file, or quote text that starts with `*` or `&`",
    ),
    ("tag", "put text that starts with `!` in quotes"),
    (
        "escape",
        "in double quotes `\\` starts an escape: double it, or use single quotes",
    ),
    (
        "quoted scalar",
        "close the quote; if it is part of the text, put the text in the other kind of quotes",
    ),
    (
        "flow",
        "close each `[` and `{`; inside them, quote any text that holds `,`, `[`, `{` or `: `",
    ),
    (
        "unexpected character",
        "put text that starts with this character in quotes",
    ),
];

const DEFAULT_HINT: &str =
    "check the indentation and the `:` after each key, and put text that holds `: ` in quotes";

pub(crate) fn explain(error: &ScanError, text: &str, max_depth: usize) -> Error {
    let (line, column, problem) = (error.marker().line(), error.marker().col(), error.info());
    let at = Position {
        line,
        column,
        width: 1,
    };
    // The scanner reads ahead, so it may reach its own depth limit before we reach ours.
    if problem.contains("recursion limit") {
        return too_deep(at, max_depth);
    }
    if let Some(error) = pasted_text(text, line).or_else(|| odd_indent(text, line)) {
        return error;
    }
    let hint = HINTS.iter().find(|(part, _)| problem.contains(part));
    let help = hint.map_or(DEFAULT_HINT, |(_, help)| help);
    Error::new(at, format!("this is not valid YAML: {problem}"), help)
}

/// The error for a value that nests deeper than the limit.
pub fn too_deep(at: Position, max_depth: usize) -> Error {
    let message = format!("lists and maps nest more than {max_depth} deep");
    Error::new(at, message, "look for brackets that are not closed")
}

/// Finds indentation that is not made of spaces, on this line or on the next.
///
/// The parser reports a tab at the value on the previous line.
pub(crate) fn odd_indent(text: &str, line: usize) -> Option<Error> {
    let mut lines = (1..).zip(text.lines()).skip(line.saturating_sub(1));
    let first = lines.next();
    let next = lines.find(|(_, line)| !line.trim().is_empty());
    first.into_iter().chain(next).find_map(|(line, text)| {
        let (column, start) = text.chars().enumerate().find(|(_, start)| *start != ' ')?;
        let name = match start {
            '\t' => "a tab".to_owned(),
            '\u{A0}' => "a no-break space".to_owned(),
            _ if start.is_whitespace() => format!("U+{:04X}", u32::from(start)),
            _ => return None,
        };
        let (at, help) = (
            Position {
                line,
                column,
                width: 1,
            },
            "YAML indents with plain spaces",
        );
        Some(Error::new(
            at,
            format!("this line is indented with {name}"),
            help,
        ))
    })
}

/// Finds what came along with pasted or merged text. The parser often fails only on a later line.
pub fn pasted_text(text: &str, last_line: usize) -> Option<Error> {
    (1..=last_line).zip(text.lines()).find_map(|(line, text)| {
        let (column, width, message, help) = if text.starts_with("<<<<<<<") {
            let help = "keep one side, and remove the markers";
            (0, 7, "a merge conflict starts here", help)
        } else if text.starts_with("```") || text.starts_with("~~~") {
            let help = "remove the fences and any text around them";
            (0, 3, "this is a Markdown code fence", help)
        } else {
            let (key, _) = (text.split_once(':')).filter(|(_, rest)| rest.starts_with('\u{A0}'))?;
            let message = "a no-break space follows this key";
            (key.chars().count() + 1, 1, message, "type a plain space")
        };
        Some(Error::new(
            Position {
                line,
                column,
                width,
            },
            message,
            help,
        ))
    })
}
