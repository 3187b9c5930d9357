//! Writes YAML that readers of versions 1.1 and 1.2 both take for the same value.

use std::collections::HashSet;
use std::fmt::Write;

use asm_runtime::__private::wire::type_of;
use asm_runtime::Value;

use crate::terminal::escape;
use crate::terminal::failure::{Exit, Failure, Result};

const INDENT: usize = 2;
/// A key of more than 1,024 characters must be marked with `?`.
const MAX_SIMPLE_KEY_BYTES: usize = 1000;
/// What some reader takes for a boolean, a null or a number, in any case.
const RESERVED_WORDS: [&str; 12] = [
    "y", "n", "yes", "no", "on", "off", "true", "false", "null", "nan", "inf", "infinity",
];

/// A whole document, which ends with a line break. Secrets are included.
pub fn write(value: &Value) -> Result<String> {
    let mut out = String::new();
    match value.as_str() {
        Some(text) => out = one_line(text) + "\n",
        None => node(&mut out, value, 0)?,
    }
    Ok(out)
}

/// Continues the current line with a value, whose further lines start at the column `indent`.
fn node(out: &mut String, value: &Value, indent: usize) -> Result<()> {
    if !has_children(value) {
        match value.as_str() {
            Some(text) if fits_block(text) => block(out, text, indent),
            Some(text) => out.extend([&one_line(text), "\n"]),
            None => out.extend([&value.to_json(), "\n"]),
        }
    }
    for (position, item) in value.as_list().into_iter().flatten().enumerate() {
        pad(out, if position == 0 { 0 } else { indent });
        out.push_str("- ");
        node(out, item, indent + INDENT)?;
    }
    let mut seen = HashSet::new();
    for (name, member) in value.members() {
        pad(out, if seen.is_empty() { 0 } else { indent });
        if !seen.insert(name) {
            let message = format!("`{name}` occurs twice, which YAML cannot carry; use JSON");
            return Err(Failure::new(Exit::Other, message));
        }
        key(out, name, indent);
        if has_children(member) {
            out.push('\n');
            pad(out, indent + INDENT);
        } else {
            out.push(' ');
        }
        node(out, member, indent + INDENT)?;
    }
    Ok(())
}

fn has_children(value: &Value) -> bool {
    match type_of(value) {
        "list" => value.as_list().is_some_and(|items| !items.is_empty()),
        _ => value.members().next().is_some(),
    }
}

fn pad(out: &mut String, width: usize) {
    out.extend(std::iter::repeat_n(' ', width));
}

fn key(out: &mut String, name: &str, indent: usize) {
    let key = one_line(name);
    if key.len() > MAX_SIMPLE_KEY_BYTES {
        out.extend(["? ", &key, "\n"]);
        pad(out, indent);
    } else {
        out.push_str(&key);
    }
    out.push(':');
}

/// Text as a scalar on one line, in quotes unless it is plain text to every reader.
pub fn one_line(text: &str) -> String {
    if can_be_plain(text) {
        return text.to_owned();
    }
    let mut quoted = String::from('"');
    for character in text.chars() {
        // Writing to a string cannot fail.
        let _ = match character {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(quoted, "{}", character.escape_default()),
            _ if needs_escape(character) => write!(quoted, "\\u{:04X}", u32::from(character)),
            _ => quoted.write_char(character),
        };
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
        && !RESERVED_WORDS
            .iter()
            .any(|it| it.eq_ignore_ascii_case(text))
}

/// Whether YAML forbids the character, a terminal acts on it, or it could pass for a space.
fn needs_escape(character: char) -> bool {
    (character.is_whitespace() && character != ' ')
        || matches!(character, '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
        || escape::acts(character)
}

/// Whether the text has several lines that survive as a literal block, even in an editor that
/// trims the ends of lines.
fn fits_block(text: &str) -> bool {
    let is_safe = |line: &str| !line.ends_with(' ') && !line.contains(needs_escape);
    text.contains('\n')
        && !text.starts_with([' ', '\n'])
        && !text.ends_with("\n\n")
        && text.split('\n').all(is_safe)
}

fn block(out: &mut String, text: &str, indent: usize) {
    out.push_str(if text.ends_with('\n') { "|\n" } else { "|-\n" });
    for line in text.lines() {
        pad(out, if line.is_empty() { 0 } else { indent });
        out.extend([line, "\n"]);
    }
}
