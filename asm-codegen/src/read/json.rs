//! Parses JSON into the same tree as YAML. The YAML parser is slower.

use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use super::FatalError;
use super::tree::{Entries, Entry, Insert, Kind, Node};
use super::yaml::{MAX_DEPTH, too_deep};
use crate::diagnostics::Span;

pub(super) fn parse(text: &str, file: usize, insert: Insert<'_>) -> Result<Node, FatalError> {
    let mut builder = Builder {
        text,
        insert,
        offset: 0,
        span: Span::after(file, ""),
        depth: 0,
    };
    let mut reader = serde_json::Deserializer::from_str(text);
    let root = (&mut builder).deserialize(&mut reader);
    root.and_then(|root| reader.end().map(|()| root))
        .map_err(|error| {
            // serde_json counts a column in bytes.
            let line = text
                .lines()
                .nth(error.line().saturating_sub(1))
                .unwrap_or_default();
            let before = line
                .char_indices()
                .take_while(|it| it.0 + 1 < error.column());
            let span = Span {
                file,
                line: error.line(),
                column: before.count(),
                width: 1,
            };
            if builder.depth > MAX_DEPTH {
                return too_deep(span);
            }
            let cause = error.to_string();
            let cause = cause.split(" at line ").next().unwrap_or_default();
            let help = if error.is_eof() {
                "the file may have been cut short: fetch it again"
            } else {
                "check the commas, quotes and brackets here; JSON has no comments"
            };
            FatalError::new(span, format!("this is not valid JSON: {cause}"), help)
        })
}

/// serde_json gives no positions, but it lends each string that has no escape, and the address of that
/// slice is its position. Any other value gets the position of the last such string, usually its key.
struct Builder<'a> {
    text: &'a str,
    insert: Insert<'a>,
    /// The last known position, in bytes and as a span.
    offset: usize,
    span: Span,
    depth: usize,
}

impl Builder<'_> {
    fn move_to(&mut self, slice: &str) {
        let offset = slice
            .as_ptr()
            .addr()
            .wrapping_sub(self.text.as_ptr().addr());
        let Some(passed) = self.text.get(self.offset..offset) else {
            return;
        };
        if let Some((lines, last)) = passed.rsplit_once('\n') {
            self.span.line += lines.matches('\n').count() + 1;
            self.span.column = last.chars().count();
        } else {
            self.span.column += passed.chars().count();
        }
        self.offset = offset;
    }

    fn scalar(&self, value: impl ToString, quoted: bool) -> Node {
        let text = value.to_string();
        Node::new(self.span, Kind::Scalar { text, quoted })
    }

    fn nested<E: de::Error>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Kind, E>,
    ) -> Result<Node, E> {
        let span = self.span;
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(E::custom("too deep"));
        }
        let kind = read(self)?;
        self.depth -= 1;
        Ok(Node::new(span, kind))
    }
}

impl<'de> DeserializeSeed<'de> for &mut Builder<'_> {
    type Value = Node;

    fn deserialize<D: de::Deserializer<'de>>(self, reader: D) -> Result<Node, D::Error> {
        reader.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Builder<'_> {
    type Value = Node;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Node, E> {
        Ok(self.scalar("null", false))
    }

    fn visit_bool<E>(self, value: bool) -> Result<Node, E> {
        Ok(self.scalar(value, false))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Node, E> {
        Ok(self.scalar(value, false))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Node, E> {
        Ok(self.scalar(value, false))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Node, E> {
        // Unlike `Display`, this keeps the fraction of `2.0`.
        Ok(self.scalar(format_args!("{value:?}"), false))
    }

    fn visit_str<E>(self, text: &str) -> Result<Node, E> {
        Ok(self.scalar(text, true))
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<Node, E> {
        self.move_to(text);
        Ok(self.scalar(text, true))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Node, A::Error> {
        self.nested(|builder| {
            let mut items = Vec::new();
            while let Some(mut item) = list.next_element_seed(&mut *builder)? {
                // An item has no key, so a map is placed at its own first key.
                if let Some((_, first)) = item.entries().and_then(Entries::first) {
                    item.span = first.key;
                }
                items.push(item);
            }
            Ok(Kind::List(items))
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Node, A::Error> {
        self.nested(|builder| {
            let mut entries = Entries::default();
            while let Some(Node {
                span: key, kind, ..
            }) = map.next_key_seed(&mut *builder)?
            {
                let value = map.next_value_seed(&mut *builder)?;
                if let Kind::Scalar { text, .. } = kind {
                    (builder.insert)(&mut entries, text, Entry { key, value });
                }
            }
            Ok(Kind::Map(entries))
        })
    }
}
