//! Resources with their operations and waiters.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{
    Accepted, Effect, Erratum, Evidence, Format, Listing, Location, Pages, PagesBy, Parts,
    Property, Reason, Route, StreamFormat, Style, Type, URLENCODED,
};

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Resource {
    pub key: String,
    /// The module under `api`, and the accessor on the client.
    pub name: String,
    /// The struct that the accessor returns.
    pub handle: String,
    /// The cargo feature, the subcommand and the reference page.
    pub feature: String,
    pub doc: Option<String>,
    /// Present when an operation takes filters, even if no column is known.
    pub filter_columns: Option<Vec<Column>>,
    pub sort_columns: Option<Vec<Column>>,
    pub column_evidence: Evidence,
    pub site_section: Option<String>,
    pub operations: Vec<Operation>,
    pub waiters: Vec<Waiter>,
    pub items: Option<Items>,
}

/// The operations that read and write a resource's items, by their positions in the resource.
///
/// A single setting has no `list`, and its `get` and `update` take no id.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Items {
    /// The Rust name of an item's model.
    pub model: String,
    /// What messages call an item, such as `device group`.
    pub noun: String,
    pub list: Option<usize>,
    pub get: Option<usize>,
    pub create: Option<usize>,
    pub update: Option<usize>,
    /// Whether there is a list whose items have names.
    #[serde(default)]
    pub has_names: bool,
    /// The column by which the list filters on the name.
    pub name_column: Option<String>,
}

impl Resource {
    /// Its items, if it gets the method `find_by_name`.
    pub fn findable_items(&self) -> Option<&Items> {
        let is_taken = self.has_method("find_by_name") || self.has_method("find_by_name_blocking");
        (self.items.as_ref()).filter(|items| items.has_names && !is_taken)
    }

    /// Its `create`, if it gets the method `create_unique`.
    pub fn unique_create(&self) -> Option<&Operation> {
        let create = &self.operations[self.findable_items()?.create?];
        (create.body()?.required && !self.has_method("create_unique")).then_some(create)
    }

    /// Its `get` and its `update`, if it gets the method `change`.
    pub fn change_calls(&self) -> Option<(&Operation, &Operation)> {
        let items = self.items.as_ref()?;
        let [get, update] = [items.get?, items.update?].map(|at| &self.operations[at]);
        (update.body()?.required && !self.has_method("change")).then_some((get, update))
    }

    /// Whether an operation or a waiter has this name. It then wins over a method for items.
    fn has_method(&self, name: &str) -> bool {
        let operations = self.operations.iter();
        let former = operations.clone().flat_map(|operation| &operation.formerly);
        (operations.map(|operation| &operation.name))
            .chain(former.map(|former| &former.name))
            .chain(self.waiters.iter().map(|waiter| &waiter.name))
            .any(|method| method == name)
    }

    /// The operations that have a route of their own.
    pub fn originals(&self) -> impl Iterator<Item = &Operation> {
        self.operations.iter().filter(|it| it.variant_of.is_none())
    }

    /// The operations that are variants of this one.
    pub fn variants<'a>(&'a self, of: &'a Operation) -> impl Iterator<Item = &'a Operation> {
        (self.operations.iter()).filter(|it| it.variant_of.as_ref() == Some(&of.key))
    }

    /// The other operations on this one's route.
    pub fn same_route<'a>(&'a self, of: &'a Operation) -> impl Iterator<Item = &'a Operation> {
        (self.operations.iter()).filter(|it| it.route == of.route && it.key != of.key)
    }

    pub fn is_successor_only(&self) -> bool {
        self.operations.iter().all(Operation::is_successor_only)
    }
}

