//! What XML 1.0 allows in text and in names.

/// A name without its prefix.
#[inline]
pub(in crate::wire) fn local(name: &str) -> &str {
    split(name).1
}

/// The prefix of a name, if it has one, and the rest.
#[inline]
pub(super) fn split(name: &str) -> (Option<&str>, &str) {
    match name.bytes().position(|byte| byte == b':') {
        Some(colon) => (Some(&name[..colon]), &name[colon + 1..]),
        None => (None, name),
    }
}

pub(super) fn is_allowed(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// The first character that no XML document can hold, and its position.
pub(super) fn find_forbidden(text: &str) -> Option<(usize, char)> {
    // This loop has no early exit, so it vectorizes. U+FFFE and U+FFFF start with 0xEF.
    let is_suspect = text.bytes().fold(false, |found, byte| {
        let is_space = (byte == b'\t') | (byte == b'\n') | (byte == b'\r');
        found | ((byte < 0x20) & !is_space) | (byte == 0xEF)
    });
    is_suspect.then(|| text.char_indices().find(|(_, it)| !is_allowed(*it)))?
}

/// Whether this is a name, with or without a prefix.
pub(super) fn is_name(name: &str) -> bool {
    let (prefix, local) = split(name);
    prefix.is_none_or(is_local_name) && is_local_name(local)
}

/// Whether this is a name without a prefix.
pub(in crate::wire) fn is_local_name(name: &str) -> bool {
    name.starts_with(starts_name) && name.chars().all(continues_name)
}

fn starts_name(character: char) -> bool {
    matches!(character,
        'a'..='z' | 'A'..='Z' | '_' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}'
        | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}'
        | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFF}')
}

fn continues_name(character: char) -> bool {
    starts_name(character)
        || matches!(character,
            '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}
