//! Lets one command at a time change a file.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{io, thread};

use crate::terminal::names::PROGRAM;

/// A lock is held for one small write, so one that lasts this long was left by a command that was killed.
const PATIENCE: Duration = Duration::from_secs(10);
const PAUSE: Duration = Duration::from_millis(10);

/// A `.lock` file beside the file, as git uses. The file itself cannot be locked, because saving replaces it.
pub struct Lock(PathBuf);

impl Lock {
    pub fn acquire(file: &Path) -> io::Result<Self> {
        let mut path = file.to_owned();
        path.as_mut_os_string().push(".lock");
        let deadline = Instant::now() + PATIENCE;
        loop {
            match File::create_new(&path) {
                Ok(_) => return Ok(Self(path)),
                Err(error) if error.kind() != io::ErrorKind::AlreadyExists => return Err(error),
                Err(_) if Instant::now() < deadline => thread::sleep(PAUSE),
                Err(_) => {
                    return Err(io::Error::other(format!(
                        "another `{PROGRAM} login` holds {}; if none is running, delete that file",
                        path.display()
                    )));
                }
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // If this fails, the next login says which file to delete.
        let _ = fs::remove_file(&self.0);
    }
}
