//! Converts between JSON text and an untyped [`Value`].

use super::scan::Scanner;
use super::strings::push_string;
use crate::wire::value::Node;
use crate::wire::{Result, Value, scalar};

pub(crate) fn parse(text: &str) -> Result<Value> {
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

/// Parses kept members, stored as `,"key":value` each. They were validated when they were stored.
pub(in crate::wire) fn members(text: &str) -> Vec<(String, Value)> {
    let mut scanner = Scanner::new(text);
    std::iter::from_fn(|| {
        let key = scanner.next_key().ok()??;
        Some((key.into_owned(), read_value(&mut scanner).ok()?))
    })
    .collect()
}

/// `"name":`
pub(in crate::wire) fn key(name: &str) -> String {
    let mut out = String::new();
    push_string(&mut out, name);
    out.push(':');
    out
}

/// Whether an object or a list was just opened, so that no comma is due.
#[inline]
fn is_at_start(out: &str) -> bool {
    matches!(out.as_bytes().last(), Some(b'{' | b'['))
}

#[inline]
pub(super) fn push_comma(out: &mut String) {
    if !is_at_start(out) {
        out.push(',');
    }
}

/// Appends text that starts with a comma, and drops that comma after an opening bracket.
#[inline]
pub(super) fn push_parts(out: &mut String, parts: &str) {
    match is_at_start(out) {
        true => out.push_str(parts.strip_prefix(',').unwrap_or(parts)),
        false => out.push_str(parts),
    }
}

#[inline]
pub(super) fn push_key(out: &mut String, name: &str) {
    push_comma(out);
    push_string(out, name);
    out.push(':');
}

/// Appends `,"name":value`.
pub(in crate::wire) fn push_member(out: &mut String, name: &str, value: &Value) {
    push_key(out, name);
    push_value(out, value);
}

pub(in crate::wire) fn push_value(out: &mut String, value: &Value) {
    match &value.0 {
        Node::Null => out.push_str("null"),
        Node::Boolean(value) => out.push_str(scalar::boolean_text(*value)),
        Node::Number(digits) => out.push_str(digits),
        Node::Text(text) => push_string(out, text),
        Node::Secret(secret) => push_string(out, secret.expose()),
        Node::List(items) => {
            out.push('[');
            for item in items {
                push_comma(out);
                push_value(out, item);
            }
            out.push(']');
        }
        Node::Object(members) => {
            out.push('{');
            for (name, member) in members {
                push_member(out, name, member);
            }
            out.push('}');
        }
    }
}
