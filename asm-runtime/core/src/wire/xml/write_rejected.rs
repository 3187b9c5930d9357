//! Writes a property that holds values of the wrong type, with each of them in its place.

use std::ops::Range;

use super::ITEM;
use super::write::{Writer, markup};
use crate::wire::extras::Spot;
use crate::wire::rejected::{Entry, Part, Rejected, Source};
use crate::wire::{Extras, REDACTED, Record, Result, Value};

impl Writer {
    /// Writes those of the property's elements that are in `range`. `entries` are its items.
    pub fn rejected_property(
        &mut self,
        record: &dyn Record,
        rejected: &Rejected,
        entries: &[(Option<&str>, Entry<'_>)],
        range: Range<usize>,
    ) -> Result<()> {
        let property = &record.table().properties[rejected.position];
        let (name, extras) = (property.xml_name, record.extras());
        let spot = Spot::property(rejected.position);
        let is_first = range.start == 0;
        if self.redact && rejected.is_secret(record) {
            return match is_first {
                true => self.output.leaf(name, REDACTED),
                false => Ok(()),
            };
        }
        if rejected.is_whole() {
            return self.whole_value(&rejected.parts[0], name, range);
        }
        if property.xml_item.is_none() && !rejected.is_in_map() {
            let mut due = range.map_while(|at| entries.get(at));
            return due.try_for_each(|(_, entry)| self.item(*entry, name, extras, spot));
        }
        if is_first {
            let name = self.start(name, markup(extras, spot))?;
            match property.xml_item {
                Some(item) => self.list(entries.iter().map(|it| it.1), item, extras, spot)?,
                None => {
                    let keyed = entries.iter().map(|it| (it.0.unwrap_or_default(), it.1));
                    self.map(keyed.collect(), extras, spot)?;
                }
            }
            self.output.end(name);
        }
        Ok(())
    }

    /// A list, in either format, becomes one element for each of its items.
    fn whole_value(&mut self, part: &Part, name: &str, range: Range<usize>) -> Result<()> {
        match &part.source {
            Source::Elements(elements) if !self.redact => range
                .map_while(|at| elements.get(at))
                .try_for_each(|element| self.output.verbatim(element)),
            _ if range.start == 0 => {
                let value = self.shown(part);
                let items = value.as_list().unwrap_or(std::slice::from_ref(&value));
                items.iter().try_for_each(|it| self.output.value(name, it))
            }
            _ => Ok(()),
        }
    }

    /// Writes an item of a list, whose notes are at `list`.
    pub fn item(
        &mut self,
        entry: Entry<'_>,
        name: &str,
        extras: &Extras,
        list: Spot,
    ) -> Result<()> {
        match entry {
            Entry::Read(view, at) => self
                .element(view, name, ITEM, extras, list.item(at))
                .map_err(|error| error.in_item(at)),
            Entry::Kept(part) => self.rejected_item(part, name),
        }
    }

    pub fn rejected_item(&mut self, part: &Part, name: &str) -> Result<()> {
        match &part.source {
            Source::Elements(elements) if !self.redact => self.output.verbatim(&elements[0]),
            _ => self.output.value(name, &self.shown(part)),
        }
    }

    fn shown(&self, part: &Part) -> Value {
        if self.redact {
            self.concealer.value(&part.value())
        } else {
            part.value()
        }
    }
}