pub struct JobResult<'a> {
    /// The type of the finished item. `None` if every job is a removal.
    pub item: Option<&'a Type>,
    pub may_remove: bool,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Column {
    pub wire: String,
    pub name: String,
    /// The wire name of the property that it stands for.
    pub property: String,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Operation {
    pub key: String,
    /// The method on the resource's handle.
    pub name: String,
    /// The struct that the method returns.
    pub request: String,
    pub formerly: Vec<FormerOperation>,
    /// The key of the operation whose route it shares.
    pub variant_of: Option<String>,
    pub route: Route,
    pub doc: Option<String>,
    pub note: Option<String>,
    pub tables: Vec<u32>,
    pub evidence: OperationEvidence,
    pub errata: Vec<Erratum>,
    #[serde(default)]
    pub read_only: bool,
    #[serde(default)]
    pub repeatable: bool,
    #[serde(default)]
    pub destructive: bool,
    pub effects: Vec<Effect>,
    #[serde(default)]
    pub unsigned: bool,
    #[serde(default)]
    pub empty_if_missing: bool,
    pub media_type: Option<String>,
    /// The wire names of the inputs that say what it acts on.
    pub selects: Vec<String>,
    /// The waiters for the job that it starts. Only the last has no condition.
    pub follow_ups: Vec<FollowUp>,
    /// The path's parameters in the order of the route, then the other parameters, then the body.
    pub inputs: Vec<Input>,
    /// Absent for a body in the client's format. Always present for a form.
    pub body_media_type: Option<String>,
    pub listing: Listing,
    pub returns: Option<Type>,
    /// In place of `returns`, if the type depends on the status.
    pub replies: Option<Replies>,
    /// The types of error bodies by status, such as `404`, `4XX` or `default`. The narrowest come first.
    pub errors: Vec<(String, Type)>,
    pub paging: Option<Paging>,
    pub format: Option<Format>,
    /// Sorted by code.
    pub statuses: Vec<Status>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub deprecated: bool,
    /// The [labels](super::Auth::label) of the credentials that it takes. Empty if it takes any.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub credentials: Vec<String>,
    /// A URL, or a base path on the client's host.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub server: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub accept: Option<String>,
    /// Whether the body `null` is a success.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub returns_null: bool,
    /// If this is set, `returns` is the type of each value of the stream.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stream: Option<StreamFormat>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stream_end: Option<String>,
    /// The wire name of the list that each page must have.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub required_items: Option<String>,
    /// The enum of its documented errors, if the crate has such enums.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error_enum: Option<ErrorEnum>,
    /// The body of its first success, as JSON.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub example: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub simulate: Option<super::Simulate>,
}

impl Operation {
    /// Whether its path is known only from the successor, and nothing else ties it to this version:
    /// no table of the guide, and no part or status with stronger evidence.
    pub fn is_successor_only(&self) -> bool {
        let evidence = self.evidence;
        let mut levels = [evidence.method, evidence.returns]
            .into_iter()
            .chain(self.inputs.iter().map(|it| it.evidence))
            .chain(self.statuses.iter().map(|it| it.evidence));
        evidence.path == Evidence::Successor
            && self.tables.is_empty()
            && levels.all(|level| level >= Evidence::Successor)
    }

    /// The inputs that are arguments of its method, in order.
    pub fn arguments(&self) -> impl Iterator<Item = &Input> {
        self.inputs.iter().filter(|it| it.required)
    }

    /// The inputs that have a setter.
    pub fn setters(&self) -> impl Iterator<Item = &Input> {
        self.inputs.iter().filter(|it| !it.required)
    }

    pub fn inputs_in(&self, location: Location) -> impl Iterator<Item = &Input> {
        self.inputs.iter().filter(move |it| it.location == location)
    }

    pub fn is_multipart(&self) -> bool {
        let has_form = self.inputs_in(Location::Form).next().is_some();
        has_form && self.body_media_type.as_deref() != Some(URLENCODED)
    }

    /// The variants of its reply. None unless the type depends on the status.
    pub fn reply_variants(&self) -> impl Iterator<Item = &Reply> {
        self.replies.iter().flat_map(|it| &it.variants)
    }

    /// The status and the type of its first success.
    pub fn success(&self) -> (u16, Option<&Type>) {
        if let Some(reply) = self.reply_variants().next() {
            return (reply.status, reply.ty.as_ref());
        }
        let has_reply = self.returns.is_some();
        let suits = |status: &u16| (200..300).contains(status) && !(has_reply && *status == 204);
        let documented = self.statuses.iter().map(|status| status.code).find(suits);
        (
            documented.unwrap_or(if has_reply { 200 } else { 204 }),
            self.returns.as_ref(),
        )
    }

    /// The model of its body, if that is one model.
    pub fn body_model(&self) -> Option<&str> {
        match &self.body()?.ty {
            Type::Model(name) => Some(name),
            _ => None,
        }
    }

    /// Whether its body is a file or a text that is sent as it is, and not a value in JSON or XML.
    pub fn has_raw_body(&self) -> bool {
        let is_json = self
            .body_media_type
            .as_ref()
            .is_none_or(|name| name.contains("json"));
        self.body()
            .is_some_and(|body| body.ty == Type::Upload || body.ty == Type::String && !is_json)
    }

    pub fn body(&self) -> Option<&Input> {
        self.inputs_in(Location::Body).next()
    }
}

/// The enum that a call returns if the type of its reply depends on the status.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Replies {
    pub name: String,
    /// Sorted by status.
    pub variants: Vec<Reply>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Reply {
    pub status: u16,
    pub name: String,
    pub ty: Option<Type>,
}

/// The enum by which a call's documented errors are matched.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct ErrorEnum {
    pub name: String,
    /// The narrowest come first.
    pub variants: Vec<ErrorVariant>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct ErrorVariant {
    /// Such as `404`, `4XX` or `default`.
    pub status: String,
    pub name: String,
    pub ty: Option<Type>,
}

/// A waiter that may follow an operation.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct FollowUp {
    /// The key of the waiter's resource, if that is not the operation's own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub resource: Option<String>,
    /// The position of the waiter in its resource.
    pub waiter: usize,
    /// Boolean properties of the body, with the values that choose this waiter.
    pub when: Vec<(String, bool)>,
    /// For each placeholder of the polled route, the starting operation's placeholder that supplies its
    /// value. `None` if the value is the id of the item in the reply, and `{reply}PATH` if it is that
    /// property of the reply. A last entry `{header}NAME` names the header of a 202 that has the URL to poll.
    pub ids: Vec<Option<String>>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct FormerOperation {
    pub name: String,
    pub request: String,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
pub struct OperationEvidence {
    pub path: Evidence,
    pub method: Evidence,
    /// Absent when the call has no body.
    pub body: Option<Evidence>,
    pub returns: Evidence,
}

/// A parameter or the body.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Input {
    pub location: Location,
    /// Absent for a scalar, and for a list of scalars that is written in the usual way.
    pub style: Option<Style>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub date_form: Option<super::DateForm>,
    pub wire: String,
    pub name: String,
    pub ty: Type,
    pub doc: Option<String>,
    #[serde(default)]
    pub required: bool,
    pub default: Option<String>,
    pub evidence: Evidence,
    /// For a path parameter: the values that would address another route, sorted.
    pub reserved: Vec<String>,
    /// For a path parameter: the key of the resource whose item it identifies.
    pub id_of: Option<String>,
    /// For a path parameter: the dotted path of the item's property that it holds, if the spec names one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub property: Option<String>,
    /// The key of its [format](Type::format), which a saved type lacks.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub format: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub deprecated: bool,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Paging {
    pub item: Type,
    /// The list property of the returned model, where the list is wrapped in one.
    pub within: Option<Property>,
    pub pages: Pages,
}

/// A query parameter that paging adds.
pub struct PagingParameter<'a> {
    pub wire: &'a str,
    pub ty: Type,
    pub doc: &'static str,
    pub default: Option<u32>,
}

