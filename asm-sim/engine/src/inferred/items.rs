//! Finds, stores and removes items, each under the parents that its path names.

use std::sync::Arc;

use asm_description::collections::property_at;
use asm_description::collections::{self, Home, Shape};
use asm_description::{Operation, Type};
use jiff::Timestamp;
use serde_json::Value;

use super::{Inferred, values};
use crate::api_error::ApiError;
use crate::body::made_up::Maker;
use crate::body::{at, text};
use crate::state::State;

/// Where an item is stored.
pub(super) struct Place {
    /// The keys of its parents and the values of other placeholders, each followed by a slash.
    scope: String,
    /// The collection to which it was added.
    collection: Shape,
}

pub(super) struct Stored {
    pub model: &'static str,
    pub key: String,
    pub item: Arc<Value>,
}

/// What a path names.
pub(super) struct Located {
    pub shape: Shape,
    pub values: Vec<String>,
    /// The scope of whatever lies under the path, as in [`Place`].
    scope: String,
    /// The last stored item that the path names.
    pub last: Option<Stored>,
}

/// A new item, before it has what the server assigns.
pub(super) struct Draft<'a> {
    pub model: &'static str,
    pub item: Value,
    /// Who creates it.
    pub user: &'a str,
    pub now: Timestamp,
    /// Whether it goes to the front of its list.
    pub is_first: bool,
}

impl State<Inferred> {
    /// Follows a path from parent to child. It is an error if one of them does not exist.
    pub(super) fn locate(
        &mut self,
        shape: &[String],
        values: &[String],
    ) -> Result<Located, ApiError> {
        let plan = Arc::clone(&self.layer.plan);
        let (mut scope, mut last, mut used, mut seen) = (String::new(), None, 0, 0);
        for length in 1..=shape.len() {
            seen = values
                .len()
                .min(seen + shape[length - 1].matches("{}").count());
            let Some(home) = plan
                .homes
                .get(&shape[..length])
                .filter(|home| self.layer.stored.contains(home.model))
            else {
                continue;
            };
            let start = seen.saturating_sub(home.address.len()).max(used);
            scope += &literals(&values[used..start]);
            let found = self.find(home, &scope, &values[start..seen]);
            let found = found
                .ok_or_else(|| ApiError::not_found(home.model, &values[start..seen].join("/")))?;
            scope = format!("{}{}/", self.layer.places[&found.key].scope, found.key);
            (last, used) = (Some(found), seen);
        }
        scope += &literals(&values[used..seen]);
        Ok(Located {
            shape: shape.to_vec(),
            values: values[..seen].to_vec(),
            scope,
            last,
        })
    }

    /// The item at an address. Many APIs take an id in place of a name, so that is tried next.
    fn find(&mut self, home: &Home, scope: &str, wanted: &[String]) -> Option<Stored> {
        let id = self.api.models[home.model].id_property.iter();
        let by = |state: &mut Self, paths: &[&String]| {
            let has_address = |item: &Value| {
                paths
                    .iter()
                    .zip(wanted)
                    .all(|(path, value)| text(at(item, path)) == *value)
            };
            state
                .matching(home.model, |place, item| {
                    place.scope.starts_with(scope) && has_address(item)
                })
                .into_iter()
                .next()
        };
        let id = Vec::from_iter(
            id.filter(|_| wanted.len() == 1 && !home.address[0].ends_with("number")),
        );
        by(self, &Vec::from_iter(&home.address))
            .or_else(|| by(self, &id).filter(|_| !id.is_empty()))
    }

    /// The item of a collection that has the address which a body holds.
    pub(super) fn find_by_body(
        &mut self,
        collection: &Located,
        body: &Value,
    ) -> Result<Stored, ApiError> {
        let plan = Arc::clone(&self.layer.plan);
        let home = plan
            .home_under(&collection.shape)
            .ok_or_else(|| ApiError::violates_state(404, "The path names no item"))?;
        let wanted = Vec::from_iter(
            home.address
                .iter()
                .map(|path| text(at(body, path)).into_owned()),
        );
        self.find(home, &collection.scope, &wanted)
            .ok_or_else(|| ApiError::not_found(home.model, &wanted.join("/")))
    }

    fn matching(
        &mut self,
        model: &'static str,
        passes: impl Fn(&Place, &Value) -> bool,
    ) -> Vec<Stored> {
        let entries = self
            .collections
            .get(model)
            .into_iter()
            .flat_map(|all| all.entries());
        let passing = entries.filter(|(key, item)| passes(&self.layer.places[*key], item));
        passing
            .map(|(key, item)| Stored {
                model,
                key: key.clone(),
                item: Arc::clone(item),
            })
            .collect()
    }

    /// The items of a list. One that can be added to has only its own, and any other all that lie under it.
    pub(super) fn list(
        &mut self,
        model: &'static str,
        at: &Located,
        has_create: bool,
    ) -> Vec<Stored> {
        let is_home = self.layer.plan.home_under(&at.shape).is_some();
        self.matching(model, |place, _| {
            if has_create {
                place.scope == at.scope && (is_home || place.collection == at.shape)
            } else {
                place.scope.starts_with(&at.scope)
            }
        })
    }

