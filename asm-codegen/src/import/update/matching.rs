//! Finds the same item in two versions of a spec, although it may have another name in each.
//!
//! An operation is known by its route, and a type by the places where it is used.

use std::collections::{HashMap, HashSet, VecDeque};

use super::tree::Tree;
use super::version::{Id, Item, Version};

/// Two types under different names are one only if they share more than this part of their members.
const LEAST_LIKENESS: f64 = 0.25;

/// For each item of one version, its name in the other.
pub(super) type Matches = HashMap<Id, Id>;

struct Matcher<'a> {
    from: &'a Version,
    to: &'a Version,
    matches: Matches,
    taken: HashSet<Id>,
    /// Pairs of types that stand at the same place in two matched items.
    candidates: VecDeque<(Id, Id)>,
}

pub(super) fn matches(from: &Version, to: &Version) -> Matches {
    let mut matcher = Matcher {
        from,
        to,
        matches: Matches::new(),
        taken: HashSet::new(),
        candidates: VecDeque::new(),
    };
    matcher.pair(&Id::Api, &Id::Api);
    matcher.operations(|id, route| format!("{id} {route}"));
    matcher.operations(|_, route| route.to_owned());
    // The route has moved, as from `/v1` to `/v2`. It is the same call if it still takes as many ids.
    matcher.operations(|id, route| {
        let method = route.split(' ').next().unwrap_or_default();
        format!("{id} {method} {}", route.matches('{').count())
    });
    matcher.follow_uses();
    for id in from.items.keys().filter(|id| matches!(id, Id::Type(_))) {
        matcher.pair(id, id);
        matcher.follow_uses();
    }
    matcher.matches
}

impl Matcher<'_> {
    /// Pairs the unmatched operations for which `key` gives the same text.
    fn operations(&mut self, key: fn(&Id, &str) -> String) {
        let key = |id, item: &Item| Some(key(id, &shape(item.tree.text_of("route")?)));
        let (from, to) = (self.from, self.to);
        let mut free: HashMap<String, VecDeque<&Id>> = HashMap::new();
        for (id, item) in to.items.iter().filter(|(id, _)| !self.taken.contains(id)) {
            if let Some(key) = key(id, item) {
                free.entry(key).or_default().push_back(id);
            }
        }
        for (id, item) in &from.items {
            if !self.matches.contains_key(id)
                && let Some(other) = key(id, item).and_then(|key| free.get_mut(&key)?.pop_front())
            {
                self.pair(id, other);
            }
        }
    }

    fn follow_uses(&mut self) {
        while let Some((from, to)) = self.candidates.pop_front() {
            let alike = |a: &Id, b: &Id| match (self.from.items.get(a), self.to.items.get(b)) {
                (Some(a), Some(b)) => likeness(a, b),
                _ => 0.0,
            };
            // If a namesake fits at least as well, the place has changed its type, and nothing was renamed.
            let rivals = [LEAST_LIKENESS, alike(&from, &from), alike(&to, &to)];
            if from == to || rivals.iter().all(|rival| alike(&from, &to) > *rival) {
                self.pair(&from, &to);
            }
        }
    }

    fn pair(&mut self, from: &Id, to: &Id) {
        let (Some(a), Some(b)) = (self.from.items.get(from), self.to.items.get(to)) else {
            return;
        };
        if self.matches.contains_key(from) || !self.taken.insert(to.clone()) {
            return;
        }
        self.matches.insert(from.clone(), to.clone());
        let mut others = b.types();
        for (place, name) in a.types() {
            match others.swap_remove(&place) {
                Some(other) if other == name => self.candidates.push_front((name, other)),
                Some(other) => self.candidates.push_back((name, other)),
                None => {}
            }
        }
    }
}

/// A route without the names of its placeholders.
fn shape(route: &str) -> String {
    let pieces = route
        .split('{')
        .map(|piece| piece.split_once('}').map_or(piece, |(_, rest)| rest));
    Vec::from_iter(pieces).join("{}")
}

/// The part of their members that two types share, from 0 to 1.
pub(super) fn likeness(a: &Item, b: &Item) -> f64 {
    let members = |item: &'_ Item| -> HashSet<String> {
        let groups = ["properties", "kinds", "values"].map(|group| item.tree.get(group));
        let entries = groups.into_iter().flatten().flat_map(Tree::entries);
        entries.map(|(key, _)| key.clone()).collect()
    };
    let (own, others) = (members(a), members(b));
    match own.union(&others).count() {
        _ if a.section != b.section => 0.0,
        0 => 1.0,
        all => own.intersection(&others).count() as f64 / all as f64,
    }
}
