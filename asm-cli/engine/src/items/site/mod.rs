//! A site as a file: `export` and `apply`. `docs/site-files.md` describes the format.
//!
//! ```text
//! export:  item ─ portable ─ YAML
//! apply:   YAML ─ file, reader ─ wanted ─ merge into the item ─ validation ─ plan ─ execute
//! prune:   the items that the file lacks ─ uses ─ deletions, after every other write
//! ```
//!
//! `execute` sends each write through `Items::change` or `Items::create_unique`. A file refers to
//! items by name and the server by id: `directory` translates, and comparisons use the ids.

pub(crate) mod directory;
mod embedded_ids;
pub(crate) mod execute;
pub(crate) mod file;
mod interpolation;
mod loose;
mod matching;
pub(crate) mod merge;
mod origins;
pub(crate) mod plan;
pub(crate) mod portable;
pub(crate) mod problems;
pub(crate) mod prune;
mod reader;
pub(crate) mod report;
pub(crate) mod saved;
pub(crate) mod slots;
pub(crate) mod source;
mod uses;
mod variable_names;
mod wanted;

use asm_description::Resource;
use asm_runtime::__private::wire::{Factory, Kind};
use asm_runtime::Value;

pub use self::embedded_ids::{Candidate, Rules, looks_like_id};
pub use self::slots::{FILE_KEYS, VARIABLE_KEYS};
use crate::described::Described;
use crate::values::schema;

/// The `format` that is written, and the newest that is read.
pub(crate) const FORMAT: i64 = 1;
/// Holds the members and values that the spec lacks, so that any other unknown word is a mistake.
const UNLISTED: &str = "x-unlisted";

/// The resource with this key, which the spec's checks have shown to exist.
fn resource(described: &'static Described, key: &str) -> &'static Resource {
    (described.api.resource(key)).expect("a site refers only to resources of the spec")
}

fn access(resource: &Resource) -> &asm_description::Items {
    (resource.items.as_ref()).expect("the resources of a site have items")
}

/// The part of a site file that holds one resource's items.
#[derive(Clone, Copy)]
pub(crate) struct Section {
    pub key: &'static str,
    pub resource: &'static Resource,
    described: &'static Described,
}

impl Section {
    /// The single settings first, and then the lists.
    pub fn all(described: &'static Described) -> Vec<Self> {
        let sections = described.api.resources.iter().filter_map(|resource| {
            let key = resource.site_section.as_deref()?;
            Some(Self {
                key,
                resource,
                described,
            })
        });
        let mut all: Vec<_> = sections.collect();
        all.sort_by_key(|section| !section.is_single());
        all
    }

    /// Stands for a resource that no file holds, so that its items can be read in the same way.
    fn outside(described: &'static Described, resource: &'static Resource) -> Self {
        let key = &resource.key;
        Self {
            key,
            resource,
            described,
        }
    }

    pub fn is_single(self) -> bool {
        let get = access(self.resource).get;
        get.is_some_and(|at| self.resource.operations[at].ids().next().is_none())
    }

    fn model(self) -> Factory {
        self.described.factory(&access(self.resource).model)
    }

    fn kind(self) -> Kind {
        Kind::Model(self.model())
    }

    /// What messages call an item, such as `network "PXE"`. A single setting has no name.
    pub fn label(self, name: Option<&str>) -> String {
        match name {
            Some(name) => format!("{} {name:?}", access(self.resource).noun),
            None => self.key.to_owned(),
        }
    }

    pub fn is_read_only(self, item: &Value) -> bool {
        let mut marks = schema::site_rules(self.model()).read_only.iter();
        marks.any(|(property, value)| loose::text(&item[property.as_str()]) == *value)
    }
}
