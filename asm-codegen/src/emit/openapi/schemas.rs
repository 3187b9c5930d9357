//! `components.schemas`: the models, unions and enums.

use super::description;
use crate::emit::json::{Json, Object, object};
use crate::ir::{Api, DateForm, Enum, Item, Model, Property, Type, Union, XmlShape};
use crate::spec::Predefined;

pub(super) fn all(api: &Api) -> Object {
    let has_xml = api.has_xml();
    let models = api
        .models
        .iter()
        .map(|(name, it)| (name, model(api, it, has_xml)));
    let unions = api.unions.iter().map(|(name, it)| (name, union(it)));
    let enums = api.enums.iter().map(|(name, it)| (name, enumeration(it)));
    models.chain(unions).chain(enums).collect()
}

/// The schema of a type, which for a named one is a bare reference.
pub(super) fn of(ty: &Type) -> Object {
    let typed = |name: &str| object("type", name);
    match ty {
        Type::String => typed("string"),
        Type::Integer => typed("integer").with("format", "int64"),
        Type::Number => typed("number").with("format", "double"),
        Type::Boolean => typed("boolean"),
        Type::DateTime => typed("string").with("format", "date-time"),
        Type::Secret => typed("string").with("format", "password"),
        Type::Bytes | Type::Upload => typed("string").with("format", "binary"),
        Type::Formatted(formatted) => match (formatted.module, Predefined::named(&formatted.key)) {
            (Some("scalars"), _) | (_, None) => of(&formatted.plain),
            (_, Some(scalar)) => typed(&scalar.plain.to_string()).with("format", scalar.format),
        },
        Type::Any => Object::default(),
        Type::List(item) => typed("array").with("items", of(item)),
        Type::Map(value) => typed("object").with("additionalProperties", of(value)),
        Type::Model(name) | Type::Union(name) | Type::Enum(name) => reference(name),
    }
}

/// Like [`of`], but wraps a `$ref`, because OpenAPI ignores members that are added beside one.
pub(super) fn extensible(ty: &Type) -> Object {
    let schema = of(ty);
    if schema.has("$ref") {
        object("allOf", vec![schema])
    } else {
        schema
    }
}

pub(super) fn reference(name: &str) -> Object {
    object("$ref", pointer(name))
}

fn pointer(name: &str) -> String {
    format!("#/components/schemas/{name}")
}

fn described(item: &Item) -> Object {
    Object::default()
        .with_any(
            "description",
            description(&[&item.doc, &item.note], &item.errata),
        )
        .with_any("deprecated", item.deprecated)
        .with("x-evidence", item.evidence)
        .with_any("x-tables", Vec::from_iter(item.table))
}

fn model(api: &Api, model: &Model, has_xml: bool) -> Object {
    let required = (model.properties.iter())
        .filter(|property| {
            property.expected || (api.strict_fields && property.required && property.write_only)
        })
        .map(|property| property.wire.as_str());
    let properties: Object = model
        .properties
        .iter()
        .map(|it| (&it.wire, property(api, it, has_xml)))
        .collect();
    described(&model.item)
        .with("type", "object")
        .with_some(
            "xml",
            has_xml.then(|| object("name", model.xml_root.as_str())),
        )
        .with_any("required", Vec::from_iter(required))
        .with_some(
            "x-extends",
            match &model.extends[..] {
                [] => None,
                [base] => Some(Json::from(base.as_str())),
                bases => Some(bases.to_vec().into()),
            },
        )
        .with_any("properties", properties)
}

