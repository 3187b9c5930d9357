//! Reads a JSON or YAML file that is not a spec, with the same encodings and guards as a spec.

use std::path::Path;

use super::tree::{Entries, Entry, Insert, Node};
use super::{FatalError, json, text, yaml};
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
///
/// `insert` adds each entry to its map, and may take notes, which are returned.
pub(crate) fn tree<Notes: Default>(
    path: &Path,
    text: &str,
    file: usize,
    insert: fn(&mut Entries, String, Entry, &mut Notes),
) -> Result<(Node, Notes), Diagnostics> {
    let attempt = |parse: &dyn Fn(Insert<'_>) -> Result<Node, FatalError>| {
        let mut notes = Notes::default();
        let root = parse(&mut |entries, key, entry| insert(entries, key, entry, &mut notes));
        root.map(|root| (root, notes))
    };
    let as_json = || attempt(&|insert| json::parse(text, file, insert));
    let as_yaml = || attempt(&|insert| yaml::parse(text, file, yaml::OPENAPI, insert));
    let start = text.trim_start();
    let parsed = if start.starts_with("//") || start.starts_with("/*") {
        let at = Span::after(file, &text[..text.len() - start.len()]);
        Err(FatalError::new(
            at,
            "JSON has no comments",
            "remove this one",
        ))
    } else if !start.starts_with('{') {
        as_yaml()
    } else if text.trim_end().ends_with('}') {
        // YAML also takes some JSON that is not quite valid, such as a comma after the last item.
        as_json().or_else(|fatal| as_yaml().or(Err(fatal)))
    } else {
        as_json()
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
