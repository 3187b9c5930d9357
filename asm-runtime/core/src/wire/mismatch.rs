//! Reports the values of the wrong type that a model has kept.

use std::fmt;

use super::error::with_article;
use super::member::marked_with_numbers;
use super::rejected::{Entry, Part, Rejected};
use super::{Field, Kind, Record, Result, Value, View, is_secret_name, type_of};

/// A value in a reply that does not have the type of its field.
///
/// `Display` gives the path and both types, and never the value. `Debug` hides a secret.
#[derive(Clone, Debug, PartialEq)]
pub struct Mismatch {
    path: String,
    expected: String,
    value: Value,
}

impl Mismatch {
    /// The path to the value by wire names, such as `groupUserList.groupUsers[2].userSeqId`.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The type that was due, as the spec writes it: `integer`, `list<string>`, `Network`.
    pub fn expected(&self) -> &str {
        &self.expected
    }

    /// The value that came.
    pub fn value(&self) -> &Value {
        &self.value
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { path, expected, .. } = self;
        let found = with_article(type_of(&self.value));
        write!(formatter, "{path}: expected {expected}, found {found}")
    }
}

/// Every value of the wrong type that `field` holds, at any depth.
pub fn mismatches(field: &dyn Field) -> Vec<Mismatch> {
    let mut search = Search::default();
    search.value(field.view());
    search.found
}

/// Fails if a model that wraps a list could not read all of that list.
///
/// The wrapper is dropped once its items are taken out, and what it kept would be lost with it.
pub fn check_no_rejected_items(wrapper: &dyn Field) -> Result<()> {
    let Some(wrapper) = wrapper.view().record() else {
        return Ok(());
    };
    for rejected in wrapper.extras().all_rejected() {
        if let Kind::List(_) = wrapper.slot(rejected.position).kind() {
            let name = wrapper.table().properties[rejected.position].name;
            return Err(rejected.parts[0].error.clone().in_member(name));
        }
    }
    Ok(())
}

enum Step<'a> {
    Member(&'a str),
    Item(usize),
}

#[derive(Default)]
struct Search<'a> {
    path: Vec<Step<'a>>,
    found: Vec<Mismatch>,
}

impl<'a> Search<'a> {
    fn inside(&mut self, step: Step<'a>, visit: impl FnOnce(&mut Self)) {
        self.path.push(step);
        visit(self);
        self.path.pop();
    }

    fn value(&mut self, view: View<'a>) {
        if let Some(record) = view.record() {
            for (position, property) in record.table().properties.iter().enumerate() {
                self.inside(Step::Member(property.name), |it| {
                    it.property(record, position);
                });
            }
        } else if let View::Map(map) = view {
            for (key, value) in map.entries() {
                self.inside(Step::Member(key), |it| it.value(value));
            }
        }
        for (position, item) in view.items().enumerate() {
            self.inside(Step::Item(position), |it| it.value(item));
        }
    }

    fn property(&mut self, record: &'a dyn Record, position: usize) {
        let slot = record.slot(position);
        let Some(rejected) = Rejected::of(record, position) else {
            return slot.get().into_iter().for_each(|view| self.value(view));
        };
        let is_secret = rejected.is_secret(record);
        let item_kind = match slot.kind() {
            Kind::List(item) | Kind::Map(item) if !rejected.is_whole() => *item,
            kind => return self.report(&rejected.parts[0], kind, is_secret),
        };
        for (index, (key, entry)) in rejected.entries(record).into_iter().enumerate() {
            let is_secret = is_secret || key.is_some_and(is_secret_name);
            let step = key.map_or(Step::Item(index), Step::Member);
            self.inside(step, |it| match entry {
                Entry::Read(view, _) => it.value(view),
                Entry::Kept(part) => it.report(part, item_kind, is_secret),
            });
        }
    }

    fn report(&mut self, part: &Part, expected: Kind, is_secret: bool) {
        let steps = self.path.iter().map(|step| match step {
            Step::Member(name) => format!(".{}", name.escape_debug()),
            Step::Item(position) => format!("[{position}]"),
        });
        let path: String = steps.collect();
        self.found.push(Mismatch {
            path: path.strip_prefix('.').unwrap_or(&path).to_owned(),
            expected: expected.to_string(),
            value: marked_with_numbers(part.value(), is_secret),
        });
    }
}
