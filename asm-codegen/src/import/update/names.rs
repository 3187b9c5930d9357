//! Puts the two imported versions into the names that the user's spec has, so that nothing is renamed.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::matching::{Matches, likeness, matches};
use super::tree::{PARAMETERS, Tree};
use super::version::{Id, Item, Version};
use crate::import::naming::Scope;
use crate::names::{self, Role};

/// What the items of the last import and of the new one are called in the user's spec.
pub(super) struct Names {
    pub old: Matches,
    pub new: Matches,
    /// For each resource of the new import, the one that its operations go into.
    pub resources: HashMap<String, String>,
}

impl Names {
    pub fn new(old: &Version, spec: &Version, new: &Version) -> Self {
        let (mut of_old, new_to_old) = (matches(old, spec), matches(new, old));
        let mut scopes = Scopes::new(spec);
        // The user removed these. Their names must still differ from those of other items.
        for id in old.items.keys() {
            of_old.entry(id.clone()).or_insert_with(|| scopes.claim(id));
        }
        let of_new = new_to_old
            .iter()
            .map(|(id, old)| (id.clone(), of_old[old].clone()));
        let mut of_new: Matches = of_new.collect();
        // The user may have added by hand what the document now has.
        let imported: HashSet<&Id> = of_old.values().collect();
        for (id, own) in matches(new, spec) {
            if !imported.contains(&own) && likeness(&new.items[&id], &spec.items[&own]) > 0.0 {
                of_new.entry(id).or_insert(own);
            }
        }
        let resources = resources(new, &of_new);
        for id in new.items.keys() {
            let mut wish = id.clone();
            if let Id::Operation { resource, .. } = &mut wish {
                *resource = resources[resource].clone();
            }
            of_new
                .entry(id.clone())
                .or_insert_with(|| scopes.claim(&wish));
        }
        Self {
            old: of_old,
            new: of_new,
            resources,
        }
    }
}

/// A resource becomes the one that holds most of its known operations.
fn resources(new: &Version, known: &Matches) -> HashMap<String, String> {
    let mut homes: HashMap<&String, Vec<&String>> = HashMap::new();
    for (id, resource) in new.items.keys().filter_map(|id| Some((id, id.resource()?))) {
        (homes.entry(resource).or_default()).extend(known.get(id).and_then(Id::resource));
    }
    let home = |(resource, all): (&String, Vec<&String>)| {
        let commonest = crate::import::output::most_common(all.into_iter());
        (
            resource.clone(),
            commonest.map_or(resource, |(home, _)| home).clone(),
        )
    };
    homes.into_iter().map(home).collect()
}

/// The names that are in use: of types, and of the operations of each resource.
struct Scopes(HashMap<Option<String>, Scope>);

impl Scopes {
    fn new(spec: &Version) -> Self {
        let mut scopes = Self(HashMap::new());
        let scalars = spec.files.values().filter_map(|root| root.get("scalars"));
        for (key, _) in scalars.flat_map(Tree::entries) {
            scopes.claim(&Id::Type(key.clone()));
        }
        for id in spec.items.keys() {
            scopes.claim(id);
        }
        scopes
    }

    /// Returns the id, with a number after its name if that is taken.
    fn claim(&mut self, wish: &Id) -> Id {
        let scope = self.0.entry(wish.resource().cloned());
        let mut id = wish.clone();
        match &mut id {
            Id::Api => {}
            Id::Operation { name, .. } => {
                let scope = scope.or_insert_with(Scope::of_operations);
                *name = scope.claim_numbered(name, |number| format!("{name}_{number}"));
            }
            Id::Type(key) => {
                let scope = scope.or_insert_with(Scope::of_types);
                *key = scope.claim_numbered(key, |number| format!("{key}{number}"));
            }
        }
        id
    }
}

