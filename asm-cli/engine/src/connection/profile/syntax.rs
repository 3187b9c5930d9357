//! Parses TOML, and explains the mistakes that come from pasting it.

use crate::terminal::input::BACKSLASH_ADVICE;

/// The parser's own report quotes the line, which may hold a password.
pub fn parse<T: serde::de::DeserializeOwned>(text: &str) -> Result<T, String> {
    toml::from_str(text).map_err(|error| {
        let before = error.span().and_then(|span| text.get(..span.start));
        let position = before.unwrap_or_default().matches('\n').count();
        let line = text.split('\n').nth(position).unwrap_or_default();
        // A wrong key or value is not caused by how its line is spelt.
        let is_syntax = text.parse::<toml::Table>().is_err();
        let cause = paste_mistake(line).filter(|_| is_syntax);
        let cause = cause.unwrap_or_else(|| error.message().trim().to_owned());
        format!("line {}: {cause}", position + 1)
    })
}

fn paste_mistake(line: &str) -> Option<String> {
    if ["```", "~~~"]
        .iter()
        .any(|fence| line.trim_start().starts_with(fence))
    {
        return Some(
            "it is a Markdown code fence; keep only the lines between the fences".to_owned(),
        );
    }
    let code = line.split('#').next().unwrap_or_default();
    if let Some(what) = invisible_character(code) {
        return Some(format!("it holds {what}; retype the line's spaces"));
    }
    let has_curly_quote =
        code.contains(['\u{2018}', '\u{2019}', '\u{201c}', '\u{201d}', '\u{201e}']);
    if has_curly_quote {
        return Some("it holds a curly quotation mark; use \" or '".to_owned());
    }
    // The line is at fault only if it would be valid with its backslashes taken as they are.
    let is_valid = |line: &str| line.parse::<toml::Table>().is_ok();
    (!is_valid(line) && is_valid(&line.replace('\\', "/"))).then(|| BACKSLASH_ADVICE.to_owned())
}

/// Describes the first character that looks like a plain space, or like nothing.
pub fn invisible_character(text: &str) -> Option<String> {
    text.chars().find_map(|character| {
        let what = match character {
            '\u{a0}' | '\u{2007}' | '\u{202f}' => "a no-break space",
            '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => "an invisible character",
            _ if character.is_whitespace() && !character.is_ascii() => "an unusual space",
            _ => return None,
        };
        Some(format!("{what} (U+{:04X})", u32::from(character)))
    })
}
