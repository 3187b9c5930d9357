//! Prints a draft as the files of a spec.
//!
//! `resources/` has a file for each tag, with its operations and the types that only they use.
//! `models/` has the types that several tags share, and those that no operation uses.

mod definitions;
mod operations;
mod type_names;

use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use indexmap::IndexMap;

use super::draft::{Content, Draft, Operation, Scheme, Type};
use super::update::Id;
use crate::diagnostics::Span;
use crate::names;
use crate::read::MAX_BYTES;
use crate::spec::{Conventions, Edition, Evidence, FORMAT};
use asm_yaml::{Map, Yaml};
use rayon::prelude::*;
pub(super) use type_names::TypeNames;

/// A file of types is split when it reaches this size, well within what a spec allows.
const FULL_FILE: usize = MAX_BYTES / 4;

/// One file of the spec.
pub(super) struct Page {
    pub path: String,
    pub text: String,
    /// The byte at which each item starts.
    items: Vec<(usize, Item)>,
}

/// A part of the draft, by its position there.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(super) enum Item {
    Definition(usize),
    Operation(usize),
}

struct Printer<'a> {
    draft: &'a Draft,
    types: &'a TypeNames,
    /// For each definition, whether a call sends it.
    is_sent: Vec<bool>,
    /// Whether some operation has only XML. Otherwise the spec is for JSON alone.
    uses_xml: bool,
    /// The most common type of an error, and the most common meaning of each status.
    error_body: Option<&'a Type>,
    meanings: BTreeMap<u16, &'a String>,
}

pub(super) fn pages(draft: &Draft, types: &TypeNames) -> Vec<Page> {
    let printer = Printer::new(draft, types);
    let mut resources: IndexMap<&str, Vec<usize>> = IndexMap::new();
    for (index, operation) in draft.operations.iter().enumerate() {
        resources
            .entry(&operation.resource)
            .or_default()
            .push(index);
    }
    let mut homes = vec!["models/unused".to_owned(); draft.definitions.len()];
    let mut pages = IndexMap::from([("api".to_owned(), printer.api())]);
    let print = |(resource, operations): (&str, Vec<usize>)| {
        let path = format!("resources/{}", names::resource(resource));
        let types = operations
            .iter()
            .flat_map(|&at| draft.operations[at].types());
        let page = printer.resource(&path, resource, &operations);
        (path, page, draft.reached_from(types))
    };
    let printed: Vec<_> = Vec::from_iter(resources)
        .into_par_iter()
        .map(print)
        .collect();
    for (path, page, reached) in printed {
        for (home, _) in homes.iter_mut().zip(reached).filter(|it| it.1) {
            *home = if home == "models/unused" {
                path.clone()
            } else {
                "models/shared".to_owned()
            };
        }
        pages.insert(path, page);
    }
    let mut entries: Vec<_> = (0..homes.len())
        .into_par_iter()
        .filter_map(|id| Some((id, printer.definition(id)?)))
        .collect();
    let rank = |section| {
        ["models", "unions", "enums"]
            .iter()
            .position(|it| *it == section)
    };
    entries.sort_by_key(|(id, (section, _))| (&homes[*id], rank(*section), printer.types.key(*id)));
    let mut full = Vec::new();
    let mut last = None;
    for (id, (section, entry)) in entries {
        let home = &homes[id];
        let page = pages.entry(home.clone()).or_insert_with(|| Page::new(home));
        if page.text.len() > FULL_FILE {
            let next = Page::new(&format!("{home}-{}", full.len() + 2));
            full.push(std::mem::replace(page, next));
            last = None;
        }
        page.text.push('\n');
        if last.replace((home, section)) != Some((home, section)) {
            page.text += &format!("{section}:\n");
        }
        page.add(Item::Definition(id), printer.types.key(id), &entry, 2);
    }
    let mut pages: Vec<Page> = pages.into_values().chain(full).collect();
    pages.sort_by(|a, b| a.path.cmp(&b.path));
    pages
}

/// The first lines of a file that is `depth` folders below the spec's.
pub(super) fn start_of_file(depth: usize) -> String {
    let up = "../".repeat(depth);
    format!("# yaml-language-server: $schema={up}schema.json\nformat: {FORMAT}\n")
}

/// Where each operation and type is in the document.
pub(super) fn places(draft: &Draft, keys: TypeNames) -> impl Iterator<Item = (Id, Span)> {
    let types = draft.definitions.iter().enumerate();
    let types =
        types.map(move |(id, definition)| (Id::Type(keys.key(id).to_owned()), definition.at));
    let operations = draft.operations.iter().map(|operation| {
        let (resource, name) = (operation.resource.clone(), operation.name.clone());
        (Id::Operation { resource, name }, operation.at)
    });
    operations.chain(types)
}

impl Page {
    fn new(stem: &str) -> Self {
        Self {
            path: format!("{stem}.yaml"),
            text: start_of_file(stem.matches('/').count()),
            items: Vec::new(),
        }
    }

    fn add(&mut self, item: Item, key: &str, entry: &Yaml, indent: usize) {
        self.items.push((self.text.len(), item));
        entry.print(key, indent, &mut self.text);
    }

