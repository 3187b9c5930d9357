//! Warns of members and enum values in a user's file that look misspelt.

use std::collections::HashSet;

use asm_runtime::__private::wire::{Field, copy};

use super::source::Source;
use crate::terminal;
use crate::values::unknown::unknowns;

const MAX_WARNINGS: usize = 5;

/// They are still sent: the spec is incomplete, and what a server gave must go back to it.
pub fn warn(file: &str, source: &Source<'_>, body: &dyn Field) {
    let mut seen = HashSet::new();
    let mut suspects = unknowns(&copy(body.view()), body.kind_of());
    suspects.retain(|suspect| {
        seen.insert((suspect.owner, suspect.word.clone()))
            && (!suspect.is_member || suspect.nearest().is_some())
    });
    for suspect in suspects.iter().take(MAX_WARNINGS) {
        let position = source.position_of(&suspect.path);
        terminal::warn(&format!("{file}: {position}: {suspect}"));
    }
    if let Some(more @ 1..) = suspects.len().checked_sub(MAX_WARNINGS) {
        terminal::warn(&format!("{file}: {more} more names look misspelt"));
    }
}
