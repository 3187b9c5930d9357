//! Warns when a member that the spec lacks is converted between JSON and XML.

use std::collections::BTreeSet;

use asm_runtime::__private::wire::{Field, carried_over};
use asm_runtime::Format;

use crate::terminal;

const MAX_NAMES: usize = 10;
const MAX_NAME_CHARS: usize = 80;
const MAX_WARNINGS: usize = 3;

/// Warns about each member once, however many items have it, and in a few lines at most.
pub struct ConversionWarnings {
    from: Format,
    to: Format,
    reported: BTreeSet<String>,
    warnings: usize,
}

impl ConversionWarnings {
    pub fn new(from: Format, to: Format) -> Self {
        let reported = BTreeSet::new();
        Self {
            from,
            to,
            reported,
            warnings: 0,
        }
    }

    pub fn report(&mut self, value: &dyn Field) {
        let (from, to) = (self.from, self.to);
        if from == to || self.warnings > MAX_WARNINGS {
            return;
        }
        let mut names = carried_over(value, to);
        names.retain(|name| self.reported.insert(name.clone()));
        if names.is_empty() {
            return;
        }
        self.warnings += 1;
        let names = if self.warnings > MAX_WARNINGS {
            "further members".to_owned()
        } else {
            abridged(&names)
        };
        terminal::warn(&format!(
            "the spec lacks {names}, so the conversion to {to} is a guess; use {from} for an exact copy"
        ));
    }
}

fn abridged(names: &[String]) -> String {
    let first = names.iter().take(MAX_NAMES);
    let first: Vec<_> = first
        .map(|name| console::truncate_str(name, MAX_NAME_CHARS, "…"))
        .collect();
    match names.len() - first.len() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}
