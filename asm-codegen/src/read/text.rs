//! Decodes a UTF-8 or UTF-16 file into text with Unix line endings.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use super::FatalError;
use crate::diagnostics::{Report, Span};

pub(crate) const MAX_BYTES: usize = 8 << 20;

/// DOS marked the end of a text file with Ctrl-Z, and `copy` on Windows still adds it.
const CTRL_Z: char = '\u{1a}';

const SAVE_AS_UTF8: &str = "save the file as UTF-8";

pub(super) fn read(
    path: &Path,
    limit: usize,
    whole: Span,
    report: &mut Report,
) -> Result<String, FatalError> {
    let bytes = bytes(path, limit).map_err(|cause| {
        let message = format!("cannot read this file: {cause}");
        FatalError::new(whole, message, "fix it, or move it out of the folder")
    })?;
    if bytes.len() > limit {
        let message = format!("this file is larger than {} MiB", limit >> 20);
        return Err(FatalError::new(
            whole,
            message,
            "split it into several files",
        ));
    }
    // A spec starts with ASCII, so its zero bytes tell the encoding even without a byte-order mark.
    let text = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, _, ..] => {
            return Err(FatalError::new(
                whole,
                "this file is in UTF-32",
                SAVE_AS_UTF8,
            ));
        }
        [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(&bytes, u16::from_le_bytes, whole)?,
        [0xFE, 0xFF, ..] | [0, _, ..] => utf16(&bytes, u16::from_be_bytes, whole)?,
        _ => utf8(&bytes, whole, report),
    };
    if text.contains('\0') {
        let message = "this file is not text: it holds zero bytes";
        return Err(FatalError::new(whole, message, "move it out of the folder"));
    }
    Ok(normalise(&text))
}

/// Reads at most one byte past the size limit, which is enough to detect a larger file.
fn bytes(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    // Opening a pipe would wait for a writer.
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut bytes = Vec::new();
    let mut file = fs::File::open(path)?.take(limit as u64 + 1);
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16, whole: Span) -> Result<String, FatalError> {
    let (pairs, rest) = bytes.as_chunks();
    let rest = rest.strip_suffix(&[CTRL_Z as u8]).unwrap_or(rest);
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    let message = "this file starts as UTF-16, but is damaged or cut short";
    (text.ok().filter(|_| rest.is_empty()))
        .ok_or_else(|| FatalError::new(whole, message, SAVE_AS_UTF8))
}

/// Reports invalid UTF-8 without guessing a code page. Reading goes on, to find other mistakes.
fn utf8(bytes: &[u8], whole: Span, report: &mut Report) -> String {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.to_owned();
    }
    if let Some(chunk) = bytes.utf8_chunks().next()
        && let Some(byte) = chunk.invalid().first()
    {
        report.error(
            Span::after(whole.file, &normalise(chunk.valid())),
            format!("this file is not UTF-8: here it has the byte 0x{byte:02X}"),
            format!("it may be in a code page such as Windows-1252: {SAVE_AS_UTF8}"),
        );
    }
    String::from_utf8_lossy(bytes).into_owned()
}

fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}');
    let content = text.trim_end_matches(|last: char| last == CTRL_Z || last.is_ascii_whitespace());
    let end = text[content.len()..].find(CTRL_Z);
    let text = end.map_or(text, |end| &text[..content.len() + end]);
    if !text.contains('\r') {
        return text.to_owned();
    }
    text.replace("\r\n", "\n").replace('\r', "\n")
}
