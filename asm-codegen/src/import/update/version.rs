//! One version of a spec: its files, and the items that are merged one by one.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::tree::{Content, PARAMETERS, TYPE_SECTIONS, Tree};
use crate::Diagnostics;
use crate::read;

/// An item of a spec, by its keys there.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub(in crate::import) enum Id {
    Api,
    Operation { resource: String, name: String },
    Type(String),
}

#[derive(Clone)]
pub(super) struct Item {
    /// Relative to the spec's folder.
    pub file: PathBuf,
    /// The top-level key that it is under, such as `models`.
    pub section: &'static str,
    pub tree: Tree,
}

pub(super) struct Version {
    pub files: BTreeMap<PathBuf, Tree>,
    pub items: IndexMap<Id, Item>,
}

impl Version {
    pub fn new<'a>(
        texts: impl IntoIterator<Item = (&'a Path, &'a str)>,
    ) -> Result<Self, Diagnostics> {
        let (mut files, mut items) = (BTreeMap::new(), IndexMap::new());
        for (path, text) in texts {
            let root = parse(path, text)?;
            let mut add = |id, section, tree: &Tree| {
                let (file, tree) = (path.to_owned(), tree.clone());
                items.insert(
                    id,
                    Item {
                        file,
                        section,
                        tree,
                    },
                );
            };
            let entries = |section| root.get(section).into_iter().flat_map(Tree::entries);
            if let Some(api) = root.get("api") {
                add(Id::Api, "api", api);
            }
            for (resource, tree) in entries("resources") {
                for (name, operation) in tree.get("operations").into_iter().flat_map(Tree::entries)
                {
                    let (resource, name) = (resource.clone(), name.clone());
                    add(Id::Operation { resource, name }, "resources", operation);
                }
            }
            for section in TYPE_SECTIONS {
                entries(section).for_each(|(key, tree)| add(Id::Type(key.clone()), section, tree));
            }
            files.insert(path.to_owned(), root);
        }
        Ok(Self { files, items })
    }

    /// A resource, and the file that it is in.
    pub fn resource(&self, name: &str) -> Option<(&PathBuf, &Tree)> {
        (self.files.iter()).find_map(|(path, root)| Some((path, root.get("resources")?.get(name)?)))
    }
}

pub(super) fn parse(path: &Path, text: &str) -> Result<Tree, Diagnostics> {
    let insert =
        |entries: &mut read::Entries, key, entry, (): &mut ()| drop(entries.insert(key, entry));
    let (root, ()) = read::document::tree(path, text, 0, insert)?;
    Ok(Tree::of_file(&root, &Vec::from_iter(text.lines())))
}

impl Id {
    /// The keys that lead to it in its file.
    pub(super) fn path(&self, section: &str) -> Vec<String> {
        let keys = match self {
            Self::Api => vec![section],
            Self::Operation { resource, name } => vec![section, resource, "operations", name],
            Self::Type(key) => vec![section, key],
        };
        keys.into_iter().map(str::to_owned).collect()
    }

    pub(super) fn resource(&self) -> Option<&String> {
        match self {
            Self::Operation { resource, .. } => Some(resource),
            _ => None,
        }
    }
}

impl fmt::Display for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Api => formatter.write_str("api"),
            Self::Operation { resource, name } => write!(formatter, "{resource}.{name}"),
            Self::Type(key) => formatter.write_str(key),
        }
    }
}

impl Item {
    /// Calls `visit` with the place and the name of each type that the item refers to. It may change the name.
    pub fn visit_types(&mut self, visit: &mut dyn FnMut(&[String], &mut String)) {
        visit_types(&mut self.tree, &mut Vec::new(), visit);
    }

    /// The types that it refers to, by their places.
    pub fn types(&self) -> IndexMap<Vec<String>, Id> {
        let mut types = IndexMap::new();
        let mut note = |place: &[String], name: &mut String| {
            types.insert(place.to_vec(), Id::Type(name.clone()));
        };
        self.clone().visit_types(&mut note);
        types
    }
}

fn visit_types(
    tree: &mut Tree,
    path: &mut Vec<String>,
    visit: &mut dyn FnMut(&[String], &mut String),
) {
    let children: Vec<(String, &mut Tree)> = match &mut tree.content {
        Content::Scalar { text, .. } if holds_type(path) => {
            // The name in `list<map<Pet>>`.
            let start = text.rfind('<').map_or(0, |at| at + 1);
            let end = text[start..].find('>').map_or(text.len(), |at| start + at);
            let mut name = text[start..end].trim().to_owned();
            visit(path, &mut name);
            return text.replace_range(start..end, &name);
        }
        Content::Scalar { .. } => return,
        Content::List(items) => (0..).map(|at: usize| at.to_string()).zip(items).collect(),
        Content::Map(entries) => entries
            .iter_mut()
            .map(|(key, tree)| (key.clone(), tree))
            .collect(),
    };
    for (key, child) in children {
        path.push(key);
        visit_types(child, path, visit);
        path.pop();
    }
}

fn holds_type(path: &[String]) -> bool {
    match Vec::from_iter(path.iter().map(String::as_str))[..] {
        ["body" | "returns" | "extends" | "error_body"] => true,
        ["replies" | "errors" | "extends", _] => true,
        ["properties" | "kinds", _, "type"] => true,
        [location, _, "type"] => PARAMETERS.contains(&location),
        _ => false,
    }
}
