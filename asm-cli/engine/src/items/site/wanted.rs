//! What a site file asks for, after it was checked against the spec.

use asm_description::{Resource, SiteRules};
use asm_runtime::__private::wire::Factory;
use asm_runtime::Value;

use super::Section;
use super::interpolation::Piece;
use super::problems::Line;
use super::slots::Slot;

/// What all the files ask for together.
#[derive(Default)]
pub struct Site {
    pub items: Vec<WantedItem>,
    /// The sections that they give, even as an empty list.
    pub sections: Vec<Section>,
    /// The sections that have a key and nothing after it.
    pub blank: Vec<(Section, Line)>,
}

impl Site {
    pub fn has(&self, section: Section) -> bool {
        self.sections.iter().any(|own| own.key == section.key)
    }
}

pub struct WantedItem {
    pub section: Section,
    /// `None` for a single setting.
    pub name: Option<String>,
    pub line: Line,
    pub content: Wanted,
}

impl WantedItem {
    pub fn label(&self) -> String {
        self.section.label(self.name.as_deref())
    }
}

pub enum Wanted {
    /// A null clears the member.
    Scalar(Value),
    /// A text with ids in it.
    Text {
        pieces: Vec<Piece>,
        line: usize,
    },
    Secret(Slot),
    /// Another item, of which this one holds a copy of the type `model`.
    Reference {
        resource: &'static Resource,
        name: String,
        model: Factory,
        line: usize,
    },
    References(Vec<Wanted>),
    List {
        entries: Vec<Wanted>,
        match_by: Vec<&'static str>,
        /// The members that hold each entry's ends, if the entries are ranges.
        range: Option<[&'static str; 2]>,
    },
    Object(Object),
}

pub struct Object {
    pub members: Vec<Member>,
    pub model: Option<Factory>,
    pub rules: &'static SiteRules,
    /// For a union: the member that names its kind.
    pub tag: Option<&'static str>,
    pub line: usize,
}

pub struct Member {
    pub name: String,
    pub value: Wanted,
    pub line: usize,
    /// Whether it is under `x-unlisted`, and so is sent without being checked.
    pub is_unlisted: bool,
}

impl Object {
    pub fn member(&self, name: &str) -> Option<&Wanted> {
        let found = self.members.iter().find(|member| member.name == name);
        found.map(|member| &member.value)
    }
}

impl Wanted {
    pub fn member(&self, name: &str) -> Option<&Self> {
        let Self::Object(object) = self else {
            return None;
        };
        object.member(name)
    }

    /// The scalar at a path with dots.
    pub fn scalar_at(&self, path: &str) -> Option<&Value> {
        let nested = || path.split('.').try_fold(self, Self::member);
        match self.member(path).or_else(nested)? {
            Self::Scalar(value) => Some(value),
            _ => None,
        }
    }
}
