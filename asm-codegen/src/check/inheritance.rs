//! Collects each model's own and inherited properties, and checks its chain of `extends`.

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::diagnostics::{Report, Spot};
use crate::read::Place;
use crate::spec::{File, Property, PropertyEntry, TypeRef};

/// Every model repeats what it inherits, so the output grows with the square of this.
const MAX_BASES: usize = 16;

/// The properties of a model.
#[derive(Default)]
pub(super) struct Members<'a> {
    /// The inherited ones first. A name may repeat, which is an error.
    pub all: Vec<Member<'a>>,
    by_wire: HashMap<&'a str, usize>,
    /// The model and those that it extends. Empty if they are not all known.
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
    let base = |key: &&'a str| spec.models[*key].extends.as_deref().filter(|_| is_sound);
    let lineage: Vec<&str> = std::iter::successors(Some(key), base).collect();
    let mut members = Members::default();
    for &owner in lineage.iter().rev() {
        let properties = places.get(owner).get("properties");
        for ((wire, entry), at) in properties.zip(&spec.models[owner].properties) {
            let (ty, details) = match entry {
                PropertyEntry::Type(ty) => (ty, None),
                PropertyEntry::Full(property) => (&property.ty, Some(&**property)),
            };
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

/// How many bases each model has, or `None` if a base is unknown or `extends` forms a cycle.
fn depths<'a>(
    spec: &'a File,
    places: Place<'_>,
    report: &mut Report,
) -> HashMap<&'a str, Option<usize>> {
    let mut depths: HashMap<&str, Option<usize>> = HashMap::new();
    for start in spec.models.keys() {
        let mut walked: IndexMap<&str, Place<'_>> = IndexMap::new();
        let mut next = Some(start.as_str());
        let mut depth = loop {
            let Some(key) = next else { break Some(0) };
            if let Some(known) = depths.get(key) {
                break known.map(|depth| depth + 1);
            }
            if let Some((index, _, &at)) = walked.get_full(key) {
                let circle: Vec<&str> = walked.keys().skip(index).copied().chain([key]).collect();
                let help = format!("break the cycle `{}`", circle.join("` > `"));
                report.error(at, format!("`{key}` extends itself"), help);
                break None;
            }
            // An unknown base is reported with the other references of its model.
            let Some(model) = spec.models.get(key) else {
                break None;
            };
            walked.insert(key, places.get(key).get("extends").certain());
            next = model.extends.as_deref();
        };
        for (key, at) in walked.into_iter().rev() {
            if depth.take_if(|depth| *depth > MAX_BASES).is_some() {
                let message = format!("`{key}` has more than {MAX_BASES} bases");
                report.error(at, message, "merge some of the bases");
            }
            depths.insert(key, depth);
            depth = depth.map(|depth| depth + 1);
        }
    }
    depths
}
