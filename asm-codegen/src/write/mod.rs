//! Writes the generated files to disk. Files that are up to date are not touched.

mod lock;

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

pub(crate) use self::lock::FolderLock;
use crate::diagnostics::printable;
use crate::emit::{File, has_mark};

/// The `@generated` line must be within this many lines and bytes of the start of a file.
const MARK_LINES: usize = 5;
const MARK_BYTES: u64 = 4096;

/// Generated files and the folder that they go into.
#[derive(Clone, Debug)]
pub(crate) struct Folder {
    /// What the files' paths are relative to.
    pub path: PathBuf,
    pub files: Vec<File>,
    /// Folders under this one that hold only generated files.
    pub exclusive: &'static [&'static str],
}

/// How a file on disk differs from the output.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Difference {
    /// It is not there.
    Missing,
    /// Its content is out of date.
    Stale,
    /// It was generated once and no longer is.
    Extra,
    /// It is a handwritten file in a folder of generated ones. It is left alone.
    Foreign,
}

/// One file that differs.
#[derive(Clone, Debug)]
pub struct Change {
    /// The file.
    pub path: PathBuf,
    /// How it differs.
    pub difference: Difference,
    pub(crate) old: Option<Vec<u8>>,
    pub(crate) new: Option<String>,
}

/// Why the output could not be compared or written.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A file operation failed.
    #[error("cannot {action} {}", printable(path.display()))]
    Io {
        /// The operation, such as `read`.
        action: &'static str,
        /// The file or folder.
        path: PathBuf,
        /// The cause.
        source: io::Error,
    },
    /// A handwritten file has the path of a generated one.
    #[error("{} is in the way: it lacks the `@generated` line, so regen will not replace it; move or delete it", printable(.0.display()))]
    NotGenerated(PathBuf),
}

