//! The reply that a simulator gives to a call that has no state.
//!
//! A spec lacks patterns and limits, so a value that the simulator makes up could break them. Where a
//! reply has such rules and no example, one is made here, while the document is at hand.

use regex_syntax::hir::{Class, Hir, HirKind};
use serde_json::{Map, Value, json};

use crate::import::document::{Document, Node};

/// The simulator fills the optional members of this many levels of objects, and so does this module.
const FULL_LEVELS: usize = 2;
/// How many schemas are visited for one reply at most. Stripe's refer to each other without end.
const MOST_SCHEMAS: usize = 2000;
const DEEPEST: usize = 24;

/// The document's example for a reply in JSON, or else a value that keeps its schema's rules.
pub(super) fn of_reply<'a>(document: &'a Document, reply: Node<'a>) -> Option<String> {
    let mut offers = reply
        .peek("content")
        .into_iter()
        .flat_map(Node::peek_entries);
    let media = offers
        .find(|(name, _)| name.contains("json"))
        .map_or(reply, |(_, media)| media);
    let mut maker = Maker {
        document,
        has_rules: false,
        visits: 0,
        ancestors: Vec::new(),
    };
    let named = media.peek("examples").and_then(|examples| {
        let (name, example) = examples.peek_entries().next()?;
        // Swagger 2.0 has the example itself under its media type.
        if name.contains('/') {
            Some(example)
        } else {
            maker.target(example)?.peek("value")
        }
    });
    let schema = media.peek("schema")?;
    let value = match media.peek("example").or(named) {
        Some(example) => to_json(example),
        None => maker.value(schema, "", 0).filter(|_| maker.has_rules)?,
    };
    Some(value.to_string())
}

fn to_json(node: Node<'_>) -> Value {
    if node.is_map() {
        (node
            .peek_entries()
            .map(|(key, member)| (key, to_json(member))))
        .collect()
    } else if node.is_list() {
        node.items().map(to_json).collect()
    } else {
        let literal = node
            .unquoted()
            .and_then(|text| serde_json::from_str(text).ok());
        literal.unwrap_or_else(|| node.text().into())
    }
}

struct Maker<'a> {
    document: &'a Document,
    /// Whether a rule was met that the spec lacks.
    has_rules: bool,
    visits: usize,
    ancestors: Vec<Node<'a>>,
}

