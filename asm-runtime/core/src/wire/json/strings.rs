//! JSON strings: finding their ends, and escaping both ways.

const ONES: u64 = u64::MAX / 0xFF;
const HIGH_BITS: u64 = ONES << 7;

/// Whether a byte is a quote, a backslash or a control character.
#[inline]
pub(super) fn needs_escape(byte: u8) -> bool {
    (byte < b' ') | (byte == b'"') | (byte == b'\\')
}

/// The number of bytes before the first that [needs an escape](needs_escape), or else the length.
///
/// This tests eight bytes at a time as a `u64`. For a short string, or the run between two escapes,
/// that is faster than `search::find`.
#[inline(always)]
pub(super) fn plain_length(bytes: &[u8]) -> usize {
    let mut position = 0;
    for chunk in bytes.as_chunks().0 {
        match first_to_escape(chunk) {
            Some(at) => return position + at,
            None => position += 8,
        }
    }
    let found = match bytes.last_chunk() {
        // It overlaps bytes that are plain.
        Some(chunk) => first_to_escape(chunk).map(|at| bytes.len() - 8 + at),
        None => bytes.iter().position(|byte| needs_escape(*byte)),
    };
    found.unwrap_or(bytes.len())
}

#[inline]
fn first_to_escape(chunk: &[u8; 8]) -> Option<usize> {
    let word = u64::from_le_bytes(*chunk);
    // Sets the high bit of the first ASCII byte that is below the limit, and of none before it.
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit));
    let flipped = |bits: u8| word ^ (ONES * u64::from(bits));
    // Flipping one bit swaps the quote with the space, so that one test finds it with the controls.
    let hits = below(flipped(b'"' ^ b' '), b' ' + 1) | below(flipped(b'\\'), 1);
    let hits = hits & !word & HIGH_BITS;
    (hits != 0).then(|| hits.trailing_zeros() as usize / 8)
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
pub(super) fn push_string(out: &mut String, text: &str) {
    out.push('"');
    push_content(out, text);
    out.push('"');
}

/// Appends `text` as a JSON string without its quotes.
#[inline(always)]
pub(super) fn push_content(out: &mut String, text: &str) {
    match plain_length(text.as_bytes()) == text.len() {
        true => out.push_str(text),
        false => push_with_escapes(out, text),
    }
}

#[inline(never)]
fn push_with_escapes(out: &mut String, text: &str) {
    let (bytes, mut start) = (text.as_bytes(), 0);
    let mut end = plain_length(bytes);
    while let Some(&byte) = bytes.get(end) {
        out.push_str(&text[start..end]);
        if byte < b' ' {
            push_control(out, byte);
            start = end + 1;
        } else {
            // A quote or a backslash follows its backslash as it is, and so starts the next run.
            out.push('\\');
            start = end;
        }
        end += 1 + plain_length(&bytes[end + 1..]);
    }
    out.push_str(&text[start..]);
}

#[inline(never)]
fn push_control(out: &mut String, byte: u8) {
    match byte {
        b'\n' => out.push_str("\\n"),
        b'\r' => out.push_str("\\r"),
        b'\t' => out.push_str("\\t"),
        _ => out.push_str(&format!("\\u{byte:04x}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_judged_right_at_every_position_among_any_neighbours() {
        for length in 0..=18 {
            for filler in [b' ', b'!', b'#', b']', 0x7F, 0x80, 0xA2, 0xDC, 0xFF] {
                for (at, byte) in (0..length).flat_map(|at| (0..=255).map(move |it| (at, it))) {
                    let mut bytes = vec![filler; length];
                    bytes[at] = byte;
                    let is_special = matches!(byte, 0..0x20 | b'"' | b'\\');
                    let expected = if is_special { at } else { length };
                    assert_eq!(plain_length(&bytes), expected, "{bytes:?}");
                }
            }
        }
    }
}
