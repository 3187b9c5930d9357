//! Merges a new version of a document into a spec that was edited since its import.
//!
//! There are three versions: the `old` import from the `record`, the user's spec, and the `new` import.
//! `matching` and `names` give an item the same name in all three, `plan` and `merge` work out the
//! new value of each file, and `edit` changes the files' text to hold it.

mod edit;
mod matching;
mod merge;
mod names;
mod plan;
pub(super) mod record;
mod tree;
mod version;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use self::plan::{Located, Plan};
use self::tree::Tree;
pub(super) use self::version::Id;
use self::version::Version;
use super::save::{SaveError, is_unedited, restamped, stamped};
use super::{Import, output};
use crate::diagnostics::Report;
use crate::emit::File;
use crate::load::load_sources;
use crate::write::{self, Change, Difference, FolderLock};
use crate::{Diagnostics, diff, load, lower, printable, read};

/// The most characters of a value that a conflict shows.
const MAX_SHOWN: usize = 200;

/// One of the two sides of a conflict.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Side {
    /// What the spec was edited to say.
    Spec,
    /// What the new document says.
    Document,
}

/// How to update a spec.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct UpdateOptions<'a> {
    /// The side that wins each conflict. Without one, a conflict is an error.
    pub prefer: Option<Side>,
    /// The import that the spec was made from. It is used in place of the folder's `import.lock`.
    pub base: Option<&'a Import>,
}

/// What an update did.
#[derive(Debug)]
#[non_exhaustive]
pub struct Updated {
    /// The files that changed.
    pub files: Vec<Change>,
    /// What changed in the API, and what that breaks.
    pub changes: Vec<diff::Change>,
    /// The conflicts that [`UpdateOptions::prefer`] settled, as text.
    pub conflicts: String,
}

/// Why a spec was not updated. Nothing was written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum UpdateError {
    /// The spec has mistakes as it is.
    #[error("nothing was written, because the spec cannot be read:\n\n{0}")]
    Spec(Diagnostics),
    /// Nothing tells the user's edits from the vendor's changes.
    #[error(
        "nothing was written, because {} is missing or cannot be read, so your edits cannot be told from the \
         vendor's. Restore it, or name the document that the spec was imported from with --base",
        printable(.0.display())
    )]
    NoRecord(PathBuf),
    /// The last import had overlays, and this one has none.
    #[error(
        "nothing was written, because the last import applied {0}, and this update would undo that. \
         Pass --overlay again, or remove the lines `overlay:` from import.lock"
    )]
    Overlays(String),
    /// The user and the document changed the same values.
    #[error(
        "nothing was written, because you and the document changed the same things:\n\n{0}\
         Edit the spec wherever you want the document's value, and pass `--prefer spec` to keep your own for the rest"
    )]
    Conflicts(String),
    /// Each change merged, but the result is not a valid spec.
    #[error(
        "nothing was written, because the merged spec would have the mistakes below. \
         Remove or correct what they name, and update again\n\n{0}"
    )]
    Unfit(Diagnostics),
    /// A file is written in a way that cannot be edited in place.
    #[error(
        "nothing was written, because {} cannot be edited safely: write out its aliases, and give each top-level key a line of its own",
        printable(.0.display())
    )]
    Layout(PathBuf),
    /// The files could not be saved.
    #[error(transparent)]
    Save(#[from] SaveError),
}

/// A file of the user's spec.
struct Source {
    /// With `\n` for each line break.
    text: String,
    has_carriage_returns: bool,
}

impl Import {
    /// See [`Generator::update_spec`](crate::Generator::update_spec).
    pub(crate) fn update(
        &self,
        folder: &Path,
        generated: Vec<File>,
        options: UpdateOptions<'_>,
    ) -> Result<Updated, UpdateError> {
        let before = load(folder).map_err(UpdateError::Spec)?;
        let _lock = FolderLock::acquire(folder).map_err(SaveError::from)?;
        let sources = read_sources(folder).map_err(UpdateError::Spec)?;
        let texts = (sources.iter()).map(|(path, source)| (path.as_path(), source.text.as_str()));
        let spec = Version::new(texts).map_err(UpdateError::Spec)?;
        let old = match options.base {
            Some(base) => base.version()?,
            None => self.recorded_version(folder, &sources)?,
        };
        let plan = Plan::new(
            &old,
            &spec,
            &self.version()?,
            options.prefer.unwrap_or(Side::Spec),
        );
        let conflicts = plan.conflicts.iter();
        let conflicts: String = conflicts
            .map(|found| self.describe(found, folder))
            .collect();
        if options.prefer.is_none() && !conflicts.is_empty() {
            return Err(UpdateError::Conflicts(conflicts));
        }
        let mut texts = BTreeMap::new();
        for (path, tree) in &plan.files {
            let old = sources.get(path).zip(spec.files.get(path));
            let text =
                new_text(path, old, tree).ok_or_else(|| UpdateError::Layout(folder.join(path)))?;
            texts.insert(folder.join(path), text);
        }
        let remaining = texts.iter().filter(|(_, text)| !text.is_empty());
        let remaining = remaining.map(|(path, text)| (path.clone(), Some(text.as_str())));
        let after = load_sources(folder, &Vec::from_iter(remaining)).map_err(UpdateError::Unfit)?;
        // A file that holds the same value is not touched, whatever its encoding.
        for (path, _) in spec
            .files
            .iter()
            .filter(|(path, tree)| plan.files[*path] == **tree)
        {
            texts.remove(&folder.join(path));
        }
        texts.extend(
            generated
                .into_iter()
                .map(|file| (folder.join(file.path), file.text)),
        );
        Ok(Updated {
            files: self.replace(texts)?,
            changes: diff::diff(&lower(&before), &lower(&after)),
            conflicts,
        })
    }

