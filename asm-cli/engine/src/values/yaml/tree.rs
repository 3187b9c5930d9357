//! YAML as it was typed, with the line of every key and value.

use crate::values::member_path::{MemberPath, Step};

#[derive(Clone)]
pub struct Node {
    /// Counted from 1.
    pub line: usize,
    pub content: Content,
}

#[derive(Clone)]
pub enum Content {
    /// A scalar that is not plain was quoted, or written as a block, and so is always text.
    Scalar {
        text: String,
        is_plain: bool,
    },
    List(Vec<Node>),
    /// In the file's order. No key occurs twice.
    Map(Vec<Entry>),
}

#[derive(Clone)]
pub struct Entry {
    pub key: String,
    /// The line of the key.
    pub line: usize,
    pub value: Node,
}

impl Node {
    /// The text of a scalar that is not null.
    pub fn text(&self) -> Option<&str> {
        match &self.content {
            Content::Scalar { text, .. } if !self.is_null() => Some(text),
            _ => None,
        }
    }

    /// The text of a scalar without quotes.
    pub fn plain(&self) -> Option<&str> {
        match &self.content {
            Content::Scalar { text, is_plain } if *is_plain => Some(text),
            _ => None,
        }
    }

    /// Whether it is left blank, `~` or `null`.
    pub fn is_null(&self) -> bool {
        matches!(self.plain(), Some("" | "~" | "null"))
    }

    pub fn items(&self) -> Option<&[Self]> {
        match &self.content {
            Content::List(items) => Some(items),
            _ => None,
        }
    }

    pub fn entries(&self) -> Option<&[Entry]> {
        match &self.content {
            Content::Map(entries) => Some(entries),
            _ => None,
        }
    }

    pub fn entry(&self, key: &str) -> Option<&Entry> {
        self.entries()?.iter().find(|entry| entry.key == key)
    }

    /// The value under a key.
    pub fn get(&self, key: &str) -> Option<&Self> {
        Some(&self.entry(key)?.value)
    }

    /// The line that a path leads to, or that of as much of the path as exists.
    pub fn line_of(&self, path: &MemberPath) -> usize {
        let (mut node, mut line) = (self, self.line);
        for step in &path.0 {
            let next = match step {
                Step::Member(name) => node.entry(name).map(|it| (&it.value, it.line)),
                Step::Item(at) => (node.items().and_then(|it| it.get(*at))).map(|it| (it, it.line)),
            };
            let Some(next) = next else { break };
            (node, line) = next;
        }
        line
    }
}
