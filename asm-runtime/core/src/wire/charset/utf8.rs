//! Decodes bytes to text, in UTF-8 only.

use std::borrow::Cow;

use crate::wire::{Result, WireError};

const PROBLEM: &str = "this client was built without the feature `legacy-encodings` of \
                       asm-runtime-core, and the text is not UTF-8";

/// It ignores the label, since text in another encoding is almost never valid UTF-8, unless it is ASCII.
pub(in crate::wire) fn decode<'a>(bytes: &'a [u8], _label: Option<&str>) -> Result<Cow<'a, str>> {
    // UTF-16 and UTF-32 are the exceptions, and their zero bytes give them away.
    if matches!(bytes, [0, _, ..] | [_, 0, ..]) {
        return Err(WireError::read(PROBLEM));
    }
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let invalid =
        |error: std::str::Utf8Error| WireError::syntax(PROBLEM, bytes, error.valid_up_to());
    str::from_utf8(bytes).map(Cow::from).map_err(invalid)
}

/// Whether this is a name that servers give to UTF-8 or ASCII.
pub(crate) fn is_charset(label: &[u8]) -> bool {
    let names = ["utf-8", "utf8", "us-ascii", "iso-8859-1"];
    (names.iter()).any(|name| label.eq_ignore_ascii_case(name.as_bytes()))
}
