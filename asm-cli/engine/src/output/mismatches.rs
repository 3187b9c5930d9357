//! Warns of the values in a result that do not have the spec's type.

use asm_runtime::__private::wire::{Field, mismatches};

use crate::terminal;

/// Collects the mismatches of any number of items into a single warning.
#[derive(Default)]
pub(super) struct Mismatches {
    first: Option<String>,
    count: usize,
}

impl Mismatches {
    /// Looks through a value. `item` is its position, if it is an item of a list.
    pub fn add(&mut self, value: &dyn Field, item: Option<usize>) -> &Self {
        let found = mismatches(value);
        self.count += found.len();
        if self.first.is_none() {
            let prefix = item
                .map(|position| format!("[{position}]."))
                .unwrap_or_default();
            self.first = found.first().map(|mismatch| format!("{prefix}{mismatch}"));
        }
        self
    }

    pub fn warn(&self) {
        let Some(first) = &self.first else { return };
        terminal::warn(&match self.count {
            1 => format!("a value has the wrong type and is kept as it came: {first}"),
            count => format!(
                "{count} values have the wrong type and are kept as they came; the first is {first}"
            ),
        });
    }
}
