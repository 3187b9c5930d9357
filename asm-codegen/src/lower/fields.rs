//! The passes with which edition 2 makes fields say what the spec says. Without them, each is an `Option`.

use std::collections::{HashMap, HashSet};

use crate::ir::{Api, Holding, Method, Property, Type};
use crate::spec::{self, Spec};

pub(super) fn tighten(spec: &Spec, api: &mut Api) {
    api.strict_fields = true;
    require(spec, api);
    break_cycles(api);
    allow_clearing(spec, api);
    keep_bases_optional(api);
    let implied = preset_constants(api);
    complete_constructors(api, &implied);
}

/// A required property is a `T` that a reply must give, unless it is relaxed, write-only or nullable.
fn require(spec: &Spec, api: &mut Api) {
    for model in api.models.values_mut() {
        let is_relaxed = spec.api.relaxed || spec.models[&model.item.key].relaxed;
        let mut relaxed = HashSet::new();
        let mut read_only = HashSet::new();
        for key in spec::lineage(&spec.models, &model.item.key) {
            let owner = &spec.models[key];
            for (wire, entry) in &owner.properties {
                let details = entry.details();
                relaxed.extend((owner.relaxed || details.relaxed).then_some(wire));
                read_only.extend(details.read_only.then_some(wire));
            }
        }
        for property in &mut model.properties {
            property.read_only = read_only.contains(&property.wire);
            let is_returned = property.required && !property.write_only;
            property.sends_null = is_returned && property.nullable;
            property.expected = is_returned && !is_relaxed && !relaxed.contains(&property.wire);
            // A value of a second type is kept beside the field, which must then be empty.
            if property.expected && !property.nullable && property.also_type.is_none() {
                property.holding = Holding::Always;
            }
        }
    }
}

/// No finite value fits models that require each other, so the properties that link them are optional.
fn break_cycles(api: &mut Api) {
    let models = &api.models;
    let held = |property: &Property| match &property.ty {
        Type::Model(name) if property.holding == Holding::Always => models.get_index_of(name),
        _ => None,
    };
    let links: Vec<Vec<Option<usize>>> = (models.values())
        .map(|model| model.properties.iter().map(held).collect())
        .collect();
    let leads_to = |start: usize, goal: usize| {
        let (mut seen, mut pending) = (HashSet::from([start]), vec![start]);
        while let Some(model) = pending.pop() {
            pending.extend(
                links[model]
                    .iter()
                    .flatten()
                    .filter(|next| seen.insert(**next)),
            );
        }
        seen.contains(&goal)
    };
    for (owner, model) in api.models.values_mut().enumerate() {
        for (property, link) in model.properties.iter_mut().zip(&links[owner]) {
            if link.is_some_and(|target| leads_to(target, owner)) {
                (property.holding, property.expected) = (Holding::Optional, false);
            }
        }
    }
}

/// An optional nullable property of what a `PATCH` sends is a `Patch`.
///
/// In a JSON Merge Patch, null removes any member, so there it need not be nullable.
fn allow_clearing(spec: &Spec, api: &mut Api) {
    let operations = api
        .resources
        .iter()
        .flat_map(|resource| &resource.operations);
    let mut pending = Vec::new();
    for operation in operations.filter(|operation| operation.route.method == Method::Patch) {
        let is_merge = (operation.body_media_type.iter()).any(|name| name.contains("merge-patch"));
        pending.extend(operation.body().map(|body| (&body.ty, is_merge)));
    }
    // A list or a map is replaced as a whole, so its items are no patches.
    let mut patched = HashSet::new();
    while let Some((ty, is_merge)) = pending.pop() {
        match ty {
            Type::Model(name) if patched.insert((name.clone(), is_merge)) => {
                let sent = api.models[name]
                    .properties
                    .iter()
                    .filter(|property| !property.read_only);
                pending.extend(sent.map(|property| (&property.ty, is_merge)));
            }
            Type::Union(name) if patched.insert((name.clone(), is_merge)) => {
                pending.extend(
                    api.unions[name]
                        .kinds
                        .iter()
                        .map(|kind| (&kind.ty, is_merge)),
                );
            }
            _ => {}
        }
    }
    for (name, model) in &mut api.models {
        let [is_sent, is_merge] =
            [false, true].map(|is_merge| patched.contains(&(name.clone(), is_merge)));
        if !spec.models[&model.item.key]
            .patch
            .unwrap_or(is_sent || is_merge)
        {
            continue;
        }
        for property in &mut model.properties {
            if (property.nullable || is_merge) && !property.required && !property.read_only {
                (property.holding, property.nullable) = (Holding::Patch, true);
            }
        }
    }
}

/// A union lends the fields of its base whatever its kind, so they need one type in every kind.
fn keep_bases_optional(api: &mut Api) {
    for union in api.unions.values() {
        let Some(base) = &union.base else { continue };
        let shared: HashSet<String> = (api.models[base].properties.iter())
            .map(|property| property.wire.clone())
            .collect();
        let kinds = union.kinds.iter().filter_map(|kind| kind.ty.named());
        for name in kinds.chain([base.as_str()]) {
            let properties = api.models[name].properties.iter_mut();
            for property in properties.filter(|property| shared.contains(&property.wire)) {
                property.holding = Holding::Optional;
                // XML has the tag as the name of the element.
                property.expected &= Some(&property.wire) != union.tag.as_ref();
            }
        }
    }
}

/// A required property that can have only one value starts with it.
///
/// Returns the models and the tags that a union writes itself, as a model that serves several kinds needs.
fn preset_constants(api: &mut Api) -> HashSet<(String, String)> {
    let mut tags: HashMap<(String, String), HashSet<&String>> = HashMap::new();
    for union in api.unions.values() {
        for kind in &union.kinds {
            if let (Some(tag), Some(model)) = (&union.tag, kind.ty.named()) {
                let words = tags.entry((model.to_owned(), tag.clone())).or_default();
                words.insert(&kind.wire);
            }
        }
    }
    for (name, model) in &mut api.models {
        let is_fixed = |property: &&mut Property| property.required && !property.nullable;
        for property in model.properties.iter_mut().filter(is_fixed) {
            let words = tags.get(&(name.clone(), property.wire.clone()));
            property.preset = match (words, &property.ty) {
                (Some(words), Type::String | Type::Enum(_)) if words.len() == 1 => {
                    words.iter().next().map(|word| (*word).clone())
                }
                (Some(_), _) => {
                    property.holding = Holding::Optional;
                    None
                }
                (None, Type::Enum(name)) => match &api.enums[name].values[..] {
                    [only] => Some(only.wire.clone()),
                    _ => None,
                },
                (None, Type::Boolean) => property.constant.map(|value| value.to_string()),
                (None, _) => None,
            };
        }
    }
    tags.into_keys().collect()
}

/// `new` takes every property that a request must have, after those that the spec lists.
fn complete_constructors(api: &mut Api, tags: &HashSet<(String, String)>) {
    for (name, model) in &mut api.models {
        for (position, property) in model.properties.iter().enumerate() {
            let has_value = property.preset.is_some()
                || property.sends_null
                || tags.contains(&(name.clone(), property.wire.clone()));
            if property.required
                && !property.read_only
                && !has_value
                && !model.new.contains(&position)
            {
                model.new.push(position);
            }
        }
    }
}
