//! Loads and saves files. A failed save leaves the old file whole.

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::{self, Write};
use std::path::Path;

use super::{Body, Field, Format, Result, Style, WireError, decode_into, encode};

pub(crate) fn load(target: &mut dyn Field, path: &Path) -> Result<()> {
    fs::read(path)
        .map_err(WireError::io)
        .and_then(|bytes| decode_into(target, Body::new(&bytes)))
        .map_err(|error| error.in_file(path))
}

pub(crate) fn save(model: &dyn Field, path: &Path, format: Format) -> Result<()> {
    let style = Style {
        pretty: true,
        redact: false,
    };
    encode(model, format, style)
        .and_then(|text| replace(path, (text + "\n").as_bytes()).map_err(WireError::io))
        .map_err(|error| error.in_file(path))
}

/// Writes a temporary file in the same folder, then renames it. A symbolic link is followed.
fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(&path).ok();
    if existing.as_ref().is_some_and(|it| !it.is_file()) {
        // A pipe or a device must not be replaced, and for a folder this gives the usual error.
        return fs::write(&path, content);
    }
    let permissions = existing.map(|it| it.permissions());
    if permissions.as_ref().is_some_and(Permissions::readonly) {
        let kind = io::ErrorKind::PermissionDenied;
        return Err(io::Error::new(kind, "the file is read-only"));
    }
    let draft = path.with_file_name(format!(".{:016x}.tmp", fastrand::u64(..)));
    let file = create_private(&draft)?;
    fill(file, content, permissions)
        .and_then(|()| fs::rename(&draft, &path))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}

/// Only its owner may read a new file, since a model can hold passwords.
fn create_private(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(path)
}

fn fill(mut file: File, content: &[u8], permissions: Option<Permissions>) -> io::Result<()> {
    file.write_all(content)?;
    if let Some(permissions) = permissions {
        file.set_permissions(permissions)?;
    }
    file.sync_all()
}
