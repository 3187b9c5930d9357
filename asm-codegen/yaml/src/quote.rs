//! Spells text so that readers of YAML 1.1 and 1.2 both take it for that text.

/// What some reader takes for a boolean, a null or a number, in any case.
const RESERVED_WORDS: [&str; 12] = [
    "y", "n", "yes", "no", "on", "off", "true", "false", "null", "nan", "inf", "infinity",
];

/// Text as a scalar on one line, in quotes unless it is plain text to every reader.
pub fn quoted(text: &str) -> String {
    quote(text, false)
}

pub(crate) fn quote(text: &str, in_brackets: bool) -> String {
    if can_be_plain(text) && !(in_brackets && text.contains([',', '[', ']', '{', '}', '?'])) {
        return text.to_owned();
    }
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => quoted.extend(character.escape_default()),
            _ if needs_escape(character) => quoted += &format!("\\u{:04X}", u32::from(character)),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

/// Numbers, dates and YAML's own symbols never start with a letter or a slash.
fn can_be_plain(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '/')
        && !text.ends_with([' ', ':'])
        && !text.contains(": ")
        && !text.contains(" #")
        && !text.contains(needs_escape)
        && !(RESERVED_WORDS.iter()).any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether YAML forbids the character, a terminal acts on it, or it could pass for a space.
fn needs_escape(character: char) -> bool {
    let reorders = matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    character.is_control()
        || reorders
        || (character.is_whitespace() && character != ' ')
        || matches!(character, '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

/// Whether the text has several lines that survive as a literal block, even in an editor that
/// trims the ends of lines.
pub(crate) fn fits_block(text: &str) -> bool {
    let is_safe = |line: &str| !line.ends_with(' ') && !line.contains(needs_escape);
    text.contains('\n')
        && !text.starts_with([' ', '\n'])
        && !text.ends_with("\n\n")
        && text.split('\n').all(is_safe)
}
