//! Where the bytes of a download go.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::escape;
use crate::failure::{Exit, Failure, Result};
use crate::input;

pub enum Sink {
    /// Text in which no escape acts. It holds the end of the last piece, where that was cut short.
    Terminal(Vec<u8>),
    /// A pipe or a device.
    Stream(Box<dyn Write>),
    /// A file that gets its name only when it is whole, and is deleted otherwise.
    File(NamedTempFile, PathBuf),
}

impl Sink {
    /// Opens the file before anything is sent, so that a wrong path costs no call.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        match path.filter(|path| !input::is_stdin(path)) {
            Some(path) => Self::file(path).map_err(|error| {
                // The error's own text would name the temporary file.
                let why = match error.kind() {
                    io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
                    kind => kind.to_string(),
                };
                Failure::usage(format!("cannot write {}: {why}", path.display()))
            }),
            None if io::stdout().is_terminal() => Ok(Self::Terminal(Vec::new())),
            None => Ok(Self::Stream(Box::new(io::stdout()))),
        }
    }

    fn file(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|it| !it.is_file()) {
            return Ok(Self::Stream(Box::new(File::create(path)?)));
        }
        // A link stays a link.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let partial = (tempfile::Builder::new().prefix(".asm-").suffix(".part"))
            .tempfile_in(path.parent().unwrap_or(&path))?;
        if let Some(existing) = existing {
            if existing.permissions().readonly() {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            partial.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self::File(partial, path))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal(_))
    }

    pub fn write(&mut self, piece: &[u8]) -> io::Result<()> {
        match self {
            Self::Terminal(held) => {
                held.extend_from_slice(piece);
                let whole = whole_characters(held);
                show(held.drain(..whole).as_slice())
            }
            Self::Stream(stream) => stream.write_all(piece),
            Self::File(partial, _) => partial.write_all(piece),
        }
    }

    pub fn finish(self) -> Result<()> {
        match self {
            Self::Terminal(mut held) => {
                if !held.is_empty() && !held.ends_with(b"\n") {
                    held.push(b'\n');
                }
                Ok(show(&held)?)
            }
            Self::Stream(mut stream) => Ok(stream.flush()?),
            Self::File(partial, path) => {
                partial.as_file().sync_all()?;
                let failed = |error| format!("cannot write {}: {error}", path.display());
                let saved = partial.persist(&path).map(drop);
                saved.map_err(|it| Failure::new(Exit::Other, failed(it.error)))
            }
        }
    }
}

/// How much can be shown now: all but the last character, which may go on or start a line end.
fn whole_characters(bytes: &[u8]) -> usize {
    let starts_character = |byte: &u8| byte & 0xC0 != 0x80;
    let tail = bytes.len().saturating_sub(4);
    let last = bytes[tail..].iter().rposition(starts_character);
    let whole = last.map_or(bytes.len(), |last| tail + last);
    whole - usize::from(bytes[..whole].ends_with(b"\r"))
}

fn show(bytes: &[u8]) -> io::Result<()> {
    io::stdout().write_all(escape::lines(&String::from_utf8_lossy(bytes)).as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_character_or_line_end_is_shown_in_halves() {
        assert_eq!(whole_characters(&"aé".as_bytes()[..2]), 1);
        assert_eq!(whole_characters(b"ab\r\n"), 2);
        assert_eq!(whole_characters(b"ab\r"), 2);
        assert_eq!(whole_characters(&[0x80; 9]), 9);
        assert_eq!(whole_characters(b""), 0);
    }
}
