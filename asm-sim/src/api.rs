//! The description of the API that `cargo xtask regen` writes to `api.json`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

pub(crate) static API: LazyLock<Api> = LazyLock::new(|| {
    serde_json::from_str(include_str!("api.json")).expect("regen writes api.json in this shape")
});

#[derive(Debug, Deserialize)]
pub(crate) struct Api {
    pub base_path: String,
    pub conventions: Conventions,
    pub kinds: BTreeMap<String, Kind>,
    pub resources: Vec<Resource>,
    pub models: BTreeMap<String, Model>,
    pub unions: BTreeMap<String, Union>,
    /// For each enum, the spellings of each of its values. The first spelling is the one to send.
    pub enums: BTreeMap<String, Vec<Vec<String>>>,
}

/// A product or a version that serves the API.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Kind {
    pub base_path: Option<String>,
    pub login: Option<Login>,
    pub domain: Option<String>,
    /// The first segments of paths that it spells otherwise, by the spec's spelling.
    pub spellings: BTreeMap<String, String>,
    /// The routes that it is not known to have.
    pub lacks: Vec<String>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Login {
    Signed,
    Bearer,
}

/// What a call does on some kinds. Of a call's effects, the first that holds applies.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Effect {
    /// Empty for any kind.
    pub kinds: Vec<String>,
    /// Boolean properties of the body, with the values for which it holds.
    pub when: Vec<(String, bool)>,
    /// The resources whose items stay as they are.
    pub keeps: Vec<String>,
}

#[derive(Debug, Deserialize)]
pub(crate) struct Conventions {
    pub offset: String,
    pub limit: String,
    pub filter: String,
    pub sort: String,
    pub page_size: usize,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Type {
    String,
    Integer,
    Number,
    Boolean,
    DateTime,
    Secret,
    Any,
    Bytes,
    List(Box<Type>),
    Map(Box<Type>),
    Model(String),
    Union(String),
    Enum(String),
}

impl Type {
    /// The name of the model, if the type is a model or a list of models.
    pub fn model(&self) -> Option<&str> {
        match self {
            Self::Model(key) => Some(key),
            Self::List(item) => item.model(),
            _ => None,
        }
    }

    /// The spelling that is sent for an enum's value. Any other text stays as it is.
    pub fn canonical<'a>(&self, text: &'a str) -> &'a str {
        let Self::Enum(key) = self else { return text };
        let mut values = API.enums[key].iter();
        let value = values.find(|spellings| spellings.iter().any(|known| known == text));
        value.map_or(text, |spellings| &spellings[0])
    }
}

#[derive(Debug, Deserialize)]
pub(crate) struct Resource {
    /// The property that each column stands for.
    pub filter_columns: BTreeMap<String, String>,
    pub sort_columns: BTreeMap<String, String>,
    pub operations: Vec<Operation>,
    pub waiters: Vec<Waiter>,
}

impl Resource {
    /// The model of the resource's items.
    pub fn model(&self) -> Option<&str> {
        let reader = self.operation("get").or_else(|| self.operation("list"))?;
        reader.returns.as_ref()?.model()
    }

    /// Whether the resource is a single settings object, such as `/NTP`, rather than a collection.
    pub fn is_settings(&self) -> bool {
        self.operation("get").is_some_and(|get| !get.names_item())
    }

    /// The waiter for the job that an operation starts.
    pub fn waiter_after(&self, operation: &Operation) -> Option<&Waiter> {
        let mut waiters = self.waiters.iter();
        waiters.find(|waiter| waiter.after.contains(&operation.key))
    }

    fn operation(&self, key: &str) -> Option<&Operation> {
        self.operations.iter().find(|known| known.key == key)
    }
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Operation {
    pub key: String,
    pub route: String,
    pub unsigned: bool,
    pub inputs: Vec<Input>,
    pub filtered: bool,
    pub sorted: bool,
    pub paged: bool,
    pub returns: Option<Type>,
    /// The property of the returned model that holds a page's items.
    pub items: Option<String>,
    pub format: Option<Format>,
    pub statuses: Vec<u16>,
    pub effects: Vec<Effect>,
    /// The other operations on its route.
    pub variants: Vec<Operation>,
}

impl Operation {
    pub fn inputs_in(&self, location: Location) -> impl Iterator<Item = &Input> {
        self.inputs.iter().filter(move |it| it.location == location)
    }

