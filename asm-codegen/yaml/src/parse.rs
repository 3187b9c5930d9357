//! Parses YAML into a tree. Expands aliases and merge keys, and limits how deep and large it gets.

use std::collections::HashMap;

use saphyr_parser::{Event, ScalarStyle, Tag};

use crate::events::{self, Events};
use crate::syntax_errors::{self, Error, too_deep};
use crate::{Content, Entry, Node, Position, surrogates};

/// Added to the size of each node, so that many copies of an empty list also reach the limit.
const NODE_BYTES: usize = 64;

/// What differs between the kinds of file that are read.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// How deep lists and maps may nest.
    pub max_depth: usize,
    /// How many bytes anchors and aliases may copy.
    pub max_copied_bytes: usize,
    /// Whether the file was written for other tools. A tag such as `!!int` is then ignored and not
    /// refused, and what libyaml accepts is accepted.
    pub is_foreign: bool,
    /// Whether the file is data that is sent as it is read. It is then refused for what YAML would
    /// drop in silence: a key that is given twice, and a value such as `#abc` or `&abc` without quotes.
    pub is_data: bool,
}

/// Parses a file's only document. A file without one gives a blank node.
///
/// # Errors
///
/// If the text is not one YAML document, or breaks the rules.
pub fn parse(text: &str, rules: Rules) -> Result<Node, Error> {
    let text = text.trim_start_matches('\u{FEFF}');
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // The parser would take a zero byte for the end of the file, and drop the rest.
    if let Some((before, _)) = text.split_once('\0') {
        let line = before.split('\n').count();
        let at = Position {
            line,
            ..Position::default()
        };
        return Err(Error::new(
            at,
            "a zero byte, so this is not text",
            "name a text file",
        ));
    }
    let disguised = surrogates::disguise(&text);
    let parsed = disguised.as_ref().unwrap_or(&text);
    let build = |events| {
        let mut builder = Builder {
            text: &text,
            lines: text.lines().filter(|_| rules.is_data).collect(),
            events,
            has_surrogates: disguised.is_some(),
            rules,
            anchors: HashMap::new(),
            copied_bytes: 0,
        };
        builder.document()
    };
    match build(events::saphyr(parsed, rules.max_depth)) {
        // If both parsers fail, the one that came further has found the real mistake.
        Err(first) if rules.is_foreign && events::suits_libyaml(parsed) => {
            build(events::libyaml(parsed, rules.max_depth)).map_err(|second| {
                if second.at.line > first.at.line {
                    second
                } else {
                    first
                }
            })
        }
        result => result,
    }
}

struct Builder<'a> {
    text: &'a str,
    /// Empty unless the file is data.
    lines: Vec<&'a str>,
    events: Events<'a>,
    has_surrogates: bool,
    rules: Rules,
    anchors: HashMap<usize, (Node, Size)>,
    copied_bytes: usize,
}

impl<'a> Builder<'a> {
    fn document(&mut self) -> Result<Node, Error> {
        let (text, is_plain) = (String::new(), true);
        let (at, content) = (Position::default(), Content::Scalar { text, is_plain });
        let mut root = Node { at, content };
        loop {
            match self.next()? {
                (Event::StreamEnd, _) => return Ok(root),
                (Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd, _) => {}
                (event, at) => match self.node(event, at, 0)? {
                    document if document.is_blank() => {}
                    document if root.is_blank() => root = document,
                    _ => {
                        let help = "move it to a file of its own, or remove the `---` above it";
                        return Err(Error::new(at, "a second YAML document starts here", help));
                    }
                },
            }
        }
    }

    fn next(&mut self) -> Result<(Event<'a>, Position), Error> {
        (self.events.next()).unwrap_or(Ok((Event::StreamEnd, Position::default())))
    }

    /// The node that `event` starts, inside `depth` lists and maps.
    fn node(&mut self, event: Event<'a>, at: Position, depth: usize) -> Result<Node, Error> {
        let (content, anchor, tag) = match event {
            Event::Alias(anchor) => return self.alias(anchor, at, depth),
            Event::Scalar(text, style, anchor, tag) => {
                let is_plain = style == ScalarStyle::Plain && !tag.as_deref().is_some_and(is_str);
                let text = if self.has_surrogates {
                    surrogates::repair(&text, style == ScalarStyle::DoubleQuoted)
                } else {
                    text.into_owned()
                };
                (
                    Content::Scalar { text, is_plain },
                    anchor,
                    tag.filter(|tag| !is_str(tag)),
                )
            }
            _ if depth == self.rules.max_depth => return Err(too_deep(at, depth)),
            Event::SequenceStart(anchor, tag) => (self.list(depth + 1)?, anchor, tag),
            Event::MappingStart(anchor, tag) => (self.map(depth + 1)?, anchor, tag),
            _ => return Err(Error::new(at, "a value is missing", "complete the file")),
        };
        if tag.is_some() && !self.rules.is_foreign {
            let help = "remove the tag, or put text that starts with `!` in quotes";
            return Err(Error::new(at, "YAML tags are not read", help));
        }
        let node = Node { at, content };
        if anchor != 0 {
            if node.is_blank() && self.rules.is_data {
                let help = "put text that starts with `&` in quotes";
                return Err(Error::new(at, "an anchor has no value", help));
            }
            let size = Size::of(&node);
            self.count_copy(size, at)?;
            self.anchors.insert(anchor, (node.clone(), size));
        }
        Ok(node)
    }

    fn list(&mut self, depth: usize) -> Result<Content, Error> {
        let mut items = Vec::new();
        loop {
            match self.next()? {
                (Event::SequenceEnd, _) => return Ok(Content::List(items)),
                (event, at) => items.push(self.node(event, at, depth)?),
            }
        }
    }