impl<'a> Maker<'a> {
    fn target(&self, node: Node<'a>) -> Option<Node<'a>> {
        node.peek("$ref")
            .map_or(Some(node), |reference| self.document.target(reference).ok())
    }

    /// `None` for a schema that holds itself, or that says nothing.
    fn value(&mut self, schema: Node<'a>, name: &str, level: usize) -> Option<Value> {
        self.visits += 1;
        if self.visits > MOST_SCHEMAS
            || self.ancestors.len() > DEEPEST
            || self.ancestors.contains(&schema)
        {
            return None;
        }
        self.ancestors.push(schema);
        let value = match schema.peek("$ref") {
            Some(_) => self
                .target(schema)
                .and_then(|target| self.value(target, name, level)),
            None => self.of_keywords(schema, name, level),
        };
        self.ancestors.pop();
        value
    }

    fn of_keywords(&mut self, schema: Node<'a>, name: &str, level: usize) -> Option<Value> {
        let list = |key| schema.peek(key).into_iter().flat_map(Node::items);
        if let Some(only) = schema.peek("const").or(list("enum").next()) {
            return Some(to_json(only));
        } else if let Some(example) = schema.peek("example").or(list("examples").next()) {
            self.has_rules = true;
            return Some(to_json(example));
        }
        let types = list("type")
            .chain(schema.peek("type"))
            .filter_map(Node::text);
        let mut value = match types.into_iter().find(|ty| *ty != "null") {
            Some("string") => Some(self.text(schema, name).into()),
            Some("integer" | "number") => Some(self.number(schema)),
            Some("boolean") => Some(false.into()),
            Some("array") => {
                let count = whole(schema, "minItems").unwrap_or(1).clamp(1, 100);
                self.has_rules |= count > 1;
                let item = schema
                    .peek("items")
                    .and_then(|items| self.value(items, name, level));
                Some(item.into_iter().cycle().take(count as usize).collect())
            }
            ty if ty.is_some() || schema.has("properties") => {
                Some(self.members(schema, level).into())
            }
            _ => None,
        };
        let choice =
            (list("oneOf").chain(list("anyOf"))).find_map(|part| self.value(part, name, level));
        for part in list("allOf")
            .filter_map(|part| self.value(part, name, level))
            .chain(choice)
        {
            match (&mut value, part) {
                (Some(Value::Object(members)), Value::Object(more)) => members.extend(more),
                (value, part) => *value = Some(part),
            }
        }
        value
    }

    fn members(&mut self, schema: Node<'a>, level: usize) -> Map<String, Value> {
        let required = Vec::from_iter(
            schema
                .peek("required")
                .into_iter()
                .flat_map(Node::items)
                .filter_map(Node::text),
        );
        let properties = schema
            .peek("properties")
            .into_iter()
            .flat_map(Node::peek_entries);
        let wanted = properties.filter(|(name, property)| {
            (level < FULL_LEVELS || required.contains(name))
                && property.peek("writeOnly").and_then(Node::text) != Some("true")
        });
        wanted
            .filter_map(|(name, property)| {
                Some((name.to_owned(), self.value(property, name, level + 1)?))
            })
            .collect()
    }

    fn number(&mut self, schema: Node<'a>) -> Value {
        let least = whole(schema, "minimum")
            .or(whole(schema, "exclusiveMinimum").map(|bound| bound.saturating_add(1)));
        let most = whole(schema, "maximum")
            .or(whole(schema, "exclusiveMaximum").map(|bound| bound.saturating_sub(1)));
        // The simulator makes up numbers from 1 to 100.
        self.has_rules |= least > Some(1) || most.is_some_and(|most| most < 100);
        json!(least.unwrap_or(1).max(1).min(most.unwrap_or(i64::MAX)))
    }

    fn text(&mut self, schema: Node<'a>, name: &str) -> String {
        let keyword = |key| schema.peek(key).and_then(Node::text);
        let (text, is_known_to_simulator) = match keyword("format").unwrap_or_default() {
            "date-time" => ("2024-01-01T00:00:00Z", true),
            "date" => ("2024-01-01", true),
            "uuid" => ("00000000-0000-4000-8000-000000000001", true),
            "byte" => ("c2FtcGxl", true),
            "decimal" => ("1", true),
            "email" => ("user@example.com", name.contains("email")),
            "uri" | "url" => ("https://example.com/", name.ends_with("url")),
            "ip" | "ipv4" => ("192.0.2.1", false),
            "ipv6" => ("2001:db8::1", false),
            "time" => ("00:00:00Z", false),
            "duration" => ("PT1M", false),
            _ => {
                let (least, most) = (
                    whole(schema, "minLength").unwrap_or(0),
                    whole(schema, "maxLength").unwrap_or(i64::MAX),
                );
                self.has_rules |= schema.has("pattern") || least > 3 || most < 40;
                let plain = "sample"
                    .chars()
                    .cycle()
                    .take(least.max(6).min(most).clamp(0, 1000) as usize);
                let pattern =
                    keyword("pattern").and_then(|pattern| regex_syntax::parse(pattern).ok());
                return pattern.map_or_else(|| plain.collect(), |pattern| matching(&pattern));
            }
        };
        self.has_rules |= !is_known_to_simulator;
        text.to_owned()
    }
}

fn whole(schema: Node<'_>, key: &str) -> Option<i64> {
    Some(schema.peek(key)?.text()?.parse::<f64>().ok()?.ceil() as i64)
}

/// A short text that matches a pattern.
fn matching(pattern: &Hir) -> String {
    match pattern.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).into_owned(),
        HirKind::Class(Class::Unicode(class)) => {
            let holds = |c: &char| {
                class
                    .iter()
                    .any(|range| (range.start()..=range.end()).contains(c))
            };
            let first = class.iter().next().map(|range| range.start());
            ('a'..='z')
                .chain('1'..='9')
                .find(holds)
                .or(first)
                .into_iter()
                .collect()
        }
        HirKind::Repetition(repetition) => {
            let once = matching(&repetition.sub);
            once.repeat((repetition.min as usize).min(1000 / once.len().max(1)))
        }
        HirKind::Capture(group) => matching(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(matching).collect(),
        HirKind::Alternation(choices) => matching(&choices[0]),
        HirKind::Empty | HirKind::Look(_) | HirKind::Class(Class::Bytes(_)) => String::new(),
    }
}
