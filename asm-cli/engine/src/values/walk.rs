//! The one walk of a value by its type.

use asm_description::Property;
use asm_runtime::__private::wire::{Factory, Kind};
use asm_runtime::Value;

use super::member_path::{MemberPath, Step};
use super::schema;

/// A value inside an item, with the type that the spec expects there. A value that is absent is null.
#[derive(Clone)]
pub struct Typed<'a> {
    pub value: &'a Value,
    pub kind: Kind,
    pub path: MemberPath,
    /// Its own model, if it has one. For a union, that is the model of its kind.
    pub model: Option<Factory>,
    /// The model of the object that it is a member of.
    pub owner: Option<Factory>,
}

impl<'a> Typed<'a> {
    /// A whole item.
    pub fn new(value: &'a Value, kind: Kind) -> Self {
        let model = schema::model_of_object(kind, value);
        Self {
            value,
            kind,
            path: MemberPath::default(),
            model,
            owner: None,
        }
    }

    pub fn member(&self, name: &str) -> Self {
        self.with_member(name, &self.value[name])
    }

    fn with_member(&self, name: &str, value: &'a Value) -> Self {
        Self {
            path: self.path.member(name),
            owner: self.model,
            ..Self::new(value, schema::member_kind(self.kind, self.model, name))
        }
    }

    pub fn item(&self, position: usize) -> Self {
        let item = Self::new(&self.value[position], schema::item_kind(self.kind));
        Self {
            path: self.path.item(position),
            ..item
        }
    }

    pub fn items(&self) -> impl Iterator<Item = Self> {
        (0..self.value.as_list().map_or(0, <[_]>::len)).map(|position| self.item(position))
    }

    /// Its name, if it is a member of an object.
    pub fn name(&self) -> Option<&str> {
        match self.path.0.last()? {
            Step::Member(name) => Some(name),
            Step::Item(_) => None,
        }
    }

    /// What the spec says of it, if it is a member of a model.
    pub fn property(&self) -> Option<&'static Property> {
        schema::property(self.owner?, self.name()?)
    }

    /// Whether the server fills it in, as it does `createdBy`.
    pub fn is_assigned(&self) -> bool {
        self.name()
            .is_some_and(|name| schema::site_rules(self.owner).is_assigned(name))
    }

    /// The value after each step of a path.
    pub fn along(self, path: &MemberPath) -> impl Iterator<Item = Self> {
        path.0.iter().scan(self, |at, step| {
            *at = match step {
                Step::Member(name) => at.member(name),
                Step::Item(position) => at.item(*position),
            };
            Some(at.clone())
        })
    }

    /// Visits this value and all inside it, in order. It enters a value only if `visit` returns true.
    pub fn walk(&self, visit: &mut impl FnMut(&Self) -> bool) {
        if visit(self) {
            self.items().for_each(|item| item.walk(visit));
            for (name, member) in self.value.members() {
                self.with_member(name, member).walk(visit);
            }
        }
    }
}
