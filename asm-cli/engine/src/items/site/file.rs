//! Reads a site file: its format, its sections and the names of their items.

use std::collections::HashMap;
use std::path::Path;

use asm_runtime::__private::wire::Body;

use super::problems::Problems;
use super::reader::Reader;
use super::wanted::WantedItem;
use super::{FORMAT, Section, loose};
use crate::described::Described;
use crate::terminal::failure::Result;
use crate::terminal::names::PROGRAM;
use crate::terminal::{input, suggestion};
use crate::values::yaml::{self, Entry, Node};

/// Fails with every mistake that can be found without the server.
pub fn read(
    described: &'static Described,
    path: &Path,
    problems: &mut Problems,
) -> Result<Vec<WantedItem>> {
    let bytes = input::bytes(path)?;
    let text = Body::new(&bytes)
        .text()
        .map_err(|error| input::unusable(path, error))?;
    let root = yaml::parse(&text).map_err(|error| input::unusable(path, error))?;
    check_format(&root).map_err(|why| input::unusable(path, why))?;

    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let mut reader = Reader::new(described, problems, folder.unwrap_or(Path::new(".")), &root);
    let (sections, mut items) = (Section::all(described), Vec::new());
    for entry in root.entries().unwrap_or_default() {
        match sections.iter().find(|section| section.key == entry.key) {
            Some(section) => items.extend(read_section(&mut reader, *section, entry)),
            None if entry.key == "format" => {}
            None => reader
                .problems
                .add(entry.at.line, unknown_section(&entry.key, &sections)),
        }
    }
    problems.check()?;
    Ok(items)
}

/// Another format may mean anything by its other keys, so nothing else is checked.
fn check_format(root: &Node) -> Result<(), String> {
    let Some(entry) = root.entry("format") else {
        let what = if root.is_null() {
            "it is empty"
        } else {
            "it has no `format`"
        };
        return Err(format!(
            "{what}; a site file starts with `format: {FORMAT}`, as `{PROGRAM} export` writes it"
        ));
    };
    let why = match entry.value.text().and_then(|text| text.parse::<i64>().ok()) {
        Some(FORMAT) => return Ok(()),
        Some(other) => {
            format!("it has format {other}, but this version of {PROGRAM} reads format {FORMAT}")
        }
        None => format!("`format` must be a whole number, such as {FORMAT}"),
    };
    Err(format!("line {}: {why}", entry.at.line))
}

fn unknown_section(key: &str, sections: &[Section]) -> String {
    let keys = || sections.iter().map(|section| section.key);
    let advice = match suggestion(key, keys()) {
        none if none.is_empty() => format!("; there are {}", keys().collect::<Vec<_>>().join(", ")),
        nearest => nearest,
    };
    format!(
        "there is no section `{}`{advice}",
        console::truncate_str(key, 60, "…")
    )
}

fn read_section(reader: &mut Reader<'_>, section: Section, entry: &Entry) -> Vec<WantedItem> {
    if entry.value.is_null() {
        return Vec::new();
    }
    if section.is_single() {
        let content = reader.item(section, None, &entry.value);
        let item = |content| WantedItem {
            section,
            name: None,
            line: entry.at.line,
            content,
        };
        return content.map(item).into_iter().collect();
    }
    let Some(nodes) = entry.value.items() else {
        let message = format!(
            "`{}` must be a list; start each item with `- `",
            section.key
        );
        reader.problems.add(entry.at.line, message);
        return Vec::new();
    };
    let mut line_of_name = HashMap::new();
    let mut items: Vec<_> = nodes
        .iter()
        .filter_map(|node| named_item(reader, section, node))
        .collect();
    items.retain(|item| {
        let first = line_of_name.insert(item.name.clone(), item.line);
        if let Some(first) = first {
            let message = format!("{} is given twice, first on line {first}", item.label());
            reader.problems.add(item.line, message);
        }
        first.is_none()
    });
    items
}

fn named_item(reader: &mut Reader<'_>, section: Section, node: &Node) -> Option<WantedItem> {
    let path = section.model()()
        .table()
        .name_property()
        .unwrap_or_default();
    let as_written = path
        .split('.')
        .try_fold(node, Node::get)
        .and_then(Node::text);
    let content = reader.item(section, as_written, node)?;
    let name = content
        .scalar_at(path)
        .map(loose::text)
        .filter(|name| !name.trim().is_empty());
    if name.is_none() {
        reader.problems.add(
            node.at.line,
            format!("each item of `{}` needs its `{path}`", section.key),
        );
    }
    Some(WantedItem {
        section,
        name: Some(name?),
        line: node.at.line,
        content,
    })
}
