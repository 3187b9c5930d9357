use indexmap::{IndexMap, IndexSet};
use schemars::JsonSchema;
use serde::Deserialize;

use super::{Erratum, Evidence, ModelLimits, SecretWhen, SiteRules, TypeRef, ValueLimits};

/// An object on the wire, and a struct in Rust.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Model {
    /// A description, if the name is not enough.
    pub doc: Option<String>,
    /// The Rust name, if not the one made from the key.
    pub name: Option<String>,
    /// Earlier Rust names, kept as deprecated aliases.
    #[serde(default)]
    pub formerly: Vec<String>,
    /// The name that the guide prints, if not the key.
    pub printed: Option<String>,
    /// The guide's table.
    pub table: Option<u32>,
    /// The range that its table lies in, if the exact number is unknown.
    pub table_range: Option<[u32; 2]>,
    /// The evidence that the model exists under this name.
    pub evidence: Option<Evidence>,
    /// The evidence for each property that gives none. The model's own if absent.
    pub property_evidence: Option<Evidence>,
    /// Whether this is known to be the guide's complete list of properties.
    #[serde(default)]
    pub complete: bool,
    /// The root element when the model is a whole XML body. The key if absent.
    pub xml_root: Option<String>,
    /// Further root elements that mean this model.
    #[serde(default)]
    pub also_xml_roots: Vec<String>,
    /// A model, or a list of models, whose properties come first in this one.
    pub extends: Option<Bases>,
    /// The properties that `new` takes. In edition 2, it takes the other required ones after them.
    #[serde(default)]
    pub new: Vec<String>,
    /// In edition 2: makes the field of each required property an `Option`, which a reply may lack.
    #[serde(default)]
    pub relaxed: bool,
    /// In edition 2: whether optional nullable properties are a `Patch`. If absent, whether a `PATCH` sends it.
    pub patch: Option<bool>,
    /// Whether the API discourages it, so that the compiler warns of each use.
    #[serde(default)]
    pub deprecated: bool,
    /// The property that identifies an item. A dot reaches into a nested model.
    pub id_property: Option<String>,
    /// The property that holds the name by which people know an item. A dot reaches into a nested model.
    pub name_property: Option<String>,
    /// The properties to show as the columns of a table. A dot reaches into a nested model.
    #[serde(default)]
    pub summary: Vec<String>,
    /// How it is written to a site file, and applied from one.
    #[serde(default)]
    pub site: SiteRules,
    /// How its properties must agree with each other. The base's if absent.
    pub limits: Option<ModelLimits>,
    /// How a weak fact was deduced.
    pub note: Option<String>,
    /// Corrections of the guide.
    #[serde(default)]
    pub errata: Vec<Erratum>,
    /// The properties, by JSON key, in the order of their XML elements.
    #[serde(default)]
    #[schemars(extend("x-wire-names" = true))]
    pub properties: IndexMap<String, PropertyEntry>,
}

impl Model {
    /// The keys of the models that it extends directly.
    pub fn bases(&self) -> &[String] {
        match &self.extends {
            None => &[],
            Some(Bases::One(base)) => std::slice::from_ref(base),
            Some(Bases::Several(bases)) => bases,
        }
    }
}

/// One model, or a list of them.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(untagged)]
pub enum Bases {
    /// The key of a model.
    One(String),
    /// The keys of several models.
    Several(Vec<String>),
}

/// The keys of all that a model extends, each once and after its own bases, and then its own key.
///
/// Every base must exist, and `extends` must not form a cycle.
pub(crate) fn lineage<'a>(models: &'a IndexMap<String, Model>, key: &'a str) -> IndexSet<&'a str> {
    fn visit<'a>(models: &'a IndexMap<String, Model>, key: &'a str, found: &mut IndexSet<&'a str>) {
        for base in models[key].bases() {
            if !found.contains(base.as_str()) {
                visit(models, base, found);
            }
        }
        found.insert(key);
    }
    let mut found = IndexSet::new();
    visit(models, key, &mut found);
    found
}

/// A bare type, or a type with details.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(untagged)]
pub enum PropertyEntry {
    /// A property given by its type alone.
    Type(TypeRef),
    /// A property with details.
    Full(Box<Property>),
}