/// The items of an import, with `names` for their own and for those that they refer to.
pub(super) fn renamed(import: &Version, names: &Matches) -> IndexMap<Id, Item> {
    let rename = |(id, item): (&Id, &Item)| {
        let mut item = item.clone();
        item.visit_types(&mut |_, name| {
            if let Some(own) = names.get(&Id::Type(name.clone())) {
                *name = own.to_string();
            }
        });
        if let (Some(resource), Some(name)) = (id.resource(), item.tree.text_of("variant_of")) {
            let (resource, name) = (resource.clone(), name.to_owned());
            if let Some(Id::Operation { name, .. }) = names.get(&Id::Operation { resource, name }) {
                item.tree.map_mut()["variant_of"] = Tree::from_text(name);
            }
        }
        (names[id].clone(), item)
    };
    import.items.iter().map(rename).collect()
}

/// Undoes the differences between two imports of an item that are only a change of name.
pub(super) fn keep_names(old: &Tree, new: &mut Tree) {
    copy_key(old, new, "package");
    // These keys are never sent, so an entry that has only moved to another key is the same entry.
    let has_tag = new.get("tag").is_some();
    for group in ["auth", "kinds"].into_iter().filter(|_| !has_tag) {
        if let (Some(old), Some(new)) = (old.get(group), new.map_mut().get_mut(group)) {
            keep_keys(old, new);
        }
    }
    for (group, _) in member_groups() {
        for (key, old) in old.get(group).into_iter().flat_map(Tree::entries) {
            let members = new.map_mut().get_mut(group).map(Tree::map_mut);
            if let Some(new) = members.and_then(|members| members.get_mut(key)) {
                copy_key(old, new, "name");
            }
        }
    }
}

fn copy_key(from: &Tree, to: &mut Tree, key: &str) {
    match from.get(key) {
        Some(value) => to.map_mut().insert(key.to_owned(), value.clone()),
        None => to.map_mut().shift_remove(key),
    };
}

fn keep_keys(old: &Tree, new: &mut Tree) {
    for (key, value) in old.entries() {
        let is_moved = |(key, other): (&String, &Tree)| old.get(key).is_none() && other == value;
        let position = new.entries().position(is_moved);
        if let Some(position) = position.filter(|_| new.get(key).is_none()) {
            let _ = new.map_mut().replace_index(position, key.clone());
        }
    }
}

/// The keys of an item under which it lists members that have a Rust name.
fn member_groups() -> impl Iterator<Item = (&'static str, Role)> {
    let of_types = [
        ("properties", Role::Field),
        ("values", Role::Variant),
        ("kinds", Role::Variant),
    ];
    (PARAMETERS
        .map(|location| (location, Role::Parameter))
        .into_iter())
    .chain(of_types)
}

/// Gives each new member of `merged` a Rust name that no member of the user's `own` item has.
pub(super) fn name_new_members(own: &Tree, merged: &mut Tree) {
    let is_integer = merged.text_of("type") == Some("integer");
    let name_of = |role: Role, key: &str, member: &Tree| match member.text_of("name") {
        Some(name) => name.to_owned(),
        None if is_integer => names::integer_variant(key),
        None => role.derive(key),
    };
    let mut taken = HashSet::new();
    let mut added = Vec::new();
    for (group, role) in member_groups() {
        for (key, member) in merged.get(group).into_iter().flat_map(Tree::entries) {
            let name = name_of(role, key, member);
            if own
                .get(group)
                .is_some_and(|members| members.get(key).is_some())
            {
                taken.insert(name);
            } else {
                added.push(([group.to_owned(), key.clone()], name));
            }
        }
    }
    for (path, name) in added {
        let gap = if name.starts_with(char::is_uppercase) {
            ""
        } else {
            "_"
        };
        let (mut free, mut number) = (name.clone(), 1);
        while !taken.insert(free.clone()) {
            number += 1;
            free = format!("{name}{gap}{number}");
        }
        if free != name {
            (merged.reach(&path).map_mut()).insert("name".to_owned(), Tree::from_text(&free));
        }
    }
}
