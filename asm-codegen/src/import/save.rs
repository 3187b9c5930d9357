//! Writes an imported spec into its folder, without losing anyone's edits.
//!
//! The first line of each file holds a checksum of the rest. A file that still matches it is the
//! importer's to replace or remove. Any other is the user's.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::Import;
use crate::emit::File;
use crate::load::load_sources;
use crate::read::is_yaml;
use crate::write::{self, Change, Difference, FolderLock};
use crate::{Diagnostics, printable};

const STAMP: &str =
    "# Imported from OpenAPI. You may edit this file: the next import notices, by this checksum: ";

/// What to do with files that were changed since they were imported.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Edits {
    /// Fail, and write nothing.
    Keep,
    /// Replace or remove them.
    Replace,
}

/// Why an imported spec was not written.
#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    /// The spec would take the place of the document, or of a file that it refers to.
    #[error(
        "nothing was written, because the spec would replace {}, which the import reads; import into another folder",
        printable(.0.display())
    )]
    Input(PathBuf),
    /// Writing would lose what these files hold.
    #[error(
        "nothing was written, because these files were edited, or were not written by an import:\n{}\
         Pass --update to merge the document into them, or --force to replace them",
        .0.iter().map(|path| format!("  {}\n", printable(path.display()))).collect::<String>()
    )]
    Edited(Vec<PathBuf>),
    /// The folder has other YAML files, with which the spec would have mistakes.
    #[error(
        "nothing was written, because every YAML file in the folder is part of the spec, and those that are there do not fit it:\n\n{0}"
    )]
    Unfit(Diagnostics),
    /// A file operation failed.
    #[error(transparent)]
    Write(#[from] write::Error),
}

impl Import {
    /// Writes the spec's files, and the `generated` ones beside them. See [`Generator::save_spec`](crate::Generator::save_spec).
    pub(crate) fn save(
        &self,
        folder: &Path,
        generated: Vec<File>,
        edits: Edits,
    ) -> Result<Vec<Change>, SaveError> {
        let _lock = FolderLock::acquire(folder)?;
        let mut changes = Vec::new();
        let mut sources = Vec::new();
        for file in &self.files {
            let path = folder.join(&file.path);
            changes.extend(write::compare(path.clone(), file.text.clone())?);
            sources.push((path, Some(file.text.as_str())));
        }
        for file in generated {
            changes.extend(write::compare(folder.join(file.path), file.text)?);
        }
        let entries = WalkDir::new(folder)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter()
            .flatten();
        for path in entries
            .map(walkdir::DirEntry::into_path)
            .filter(|it| it.is_file() && is_yaml(it))
        {
            if sources.iter().any(|it| it.0 == path) {
                continue;
            }
            let old = fs::read(&path).map_err(write::failed("read", &path))?;
            // A stamped file elsewhere is not this import's: it was moved, or belongs to another spec.
            let is_ours = ["models", "resources"]
                .iter()
                .any(|it| path.parent() == Some(&folder.join(it)));
            if is_ours && old.starts_with(STAMP.as_bytes()) {
                changes.push(Change {
                    path,
                    difference: Difference::Extra,
                    old: Some(old),
                    new: None,
                });
            } else {
                sources.push((path, None));
            }
        }
        changes.sort_by(|a, b| a.path.cmp(&b.path));
        self.protect_inputs(&changes)?;
        let edited = changes.iter().filter(|it| is_edited(it));
        let edited: Vec<PathBuf> = edited.map(|it| it.path.clone()).collect();
        if edits == Edits::Keep && !edited.is_empty() {
            return Err(SaveError::Edited(edited));
        }
        if sources.len() > self.files.len() {
            load_sources(folder, &sources).map_err(SaveError::Unfit)?;
        }
        write::replace(&Vec::from_iter(&changes))?;
        Ok(changes)
    }

    pub(super) fn protect_inputs(&self, changes: &[Change]) -> Result<(), SaveError> {
        let is_touched = |input: &&PathBuf| changes.iter().any(|change| change.touches(input));
        match self.inputs.iter().find(is_touched) {
            Some(input) => Err(SaveError::Input(input.clone())),
            None => Ok(()),
        }
    }
}

/// The text with its checksum before it.
pub(super) fn stamped(text: &str) -> String {
    // FNV-1a. It must not change between releases, which the standard library's hasher may.
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    format!(
        "{STAMP}{:016x}\n{text}",
        text.bytes().fold(0xcbf2_9ce4_8422_2325, step)
    )
}

fn is_edited(change: &Change) -> bool {
    let Some(old) = &change.old else {
        return false;
    };
    if !is_yaml(&change.path) {
        return !write::is_generated(old);
    }
    // Git may convert line endings on Windows.
    !is_unedited(&String::from_utf8_lossy(old).replace("\r\n", "\n"))
}

/// Whether a file's text still matches the checksum in its first line.
pub(super) fn is_unedited(text: &str) -> bool {
    restamped(text) == text
}

/// The text with a new checksum in place of its first line.
pub(super) fn restamped(text: &str) -> String {
    stamped(text.split_once('\n').unwrap_or_default().1)
}
