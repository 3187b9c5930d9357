//! Finds ids for the calls that need one, among the items that lists have returned.

use std::collections::HashMap;

use asm_description::{Input, Operation, Resource, collections};
use asm_runtime::__private::wire::{Field, Kind, Record, View};

use crate::described::Described;
use crate::output::Cells;

/// The first items of one resource's list.
struct Sample {
    resource: &'static str,
    /// The path of the list.
    collection: String,
    /// The property that holds an item's id.
    id: &'static str,
    items: Vec<Cells>,
}

pub struct Samples {
    described: &'static Described,
    size: usize,
    lists: Vec<Sample>,
    /// The first items of each model that any list has given.
    by_model: HashMap<&'static str, Vec<Cells>>,
}

/// Values for each placeholder of a path.
#[derive(PartialEq)]
pub struct Ids {
    pub values: Vec<String>,
    /// Whether the item is known to exist, so that a 404 means that the route is missing.
    pub are_sure: bool,
}

impl Samples {
    pub fn new(described: &'static Described, size: usize) -> Self {
        let lists = Vec::new();
        Self {
            described,
            size,
            lists,
            by_model: HashMap::new(),
        }
    }

    /// Keeps the items of a reply, if it is the resource's main list: the one with the shortest path.
    pub fn offer(
        &mut self,
        resource: &'static Resource,
        operation: &'static Operation,
        reply: &dyn Field,
    ) {
        let depth = |operation: &Operation| operation.route.segments.len();
        let is_collection = resource
            .operations
            .iter()
            .all(|other| depth(other) >= depth(operation));
        let items: Vec<_> = items(reply.view()).into_iter().take(self.size).collect();
        if let Some(item) = items.first() {
            let cells = || items.iter().map(|item| Cells::of(item.view())).collect();
            self.by_model.entry(item.table().name).or_insert_with(cells);
        }
        if let Some(item) = items.first().filter(|_| is_collection) {
            self.lists.push(Sample {
                resource: &resource.key,
                collection: operation.route.path(),
                id: item.table().id_property().unwrap_or("id"),
                items: items
                    .into_iter()
                    .map(|item| Cells::of(item.view()))
                    .collect(),
            });
        }
    }

    pub fn ids(&self, resource: &Resource, operation: &Operation) -> Vec<Ids> {
        let for_item = |nth| {
            let found = operation
                .ids()
                .map(|parameter| self.value(resource, operation, parameter, nth));
            let (values, sure): (Vec<_>, Vec<bool>) = found.collect::<Option<_>>()?;
            let are_sure = sure.into_iter().all(|is_sure| is_sure);
            Some(Ids { values, are_sure })
        };
        let longest = (self.lists.iter().map(|list| list.items.len()))
            .chain(self.by_model.values().map(Vec::len))
            .max();
        let mut all: Vec<_> = (0..longest.unwrap_or(0).max(1))
            .filter_map(for_item)
            .collect();
        all.dedup();
        all
    }

    /// The value of a placeholder in the address of the first item that a path names.
    fn inferred_value(
        &self,
        operation: &Operation,
        parameter: &Input,
        nth: usize,
    ) -> Option<(String, bool)> {
        let (homes, shape) = (
            &self.described.plan().homes,
            collections::shape(&operation.route),
        );
        let (length, home) =
            (1..=shape.len()).find_map(|length| Some((length, homes.get(&shape[..length])?)))?;
        let position = operation
            .route
            .placeholders()
            .position(|name| name == parameter.wire)?;
        let before = shape[..length].concat().matches("{}").count() - home.address.len();
        let property = home.address.get(position.checked_sub(before)?)?;
        let value = self.by_model.get(home.model)?.get(nth)?.find(property)?;
        // What lies under an item may well be absent.
        (!value.is_empty()).then(|| (value.to_owned(), length == shape.len()))
    }

    fn value(
        &self,
        resource: &Resource,
        operation: &Operation,
        parameter: &Input,
        nth: usize,
    ) -> Option<(String, bool)> {
        if let Kind::Enum(table) = self.described.kind(&parameter.ty) {
            return Some((table.values.first()?.name.to_owned(), false));
        }
        if self.described.api.auth.is_some() {
            return self.inferred_value(operation, parameter, nth);
        }
        let name = &*parameter.wire;
        let own = self.lists.iter().find(|list| list.resource == resource.key);
        let pick = |list: &Sample, column| {
            let value = list.items.get(nth)?.find(column)?;
            (!value.is_empty()).then(|| value.to_owned())
        };
        if let Some(own) = own
            && operation
                .route
                .path()
                .starts_with(&format!("{}/{{{name}}}", own.collection))
        {
            return Some((pick(own, name).or_else(|| pick(own, own.id))?, true));
        }
        // `networkId` is the id of a network, and `serial` a property of the resource's own.
        let guess = match name.to_lowercase().strip_suffix("id") {
            Some(stem) => {
                let is_named = |list: &&Sample| list.resource.rsplit('_').next() == Some(stem);
                let list = self.lists.iter().find(is_named).or(own)?;
                pick(list, list.id)
            }
            None => pick(own?, name),
        };
        Some((guess?, false))
    }
}

/// The items of a reply that is a list, or a model that holds one.
fn items(reply: View<'_>) -> Vec<&dyn Record> {
    let Some(wrapper) = reply.record() else {
        return reply.items().filter_map(View::record).collect();
    };
    let values = (0..wrapper.table().properties.len()).filter_map(|at| wrapper.slot(at).get());
    values
        .flat_map(View::items)
        .filter_map(View::record)
        .collect()
}
