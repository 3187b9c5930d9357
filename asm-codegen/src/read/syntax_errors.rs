//! Explains why a file is not valid YAML.

use saphyr_parser::ScanError;

use super::FatalError;
use super::parse::MAX_DEPTH;
use crate::diagnostics::{Report, Span};

/// Fragments of the parser's messages, each with a hint. The first match is used.
const HINTS: &[(&str, &str)] = &[
    (
        "anchor",
        "define `&name` above its `*name` in the same file, or quote text that starts with `*` or `&`",
    ),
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

pub(super) fn explain(error: &ScanError, text: &str, file: usize) -> FatalError {
    let span = Span {
        file,
        line: error.marker().line(),
        column: error.marker().col(),
        width: 1,
    };
    let info = error.info();
    // The scanner reads ahead, so it may reach its own depth limit before we reach ours.
    if info.contains("recursion limit") {
        return too_deep(span);
    }
    if let Some(fatal) = telltale(text, span).or_else(|| odd_indent(text, span)) {
        return fatal;
    }
    let hint = HINTS.iter().find(|(part, _)| info.contains(part));
    let help = hint.map_or(DEFAULT_HINT, |(_, help)| help);
    FatalError::new(span, format!("this is not valid YAML: {info}"), help)
}

pub(super) fn too_deep(span: Span) -> FatalError {
    let message = format!("lists and maps nest more than {MAX_DEPTH} deep");
    FatalError::new(span, message, "look for brackets that are not closed")
}

/// Finds indentation that is not made of spaces, on the line of `span` or on the next.
///
/// The parser reports a tab at the value on the previous line.
pub(super) fn odd_indent(text: &str, span: Span) -> Option<FatalError> {
    let mut lines = (1..).zip(text.lines()).skip(span.line.saturating_sub(1));
    let first = lines.next();
    let next = lines.find(|(_, line)| !line.trim().is_empty());
    first.into_iter().chain(next).find_map(|(line, text)| {
        let (column, c) = text.chars().enumerate().find(|(_, c)| *c != ' ')?;
        let message = match c {
            '\t' => "this line is indented with a tab".to_owned(),
            c if c.is_whitespace() => format!("this line is indented with U+{:04X}", c as u32),
            _ => return None,
        };
        let span = Span {
            line,
            column,
            width: 1,
            ..span
        };
        Some(FatalError::new(
            span,
            message,
            "YAML indents with plain spaces",
        ))
    })
}

/// Finds conflict markers and pasted junk at or before `span`. The parser often fails only later.
fn telltale(text: &str, span: Span) -> Option<FatalError> {
    (1..=span.line).zip(text.lines()).find_map(|(line, text)| {
        let (column, width, message, help) = if text.starts_with("<<<<<<<") {
            let help = "keep one side, and remove the markers";
            (0, 7, "a merge conflict starts here", help)
        } else if text.starts_with("```") {
            let help = "remove the fences around the YAML";
            (0, 3, "this is a Markdown code fence", help)
        } else {
            let (key, _) = text
                .split_once(':')
                .filter(|it| it.1.starts_with('\u{A0}'))?;
            let message = "a no-break space follows this key";
            (key.chars().count() + 1, 1, message, "type a plain space")
        };
        let span = Span {
            line,
            column,
            width,
            ..span
        };
        Some(FatalError::new(span, message, help))
    })
}

/// Marks every possible key of an unreadable file as lost, so that references to it are not errors.
pub(super) fn lose_keys(text: &str, report: &mut Report) {
    /// A larger file is not searched, so that refusing it stays quick.
    const MAX_BYTES: usize = 256 << 10;
    if text.len() > MAX_BYTES {
        return report.lose_any();
    }
    for line in text.lines() {
        // Without a `:` the line may be a key that lacks one, so it counts too.
        let keys = line.rsplit_once(':').map_or(line, |(keys, _)| keys);
        for key in keys.split([':', '{', ',']) {
            report.lose(key.trim().trim_matches(['"', '\'']));
        }
    }
}