impl PropertyEntry {
    /// The property, whichever way it was written.
    pub fn details(&self) -> Property {
        match self {
            Self::Full(property) => (**property).clone(),
            Self::Type(ty) => Property {
                ty: ty.clone(),
                doc: None,
                name: None,
                printed: None,
                also: Vec::new(),
                also_type: None,
                evidence: None,
                wire_evidence: None,
                required: false,
                nullable: false,
                relaxed: false,
                read_only: false,
                write_only: false,
                day: false,
                constant: None,
                deprecated: false,
                essential: false,
                volatile: false,
                trigger: false,
                limits: None,
                secret_when: None,
                xml: XmlProperty::default(),
                note: None,
            },
        }
    }
}

/// One member of a model.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Property {
    /// What it holds.
    #[serde(rename = "type")]
    pub ty: TypeRef,
    /// A description, if the name is not enough.
    pub doc: Option<String>,
    /// The Rust name, if not the one made from the key.
    pub name: Option<String>,
    /// The name that the guide prints, if not the key. It is read as this property too.
    pub printed: Option<String>,
    /// Further spellings that are read as this property.
    #[serde(default)]
    pub also: Vec<String>,
    /// A second type that the value sometimes has.
    pub also_type: Option<AlsoType>,
    /// The evidence, if not the model's `property_evidence`.
    pub evidence: Option<Evidence>,
    /// The evidence for the spelling on the wire, where that has a source of its own.
    pub wire_evidence: Option<Evidence>,
    /// Whether the source calls it required. In edition 2, its field is then no `Option`.
    #[serde(default)]
    pub required: bool,
    /// Whether null differs from absent, so that a null that was read is sent back.
    #[serde(default)]
    pub nullable: bool,
    /// In edition 2: makes its field an `Option`, which a reply may lack although it is required.
    #[serde(default)]
    pub relaxed: bool,
    /// Whether only the server sets it. In edition 2, it is left out of requests.
    #[serde(default)]
    pub read_only: bool,
    /// Whether the server never returns it, so that a reply may lack it.
    #[serde(default)]
    pub write_only: bool,
    /// Whether a `datetime` is sent without its time of day.
    #[serde(default)]
    pub day: bool,
    /// The only value of a boolean. It tells the kinds of a union without a tag apart.
    pub constant: Option<bool>,
    /// Whether the API discourages it, so that the compiler warns of each use.
    #[serde(default)]
    pub deprecated: bool,
    /// Whether people usually set it in a new item, so that help lists it first.
    #[serde(default)]
    pub essential: bool,
    /// Whether the server changes it by itself, as it does a health or a progress.
    #[serde(default)]
    pub volatile: bool,
    /// Whether sending it as true makes the server act, as a flag to retry does.
    #[serde(default)]
    pub trigger: bool,
    /// The values that it may be given.
    pub limits: Option<ValueLimits>,
    /// Makes a string secret while another property has a given value.
    pub secret_when: Option<SecretWhen>,
    /// How XML differs from JSON.
    #[serde(default)]
    pub xml: XmlProperty,
    /// How a weak fact was deduced.
    pub note: Option<String>,
}

/// A second type of a property. Such a value is kept beside the field, also in a user's file.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct AlsoType {
    /// `string`, `integer`, `number` or `boolean`.
    #[serde(rename = "type")]
    pub ty: TypeRef,
    /// The evidence for it, if not the property's.
    pub evidence: Option<Evidence>,
}

/// How a property's XML differs from its JSON.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct XmlProperty {
    /// The element or attribute, if not the JSON key.
    pub name: Option<String>,
    /// For a list: its element is a wrapper around items of this name. If absent, the element repeats.
    pub item: Option<String>,
    /// Whether it is an attribute.
    #[serde(default)]
    pub attribute: bool,
}

/// The guide's name for a type that is a plain value on the wire.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Scalar {
    /// The built-in type that it stands for.
    #[serde(rename = "type")]
    pub ty: TypeRef,
    /// The path of a Rust type to use for it, which has `FromStr`, `Display`, `Clone`, `Debug` and `PartialEq`.
    pub rust: Option<String>,
    /// The path of any constant of that type, if it has no `Default`.
    pub placeholder: Option<String>,
    /// A description, if the name is not enough.
    pub doc: Option<String>,
    /// The guide's table.
    pub table: Option<u32>,
    /// The evidence that it is a plain value.
    pub evidence: Option<Evidence>,
    /// Corrections of the guide.
    #[serde(default)]
    pub errata: Vec<Erratum>,
}
