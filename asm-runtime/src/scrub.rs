//! Takes secrets and control characters out of text that came from the appliance.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::call::escape;
use crate::records::Record;
use crate::wire::{REDACTED, Value, is_secret_name, json_escape};

/// A shorter secret is hidden only as a whole word, or it would riddle every sentence.
const DISTINCTIVE_LENGTH: usize = 4;

/// Hides the secrets that it was told of, and any value that follows a secret's name.
#[derive(Clone, Default)]
pub(crate) struct Scrubber {
    spellings: BTreeSet<String>,
}

impl Scrubber {
    /// Adds a secret, in each form in which it may be quoted back.
    pub fn add(&mut self, secret: &str) {
        if secret.trim().is_empty() {
            return;
        }
        let json = Value::from(secret).to_json();
        let xml = quick_xml::escape::escape(secret);
        for spelling in [
            secret.to_owned(),
            json[1..json.len() - 1].to_owned(),
            xml.replace("&apos;", "&#39;"),
            xml.into_owned(),
            quick_xml::escape::partial_escape(secret).into_owned(),
            escape(secret),
            escape(secret).replace("%20", "+"),
        ] {
            self.spellings.extend([unescaped(&spelling), spelling]);
        }
    }

    pub fn hide(&self, text: &str) -> String {
        let mut places = named_values(text);
        for spelling in &self.spellings {
            let found = text.match_indices(spelling.as_str());
            let found = found.map(|(at, _)| at..at + spelling.len());
            places.extend(found.filter(|it| it.len() >= DISTINCTIVE_LENGTH || is_word(text, it)));
        }
        places.sort_by_key(|place| place.start);

        let (mut hidden, mut done) = (String::new(), 0);
        for place in places {
            if place.start >= done {
                hidden.push_str(&text[done..place.start]);
                hidden.push_str(REDACTED);
            }
            done = done.max(place.end);
        }
        hidden + &text[done..]
    }

    /// The text as one line that is safe to log.
    pub fn clean(&self, text: &str) -> String {
        let hidden = self.hide(&unescaped(text));
        let words: Vec<_> = hidden.split_whitespace().map(printable).collect();
        words.join(" ")
    }
}

/// The members of a body that are secret by their name, or as the value of such a setting.
pub(crate) fn secret_members(records: &[Record]) -> impl Iterator<Item = &str> {
    records.iter().flat_map(|record| {
        let says_secret = |name| record.get(&[name]).is_some_and(is_secret_name);
        let is_secret_setting = says_secret("type") || says_secret("id");
        let secrets = record.0.iter().filter(move |(name, text)| {
            let is_flag = matches!(text.as_str(), "true" | "false");
            is_secret_name(name) && !is_flag || is_secret_setting && name == "value"
        });
        secrets.map(|(_, text)| text.as_str())
    })
}

/// Undoes the escapes that a server may or may not use, such as `&#47;`, `\/` and `\u003d`.
fn unescaped(mut text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    while let Some(start) = text.find(['&', '\\']) {
        let (before, rest) = text.split_at(start);
        plain.push_str(before);
        let escape = match rest.as_bytes() {
            [b'\\', b'/' | b'u', ..] => json_escape(rest.as_bytes()),
            [b'&', ..] => xml_reference(rest),
            _ => None,
        };
        let kept = if rest.starts_with(r"\\") { 2 } else { 1 };
        match escape {
            Some((character, _)) => plain.push(character),
            None => plain.push_str(&rest[..kept]),
        }
        text = &rest[escape.map_or(kept, |(_, length)| length)..];
    }
    plain + text
}

/// The character that the reference at the start of `text` stands for, and the reference's length.
fn xml_reference(text: &str) -> Option<(char, usize)> {
    let mut start = text.bytes().take("&#x10FFFF;".len());
    let length = start.position(|byte| byte == b';')? + 1;
    let character = quick_xml::escape::unescape(&text[..length]).ok()?;
    Some((character.chars().next()?, length))
}

