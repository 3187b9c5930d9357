//! YAML as it was typed, with the position of every key and value.

/// Where a key or a value starts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    /// Counted from 1. It is 0 for the empty value of an empty file.
    pub line: usize,
    /// In characters, counted from 0.
    pub column: usize,
    /// In characters. It is `usize::MAX` for a value of several lines.
    pub width: usize,
}

/// A value.
#[derive(Clone, Debug)]
pub struct Node {
    /// Where it starts.
    pub at: Position,
    /// What it holds.
    pub content: Content,
}

/// What a node holds.
#[derive(Clone, Debug)]
pub enum Content {
    /// A single value.
    Scalar {
        /// Its text, without quotes or escapes.
        text: String,
        /// False if it was quoted or written as a block, and so is always text.
        is_plain: bool,
    },
    /// A list.
    List(Vec<Node>),
    /// A map, in the file's order. Entries that `<<` merged come first.
    Map(Vec<Entry>),
}

/// An entry of a map.
#[derive(Clone, Debug)]
pub struct Entry {
    /// Its key.
    pub key: String,
    /// Where the key starts.
    pub at: Position,
    /// Its value.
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

    /// Whether nothing at all is written for it.
    pub fn is_blank(&self) -> bool {
        self.plain() == Some("")
    }

    /// Whether it is left blank, `~` or `null`.
    pub fn is_null(&self) -> bool {
        matches!(self.plain(), Some("" | "~" | "null"))
    }

    /// The items of a list.
    pub fn items(&self) -> Option<&[Self]> {
        match &self.content {
            Content::List(items) => Some(items),
            _ => None,
        }
    }

    /// The entries of a map.
    pub fn entries(&self) -> Option<&[Entry]> {
        match &self.content {
            Content::Map(entries) => Some(entries),
            _ => None,
        }
    }

    /// The entry with this key.
    pub fn entry(&self, key: &str) -> Option<&Entry> {
        self.entries()?.iter().find(|entry| entry.key == key)
    }

    /// The value under a key.
    pub fn get(&self, key: &str) -> Option<&Self> {
        Some(&self.entry(key)?.value)
    }
}
