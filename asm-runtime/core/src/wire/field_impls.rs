//! Implements the traits of `field` for the scalars and collections that models are made of.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::{
    DateTime, Factory, Field, Kind, List, Map, Patch, Place, Record, Secret, Value, View, Wire,
};

crate::__wire_field!(String, Text, Kind::Text, String::new());
crate::__wire_field!(Secret, Secret, Kind::Secret, Secret::new(""));
crate::__wire_field!(i64, Integer, Kind::Integer, 0);
crate::__wire_field!(f64, Number, Kind::Number, 0.0);
crate::__wire_field!(bool, Boolean, Kind::Boolean, false);
crate::__wire_field!(DateTime, DateTime, Kind::DateTime, DateTime::placeholder());
crate::__wire_field!(Value, Any, Kind::Any, Value::null());

// `Slot` is not imported, because its `get` and `clear` would hide those of slices.
impl<T: Wire> super::Slot for T {
    fn kind(&self) -> Kind {
        T::KIND
    }

    fn get(&self) -> Option<View<'_>> {
        Some(self.view())
    }

    fn fill(&mut self) -> Place<'_> {
        self.place()
    }

    fn clear(&mut self) {
        *self = T::blank();
    }

    fn is_always_set(&self) -> bool {
        true
    }
}

impl<T: Wire> super::Slot for Option<T> {
    fn kind(&self) -> Kind {
        T::KIND
    }

    fn get(&self) -> Option<View<'_>> {
        Some(self.as_ref()?.view())
    }

    fn fill(&mut self) -> Place<'_> {
        match self {
            Some(value) => value.place(),
            None => self.insert(T::blank()).place(),
        }
    }

    fn clear(&mut self) {
        *self = None;
    }
}

impl<T: Field + ?Sized> Field for Box<T> {
    fn kind_of(&self) -> Kind {
        T::kind_of(self)
    }

    fn view(&self) -> View<'_> {
        T::view(self)
    }

    fn place(&mut self) -> Place<'_> {
        T::place(self)
    }
}

impl<T: Wire> Wire for Box<T> {
    const KIND: Kind = T::KIND;

    fn blank() -> Self {
        Self::new(T::blank())
    }
}

/// Implements `Field` and `Wire` for a collection of any `T`.
macro_rules! collection {
    ($type:ty, $variant:ident) => {
        impl<T: Wire> Field for $type {
            fn kind_of(&self) -> Kind {
                Self::KIND
            }

            fn view(&self) -> View<'_> {
                View::$variant(self)
            }

            fn place(&mut self) -> Place<'_> {
                Place::$variant(self)
            }
        }

        impl<T: Wire> Wire for $type {
            const KIND: Kind = Kind::$variant(&T::KIND);

            fn blank() -> Self {
                Self::new()
            }
        }
    };
}

collection!(Vec<T>, List);
collection!(BTreeMap<String, T>, Map);

impl<T: Wire> List for Vec<T> {
    fn length(&self) -> usize {
        self.len()
    }

    fn item(&self, position: usize) -> Option<View<'_>> {
        Some(self.get(position)?.view())
    }

    fn item_mut(&mut self, position: usize) -> Place<'_> {
        self[position].place()
    }

    fn swap_items(&mut self, one: usize, other: usize) {
        self.swap(one, other);
    }

    fn remove_last(&mut self) {
        self.pop();
    }

    fn push_blank(&mut self) -> Place<'_> {
        let position = self.len();
        self.push(T::blank());
        self[position].place()
    }

    fn item_kind(&self) -> Kind {
        T::KIND
    }
}

impl<T: Wire> Map for BTreeMap<String, T> {
    fn length(&self) -> usize {
        self.len()
    }

    fn entries(&self) -> Vec<(&str, View<'_>)> {
        let entries = self.iter();
        entries.map(|(key, value)| (&**key, value.view())).collect()
    }

    fn insert_blank(&mut self, key: &str) -> Option<Place<'_>> {
        match self.entry(key.to_owned()) {
            Entry::Vacant(entry) => Some(entry.insert(T::blank()).place()),
            Entry::Occupied(_) => None,
        }
    }

    fn remove_key(&mut self, key: &str) {
        self.remove(key);
    }

    fn value_kind(&self) -> Kind {
        T::KIND
    }
}

/// A field that holds the items of a page.
pub trait Items<T> {
    /// Takes the items out, if the field has a list.
    fn take_items(&mut self) -> Option<Vec<T>>;
}

impl<T> Items<T> for Vec<T> {
    fn take_items(&mut self) -> Option<Vec<T>> {
        Some(std::mem::take(self))
    }
}

impl<T> Items<T> for Option<Vec<T>> {
    fn take_items(&mut self) -> Option<Vec<T>> {
        self.take()
    }
}

impl<T> Items<T> for Patch<Vec<T>> {
    fn take_items(&mut self) -> Option<Vec<T>> {
        std::mem::take(self).into_value()
    }
}

/// A list of models whose type is chosen at run time.
#[derive(Debug)]
pub struct Records {
    factory: Factory,
    /// The models.
    pub items: Vec<Box<dyn Record>>,
}

impl Records {
    /// An empty list of the models that `factory` makes.
    pub fn new(factory: Factory) -> Self {
        Self {
            factory,
            items: Vec::new(),
        }
    }
}

impl Field for Records {
    /// `Kind::List` needs a `'static` item type, so use [`List::item_kind`] to get the model.
    fn kind_of(&self) -> Kind {
        Kind::List(&Kind::Any)
    }

    fn view(&self) -> View<'_> {
        View::List(self)
    }

    fn place(&mut self) -> Place<'_> {
        Place::List(self)
    }
}

impl List for Records {
    fn length(&self) -> usize {
        self.items.len()
    }

    fn item(&self, position: usize) -> Option<View<'_>> {
        Some(self.items.get(position)?.view())
    }

    fn item_mut(&mut self, position: usize) -> Place<'_> {
        self.items[position].place()
    }

    fn swap_items(&mut self, one: usize, other: usize) {
        self.items.swap(one, other);
    }

    fn remove_last(&mut self) {
        self.items.pop();
    }

    fn push_blank(&mut self) -> Place<'_> {
        let position = self.items.len();
        self.items.push((self.factory)());
        self.items[position].place()
    }

    fn item_kind(&self) -> Kind {
        Kind::Model(self.factory)
    }
}
