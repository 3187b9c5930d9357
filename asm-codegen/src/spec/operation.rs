use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::{
    Conventions, Effect, Erratum, Evidence, Format, Listing, Location, MULTIPART, Pages, Route,
    StreamFormat, Style, TypeRef, URLENCODED,
};

/// One call.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Operation {
    /// The method and the path under the base path, such as `GET /Network/{networkId}`.
    pub route: Route,
    /// What the call does, in a sentence.
    pub doc: Option<String>,
    /// Earlier names, kept as deprecated aliases.
    #[serde(default)]
    pub formerly: Vec<String>,
    /// The operation of this resource whose route it shares, with other inputs or another reply.
    pub variant_of: Option<String>,
    /// Whether its method is `#[deprecated]`.
    #[serde(default)]
    pub deprecated: bool,
    /// The credentials of `api.auth` that it takes, if not all: `bearer`, `basic`, or a key's place, as in `header X-Key`.
    #[serde(default)]
    pub credentials: Vec<String>,
    /// Where it is served, if not with the other calls: a URL with its base path, or only a base path.
    pub server: Option<String>,
    /// The guide's tables.
    #[serde(default)]
    pub tables: Vec<u32>,
    /// One level for the whole call, or one for each part.
    pub evidence: Option<OperationEvidence>,
    /// What the call does to the appliance, and how it may be sent.
    #[serde(default)]
    pub marks: Vec<Mark>,
    /// For a destructive call: what it does on each kind of the API. The first that holds is shown.
    #[serde(default)]
    pub effects: Vec<Effect>,
    /// One parameter for each placeholder of the route.
    #[serde(default)]
    pub path: IndexMap<String, ParameterEntry>,
    /// The query parameters, apart from those under `listing`.
    #[serde(default)]
    pub query: IndexMap<String, ParameterEntry>,
    /// The header parameters.
    #[serde(default)]
    pub header: IndexMap<String, ParameterEntry>,
    /// The cookie parameters.
    #[serde(default)]
    pub cookie: IndexMap<String, ParameterEntry>,
    /// The fields of a form that is sent as the body. It is multipart if a field is `bytes`.
    #[serde(default)]
    pub form: IndexMap<String, ParameterEntry>,
    /// Which of the shared list parameters the call takes, each with its evidence.
    #[serde(default)]
    pub listing: Listing,
    /// The type of what the call sends.
    pub body: Option<TypeRef>,
    /// The `Content-Type` of the body or the form, if not the usual one. It decides how the body is encoded.
    pub body_media_type: Option<String>,
    /// Whether the body may be left out, which makes it a setter.
    #[serde(default)]
    pub body_optional: bool,
    /// What the call returns. Nothing if absent.
    pub returns: Option<TypeRef>,
    /// In place of `returns`: the type of the reply for each status of success or 304, or `~` for none.
    #[serde(default)]
    pub replies: IndexMap<u16, Option<TypeRef>>,
    /// Whether the body `null` is a success, which makes the reply an `Option`.
    #[serde(default)]
    pub returns_null: bool,
    /// For a reply that arrives piece by piece: its format. `returns` is then the type of each value.
    pub stream: Option<StreamFormat>,
    /// For a stream of events: the data of the event that must end it, such as `[DONE]`.
    pub stream_end: Option<String>,
    /// The body of its first success as JSON, for the simulator.
    pub example: Option<String>,
    /// What it does in the simulator, if that cannot be inferred from its route.
    pub simulate: Option<asm_description::Simulate>,
    /// The `Accept` header, if not the usual one, such as `application/vnd.acme+json`.
    pub accept: Option<String>,
    /// The type of an error's body, by status: `404`, `4XX` or `default`.
    #[serde(default)]
    pub errors: IndexMap<String, TypeRef>,
    /// For a download or a reply in text: what it holds, such as `text/csv`. A web page is refused unless this allows HTML.
    pub media_type: Option<String>,
    /// The query parameters or body properties that say what the call acts on. One must have a value.
    #[serde(default)]
    pub selects: Vec<String>,
    /// For a paged call that returns a model: the list property that holds the items.
    pub items: Option<String>,
    /// For a paged call: how it is paged, if not as `api.conventions` says.
    pub pages: Option<Pages>,
    /// The format that this call always uses, whatever the client's.
    pub format: Option<Format>,
    /// The documented statuses, by their evidence.
    #[serde(default)]
    #[schemars(extend("propertyNames" = { "enum": Evidence::ALL }))]
    pub statuses: IndexMap<Evidence, Vec<u16>>,
    /// What a status means for this call, if that differs from `api.statuses`.
    #[serde(default)]
    pub meanings: IndexMap<u16, String>,
    /// How a weak fact was deduced.
    pub note: Option<String>,
    /// Corrections of the guide.
    #[serde(default)]
    pub errata: Vec<Erratum>,
}

