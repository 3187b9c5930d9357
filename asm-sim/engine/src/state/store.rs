//! The stored items of one model.

use std::sync::Arc;

use asm_description::Model;
use indexmap::IndexMap;
use serde_json::Value;

use super::listing::Selection;
use crate::api_error::ApiError;
use crate::body::{at, text};
use crate::settings::ItemRules;

/// The items of one model, in the order of an unsorted list.
pub struct Collection {
    model: &'static str,
    /// The path to an item's id. If the model has none, its items get an extra member `id`.
    pub(super) id_path: &'static str,
    /// The path to an item's name, if no two may share one.
    unique_name: Option<&'static str>,
    items: IndexMap<String, Arc<Value>>,
    /// The last selection and its result, so that paging does not filter and sort again for each page.
    selected: Option<(Selection, Vec<Arc<Value>>)>,
}

impl Collection {
    pub(super) fn new(model: &'static Model, rules: &ItemRules) -> Self {
        let is_unique = rules.uniquely_named.contains(&&*model.item.name);
        Self {
            model: &model.item.name,
            id_path: model.id_property.as_deref().unwrap_or("id"),
            unique_name: model.name_property.as_deref().filter(|_| is_unique),
            items: IndexMap::new(),
            selected: None,
        }
    }

    /// The id of an item, as text.
    pub fn id_of(&self, item: &Value) -> String {
        text(at(item, self.id_path)).into_owned()
    }

    /// Every item.
    pub fn iter(&self) -> impl Iterator<Item = &Arc<Value>> {
        self.items.values()
    }

    /// The item with this id, or a 404.
    pub fn get(&self, id: &str) -> Result<Arc<Value>, ApiError> {
        let item = self.items.get(id).cloned();
        item.ok_or_else(|| ApiError::not_found(self.model, id))
    }

    /// The first item that has this text at the path.
    pub fn find(&self, path: &str, wanted: &str) -> Result<Arc<Value>, ApiError> {
        let item = self.iter().find(|item| at(item, path) == wanted).cloned();
        item.ok_or_else(|| ApiError::not_found(self.model, wanted))
    }

    pub(super) fn select(&mut self, selection: Selection) -> &[Arc<Value>] {
        self.selected.take_if(|(last, _)| *last != selection);
        let (_, items) = self.selected.get_or_insert_with(|| {
            let items = selection.apply(self.items.values());
            (selection, items)
        });
        items
    }

    /// Refuses an item whose name must be unique but is already taken.
    pub fn check_unique(&self, item: &Value) -> Result<(), ApiError> {
        let Some(path) = self.unique_name else {
            return Ok(());
        };
        let name = at(item, path).as_str();
        match name.and_then(|name| self.find(path, name).ok()) {
            Some(other) if self.id_of(&other) != self.id_of(item) => Err(ApiError::violates_state(
                409,
                format!("A {} with the {path} {} exists", self.model, at(item, path)),
            )),
            _ => Ok(()),
        }
    }

    /// Adds an item, or replaces the one with its id.
    pub fn put(&mut self, item: Value) {
        self.selected = None;
        self.items.insert(self.id_of(&item), Arc::new(item));
    }

    pub(super) fn put_first(&mut self, item: Value) {
        self.put_at(0, self.id_of(&item), item);
    }

    /// Adds an item under a key that need not be its id. A position past the end appends it.
    pub(crate) fn put_at(&mut self, position: usize, key: String, item: Value) {
        self.selected = None;
        self.items.shift_remove(&key);
        self.items
            .shift_insert(position.min(self.items.len()), key, Arc::new(item));
    }

    /// Every item with its key.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&String, &Arc<Value>)> {
        self.items.iter()
    }

    /// Changes an item, if it exists.
    pub fn edit(&mut self, id: &str, change: impl FnOnce(&mut Value)) {
        self.selected = None;
        if let Some(item) = self.items.get_mut(id) {
            change(Arc::make_mut(item));
        }
    }

    /// Removes an item, if it exists.
    pub fn remove(&mut self, id: &str) {
        self.selected = None;
        self.items.shift_remove(id);
    }
}
