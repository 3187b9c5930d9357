//! Finds out which items refer to which, so that none is pruned while another needs it.

use std::collections::{HashMap, HashSet};

use asm_description::Resource;
use asm_runtime::__private::wire::{Kind, View, copy, redacted};
use asm_runtime::Value;

use super::directory::Directory;
use super::plan::Step;
use super::{Section, access, loose, resource};
use crate::terminal::failure::{Failure, Result};
use crate::values::schema;
use crate::values::walk::Typed;

/// The key of an item's resource, and its id.
pub type Key = (&'static str, String);

/// An item that refers to another.
#[derive(Clone)]
pub struct Holder {
    pub key: Key,
    pub label: String,
}

/// For each item of the `targets`, the items that refer to it once the `steps` are carried out.
pub fn find(
    directory: &mut Directory<'_>,
    targets: &[Section],
    steps: &[Step<'_>],
) -> Result<HashMap<Key, Vec<Holder>>> {
    let mut uses = HashMap::<_, Vec<_>>::new();
    let mut add = |section: Section, id: Option<&str>, name: Option<&str>, used: HashSet<Key>| {
        let holder = Holder {
            key: (&section.resource.key, id.unwrap_or_default().to_owned()),
            label: section.label(name.or(id)),
        };
        for key in used.into_iter().filter(|key| *key != holder.key) {
            uses.entry(key).or_default().push(holder.clone());
        }
    };
    let mut in_file = HashSet::new();
    for step in steps {
        let (section, id) = (step.item.section, step.id.as_deref());
        let mut used = references(directory, targets, section, &step.after)?;
        // A file that names a deleted item is refused, so even a setting's list of choices keeps the item.
        used.extend(step.findings.named.iter().cloned());
        add(section, id, step.item.name.as_deref(), used);
        in_file.insert((section.key, id));
    }
    for section in holders(directory, targets) {
        // Even a 404 is an error here. Items that cannot be read may use anything.
        let unreadable = |failure: Failure| {
            let noun = &access(section.resource).noun;
            failure.about(format!(
                "cannot tell which items a {noun} uses, so nothing can be pruned"
            ))
        };
        for (id, name) in ids_and_names(directory, section).map_err(unreadable)? {
            if in_file.contains(&(section.key, id.as_deref())) {
                continue;
            }
            // A list may show only a part of each item.
            let item = directory.items(section.resource)?.get(id.as_deref());
            let item = copy(item.map_err(unreadable)?.view());
            let used = references(directory, targets, section, &item)?;
            add(section, id.as_deref(), name.as_deref(), used);
        }
    }
    Ok(uses)
}

/// The sections that can refer to an item of the targets, and the resources under their `used_by`.
fn holders(directory: &Directory<'_>, targets: &[Section]) -> Vec<Section> {
    let described = directory.described();
    let mut holders = Section::all(described);
    holders.retain(|section| {
        let model = &access(section.resource).model;
        can_refer(directory, model, targets, &mut HashSet::new())
    });
    for target in targets {
        for key in &schema::site_rules(target.model()).used_by {
            if holders.iter().all(|known| known.resource.key != *key) {
                holders.push(Section::outside(described, resource(described, key)));
            }
        }
    }
    holders
}

/// Whether a value of the type with this name can hold the id of one of the targets' items.
fn can_refer(
    directory: &Directory<'_>,
    name: &'static str,
    targets: &[Section],
    seen: &mut HashSet<&'static str>,
) -> bool {
    let (described, api) = (directory.described(), &directory.described().api);
    let mut inner = Vec::new();
    if let Some(model) = api.models.get(name) {
        let rules = &model.site;
        let is_target = |key: &String| targets.iter().any(|target| target.resource.key == *key);
        if rules.references.values().any(is_target)
            || directory.rules.embeds_ids(described.factory(name))
        {
            return true;
        }
        let properties = model.properties.iter();
        inner.extend(
            properties
                .filter(|own| !rules.is_assigned(&own.wire))
                .map(|own| &own.ty),
        );
    } else if let Some(union) = api.unions.get(name) {
        inner.extend(union.kinds.iter().map(|kind| &kind.ty));
    }
    let mut names = inner.into_iter().filter_map(|ty| ty.named());
    names.any(|name| seen.insert(name) && can_refer(directory, name, targets, seen))
}

fn ids_and_names(
    directory: &mut Directory<'_>,
    section: Section,
) -> Result<Vec<(Option<String>, Option<String>)>> {
    if section.is_single() {
        return Ok(vec![(None, None)]);
    }
    Ok((directory.entries(section.resource)?.iter())
        .filter(|entry| entry.id.is_some() && !entry.is_planned)
        .map(|entry| (entry.id.clone(), entry.name.clone()))
        .collect())
}

/// The targets' items that one item refers to: by the spec's `references`, by holding a copy, or in a text.
fn references(
    directory: &mut Directory<'_>,
    targets: &[Section],
    section: Section,
    item: &Value,
) -> Result<HashSet<Key>> {
    let (hidden, rules) = (redacted(View::Any(item)), directory.rules);
    let (mut mentions, mut texts) = (Vec::<(&'static Resource, &Value)>::new(), Vec::new());
    Typed::new(&hidden, section.kind()).walk(&mut |at| {
        if at.is_assigned() {
            return false;
        }
        let references = &schema::site_rules(at.owner).references;
        let referred = at.name().and_then(|name| references.get(name));
        let model = at.model.map(|model| Kind::Model(model).to_string());
        for target in targets {
            let is_copy = !at.path.0.is_empty() && model == Some(target.kind().to_string());
            if is_copy || referred == Some(&target.resource.key) {
                let entries = loose::entries(at.value).iter();
                mentions.extend(entries.map(|entry| (target.resource, entry)));
            }
        }
        if at.model.is_some_and(|model| rules.embeds_ids(model)) {
            texts.push(at.value);
        }
        referred.is_none()
    });
    let mut used = HashSet::new();
    for (target, mention) in mentions {
        let ids = match mention.as_str() {
            Some(id) => vec![id.to_owned()],
            None => directory.ids_of_copy(target, mention)?,
        };
        used.extend(ids.into_iter().map(|id| (&*target.key, id)));
    }
    for object in texts {
        for candidate in rules.embedded_ids(object)? {
            let resources = candidate.resources.iter().filter(|_| !candidate.is_choice);
            used.extend(resources.map(|key| (*key, candidate.id.clone())));
        }
    }
    Ok(used)
}
