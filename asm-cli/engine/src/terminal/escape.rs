//! Escapes the server's text, so that it cannot control a terminal or run as a formula.

use std::fmt::Write;

use asm_runtime::__private::printable;
use asm_runtime::Format;

/// Replaces control characters with JSON or XML escapes, which leaves the data the same.
///
/// The codecs escape only what their grammars demand, which leaves DEL, the C1 controls and the
/// marks that reorder text. Those can occur only in strings.
pub fn document(text: &str, format: Format) -> String {
    let mut escaped = String::with_capacity(text.len());
    let mut section = None;
    for (position, character) in text.char_indices() {
        if format == Format::Xml {
            section = section_at(&text[position..], section);
        }
        let code = u32::from(character);
        // Writing to a string cannot fail.
        let _ = match format {
            _ if !acts(character) => escaped.write_char(character),
            // Character references do not work inside CDATA, so close the section and reopen it.
            Format::Xml if section == Some(CDATA) => write!(escaped, "]]>&#x{code:X};<![CDATA["),
            Format::Xml => write!(escaped, "&#x{code:X};"),
            _ => write!(escaped, "\\u{code:04x}"),
        };
    }
    escaped
}

/// The start and the end of a stretch of XML in which markup has no meaning.
type Section = [&'static str; 2];

const CDATA: Section = ["<![CDATA[", "]]>"];
const SECTIONS: [Section; 3] = [CDATA, ["<!--", "-->"], ["<?", "?>"]];

/// The section that `rest` starts in, given the one that the previous character was in.
fn section_at(rest: &str, previous: Option<Section>) -> Option<Section> {
    match previous {
        Some([_, end]) => previous.filter(|_| !rest.starts_with(end)),
        None if rest.starts_with('<') => SECTIONS
            .into_iter()
            .find(|section| rest.starts_with(section[0])),
        None => None,
    }
}

/// Escapes every control character except line breaks and tabs.
pub fn lines(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.replace("\r\n", "\n").chars() {
        if acts(character) {
            escaped.extend(character.escape_default());
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Whether a terminal would act on the character. Line feeds and tabs do not count.
pub fn acts(character: char) -> bool {
    let is_plain = matches!(character, ' '..='~' | '\n' | '\t');
    !is_plain && printable(character.encode_utf8(&mut [0; 4])).starts_with('\\')
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
///
/// Where it splits at semicolons or tabs, as many do, a cell also starts after each of those.
pub fn csv_cell(text: &str) -> String {
    let text = lines(text);
    if text.parse::<f64>().is_ok_and(f64::is_finite) {
        return text;
    }
    let mut escaped = String::with_capacity(text.len());
    for part in text.split_inclusive([';', '\t', '\n']) {
        let start = part.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '"');
        if start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
            escaped.push('\'');
        }
        escaped.push_str(part);
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cell_starts_a_formula() {
        for (cell, expected) in [
            ("=1+1", "'=1+1"),
            (" @SUM(A1)", "' @SUM(A1)"),
            ("-2+3", "'-2+3"),
            ("a;=B1", "a;'=B1"),
            ("\t+x", "\t'+x"),
            ("\r=x", "\\r=x"),
            ("-3600", "-3600"),
            ("rack-4 a=b", "rack-4 a=b"),
        ] {
            assert_eq!(csv_cell(cell), expected);
        }
    }

    #[test]
    fn documents_use_their_own_escapes() {
        let text = "é\u{9b}\u{202e}\\\n";
        assert_eq!(document(text, Format::Json), "é\\u009b\\u202e\\\n");
        assert_eq!(document(text, Format::Xml), "é&#x9B;&#x202E;\\\n");
    }
}
