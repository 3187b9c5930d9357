//! What the spec says in prose about each type, which the library leaves to rustdoc.

use asm_generated::__private::wire::{Evidence, Factory};

use super::generated::TYPE_DOCS;

/// A model, a union or an enum.
pub struct TypeDoc {
    /// The Rust name, which is also the name in its table.
    pub name: &'static str,
    pub form: TypeForm,
    pub doc: &'static str,
    pub note: &'static str,
    /// A model's limits in words, with their evidence.
    pub limits: &'static str,
    pub evidence: Evidence,
    /// Its properties, kinds or values, in the order of its table.
    pub entries: &'static [EntryDoc],
}

#[derive(Clone, Copy, Eq, PartialEq)]
pub enum TypeForm {
    Model,
    Union,
    Enum,
}

impl TypeDoc {
    pub fn all() -> &'static [Self] {
        TYPE_DOCS
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        TYPE_DOCS.iter().find(|it| it.name == name)
    }
}

/// A model's property, a union's kind or an enum's value.
pub struct EntryDoc {
    /// As it is sent.
    pub name: &'static str,
    pub evidence: Evidence,
    pub doc: &'static str,
    pub note: &'static str,
    /// A property's limits in words, with their evidence.
    pub limits: &'static str,
    pub required: bool,
    /// Whether people usually set it in a new item.
    pub essential: bool,
    /// Whether the appliance changes it by itself.
    pub volatile: bool,
    /// The model of a union's kind.
    pub model: Option<Factory>,
}

impl EntryDoc {
    /// That of a model's property.
    pub fn of(model: Factory, property: &str) -> Option<&'static Self> {
        let entries = TypeDoc::named(model().table().name)?.entries;
        entries.iter().find(|it| it.name == property)
    }

    pub const fn new(name: &'static str, evidence: Evidence, doc: &'static str) -> Self {
        Self {
            name,
            evidence,
            doc,
            note: "",
            limits: "",
            required: false,
            essential: false,
            volatile: false,
            model: None,
        }
    }

    pub const fn note(self, note: &'static str) -> Self {
        Self { note, ..self }
    }

    pub const fn limits(self, limits: &'static str) -> Self {
        Self { limits, ..self }
    }

    pub const fn required(self) -> Self {
        let required = true;
        Self { required, ..self }
    }

    pub const fn essential(self) -> Self {
        let essential = true;
        Self { essential, ..self }
    }

    pub const fn volatile(self) -> Self {
        let volatile = true;
        Self { volatile, ..self }
    }

    pub const fn model(self, model: Factory) -> Self {
        let model = Some(model);
        Self { model, ..self }
    }
}
