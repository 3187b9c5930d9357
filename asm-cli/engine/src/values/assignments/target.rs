//! The part of `--set` before the equals sign, such as `ipRange[0].startingIp`.

use crate::terminal::failure::{Failure, Result};

#[derive(Debug, Eq, PartialEq)]
pub enum Segment {
    /// After a dot. It is an index if the value before it is a list: `ipRange.0`.
    Word(String),
    /// In brackets and quotes, for a name that holds a dot: `["rack.row"]`.
    Quoted(String),
    /// In brackets: `[0]`, `[-1]` for the last item, or `[+]` for a new one.
    Index(String),
}

/// Reads a target from the start of `text`. Returns it with what follows its `=`, if there is one.
///
/// The errors never quote `text`, which may hold a secret.
pub fn parse(text: &str) -> Result<(Vec<Segment>, Option<&str>)> {
    let malformed =
        || Failure::usage("the member is not of the form name, outer.inner, list[0] or list[+]");
    let (mut segments, mut rest) = (Vec::new(), text);
    loop {
        let (segment, after) = if let Some(inside) = rest.strip_prefix("[\"") {
            let (name, after) = inside.split_once("\"]").ok_or_else(malformed)?;
            (Segment::Quoted(name.to_owned()), after)
        } else if let Some(inside) = rest.strip_prefix('[') {
            let (index, after) = inside.split_once(']').ok_or_else(malformed)?;
            (Segment::Index(index.to_owned()), after)
        } else {
            let word = if segments.is_empty() {
                rest
            } else {
                rest.strip_prefix('.').ok_or_else(malformed)?
            };
            let (word, after) = word.split_at(word.find(['.', '[', '=']).unwrap_or(word.len()));
            if word.is_empty() {
                return Err(malformed());
            }
            (Segment::Word(word.to_owned()), after)
        };
        segments.push(segment);
        rest = after;
        if rest.is_empty() || rest.starts_with('=') {
            return Ok((segments, rest.strip_prefix('=')));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_value_starts_at_the_first_equals_sign_outside_brackets() {
        let (segments, value) = parse(r#"a[+].b["c.d=e"].0=f=g"#).unwrap();
        let expected = [
            Segment::Word("a".into()),
            Segment::Index("+".into()),
            Segment::Word("b".into()),
            Segment::Quoted("c.d=e".into()),
            Segment::Word("0".into()),
        ];
        assert_eq!((&segments[..], value), (&expected[..], Some("f=g")));
        for text in ["", "=x", "a..b=x", "a.=x", "a[0=x", "a[0]b=x"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
