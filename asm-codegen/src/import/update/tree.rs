//! The YAML of a spec as a value that can be compared, merged and written again.
//!
//! A spec has two shorthands: `size: integer` for `size: {type: integer}`, and a list for an enum's
//! `values`. Both are expanded here, so that adding a `name` to a property changes nothing else in it.

use asm_yaml::{Map, Yaml};
use indexmap::IndexMap;

use crate::read::{self, Kind};

pub(super) const TYPE_SECTIONS: [&str; 3] = ["models", "unions", "enums"];
pub(super) const PARAMETERS: [&str; 5] = ["path", "query", "header", "cookie", "form"];

pub(super) type Entries = IndexMap<String, Tree>;

#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    pub content: Content,
    pub layout: Layout,
    /// The line and the column of its key.
    pub at: (usize, usize),
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Scalar { text: String, is_quoted: bool },
    List(Vec<Tree>),
    Map(Entries),
}

/// How a map is written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Layout {
    /// On one line, if it fits.
    Flow,
    /// A line for each entry.
    #[default]
    Block,
    /// As its type alone, if it has no other key.
    Member,
    /// As a list of its keys, if no value has details.
    Values,
}

impl Default for Content {
    fn default() -> Self {
        Self::Map(Entries::default())
    }
}

impl Tree {
    pub fn of_file(root: &read::Node, lines: &[&str]) -> Self {
        Self::new(root, (0, 0), &mut Vec::new(), lines)
    }

    fn new<'a>(
        node: &'a read::Node,
        at: (usize, usize),
        path: &mut Vec<&'a str>,
        lines: &[&str],
    ) -> Self {
        let is_values = matches!(path[..], ["enums", _, "values"]);
        let (content, layout) = match &node.kind {
            Kind::Scalar { .. } if node.is_null() && is_value(path) => {
                (Content::default(), Layout::Flow)
            }
            Kind::Scalar { text, quoted } => {
                let content = Content::Scalar {
                    text: text.clone(),
                    is_quoted: *quoted,
                };
                if is_member(path) {
                    let entry = ("type".to_owned(), Self::flow(content, at));
                    (Content::Map(Entries::from([entry])), Layout::Member)
                } else {
                    (content, Layout::Flow)
                }
            }
            Kind::List(items) if is_values => {
                let words = items.iter().filter_map(read::Node::text);
                let values =
                    words.map(|word| (word.to_owned(), Self::flow(Content::default(), at)));
                (Content::Map(values.collect()), Layout::Values)
            }
            Kind::List(items) => {
                let items = items
                    .iter()
                    .map(|item| Self::new(item, at, &mut vec![""], lines));
                (Content::List(items.collect()), Layout::Flow)
            }
            Kind::Map(entries) => {
                let entries = entries.iter().map(|(key, entry)| {
                    path.push(key);
                    let at = (entry.key.line, entry.key.column);
                    let tree = Self::new(&entry.value, at, path, lines);
                    path.pop();
                    (key.clone(), tree)
                });
                let content = Content::Map(entries.collect());
                let line = lines.get(node.span.line.wrapping_sub(1));
                let start = line.and_then(|line| line.chars().nth(node.span.column));
                let is_flow = start == Some('{');
                (content, if is_flow { Layout::Flow } else { Layout::Block })
            }
        };
        Self {
            content,
            layout,
            at,
        }
    }

    fn flow(content: Content, at: (usize, usize)) -> Self {
        Self {
            content,
            layout: Layout::Flow,
            at,
        }
    }

    pub fn from_text(text: &str) -> Self {
        let (text, is_quoted) = (text.to_owned(), true);
        Self::flow(Content::Scalar { text, is_quoted }, (0, 0))
    }

    pub fn text(&self) -> Option<&str> {
        match &self.content {
            Content::Scalar { text, .. } => Some(text),
            _ => None,
        }
    }

    pub fn map(&self) -> Option<&Entries> {
        match &self.content {
            Content::Map(entries) => Some(entries),
            _ => None,
        }
    }

    /// Its entries. Anything but a map is replaced by an empty one.
    pub fn map_mut(&mut self) -> &mut Entries {
        if self.map().is_none() {
            (self.content, self.layout) = Default::default();
        }
        match &mut self.content {
            Content::Map(entries) => entries,
            _ => unreachable!("it was just made a map"),
        }
    }

    pub fn entries(&self) -> impl Iterator<Item = (&String, &Self)> {
        self.map().into_iter().flatten()
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        self.map()?.get(key)
    }

    pub fn text_of(&self, key: &str) -> Option<&str> {
        self.get(key)?.text()
    }

    pub fn find(&self, path: &[String]) -> Option<&Self> {
        path.iter().try_fold(self, |tree, key| tree.get(key))
    }

    /// The value at `path`. Any map on the way that is missing is added.
    pub fn reach(&mut self, path: &[String]) -> &mut Self {
        (path.iter()).fold(self, |tree, key| {
            tree.map_mut().entry(key.clone()).or_default()
        })
    }

    /// The value for the writer. `key` is the one that it stands under.
    pub fn yaml(&self, key: &str) -> Yaml {
        match &self.content {
            Content::Scalar { text, .. } if key == "doc" => Yaml::Prose(text.clone()),
            Content::Scalar { text, is_quoted } => scalar(text, *is_quoted),
            Content::List(items) => Yaml::List(items.iter().map(|item| item.yaml("")).collect()),
            Content::Map(entries) => {
                let is_bare = |value: &Self| value.map().is_some_and(Entries::is_empty);
                let map = Map::from_iter(entries.iter().map(|(key, value)| (key, value.yaml(key))));
                match self.layout {
                    Layout::Member => map.or_only_value(),
                    Layout::Values if entries.values().all(is_bare) => {
                        let is_number = |word: &str| {
                            word.parse::<i64>()
                                .is_ok_and(|number| number.to_string() == word)
                        };
                        Yaml::List(
                            entries
                                .keys()
                                .map(|word| scalar(word, !is_number(word)))
                                .collect(),
                        )
                    }
                    Layout::Values | Layout::Block if !entries.is_empty() => Yaml::Block(map),
                    _ => Yaml::Short(map),
                }
            }
        }
    }
}

fn scalar(text: &str, is_quoted: bool) -> Yaml {
    let is_word = text
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "+-.~".contains(c));
    match text {
        _ if is_quoted || !is_word => Yaml::text(text),
        "" => Yaml::literal("~"),
        _ => Yaml::literal(text),
    }
}

/// Whether a path in a file leads to a property, a parameter or a kind of a union.
fn is_member(path: &[&str]) -> bool {
    match path {
        ["models", _, "properties", _] | ["unions", _, "kinds", _] => true,
        ["resources", _, "operations", _, location, _] => PARAMETERS.contains(location),
        _ => false,
    }
}

fn is_value(path: &[&str]) -> bool {
    matches!(path, ["enums", _, "values", _])
}

/// Trees are equal if they say the same, however they are quoted, wrapped or ordered.
impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        match (&self.content, &other.content) {
            (Content::Scalar { text: a, .. }, Content::Scalar { text: b, .. }) => {
                let is_null = |text: &str| matches!(text, "" | "~");
                a.split_whitespace().eq(b.split_whitespace()) || is_null(a) && is_null(b)
            }
            (Content::List(a), Content::List(b)) => a == b,
            (Content::Map(a), Content::Map(b)) => a == b,
            _ => false,
        }
    }
}
