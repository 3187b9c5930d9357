//! Where the bytes of a download go.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use asm_runtime::__private::OutputFile;

use crate::terminal::failure::{Exit, Failure, Result};
use crate::terminal::{escape, input};

pub enum Sink {
    /// A terminal, where control characters are escaped. Holds the unprinted end of the last chunk.
    Terminal(Vec<u8>),
    Stdout,
    File(OutputFile, PathBuf),
}

impl Sink {
    /// Opens the file before anything is sent, so that a wrong path fails before the call.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        match path.filter(|path| !input::is_stdin(path)) {
            Some(path) => match OutputFile::create(path) {
                Ok(file) => Ok(Self::File(file, path.to_owned())),
                Err(error) => Err(unwritable(Exit::Usage, path, &error)),
            },
            None if io::stdout().is_terminal() => Ok(Self::Terminal(Vec::new())),
            None => Ok(Self::Stdout),
        }
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::Terminal(_))
    }

    /// Whether it is a file of its own, and not standard output under any name.
    pub fn is_file(&self) -> bool {
        matches!(self, Self::File(file, _) if file.target().is_some())
    }

    pub fn write(&mut self, piece: &[u8]) -> io::Result<()> {
        match self {
            Self::Terminal(held) => {
                held.extend_from_slice(piece);
                let whole = whole_characters(held);
                show(held.drain(..whole).as_slice())
            }
            Self::Stdout => io::stdout().write_all(piece),
            Self::File(file, _) => file.write_all(piece),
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
            Self::Stdout => Ok(io::stdout().flush()?),
            Self::File(file, path) => file
                .finish()
                .map_err(|error| unwritable(Exit::Other, &path, &error)),
        }
    }
}

fn unwritable(exit: Exit, path: &Path, error: &io::Error) -> Failure {
    let why = match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
        _ => error.to_string(),
    };
    Failure::new(exit, format!("cannot write {}: {why}", path.display()))
}

/// How many bytes can be printed now. The last character waits: it may be partial, or half a CRLF.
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