    fn version(&self) -> Result<Version, UpdateError> {
        let texts = (self.files.iter()).map(|file| (file.path.as_path(), file.text.as_str()));
        Version::new(texts).map_err(UpdateError::Unfit)
    }

    /// The last import. A spec without a record is its own, if none of its files was edited.
    fn recorded_version(
        &self,
        folder: &Path,
        sources: &BTreeMap<PathBuf, Source>,
    ) -> Result<Version, UpdateError> {
        let path = folder.join(record::NAME);
        let text = std::fs::read_to_string(&path).map(|text| text.replace("\r\n", "\n"));
        let files = match text.as_deref().ok().and_then(record::read) {
            Some(record) if self.overlays.is_empty() && !record.overlays.is_empty() => {
                return Err(UpdateError::Overlays(printable(
                    record.overlays.join(" and "),
                )));
            }
            Some(record) => record.files,
            None if sources.values().all(|source| is_unedited(&source.text)) => (sources
                .iter()
                .map(|(path, source)| (path.as_path(), source.text.as_str())))
            .collect(),
            None => return Err(UpdateError::NoRecord(path)),
        };
        Version::new(files).map_err(|_| UpdateError::NoRecord(path))
    }

    /// Writes each file, or removes it if its text is empty.
    fn replace(&self, texts: BTreeMap<PathBuf, String>) -> Result<Vec<Change>, SaveError> {
        let mut changes = Vec::new();
        for (path, text) in texts {
            let is_removed = text.is_empty();
            let mut change = write::compare(path, text)?;
            if is_removed {
                change = change
                    .filter(|change| change.old.is_some())
                    .map(|change| Change {
                        difference: Difference::Extra,
                        new: None,
                        ..change
                    });
            }
            changes.extend(change);
        }
        self.protect_inputs(&changes)?;
        write::replace(&Vec::from_iter(&changes))?;
        Ok(changes)
    }

    fn describe(&self, found: &Located, folder: &Path) -> String {
        let Located {
            conflict,
            subject,
            own: (file, line),
            imported,
        } = found;
        let place = imported.as_ref().and_then(|id| self.places.get(id));
        let document = printable(self.document.display());
        let keys = String::from_iter(conflict.path.iter().map(|key| format!(" > {key}")));
        format!(
            "conflict: {}\n  imported earlier: {}\n  {}:{line}: {}\n  {}: {}\n\n",
            printable(format!("{subject}{keys}")),
            shown(conflict.old.as_ref()),
            printable(folder.join(file).display()),
            shown(conflict.own.as_ref()),
            place.unwrap_or(&document),
            shown(conflict.new.as_ref()),
        )
    }
}

fn read_sources(folder: &Path) -> Result<BTreeMap<PathBuf, Source>, Diagnostics> {
    let mut report = Report::default();
    let whole = report.open(folder);
    let mut sources = BTreeMap::new();
    for (path, _) in read::sources(folder, whole, &mut report) {
        let source = Source {
            text: read::document::text(&path, read::MAX_BYTES)?.replace("\r\n", "\n"),
            has_carriage_returns: std::fs::read(&path).is_ok_and(|bytes| bytes.contains(&b'\r')),
        };
        sources.insert(
            path.strip_prefix(folder).unwrap_or(&path).to_owned(),
            source,
        );
    }
    Ok(sources)
}

/// The text of a file that holds `new`. It is empty if the file is no longer needed.
fn new_text(path: &Path, old: Option<(&Source, &Tree)>, new: &Tree) -> Option<String> {
    let is_empty = new.entries().all(|(key, _)| key == "format");
    let Some((source, old)) = old else {
        let start = output::start_of_file(path.components().count() - 1);
        let old = version::parse(path, &start).ok()?;
        let mut whole = old.clone();
        whole.map_mut().extend(new.map()?.clone());
        let text = edit::edit(&start, &old, &whole)?;
        return Some(if is_empty {
            String::new()
        } else {
            stamped(&text)
        });
    };
    if old == new {
        return Some(source.text.clone());
    }
    let mut text = edit::edit(&source.text, old, new)?;
    if is_unedited(&source.text) {
        text = if is_empty {
            String::new()
        } else {
            restamped(&text)
        };
    }
    Some(if source.has_carriage_returns {
        text.replace('\n', "\r\n")
    } else {
        text
    })
}

/// A value on one line.
fn shown(value: Option<&Tree>) -> String {
    let Some(value) = value else {
        return "(absent)".to_owned();
    };
    let text = Vec::from_iter(value.yaml("").document().split_whitespace()).join(" ");
    match text.char_indices().nth(MAX_SHOWN) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}
