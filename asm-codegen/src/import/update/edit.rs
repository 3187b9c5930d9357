//! Edits the text of a YAML file so that it holds a new value. Every comment stays, and so does
//! every line whose value has not changed.

use std::ops::Range;
use std::path::Path;

use super::tree::{Entries, Layout, TYPE_SECTIONS, Tree};
use super::version::parse;

struct Editor<'a> {
    lines: Vec<&'a str>,
    path: Vec<&'a str>,
    /// Ranges of lines, in order, with the text that replaces each.
    edits: Vec<(Range<usize>, String)>,
}

/// `text` holds `old`. Returns it with `new` in its place, or `None` if it cannot be edited safely.
///
/// That can happen if an alias shares a value that changes in only one of its places.
pub(super) fn edit(text: &str, old: &Tree, new: &Tree) -> Option<String> {
    let mut editor = Editor {
        lines: text.lines().collect(),
        path: Vec::new(),
        edits: Vec::new(),
    };
    let no_entries = Entries::default();
    editor.map(
        old.map().unwrap_or(&no_entries),
        new.map()?,
        editor.lines.len(),
    );
    let (mut edited, mut next) = (String::new(), 0);
    for (range, text) in editor.edits {
        (editor.lines.get(next..range.start)?.iter())
            .for_each(|line| edited += &format!("{line}\n"));
        edited += &text;
        next = range.end;
    }
    (editor.lines.get(next..)?.iter()).for_each(|line| edited += &format!("{line}\n"));
    (parse(Path::new(""), &edited).ok()? == *new).then_some(edited)
}

impl<'a> Editor<'a> {
    /// Edits a map that has a line for each entry. If it is empty, entries are added at the line `end`.
    fn map(&mut self, old: &'a Entries, new: &'a Entries, end: usize) {
        let indent = old.values().next().map_or(0, |first| first.at.1);
        // Each new entry is written after the last old one that comes before it.
        let mut added: Vec<(Option<&String>, String)> = Vec::new();
        let mut previous = None;
        for (key, value) in new {
            if old.contains_key(key) {
                previous = Some(key);
            } else {
                added.push((
                    previous,
                    self.printed(key, value, indent, previous.is_some()),
                ));
            }
        }
        let after = |key: Option<&String>| -> String {
            let texts = added.iter().filter(|(previous, _)| *previous == key);
            texts.map(|(_, text)| text.as_str()).collect()
        };
        let start = old
            .values()
            .next()
            .map_or(end, |first| self.start_of_comments(first));
        self.edits.push((start..start, after(None)));
        for (key, value) in old {
            let range = self.range(value);
            match new.get(key) {
                Some(new) if new == value => {}
                Some(new) => self.entry(key, value, new),
                None => {
                    let comments = self.comments(range.clone(), indent);
                    let is_after_gap =
                        range.start > start && self.lines[range.start - 1].is_empty();
                    let gap = usize::from(is_after_gap && comments.is_empty());
                    self.edits.push((range.start - gap..range.end, comments));
                }
            }
            self.edits.push((range.end..range.end, after(Some(key))));
        }
    }

    fn entry(&mut self, key: &'a str, old: &'a Tree, new: &'a Tree) {
        let (range, indent) = (self.range(old), old.at.1);
        if let (Layout::Block, Some(old), Some(new)) = (old.layout, old.map(), new.map())
            && !new.is_empty()
        {
            self.path.push(key);
            self.map(old, new, range.end);
            self.path.pop();
            return;
        }
        let mut printed = String::new();
        new.yaml(key).print(key, indent, &mut printed);
        let comments = self.comments(range.clone(), indent);
        let text = if range.len() == 1 && printed.lines().count() == 1 && !comments.is_empty() {
            format!("{} {}", printed.trim_end(), comments.trim_start())
        } else {
            comments + &printed
        };
        self.edits.push((range, text));
    }

    /// A new entry. Sections, types and operations are set apart by blank lines.
    fn printed(&mut self, key: &'a str, value: &'a Tree, indent: usize, follows: bool) -> String {
        let is_spaced = match self.path[..] {
            [] | ["resources"] | ["resources", _, "operations"] => true,
            [section] => TYPE_SECTIONS.contains(&section),
            _ => false,
        };
        let mut text = String::from(if is_spaced && follows { "\n" } else { "" });
        self.path.push(key);
        let holds_items = match self.path[..] {
            [section] => section != "api",
            ["resources", _] | ["resources", _, "operations"] => true,
            _ => false,
        };
        if holds_items && value.entries().next().is_some() {
            asm_yaml::Yaml::literal("").print(key, indent, &mut text);
            for (position, (key, value)) in value.entries().enumerate() {
                text += &self.printed(key, value, indent + 2, position > 0);
            }
        } else {
            value.yaml(key).print(key, indent, &mut text);
        }
        self.path.pop();
        text
    }

    /// The lines of an entry, from its key to the last one that is indented under it.
    fn range(&self, entry: &Tree) -> Range<usize> {
        let (start, column) = (entry.at.0.saturating_sub(1), entry.at.1);
        let mut end = start + 1;
        for (number, line) in self.lines.iter().enumerate().skip(end) {
            let text = line.trim_start();
            let indent = line.len() - text.len();
            if text.is_empty() || indent <= column && text.starts_with('#') {
                continue;
            }
            if indent < column || indent == column && !text.starts_with("- ") {
                break;
            }
            end = number + 1;
        }
        start..end
    }

    /// The first of the comment lines that stand directly above an entry, or else its own line.
    fn start_of_comments(&self, entry: &Tree) -> usize {
        let start = self.range(entry).start;
        let above = self.lines[..start].iter().rev();
        // The comments at the top of a file are about the file.
        let is_comment = |line: &&&str| !self.path.is_empty() && line.trim_start().starts_with('#');
        start - above.take_while(is_comment).count()
    }

    /// The comments in the lines of an entry, each on a line of its own.
    ///
    /// A `#` can also be part of a text. It starts a comment only if the value is the same without it.
    fn comments(&self, range: Range<usize>, indent: usize) -> String {
        let lines = &self.lines[range];
        let read = |lines: &[&str]| parse(Path::new(""), &lines.join("\n")).ok();
        let mut comments = String::new();
        for (number, line) in lines.iter().enumerate() {
            let mut starts = line.match_indices('#').map(|(start, _)| start);
            let start = starts.find(|&start| {
                let mut without = lines.to_vec();
                without[number] = &line[..start];
                (start == 0 || line[..start].ends_with([' ', '\t']))
                    && read(&without) == read(lines)
            });
            if let Some(start) = start {
                comments += &format!("{:indent$}{}\n", "", &line[start..]);
            }
        }
        comments
    }
}
