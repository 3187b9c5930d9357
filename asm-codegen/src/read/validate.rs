//! Validates a tree against the schema. Invalid nodes are reported and removed, so that positions in
//! the tree still match the deserialized values.

use std::mem;

use super::deserialize::Value;
use super::schema::{Field, Schema};
use super::tree::{Entries, Entry, Kind, Node};
use crate::diagnostics::{Report, Span, nearest};

/// Returns `None` if a required top-level key is missing or invalid.
pub(super) fn file(root: &mut Node, report: &mut Report) -> Option<Value> {
    let mut validator = Validator {
        report,
        has_errors: false,
    };
    validator.node(root, Schema::of_file(), root.span)
}

struct Validator<'a> {
    report: &'a mut Report,
    /// Whether an invalid part of the current item was dropped.
    has_errors: bool,
}

impl Validator<'_> {
    /// `key` is the position of the node's key.
    fn node(&mut self, node: &mut Node, schema: &Schema, key: Span) -> Option<Value> {
        let at = node.span_or(key);
        let Some(chosen) = choose(schema, node) else {
            self.mismatch(node, schema, at);
            return None;
        };
        if node.is_null() && matches!(chosen, Schema::Map { .. } | Schema::Struct(_)) {
            node.kind = Kind::Map(Entries::default());
        }
        let value = match (chosen, &mut node.kind) {
            (Schema::Null, _) => Some(Value::NULL),
            (Schema::List { item, length }, Kind::List(items)) => {
                self.list(items, item, *length, at)
            }
            (Schema::Map { key, value }, Kind::Map(entries)) => {
                let typed = entries.len();
                let map = self.map(entries, key, value);
                node.lost_entries = entries.len() < typed;
                Some(map)
            }
            (Schema::Struct(fields), Kind::Map(entries)) => self.fields(entries, fields, at),
            (_, Kind::Scalar { text, .. }) => self.scalar(text, chosen, at),
            _ => None,
        };
        node.has_errors = self.has_errors;
        value
    }

    fn scalar(&mut self, text: &str, schema: &Schema, at: Span) -> Option<Value> {
        let wrong = |help: String| {
            let message = format!("expected {}, found `{text}`", schema.describe());
            (message, help)
        };
        let value = match schema {
            Schema::Boolean => {
                Value::boolean(text).ok_or_else(|| wrong("write one of these two words".into()))
            }
            Schema::Integer { max } => Value::integer(text, *max)
                .ok_or_else(|| wrong(format!("write a number up to {max}, with no leading zero"))),
            Schema::Signed => Value::signed(text)
                .ok_or_else(|| wrong("write a number of 64 bits, with no leading zero".to_owned())),
            Schema::Word(words) if !words.iter().any(|word| word == text) => {
                let help = self.report.suggest(text, words.iter().map(String::as_str));
                Err((format!("unknown value `{text}`"), help))
            }
            Schema::Parsed { what, mistake } => match mistake(text) {
                Some(help) => Err((format!("`{text}` is not a {what}"), help)),
                None => plain_text(text),
            },
            Schema::WireName => Ok(Value::text(text)),
            _ => plain_text(text),
        };
        value
            .map_err(|(message, help)| self.report.error(at, message, help))
            .ok()
    }

    fn list(
        &mut self,
        items: &mut Vec<Node>,
        schema: &Schema,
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
            let value = self.node(item, schema, item.span);
            self.keep(value.map(|value| values.push(value)), "", item)
        });
        (length.is_none_or(|length| length == values.len())).then(|| Value::list(values))
    }

    /// Entries are independent: a mistake in one does not suppress errors in the others.
    fn map(&mut self, entries: &mut Entries, keys: &Schema, schema: &Schema) -> Value {
        let outer = self.has_errors;
        let mut values = Vec::new();
        entries.retain(|name, entry| {
            self.has_errors = false;
            let key = self.key(name, keys, entry.key);
            let value = self.node(&mut entry.value, schema, entry.key);
            let kept = key.zip(value).map(|pair| values.push(pair));
            self.keep(kept, name, &entry.value)
        });
        self.has_errors = outer;
        Value::map(values)
    }

    fn key(&mut self, name: &str, schema: &Schema, at: Span) -> Option<Value> {
        // Allow only decimal digits, or `404` and `0x194` would be an undetected duplicate.
        if matches!(schema, Schema::Integer { .. }) && !name.bytes().all(|it| it.is_ascii_digit()) {
            let message = format!("expected a status, found `{name}`");
            self.report.error(at, message, "write three digits");
            return None;
        }
        self.scalar(name, schema, at)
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

    /// An invalid field makes its struct invalid. Its siblings are still checked.
    fn field(&mut self, entry: &mut Entry, field: &Field) -> Option<Value> {
        let outer = mem::take(&mut self.has_errors);
        let value = self.node(&mut entry.value, &field.schema, entry.key);
        self.has_errors |= outer;
        value
    }

    /// Reports unknown keys, and returns the known keys that they are probably typos of.
    ///
    /// If its value fits, a misspelt key is read as the intended one, so that it is checked too.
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
                        && choose(&field.schema, &entry.value).is_some() =>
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

    /// Whether a node is valid. If not, marks the names in it as lost.
    fn keep(&mut self, read: Option<()>, name: &str, node: &Node) -> bool {
        if read.is_none() {
            self.has_errors = true;
            self.report.lose(name);
            node.lose(self.report);
        }
        read.is_some()
    }

    fn mismatch(&mut self, node: &Node, schema: &Schema, at: Span) {
        let expected = schema.describe();
        let found = match &node.kind {
            Kind::Scalar { .. } if node.is_blank() => "nothing",
            Kind::Scalar { quoted: true, .. } => "quoted text",
            Kind::Scalar { .. } => "text",
            Kind::List(_) => "a list",
            Kind::Map(_) => "a map",
        };
        let help = match (schema, &node.kind) {
            _ if node.is_blank() => "give a value, and check the indentation of the next line",
            (Schema::Integer { .. } | Schema::Signed | Schema::Boolean, Kind::Scalar { .. }) => {
                "remove the quotes"
            }
            (Schema::List { .. }, _) => "write the items as `[a, b]`, even if there is only one",
            (Schema::Text | Schema::WireName, _) => {
                "put text that starts with `[` or `{`, or holds `: `, in quotes"
            }
            _ if expected.contains("map") => "write a `key: value` for each entry, with no `-`",
            _ => "give a single value",
        };
        (self.report).error(at, format!("expected {expected}, found {found}"), help);
    }
}

