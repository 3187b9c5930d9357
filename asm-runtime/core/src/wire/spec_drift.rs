//! How a body that was read compares with the spec, for the `asm` command.

use std::collections::BTreeSet;

use super::extras::Spot;
use super::rejected::Rejected;
use super::table::Index;
use super::{
    EnumTable, EnumValue, Factory, Field, Format, Kind, Property, Record, Table, UnionTable, Value,
    View, union_kind, xml,
};

/// One observation that [`survey`] reports about a model.
#[derive(Debug)]
pub enum Sighting<'a> {
    /// A property that had a value.
    Present(&'static Property),
    /// A member that the spec lacks.
    Unknown {
        /// Its name.
        name: &'a str,
        /// Its value.
        value: &'a Value,
    },
    /// An enum value that the spec lists.
    Listed(&'static EnumTable, &'static EnumValue),
    /// An enum value that the spec lacks.
    Unlisted(&'static EnumTable, &'a str),
    /// A kind that the spec lacks.
    UnlistedKind(&'static UnionTable, &'a str),
    /// A value of a type that the spec does not record for its property.
    Mismatch {
        /// The property.
        property: &'static Property,
        /// Its type in the spec.
        expected: Kind,
        /// The type of the part that did not fit, as `type_of` names it.
        found: &'static str,
    },
}

/// The properties of a model, with their types.
pub fn properties(factory: Factory) -> Vec<(&'static Property, Kind)> {
    let index = Index::of(&*factory());
    index.properties.iter().zip(index.kinds.clone()).collect()
}

/// The property that a model reads under this name, with its type.
pub fn find_property(factory: Factory, name: &str) -> Option<(&'static Property, Kind)> {
    let index = Index::of(&*factory());
    let position = index.find(name)?.position;
    Some((&index.properties[position], index.kinds[position]))
}

/// Reports what each model in a value holds, at any depth, with that model's table.
pub fn survey(field: &dyn Field, report: &mut dyn FnMut(&'static Table, Sighting<'_>)) {
    each_record(field.view(), &mut |record| {
        let table = record.table();
        let report = &mut |sighting: Sighting<'_>| report(table, sighting);
        for (position, property) in table.properties.iter().enumerate() {
            if let Some(value) = record.slot(position).get() {
                report(Sighting::Present(property));
                each_leaf(value, &mut |leaf| {
                    word(leaf).into_iter().for_each(&mut *report)
                });
            }
        }
        for rejected in record.extras().all_rejected() {
            let property = &table.properties[rejected.position];
            let unrecorded = rejected
                .parts
                .iter()
                .filter(|it| !it.has_second_type(property));
            for found in unrecorded.filter_map(|it| it.error.found()) {
                report(Sighting::Mismatch {
                    property,
                    expected: record.slot(rejected.position).kind(),
                    found,
                });
            }
        }
        for (name, value) in &record.extras().members() {
            report(Sighting::Unknown { name, value });
        }
    });
}

fn word(leaf: View<'_>) -> Option<Sighting<'_>> {
    match leaf {
        View::Enum(choice) => {
            let table = choice.table();
            Some(match table.find(choice.word()) {
                Some(position) => Sighting::Listed(table, &table.values[position]),
                None => Sighting::Unlisted(table, choice.word()),
            })
        }
        View::Union(union) if union.variant().0.is_none() => {
            Some(Sighting::UnlistedKind(union.table(), union_kind(union)?))
        }
        _ => None,
    }
}

/// The untyped members, as `Model.member`, that came in the other format and may change in `to`.
pub fn carried_over(field: &dyn Field, to: Format) -> Vec<String> {
    let mut names = BTreeSet::new();
    each_record(field.view(), &mut |record| {
        let members = match to {
            Format::Json => record.extras().xml_members(),
            Format::Xml => record.extras().json_members(),
        };
        for (name, _) in members.iter().filter(|(_, value)| !value.is_null()) {
            names.insert(format!("{}.{}", record.table().name, name.escape_debug()));
        }
        for (position, property) in record.table().properties.iter().enumerate() {
            if untyped_source(record, position).is_some_and(|from| from != to) {
                names.insert(format!("{}.{}", record.table().name, property.name));
            }
        }
    });
    names.into_iter().collect()
}

/// The format that a property's untyped values came in, if it has any. Set values count as JSON.
fn untyped_source(record: &dyn Record, position: usize) -> Option<Format> {
    if let Some(rejected) = Rejected::of(record, position) {
        let part = &rejected.parts[0];
        // Text is the same in both formats.
        let is_text = rejected.is_whole() && part.value().as_str().is_some();
        return (!is_text).then(|| part.format());
    }
    let view = record.slot(position).get()?;
    let View::Any(_) = view.items().next().unwrap_or(view) else {
        return None;
    };
    let first = record.extras().note(Spot::property(position).item(0));
    Some(match first.is_some_and(|it| it.xml.verbatim.is_some()) {
        true => Format::Xml,
        false => Format::Json,
    })
}

/// Explains why `record` was clearly read from another model's body, if it was.
pub fn other_model(record: &dyn Record) -> Option<String> {
    let table = record.table();
    if let Some(root) = record.extras().layout().and_then(|it| it.root.as_deref())
        && !table.has_root(xml::local(root))
    {
        return Some(format!(
            "its root element is <{root}>, not <{}>",
            table.xml_root
        ));
    }
    let has_value = (0..table.properties.len()).any(|at| record.slot(at).get().is_some());
    let members = record.extras().members();
    let (name, _) = members.first()?;
    (!has_value && !table.properties.is_empty()).then(|| {
        format!(
            "none of its members, such as {name:?}, belongs to {}",
            table.name
        )
    })
}

/// Visits each value that is not a list or a map, descending into those that are.
fn each_leaf<'a>(view: View<'a>, visit: &mut dyn FnMut(View<'a>)) {
    match view {
        View::List(_) => view.items().for_each(|item| each_leaf(item, visit)),
        View::Map(map) => map
            .entries()
            .into_iter()
            .for_each(|(_, it)| each_leaf(it, visit)),
        _ => visit(view),
    }
}

fn each_record(view: View<'_>, visit: &mut dyn FnMut(&dyn Record)) {
    each_leaf(view, &mut |leaf| {
        let Some(record) = leaf.record() else { return };
        visit(record);
        let positions = 0..record.table().properties.len();
        for value in positions.filter_map(|position| record.slot(position).get()) {
            each_record(value, visit);
        }
    });
}
