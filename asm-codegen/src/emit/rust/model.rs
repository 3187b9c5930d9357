//! One model: its struct, accessors and table. Fills `templates/client/model.rs.txt`.

use std::collections::HashSet;

use askama::Template;

use super::docs::{Docs, sentences, weak};
use super::evidence_path;
use super::paths::{Code, Paths};
use crate::emit::prose::{escape, exact};
use crate::ir::{Api, Holding, Model, Property, Type, XmlShape};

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
    /// Whether every field starts as its type's default.
    derives_default: bool,
    strict_fields: bool,
    /// Whether a field's type is nested so deeply that Clippy would ask for an alias.
    has_complex_type: bool,
}

struct Field<'a> {
    property: &'a Property,
    docs: String,
    ty: Code,
    getter: Option<Getter>,
    setter: Setter,
    /// The name of the setter that takes an `Option`.
    maybe_setter: Option<String>,
    /// The expression for its value in a new model.
    initial: String,
    /// Its entry in the table.
    row: String,
}

pub(super) fn file(api: &Api, model: &Model) -> askama::Result<String> {
    let paths = &mut Paths::for_model(&model.item.name);
    let properties = &model.properties;
    let setters: HashSet<&str> = properties.iter().map(|it| it.setter.as_str()).collect();
    // The runtime uses `required` only to choose the kind of a union without a tag.
    let marks_required = api.unions.values().any(|it| it.tag.is_none());
    let mut taken =
        HashSet::<String>::from_iter(properties.iter().map(|property| property.name.clone()));
    let mut maybe_setter = |property: &Property| {
        let mut name = format!("maybe_{}", property.name.trim_matches('_'));
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    };
    let fields = Vec::from_iter(properties.iter().map(|property| {
        Field {
            property,
            docs: field_docs(property).text(1),
            ty: field_type(property, paths),
            getter: has_getter(property, &setters).then(|| Getter::new(property, paths)),
            setter: Setter::new(property, paths),
            maybe_setter: (api.maybe_setters && property.holding != Holding::Always)
                .then(|| maybe_setter(property)),
            initial: initial(property),
            row: row(model, property, marks_required),
        }
    }));
    let has_initial =
        |property: &Property| property.holding == Holding::Always || property.preset.is_some();
    let file = ModelFile {
        derives_default: !properties.iter().any(has_initial),
        strict_fields: api.strict_fields,
        has_complex_type: properties
            .iter()
            .any(|property| depth(&property.ty) >= COMPLEX_DEPTH),
        imports: paths.imports(true),
        docs: Docs::item(&model.item, "model").text(0),
        model,
        fields: &fields,
        arguments: model.new.iter().map(|&it| &fields[it]).collect(),
    };
    file.render()
}

/// Three maps inside an `Option` pass Clippy's threshold.
const COMPLEX_DEPTH: usize = 3;

/// How many lists and maps lie inside each other.
fn depth(ty: &Type) -> usize {
    match ty {
        Type::List(item) | Type::Map(item) => 1 + depth(item),
        _ => 0,
    }
}

/// The type of a property's field.
///
/// An optional model is boxed, so that the type need not change if the models later form a cycle.
pub(super) fn field_type(property: &Property, paths: &mut Paths) -> Code {
    if property.holding == Holding::Always {
        return paths.ty(&property.ty);
    }
    let ty = paths.stored(&property.ty);
    match property.holding {
        Holding::Patch => Code(format!("{PATCH}<{ty}>")),
        _ => paths.optional(ty),
    }
}

const PATCH: &str = "crate::values::Patch";

/// The expression for a field that holds `value`.
fn held(property: &Property, value: String) -> String {
    match property.holding {
        Holding::Optional => format!("Some({value})"),
        Holding::Always => value,
        Holding::Patch => format!("{PATCH}::Set({value})"),
    }
}

