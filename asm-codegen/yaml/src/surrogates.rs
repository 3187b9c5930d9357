//! Reads `"\ud83d\ude80"`, the pair of escapes with which JSON writes a character such as an emoji.
//!
//! The parser refuses such escapes, and only it knows which text is between double quotes. So their
//! backslashes are disguised before parsing, and each scalar is repaired afterwards.

/// A private-use character that stands for the backslashes of a pair.
const DISGUISE: char = '\u{10FFFD}';

/// Returns `None` if the text has no pair, or has the disguise itself.
pub(crate) fn disguise(text: &str) -> Option<String> {
    if !text.contains("\\u") || text.contains(DISGUISE) {
        return None;
    }
    let (mut disguised, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('\\') {
        disguised += before;
        if let Some((_, tail)) = pair(after, '\\') {
            disguised.push(DISGUISE);
            disguised += &after[..after.len() - tail.len()].replace('\\', &DISGUISE.to_string());
            rest = tail;
        } else {
            // In `\\u`, the second backslash starts no escape.
            rest = after.strip_prefix('\\').unwrap_or(after);
            disguised += if rest.len() < after.len() {
                "\\\\"
            } else {
                "\\"
            };
        }
    }
    disguised.contains(DISGUISE).then(|| disguised + rest)
}

/// Between double quotes a pair becomes its character. Elsewhere it is plain text again.
pub(crate) fn repair(scalar: &str, is_double_quoted: bool) -> String {
    if !is_double_quoted {
        return scalar.replace(DISGUISE, "\\");
    }
    let (mut repaired, mut rest) = (String::new(), scalar);
    while let Some((before, after)) = rest.split_once(DISGUISE) {
        let (character, tail) = pair(after, DISGUISE).unwrap_or((DISGUISE, after));
        repaired += before;
        repaired.push(character);
        rest = tail;
    }
    repaired + rest
}

/// Reads a pair from just after its first backslash. Returns its character and the text that follows.
fn pair(text: &str, backslash: char) -> Option<(char, &str)> {
    let (high, rest) = unit(text)?;
    let (low, rest) = unit(rest.strip_prefix(backslash)?)?;
    let character = char::decode_utf16([high, low]).next()?.ok()?;
    (character.len_utf16() == 2).then_some((character, rest))
}

fn unit(text: &str) -> Option<(u16, &str)> {
    let (digits, rest) = text.strip_prefix('u')?.split_at_checked(4)?;
    Some((u16::from_str_radix(digits, 16).ok()?, rest))
}

#[cfg(test)]
mod tests {
    use crate::{Error, Node, Rules};

    fn parse(text: &str) -> Result<Node, Error> {
        let rules = Rules {
            max_depth: 8,
            max_copied_bytes: 0,
            is_foreign: false,
            is_data: true,
        };
        crate::parse(text, rules)
    }

    #[test]
    fn a_pair_is_a_character_only_between_double_quotes() {
        for (written, read) in [
            (r#""a\ud83d\ude80\uD83D\uDE80\u00e9""#, "a🚀🚀é"),
            (r#""\\\ud83d\ude80\\ud83d\\ude80""#, r"\🚀\ud83d\ude80"),
            (r"'\ud83d\ude80'", r"\ud83d\ude80"),
            (r"C:\ud83d\ude80", r"C:\ud83d\ude80"),
        ] {
            let root = parse(&format!("{written}: {written}")).unwrap();
            assert_eq!(root.get(read).and_then(|value| value.text()), Some(read));
        }
        for half in [r#"a: "\ud83d""#, r#"a: "\ude80\ud83d""#] {
            assert!(parse(half).is_err());
        }
    }
}
