//! Undoes JSON, Rust, XML, HTML and URL escapes, and remembers where each character came from.

use std::ops::Range;

use percent_encoding::percent_decode;

use crate::wire::json_escape;

/// Stands for an escape that cannot be decoded here, such as `&auml;` or the Latin-1 `%E4`.
pub(super) const UNKNOWN: char = char::REPLACEMENT_CHARACTER;

/// The length of HTML's longest named reference, `&CounterClockwiseContourIntegral;`.
const LONGEST_REFERENCE: usize = 33;

/// A character, and the length of the escape that stands for it.
type Escape = (char, usize);

/// Text with one layer of escapes removed.
pub(super) struct Unescaped {
    pub text: String,
    /// Where each escape ends: its offset in `text`, and its offset in the source.
    ends: Vec<(usize, usize)>,
}

impl Unescaped {
    /// Decodes every kind of escape. Returns `None` if the text has none.
    pub fn of(source: &str) -> Option<Self> {
        let unescaped = Self::decode(source, |rest| match rest.as_bytes().first()? {
            b'\\' => json_escape(rest.as_bytes()).or_else(|| rust_escape(rest)),
            b'%' => percent_escape(rest.as_bytes()),
            _ => xml_reference(rest).or_else(|| html_reference(rest)),
        });
        (!unescaped.ends.is_empty()).then_some(unescaped)
    }

    fn decode(source: &str, read_escape: fn(&str) -> Option<Escape>) -> Self {
        let (mut text, mut ends, mut copied) = (String::new(), Vec::new(), 0);
        for (at, _) in source.match_indices(['\\', '%', '&']) {
            if at >= copied
                && let Some((character, length)) = read_escape(&source[at..])
            {
                text.push_str(&source[copied..at]);
                text.push(character);
                copied = at + length;
                ends.push((text.len(), copied));
            }
        }
        text.push_str(&source[copied..]);
        Self { text, ends }
    }

    /// The part of the source that a part of `text` came from.
    pub fn source_of(&self, place: Range<usize>) -> Range<usize> {
        let source_offset = |at: usize| {
            let earlier = &self.ends[..self.ends.partition_point(|&(end, _)| end <= at)];
            let (end, source_end) = earlier.last().copied().unwrap_or_default();
            source_end + (at - end)
        };
        source_offset(place.start)..source_offset(place.end)
    }
}

/// Decodes the escapes that only make a message harder to read, such as `&#47;`, `\/` and `\u003d`.
pub(super) fn readable(text: &str) -> String {
    let read_escape = |rest: &str| match rest.as_bytes() {
        [b'\\', b'/' | b'u', ..] => json_escape(rest.as_bytes()),
        _ => xml_reference(rest),
    };
    // An escaped backslash is kept as it is, so that `\\host\users` still reads as a path.
    let parts = text.split(r"\\");
    let parts: Vec<_> = parts
        .map(|part| Unescaped::decode(part, read_escape).text)
        .collect();
    parts.join(r"\\")
}

/// The escapes of `escape_debug` that JSON lacks. Our own errors quote a reply's names with them.
fn rust_escape(text: &str) -> Option<Escape> {
    match text.as_bytes() {
        [_, b'0', ..] => Some(('\0', 2)),
        [_, b'\'', ..] => Some(('\'', 2)),
        _ => {
            let rest = text.strip_prefix(r"\u{")?;
            let digits = rest.bytes().take(7).position(|byte| byte == b'}')?;
            let code = u32::from_str_radix(&rest[..digits], 16).ok()?;
            Some((char::from_u32(code)?, r"\u{}".len() + digits))
        }
    }
}

/// The `&…;` that `text` starts with.
fn reference(text: &str) -> Option<&str> {
    let mut name = text.strip_prefix('&')?.bytes().take(LONGEST_REFERENCE - 1);
    let end = name.position(|byte| !byte.is_ascii_alphanumeric() && byte != b'#')? + 1;
    (end > 1 && text.as_bytes()[end] == b';').then(|| &text[..=end])
}

/// HTML has these too, so they are read here and not by the XML codec, which a client may lack.
fn xml_reference(text: &str) -> Option<Escape> {
    let reference = reference(text)?;
    let character = match &reference[1..reference.len() - 1] {
        "lt" => '<',
        "gt" => '>',
        "amp" => '&',
        "apos" => '\'',
        "quot" => '"',
        name => {
            let code = match name.strip_prefix("#x") {
                Some(digits) => u32::from_str_radix(digits, 16),
                None => name.strip_prefix('#')?.parse(),
            };
            char::from_u32(code.ok().filter(|code| *code != 0)?)?
        }
    };
    Some((character, reference.len()))
}

/// HTML names over 2,000 characters. Treating them all as unknown saves carrying that table.
fn html_reference(text: &str) -> Option<Escape> {
    Some((UNKNOWN, reference(text)?.len()))
}

/// Reads the one to four `%XX` of a UTF-8 character.
fn percent_escape(bytes: &[u8]) -> Option<Escape> {
    let is_escape =
        |it: &&[u8]| matches!(it, [b'%', a, b] if a.is_ascii_hexdigit() && b.is_ascii_hexdigit());
    let count = bytes.chunks(3).take(4).take_while(is_escape).count();
    let decoded: Vec<u8> = percent_decode(&bytes[..count * 3]).collect();
    Some(match decoded.utf8_chunks().next()?.valid().chars().next() {
        Some(character) => (character, character.len_utf8() * 3),
        None => (UNKNOWN, 3),
    })
}
