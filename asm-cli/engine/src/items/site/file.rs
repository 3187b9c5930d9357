//! Reads the site files: their format, their sections and the names of their items.

use std::collections::HashMap;

use super::problems::Problems;
use super::reader::Reader;
use super::source::Source;
use super::variable_names::FormerNames;
use super::wanted::{Site, WantedItem};
use super::{FORMAT, Section, loose, saved};
use crate::described::Described;
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::PROGRAM;
use crate::terminal::suggestion;
use crate::values::yaml::{self, Entry, Node};

/// Fails with every mistake that can be found without the server.
pub fn read(
    described: &'static Described,
    sources: &[Source],
    problems: &mut Problems,
) -> Result<Site> {
    let roots = sources.iter().map(parse).collect::<Result<Vec<_>>>()?;
    let former_names = FormerNames::of_files(&roots);
    let (sections, mut site) = (Section::all(described), Site::default());
    for (file, (source, root)) in sources.iter().zip(&roots).enumerate() {
        let mut reader = Reader::new(described, problems, file, &source.folder, &former_names);
        for entry in root.entries().unwrap_or_default() {
            let line = reader.line(entry.at.line);
            match sections.iter().find(|section| section.key == entry.key) {
                Some(&section) if entry.value.is_null() => site.blank.push((section, line)),
                Some(&section) => {
                    site.items.extend(read_section(&mut reader, section, entry));
                    if !site.has(section) {
                        site.sections.push(section);
                    }
                }
                None if entry.key == "format" => {}
                None => (reader.problems).add(line, unknown_section(&entry.key, &sections)),
            }
        }
    }
    let mut line_of_item = HashMap::new();
    for item in &site.items {
        if let Some(first) = line_of_item.insert((item.section.key, &item.name), item.line) {
            problems.add_twice(&item.label(), first, item.line);
        }
    }
    problems.check()?;
    Ok(site)
}

fn parse(source: &Source) -> Result<Node> {
    let unusable = |why: String| Failure::usage(why).about(&source.name);
    let root = yaml::parse(&source.text).map_err(|error| unusable(error.to_string()))?;
    if saved::is_plan(&root) {
        return Err(unusable("it is a saved plan; give it to --plan".to_owned()));
    }
    check_format(&root).map_err(unusable)?;
    Ok(root)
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

pub fn unknown_section(key: &str, sections: &[Section]) -> String {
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
    let line = reader.line(entry.at.line);
    if section.is_single() {
        let content = reader.item(section, None, &entry.value);
        let item = |content| WantedItem {
            section,
            name: None,
            line,
            content,
        };
        return content.map(item).into_iter().collect();
    }
    let Some(nodes) = entry.value.items() else {
        let message = format!(
            "`{}` must be a list; start each item with `- `",
            section.key
        );
        reader.problems.add(line, message);
        return Vec::new();
    };
    let items = nodes.iter().map(|node| named_item(reader, section, node));
    items.flatten().collect()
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
    let line = reader.line(node.at.line);
    if name.is_none() {
        reader.problems.add(
            line,
            format!("each item of `{}` needs its `{path}`", section.key),
        );
    }
    Some(WantedItem {
        section,
        name: Some(name?),
        line,
        content,
    })
}
