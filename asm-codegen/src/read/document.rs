//! Reads a JSON or YAML file that is not a spec, with the same encodings and guards as a spec.

use std::path::Path;

use super::tree::{Insert, Node};
use super::{FatalError, json, parse, text};
use crate::diagnostics::{Diagnostics, Report, Span};

/// The text of a file of at most `limit` bytes.
pub(crate) fn text(path: &Path, limit: usize) -> Result<String, Diagnostics> {
    let mut report = Report::default();
    let whole = report.open(path);
    match text::read(path, limit, whole, &mut report) {
        Ok(text) if report.is_clean() => return Ok(text),
        Ok(text) => report.keep_text(whole.file, text),
        Err(mut fatal) => {
            // Advice about the folder is for the files of a spec.
            if fatal.help.contains("folder") {
                fatal.help = "name a JSON or YAML file";
            }
            fatal.report(&mut report);
        }
    }
    Err(report.into_diagnostics())
}

/// Parses the text of `path`. The spans in the tree name the file by the number `file`.
pub(crate) fn tree(
    path: &Path,
    text: &str,
    file: usize,
    insert: Insert<'_>,
) -> Result<Node, Diagnostics> {
    let whole = Span {
        file,
        ..Span::default()
    };
    let parsed = if text.trim_start().starts_with('{') {
        // YAML also takes some JSON that is not quite valid, such as a comma after the last item.
        json::parse(text, file, insert)
            .or_else(|fatal| parse::parse(text, whole, insert).or(Err(fatal)))
    } else {
        parse::parse(text, whole, insert)
    };
    parsed.map_err(
        |FatalError {
             span,
             message,
             help,
         }| {
            let mut report = Report::default();
            let file = report.open(path).file;
            report.keep_text(file, text.to_owned());
            report.error(Span { file, ..span }, message, help);
            report.into_diagnostics()
        },
    )
}