    /// Stores a new item in a collection, with the ids and the other members that a server assigns.
    pub(super) fn add(&mut self, collection: &Located, draft: Draft) -> Result<Stored, ApiError> {
        let (api, plan) = (self.api, Arc::clone(&self.layer.plan));
        let (model, mut item) = (draft.model, draft.item);
        let homes = plan.homes_of(model);
        let id = api.models[model].id_property.iter().map(|path| (path, ""));
        let addresses = homes
            .iter()
            .flat_map(|(_, home)| &home.address)
            .map(|path| (path, &*collection.scope));
        for (path, scope) in id.chain(addresses) {
            let owner = collection.values.last().map_or(draft.user, String::as_str);
            self.assign(model, path, scope, owner, &mut item);
        }
        values::stamp(api, model, true, draft.now, &mut item);
        let mut getters = api
            .operations()
            .filter(|operation| collections::returned(operation) == Some(model));
        let example = getters.find_map(values::example).unwrap_or_default();
        values::complete(api, model, &example, &mut item, &mut self.random);
        let key = self.new_number().to_string();
        let place = Place {
            scope: collection.scope.clone(),
            collection: collection.shape.clone(),
        };
        self.check_unique(model, &key, &place.scope, &item)?;
        self.layer.places.insert(key.clone(), place);
        self.layer.stored.insert(model);
        let position = if draft.is_first { 0 } else { usize::MAX };
        self.collection(model).put_at(position, key.clone(), item);
        self.stored(model, &key)
    }

    pub(super) fn stored(&mut self, model: &'static str, key: &str) -> Result<Stored, ApiError> {
        let item = self.collection(model).get(key)?;
        Ok(Stored {
            model,
            key: key.to_owned(),
            item,
        })
    }

    /// Gives an item its id or a part of its address, unless it has that. Numbers count up within their scope.
    fn assign(
        &mut self,
        model: &'static str,
        path: &str,
        scope: &str,
        owner: &str,
        item: &mut Value,
    ) {
        let api = self.api;
        let Some(property) = property_at(api, model, path) else {
            return;
        };
        let counter = self
            .layer
            .counters
            .entry((model, path.to_owned(), scope.to_owned()))
            .or_default();
        match at(item, path).clone() {
            Value::Null if property.ty == Type::Integer => {
                *counter = counter.wrapping_add(1);
                values::set_at(item, path, (*counter).into());
            }
            // It names the item's owner: the parent in the path, or else the caller.
            Value::Null
                if path.contains('.') && values::set_text(api, model, path, owner, item) => {}
            Value::Null => values::set_at(
                item,
                path,
                Maker::least(api, &mut self.random)
                    .member(property)
                    .unwrap_or_default(),
            ),
            given => {
                *counter = given
                    .as_i64()
                    .filter(|given| *given < i32::MAX.into())
                    .unwrap_or(0)
                    .max(*counter)
            }
        }
    }

    /// Refuses an item that another in its scope would hide.
    fn check_unique(
        &mut self,
        model: &'static str,
        key: &str,
        scope: &str,
        item: &Value,
    ) -> Result<(), ApiError> {
        let plan = Arc::clone(&self.layer.plan);
        for (_, home) in plan.homes_of(model) {
            let is_twin = |other: &Value| {
                home.address
                    .iter()
                    .all(|path| at(other, path) == at(item, path))
            };
            if self
                .matching(model, |place, other| place.scope == scope && is_twin(other))
                .iter()
                .any(|twin| twin.key != key)
            {
                let address = Vec::from_iter(home.address.iter().map(|path| text(at(item, path))));
                return Err(ApiError::violates_state(
                    409,
                    format!("The {model} {} exists already", address.join("/")),
                ));
            }
        }
        Ok(())
    }

    pub(super) fn replace(&mut self, old: &Stored, item: Value) -> Result<Stored, ApiError> {
        let scope = self.layer.places[&old.key].scope.clone();
        self.check_unique(old.model, &old.key, &scope, &item)?;
        self.collection(old.model)
            .edit(&old.key, |stored| *stored = item);
        self.stored(old.model, &old.key)
    }

    /// Removes whatever lies under an item that is gone.
    pub(super) fn remove_children(&mut self, key: &str) {
        let Some(place) = self.layer.places.get(key) else {
            return;
        };
        let scope = format!("{}{key}/", place.scope);
        for model in Vec::from_iter(self.collections.keys().copied()) {
            for child in self.matching(model, |place, _| place.scope.starts_with(&scope)) {
                self.collection(model).remove(&child.key);
                self.layer.places.remove(&child.key);
            }
        }
    }

    /// Stores a new item at the path that an operation would fetch it from.
    pub(super) fn add_at(
        &mut self,
        operation: &Operation,
        values: &[Option<String>],
        mut draft: Draft,
    ) -> Result<Stored, ApiError> {
        let (plan, shape) = (
            Arc::clone(&self.layer.plan),
            collections::shape(&operation.route),
        );
        let address = plan.homes.get(&shape).map_or(&[][..], |home| &home.address);
        let (parents, own) = values.split_at(values.len().saturating_sub(address.len()));
        for (path, value) in address.iter().zip(own) {
            if value.as_ref().is_some_and(|value| {
                !values::set_text(self.api, draft.model, path, value, &mut draft.item)
            }) {
                return Err(ApiError::violates_spec(
                    400,
                    format!("The path does not hold a valid {path}"),
                ));
            }
        }
        let parents = Vec::from_iter(
            parents
                .iter()
                .map(|value| value.clone().unwrap_or_default()),
        );
        let collection = self.locate(&shape[..shape.len() - address.len()], &parents)?;
        self.add(&collection, draft)
    }
}

/// A part of a scope for values that name nothing stored. The quotes keep them apart from keys.
fn literals(values: &[String]) -> String {
    values.iter().map(|value| format!("{value:?}/")).collect()
}
