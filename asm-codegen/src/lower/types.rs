//! Lowers models, unions, enums and scalars.

use indexmap::IndexMap;

use super::{Scope, named};
use crate::ir::{self, Evidence, XmlShape};
use crate::{names, spec};

pub(super) fn model(scope: &Scope<'_>, key: &str, model: &spec::Model) -> ir::Model {
    let keys = spec::lineage(&scope.spec.models, key);
    let models = Vec::from_iter(keys.iter().map(|key| &scope.spec.models[*key]));
    let properties = properties(scope, &models);
    let position = |wire: &String| properties.iter().position(|it| it.wire == *wire);
    let lineage = || models.iter().rev();
    let declared_id = lineage().find_map(|it| it.id_property.clone());
    ir::Model {
        item: ir::Item {
            formerly: model.formerly.clone(),
            doc: model.doc.clone(),
            note: model.note.clone(),
            printed: model.printed.clone(),
            table: model.table,
            table_range: model.table_range,
            complete: model.complete,
            deprecated: model.deprecated,
            errata: model.errata.clone(),
            ..item(scope, key, &model.name, model.evidence)
        },
        xml_root: model.xml_root.as_deref().unwrap_or(key).to_owned(),
        also_xml_roots: model.also_xml_roots.clone(),
        extends: model
            .bases()
            .iter()
            .map(|it| scope.model_name(it))
            .collect(),
        new: model.new.iter().filter_map(position).collect(),
        id_property: declared_id.or_else(|| conventional_id(&properties)),
        name_property: lineage().find_map(|it| it.name_property.clone()),
        summary: model.summary.clone(),
        site: (models.iter()).fold(ir::SiteRules::default(), |all, it| all.extended(&it.site)),
        limits: lineage().find_map(|model| model.limits.clone()),
        properties,
    }
}

/// The id of a model that declares none: `id`, or else `refId`, or else the first `…SeqId`.
fn conventional_id(properties: &[ir::Property]) -> Option<String> {
    let rank = |wire: &str| match wire {
        "id" => Some(0),
        "refId" => Some(1),
        _ => wire.ends_with("SeqId").then_some(2),
    };
    let candidates = properties
        .iter()
        .filter(|it| matches!(it.ty.plain(), ir::Type::String | ir::Type::Integer))
        .filter_map(|it| Some((rank(&it.wire)?, &it.wire)));
    candidates
        .min_by_key(|(rank, _)| *rank)
        .map(|(_, wire)| wire.clone())
}

/// The properties of the last model of a lineage. Of those that two bases share, the first counts.
fn properties(scope: &Scope<'_>, lineage: &[&spec::Model]) -> Vec<ir::Property> {
    let mut all: IndexMap<&str, ir::Property> = IndexMap::new();
    for (position, model) in lineage.iter().enumerate() {
        let evidence = (model.property_evidence.or(model.evidence)).unwrap_or(scope.evidence);
        for (wire, entry) in &model.properties {
            let next = ir::Property {
                inherited: position + 1 < lineage.len(),
                ..property(scope, wire, entry.details(), evidence)
            };
            let is_required = next.required;
            all.entry(wire).or_insert(next).required |= is_required;
        }
    }
    all.into_values().collect()
}

fn property(
    scope: &Scope<'_>,
    wire: &str,
    property: spec::Property,
    evidence: Evidence,
) -> ir::Property {
    let name = named(&property.name, wire, names::field);
    let evidence = property.evidence.unwrap_or(evidence);
    ir::Property {
        wire: wire.to_owned(),
        setter: names::setter(&name),
        name,
        ty: scope.resolve(&property.ty),
        doc: property.doc,
        note: property.note,
        also: other_spellings(&property.printed, property.also),
        also_type: (property.also_type)
            .map(|it| (scope.resolve(&it.ty), it.evidence.unwrap_or(evidence))),
        evidence,
        wire_evidence: property.wire_evidence,
        required: property.required,
        nullable: property.nullable,
        holding: ir::Holding::Optional,
        expected: false,
        read_only: false,
        write_only: property.write_only,
        sends_null: property.required
            && property.nullable
            && !property.read_only
            && !property.write_only,
        format: None,
        date_form: scope.date_form(&scope.resolve(&property.ty), property.day),
        constant: property.constant,
        preset: None,
        deprecated: property.deprecated,
        essential: property.essential,
        volatile: property.volatile,
        trigger: property.trigger,
        inherited: false,
        limits: property.limits,
        secret_when: property.secret_when,
        xml_name: property.xml.name.unwrap_or_else(|| wire.to_owned()),
        xml_shape: match property.xml.item {
            Some(item) => XmlShape::Wrapped(item),
            None if property.xml.attribute => XmlShape::Attribute,
            None => XmlShape::Element,
        },
    }
}