impl Paging {
    /// `page_size` is the size of a page that is asked for by offset, unless the caller sets one.
    pub fn parameters(&self, page_size: u32) -> Vec<PagingParameter<'_>> {
        let pages = &self.pages;
        let position = match pages.by {
            PagesBy::Offset => (Type::Integer, "How many items to skip.", Some(0)),
            PagesBy::Number => (
                Type::Integer,
                "The number of the page.",
                (!pages.first_unknown).then(|| pages.first_number()),
            ),
            PagesBy::Cursor | PagesBy::Link => {
                (Type::String, "The cursor from the page before.", None)
            }
        };
        let usual_size = (pages.by == PagesBy::Offset).then_some(page_size);
        let size = (Type::Integer, "The most items to return.", usual_size);
        [(&pages.parameter, position), (&pages.size, size)]
            .into_iter()
            .filter(|_| !pages.in_body)
            .filter_map(|(wire, (ty, doc, default))| {
                Some(PagingParameter {
                    wire: wire.as_deref()?,
                    ty,
                    doc,
                    default,
                })
            })
            .collect()
    }
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Status {
    pub code: u16,
    pub meaning: Option<String>,
    pub evidence: Evidence,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Waiter {
    pub key: String,
    pub name: String,
    pub doc: Option<String>,
    pub note: Option<String>,
    pub evidence: Evidence,
    /// The position among the resource's operations of the one to poll.
    pub poll: usize,
    /// The positions of those that start the job.
    pub after: Vec<usize>,
    /// What the poll returns: a model, or a bare status.
    pub item: Type,
    /// The wire name of the model's status property. Empty for a bare status.
    pub status: String,
    pub success: Vec<String>,
    pub failure: Vec<String>,
    pub running: Vec<String>,
    pub needs_action: IndexMap<String, String>,
    #[serde(default)]
    pub gone: bool,
    pub reason: Option<Reason>,
    pub parts: Option<Parts>,
    pub accepted: Option<Accepted>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub location: Option<String>,
    pub settle_seconds: u32,
    pub deadline_minutes: u32,
}