    /// Whether its route has a placeholder.
    pub fn names_item(&self) -> bool {
        self.inputs_in(Location::Path).next().is_some()
    }

    pub fn body(&self) -> Option<&Type> {
        self.inputs_in(Location::Body).next().map(|it| &it.ty)
    }

    /// The model of its body, if that is one model.
    pub fn body_model(&self) -> Option<&str> {
        match self.body()? {
            Type::Model(key) => Some(key),
            _ => None,
        }
    }

    pub fn reads_list(&self) -> bool {
        let is_list = self.items.is_some() || matches!(self.returns, Some(Type::List(_)));
        is_list && self.route.starts_with("GET ")
    }

    /// The first documented 2xx status. 204 is skipped if the operation returns a body.
    pub fn success(&self) -> u16 {
        let has_reply = self.returns.is_some();
        let suits = |status: &u16| (200..300).contains(status) && !(has_reply && *status == 204);
        let documented = self.statuses.iter().copied().find(suits);
        documented.unwrap_or(if has_reply { 200 } else { 204 })
    }
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    Json,
    Xml,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Location {
    Path,
    Query,
    Header,
    Body,
}

/// A parameter or the body.
#[derive(Debug, Deserialize)]
pub(crate) struct Input {
    #[serde(rename = "in")]
    pub location: Location,
    pub name: String,
    #[serde(rename = "type")]
    pub ty: Type,
    #[serde(default)]
    pub required: bool,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Waiter {
    /// The keys of the operations that start the job.
    pub after: Vec<String>,
    pub model: String,
    pub status: String,
    pub success: Vec<String>,
    pub failure: Vec<String>,
    pub running: Vec<String>,
    pub gone: bool,
    pub reason: Option<Reason>,
}

#[derive(Debug, Deserialize)]
pub(crate) struct Reason {
    pub text: String,
    pub list: Option<String>,
    pub only: BTreeMap<String, String>,
}

#[derive(Debug, Deserialize)]
pub(crate) struct Model {
    /// The accepted names of the root element. Replies use the first.
    pub xml_roots: Vec<String>,
    /// A dotted path, such as `credential.id`.
    pub id_property: Option<String>,
    /// A dotted path, such as `credential.label`.
    pub name_property: Option<String>,
    pub summary: Vec<String>,
    pub properties: Vec<Property>,
}

impl Model {
    /// The property with this JSON name, XML name or alias.
    pub fn property(&self, name: &str) -> Option<&Property> {
        let exact = self.properties.iter().find(|known| known.name == name);
        exact.or_else(|| self.properties.iter().find(|known| known.has_alias(name)))
    }
}

#[derive(Debug, Deserialize)]
pub(crate) struct Property {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: Type,
    #[serde(default)]
    pub also: Vec<String>,
    xml_name: Option<String>,
    /// The name of each item's element, for a list inside a wrapper element.
    pub xml_item: Option<String>,
    #[serde(default)]
    pub xml_attribute: bool,
}

impl Property {
    pub fn xml_name(&self) -> &str {
        self.xml_name.as_deref().unwrap_or(&self.name)
    }

    fn has_alias(&self, name: &str) -> bool {
        self.xml_name() == name || self.also.iter().any(|other| other == name)
    }
}

#[derive(Debug, Deserialize)]
pub(crate) struct Union {
    pub base: String,
    pub tag: String,
    pub xml_suffix: Option<String>,
    /// The model of each kind.
    pub kinds: BTreeMap<String, String>,
}

impl Union {
    /// The model of a kind. An unknown or missing kind gives the base model.
    pub fn model(&self, kind: Option<&str>) -> &'static Model {
        let listed = kind.and_then(|kind| self.kinds.get(kind));
        &API.models[listed.unwrap_or(&self.base)]
    }

    pub fn has_element(&self, name: &str) -> bool {
        let suffix = self.xml_suffix.as_ref();
        self.kinds.contains_key(name) || suffix.is_some_and(|suffix| name.ends_with(suffix))
    }
}