/// Picks the alternative of the schema that has the node's form: scalar, list or map.
fn choose<'s>(schema: &'s Schema, node: &Node) -> Option<&'s Schema> {
    let fits = match schema {
        Schema::Either(schemas) => {
            let null = (schemas.iter()).find(|it| matches!(it, Schema::Null) && node.is_null());
            return null.or_else(|| schemas.iter().find_map(|schema| choose(schema, node)));
        }
        Schema::Null => node.is_null(),
        Schema::List { .. } => matches!(node.kind, Kind::List(_)),
        Schema::Map { .. } | Schema::Struct(_) => node.entries().is_some() || node.is_null(),
        Schema::Integer { .. } | Schema::Signed | Schema::Boolean => {
            node.unquoted().is_some_and(|it| !it.is_empty())
        }
        Schema::Text | Schema::WireName | Schema::Parsed { .. } | Schema::Word(_) => {
            node.text().is_some()
        }
    };
    fits.then_some(schema)
}

/// Whether rustc forbids the character in comments and literals, or XML cannot carry it.
pub(crate) fn is_unfit(c: char) -> bool {
    (c.is_control() && !matches!(c, '\n' | '\t'))
        || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn plain_text(text: &str) -> Result<Value, (String, String)> {
    match text.chars().find(|c| is_unfit(*c)) {
        None => Ok(Value::text(text)),
        Some(c) => Err((
            format!("this text holds the control character U+{:04X}", c as u32),
            "remove it; in double quotes, write a backslash as `\\\\`".to_owned(),
        )),
    }
}