pub(super) fn union(scope: &Scope<'_>, key: &str, union: &spec::Union) -> ir::Union {
    let item = ir::Item {
        formerly: union.formerly.clone(),
        doc: union.doc.clone(),
        note: union.note.clone(),
        deprecated: union.deprecated,
        ..item(scope, key, &union.name, union.evidence)
    };
    let kind = |(wire, entry): (&String, &spec::KindEntry)| ir::Kind {
        wire: wire.clone(),
        name: match (entry.details().and_then(|it| it.name.clone()), &union.tag) {
            (Some(chosen), _) => chosen,
            (None, Some(_)) => names::kind(wire, &item.name),
            (None, None) => names::variant(wire),
        },
        doc: entry.details().and_then(|it| it.doc.clone()),
        ty: scope.resolve(entry.ty()),
        is_word: false,
    };
    let word = |wire: &String| ir::Kind {
        wire: wire.clone(),
        name: names::variant(wire),
        doc: None,
        ty: ir::Type::Any,
        is_word: true,
    };
    ir::Union {
        base: union.base.as_deref().map(|base| scope.model_name(base)),
        tag: union.tag.clone(),
        xml_suffix: union.xml_suffix.clone(),
        keyed: union.keyed,
        kinds: (union
            .kinds
            .iter()
            .map(kind)
            .chain(union.words.iter().map(word)))
        .collect(),
        item,
    }
}

pub(super) fn enumeration(scope: &Scope<'_>, key: &str, source: &spec::Enum) -> ir::Enum {
    let item = ir::Item {
        formerly: source.formerly.clone(),
        doc: source.doc.clone(),
        note: source.note.clone(),
        printed: source.printed.clone(),
        table: source.table,
        table_range: source.table_range,
        complete: source.complete,
        deprecated: source.deprecated,
        errata: source.errata.clone(),
        ..item(scope, key, &source.name, source.evidence)
    };
    let value = |(wire, value): (&str, spec::EnumValue)| ir::Value {
        wire: wire.to_owned(),
        name: match source.is_integer() {
            true => named(&value.name, wire, names::integer_variant),
            false => named(&value.name, wire, names::variant),
        },
        doc: value.doc,
        also: other_spellings(&value.printed, value.also),
        evidence: value.evidence.unwrap_or(item.evidence),
    };
    ir::Enum {
        is_integer: source.is_integer(),
        literals: source.literals.clone(),
        values: source.values.entries().into_iter().map(value).collect(),
        item,
    }
}

pub(super) fn scalar(scope: &Scope<'_>, key: &str, scalar: &spec::Scalar) -> ir::Scalar {
    ir::Scalar {
        key: key.to_owned(),
        ty: scope.resolve(&scalar.ty),
        rust: scalar.rust.clone(),
        placeholder: scalar.placeholder.clone(),
        doc: scalar.doc.clone(),
        table: scalar.table,
        evidence: scalar.evidence.unwrap_or(scope.evidence),
        errata: scalar.errata.clone(),
    }
}

/// An item with its names and evidence. Every other field is empty.
fn item(
    scope: &Scope<'_>,
    key: &str,
    chosen: &Option<String>,
    evidence: Option<Evidence>,
) -> ir::Item {
    let name = named(chosen, key, names::type_name);
    ir::Item {
        key: key.to_owned(),
        module: names::type_module(&name),
        name,
        formerly: Vec::new(),
        doc: None,
        note: None,
        printed: None,
        table: None,
        table_range: None,
        evidence: evidence.unwrap_or(scope.evidence),
        complete: false,
        deprecated: false,
        errata: Vec::new(),
        features: Vec::new(),
    }
}

fn other_spellings(printed: &Option<String>, also: Vec<String>) -> Vec<String> {
    printed.iter().cloned().chain(also).collect()
}
