//! Says why a file is not valid YAML.

use asm_runtime::__private::wire::MAX_DEPTH;
use saphyr_parser::ScanError;

use super::Error;

pub(super) fn explain(error: &ScanError, text: &str) -> Error {
    let (line, problem) = (error.marker().line(), error.info());
    // The scanner reads ahead, so it may reach its own depth limit before we reach ours.
    if problem.contains("recursion limit") {
        return too_deep(line);
    }
    pasted_text(text, line)
        .or_else(|| indent_near(text, line))
        .unwrap_or_else(|| {
            let message = format!("not valid YAML: {problem}; {}", advice(problem));
            Error::new(line, message)
        })
}

fn advice(problem: &str) -> &'static str {
    let mentions = |words| problem.contains(words);
    if mentions("escape") {
        "put text that holds `\\` in single quotes"
    } else if mentions("quoted scalar") {
        "close the quote"
    } else if mentions("anchor") || mentions("tag") || mentions("unexpected character") {
        "put text that starts with a symbol in quotes"
    } else if mentions("flow") {
        "close each `[` and `{`, or put text that starts with one in quotes"
    } else {
        "check the indentation and the `: ` after each key, and put text that holds `: ` in quotes"
    }
}

pub(super) fn too_deep(line: usize) -> Error {
    Error::new(line, format!("values nest more than {MAX_DEPTH} deep"))
}

pub(super) fn wrong_indent(line: usize, space: char) -> Error {
    let name = match space {
        '\t' => "a tab".to_owned(),
        '\u{A0}' => "a no-break space".to_owned(),
        _ => format!("U+{:04X}", u32::from(space)),
    };
    Error::new(line, format!("indented with {name}; YAML needs spaces"))
}

/// Looks at the failed line and the next, as the parser may report a tab one line early.
fn indent_near(text: &str, line: usize) -> Option<Error> {
    let lines = (1..).zip(text.lines()).skip(line.saturating_sub(1));
    let mut lines = lines.filter(|(_, it)| !it.trim().is_empty()).take(2);
    lines.find_map(|(line, text)| {
        let first = text.trim_start_matches(' ').chars().next()?;
        first.is_whitespace().then(|| wrong_indent(line, first))
    })
}

/// Finds what came along with pasted or merged text. The parser often fails only on a later line.
pub fn pasted_text(text: &str, last_line: usize) -> Option<Error> {
    (1..=last_line).zip(text.lines()).find_map(|(line, text)| {
        let after_key = text.split_once(':').map_or("", |(_, rest)| rest);
        let message = if text.starts_with("```") || text.starts_with("~~~") {
            "a Markdown code fence; remove the fences and any text around them"
        } else if text.starts_with("<<<<<<<") {
            "a merge conflict; keep one side, and remove the markers"
        } else if after_key.starts_with('\u{A0}') {
            "a no-break space follows the key; type a plain space"
        } else {
            return None;
        };
        Some(Error::new(line, message))
    })
}
