//! The pages of the models and of the enums.

use super::{
    Page, Section, Table, brief, errata, listed, paragraphs, sentences, tables, type_link, when,
};
use crate::emit::prose::{code, exact};
use crate::ir::{
    Api, Enum, Holding, Item, Model, ModelLimits, Property, Type, Union, ValueLimits, XmlShape,
};

pub(super) fn models(api: &Api) -> Page {
    let mut sections: Vec<Section> = (api.models.values().map(|own| model(api, own)))
        .chain(api.unions.values().map(union))
        .collect();
    sections.sort_by(|a, b| a.title.cmp(&b.title));
    let mut scalars = Table::new(["Name in the guide", "On the wire", "Evidence", "Notes"]);
    for it in &api.scalars {
        let notes = sentences([brief(&[&it.doc]), tables(it.table.as_slice())]);
        scalars.row([
            code(&it.key),
            type_link(&it.ty, ""),
            it.evidence.to_string(),
            notes,
        ]);
    }
    let introduction = "Any property may be null or absent. Members that are not listed are kept.";
    Page {
        title: "Models".to_owned(),
        introduction: vec![introduction.to_owned(), scalars.to_string()],
        sections,
    }
}

pub(super) fn enums(api: &Api) -> Page {
    Page {
        title: "Enums".to_owned(),
        introduction: vec!["Every enum is open: a value that is not listed is kept.".to_owned()],
        sections: api.enums.values().map(enumeration).collect(),
    }
}

fn section(item: &Item, facts: String, members: String) -> Section {
    let range = item
        .table_range
        .map(|[first, last]| format!("One of the guide's tables {first} to {last}."));
    let facts = sentences([
        facts,
        tables(item.table.as_slice()),
        range.unwrap_or_default(),
        listed("Printed as", &item.printed),
        format!("Evidence: {}.", item.evidence),
        when(item.complete, "This is the guide's complete list."),
        listed("Formerly", &item.formerly),
    ]);
    Section {
        title: code(&item.name),
        blocks: vec![
            paragraphs(&item.doc),
            facts,
            members,
            paragraphs(&item.note),
            errata(&item.errata),
        ],
    }
}

fn model_link(name: &str) -> String {
    type_link(&Type::Model(name.to_owned()), "")
}

fn model(api: &Api, model: &Model) -> Section {
    let mut properties = Table::new(["Property", "Rust field", "Type", "Evidence", "Notes"]);
    for it in model.properties.iter().filter(|it| !it.inherited) {
        let ty = type_link(&it.ty, "");
        properties.row([
            exact(&it.wire),
            code(&it.name),
            ty,
            it.evidence.to_string(),
            notes(it),
        ]);
    }
    let bases = Vec::from_iter(model.extends.iter().map(|base| model_link(base))).join(" and ");
    let facts = sentences([
        when(
            !bases.is_empty(),
            &format!("Has the properties of {bases} first."),
        ),
        listed("Id property", &model.id_property),
        listed("Name property", &model.name_property),
        listed(
            "XML root",
            ([&model.xml_root].into_iter().chain(&model.also_xml_roots)).filter(|_| api.has_xml()),
        ),
        limits_in_words(model.limits.as_ref().map(ModelLimits::in_words)),
    ]);
    section(&model.item, facts, properties.to_string())
}

fn limits_in_words(limits: Option<String>) -> String {
    brief(&[&limits.map(|words| format!("Limits: {words}"))])
}

fn notes(property: &Property) -> String {
    let name = code(&property.xml_name);
    let xml = match &property.xml_shape {
        XmlShape::Element => when(
            property.xml_name != property.wire,
            &format!("XML element {name}."),
        ),
        XmlShape::Attribute => format!("XML attribute {name}."),
        XmlShape::Wrapped(item) => format!("XML elements {} inside {name}.", code(item)),
    };
    let secret = (property.secret_when.as_ref())
        .map(|it| format!("Secret while {} is {}.", code(&it.property), code(&it.is)));
    let also_type = (property.also_type.as_ref())
        .map(|(ty, level)| format!("May also come as `{ty}` (evidence: {level})."));
    let spelling = property
        .wire_evidence
        .map(|level| format!("Evidence for the spelling: {level}."));
    sentences([
        brief(&[&property.doc]),
        when(property.deprecated, "Deprecated."),
        when(property.expected, "Required."),
        when(
            property.required && !property.expected,
            "Documented as required.",
        ),
        when(property.read_only, "Left out of requests."),
        when(property.write_only, "Never returned."),
        when(
            property.holding == Holding::Patch,
            "An update can leave, set or clear it.",
        ),
        (property.constant.map(|value| format!("Always `{value}`."))).unwrap_or_default(),
        limits_in_words(property.limits.as_ref().and_then(ValueLimits::in_words)),
        when(property.nullable, "A null is sent back."),
        secret.unwrap_or_default(),
        xml,
        listed("Also read", &property.also),
        also_type.unwrap_or_default(),
        spelling.unwrap_or_default(),
        brief(&[&property.note]),
    ])
}

fn union(union: &Union) -> Section {
    let holds = if union.tag.is_some() { "Model" } else { "Type" };
    let mut kinds = Table::new(["Kind", "Rust variant", holds]);
    for kind in &union.kinds {
        let ty = if kind.is_word {
            "nothing".to_owned()
        } else {
            type_link(&kind.ty, "")
        };
        kinds.row([exact(&kind.wire), code(&kind.name), ty]);
    }
    kinds.row([
        "any other, or none".to_owned(),
        code("Unlisted"),
        union.base.as_deref().map_or("any".to_owned(), model_link),
    ]);
    let facts = match (union.tag.as_deref().map(exact), &union.base) {
        (Some(tag), Some(_)) => {
            format!("The kind is the value of {tag} in JSON, and the name of the element in XML.")
        }
        _ if union.keyed => {
            "A kind is sent as its name, or as an object with that name as its only key.".to_owned()
        }
        (Some(tag), None) => format!("The kind is the value of {tag}."),
        (None, _) => "A value is read as the kind that fits it best.".to_owned(),
    };
    section(&union.item, facts, kinds.to_string())
}

fn enumeration(enumeration: &Enum) -> Section {
    let mut values = Table::new(["Value", "Rust variant", "Evidence", "Notes"]);
    for it in &enumeration.values {
        let notes = sentences([brief(&[&it.doc]), listed("Also read", &it.also)]);
        values.row([
            exact(&it.wire),
            code(&it.name),
            it.evidence.to_string(),
            notes,
        ]);
    }
    let facts = when(enumeration.is_integer, "Its values are sent as numbers.");
    section(&enumeration.item, facts, values.to_string())
}
