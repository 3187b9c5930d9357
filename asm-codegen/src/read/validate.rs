//! Holds a tree against the shape of a file. What does not fit is reported, and taken out of the
//! tree, so that the tree and the values stay in step.

use std::mem;

use super::schema::{Field, Shape};
use super::tree::{Entries, Entry, Kind, Node};
use super::values::Value;
use crate::diagnostics::{Report, Span, nearest};

/// Nothing if a required key of the file itself is missing or wrong.
pub(super) fn file(root: &mut Node, report: &mut Report) -> Option<Value> {
    let mut conform = Conform {
        report,
        damaged: false,
    };
    conform.node(root, Shape::of_file(), root.span)
}

struct Conform<'a> {
    report: &'a mut Report,
    /// Whether a part of the current item has been left out.
    damaged: bool,
}

impl Conform<'_> {
    /// `key` is where the node is named.
    fn node(&mut self, node: &mut Node, shape: &Shape, key: Span) -> Option<Value> {
        let at = node.span_or(key);
        let Some(chosen) = choose(shape, node) else {
            self.mismatch(node, shape, at);
            return None;
        };
        if node.is_null() && matches!(chosen, Shape::Map { .. } | Shape::Struct(_)) {
            node.kind = Kind::Map(Entries::new());
        }
        let value = match (chosen, &mut node.kind) {
            (Shape::Null, _) => Some(Value::NULL),
            (Shape::List { item, length }, Kind::List(items)) => {
                self.list(items, item, *length, at)
            }
            (Shape::Map { key, value }, Kind::Map(entries)) => {
                let typed = entries.len();
                let map = self.map(entries, key, value);
                node.thinned = entries.len() < typed;
                Some(map)
            }
            (Shape::Struct(fields), Kind::Map(entries)) => self.fields(entries, fields, at),
            (_, Kind::Scalar { text, .. }) => self.scalar(text, chosen, at),
            _ => None,
        };
        node.damaged = self.damaged;
        value
    }

    fn scalar(&mut self, text: &str, shape: &Shape, at: Span) -> Option<Value> {
        let wrong = |help: String| {
            let message = format!("expected {}, found `{text}`", shape.describe());
            (message, help)
        };
        let value = match shape {
            Shape::Boolean => {
                Value::boolean(text).ok_or_else(|| wrong("write one of these two words".into()))
            }
            Shape::Integer { max } => Value::integer(text, *max)
                .ok_or_else(|| wrong(format!("write a number up to {max}, with no leading zero"))),
            Shape::Word(words) if !words.iter().any(|word| word == text) => {
                let help = self.report.suggest(text, words.iter().map(String::as_str));
                Err((format!("unknown value `{text}`"), help))
            }
            Shape::Parsed { what, mistake } => match mistake(text) {
                Some(help) => Err((format!("`{text}` is not a {what}"), help)),
                None => plain_text(text),
            },
            _ => plain_text(text),
        };
        value
            .map_err(|(message, help)| self.report.error(at, message, help))
            .ok()
    }

    fn list(
        &mut self,
        items: &mut Vec<Node>,
        shape: &Shape,
        length: Option<usize>,
        at: Span,
    ) -> Option<Value> {
        if let Some(length) = length.filter(|length| *length != items.len()) {
            let message = format!("expected {length} items, found {}", items.len());
            self.report
                .error(at, message, "give the first and the last");
            return None;
        }
        let mut values = Vec::new();
        items.retain_mut(|item| {
            let value = self.node(item, shape, item.span);
            self.keep(value.map(|value| values.push(value)), "", item)
        });
        (length.is_none_or(|length| length == values.len())).then(|| Value::list(values))
    }

    /// Each entry is an item of its own: damage in one casts no doubt on the others.
    fn map(&mut self, entries: &mut Entries, keys: &Shape, shape: &Shape) -> Value {
        let outer = self.damaged;
        let mut values = Vec::new();
        entries.retain(|name, entry| {
            self.damaged = false;
            let key = self.key(name, keys, entry.key);
            let value = self.node(&mut entry.value, shape, entry.key);
            let kept = key.zip(value).map(|pair| values.push(pair));
            self.keep(kept, name, &entry.value)
        });
        self.damaged = outer;
        Value::map(values)
    }

    fn key(&mut self, name: &str, shape: &Shape, at: Span) -> Option<Value> {
        // Otherwise `404` and `0x194` would be one key twice.
        if matches!(shape, Shape::Integer { .. }) && !name.bytes().all(|it| it.is_ascii_digit()) {
            let message = format!("expected a status, found `{name}`");
            self.report.error(at, message, "write three digits");
            return None;
        }
        self.scalar(name, shape, at)
    }

    fn fields(&mut self, entries: &mut Entries, fields: &[Field], at: Span) -> Option<Value> {
        let meant = self.remove_unknown(entries, fields);
        let mut values = Vec::new();
        let mut complete = true;
        for field in fields {
            let key = field.key.as_str();
            let value = match entries.get_mut(key) {
                Some(entry) if entry.value.is_null() && !field.required => {
                    entries.shift_remove(key);
                    continue;
                }
                Some(entry) => self.field(entry, field),
                None if !field.required => continue,
                None if meant.contains(&key) => None,
                None => {
                    let help = format!("add `{key}`. {}", field.doc);
                    self.report.error(at, format!("`{key}` is missing"), help);
                    None
                }
            };
            if let Some(value) = value {
                values.push((Value::text(key), value));
            } else {
                complete &= !field.required;
                if let Some(entry) = entries.shift_remove(key) {
                    self.keep(None, key, &entry.value);
                }
            }
        }
        complete.then(|| Value::map(values))
    }

    /// Damage in a field counts for the whole struct, but marks no other field itself.
    fn field(&mut self, entry: &mut Entry, field: &Field) -> Option<Value> {
        let outer = mem::take(&mut self.damaged);
        let value = self.node(&mut entry.value, &field.shape, entry.key);
        self.damaged |= outer;
        value
    }

    /// Reports unknown keys, and returns those that they seem to stand for.
    ///
    /// A slip whose value fits is read as the key that was meant, so that it hides no other mistake.
    fn remove_unknown<'f>(&mut self, entries: &mut Entries, fields: &'f [Field]) -> Vec<&'f str> {
        let keys = || fields.iter().map(|field| field.key.as_str());
        let is_known = |name: &String| keys().any(|key| key == name);
        let mut meant = Vec::new();
        if entries.keys().all(is_known) {
            return meant;
        }
        let (known, unknown): (Entries, Entries) =
            (mem::take(entries).into_iter()).partition(|(name, _)| is_known(name));
        *entries = known;
        for (name, entry) in unknown {
            let near = nearest(&name, keys());
            let help = match near {
                Some(near) => format!("did you mean `{near}`?"),
                None if entry.value.is_blank() && name.contains(' ') => {
                    "between `{` and `}`, put text that holds a comma in quotes".to_owned()
                }
                None => format!(
                    "the keys here are `{}`",
                    Vec::from_iter(keys()).join("`, `")
                ),
            };
            (self.report).error(entry.key, format!("unknown key `{name}`"), help);
            meant.extend(near);
            match fields.iter().find(|field| Some(&*field.key) == near) {
                Some(field)
                    if !entries.contains_key(&field.key)
                        && choose(&field.shape, &entry.value).is_some() =>
                {
                    entries.insert(field.key.clone(), entry);
                }
                _ => {
                    near.inspect(|near| self.report.lose(near));
                    self.keep(None, &name, &entry.value);
                }
            }
        }
        meant
    }

    /// Whether a node was read. If it was not, notes what is lost with it.
    fn keep(&mut self, read: Option<()>, name: &str, node: &Node) -> bool {
        if read.is_none() {
            self.damaged = true;
            self.report.lose(name);
            node.lose(self.report);
        }
        read.is_some()
    }

    fn mismatch(&mut self, node: &Node, shape: &Shape, at: Span) {
        let expected = shape.describe();
        let found = match &node.kind {
            Kind::Scalar { .. } if node.is_blank() => "nothing",
            Kind::Scalar { quoted: true, .. } => "quoted text",
            Kind::Scalar { .. } => "text",
            Kind::List(_) => "a list",
            Kind::Map(_) => "a map",
        };
        let help = match (shape, &node.kind) {
            _ if node.is_blank() => "give a value, and check the indentation of the next line",
            (Shape::Integer { .. } | Shape::Boolean, Kind::Scalar { .. }) => "remove the quotes",
            (Shape::List { .. }, _) => "write the items as `[a, b]`, even if there is only one",
            (Shape::Text, _) => "put text that starts with `[` or `{`, or holds `: `, in quotes",
            _ if expected.contains("map") => "write a `key: value` for each entry, with no `-`",
            _ => "give a single value",
        };
        (self.report).error(at, format!("expected {expected}, found {found}"), help);
    }
}

