//! Compacts and indents JSON that is known to be valid.

use super::strings::plain_length;

/// Appends a value without its white space.
#[inline]
pub(super) fn push_compact(out: &mut String, value: &str) {
    if value.len() > 2 && value.starts_with(['{', '[']) && value.contains([' ', '\n', '\r', '\t']) {
        out.extend(tokens(value));
    } else {
        out.push_str(value);
    }
}

/// The text with a line for each member and item.
pub(super) fn indent(text: &str) -> String {
    let mut out = String::with_capacity(text.len() * 2);
    let mut depth = 0;
    let mut previous = "";
    for token in tokens(text) {
        let was_opened = matches!(previous, "{" | "[");
        let closes = matches!(token, "}" | "]");
        depth = depth + usize::from(was_opened) - usize::from(closes);
        if was_opened != closes || previous == "," {
            out.push('\n');
            out.extend(std::iter::repeat_n("  ", depth));
        } else if previous == ":" {
            out.push(' ');
        }
        out.push_str(token);
        previous = token;
    }
    out
}

fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_ascii_start();
        let bytes = text.as_bytes();
        let length = match bytes.first()? {
            b'"' => {
                let mut end = 1 + plain_length(&bytes[1..]);
                while bytes[end] == b'\\' {
                    end += 2 + plain_length(&bytes[end + 2..]);
                }
                end + 1
            }
            b'{' | b'}' | b'[' | b']' | b',' | b':' => 1,
            _ => {
                let is_bare = |byte: &&u8| !matches!(byte, 0..=b' ' | b',' | b'}' | b']');
                bytes.iter().take_while(is_bare).count()
            }
        };
        let token;
        (token, text) = text.split_at(length);
        Some(token)
    })
}
