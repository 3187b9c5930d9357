//! Lets the YAML parser read JSON's escape for a character beyond U+FFFF, such as `\ud83d\ude80`.

use std::borrow::Cow;

use saphyr_parser::{Event, Parser, ScalarStyle};

/// The length of two `\uXXXX` escapes.
const PAIR_LENGTH: usize = 12;

/// An escaped surrogate pair in a text.
struct Pair {
    offset: usize,
    /// The line and the column, as the parser counts them.
    position: (usize, usize),
    character: char,
}

/// Replaces each pair in double quotes with YAML's own escape, such as `\U0001F680`.
pub(super) fn joined(text: &str) -> Cow<'_, str> {
    let mut pairs = find(text);
    if pairs.is_empty() {
        return text.into();
    }
    // Only double quotes have escapes. A trial run, with stand-ins of the same length, finds the other scalars.
    let trial = replace(text, &pairs, |_| "x".repeat(PAIR_LENGTH));
    let literal: Vec<_> = (Parser::new_from_str(&trial).map_while(Result::ok))
        .filter(|(event, _)| matches!(event, Event::Scalar(_, style, ..) if *style != ScalarStyle::DoubleQuoted))
        .map(|(_, span)| (span.start.line(), span.start.col())..(span.end.line(), span.end.col()))
        .collect();
    pairs.retain(|pair| {
        let next = literal.partition_point(|scalar| scalar.end <= pair.position);
        !literal
            .get(next)
            .is_some_and(|scalar| scalar.contains(&pair.position))
    });
    replace(text, &pairs, |character| {
        format!("\\U{:08X}", u32::from(character))
    })
    .into()
}

fn find(text: &str) -> Vec<Pair> {
    let mut pairs = Vec::new();
    if !text.contains("\\u") {
        return pairs;
    }
    let (mut position, mut is_escaped) = ((1, 0), false);
    for (offset, next) in text.char_indices() {
        is_escaped = next == '\\' && !is_escaped;
        if is_escaped && let Some(character) = decode(&text[offset..]) {
            pairs.push(Pair {
                offset,
                position,
                character,
            });
        }
        position = if next == '\n' {
            (position.0 + 1, 0)
        } else {
            (position.0, position.1 + 1)
        };
    }
    pairs
}

/// The character of the pair at the start of `text`, if there is one.
fn decode(text: &str) -> Option<char> {
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let character = char::decode_utf16([unit(0)?, unit(6)?]).next()?.ok()?;
    (character.len_utf16() == 2).then_some(character)
}

fn replace(text: &str, pairs: &[Pair], replacement: impl Fn(char) -> String) -> String {
    let (mut replaced, mut copied) = (String::new(), 0);
    for pair in pairs {
        replaced += &text[copied..pair.offset];
        replaced += &replacement(pair.character);
        copied = pair.offset + PAIR_LENGTH;
    }
    replaced + &text[copied..]
}
