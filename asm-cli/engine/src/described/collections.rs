//! Lists and maps of described values.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use asm_runtime::__private::wire::{Field, Kind, List, Map, Place, View};

use super::{ValueType, leak};

pub(super) fn list(item: ValueType) -> ValueType {
    let item = leak(item);
    let blank = move || DescribedList {
        item,
        items: Vec::new(),
    };
    ValueType::new(Kind::List(&item.kind), blank)
}

pub(super) fn map(value: ValueType) -> ValueType {
    let value = leak(value);
    let blank = move || DescribedMap {
        value,
        entries: BTreeMap::new(),
    };
    ValueType::new(Kind::Map(&value.kind), blank)
}

pub(super) struct DescribedList {
    item: &'static ValueType,
    pub items: Vec<Box<dyn Field>>,
}

impl Field for DescribedList {
    fn kind_of(&self) -> Kind {
        Kind::List(&self.item.kind)
    }

    fn view(&self) -> View<'_> {
        View::List(self)
    }

    fn place(&mut self) -> Place<'_> {
        Place::List(self)
    }
}

impl List for DescribedList {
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
        self.items.push((self.item.blank)());
        self.item_mut(self.items.len() - 1)
    }

    fn item_kind(&self) -> Kind {
        self.item.kind
    }
}

struct DescribedMap {
    value: &'static ValueType,
    entries: BTreeMap<String, Box<dyn Field>>,
}

impl Field for DescribedMap {
    fn kind_of(&self) -> Kind {
        Kind::Map(&self.value.kind)
    }

    fn view(&self) -> View<'_> {
        View::Map(self)
    }

    fn place(&mut self) -> Place<'_> {
        Place::Map(self)
    }
}

impl Map for DescribedMap {
    fn length(&self) -> usize {
        self.entries.len()
    }

    fn entries(&self) -> Vec<(&str, View<'_>)> {
        let entries = self.entries.iter();
        entries.map(|(key, value)| (&**key, value.view())).collect()
    }

    fn insert_blank(&mut self, key: &str) -> Option<Place<'_>> {
        match self.entries.entry(key.to_owned()) {
            Entry::Vacant(entry) => Some(entry.insert((self.value.blank)()).place()),
            Entry::Occupied(_) => None,
        }
    }

    fn remove_key(&mut self, key: &str) {
        self.entries.remove(key);
    }

    fn value_kind(&self) -> Kind {
        self.value.kind
    }
}
