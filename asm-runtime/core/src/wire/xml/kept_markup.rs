//! The XML markup that a model keeps besides its fields: names, attributes, order and namespaces.

use std::sync::Arc;

use super::TEXT;
use super::chars::{local, split};
use super::untyped::{group, value_of};
use crate::wire::Value;
use crate::wire::extras::Kept;

/// How a model's own element was written.
#[derive(Clone, Default)]
pub(in crate::wire) struct Layout {
    /// The name of the root element, if the model was a whole body and its table gives another.
    pub root: Option<Box<str>>,
    /// The attributes that the spec lacks.
    pub(super) attributes: Vec<Attribute>,
    /// The `xsi:type` that named the kind of a union.
    pub(super) type_attribute: Option<Attribute>,
    /// The namespaces in scope. They are declared again if the model is written somewhere else.
    pub(super) scope: Option<Arc<Binding>>,
    /// The children in order. Empty if they are all known and in the table's order.
    pub(super) children: Vec<Child>,
}

#[derive(Clone)]
pub(super) enum Child {
    /// An element of the property at this position.
    Property(usize),
    /// An element that the spec lacks, as it came.
    Unknown(Box<str>),
    /// Text between the elements.
    Text(Box<str>),
}

/// How the element of one value was written.
#[derive(Clone, Default)]
pub(in crate::wire) struct Markup {
    /// Its name, if that is unusual or it has attributes or foreign children.
    pub(super) name: Option<Box<str>>,
    pub(super) attributes: Vec<Attribute>,
    /// The whole element, if it is of unknown type or stands for no value.
    pub verbatim: Option<Box<str>>,
    /// A wrapper's children that are not items, each with the number of items before it.
    pub(super) foreign: Vec<(usize, Box<str>)>,
    /// A map's keys in order, if they were not sorted.
    pub(super) keys: Vec<String>,
    /// Whether a map named its elements after its keys.
    pub(super) is_keyed: bool,
}

#[derive(Clone)]
pub(super) struct Attribute {
    pub name: Box<str>,
    pub value: Box<str>,
}

/// A namespace declaration, linked to the enclosing ones.
pub(super) struct Binding {
    pub declaration: Attribute,
    /// The depth of the element that has it.
    pub depth: usize,
    /// The number of declarations in scope, including this one.
    pub count: usize,
    pub outer: Option<Arc<Binding>>,
}

impl Attribute {
    pub fn is_nil(&self) -> bool {
        self.is_nil_flag() && matches!(self.value.trim_ascii(), "true" | "1")
    }

    pub fn is_nil_flag(&self) -> bool {
        matches!(split(&self.name), (Some(prefix), "nil") if prefix != "xmlns")
    }

    /// The type that it names, without a prefix, if it is `xsi:type` under any prefix.
    pub fn named_type(&self) -> Option<&str> {
        let is_type = matches!(split(&self.name), (Some(prefix), "type") if prefix != "xmlns");
        is_type.then(|| local(self.value.trim_ascii()))
    }

    /// The attribute as the member `@name`, unless it is a namespace declaration or `xsi:nil`.
    pub fn member(&self) -> Option<(String, Value)> {
        let is_data = !is_declaration(&self.name) && !self.is_nil_flag();
        is_data.then(|| (format!("@{}", self.name), (*self.value).into()))
    }
}

/// Whether an attribute of this name declares a namespace.
pub(super) fn is_declaration(name: &str) -> bool {
    name == "xmlns" || name.starts_with("xmlns:")
}

impl Binding {
    /// This declaration and the enclosing ones, innermost first.
    pub fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |it| it.outer.as_deref())
    }
}

impl Child {
    fn name(&self) -> Option<&str> {
        match self {
            Self::Property(_) => None,
            Self::Unknown(element) => Some(name_of(element)),
            Self::Text(_) => Some(TEXT),
        }
    }

    fn member(&self) -> Option<(String, Value)> {
        let value = match self {
            Self::Property(_) => return None,
            Self::Unknown(element) => value_of(element)?,
            Self::Text(text) => (**text).into(),
        };
        Some((self.name()?.to_owned(), value))
    }
}

pub(super) fn name_of(element: &str) -> &str {
    let mut parts = element[1..].split([' ', '\t', '\r', '\n', '/', '>']);
    local(parts.next().unwrap_or_default())
}

impl Markup {
    fn owner(&self) -> &str {
        local(self.name.as_deref().unwrap_or_default())
    }

    /// The attributes and foreign children as sibling members for JSON, such as `size@unit`.
    fn members(&self) -> impl Iterator<Item = (String, Value)> {
        // Skip `xsi:type`: the spec already gives the type.
        let attributes = self.attributes.iter().filter(|it| &*it.name != "xsi:type");
        let foreign = self.foreign.iter().filter_map(|(_, element)| {
            Some((format!(".{}", name_of(element)), value_of(element)?))
        });
        let members = attributes.filter_map(Attribute::member).chain(foreign);
        members.map(|(name, value)| (format!("{}{name}", self.owner()), value))
    }
}

/// A model's unknown attributes, elements and text, as members.
pub(in crate::wire) fn members(kept: &Kept) -> Vec<(String, Value)> {
    let mut members = Vec::new();
    if let Some(layout) = &kept.xml {
        members.extend(layout.attributes.iter().filter_map(Attribute::member));
        members.extend(layout.children.iter().filter_map(Child::member));
    }
    members.extend(kept.notes.values().flat_map(|note| note.xml.members()));
    group(members)
}

/// Removes what [`members`] gives under this name.
pub(in crate::wire) fn remove_member(kept: &mut Kept, name: &str) {
    let attribute = |name: &str, it: &Attribute| name.strip_prefix('@') == Some(&it.name);
    if let Some(layout) = &mut kept.xml {
        layout.attributes.retain(|it| !attribute(name, it));
        layout.children.retain(|it| it.name() != Some(name));
    }
    for markup in kept.notes.values_mut().map(|note| &mut note.xml) {
        if let Some(rest) = name.strip_prefix(markup.owner()) {
            markup.attributes.retain(|it| !attribute(rest, it));
            markup
                .foreign
                .retain(|(_, it)| rest.strip_prefix('.') != Some(name_of(it)));
        }
    }
}
