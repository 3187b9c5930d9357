//! The stored items, and what each operation does to them.
//!
//! [`crud`] infers what an operation does from its method, path and types, so a new operation in the
//! description needs no code. A layer's [`Behavior`] makes the exceptions.

mod behavior;
pub mod crud;
mod drift;
pub mod jobs;
pub mod listing;
pub(crate) mod pages;
mod store;

use std::collections::HashMap;
use std::iter::repeat_with;
use std::sync::Arc;

use asm_description::Api;
use indexmap::IndexMap;
use serde_json::Value;

use crate::settings::{ItemRules, Settings};
pub use behavior::{Behavior, JobHooks};
use jobs::{Job, JobState};
pub use store::Collection;

/// The model and the id of an item.
pub type ItemKey = (&'static str, String);

/// All that a simulator remembers.
pub struct State<L> {
    /// The layer, with any state of its own.
    pub layer: L,
    /// The items, by model.
    pub collections: HashMap<&'static str, Collection>,
    /// Lists that belong to one item, such as its log. Keyed by their model and the owner's id.
    pub children: HashMap<ItemKey, Vec<Value>>,
    /// The objects that are in no collection, such as a server's settings, by model.
    pub singletons: HashMap<&'static str, Arc<Value>>,
    /// The running jobs, by their item.
    pub jobs: IndexMap<ItemKey, Job>,
    /// The source of ids and other made-up values.
    pub random: fastrand::Rng,
    /// What [`new_number`](Self::new_number) returned last.
    pub last_number: u64,
    /// The state of each item's latest job. It outlives the job and the item.
    pub(crate) last_jobs: HashMap<ItemKey, JobState>,
    pub(crate) api: &'static Api,
    rules: ItemRules,
    job_polls: u32,
}

impl<L> State<L> {
    pub(crate) fn new(
        api: &'static Api,
        settings: &Settings,
        layer: L,
        random: fastrand::Rng,
    ) -> Self {
        Self {
            layer,
            collections: HashMap::new(),
            children: HashMap::new(),
            singletons: HashMap::new(),
            jobs: IndexMap::new(),
            random,
            last_number: 0,
            last_jobs: HashMap::new(),
            api,
            rules: settings.items,
            job_polls: settings.job_polls,
        }
    }

    /// The items of a model.
    pub fn collection(&mut self, model: &'static str) -> &mut Collection {
        let entry = self.collections.entry(model);
        entry.or_insert_with(|| Collection::new(&self.api.models[model], &self.rules))
    }

    /// The items of a model that belong to the item with the id `owner`.
    pub fn children(&mut self, model: &'static str, owner: &str) -> &mut Vec<Value> {
        self.children.entry((model, owner.to_owned())).or_default()
    }

    /// A random id.
    pub fn new_id(&mut self) -> String {
        let digits = repeat_with(|| self.random.digit(16)).take(24);
        self.rules.id_prefix.chars().chain(digits).collect()
    }

    /// The next value of a counter, for integer ids and other unique values.
    pub fn new_number(&mut self) -> u64 {
        self.last_number += 1;
        self.last_number
    }

    /// The other models that store an item of this one under the same id.
    fn other_views(&self, model: &'static str) -> impl Iterator<Item = &'static str> + use<L> {
        let views = self.rules.same_item;
        let all = views.iter().copied();
        all.filter(move |view| *view != model && views.contains(&model))
    }
}
