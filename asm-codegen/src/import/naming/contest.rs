//! Shares out the names of one scope among items that each have a list of wishes.

use std::collections::HashMap;

use super::Scope;

/// An item's wishes, with the best first. An empty wish passes its turn.
pub struct Entry {
    pub wishes: Vec<String>,
    /// Of the items that want a name in the same turn, the one with the lowest rank gets it. In a tie none does.
    pub rank: usize,
}

/// The name of each entry, unless it got none of its wishes. The order of the entries decides no tie.
pub fn award(scope: &mut Scope, entries: &[Entry]) -> Vec<Option<String>> {
    let mut names = vec![None; entries.len()];
    let mut open: Vec<usize> = (0..entries.len()).collect();
    let mut turn = 0;
    while !open.is_empty() {
        open.retain(|&index| turn < entries[index].wishes.len());
        let mut lowest: HashMap<&str, (usize, usize)> = HashMap::new();
        for &index in &open {
            let Entry { wishes, rank } = &entries[index];
            let (least, count) = lowest.entry(&wishes[turn]).or_insert((*rank, 0));
            if rank < least {
                (*least, *count) = (*rank, 0);
            }
            *count += usize::from(rank == least);
        }
        open.retain(|&index| {
            let Entry { wishes, rank } = &entries[index];
            let wish = &wishes[turn];
            let wins = lowest[wish.as_str()] == (*rank, 1) && scope.claim(wish);
            names[index] = wins.then(|| wish.clone());
            !wins
        });
        turn += 1;
    }
    names
}
