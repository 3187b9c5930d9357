//! Parses YAML into a tree. Expands aliases and merge keys, and limits how deep and large it gets.

use std::collections::HashMap;

use asm_runtime::__private::wire::MAX_DEPTH;
use saphyr_parser::{Event, Parser, ScalarStyle, StrInput};

use super::{Content, Entry, Error, Node, surrogates, syntax_errors};

/// How much memory anchors and aliases may copy.
const MAX_COPIED_BYTES: usize = 64 << 20;

/// Parses a file's only document. A file without one gives a null.
///
/// `Body::text` turns a file's bytes into text, whichever Unicode encoding they are in.
pub fn parse(text: &str) -> Result<Node, Error> {
    let text = text.trim_start_matches('\u{FEFF}');
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // The parser would take a zero byte for the end of the file, and drop the rest.
    if let Some(line) = text.lines().position(|line| line.contains('\0')) {
        return Err(Error::new(line + 1, "a zero byte, so this is not text"));
    }
    let disguised = surrogates::disguise(&text);
    let mut builder = Builder {
        text: &text,
        lines: text.lines().collect(),
        parser: Parser::new_from_str(disguised.as_ref().unwrap_or(&text)),
        has_surrogates: disguised.is_some(),
        anchors: HashMap::new(),
        copied_bytes: 0,
    };
    builder.document()
}

struct Builder<'a> {
    text: &'a str,
    lines: Vec<&'a str>,
    parser: Parser<'a, StrInput<'a>>,
    has_surrogates: bool,
    anchors: HashMap<usize, (Node, Size)>,
    copied_bytes: usize,
}

impl<'a> Builder<'a> {
    fn document(&mut self) -> Result<Node, Error> {
        let mut root = None;
        loop {
            match self.next()? {
                (Event::StreamEnd, _) => break,
                (Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd, _) => {}
                (event, line) => {
                    let node = self.node(event, line, 0)?;
                    if node.plain() != Some("") && root.replace(node).is_some() {
                        let message = "a second YAML document starts; give it a file of its own";
                        return Err(Error::new(line, message));
                    }
                }
            }
        }
        let (text, is_plain) = (String::new(), true);
        let content = Content::Scalar { text, is_plain };
        Ok(root.unwrap_or(Node { line: 1, content }))
    }

    /// The next event, with its line.
    fn next(&mut self) -> Result<(Event<'a>, usize), Error> {
        match self.parser.next_event() {
            Some(Ok((event, span))) => Ok((event, span.start.line())),
            Some(Err(error)) => Err(syntax_errors::explain(&error, self.text)),
            None => Ok((Event::StreamEnd, self.text.lines().count())),
        }
    }

    /// The node that `event` starts, inside `depth` lists and maps.
    fn node(&mut self, event: Event<'a>, line: usize, depth: usize) -> Result<Node, Error> {
        let (content, anchor, tag) = match event {
            Event::Alias(anchor) => return self.alias(anchor, line, depth),
            Event::Scalar(text, style, anchor, tag) => {
                let is_str = (tag.as_deref())
                    .is_some_and(|tag| tag.is_yaml_core_schema() && tag.suffix == "str");
                let is_plain = style == ScalarStyle::Plain && !is_str;
                let text = if self.has_surrogates {
                    surrogates::repair(&text, style == ScalarStyle::DoubleQuoted)
                } else {
                    text.into_owned()
                };
                let tag = tag.filter(|_| !is_str);
                (Content::Scalar { text, is_plain }, anchor, tag)
            }
            _ if depth == MAX_DEPTH => return Err(syntax_errors::too_deep(line)),
            Event::SequenceStart(anchor, tag) => (self.list(depth + 1)?, anchor, tag),
            Event::MappingStart(anchor, tag) => (self.map(depth + 1)?, anchor, tag),
            _ => return Err(Error::new(line, "a value is missing")),
        };
        if tag.is_some() {
            let message = "YAML tags are not read; put text that starts with `!` in quotes";
            return Err(Error::new(line, message));
        }
        let node = Node { line, content };
        if anchor != 0 {
            if node.plain() == Some("") {
                let message = "an anchor has no value; put text that starts with `&` in quotes";
                return Err(Error::new(line, message));
            }
            let size = Size::of(&node);
            self.count_copy(size, line)?;
            self.anchors.insert(anchor, (node.clone(), size));
        }
        Ok(node)
    }

