//! The last line of a call's doc comment, which says what is only weakly evidenced.
//!
//! ```text
//! Evidence: earlier-guide (path), successor (method, reply, some statuses).
//! ```
//!
//! The reference pages have the detail: each fact's level, the guide's tables, notes and errata.

use super::docs::{sentences, weak};
use crate::emit::prose::line;
use crate::ir::{Api, Evidence, Operation, Resource, Waiter};

pub(super) fn call(api: &Api, operation: &Operation) -> String {
    sentences([weak_parts(operation), successor_notice(api, operation)])
}

pub(super) fn waiter(api: &Api, waiter: &Waiter, poll: &Operation) -> String {
    sentences([weak(waiter.evidence), successor_notice(api, poll)])
}

pub(super) fn resource(api: &Api, resource: &Resource) -> String {
    if !resource.is_successor_only() {
        return String::new();
    }
    let product = line(&api.product);
    format!("Evidence: successor. {product} is not known to have any of these calls.")
}

fn successor_notice(api: &Api, operation: &Operation) -> Option<String> {
    let notice = || line(&api.successor_notice());
    operation.is_successor_only().then(notice)
}

/// Groups the parts by their level. If the whole call has one level, it names only that.
fn weak_parts(operation: &Operation) -> Option<String> {
    let parts = parts(operation);
    let mut levels = parts.iter().flat_map(|(_, levels)| levels);
    if levels.all(|level| *level == operation.evidence.path) {
        return weak(operation.evidence.path);
    }
    let weak_levels = Evidence::ALL.into_iter().filter(|level| level.is_weak());
    let groups = Vec::from_iter(weak_levels.filter_map(|level| group(&parts, level)));
    (!groups.is_empty()).then(|| format!("Evidence: {}.", groups.join(", ")))
}

/// A part of a call, with the level of each fact in it.
type Part = (&'static str, Vec<Evidence>);

fn parts(operation: &Operation) -> [Part; 9] {
    let (evidence, listing) = (operation.evidence, &operation.listing);
    let statuses = operation.statuses.iter().map(|status| status.evidence);
    let effects = operation.effects.iter().map(|effect| effect.evidence);
    [
        ("path", vec![evidence.path]),
        ("method", vec![evidence.method]),
        ("body", Vec::from_iter(evidence.body)),
        ("reply", vec![evidence.returns]),
        ("filters", Vec::from_iter(listing.filter)),
        ("sorting", Vec::from_iter(listing.sort)),
        ("paging", Vec::from_iter(listing.paging)),
        ("statuses", statuses.collect()),
        ("effects", effects.collect()),
    ]
}

/// The parts that have this level: `successor (method, some statuses)`.
fn group(parts: &[Part], level: Evidence) -> Option<String> {
    let at_level = parts.iter().filter(|(_, levels)| levels.contains(&level));
    let names = Vec::from_iter(at_level.map(|(name, levels)| {
        if levels.iter().all(|other| *other == level) {
            (*name).to_owned()
        } else {
            format!("some {name}")
        }
    }));
    (!names.is_empty()).then(|| format!("{level} ({})", names.join(", ")))
}
