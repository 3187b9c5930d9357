//! Merges three versions of a spec, item by item, into the new value of each file.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::Side;
use super::merge::{Conflict, Merger};
use super::names::{Names, keep_names, name_new_members, renamed};
use super::tree::{Entries, Tree};
use super::version::{Id, Item, Version};

/// A conflict, and where its two sides are.
pub(super) struct Located {
    pub conflict: Conflict,
    /// The item, as the user's spec calls it.
    pub subject: String,
    /// The file and the line in the user's spec.
    pub own: (PathBuf, usize),
    /// The item, as the new import calls it.
    pub imported: Option<Id>,
}

pub(super) struct Plan<'a> {
    spec: &'a Version,
    names: Names,
    winner: Side,
    pub files: BTreeMap<PathBuf, Tree>,
    pub conflicts: Vec<Located>,
}

impl<'a> Plan<'a> {
    pub fn new(old: &Version, spec: &'a Version, new: &Version, winner: Side) -> Self {
        let mut plan = Self {
            spec,
            names: Names::new(old, spec, new),
            winner,
            files: spec.files.clone(),
            conflicts: Vec::new(),
        };
        let old_items = renamed(old, &plan.names.old);
        let mut new_items = renamed(new, &plan.names.new);
        for (id, new) in &mut new_items {
            if let Some(old) = old_items.get(id) {
                keep_names(&old.tree, &mut new.tree);
            }
        }
        let mut merged = IndexMap::new();
        let added = new_items.keys().filter(|id| !spec.items.contains_key(*id));
        for id in spec.items.keys().chain(added) {
            let item = plan.item(id, old_items.get(id), new_items.get(id));
            merged.extend(item.map(|item| (id.clone(), item)));
        }
        restore_used_types(&mut merged, spec, &new_items);
        plan.resource_docs(old, new);
        plan.place(&merged);
        plan
    }

    fn item(&mut self, id: &Id, old: Option<&Item>, new: Option<&Item>) -> Option<Item> {
        let Some(own) = self.spec.items.get(id) else {
            // What the user removed stays removed, whatever the document now says of it.
            return new.filter(|_| old.is_none()).cloned();
        };
        let mut merger = Merger::new(self.winner);
        let [old_tree, new_tree] = [old, new].map(|item| item.map(|item| &item.tree));
        let mut merged = own.clone();
        let tree = match new {
            // A model and an enum have no parts in common.
            Some(new) if new.section != own.section && old_tree != new_tree => {
                let chosen = merger.choose(old_tree, Some(&own.tree), new_tree);
                if chosen.as_ref() == new_tree {
                    merged.section = new.section;
                }
                chosen
            }
            _ => merger.merge(old_tree, Some(&own.tree), new_tree),
        };
        let imported =
            (self.names.new.iter()).find(|(_, own)| *own == id && !merger.conflicts.is_empty());
        let imported = imported.map(|(imported, _)| imported.clone());
        self.locate(merger, &id.to_string(), &own.file, &own.tree, imported);
        merged.tree = tree?;
        name_new_members(&own.tree, &mut merged.tree);
        Some(merged)
    }

    fn locate(
        &mut self,
        merger: Merger,
        subject: &str,
        file: &Path,
        own: &Tree,
        imported: Option<Id>,
    ) {
        for conflict in merger.conflicts {
            let mut nearest = (0..=conflict.path.len()).rev();
            let found = nearest.find_map(|length| own.find(&conflict.path[..length]));
            self.conflicts.push(Located {
                own: (file.to_owned(), found.unwrap_or(own).at.0),
                conflict,
                subject: subject.to_owned(),
                imported: imported.clone(),
            });
        }
    }

    /// Merges the description of each resource, and starts the resources that are new.
    fn resource_docs(&mut self, old: &Version, new: &Version) {
        let doc = |resource: &Tree| {
            let mut tree = resource.clone();
            tree.map_mut().retain(|key, _| key == "doc");
            tree
        };
        for (imported, name) in BTreeMap::from_iter(self.names.resources.clone()) {
            let Some((new_file, new)) = new.resource(&imported) else {
                continue;
            };
            let path = ["resources".to_owned(), name.clone()];
            match (old.resource(&imported), self.spec.resource(&name)) {
                (Some((_, old)), Some((file, own))) => {
                    let mut merger = Merger::new(self.winner);
                    let merged = merger.merge(Some(&doc(old)), Some(own), Some(&doc(new)));
                    self.locate(merger, &name, file, own, None);
                    *self.file(file).reach(&path) = merged.unwrap_or_default();
                }
                (_, None) => *self.file(new_file).reach(&path) = doc(new),
                (None, Some(_)) => {}
            }
        }
    }

    /// Puts each item into the file that has it. A new one goes where an import would put it.
    fn place(&mut self, merged: &IndexMap<Id, Item>) {
        let spec = self.spec;
        for (id, own) in &spec.items {
            if merged
                .get(id)
                .is_none_or(|item| item.section != own.section)
            {
                let path = id.path(own.section);
                let (key, parent) = path.split_last().expect("an item has a key");
                self.file(&own.file)
                    .reach(parent)
                    .map_mut()
                    .shift_remove(key);
            }
        }
        for (id, item) in merged {
            let file = match spec.items.get(id) {
                Some(own) => own.file.clone(),
                None => self.home(id, item),
            };
            *self.file(&file).reach(&id.path(item.section)) = item.tree.clone();
        }
        for (path, root) in &mut self.files {
            if spec.files.get(path) != Some(root) {
                remove_empty_parts(root);
            }
        }
    }

    fn home(&self, id: &Id, item: &Item) -> PathBuf {
        let stem = item
            .file
            .strip_prefix("resources")
            .ok()
            .and_then(|name| name.file_stem());
        let mut resources = self.names.resources.iter();
        let of_file = resources.find(|(imported, _)| {
            stem.is_some_and(|stem| *stem == *crate::names::resource(imported))
        });
        let resource = id.resource().or(of_file.map(|(_, own)| own));
        let mut files = self.files.iter();
        let has_resource = |root: &Tree| Some(root.get("resources")?.get(resource?)?.at);
        let found = files.find(|(_, root)| has_resource(root).is_some());
        found.map_or(&item.file, |(path, _)| path).clone()
    }

    fn file(&mut self, path: &Path) -> &mut Tree {
        self.files.entry(path.to_owned()).or_default()
    }
}

/// Brings back each type that the merged items use, although one side has removed it.
fn restore_used_types(merged: &mut IndexMap<Id, Item>, spec: &Version, new: &IndexMap<Id, Item>) {
    let mut seen = HashSet::new();
    let mut next = 0;
    while let Some((_, item)) = merged.get_index(next) {
        for id in item
            .types()
            .into_values()
            .filter(|id| seen.insert(id.clone()))
        {
            if let Some(item) = spec.items.get(&id).or(new.get(&id)) {
                merged.entry(id).or_insert_with(|| item.clone());
            }
        }
        next += 1;
    }
}

/// Removes the resources that have no operations left, and then the empty sections.
fn remove_empty_parts(root: &mut Tree) {
    let is_empty = |tree: &Tree| tree.map().is_some_and(Entries::is_empty);
    if let Some(resources) = root.map_mut().get_mut("resources") {
        // A resource with other keys has something of the user's, and `check` reports it.
        let is_used = |(key, value): (&String, &Tree)| key != "doc" && !is_empty(value);
        resources
            .map_mut()
            .retain(|_, resource| resource.entries().any(is_used));
    }
    root.map_mut().retain(|_, section| !is_empty(section));
}
