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
    let mut shown = String::with_capacity(json.len());
    for character in json.chars() {
        if is_invisible(character) && character != '\n' {
            shown += &format!("\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    shown
}
