//! Collects each model's own and inherited properties, and checks its chains of `extends`.

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::diagnostics::{Report, Spot};
use crate::read::Place;
use crate::spec::{self, File, Property, PropertyEntry, TypeRef};

/// Every model repeats what it inherits, so the output grows with the square of this.
pub(crate) const MAX_BASES: usize = 16;

/// The properties of a model.
#[derive(Default)]
pub(super) struct Members<'a> {
    /// The inherited ones first. What two bases share is here once. Any other repeat is an error.
    pub all: Vec<Member<'a>>,
    by_wire: HashMap<&'a str, usize>,
    /// The models that it extends, and then itself. Empty if they are not all known.
    pub lineage: Vec<&'a str>,
}

impl<'a> Members<'a> {
    pub fn get(&self, wire: &str) -> Option<&Member<'a>> {
        self.by_wire.get(wire).map(|&index| &self.all[index])
    }
}

#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    pub wire: &'a str,
    pub ty: &'a TypeRef,
    pub details: Option<&'a Property>,
    pub at: Place<'a>,
    pub inherited: bool,
}

impl Member<'_> {
    /// Reports a use that the property's type does not allow.
    pub fn misused(&self, at: impl Into<Spot>, message: String, help: &str, report: &mut Report) {
        report.conflict(at, (self.at.get("type"), "its type"), message, help);
    }
}

pub(super) fn of_all<'a>(
    spec: &'a File,
    places: Place<'a>,
    report: &mut Report,
) -> HashMap<&'a str, Members<'a>> {
    (depths(spec, places, report).into_iter())
        .map(|(key, depth)| (key, members(spec, places, key, depth.is_some())))
        .collect()
}

fn members<'a>(spec: &'a File, places: Place<'a>, key: &'a str, is_sound: bool) -> Members<'a> {
    let lineage = match is_sound {
        true => Vec::from_iter(spec::lineage(&spec.models, key)),
        false => vec![key],
    };
    let mut members = Members::default();
    for &owner in &lineage {
        let properties = places.get(owner).get("properties");
        for ((wire, entry), at) in properties.zip(&spec.models[owner].properties) {
            let (ty, details) = match entry {
                PropertyEntry::Type(ty) => (ty, None),
                PropertyEntry::Full(property) => (&property.ty, Some(&**property)),
            };
            if owner != key && members.get(wire).is_some_and(|it| it.ty == ty) {
                continue;
            }
            members.by_wire.insert(wire, members.all.len());
            members.all.push(Member {
                wire,
                ty,
                details,
                at,
                inherited: owner != key,
            });
        }
    }
    if is_sound && !lineage.iter().any(|it| places.get(it).is_doubtful()) {
        members.lineage = lineage;
    }
    members
}

/// Each model's longest chain of bases, or `None` if a base is unknown or `extends` forms a cycle.
fn depths<'a>(
    spec: &'a File,
    places: Place<'_>,
    report: &mut Report,
) -> HashMap<&'a str, Option<usize>> {
    let mut depths: HashMap<&str, Option<usize>> = HashMap::new();
    let place = |key: &str| places.get(key).get("extends").certain();
    for (start, model) in &spec.models {
        // A depth-first search without recursion: each open model, with the bases still to visit.
        let mut open = IndexMap::new();
        if !depths.contains_key(start.as_str()) {
            open.insert(start.as_str(), model.bases().iter());
        }
        while let Some((&key, bases)) = open.last_mut() {
            let Some(base) = bases.next().map(String::as_str) else {
                let deeper = |deepest: usize, base: &String| {
                    Some(deepest.max((*depths.get(base.as_str())?)? + 1))
                };
                let mut depth = spec.models[key].bases().iter().try_fold(0, deeper);
                if depth.take_if(|depth| *depth > MAX_BASES).is_some() {
                    let message = format!("`{key}` has more than {MAX_BASES} bases");
                    report.error(place(key), message, "merge some of the bases");
                }
                depths.insert(key, depth);
                open.pop();
                continue;
            };
            if let Some(index) = open.get_index_of(base) {
                let circle: Vec<&str> = open.keys().skip(index).copied().chain([base]).collect();
                let help = format!("break the cycle `{}`", circle.join("` > `"));
                report.error(place(base), format!("`{base}` extends itself"), help);
            } else if !depths.contains_key(base) {
                // An unknown base is reported with the other references of its model.
                open.extend(spec.models.get(base).map(|it| (base, it.bases().iter())));
            }
        }
    }
    depths
}
