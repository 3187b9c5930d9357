//! The three-way merge of one value: as it was imported, as the user has it, and as it is imported now.

use super::Side;
use super::tree::{Content, Entries, Tree};

/// Lists in which each entry stands for itself, so that both sides can add and remove entries.
const SETS: [&str; 3] = ["marks", "statuses", "extends"];

/// A value that the user and the document changed in different ways. `None` is a missing value.
pub(super) struct Conflict {
    /// The keys that lead to it from its item.
    pub path: Vec<String>,
    pub old: Option<Tree>,
    pub own: Option<Tree>,
    pub new: Option<Tree>,
}

pub(super) struct Merger {
    winner: Side,
    path: Vec<String>,
    pub conflicts: Vec<Conflict>,
}

impl Merger {
    pub fn new(winner: Side) -> Self {
        Self {
            winner,
            path: Vec::new(),
            conflicts: Vec::new(),
        }
    }

    pub fn merge(
        &mut self,
        old: Option<&Tree>,
        own: Option<&Tree>,
        new: Option<&Tree>,
    ) -> Option<Tree> {
        if old == new || own == new {
            return own.cloned();
        }
        let (Some(own_tree), Some(new_tree)) = (own, new) else {
            return self.choose(old, own, new);
        };
        let is_set = self
            .path
            .first()
            .is_some_and(|key| SETS.contains(&key.as_str()));
        let content = match (&own_tree.content, &new_tree.content) {
            (Content::Map(own), Content::Map(new)) => Content::Map(self.maps(old, own, new)),
            (Content::List(own), Content::List(new)) if is_set => {
                Content::List(sets(old, own, new))
            }
            _ => return self.choose(old, own, new),
        };
        Some(Tree {
            content,
            ..*own_tree
        })
    }

    /// Takes one side's value as a whole.
    pub fn choose(
        &mut self,
        old: Option<&Tree>,
        own: Option<&Tree>,
        new: Option<&Tree>,
    ) -> Option<Tree> {
        if old == own {
            return new.cloned();
        }
        self.conflicts.push(Conflict {
            path: self.path.clone(),
            old: old.cloned(),
            own: own.cloned(),
            new: new.cloned(),
        });
        match self.winner {
            Side::Spec => own.cloned(),
            Side::Document => new.cloned(),
        }
    }

    fn maps(&mut self, old: Option<&Tree>, own: &Entries, new: &Entries) -> Entries {
        let mut keys = Vec::from_iter(own.keys());
        // A new key goes after the one that it follows in the import.
        let mut next = 0;
        for key in new.keys() {
            match keys.iter().position(|other| *other == key) {
                Some(position) => next = position + 1,
                None => {
                    keys.insert(next, key);
                    next += 1;
                }
            }
        }
        let entries = keys.into_iter().filter_map(|key| {
            self.path.push(key.clone());
            let merged = self.merge(old.and_then(|old| old.get(key)), own.get(key), new.get(key));
            self.path.pop();
            Some((key.clone(), merged?))
        });
        entries.collect()
    }
}

fn sets(old: Option<&Tree>, own: &[Tree], new: &[Tree]) -> Vec<Tree> {
    let old = match old.map(|old| &old.content) {
        Some(Content::List(old)) => &old[..],
        _ => &[],
    };
    let kept = own
        .iter()
        .filter(|entry| new.contains(entry) || !old.contains(entry));
    let added = new
        .iter()
        .filter(|entry| !old.contains(entry) && !own.contains(entry));
    kept.chain(added).cloned().collect()
}
