//! The paths by which a user can name a library's items, following re-exports across crates.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use crate::json::{items, members, text, variant};

/// An item, with the document in which its ids are valid.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub document: &'a Value,
    pub json: &'a Value,
}

impl<'a> Item<'a> {
    pub fn by_id(document: &'a Value, id: &Value) -> Option<Self> {
        let json = document["index"].get(id.to_string())?;
        Some(Self { document, json })
    }

    /// The items with these ids. Private and hidden ones are not in the document, and are skipped.
    pub fn children(self, ids: &'a Value) -> impl Iterator<Item = Self> {
        (items(ids).iter()).filter_map(move |id| Self::by_id(self.document, id))
    }

    pub fn name(self) -> &'a str {
        text(&self.json["name"])
    }

    /// The kind, such as `struct`, and the details that belong to that kind.
    pub fn inner(self) -> (&'a str, &'a Value) {
        variant(&self.json["inner"])
    }
}

/// The path at which an item is defined. It is the same in every crate's document.
pub fn definition(document: &Value, id: &Value) -> Option<String> {
    let summary = document["paths"].get(id.to_string())?;
    let segments: Vec<_> = items(&summary["path"]).iter().map(text).collect();
    Some(segments.join("::"))
}

pub struct Export<'a> {
    pub definition: String,
    /// `None` for an item of a crate that has no document here.
    pub item: Option<Item<'a>>,
}

pub struct Exports<'a> {
    /// Keyed by public path and kind, since a macro and a function can share a path.
    pub by_path: BTreeMap<(String, &'a str), Export<'a>>,
    /// The crates that have a document.
    pub own_crates: Vec<&'a str>,
    by_definition: HashMap<(String, &'a str), Item<'a>>,
}

impl<'a> Exports<'a> {
    /// The first document is the library's. The others are those of the crates behind it.
    pub fn find(documents: &[&'a Value]) -> Self {
        let root = |document: &&'a Value| Item::by_id(document, &document["root"]);
        let roots: Vec<_> = documents.iter().filter_map(root).collect();
        let mut exports = Self {
            by_path: BTreeMap::new(),
            own_crates: roots.iter().map(|it| it.name()).collect(),
            by_definition: HashMap::new(),
        };
        for &document in documents {
            for (id, json) in members(&document["index"]) {
                if let Some(path) = definition(document, &json["id"]) {
                    let kind = text(&document["paths"][id]["kind"]);
                    let item = Item { document, json };
                    exports.by_definition.insert((path, kind), item);
                }
            }
        }
        if let Some(&library) = roots.first() {
            exports.walk(library, library.name(), &mut Vec::new());
        }
        exports
    }

    fn walk(&mut self, module: Item<'a>, path: &str, ancestors: &mut Vec<&'a Value>) {
        if ancestors.iter().any(|it| std::ptr::eq(*it, module.json)) {
            return;
        }
        ancestors.push(module.json);
        // A name that the module declares shadows the same name from a glob, so globs come last.
        let mut children: Vec<_> = module.children(&module.inner().1["items"]).collect();
        children.sort_by_key(|it| it.inner().1["is_glob"] == true);
        for child in children {
            let (name, id) = match child.inner() {
                ("use", import) => (text(&import["name"]), &import["id"]),
                _ => (child.name(), &child.json["id"]),
            };
            let Some((kind, export)) = self.resolve(child.document, id) else {
                continue;
            };
            let item = export.item;
            let mut path = path.to_owned();
            if child.inner().1["is_glob"] != true {
                path = format!("{path}::{name}");
                self.by_path.entry((path.clone(), kind)).or_insert(export);
            }
            if let Some(module) = item.filter(|_| kind == "module") {
                self.walk(module, &path, ancestors);
            }
        }
        ancestors.pop();
    }

    fn resolve(&self, document: &'a Value, id: &Value) -> Option<(&'a str, Export<'a>)> {
        let local = Item::by_id(document, id);
        let Some(definition) = definition(document, id) else {
            // A private module has no path, but a glob can still re-export its items.
            let export = Export {
                definition: String::new(),
                item: local,
            };
            return Some((local?.inner().0, export));
        };
        let kind = text(&document["paths"][id.to_string()]["kind"]);
        let item = local.or_else(|| self.by_definition.get(&(definition.clone(), kind)).copied());
        Some((kind, Export { definition, item }))
    }
}
