//! Warns when a member that the spec lacks is converted between JSON and XML.

use std::collections::BTreeSet;

use asm_generated::__private::wire::{Field, carried_over};
use asm_generated::Format;

use crate::terminal;

/// Warns about each member once, however many items have it.
pub struct ConversionWarnings {
    from: Format,
    to: Format,
    reported: BTreeSet<String>,
}

impl ConversionWarnings {
    pub fn new(from: Format, to: Format) -> Self {
        let reported = BTreeSet::new();
        Self { from, to, reported }
    }

    pub fn report(&mut self, value: &dyn Field) {
        let Self { from, to, reported } = self;
        if from == to {
            return;
        }
        let mut names = carried_over(value, *to);
        names.retain(|name| reported.insert(name.clone()));
        if !names.is_empty() {
            terminal::warn(&format!(
                "the spec lacks {}, so the conversion to {to} is a guess; use {from} for an exact copy",
                names.join(", ")
            ));
        }
    }
}