fn initial(property: &Property) -> String {
    match (&property.preset, property.holding) {
        (Some(text), _) if property.ty == Type::Boolean => held(property, text.clone()),
        (Some(text), _) => held(property, format!("{text:?}.into()")),
        (None, Holding::Optional) => "None".to_owned(),
        (None, Holding::Always) => "rt::wire::Wire::blank()".to_owned(),
        (None, Holding::Patch) => format!("{PATCH}::Leave"),
    }
}

fn field_docs(property: &Property) -> Docs {
    let facts = sentences([
        Some(format!("Sent as {}.", exact(&property.wire))),
        (property.required && property.holding != Holding::Always).then(|| "Documented as required.".to_owned()),
        match property.holding {
            Holding::Optional if property.sends_null => Some("`None` is sent as null.".to_owned()),
            Holding::Optional if property.nullable => Some("A null in a reply reads as `None`, and is sent back as null.".to_owned()),
            _ => None,
        },
        property.read_only.then(|| "Only the server sets it, so it is left out of requests.".to_owned()),
        property.write_only.then(|| "The server never returns it.".to_owned()),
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
    /// `Option` as this file names it.
    option: Code,
    content: String,
}

impl Setter {
    fn new(property: &Property, paths: &mut Paths) -> Self {
        let ty = &property.ty;
        let (input, content) = match ty {
            Type::Model(_) if property.holding != Holding::Always => (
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
        let content = held(property, content);
        Self {
            input,
            option: paths.foreign("Option"),
            content,
        }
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
    ) || matches!(ty, Type::Formatted(formatted) if !formatted.is_copy)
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
    /// What it lends: `&` for a field that needs no conversion.
    prefix: &'static str,
    is_slice: bool,
    is_optional: bool,
}

impl Getter {
    pub(super) fn new(property: &Property, paths: &mut Paths) -> Self {
        let ty = &property.ty;
        let is_copy = match ty {
            Type::Formatted(formatted) => formatted.is_copy,
            _ => matches!(ty, Type::Integer | Type::Number | Type::Boolean),
        };
        let inner = if is_copy {
            paths.ty(ty)
        } else {
            paths.borrowed(ty)
        };
        let conversion = match (property.holding, ty) {
            (Holding::Always, _) => "",
            (Holding::Optional, _) if is_copy => "",
            (Holding::Optional, Type::List(_)) => ".as_deref().unwrap_or_default()",
            (Holding::Optional, Type::String | Type::Model(_)) => ".as_deref()",
            (Holding::Optional, _) => ".as_ref()",
            (Holding::Patch, _) if is_copy => ".value().copied()",
            (Holding::Patch, Type::List(_)) => ".value().map_or(&[], |items| items.as_slice())",
            (Holding::Patch, Type::String | Type::Model(_)) => ".value().map(|value| &**value)",
            (Holding::Patch, _) => ".value()",
        };
        let is_always_set = property.holding == Holding::Always;
        let is_slice = matches!(ty, Type::List(_)) && !is_always_set;
        let is_optional = !is_slice && !is_always_set;
        Self {
            output: if is_optional {
                paths.optional(inner)
            } else {
                inner
            },
            prefix: if is_always_set && !is_copy { "&" } else { "" },
            is_optional,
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
            let kind = match ty.plain() {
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
        property.expected.then(|| ".expected()".to_owned()),
        property.read_only.then(|| ".read_only()".to_owned()),
        property.sends_null.then(|| ".sends_null()".to_owned()),
        (property.constant).map(|value| format!(".constant({value})")),
        (property.date_form).map(|form| format!(".date_form(rt::wire::DateForm::{form:?})")),
        property.volatile.then(|| ".volatile()".to_owned()),
        (model.site.assigned.contains(wire)).then(|| ".assigned()".to_owned()),
        property.trigger.then(|| ".trigger()".to_owned()),
        (marks_required && property.required).then(|| ".required()".to_owned()),
    ];
    steps.into_iter().flatten().collect()
}