/// Escapes what a terminal or a log would act on.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The start of a long text. Secrets are hidden first, as a part of one would not be found.
pub(crate) fn shorten(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

fn is_word(text: &str, place: &Range<usize>) -> bool {
    !text[..place.start].ends_with(char::is_alphanumeric)
        && !text[place.end..].starts_with(char::is_alphanumeric)
}

/// Where the values are in `password=…`, `"password": "…"` and `<password>…</`.
fn named_values(text: &str) -> Vec<Range<usize>> {
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    let mut places: Vec<Range<usize>> = Vec::new();
    for (at, separator) in text.match_indices(['=', ':', '>']) {
        if places.last().is_some_and(|last| at < last.end) {
            continue;
        }
        let unquoted = text[..at].trim_end_matches(['"', '\'', '\\', ' ']);
        let ahead = unquoted.trim_end_matches(is_in_name);
        if !is_secret_name(&unquoted[ahead.len()..]) {
            continue;
        }
        let rest = &text[at + 1..];
        let value = match separator {
            ">" if ahead.ends_with('<') => 0..rest.find("</").unwrap_or(rest.len()),
            "=" => value_in(rest),
            // A colon after a bare word is prose: "Invalid password: too short".
            ":" if ahead.ends_with(['"', '\'']) => value_in(rest),
            _ => continue,
        };
        if !matches!(&rest[value.clone()], "" | "null" | "true" | "false") {
            places.push(at + 1 + value.start..at + 1 + value.end);
        }
    }
    places
}

/// The quoted or bare value that `text` starts with.
fn value_in(text: &str) -> Range<usize> {
    let value = text.trim_start_matches(' ');
    let start = text.len() - value.len();
    let mut quotes = ["\\\"", "\"", "'"].into_iter();
    let Some(quote) = quotes.find(|quote| value.starts_with(quote)) else {
        let ends = |c: char| c.is_whitespace() || "&,\"<]}".contains(c);
        return start..start + value.find(ends).unwrap_or(value.len());
    };
    let start = start + quote.len();
    let mut ends = text[start..].match_indices(quote).map(|(at, _)| start + at);
    let end = ends.find(|&at| !text[start..at].ends_with('\\'));
    start..end.unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn knowing(secrets: &[&str]) -> Scrubber {
        let mut scrubber = Scrubber::default();
        secrets.iter().for_each(|secret| scrubber.add(secret));
        scrubber
    }

    #[test]
    fn a_secret_is_found_however_it_was_escaped() {
        let scrubber = knowing(&["a\"b <é"]);
        for quoted in ["a\"b <é", "a\\\"b <é", "a&quot;b &lt;é", "a%22b+%3C%C3%A9"] {
            assert_eq!(
                scrubber.hide(&format!("x{quoted}y")),
                format!("x{REDACTED}y")
            );
        }
    }

    #[test]
    fn a_secret_that_looks_escaped_is_found_as_it_is_and_escaped() {
        let scrubber = knowing(&[r"a&lt;\/b"]);
        for quoted in [r"a&lt;\/b", r"a&amp;lt;\&#47;b", r"a\u0026lt;\\\/b"] {
            assert_eq!(scrubber.clean(quoted), REDACTED, "{quoted}");
        }
        assert_eq!(scrubber.clean(r"R&D; \u12 &é; \"), r"R&D; \u12 &é; \");
    }

    #[test]
    fn overlapping_secrets_leave_nothing() {
        assert_eq!(knowing(&["abcde", "cdefg"]).hide("abcdefg"), REDACTED);
    }

    #[test]
    fn a_tiny_secret_is_hidden_only_as_a_word() {
        assert_eq!(
            knowing(&["a"]).hide("bad: 'a'"),
            format!("bad: '{REDACTED}'")
        );
    }

    #[test]
    fn values_are_hidden_by_their_name() {
        for text in [
            "/export?encPassword=#&x=1",
            r##"{"password" : "#", "id": 1}"##,
            r##"{"detail":"{\"apiSecret\":\"#\"}"}"##,
            "<osPassword>#</osPassword> stays",
            "User[name=ops, password='#']",
        ] {
            let shown = Scrubber::default().hide(&text.replace('#', "tulip"));
            assert_eq!(shown, text.replace('#', REDACTED));
        }
    }

    #[test]
    fn prose_about_passwords_stays() {
        let text = "Invalid password: too short";
        assert_eq!(Scrubber::default().hide(text), text);
    }
}
