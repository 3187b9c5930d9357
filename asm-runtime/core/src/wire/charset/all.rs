//! Decodes bytes to text, in UTF-8 or in the encoding that they are marked or labelled with.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::wire::{Result, WireError};

/// Tries, in order: a byte-order mark, UTF-16's zero bytes, `charset`, the XML declaration, UTF-8.
pub(in crate::wire) fn decode<'a>(bytes: &'a [u8], charset: Option<&str>) -> Result<Cow<'a, str>> {
    let (encoding, bytes) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
            let message = "the text is binary or UTF-32; save it as UTF-8";
            return Err(WireError::read(message));
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] => (UTF_8, rest),
        [0xFF, 0xFE, rest @ ..] => (UTF_16LE, rest),
        [0xFE, 0xFF, rest @ ..] => (UTF_16BE, rest),
        [_, 0, ..] => (UTF_16LE, bytes),
        [0, _, ..] => (UTF_16BE, bytes),
        _ => (labelled(charset.or_else(|| declared(bytes)))?, bytes),
    };
    // Java servers label UTF-8 as ISO-8859-1 by default. Real text in a single-byte encoding is
    // almost never valid UTF-8, unless it is ASCII, which reads the same either way.
    if encoding.is_single_byte()
        && let Ok(text) = str::from_utf8(bytes)
    {
        return Ok(text.into());
    }
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.ok_or_else(|| invalid(bytes, encoding))
}

/// Whether this is the name of a character encoding.
pub(crate) fn is_charset(label: &[u8]) -> bool {
    Encoding::for_label(label).is_some()
}

fn labelled(label: Option<&str>) -> Result<&'static Encoding> {
    let Some(label) = label else { return Ok(UTF_8) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // This maps UTF-16 to UTF-8: without zero bytes, the text was re-saved by an editor.
        Some(encoding) => Ok(encoding.output_encoding()),
        None => Err(WireError::read(format!(
            "the encoding {label:?} is not supported; save the text as UTF-8"
        ))),
    }
}

/// The encoding in `<?xml version="1.0" encoding="…"?>`.
fn declared(bytes: &[u8]) -> Option<&str> {
    let rest = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(&rest[..memchr::memchr(b'>', rest)?]).ok()?;
    let (_, value) = declaration.split_once("encoding")?;
    value.split(['"', '\'']).nth(1)
}

fn invalid(bytes: &[u8], encoding: &'static Encoding) -> WireError {
    if encoding != UTF_8 {
        return WireError::read(format!("the text is not valid {}", encoding.name()));
    }
    let problem = "the text must be UTF-8 unless it marks another encoding, and is not";
    WireError::syntax(problem, bytes, Encoding::utf8_valid_up_to(bytes))
}