    fn map(&mut self, depth: usize) -> Result<Content, Error> {
        let (mut own, mut merged) = (Vec::new(), Vec::new());
        loop {
            let (key, at) = match self.next()? {
                (Event::MappingEnd, _) => break,
                (event, at) => (self.node(event, at, depth)?, at),
            };
            let (event, value_at) = self.next()?;
            let value = self.node(event, value_at, depth)?;
            if key.plain() == Some("<<") {
                merged.extend(merged_entries(value, at)?);
            } else {
                let key = self.key_text(key, at)?;
                own.push(Entry { key, at, value });
            }
        }
        if self.rules.is_data {
            self.refuse_silent_losses(&own)?;
        }
        Ok(Content::Map(overlay(merged, own)))
    }

    fn key_text(&self, key: Node, at: Position) -> Result<String, Error> {
        // YAML treats a no-break space as a letter, so such a line parses, but at the wrong level.
        if (key.plain()).is_some_and(|text| text.starts_with(char::is_whitespace))
            && let Some(error) = syntax_errors::odd_indent(self.text, at.line)
        {
            return Err(error);
        }
        let Content::Scalar { text, .. } = key.content else {
            let help = "put text that starts with `[` or `{` in quotes";
            return Err(Error::new(at, "a key cannot be a list or a map", help));
        };
        Ok(text)
    }

    fn refuse_silent_losses(&self, entries: &[Entry]) -> Result<(), Error> {
        let mut line_of_key = HashMap::new();
        for Entry { key, at, value } in entries {
            if value.is_blank() && self.has_comment_for_value(at.line) {
                let help = "put text that starts with `#` in quotes";
                return Err(Error::new(*at, "the value is read as a comment", help));
            }
            if let Some(first) = line_of_key.insert(key, at.line) {
                let message = format!("`{key}` is given twice, first on line {first}");
                return Err(Error::new(*at, message, "merge the two, or rename one"));
            }
        }
        Ok(())
    }

    /// Whether a line looks like `password: #abc`.
    fn has_comment_for_value(&self, line: usize) -> bool {
        let text = line.checked_sub(1).and_then(|index| self.lines.get(index));
        (text.and_then(|text| text.split_once('#'))).is_some_and(|(key, comment)| {
            let first = comment.trim_start_matches('#').chars().next();
            key.trim_end().ends_with(':') && first.is_some_and(|first| !first.is_whitespace())
        })
    }

    fn alias(&mut self, anchor: usize, at: Position, depth: usize) -> Result<Node, Error> {
        let Some(&(_, size)) = self.anchors.get(&anchor) else {
            let help = "a value cannot hold itself, so refer to it by a name instead";
            return Err(Error::new(at, "this alias is inside its own anchor", help));
        };
        if depth + size.depth > self.rules.max_depth {
            return Err(too_deep(at, self.rules.max_depth));
        }
        self.count_copy(size, at)?;
        Ok(self.anchors[&anchor].0.clone())
    }

    fn count_copy(&mut self, size: Size, at: Position) -> Result<(), Error> {
        let limit = self.rules.max_copied_bytes;
        self.copied_bytes += size.bytes;
        if self.copied_bytes <= limit {
            return Ok(());
        }
        let message = format!("aliases expand this file past {} MiB", limit >> 20);
        let help = "use fewer aliases, especially aliases that contain other aliases";
        Err(Error::new(at, message, help))
    }
}

fn is_str(tag: &Tag) -> bool {
    tag.is_yaml_core_schema() && tag.suffix == "str"
}

/// The entries that a `<<` stands for.
fn merged_entries(value: Node, at: Position) -> Result<Vec<Entry>, Error> {
    let maps = match value.content {
        Content::List(items) => items,
        _ => vec![value],
    };
    let mut all = Vec::new();
    for map in maps {
        let Content::Map(entries) = map.content else {
            let help = "write `<<: *anchor`, or put `<<` in quotes if it is a name";
            return Err(Error::new(at, "`<<` merges a map, or a list of maps", help));
        };
        all.extend(entries);
    }
    Ok(all)
}

/// A map's own key wins, and then the first merged map that has the key, as YAML specifies.
fn overlay(mut merged: Vec<Entry>, own: Vec<Entry>) -> Vec<Entry> {
    if merged.is_empty() {
        return own;
    }
    let mut position_of_key = HashMap::new();
    merged.retain(|entry| {
        let next = position_of_key.len();
        *position_of_key.entry(entry.key.clone()).or_insert(next) == next
    });
    for entry in own {
        match position_of_key.remove(&entry.key) {
            Some(position) => merged[position] = entry,
            None => merged.push(entry),
        }
    }
    merged
}

#[derive(Clone, Copy)]
struct Size {
    bytes: usize,
    /// How many lists and maps nest in it, itself included.
    depth: usize,
}

impl Size {
    fn of(node: &Node) -> Self {
        let empty = Self {
            bytes: NODE_BYTES,
            depth: 1,
        };
        match &node.content {
            Content::Scalar { text, .. } => Self {
                bytes: NODE_BYTES + text.len(),
                depth: 0,
            },
            Content::List(items) => items.iter().fold(empty, |size, item| size.around("", item)),
            Content::Map(entries) => {
                (entries.iter()).fold(empty, |size, entry| size.around(&entry.key, &entry.value))
            }
        }
    }

    fn around(self, key: &str, child: &Node) -> Self {
        let child = Self::of(child);
        Self {
            bytes: self.bytes + key.len() + child.bytes,
            depth: self.depth.max(child.depth + 1),
        }
    }
}
