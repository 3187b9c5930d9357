//! Reads a folder of YAML files into their merged sections, with the position of every value.
//!
//! A file goes through `text` (decode), `yaml` (positions and limits), `validate` (the schema) and
//! `deserialize` (the spec's types). Invalid parts are reported and dropped. The rest goes to `check`.

mod deserialize;
pub(crate) mod document;
mod files;
mod json;
mod schema;
mod text;
mod tree;
mod validate;
mod yaml;

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rayon::prelude::*;

use crate::diagnostics::{Report, Span, nearest};
use crate::spec::{FORMAT, File};
pub(crate) use files::is_yaml;
use schema::Schema;
pub(crate) use text::MAX_BYTES;
pub(crate) use tree::{Entries, Entry, Kind, Node, Place};
pub(crate) use validate::is_unfit;

/// A mistake after which the rest of the file cannot be read.
struct FatalError {
    span: Span,
    message: String,
    help: &'static str,
}

impl FatalError {
    fn new(span: Span, message: impl Into<String>, help: &'static str) -> Self {
        let message = message.into();
        Self {
            span,
            message,
            help,
        }
    }

    fn report(self, report: &mut Report) {
        report.error(self.span, self.message, self.help);
    }
}

/// A file of a spec, with its text if that is not to be read from the disk.
pub(crate) type Source<'a> = (PathBuf, Option<&'a str>);

/// Every file of the spec under `dir`.
pub(crate) fn sources(dir: &Path, folder: Span, report: &mut Report) -> Vec<Source<'static>> {
    let paths = files::find(dir, folder, report);
    paths.into_iter().map(|path| (path, None)).collect()
}

/// Merges the files of a spec. If two items have the same name, the first is kept.
pub(crate) fn read(sources: &[Source<'_>], folder: Span, report: &mut Report) -> (File, Node) {
    let mut merged = File::default();
    let mut sections = Entries::default();
    let spans = Vec::from_iter(sources.iter().map(|(path, _)| report.open(path)));
    let read_alone = |(source, &whole): (&Source<'_>, &Span)| {
        let mut own = Report::default();
        let (content, text) = read_file(source, whole, &mut own);
        (content, text, own)
    };
    let files: Vec<_> = sources
        .par_iter()
        .zip(&spans)
        .with_max_len(1)
        .map(read_alone)
        .collect();
    for ((content, text, own), whole) in files.into_iter().zip(spans) {
        report.absorb(own);
        report.keep_text(whole.file, text);
        if let Some((file, entries)) = content {
            merge_values(&mut merged, file);
            merge_trees(&mut sections, entries, report);
        }
    }
    if merged.api.is_none() && !report.is_lost("api") {
        let help = "add one to any file, with `title`, `version` and `package`";
        report.error(folder, "no file has an `api` section", help);
    }
    (merged, Node::new(folder, Kind::Map(sections)))
}

/// Also returns the file's text, to quote from.
fn read_file(
    (path, given): &Source<'_>,
    whole: Span,
    report: &mut Report,
) -> (Option<(File, Entries)>, String) {
    let text = match given {
        Some(text) => Ok((*text).to_owned()),
        None => text::read(path, MAX_BYTES, whole, report),
    };
    let text = match text {
        Ok(text) => text,
        Err(fatal) => {
            fatal.report(report);
            report.lose_any();
            return (None, String::new());
        }
    };
    let mut insert = |entries: &mut Entries, key, entry| tree::insert(entries, key, entry, report);
    let file = (yaml::parse(&text, whole.file, yaml::SPEC, &mut insert))
        .and_then(|root| interpret(root, report))
        .unwrap_or_else(|fatal| {
            fatal.report(report);
            None
        });
    if file.is_none() {
        yaml::lose_keys(&text, report);
    }
    (file, text)
}

fn interpret(mut root: Node, report: &mut Report) -> Result<Option<(File, Entries)>, FatalError> {
    require_format(&root)?;
    let Some(value) = validate::file(&mut root, report) else {
        return Ok(None);
    };
    let help = "compare the file with the documentation of the spec's format";
    let file =
        deserialize::file(value).map_err(|message| FatalError::new(root.span, message, help))?;
    Ok(root.into_entries().map(|entries| (file, entries)))
}

/// Gives a single error for a file with another `format`, or one that is not a spec at all.
fn require_format(root: &Node) -> Result<(), FatalError> {
    let format = root.entries().and_then(|entries| entries.get("format"));
    if let Some(entry) = format
        && let Some(number) = entry.value.text()
        && number.parse() != Ok(FORMAT)
    {
        let message = format!("unknown format `{number}`: this generator reads format {FORMAT}");
        let help = "correct the number, or update the generator";
        return Err(FatalError::new(entry.span(), message, help));
    }
    let is_section = |key: &String| nearest(key, Schema::of_file().keys()).is_some();
    if root.entries().is_some_and(|it| it.keys().any(is_section)) {
        return Ok(());
    }
    let message = if root.is_blank() {
        "this file is empty"
    } else {
        "this file is not part of a spec"
    };
    let help = "every YAML file in the folder is read: start it with `format: 1`, or move it out";
    Err(FatalError::new(root.span, message, help))
}

fn merge_values(merged: &mut File, file: File) {
    fn add<T>(all: &mut IndexMap<String, T>, more: IndexMap<String, T>) {
        for (key, item) in more {
            all.entry(key).or_insert(item);
        }
    }
    merged.api = merged.api.take().or(file.api);
    add(&mut merged.resources, file.resources);
    add(&mut merged.models, file.models);
    add(&mut merged.unions, file.unions);
    add(&mut merged.enums, file.enums);
    add(&mut merged.scalars, file.scalars);
}

fn merge_trees(sections: &mut Entries, file: Entries, report: &mut Report) {
    for (name, section) in file {
        let Some(first) = sections.get_mut(&name) else {
            sections.insert(name, section);
            continue;
        };
        if name == "api" {
            let message = "there are two `api` sections";
            report.conflict(section.key, (first.key, "the first"), message, "keep one");
        } else if let Kind::Map(items) = &mut first.value.kind {
            for (key, item) in section.value.into_entries().into_iter().flatten() {
                tree::insert(items, key, item, report);
            }
        }
    }
}
