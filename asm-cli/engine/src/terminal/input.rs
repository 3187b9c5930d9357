//! Reads the user's files, where `-` means standard input.

use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use asm_runtime::__private::wire::{Body, without_end_mark};
use asm_runtime::Secret;

use super::failure::{Failure, Result};
use super::hidden;
use crate::terminal;

/// Keeps a wrong file, such as a disk image, from filling the memory.
const MAX_BODY_BYTES: u64 = 256 << 20;
const MAX_TEXT_BYTES: u64 = 1 << 20;

pub(crate) const BACKSLASH_ADVICE: &str =
    "backslashes start escapes between double quotes, so use single quotes";

static STDIN_IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub(super) fn stdin_is_taken() -> bool {
    STDIN_IS_TAKEN.load(Ordering::Relaxed)
}

/// Whether the path is `-`.
pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Resolves a path that a file in `folder` gives. `-` stays standard input.
pub fn locate(file: &Path, folder: &Path) -> PathBuf {
    if is_stdin(file) {
        file.to_owned()
    } else {
        from_folder(file, folder)
    }
}

/// Resolves a path against `folder`, or against the home folder if it starts with `~/`.
pub fn from_folder(file: &Path, folder: &Path) -> PathBuf {
    match (file.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => folder.join(file),
    }
}

/// How a message names the file.
pub fn name(path: &Path) -> String {
    if is_stdin(path) {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}

/// An error about a file's content.
pub fn unusable(path: &Path, why: impl fmt::Display) -> Failure {
    Failure::usage(why.to_string()).about(name(path))
}

/// A file that may be as large as a body.
pub fn bytes(path: &Path) -> Result<Vec<u8>> {
    read(path, MAX_BODY_BYTES)
}

/// A small text file, in whichever Unicode encoding it was saved.
pub fn text(path: &Path) -> Result<String> {
    let bytes = read(path, MAX_TEXT_BYTES)?;
    let text = Body::new(&bytes).text();
    Ok(text.map_err(|error| unusable(path, error))?.into_owned())
}

/// Reads a secret from a one-line file, spaces included. On a terminal, prompts without echo.
pub fn secret(path: &Path, label: &str) -> Result<Secret> {
    if is_stdin(path) && io::stdin().is_terminal() {
        return terminal::ask_secret(label);
    }
    let secret = secret_line(path, &text(path)?)?;
    if hidden::is_in(secret.expose(), true) {
        return Err(hidden::refusal(label).about(name(path)));
    }
    Ok(secret)
}

/// Reads the value of a member from a file. On a terminal, prompts without echo.
///
/// One line loses its line end, and several are kept whole. A secret must be one line, or a PEM key.
pub fn member_text(path: &Path, label: &str, is_secret: bool) -> Result<String> {
    if is_stdin(path) && io::stdin().is_terminal() {
        return Ok(terminal::ask_secret(label)?.expose().to_owned());
    }
    let text = text(path)?;
    let trimmed = text.trim_end_matches(['\r', '\n']);
    if is_secret && !text.starts_with("-----BEGIN") {
        Ok(secret_line(path, &text)?.expose().to_owned())
    } else if trimmed.is_empty() {
        Err(unusable(path, "it is empty"))
    } else if trimmed.contains(['\r', '\n']) {
        Ok(text)
    } else {
        Ok(trimmed.to_owned())
    }
}

fn secret_line(path: &Path, text: &str) -> Result<Secret> {
    let mut lines = text.split(['\r', '\n']);
    let first = lines.next().unwrap_or_default();
    if lines.any(|line| !line.trim().is_empty()) {
        Err(unusable(
            path,
            "the file must hold only the secret, on its first line",
        ))
    } else if first.is_empty() {
        Err(unusable(path, "it is empty, but should hold a secret"))
    } else {
        if first.trim() != first {
            let file = name(path);
            terminal::warn(&format!(
                "{file}: the spaces around the secret count as part of it"
            ));
        }
        Ok(first.into())
    }
}

/// Explains a path such as `"C:\temp\new"`, in which TOML and YAML read a tab and a line end.
pub fn refuse_escapes(path: &Path) -> Result<()> {
    if path.to_string_lossy().contains(char::is_control) && !path.exists() {
        let why = format!("the path holds a control character; {BACKSLASH_ADVICE}");
        return Err(unusable(path, why));
    }
    Ok(())
}

fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    refuse_escapes(path)?;
    let unreadable = |error| Failure::usage(format!("cannot read {}: {error}", name(path)));
    let source: Box<dyn Read> = if !is_stdin(path) {
        Box::new(File::open(path).map_err(unreadable)?)
    } else if STDIN_IS_TAKEN.swap(true, Ordering::Relaxed) {
        return Err(Failure::usage(
            "- is given twice, but standard input can be read only once",
        ));
    } else {
        Box::new(io::stdin())
    };
    let mut bytes = Vec::new();
    let length = source.take(limit + 1).read_to_end(&mut bytes);
    if length.map_err(unreadable)? as u64 > limit {
        let why = format!("it is larger than {} MiB", limit >> 20);
        return Err(unusable(path, why));
    }
    bytes.truncate(without_end_mark(&bytes).len());
    Ok(bytes)
}
