//! Gives each scalar of a tree the type that the spec expects at its place.

use asm_runtime::__private::wire::{Body, Field, Kind, View, WireError, decode, type_of};
use asm_runtime::Value;

use super::{Content, Error, Node};
use crate::values::member_path::{MemberPath, Step};
use crate::values::schema;

/// A node as a value of the spec's types.
pub trait ValueNode {
    /// The node as a value of this type. What does not fit is left for a codec to refuse.
    fn to_value(&self, kind: Kind) -> Value;

    /// The node as a value of the type that `sample` has.
    fn to_value_like(&self, sample: &dyn Field) -> Value;

    /// The line that a path leads to, or that of as much of the path as exists.
    fn line_of(&self, path: &MemberPath) -> usize;

    /// Like [`Self::line_of`], for a path as a codec writes it, such as `components[2].id`.
    fn line_of_text(&self, path: &str) -> usize;

    /// Adds the line to a codec's error about this node's value.
    fn locate(&self, error: &WireError) -> Error {
        Error::new(self.line_of_text(&error.path()), error.to_string())
    }
}

impl ValueNode for Node {
    fn to_value(&self, kind: Kind) -> Value {
        match &self.content {
            _ if self.is_null() => Value::null(),
            Content::Scalar { text, is_plain } if *is_plain => plain_scalar(text, kind),
            Content::Scalar { text, .. } => text.as_str().into(),
            Content::List(items) => list(items, schema::item_kind(kind)),
            Content::Map(entries) => {
                let tag = schema::tag_of(kind).and_then(|tag| self.get(tag)?.text());
                let model = schema::model_of(kind, tag);
                let members = entries.iter().map(|entry| {
                    let kind = schema::member_kind(kind, model, &entry.key);
                    (&entry.key, entry.value.to_value(kind))
                });
                members.collect()
            }
        }
    }

    fn to_value_like(&self, sample: &dyn Field) -> Value {
        match (sample.view(), self.items()) {
            // A list of models chosen at run time has no `Kind` that names its items.
            (View::List(sample), Some(items)) => list(items, sample.item_kind()),
            _ => self.to_value(sample.kind_of()),
        }
    }

    fn line_of(&self, path: &MemberPath) -> usize {
        let (mut node, mut line) = (self, self.at.line);
        for step in &path.0 {
            let next = match step {
                Step::Member(name) => node.entry(name).map(|entry| (&entry.value, entry.at.line)),
                Step::Item(position) => item(node, *position).map(|item| (item, item.at.line)),
            };
            let Some(next) = next else { break };
            (node, line) = next;
        }
        line
    }

    fn line_of_text(&self, path: &str) -> usize {
        line_at(self, path, self.at.line)
    }
}

fn item(list: &Node, position: usize) -> Option<&Node> {
    list.items()?.get(position)
}

/// A codec does not quote a name that holds a dot, so each key is tried as the start of the path.
fn line_at(node: &Node, path: &str, line: usize) -> usize {
    let path = path.strip_prefix('.').unwrap_or(path);
    let in_item = || {
        let (position, rest) = path.strip_prefix('[')?.split_once(']')?;
        let item = item(node, position.parse().ok()?)?;
        Some(line_at(item, rest, item.at.line))
    };
    let in_member = || {
        node.entries()?.iter().find_map(|entry| {
            let rest = path.strip_prefix(&entry.key)?;
            let is_whole_name = rest.is_empty() || rest.starts_with(['.', '[']);
            is_whole_name.then(|| line_at(&entry.value, rest, entry.at.line))
        })
    };
    in_item().or_else(in_member).unwrap_or(line)
}

fn list(items: &[Node], item_kind: Kind) -> Value {
    items.iter().map(|item| item.to_value(item_kind)).collect()
}

/// Unquoted text as a value of this type. What does not fit is typed as JSON would type it.
pub fn plain_scalar(text: &str, kind: Kind) -> Value {
    // Leading zeros and a plus are not JSON, but are clear where a number is due.
    let integer = || text.parse::<i64>().ok().map(Value::from);
    let fraction = || Value::from(text).as_f64().map(Value::from);
    let typed = match kind {
        Kind::Text | Kind::Secret => return text.into(),
        Kind::Enum(table) if !table.is_integer => return text.into(),
        Kind::Integer | Kind::Enum(_) => integer(),
        Kind::Number => json_number(text).or_else(integer).or_else(fraction),
        Kind::Boolean => match text.to_ascii_lowercase().as_str() {
            "true" | "yes" | "on" => Some(true.into()),
            "false" | "no" | "off" => Some(false.into()),
            _ => None,
        },
        _ => None,
    };
    typed.unwrap_or_else(|| match text {
        "Null" | "NULL" => Value::null(),
        "true" | "True" | "TRUE" => true.into(),
        "false" | "False" | "FALSE" => false.into(),
        _ => json_number(text).unwrap_or_else(|| text.into()),
    })
}

/// A number with every digit kept, if the text is one in JSON.
fn json_number(text: &str) -> Option<Value> {
    let value = decode::<Value>(Body::from_text(text)).ok()?;
    matches!(type_of(&value), "integer" | "number").then_some(value)
}
