//! Between JSON text and a [`Value`].

use super::scan::Scanner;
use super::strings::push_string;
use crate::wire::value::Node;
use crate::wire::{Result, Value, scalar};

pub(in crate::wire) fn parse(text: &str) -> Result<Value> {
    let mut scanner = Scanner::new(text);
    let value = read_value(&mut scanner)?;
    scanner.end()?;
    Ok(value)
}

pub(super) fn read_value(scanner: &mut Scanner<'_>) -> Result<Value> {
    let node = match scanner.peek() {
        b'"' => Node::Text(scanner.string()?.into_owned()),
        b'{' => {
            scanner.open()?;
            let mut members = Vec::new();
            while let Some(key) = scanner.next_key()? {
                members.push((key.into_owned(), read_value(scanner)?));
            }
            Node::Object(members)
        }
        b'[' => {
            scanner.open()?;
            let mut items = Vec::new();
            while scanner.next_item()? {
                items.push(read_value(scanner)?);
            }
            Node::List(items)
        }
        _ => match scanner.bare()? {
            "null" => Node::Null,
            "true" => Node::Boolean(true),
            "false" => Node::Boolean(false),
            digits => Node::Number(digits.into()),
        },
    };
    Ok(Value(node))
}

/// The members in text made of `,"key":value`, which was checked when it was kept.
pub(in crate::wire) fn members(text: &str) -> Vec<(String, Value)> {
    let mut scanner = Scanner::new(text);
    std::iter::from_fn(|| {
        let key = scanner.next_key().ok()??;
        Some((key.into_owned(), read_value(&mut scanner).ok()?))
    })
    .collect()
}

/// `,"name":`
pub(in crate::wire) fn key(name: &str) -> String {
    let mut out = String::new();
    push_key(&mut out, name);
    out
}

#[inline]
pub(super) fn push_key(out: &mut String, name: &str) {
    out.push(',');
    push_string(out, name);
    out.push(':');
}

/// Appends `,"name":value`.
pub(in crate::wire) fn push_member(out: &mut String, name: &str, value: &Value) {
    push_key(out, name);
    push_value(out, value);
}

pub(in crate::wire) fn push_value(out: &mut String, value: &Value) {
    let start = out.len();
    match &value.0 {
        Node::Null => out.push_str("null"),
        Node::Boolean(value) => out.push_str(scalar::boolean_text(*value)),
        Node::Number(digits) => out.push_str(digits),
        Node::Text(text) => push_string(out, text),
        Node::Secret(secret) => push_string(out, secret.expose()),
        Node::List(items) => {
            for item in items {
                out.push(',');
                push_value(out, item);
            }
            enclose(out, start, "[", ']');
        }
        Node::Object(members) => {
            for (name, member) in members {
                push_member(out, name, member);
            }
            enclose(out, start, "{", '}');
        }
    }
}

/// Brackets the parts written since `start`. Each began with a comma, so that none had to know
/// whether it was the first; the first comma becomes the opening bracket.
#[inline]
pub(super) fn enclose(out: &mut String, start: usize, opening: &str, closing: char) {
    if out.len() == start {
        out.push_str(opening);
    } else {
        out.replace_range(start..=start, opening);
    }
    out.push(closing);
}
