//! Finds the end of a run of plain bytes.
//!
//! Most runs are too short for `memchr` to be faster, and it cannot look for a range of bytes.

const WIDTH: usize = 16;

/// The position of the first byte that passes `test`, or else the length.
///
/// Join the conditions in `test` with `|`, not `||`, so that it compiles to vector instructions.
#[inline(always)]
pub(super) fn find(bytes: &[u8], test: impl Fn(u8) -> bool + Copy) -> usize {
    let mut position = 0;
    for chunk in bytes.as_chunks::<WIDTH>().0 {
        match find_in_chunk(chunk, test) {
            Some(at) => return position + at,
            None => position += WIDTH,
        }
    }
    let found = match bytes.last_chunk() {
        // It overlaps bytes that did not pass.
        Some(chunk) => find_in_chunk(chunk, test).map(|at| bytes.len() - WIDTH + at),
        None => bytes.iter().position(|byte| test(*byte)),
    };
    found.unwrap_or(bytes.len())
}

#[inline(always)]
fn find_in_chunk(chunk: &[u8; WIDTH], test: impl Fn(u8) -> bool) -> Option<usize> {
    // This loop has no early exit, so it vectorizes.
    let mut flags = [0; WIDTH];
    for at in 0..WIDTH {
        flags[at] = if test(chunk[at]) { 0xFF } else { 0 };
    }
    let flags = u128::from_le_bytes(flags);
    (flags != 0).then(|| flags.trailing_zeros() as usize / 8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_byte_that_passes_is_found_at_any_position_and_length() {
        for length in 0..=3 * WIDTH + 1 {
            let mut bytes = vec![0xFF; length];
            assert_eq!(find(&bytes, |byte| byte == 0), length);
            for at in (0..length).rev() {
                bytes[at] = 0;
                assert_eq!(find(&bytes, |byte| byte == 0), at);
            }
        }
    }
}
