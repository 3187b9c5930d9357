//! A site as a file: `asm export` and `asm apply`. `docs/site-files.md` describes the format.
//!
//! ```text
//! export:  item ─ portable ─ YAML
//! apply:   YAML ─ file, reader ─ wanted ─ merge into the item ─ validation ─ plan ─ write
//! ```
//!
//! Items are compared with the appliance's own ids in them. `directory` turns ids into names and back.

pub mod apply;
mod directory;
pub mod export;
mod file;
mod merge;
mod origins;
mod pairing;
mod placeholders;
mod plan;
mod portable;
mod problems;
mod reader;
mod report;
mod secrets;
mod setting_ids;
mod values;
mod variable_names;
mod wanted;
mod write;

use asm_generated::__private::wire::{Factory, Kind};
use asm_generated::Value;

use crate::catalog::{ItemAccess, RESOURCES, Resource, SECTIONS, SiteRules};

/// The `format` that is written, and the newest that is read.
const FORMAT: i64 = 1;
/// Holds the members and values that the spec lacks, so that any other unknown word is a mistake.
const UNLISTED: &str = "x-unlisted";

/// The resource with this key, which the spec's checks have shown to exist.
fn resource(key: &str) -> &'static Resource {
    let found = RESOURCES.iter().find(|it| it.key == key);
    found.expect("a site refers only to resources of the spec")
}

fn access(resource: &Resource) -> ItemAccess {
    (resource.items).expect("the resources of a site have items")
}

#[derive(Clone, Copy)]
struct Section {
    key: &'static str,
    resource: &'static Resource,
}

impl Section {
    /// The single settings first, and then the lists.
    fn all() -> Vec<Self> {
        let sections = SECTIONS.iter().map(|&(key, of)| Self {
            key,
            resource: resource(of),
        });
        let mut all: Vec<_> = sections.collect();
        all.sort_by_key(|it| !it.is_single());
        all
    }

    fn is_single(self) -> bool {
        let get = access(self.resource).get;
        get.is_some_and(|at| self.resource.operations[at].ids().next().is_none())
    }

    fn model(self) -> Factory {
        access(self.resource).model
    }

    fn kind(self) -> Kind {
        Kind::Model(self.model())
    }

    /// What messages call an item, such as `network "PXE"`. A single setting has no name.
    fn label(self, name: Option<&str>) -> String {
        match name {
            Some(name) => format!("{} {name:?}", access(self.resource).naming.noun),
            None => self.key.to_owned(),
        }
    }

    fn is_read_only(self, item: &Value) -> bool {
        let mut marks = SiteRules::of(self.model()).read_only.iter();
        marks.any(|(property, value)| values::text(&item[*property]) == *value)
    }
}
