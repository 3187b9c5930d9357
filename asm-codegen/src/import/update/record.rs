//! `import.lock`, the record of the last import. An update tells the user's edits from the vendor's by it.
//!
//! It has a line for each overlay, and then each file as it was imported, after a line `--- PATH`.

use std::path::Path;

use crate::emit::{File, MARK};
use crate::import::Import;
use crate::printable;

pub(in crate::import) const NAME: &str = "import.lock";
const FORMAT: &str = "format: 1";
const OVERLAY: &str = "overlay: ";

pub(super) struct Record<'a> {
    pub overlays: Vec<&'a str>,
    pub files: Vec<(&'a Path, &'a str)>,
}

pub(in crate::import) fn file(import: &Import) -> File {
    let mut text = format!(
        "# {MARK}\n# It holds the spec as it was imported, for `import --update`. Commit it with the spec.\n{FORMAT}\n"
    );
    for overlay in &import.overlays {
        let name = overlay.file_name().unwrap_or_default();
        text += &format!("{OVERLAY}{}\n", printable(name.display()));
    }
    for file in &import.files {
        text += &format!("--- {}\n", file.path.display());
        let lines = file.text.lines().skip_while(|line| line.starts_with('#'));
        text.extend(lines.map(|line| format!("{line}\n")));
    }
    File::new(NAME, text)
}

/// Returns `None` if the text is not a record in this format.
pub(super) fn read(text: &str) -> Option<Record<'_>> {
    let mut parts = text.split("\n--- ");
    let head = Vec::from_iter(parts.next()?.lines().filter(|line| !line.starts_with('#')));
    let overlays = head.strip_prefix(&[FORMAT])?.iter();
    let files = parts.map(|part| {
        part.split_once('\n')
            .map(|(path, text)| (Path::new(path), text))
    });
    let record = Record {
        overlays: overlays
            .map(|line| line.strip_prefix(OVERLAY))
            .collect::<Option<_>>()?,
        files: files.collect::<Option<_>>()?,
    };
    let has_api = record
        .files
        .iter()
        .any(|(path, _)| path.ends_with("api.yaml"));
    has_api.then_some(record)
}