fn property(api: &Api, property: &Property, has_xml: bool) -> Object {
    let secret_when = (property.secret_when.as_ref())
        .map(|it| object("property", it.property.as_str()).with("is", it.is.as_str()));
    let also_type =
        (property.also_type.as_ref()).map(|(ty, evidence)| of(ty).with("x-evidence", *evidence));
    let schema = if has_xml {
        with_xml(property)
    } else {
        extensible(&property.ty)
    };
    let is_day = property.date_form == Some(DateForm::Day) && property.ty == Type::DateTime;
    schema
        .with_some("format", is_day.then_some("date"))
        .with_any("nullable", property.nullable || !api.strict_fields)
        .with_any("readOnly", property.read_only)
        .with_any("writeOnly", property.write_only)
        .with_any("deprecated", property.deprecated)
        .with_any("enum", Vec::from_iter(property.constant))
        .with_any(
            "description",
            description(&[&property.doc, &property.note], &[]),
        )
        .with("x-evidence", property.evidence)
        .with_any("x-required", property.required)
        .with_any("x-keeps-null", property.nullable)
        .with_any("x-also", property.also.clone())
        .with_some("x-also-type", also_type)
        .with_some("x-secret-when", secret_when)
}

/// A property's type with its XML hints.
fn with_xml(property: &Property) -> Object {
    let name = |name: &str| object("name", name);
    // A model's XML name applies only at the root. Inside a parent, the element is named after the property.
    let element = |ty: &Type| match ty {
        Type::Union(_) => extensible(ty),
        Type::Model(_) => extensible(ty).with("xml", name(&property.xml_name)),
        _ if property.xml_name != property.wire => {
            extensible(ty).with("xml", name(&property.xml_name))
        }
        _ => extensible(ty),
    };
    let list = |items: Object| object("type", "array").with("items", items);
    match (&property.ty, &property.xml_shape) {
        (Type::List(item), XmlShape::Wrapped(item_name)) => {
            list(extensible(item).with("xml", name(item_name)))
                .with("xml", name(&property.xml_name).with("wrapped", true))
        }
        (Type::List(item), _) => list(element(item)),
        (ty, XmlShape::Attribute) => {
            extensible(ty).with("xml", name(&property.xml_name).with("attribute", true))
        }
        (ty, _) => element(ty),
    }
}

/// `anyOf` and not `oneOf`: with every property optional, a body fits several kinds.
fn union(union: &Union) -> Object {
    let kinds = union.kinds.iter().map(|kind| {
        let names = vec![kind.wire.as_str()];
        if kind.is_word {
            object("type", "string").with("enum", names)
        } else if union.keyed {
            (object("type", "object").with("required", names))
                .with("properties", object(&kind.wire, of(&kind.ty)))
        } else {
            of(&kind.ty)
        }
    });
    let kinds = Vec::from_iter(kinds.chain(union.base.as_deref().map(reference)));
    let discriminator = union.tag.as_deref().map(|tag| {
        let kinds = union.kinds.iter();
        let mapping = kinds.filter_map(|it| Some((&it.wire, pointer(it.ty.named()?))));
        object("propertyName", tag).with_any("mapping", Object::from_iter(mapping))
    });
    described(&union.item)
        .with("anyOf", kinds)
        .with_some("discriminator", discriminator)
        .with_any("x-xml-named-after-kind", union.base.is_some())
}

/// With `enum`, one unlisted value would make a generated client refuse a whole reply.
fn enumeration(enumeration: &Enum) -> Object {
    let values = enumeration.values.iter();
    let details: Object = (values.clone())
        .map(|value| {
            let details = Object::default()
                .with_any("description", description(&[&value.doc], &[]))
                .with("x-evidence", value.evidence)
                .with_any("x-also", value.also.clone());
            (&value.wire, details)
        })
        .collect();
    let sent = |wire: &str| match wire.parse::<i64>() {
        Ok(integer) if enumeration.is_integer => Json::from(integer),
        _ if enumeration.literals.iter().any(|literal| literal == wire) => {
            wire.parse().map_or_else(|_| wire.into(), Json::Plain)
        }
        _ => wire.into(),
    };
    let ty = if enumeration.is_integer {
        "integer"
    } else {
        "string"
    };
    described(&enumeration.item)
        .with_some("type", enumeration.literals.is_empty().then_some(ty))
        .with(
            "x-extensible-enum",
            Vec::from_iter(values.map(|it| sent(&it.wire))),
        )
        .with_any("x-values", details)
}
