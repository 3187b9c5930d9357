//! JSON strings: finding their ends, and escaping both ways.

const ONES: u64 = u64::MAX / 0xFF;
const HIGH_BITS: u64 = ONES << 7;

/// The position of the first quote, backslash or control character from `start` on, or the length.
///
/// Most strings are too short for `memchr` to be faster, so this tests eight bytes at a time as a `u64`.
#[inline]
pub(super) fn plain_end(bytes: &[u8], start: usize) -> usize {
    let mut position = start;
    while let Some(chunk) = bytes[position..].first_chunk() {
        let plain = plain_bytes(u64::from_le_bytes(*chunk));
        if plain < 8 {
            return position + plain;
        }
        position += 8;
    }
    let rest = &bytes[position..];
    match bytes.last_chunk() {
        // The zeros that are shifted in count as control characters, and so end the search.
        Some(chunk) if !rest.is_empty() => {
            position + plain_bytes(u64::from_le_bytes(*chunk) >> (64 - 8 * rest.len()))
        }
        _ => {
            let is_plain = |byte: &&u8| !matches!(byte, 0..0x20 | b'"' | b'\\');
            position + rest.iter().take_while(is_plain).count()
        }
    }
}

/// How many of a word's bytes, from the lowest, need no escape.
#[inline]
fn plain_bytes(word: u64) -> usize {
    let below = |word: u64, limit: u64| word.wrapping_sub(ONES * limit) & !word;
    let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
    let hits = (below(word, 0x20) | equal(b'"') | equal(b'\\')) & HIGH_BITS;
    hits.trailing_zeros() as usize / 8
}

/// The character that the escape at the start of `bytes` stands for, and the escape's length.
pub(crate) fn unescape(bytes: &[u8]) -> Option<(char, usize)> {
    let character = match bytes.get(1)? {
        b'"' => '"',
        b'\\' => '\\',
        b'/' => '/',
        b'b' => '\u{8}',
        b'f' => '\u{C}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        _ => {
            let units = [0, 6]
                .into_iter()
                .map_while(|at| code_unit(bytes.get(at..)?));
            let character = char::decode_utf16(units).next()?.ok()?;
            return Some((character, character.len_utf16() * 6));
        }
    };
    Some((character, 2))
}

fn code_unit(bytes: &[u8]) -> Option<u16> {
    let digits = bytes.strip_prefix(b"\\u")?.get(..4)?;
    digits.iter().try_fold(0, |unit, digit| {
        Some(unit << 4 | char::from(*digit).to_digit(16)? as u16)
    })
}

/// Appends `text` as a JSON string.
#[inline]
pub(super) fn push_string(out: &mut String, text: &str) {
    out.push('"');
    let mut start = 0;
    loop {
        let end = plain_end(text.as_bytes(), start);
        out.push_str(&text[start..end]);
        let Some(&byte) = text.as_bytes().get(end) else {
            break;
        };
        push_escape(out, byte);
        start = end + 1;
    }
    out.push('"');
}

fn push_escape(out: &mut String, byte: u8) {
    match byte {
        b'"' => out.push_str("\\\""),
        b'\\' => out.push_str("\\\\"),
        b'\n' => out.push_str("\\n"),
        b'\r' => out.push_str("\\r"),
        b'\t' => out.push_str("\\t"),
        _ => out.push_str(&format!("\\u{byte:04x}")),
    }
}