/// The shape, or the one of its choices, that is a word, a list or a map as the node is.
fn choose<'s>(shape: &'s Shape, node: &Node) -> Option<&'s Shape> {
    let fits = match shape {
        Shape::Either(shapes) => {
            let null = (shapes.iter()).find(|it| matches!(it, Shape::Null) && node.is_null());
            return null.or_else(|| shapes.iter().find_map(|shape| choose(shape, node)));
        }
        Shape::Null => node.is_null(),
        Shape::List { .. } => matches!(node.kind, Kind::List(_)),
        Shape::Map { .. } | Shape::Struct(_) => node.entries().is_some() || node.is_null(),
        Shape::Integer { .. } | Shape::Boolean => node.unquoted().is_some_and(|it| !it.is_empty()),
        Shape::Text | Shape::Parsed { .. } | Shape::Word(_) => node.text().is_some(),
    };
    fits.then_some(shape)
}

/// Refuses what rustc refuses in comments and literals, or XML cannot carry.
fn plain_text(text: &str) -> Result<Value, (String, String)> {
    let is_unfit = |c: &char| {
        (c.is_control() && !matches!(c, '\n' | '\t'))
            || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    match text.chars().find(is_unfit) {
        None => Ok(Value::text(text)),
        Some(c) => Err((
            format!("this text holds the control character U+{:04X}", c as u32),
            "remove it; in double quotes, write a backslash as `\\\\`".to_owned(),
        )),
    }
}
