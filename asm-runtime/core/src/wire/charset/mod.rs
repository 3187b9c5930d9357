//! Bytes as text: in any common encoding with the feature `legacy-encodings`, and otherwise in UTF-8.

#[cfg_attr(feature = "legacy-encodings", path = "all.rs")]
#[cfg_attr(not(feature = "legacy-encodings"), path = "utf8.rs")]
mod encodings;

pub(super) use self::encodings::decode;
pub(crate) use self::encodings::is_charset;

/// A file without the Ctrl-Z that DOS tools put at its end, and without any line end after that.
pub fn without_end_mark(file: &[u8]) -> &[u8] {
    const CTRL_Z: u8 = 0x1A;
    // A unit is one byte, or two in UTF-16, of which the one at `low` holds an ASCII character.
    let (width, low) = match file {
        [0xFF, 0xFE, ..] | [_, 0, ..] => (2, 0),
        [0xFE, 0xFF, ..] | [0, _, ..] => (2, 1),
        _ => (1, 0),
    };
    let mut kept = match file {
        // `copy` appends a single byte, even to UTF-16.
        [text @ .., CTRL_Z] if file.len() % width == 1 => text,
        _ => file,
    };
    for (position, unit) in kept.chunks_exact(width).enumerate().rev() {
        match unit[low] {
            _ if width == 2 && unit[1 - low] != 0 => break,
            CTRL_Z => kept = &file[..position * width],
            b'\r' | b'\n' => {}
            _ => break,
        }
    }
    kept
}