    fn list(&mut self, depth: usize) -> Result<Content, Error> {
        let mut items = Vec::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd, _) => return Ok(Content::List(items)),
                (event, line) => items.push(self.node(event, line, depth)?),
            }
        }
    }

    fn map(&mut self, depth: usize) -> Result<Content, Error> {
        let (mut entries, mut merged) = (Vec::new(), Vec::new());
        let mut line_of_key = HashMap::new();
        loop {
            let (key, line) = match self.next()? {
                (Event::MappingEnd, _) => break,
                (event, line) => (self.node(event, line, depth)?, line),
            };
            let (event, value_line) = self.next()?;
            let value = self.node(event, value_line, depth)?;
            if key.plain() == Some("<<") {
                merged.extend(merged_entries(value, line)?);
                continue;
            }
            if value.plain() == Some("") && self.has_comment_for_value(line) {
                let message =
                    "the value is read as a comment; put text that starts with `#` in quotes";
                return Err(Error::new(line, message));
            }
            let key = key_text(key)?;
            if let Some(first) = line_of_key.insert(key.clone(), line) {
                let message = format!("`{key}` is given twice, first on line {first}");
                return Err(Error::new(line, message));
            }
            entries.push(Entry { key, line, value });
        }
        // The map's own keys win, and then the first merged map that has the key.
        merged.retain(|it| line_of_key.insert(it.key.clone(), it.line).is_none());
        entries.extend(merged);
        Ok(Content::Map(entries))
    }

    /// Whether a line looks like `password: #abc`, which YAML would silently take for no value.
    fn has_comment_for_value(&self, line: usize) -> bool {
        let text = line.checked_sub(1).and_then(|at| self.lines.get(at));
        (text.and_then(|it| it.split_once('#'))).is_some_and(|(key, comment)| {
            let is_spaced = comment
                .trim_start_matches('#')
                .chars()
                .next()
                .is_none_or(char::is_whitespace);
            key.trim_end().ends_with(':') && !is_spaced
        })
    }

    fn alias(&mut self, anchor: usize, line: usize, depth: usize) -> Result<Node, Error> {
        let Some(&(_, size)) = self.anchors.get(&anchor) else {
            return Err(Error::new(line, "an alias is inside its own anchor"));
        };
        if depth + size.depth > MAX_DEPTH {
            return Err(syntax_errors::too_deep(line));
        }
        self.count_copy(size, line)?;
        Ok(self.anchors[&anchor].0.clone())
    }

    fn count_copy(&mut self, size: Size, line: usize) -> Result<(), Error> {
        self.copied_bytes += size.bytes;
        if self.copied_bytes > MAX_COPIED_BYTES {
            let message = format!("aliases expand it past {} MiB", MAX_COPIED_BYTES >> 20);
            return Err(Error::new(line, message));
        }
        Ok(())
    }
}

fn key_text(key: Node) -> Result<String, Error> {
    // YAML counts a no-break space as a letter, so such a line parses, but at the wrong level.
    let first = key.plain().and_then(|text| text.chars().next());
    if let Some(space) = first.filter(|it| it.is_whitespace()) {
        return Err(syntax_errors::wrong_indent(key.line, space));
    }
    match key.content {
        Content::Scalar { text, .. } => Ok(text),
        _ => Err(Error::new(
            key.line,
            "a key cannot be a list or a map; put text that starts with `[` or `{` in quotes",
        )),
    }
}

fn merged_entries(value: Node, line: usize) -> Result<Vec<Entry>, Error> {
    let maps = match value.content {
        Content::List(items) => items,
        _ => vec![value],
    };
    let mut all = Vec::new();
    for map in maps {
        match map.content {
            Content::Map(entries) => all.extend(entries),
            _ => return Err(Error::new(line, "`<<` merges a map, or a list of maps")),
        }
    }
    Ok(all)
}

#[derive(Clone, Copy)]
struct Size {
    bytes: usize,
    /// How many lists and maps nest in it, itself included.
    depth: usize,
}

impl Size {
    fn of(node: &Node) -> Self {
        let empty = |depth| Self {
            bytes: size_of::<Entry>(),
            depth,
        };
        match &node.content {
            Content::Scalar { text, .. } => empty(0).plus(text.len()),
            Content::List(items) => items.iter().fold(empty(1), Self::around),
            Content::Map(entries) => (entries.iter()).fold(empty(1), |size, it| {
                size.plus(it.key.len()).around(&it.value)
            }),
        }
    }

    fn plus(self, bytes: usize) -> Self {
        let bytes = self.bytes + bytes;
        Self { bytes, ..self }
    }

    fn around(self, child: &Node) -> Self {
        let child = Self::of(child);
        let depth = self.depth.max(child.depth + 1);
        Self { depth, ..self }.plus(child.bytes)
    }
}
