//! Values of the spec's types, each as the spec says it looks in Rust, in JSON and in XML.

use asm_codegen::spec::{Property, TypeRef, Union};
use asm_generated::Format;
use serde_json::{Value, json};

use crate::glue::Sample;
use crate::source::{SPEC, properties, rust_name};
use crate::xml::Element;

pub const FORMATS: [Format; 2] = [Format::Json, Format::Xml];

#[derive(Clone, Debug)]
pub enum Example {
    Scalar(Sample, Value),
    /// An object with the one member `note`.
    Any(String),
    List(Vec<Example>),
    Map(String, Box<Example>),
    Object(Object),
}

#[derive(Clone, Debug)]
pub struct Object {
    name: String,
    pub root: String,
    pub members: Vec<Member>,
    /// For a kind of a union: the tag, whose value XML gives as the element's name.
    tag: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Member {
    field: String,
    pub json_key: String,
    pub property: Property,
    pub value: Example,
}

impl Member {
    pub fn new(wire: &str, property: &Property, value: Example) -> Self {
        Self {
            field: rust_name(&property.name, wire),
            json_key: wire.to_owned(),
            property: property.clone(),
            value,
        }
    }
}

impl Object {
    pub fn with(key: &str, members: Vec<Member>) -> Self {
        let model = &SPEC.models[key];
        Self {
            name: rust_name(&model.name, key),
            root: model.xml_root.as_deref().unwrap_or(key).to_owned(),
            members,
            tag: None,
        }
    }

    /// With only the property that has this JSON key.
    pub fn holding(key: &str, wire: &str, value: Example) -> Self {
        let mut all = properties(&SPEC.models[key]).into_iter();
        let (_, property) = all.find(|(known, _)| known == wire).expect(wire);
        Self::with(key, vec![Member::new(wire, &property, value)])
    }

    /// With every property set.
    pub fn full(key: &str) -> Self {
        let all = properties(&SPEC.models[key]);
        let members = all
            .iter()
            .map(|(wire, it)| Member::new(wire, it, Example::of(&it.ty, wire)));
        Self::with(key, members.collect())
    }

    /// With one plain property set, which ends any recursion.
    fn brief(key: &str) -> Self {
        let all = properties(&SPEC.models[key]);
        let mut plain = all
            .iter()
            .filter(|(_, it)| !matches!(it.ty.innermost(), TypeRef::Named(_)));
        let member = plain
            .next()
            .map(|(wire, it)| Member::new(wire, it, Example::of(&it.ty, wire)));
        Self::with(key, Vec::from_iter(member))
    }

    fn kind(union: &Union, kind: &str, model: &str) -> Self {
        let mut object = Self::full(model);
        let tag = object
            .members
            .iter_mut()
            .find(|it| Some(&it.json_key) == union.tag.as_ref());
        tag.unwrap().value = Example::text(kind);
        (object.root, object.tag) = (kind.to_owned(), union.tag.clone());
        object
    }

    fn xml(&self, name: &str) -> Element {
        let mut element = Element::around(if self.tag.is_some() { &self.root } else { name }, []);
        for member in self
            .members
            .iter()
            .filter(|it| Some(&it.json_key) != self.tag.as_ref())
        {
            let shape = &member.property.xml;
            let name = shape.name.as_ref().unwrap_or(&member.json_key);
            if shape.attribute {
                element
                    .attributes
                    .insert(name.clone(), member.value.to_text());
            } else if let Some(item) = &shape.item {
                element
                    .children
                    .push(Element::around(name, member.value.repeated(item)));
            } else {
                element.children.extend(member.value.repeated(name));
            }
        }
        element
    }
}

impl Example {
    pub fn text(text: &str) -> Self {
        Self::Scalar(Sample::Text(text.to_owned()), json!(text))
    }

    /// One value of the type. Values with different labels differ, where the type allows.
    pub fn of(ty: &TypeRef, label: &str) -> Self {
        Self::each(ty, label).swap_remove(0)
    }

    /// One value of the type, or one for each of its truth values, enum values or kinds.
    pub fn each(ty: &TypeRef, label: &str) -> Vec<Self> {
        let text = format!("{label} <&>/?#+% é");
        // Past 32 bits, and past what a float holds exactly.
        let integer = (1 << 53) + 1 + 2 * label.bytes().map(i64::from).sum::<i64>();
        let date = "2016-11-01T09:30:00.125+01:00";
        let scalar = |typed, json| vec![Self::Scalar(typed, json)];
        match ty {
            TypeRef::String => vec![Self::text(&text)],
            TypeRef::Integer => scalar(Sample::Integer(integer), json!(integer)),
            TypeRef::Number => scalar(Sample::Number(2.5), json!(2.5)),
            TypeRef::Boolean => {
                Vec::from([true, false].map(|it| Self::Scalar(Sample::Boolean(it), json!(it))))
            }
            TypeRef::DateTime => scalar(Sample::DateTime(date.to_owned()), json!(date)),
            TypeRef::Secret => scalar(Sample::Secret(text.clone()), json!(text)),
            TypeRef::Bytes => scalar(Sample::Bytes(text.clone().into()), json!(text)),
            TypeRef::Any => vec![Self::Any(text)],
            TypeRef::List(item) => {
                let mut items = Self::each(item, label);
                items.push(Self::of(item, &format!("last {label}")));
                vec![Self::List(items)]
            }
            TypeRef::Map(value) => vec![Self::Map(text, Box::new(Self::of(value, label)))],
            TypeRef::Named(key) => Self::each_named(key, label),
        }
    }

