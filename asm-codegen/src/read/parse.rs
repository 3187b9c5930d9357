//! Parses YAML into a tree. Expands aliases and merge keys, and enforces the size and depth limits.

use std::collections::HashMap;

use saphyr_parser::{Event, Parser, ScalarStyle, StrInput, Tag};

use super::text::MAX_BYTES;
use super::tree::{Entries, Entry, Insert, Kind, Node};
use super::{FatalError, surrogates, syntax_errors};
use crate::diagnostics::Span;

pub(super) const MAX_DEPTH: usize = 64;

/// Added to the size of each node, so that many copies of an empty list also reach the limit.
const NODE_BYTES: usize = 64;

/// What to do with a tag such as `!!int`. Tools leave them in the files that they write.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tags {
    Refuse,
    Ignore,
}

/// Parses the file's only document. An empty file gives a blank node.
pub(super) fn parse(
    text: &str,
    whole: Span,
    tags: Tags,
    insert: Insert<'_>,
) -> Result<Node, FatalError> {
    let text = &*surrogates::joined(text);
    let mut builder = Builder {
        text,
        file: whole.file,
        parser: Parser::new_from_str(text),
        tags,
        insert,
        anchors: HashMap::new(),
        copied: 0,
    };
    let mut root = Node::blank(whole);
    loop {
        match builder.next()? {
            (Event::StreamEnd, _) => return Ok(root),
            (Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd, _) => {}
            (event, span) => match builder.node(event, span, 0)? {
                document if document.is_blank() => {}
                document if root.is_blank() => root = document,
                _ => {
                    let message = "a second YAML document starts here";
                    let help = "move it to a file of its own, or remove the `---` above it";
                    return Err(FatalError::new(span, message, help));
                }
            },
        }
    }
}

struct Builder<'a> {
    text: &'a str,
    file: usize,
    parser: Parser<'a, StrInput<'a>>,
    tags: Tags,
    insert: Insert<'a>,
    anchors: HashMap<usize, Node>,
    /// The bytes that anchors and aliases have copied so far.
    copied: usize,
}

impl<'a> Builder<'a> {
    fn next(&mut self) -> Result<(Event<'a>, Span), FatalError> {
        let next = self.parser.next_event();
        let (event, span) = next
            .unwrap_or(Ok((Event::StreamEnd, saphyr_parser::Span::default())))
            .map_err(|error| syntax_errors::explain(&error, self.text, self.file))?;
        let width = if span.end.line() == span.start.line() {
            span.end.col().saturating_sub(span.start.col()).max(1)
        } else {
            usize::MAX
        };
        let span = Span {
            file: self.file,
            line: span.start.line(),
            column: span.start.col(),
            width,
        };
        Ok((event, span))
    }

    /// The node that `event` starts, inside `depth` lists and maps.
    fn node(&mut self, event: Event<'a>, span: Span, depth: usize) -> Result<Node, FatalError> {
        let (kind, anchor, tag) = match event {
            Event::Alias(anchor) => return self.alias(anchor, span, depth),
            Event::Scalar(text, style, anchor, tag) => {
                let quoted = style != ScalarStyle::Plain || tag.as_deref().is_some_and(is_str);
                let text = text.into_owned();
                let tag = tag.filter(|tag| !is_str(tag));
                (Kind::Scalar { text, quoted }, anchor, tag)
            }
            _ if depth == MAX_DEPTH => return Err(syntax_errors::too_deep(span)),
            Event::SequenceStart(anchor, tag) => (Kind::List(self.list(depth + 1)?), anchor, tag),
            Event::MappingStart(anchor, tag) => (Kind::Map(self.map(depth + 1)?), anchor, tag),
            _ => {
                return Err(FatalError::new(
                    span,
                    "a value is missing",
                    "complete the file",
                ));
            }
        };
        if tag.is_some() && self.tags == Tags::Refuse {
            let help = "remove the tag, or put text that starts with `!` in quotes";
            return Err(FatalError::new(span, "a spec has no YAML tags", help));
        }
        let node = Node::new(span, kind);
        if anchor != 0 {
            self.charge(measure(&node).bytes, span)?;
            self.anchors.insert(anchor, node.clone());
        }
        Ok(node)
    }

