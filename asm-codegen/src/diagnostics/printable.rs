//! Makes text from a user's file safe to show.

use std::fmt::Display;

/// Escapes the characters of a name or a path that cannot be seen, or that would change how a line is shown.
///
/// They are often the mistake, and a document from a stranger must not control the terminal.
pub fn printable(text: impl Display) -> String {
    let mut shown = String::new();
    for character in text.to_string().chars() {
        if is_invisible(character) || (character.is_whitespace() && character != ' ') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Whether a character is a control, has no width, or changes the direction of the text.
///
/// The joiners U+200C and U+200D do not count, because some scripts and emoji need them.
pub(crate) fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{ad}' | '\u{200b}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}'
        )
}

/// Escapes those characters in a JSON document. Only its strings can hold them, apart from line ends.
pub(crate) fn printable_json(json: &str) -> String {
    // JSON itself escapes the controls of ASCII, apart from U+007F.
    let mut shown = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(start) = rest.bytes().position(|byte| byte >= 0x7F) {
        let mut characters = rest[start..].chars();
        shown += &rest[..start];
        match characters.next() {
            Some(character) if is_invisible(character) => {
                shown += &format!("\\u{:04x}", u32::from(character))
            }
            other => shown.extend(other),
        }
        rest = characters.as_str();
    }
    shown + rest
}