pub(crate) fn failed(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Error {
    let path = path.to_owned();
    move |source| Error::Io {
        action,
        path,
        source,
    }
}

/// Compares the outputs with the disk, and changes nothing.
pub(crate) fn plan(outputs: Vec<Folder>) -> Result<Vec<Change>, Error> {
    let mut changes = leftovers(&outputs)?;
    for Folder { path, files, .. } in outputs {
        let compared = files
            .into_par_iter()
            .map(|file| compare(path.join(file.path), file.text));
        for change in compared.collect::<Vec<_>>() {
            changes.extend(change?);
        }
    }
    changes.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(changes)
}

/// How the file at `path` differs from `text`, if it does.
pub(crate) fn compare(path: PathBuf, text: String) -> Result<Option<Change>, Error> {
    let old = match fs::read(&path) {
        Ok(old) => Some(old),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(failed("read", &path)(error)),
    };
    let difference = match &old {
        None => Difference::Missing,
        // Ignore line endings, which git may convert on Windows.
        Some(old) if String::from_utf8_lossy(old).replace("\r\n", "\n") == text => return Ok(None),
        Some(_) => Difference::Stale,
    };
    let new = Some(text);
    Ok(Some(Change {
        path,
        difference,
        old,
        new,
    }))
}

/// Files that were not emitted, but have the folder and the extension of one that was.
fn leftovers(outputs: &[Folder]) -> Result<Vec<Change>, Error> {
    let mut expected: HashSet<PathBuf> = HashSet::new();
    let mut exclusive: HashSet<PathBuf> = HashSet::new();
    for Folder {
        path: root,
        files,
        exclusive: folders,
    } in outputs
    {
        expected.extend(files.iter().map(|file| root.join(&file.path)));
        exclusive.extend(folders.iter().map(|folder| root.join(folder)));
    }
    let places: BTreeSet<_> = (expected.iter())
        .filter_map(|path| Some((path.parent()?, path.extension())))
        .collect();
    let mut changes = Vec::new();
    for (folder, extension) in places.into_iter().filter(|(folder, _)| folder.is_dir()) {
        for entry in fs::read_dir(folder).map_err(failed("list", folder))? {
            let path = entry.map_err(failed("list", folder))?.path();
            if path.extension() != extension || expected.contains(&path) || !path.is_file() {
                continue;
            }
            let old = fs::read(&path).map_err(failed("read", &path))?;
            let difference = match (is_generated(&old), exclusive.contains(folder)) {
                (true, _) => Difference::Extra,
                (false, true) => Difference::Foreign,
                (false, false) => continue,
            };
            changes.push(Change {
                path,
                difference,
                old: Some(old),
                new: None,
            });
        }
    }
    Ok(changes)
}

pub(crate) fn is_generated(content: &[u8]) -> bool {
    (BufReader::new(content.take(MARK_BYTES))
        .lines()
        .take(MARK_LINES))
    .map_while(Result::ok)
    .any(|line| has_mark(&line))
}

/// Makes the files under `folder` match the outputs, all or none, and returns what differed.
///
/// If another process is writing into that folder, this waits for it.
pub(crate) fn update(folder: &Path, outputs: Vec<Folder>) -> Result<Vec<Change>, Error> {
    let lock = FolderLock::acquire(folder);
    let changes = plan(outputs)?;
    // A read-only folder cannot be locked, which does not matter while it is up to date.
    if !changes.is_empty() {
        let _lock = lock?;
        apply(&changes)?;
    }
    Ok(changes)
}

fn apply(changes: &[Change]) -> Result<(), Error> {
    let changes: Vec<&Change> = (changes.iter())
        .filter(|change| change.difference != Difference::Foreign)
        .collect();
    let is_handwritten = |old: &Vec<u8>| !old.is_empty() && !is_generated(old);
    if let Some(change) = (changes.iter()).find(|it| it.old.as_ref().is_some_and(is_handwritten)) {
        return Err(Error::NotGenerated(change.path.clone()));
    }
    replace(&changes)
}

/// Makes the changes, all or none, whoever wrote the files.
pub(crate) fn replace(changes: &[&Change]) -> Result<(), Error> {
    // Write temporary files first, so that a full disk fails the run before anything is replaced.
    let result = stage(changes).and_then(|()| commit(changes));
    if result.is_err() {
        for change in changes {
            // Ignore errors while cleaning up: most of these files were never created.
            let _ = fs::remove_file(change.staged_path());
        }
    }
    result
}

fn stage(changes: &[&Change]) -> Result<(), Error> {
    let written = changes.iter().filter(|change| change.new.is_some());
    for folder in BTreeSet::from_iter(written.filter_map(|change| change.path.parent())) {
        fs::create_dir_all(folder).map_err(failed("create", folder))?;
    }
    let staged: Vec<_> = changes.par_iter().map(|change| change.stage()).collect();
    staged.into_iter().collect()
}

fn commit(changes: &[&Change]) -> Result<(), Error> {
    for (position, change) in changes.iter().enumerate() {
        if let Err(error) = change.commit() {
            changes[..position]
                .iter()
                .try_for_each(|done| done.undo())?;
            return Err(error);
        }
    }
    Ok(())
}

impl Change {
    /// Whether making this change would replace or remove `file`, under any of its names.
    pub(crate) fn touches(&self, file: &Path) -> bool {
        let is_that_file = |path: &Path| same_file::is_same_file(path, file).unwrap_or(false);
        is_that_file(&self.path) || is_that_file(&self.staged_path())
    }

    fn staged_path(&self) -> PathBuf {
        let mut path = self.path.clone().into_os_string();
        path.push(".regen");
        path.into()
    }

    fn stage(&self) -> Result<(), Error> {
        let Some(text) = &self.new else {
            return Ok(());
        };
        // An interrupted run may have left a file here. It is replaced, so that no link is followed.
        let staged = self.staged_path();
        let file = fs::File::create_new(&staged).or_else(|_| {
            let _ = fs::remove_file(&staged);
            fs::File::create_new(&staged)
        });
        (file.and_then(|mut file| file.write_all(text.as_bytes())))
            .map_err(failed("write", &self.path))
    }

    fn commit(&self) -> Result<(), Error> {
        match self.new {
            Some(_) => {
                fs::rename(self.staged_path(), &self.path).map_err(failed("replace", &self.path))
            }
            None => fs::remove_file(&self.path).map_err(failed("remove", &self.path)),
        }
    }

    fn undo(&self) -> Result<(), Error> {
        match &self.old {
            Some(old) => fs::write(&self.path, old),
            None => fs::remove_file(&self.path),
        }
        .map_err(failed("restore", &self.path))
    }
}
