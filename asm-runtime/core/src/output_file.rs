//! Writes a file so that a failure leaves the old one whole.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

/// Linux gives up on a chain of symbolic links at the same length.
const MOST_LINKS: usize = 40;

/// A file that gets its new content only at [`finish`](Self::finish).
///
/// Links stay links. A pipe, a device or an open descriptor such as `/dev/stdout` is written to directly.
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    /// The temporary file beside the target, and the target. `None` if it is written directly.
    draft: Option<(PathBuf, PathBuf)>,
}

impl OutputFile {
    /// Fails at once if the file cannot be written. Only its owner may read a new file, since it may hold passwords.
    pub fn create(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        let target =
            follow_links(path)?.filter(|_| existing.as_ref().is_none_or(Metadata::is_file));
        let Some(target) = target else {
            // Appending keeps what the shell has already written to a redirected descriptor.
            let file = OpenOptions::new().append(true).open(path)?;
            return Ok(Self { file, draft: None });
        };
        let permissions = existing.map(|it| it.permissions());
        if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "the file is read-only",
            ));
        }
        let draft = target.with_file_name(format!(".{:016x}.part", fastrand::u64(..)));
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let output = Self {
            file: options
                .read(true)
                .write(true)
                .create_new(true)
                .open(&draft)?,
            draft: Some((draft, target)),
        };
        permissions.map_or(Ok(()), |it| output.file.set_permissions(it))?;
        Ok(output)
    }

    /// The file that will be replaced, after following links. `None` if it is written directly.
    pub fn target(&self) -> Option<&Path> {
        self.draft.as_ref().map(|(_, target)| target.as_path())
    }

    /// Puts the new content in place.
    pub fn finish(mut self) -> io::Result<()> {
        let Some((draft, target)) = &self.draft else {
            return self.file.flush();
        };
        self.file.sync_all()?;
        if !has_other_names(target) {
            return fs::rename(draft, target);
        }
        // Renaming would part the file from its hard links.
        self.file.rewind()?;
        let mut target = File::create(target)?;
        io::copy(&mut self.file, &mut target)?;
        target.sync_all()
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Drop for OutputFile {
    fn drop(&mut self) {
        if let Some((draft, _)) = &self.draft {
            // After a rename there is nothing to remove.
            let _ = fs::remove_file(draft);
        }
    }
}

/// The file that a path leads to, which need not exist. `None` if it leads to an open descriptor.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let folder = fs::canonicalize(path.parent().unwrap_or(&path))?;
        if folder == Path::new("/dev/fd") || folder.starts_with("/proc") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

#[cfg(unix)]
fn has_other_names(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|it| std::os::unix::fs::MetadataExt::nlink(&it) > 1)
}

#[cfg(not(unix))]
fn has_other_names(_path: &Path) -> bool {
    false
}
