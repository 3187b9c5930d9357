//! Makes processes that write into one folder take turns.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use fs4::FileExt;
use same_file::Handle;

use super::{Error, failed};

const NAME: &str = ".regen.lock";

/// The right to write into a folder, until this is dropped.
///
/// The operating system holds the lock, so a process that is killed does not block the next one.
pub(crate) struct FolderLock {
    path: PathBuf,
    _locked: Handle,
}

impl FolderLock {
    /// Creates the folder if it is missing, and waits until nobody else writes into it.
    pub fn acquire(folder: &Path) -> Result<Self, Error> {
        fs::create_dir_all(folder).map_err(failed("create", folder))?;
        let path = folder.join(NAME);
        let locked = lock(&path).map_err(failed("lock", folder))?;
        Ok(Self {
            path,
            _locked: locked,
        })
    }
}

fn lock(path: &Path) -> io::Result<Handle> {
    loop {
        let mut options = File::options();
        let file = options
            .write(true)
            .create(true)
            .truncate(false)
            .open(path)?;
        FileExt::lock(&file)?;
        let locked = Handle::from_file(file)?;
        // The previous holder removes its file. A lock on that file would keep nobody else out.
        match Handle::from_path(path) {
            Ok(current) if current == locked => return Ok(locked),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
    }
}

impl Drop for FolderLock {
    fn drop(&mut self) {
        // A file that stays does no harm: the next process locks it.
        let _ = fs::remove_file(&self.path);
    }
}
