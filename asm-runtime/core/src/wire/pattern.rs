//! A short text to look for, such as a key. It is padded to a fixed width, so that it is compared in a
//! few instructions, without a call to `memcmp`.
//!
//! This is a fast path that may miss a match, so its callers need a general path too.

/// Only a text that is shorter than this is found.
const WIDTH: usize = 32;

/// The [`WIDTH`] bytes from `WIDTH - n` on are a mask for the first `n` bytes.
static MASKS: [[u8; WIDTH]; 2] = [[0xFF; WIDTH], [0; WIDTH]];

#[derive(Debug)]
pub(super) struct Pattern {
    /// The text and then zeros. If it is too long, padding that is not zero, which nothing matches.
    bytes: [u8; WIDTH],
    length: u8,
}

impl Pattern {
    pub fn new(text: &str) -> Self {
        let (mut bytes, mut length) = ([0xFF; WIDTH], 0);
        if text.len() < WIDTH {
            (bytes, length) = ([0; WIDTH], text.len() as u8);
            bytes[..text.len()].copy_from_slice(text.as_bytes());
        }
        Self { bytes, length }
    }

    /// The length of a text that was found.
    #[inline]
    pub fn length(&self) -> usize {
        // The remainder changes nothing, but spares bounds checks.
        usize::from(self.length) % WIDTH
    }

    /// Whether `source` starts with the text. Declines near the end of `source`.
    #[inline(always)]
    pub fn starts(&self, source: &[u8]) -> bool {
        let Some(chunk) = source.first_chunk::<WIDTH>() else {
            return false;
        };
        let mask = &MASKS.as_flattened()[WIDTH - self.length()..][..WIDTH];
        // This loop has no early exit, so it vectorizes.
        let mut is_same = true;
        for (at, byte) in chunk.iter().enumerate() {
            is_same &= byte & mask[at] == self.bytes[at];
        }
        is_same
    }

    /// What follows the text, if [`Self::starts`] finds it.
    #[inline(always)]
    pub fn strip_from<'a>(&self, source: &'a str) -> Option<&'a str> {
        let is_next = self.starts(source.as_bytes());
        is_next.then(|| source.get(self.length()..))?
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts() -> impl Iterator<Item = String> {
        (0..WIDTH + 3).flat_map(|length| ["k", "é", "\0"].map(|last| "k".repeat(length) + last))
    }

    #[test]
    fn each_byte_of_a_pattern_is_compared_and_none_after_it() {
        for text in texts() {
            let pattern = Pattern::new(&text);
            let source = text.clone() + &"x".repeat(WIDTH);
            for (at, character) in source.char_indices() {
                let mut changed = source.clone();
                changed.replace_range(at..at + character.len_utf8(), "è");
                let expected = changed.strip_prefix(&text).filter(|_| text.len() < WIDTH);
                assert_eq!(pattern.strip_from(&changed), expected);
            }
            assert!(!pattern.starts(&[]) && !pattern.starts(&[0xFF; WIDTH]));
        }
    }
}
