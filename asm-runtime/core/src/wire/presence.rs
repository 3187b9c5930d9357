//! Which properties a body gave. A field that is no `Option` cannot tell that by itself.

use super::rejected::Tolerance;
use super::table::Index;
use super::{Extras, Format, Record, Result, WireError};

/// The positions of the properties that a reader has met in one object.
#[derive(Default)]
pub(super) struct Given {
    first: u64,
    /// Those past the first 64.
    rest: Vec<usize>,
}

impl Given {
    #[inline]
    pub fn insert(&mut self, position: usize) {
        if position < 64 {
            self.first |= 1 << position;
        } else {
            self.rest.push(position);
        }
    }

    pub fn remove(&mut self, position: usize) {
        if position < 64 {
            self.first &= !(1 << position);
        } else {
            self.rest.retain(|given| *given != position);
        }
    }

    fn contains(&self, position: usize) -> bool {
        if position < 64 {
            self.first & (1 << position) != 0
        } else {
            self.rest.contains(&position)
        }
    }

    /// Whether the field holds a value from the body, as opposed to none or its placeholder.
    pub fn has_value(&self, record: &dyn Record, position: usize) -> bool {
        self.contains(position) && record.slot(position).get().is_some()
    }

    /// Fails if the object lacked a property that it must have, or a field is left with its placeholder.
    ///
    /// The error is no type mismatch, so that an outer model cannot set it aside as a rejected value.
    #[inline]
    pub fn check(
        &self,
        record: &dyn Record,
        index: &Index,
        extras: &Extras,
        tolerance: Tolerance,
        format: Format,
    ) -> Result<()> {
        for &position in &index.expected {
            let property = &index.properties[position];
            if let Some(rejected) = extras.rejected(position)
                && record.slot(position).is_always_set()
            {
                return Err(rejected.parts[0]
                    .error
                    .clone()
                    .fatal()
                    .in_member(property.name));
            }
            // A user's own file describes an item to create, and XML writes an empty list as nothing.
            let may_lack = (property.is_read_only && tolerance == Tolerance::Recorded)
                || (format == Format::Xml && index.repeats_in_xml(position));
            if !self.contains(position) && !may_lack {
                return Err(missing(record, position));
            }
        }
        Ok(())
    }
}

/// Fails if a model that no body has filled has a property that a reply must give.
pub(crate) fn check_may_stay_empty(record: &dyn Record) -> Result<()> {
    let expected = Index::of(record).expected.first();
    expected.map_or(Ok(()), |&position| Err(missing(record, position)))
}

#[cold]
fn missing(record: &dyn Record, position: usize) -> WireError {
    let table = record.table();
    let message = format!("{} requires this property, but it has no value", table.name);
    WireError::read(message).in_member(table.properties[position].name)
}
