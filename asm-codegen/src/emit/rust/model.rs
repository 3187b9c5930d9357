//! One model: its struct, accessors and table. Fills `templates/client/model.rs.txt`.

use std::collections::HashSet;

use askama::Template;

use super::docs::{Docs, sentences, weak};
use super::evidence_path;
use super::paths::{Code, Paths};
use crate::emit::prose::{escape, exact};
use crate::ir::{Api, Model, Property, Type, XmlShape};

/// Methods that a model gets from traits, and that a getter of the same name would hide.
///
/// `names::field` keeps fields away from all the others, such as `clone` and `save`. These cannot
/// join its list, as that would rename released fields.
const TRAIT_METHODS: &[&str] = &[
    "clone_into",
    "deserialize",
    "deserialize_in_place",
    "mismatches",
    "set_null",
    "try_from",
    "try_into",
    "type_id",
    "with_null",
];

#[derive(Template)]
#[template(path = "client/model.rs.txt", escape = "none")]
struct ModelFile<'a> {
    imports: Code,
    docs: String,
    model: &'a Model,
    fields: &'a [Field<'a>],
    /// The fields that `new` takes.
    arguments: Vec<&'a Field<'a>>,
}

struct Field<'a> {
    property: &'a Property,
    docs: String,
    ty: Code,
    getter: Option<Getter>,
    setter: Setter,
    /// Its entry in the table.
    row: String,
}

pub(super) fn file(api: &Api, model: &Model) -> askama::Result<String> {
    let paths = &mut Paths::for_model(&model.item.name);
    let properties = &model.properties;
    let setters: HashSet<&str> = properties.iter().map(|it| it.setter.as_str()).collect();
    // The runtime uses `required` only to choose the kind of a union without a tag.
    let marks_required = api.unions.values().any(|it| it.tag.is_none());
    let fields = Vec::from_iter(properties.iter().map(|property| Field {
        property,
        docs: field_docs(property).text(1),
        ty: field_type(property, paths),
        getter: has_getter(property, &setters).then(|| Getter::new(&property.ty, paths)),
        setter: Setter::new(&property.ty, paths),
        row: row(model, property, marks_required),
    }));
    let file = ModelFile {
        imports: paths.imports(true),
        docs: Docs::item(&model.item, "model").text(0),
        model,
        fields: &fields,
        arguments: model.new.iter().map(|&it| &fields[it]).collect(),
    };
    file.render()
}

/// The type of a property's field.
///
/// Every nested model is boxed, so that the type need not change if the models later form a cycle.
pub(super) fn field_type(property: &Property, paths: &mut Paths) -> Code {
    let ty = paths.stored(&property.ty);
    paths.optional(ty)
}

fn field_docs(property: &Property) -> Docs {
    let facts = sentences([
        Some(format!("Sent as {}.", exact(&property.wire))),
        property
            .required
            .then(|| "Documented as required.".to_owned()),
        (property.nullable).then(|| "A null in a reply reads as `None`, and is sent back as null.".to_owned()),
        property.also_type.as_ref().map(|(ty, _)| {
            format!("If the reply has it as `{ty}`, this field is `None` and `Model::member` returns the value.")
        }),
        property.note.as_deref().map(escape),
        weak(property.evidence),
    ]);
    Docs::member(&property.doc, &facts)
}

/// A setter's argument type, and the expression that converts its argument `value` for the field.
struct Setter {
    input: String,
    content: String,
}

impl Setter {
    fn new(ty: &Type, paths: &mut Paths) -> Self {
        let (input, content) = match ty {
            Type::Model(_) => (
                paths.ty(ty).0,
                format!("{}::new(value)", paths.foreign("Box")),
            ),
            Type::List(item) => {
                let (item, map) = match converts(item) {
                    true => (
                        paths.convertible(item),
                        format!(".map({}::into)", paths.foreign("Into")),
                    ),
                    false => (paths.ty(item), String::new()),
                };
                (
                    format!("impl {}<Item = {item}>", paths.foreign("IntoIterator")),
                    format!("value.into_iter(){map}.collect()"),
                )
            }
            _ if converts(ty) => (paths.convertible(ty).0, "value.into()".to_owned()),
            _ => (paths.ty(ty).0, "value".to_owned()),
        };
        Self { input, content }
    }

    /// Other setters are `#[inline]`, so machine code is made only for those that a program calls.
    fn is_generic(&self) -> bool {
        self.input.starts_with("impl ")
    }
}

/// Whether a setter takes `impl Into<T>` for this type.
fn converts(ty: &Type) -> bool {
    matches!(
        ty,
        Type::String | Type::Secret | Type::DateTime | Type::Any | Type::Union(_)
    )
}

/// A field has no getter if its name is taken by a setter (`withX` beside `x`) or by a trait's method.
///
/// Lists are the exception: their getters are released, and `check` refuses a clash with a setter.
fn has_getter(property: &Property, setters: &HashSet<&str>) -> bool {
    let name = property.name.as_str();
    matches!(property.ty, Type::List(_))
        || !(setters.contains(name) || TRAIT_METHODS.contains(&name))
}

/// A getter's return type, and the method calls that convert the field to it.
pub(super) struct Getter {
    pub(super) output: Code,
    pub(super) conversion: Code,
    is_slice: bool,
}

impl Getter {
    pub(super) fn new(ty: &Type, paths: &mut Paths) -> Self {
        let (inner, conversion) = match ty {
            Type::Integer | Type::Number | Type::Boolean => (paths.ty(ty), ""),
            Type::List(_) => (paths.borrowed(ty), ".as_deref().unwrap_or_default()"),
            Type::String | Type::Model(_) => (paths.borrowed(ty), ".as_deref()"),
            _ => (paths.borrowed(ty), ".as_ref()"),
        };
        let is_slice = matches!(ty, Type::List(_));
        Self {
            output: if is_slice {
                inner
            } else {
                paths.optional(inner)
            },
            conversion: conversion.into(),
            is_slice,
        }
    }
}

fn row(model: &Model, property: &Property, marks_required: bool) -> String {
    let Property {
        wire,
        xml_name,
        also,
        ..
    } = property;
    let steps = [
        Some(format!(
            "rt::Property::new({wire:?}, {})",
            evidence_path(property.evidence)
        )),
        (xml_name != wire).then(|| format!(".xml_name({xml_name:?})")),
        match &property.xml_shape {
            XmlShape::Element => None,
            XmlShape::Attribute => Some(".xml_attribute()".to_owned()),
            XmlShape::Wrapped(item) => Some(format!(".xml_item({item:?})")),
        },
        (!also.is_empty()).then(|| format!(".also(&{also:?})")),
        property.also_type.as_ref().map(|(ty, _)| {
            let kind = match ty {
                Type::Integer => "Integer",
                Type::Number => "Number",
                Type::Boolean => "Boolean",
                _ => "Text",
            };
            format!(".also_type(&rt::wire::Kind::{kind})")
        }),
        (property.secret_when.as_ref())
            .map(|it| format!(".secret_when({:?}, {:?})", it.property, it.is)),
        property.nullable.then(|| ".nullable()".to_owned()),
        property.volatile.then(|| ".volatile()".to_owned()),
        (model.site.assigned.contains(wire)).then(|| ".assigned()".to_owned()),
        property.trigger.then(|| ".trigger()".to_owned()),
        (marks_required && property.required).then(|| ".required()".to_owned()),
    ];
    steps.into_iter().flatten().collect()
}
