//! The user's text editor, and the private file that it works on.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use tempfile::TempDir;

use crate::terminal::failure::{Exit, Failure, Result};
use crate::terminal::names::PROGRAM;
use crate::terminal::{self, interrupt};

const USUAL_EDITOR: &str = if cfg!(windows) { "notepad" } else { "vi" };

pub struct Editor {
    program: String,
    arguments: Vec<String>,
}

impl Editor {
    /// From `VISUAL`, or else `EDITOR`. Either may hold arguments, quoted as in a shell.
    pub fn find() -> Result<Self> {
        let chosen = ["VISUAL", "EDITOR"].into_iter().find_map(|name| {
            let line = env::var(name).ok().filter(|line| !line.trim().is_empty())?;
            Some((name, line))
        });
        let words = match chosen {
            // A bare path may hold spaces, and on Windows backslashes.
            Some((_, line)) if PathBuf::from(&line).is_file() => vec![line],
            Some((name, line)) => shlex::split(&line)
                .ok_or_else(|| Failure::usage(format!("{name} has a quote that is not closed")))?,
            None if terminal::is_attended() => vec![USUAL_EDITOR.to_owned()],
            None => {
                return Err(Failure::usage(
                    "there is no terminal for an editor; say what to change with --set or --unset",
                ));
            }
        };
        let mut words = words.into_iter();
        Ok(Self {
            program: words.next().unwrap_or_default(),
            arguments: words.collect(),
        })
    }

    /// Returns when the editor has ended.
    pub fn open(&self, draft: &Draft) -> Result<()> {
        let program = &self.program;
        let mut command = Command::new(program);
        // Standard output is for the result, and may be a pipe.
        command
            .args(&self.arguments)
            .arg(&draft.path)
            .stdout(io::stderr());
        let status = interrupt::left_to_child(|| command.status()).map_err(|error| {
            Failure::usage(format!(
                "cannot run the editor `{program}`: {error}; set VISUAL or EDITOR"
            ))
        })?;
        if !status.success() {
            let message = format!("the editor failed ({status}), so nothing was sent");
            return Err(Failure::new(Exit::NotConfirmed, message));
        }
        Ok(())
    }
}

/// A file that only its owner can read. It is removed unless it is kept.
pub struct Draft {
    /// Editors write backups beside a file, and some replace it, so the whole folder is private.
    folder: TempDir,
    pub path: PathBuf,
    original: String,
}

impl Draft {
    pub fn create(name: &str, original: String) -> Result<Self> {
        let create = || {
            let mut builder = tempfile::Builder::new();
            #[cfg(unix)]
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
            let folder = builder.prefix(&format!("{PROGRAM}-edit-")).tempdir()?;
            let path = folder.path().join(name);
            // A temporary file starts out readable by its owner alone.
            tempfile::NamedTempFile::new_in(&folder)?.persist(&path)?;
            fs::write(&path, &original)?;
            io::Result::Ok((folder, path))
        };
        let (folder, path) = create().map_err(|error| {
            Failure::new(Exit::Other, format!("cannot write a file to edit: {error}"))
        })?;
        let copies = (folder.path().to_owned(), path.clone(), original.clone());
        interrupt::on_signal(move || {
            let (folder, path, original) = copies;
            if is_changed(&path, &original) {
                terminal::warn(&kept_in(&path))
            } else {
                drop(fs::remove_dir_all(folder))
            }
        })?;
        Ok(Self {
            folder,
            path,
            original,
        })
    }

    /// Leaves the file on the disk if the user has changed it, and says so in the failure.
    pub fn keep_after(self, failure: Failure) -> Failure {
        if !is_changed(&self.path, &self.original) {
            return failure;
        }
        let _ = self.folder.keep();
        failure.advise(kept_in(&self.path))
    }
}

fn is_changed(file: &Path, original: &str) -> bool {
    fs::read(file).is_ok_and(|bytes| bytes != original.as_bytes())
}

fn kept_in(file: &Path) -> String {
    format!("your edit is kept in {}", file.display())
}