    fn each_named(key: &str, label: &str) -> Vec<Self> {
        if let Some(listed) = SPEC.enums.get(key) {
            let name = rust_name(&listed.name, key);
            let values = listed.values.entries().into_iter().map(|(wire, value)| {
                let variant = Sample::Variant(name.clone(), rust_name(&value.name, wire));
                Self::Scalar(variant, json!(wire))
            });
            let unlisted = Self::Scalar(
                Sample::Unlisted("Not in the spec".into()),
                json!("Not in the spec"),
            );
            values.chain([unlisted]).collect()
        } else if let Some(union) = SPEC.unions.get(key) {
            let kinds = union.kinds.iter();
            Vec::from_iter(kinds.map(|(kind, model)| {
                Self::Object(Object::kind(union, kind, &model.ty().to_string()))
            }))
        } else if let Some(scalar) = SPEC.scalars.get(key) {
            Self::each(&scalar.ty, label)
        } else {
            vec![Self::Object(Object::brief(key))]
        }
    }

    pub fn typed(&self) -> Sample {
        match self {
            Self::Scalar(typed, _) => typed.clone(),
            Self::Any(_) => Sample::Any(self.json()),
            Self::List(items) => Sample::List(items.iter().map(Self::typed).collect()),
            Self::Map(key, value) => Sample::Map([(key.clone(), value.typed())].into()),
            Self::Object(object) => {
                let fields = object
                    .members
                    .iter()
                    .map(|it| (it.field.clone(), it.value.typed()));
                Sample::Model(object.name.clone(), fields.collect())
            }
        }
    }

    /// A scalar as a path, a query or XML spells it.
    pub fn to_text(&self) -> String {
        match self.json() {
            Value::String(text) => text,
            other => other.to_string(),
        }
    }

    /// As a whole body.
    pub fn document(&self, format: Format) -> String {
        match (self, format) {
            (_, Format::Json) => self.json().to_string(),
            (Self::Scalar(..), _) => self.to_text(),
            _ => self.root().to_string(),
        }
    }

    #[track_caller]
    pub fn assert_written_as(&self, document: &str, format: Format, context: &str) {
        if format == Format::Json {
            let written: Value = serde_json::from_str(document).expect(context);
            assert_eq!(written, self.json(), "{context}");
        } else {
            let written = Element::parse(document).to_string();
            assert_eq!(written, self.sent_root().to_string(), "{context}");
        }
    }

    fn json(&self) -> Value {
        match self {
            Self::Scalar(_, json) => json.clone(),
            Self::Any(note) => json!({ "note": note }),
            Self::List(items) => items.iter().map(Self::json).collect(),
            Self::Map(key, value) => json!({ key: value.json() }),
            Self::Object(object) => {
                let members = object.members.iter();
                members.map(|it| (&it.json_key, it.value.json())).collect()
            }
        }
    }

    /// The spec names no root for a list or an unknown value, so the client must take any.
    fn root(&self) -> Element {
        match self {
            Self::Object(object) => object.xml(&object.root),
            Self::List(items) => Element::around("AnyRoot", items.iter().map(Self::root)),
            _ => self.xml("AnyRoot"),
        }
    }

    /// A list of models is sent under the plural of their root.
    fn sent_root(&self) -> Element {
        if let Self::List(items) = self
            && let Some(Self::Object(first)) = items.first()
        {
            return Element::around(&format!("{}s", first.root), items.iter().map(Self::root));
        }
        self.root()
    }

    /// A property's elements: a list repeats its own.
    fn repeated(&self, name: &str) -> Vec<Element> {
        match self {
            Self::List(items) => items.iter().map(|item| item.xml(name)).collect(),
            single => vec![single.xml(name)],
        }
    }

    fn xml(&self, name: &str) -> Element {
        match self {
            Self::Scalar(..) => Element::with_text(name, &self.to_text()),
            Self::Any(note) => Element::around(name, [Element::with_text("note", note)]),
            Self::List(_) => Element::around(name, self.repeated("item")),
            Self::Map(key, value) => {
                let pair = [Element::with_text("key", key), value.xml("value")];
                Element::around(name, [Element::around("entry", pair)])
            }
            Self::Object(object) => object.xml(name),
        }
    }
}