    fn list(&mut self, depth: usize) -> Result<Vec<Node>, FatalError> {
        let mut items = Vec::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd, _) => return Ok(items),
                (event, span) => items.push(self.node(event, span, depth)?),
            }
        }
    }

    fn map(&mut self, depth: usize) -> Result<Entries, FatalError> {
        let mut own = Entries::new();
        let mut merged = Entries::new();
        loop {
            let (name, key) = match self.next()? {
                (Event::MappingEnd, _) => break,
                (event, span) => (self.node(event, span, depth)?, span),
            };
            let (event, span) = self.next()?;
            let value = self.node(event, span, depth)?;
            if name.unquoted() == Some("<<") {
                merge(&mut merged, value, key)?;
            } else {
                let name = self.key(name, key)?;
                (self.insert)(&mut own, name, Entry { key, value });
            }
        }
        if merged.is_empty() {
            return Ok(own);
        }
        merged.extend(own);
        Ok(merged)
    }

    fn key(&self, node: Node, span: Span) -> Result<String, FatalError> {
        // YAML treats a no-break space as a letter, so such a line parses but means something else.
        if (node.unquoted()).is_some_and(|text| text.starts_with(char::is_whitespace))
            && let Some(fatal) = syntax_errors::odd_indent(self.text, span)
        {
            return Err(fatal);
        }
        match node.kind {
            Kind::Scalar { text, .. } => Ok(text),
            _ => {
                let help = "put a key that starts with `[` or `{` in quotes";
                Err(FatalError::new(
                    span,
                    "a key cannot be a list or a map",
                    help,
                ))
            }
        }
    }

    fn alias(&mut self, anchor: usize, span: Span, depth: usize) -> Result<Node, FatalError> {
        let Some(size) = self.anchors.get(&anchor).map(measure) else {
            let help = "for a recursive model, use the model's name as the property's type";
            return Err(FatalError::new(
                span,
                "this alias is inside its own anchor",
                help,
            ));
        };
        if depth + size.depth > MAX_DEPTH {
            return Err(syntax_errors::too_deep(span));
        }
        self.charge(size.bytes, span)?;
        Ok(self.anchors[&anchor].clone())
    }

    fn charge(&mut self, bytes: usize, span: Span) -> Result<(), FatalError> {
        self.copied += bytes;
        if self.copied <= MAX_BYTES {
            return Ok(());
        }
        let message = format!("aliases expand this file past {} MiB", MAX_BYTES >> 20);
        let help = "use fewer aliases, especially aliases that contain other aliases";
        Err(FatalError::new(span, message, help))
    }
}

fn is_str(tag: &Tag) -> bool {
    tag.is_yaml_core_schema() && tag.suffix == "str"
}

/// Applies `<<`. If several maps have a key, the first wins, as YAML specifies.
fn merge(merged: &mut Entries, value: Node, key: Span) -> Result<(), FatalError> {
    let maps = match value.kind {
        Kind::List(items) => items,
        _ => vec![value],
    };
    for map in maps {
        let help = "write `<<: *anchor`, or put `<<` in quotes if it is a name";
        let not_a_map = || FatalError::new(key, "`<<` merges a map, or a list of maps", help);
        for (name, entry) in map.into_entries().ok_or_else(not_a_map)? {
            merged.entry(name).or_insert(entry);
        }
    }
    Ok(())
}

struct Size {
    bytes: usize,
    depth: usize,
}

fn measure(node: &Node) -> Size {
    let mut size = Size {
        bytes: NODE_BYTES,
        depth: 1,
    };
    let mut add = |key: &str, child: &Node| {
        let child = measure(child);
        size.bytes += key.len() + child.bytes;
        size.depth = size.depth.max(child.depth + 1);
    };
    match &node.kind {
        Kind::List(items) => items.iter().for_each(|item| add("", item)),
        Kind::Map(entries) => entries.iter().for_each(|(key, it)| add(key, &it.value)),
        Kind::Scalar { text, .. } => {
            size.bytes += text.len();
            size.depth = 0;
        }
    }
    size
}