    /// The item that a line belongs to. Lines count from 1.
    pub fn item_at(&self, line: usize) -> Option<Item> {
        let end: usize = self
            .text
            .split_inclusive('\n')
            .take(line)
            .map(str::len)
            .sum();
        self.items.iter().rfind(|it| it.0 < end).map(|it| it.1)
    }
}

impl<'a> Printer<'a> {
    fn new(draft: &'a Draft, types: &'a TypeNames) -> Self {
        let operations = || draft.operations.iter();
        let is_model = |ty: &&Type| matches!(ty, Type::Defined(id) if matches!(draft.definitions[*id].content, Content::Model(_)));
        let errors = operations()
            .flat_map(|it| &it.replies.errors)
            .map(|it| &it.1);
        let mut meanings: BTreeMap<u16, Vec<&String>> = BTreeMap::new();
        for (code, meaning) in operations().flat_map(|it| &it.replies.statuses) {
            meanings.entry(*code).or_default().extend(meaning);
        }
        // An operation that gives no meaning inherits this one, so it must be what most of them say.
        let usual = |(code, all): (u16, Vec<&'a String>)| {
            let (meaning, count) = most_common(all.iter().copied())?;
            (count > 1 && count * 2 > all.len()).then_some((code, meaning))
        };
        Self {
            draft,
            types,
            is_sent: draft.reached_from(operations().flat_map(Operation::input_types)),
            uses_xml: operations().any(Operation::uses_xml),
            error_body: most_common(errors.filter(is_model)).map(|it| it.0),
            meanings: meanings.into_iter().filter_map(usual).collect(),
        }
    }

    fn api(&self) -> Page {
        let api = &self.draft.api;
        let mut map = Map::default();
        map.put("title", Yaml::text(&api.title));
        map.put("version", Yaml::text(&api.version));
        if api.edition == Edition::Two {
            map.put("edition", Yaml::literal(2));
        }
        map.prose("doc", api.doc.as_ref());
        map.text("server", api.server.as_ref());
        map.text(
            "base_path",
            Some(&api.base_path).filter(|it| !it.is_empty()),
        );
        map.text("format", (!self.uses_xml).then_some("json"));
        map.flag("instants", self.draft.has_instants());
        map.put("evidence", Yaml::text(Evidence::Openapi));
        let package = [
            ("name", Yaml::text(&api.package)),
            ("version", Yaml::literal("0.1.0")),
        ];
        map.put("package", Yaml::Short(Map::from_iter(package)));
        map.put(
            "auth",
            Yaml::Block(
                api.auth
                    .iter()
                    .map(|(method, it)| (method, scheme(it)))
                    .collect(),
            ),
        );
        let sizes = self
            .draft
            .operations
            .iter()
            .filter_map(|it| it.paging.as_ref()?.max_size);
        let size = sizes
            .min()
            .filter(|it| *it < Conventions::default().page_size);
        let conventions = size.map(|it| ("page_size", Yaml::literal(it)));
        map.nest(
            "conventions",
            Yaml::Short,
            conventions.into_iter().collect(),
        );
        map.text("error_body", self.error_body.map(|it| self.types.of(it)));
        let meanings = self
            .meanings
            .iter()
            .map(|(code, it)| (code, Yaml::Prose((*it).clone())));
        map.nest("statuses", Yaml::Block, meanings.collect());
        let mut page = Page::new("api");
        page.text.push('\n');
        Yaml::Block(map).print("api", 0, &mut page.text);
        page
    }

    fn resource(&self, path: &str, resource: &str, operations: &[usize]) -> Page {
        let mut page = Page::new(path);
        page.text += "\nresources:\n";
        Yaml::literal("").print(resource, 2, &mut page.text);
        if let Some(doc) = self.draft.api.resource_docs.get(resource) {
            Yaml::Prose(doc.clone()).print("doc", 4, &mut page.text);
        }
        page.text += "    operations:";
        let mut routes = HashMap::new();
        for &index in operations {
            let operation = &self.draft.operations[index];
            let (name, route) = (operation.name.as_str(), &operation.route);
            let first = *routes.entry((route.method, route.shape())).or_insert(name);
            let entry = self.operation(operation, Some(first).filter(|it| *it != name));
            page.text.push('\n');
            page.add(Item::Operation(index), name, &entry, 6);
        }
        page
    }
}

fn scheme(scheme: &Scheme) -> Yaml {
    let mut map = Map::default();
    match scheme {
        Scheme::Bearer => map.text("scheme", Some("bearer")),
        Scheme::Basic => map.text("scheme", Some("basic")),
        Scheme::Key(location, name, prefix) => {
            map.text("scheme", Some("key"));
            map.text(location.as_str(), Some(name));
            map.text("prefix", prefix.as_ref());
        }
        Scheme::OAuth {
            token_url,
            refresh_url,
        } => {
            map.text("scheme", Some("oauth2"));
            map.text("token_url", token_url.as_ref());
            map.text("refresh_url", refresh_url.as_ref());
        }
    }
    Yaml::Short(map)
}

/// With its count. Of two that are as common, the first.
pub(super) fn most_common<T: Eq + Hash>(all: impl Iterator<Item = T>) -> Option<(T, usize)> {
    let mut counts: IndexMap<T, usize> = IndexMap::new();
    all.for_each(|it| *counts.entry(it).or_default() += 1);
    counts.into_iter().rev().max_by_key(|it| it.1)
}