impl Operation {
    /// How it is paged, if it is.
    pub fn pages_under(&self, conventions: &Conventions) -> Option<Pages> {
        self.listing.paging?;
        let stated = self.pages.as_ref().or(conventions.pages.as_ref());
        Some(
            stated
                .cloned()
                .unwrap_or_else(|| conventions.offset_pages()),
        )
    }

    /// `body_media_type` or, for a form that has none, the one that its fields need.
    pub fn sent_media_type(&self) -> Option<&str> {
        let is_file = |it: &ParameterEntry| *it.details().ty.innermost() == TypeRef::Bytes;
        let of_form = if self.form.values().any(is_file) {
            MULTIPART
        } else {
            URLENCODED
        };
        self.body_media_type
            .as_deref()
            .or((!self.form.is_empty()).then_some(of_form))
    }

    /// The parameters of each location. The body is not a parameter.
    pub fn parameters(
        &self,
    ) -> impl Iterator<Item = (Location, &IndexMap<String, ParameterEntry>)> {
        [
            (Location::Path, &self.path),
            (Location::Query, &self.query),
            (Location::Header, &self.header),
            (Location::Cookie, &self.cookie),
            (Location::Form, &self.form),
        ]
        .into_iter()
    }
}

/// One level for the whole call, or one for each part.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(untagged)]
pub enum OperationEvidence {
    /// The same level for every part.
    Whole(Evidence),
    /// A level for each part.
    Split(SplitEvidence),
}

/// The evidence for each part of a call. A part that is left out has the API's level.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct SplitEvidence {
    /// For the path.
    pub path: Option<Evidence>,
    /// For the method.
    pub method: Option<Evidence>,
    /// For the type of the body.
    pub body: Option<Evidence>,
    /// For the type of the reply.
    pub returns: Option<Evidence>,
}

/// A fact about a call's effects. No mark is implied by the method or by another mark.
#[derive(Clone, Copy, Debug, Deserialize, Eq, JsonSchema, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub enum Mark {
    /// It is free of side effects.
    ReadOnly,
    /// It is idempotent, so it may be retried.
    Repeatable,
    /// It deletes something, or deploys to, changes or reflashes hardware.
    Destructive,
    /// It is sent without credentials.
    Unsigned,
    /// It answers with a success and an empty body when the item does not exist.
    EmptyIfMissing,
}

/// A bare type, or a type with details.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(untagged)]
pub enum ParameterEntry {
    /// A parameter given by its type alone.
    Type(TypeRef),
    /// A parameter with details.
    Full(Parameter),
}

impl ParameterEntry {
    /// The parameter, whichever way it was written.
    pub fn details(&self) -> Parameter {
        match self {
            Self::Full(parameter) => parameter.clone(),
            Self::Type(ty) => Parameter {
                ty: ty.clone(),
                doc: None,
                name: None,
                required: false,
                default: None,
                style: None,
                day: false,
                id_of: None,
                property: None,
                deprecated: false,
                evidence: None,
            },
        }
    }
}

/// A parameter.
#[derive(Clone, Debug, Deserialize, JsonSchema, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Parameter {
    /// Its type. A path cannot carry a `secret`, and only a form can carry `bytes`.
    #[serde(rename = "type")]
    pub ty: TypeRef,
    /// A description, if the name is not enough.
    pub doc: Option<String>,
    /// The Rust name, if not the one made from the key.
    pub name: Option<String>,
    /// Whether a parameter outside the path is an argument and not a setter.
    #[serde(default)]
    pub required: bool,
    /// What the appliance assumes when it is left out. The client does not send this value itself.
    pub default: Option<String>,
    /// How a list or an object is written, if not in the usual way for its location.
    pub style: Option<Style>,
    /// Whether a `datetime` is sent without its time of day.
    #[serde(default)]
    pub day: bool,
    /// For a path parameter: the resource whose item it identifies, where the route does not start like
    /// that of its own resource's `get`.
    pub id_of: Option<String>,
    /// For a path parameter: the property of the item that it holds, if the simulator cannot infer that.
    pub property: Option<String>,
    /// Whether its setter is `#[deprecated]`.
    #[serde(default)]
    pub deprecated: bool,
    /// The evidence, if not that for the path.
    pub evidence: Option<Evidence>,
}
