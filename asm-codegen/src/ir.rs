//! The lowered API: every reference resolved, every default applied, every Rust name chosen.
//!
//! Emitters read this and never the spec. A `key` is a name as the spec spells it, a `wire` is a
//! name as it is sent, and a `name` is a Rust identifier.

use std::fmt;

use indexmap::IndexMap;

pub use crate::spec::{
    Accepted, Conventions, Erratum, Evidence, Format, Gap, Listing, Location, Method, Package,
    Parts, Reason, Route, SecretWhen, Segment, Style, URLENCODED,
};
pub use crate::spec::{Auth, Pages, PagesBy, Scheme};

#[derive(Clone, Debug, PartialEq)]
pub struct Api {
    pub title: String,
    pub version: String,
    /// How the docs name the product that the spec describes, with its version.
    pub product: String,
    /// How the docs name the product that took over the API.
    pub successor: String,
    pub doc: Option<String>,
    pub server: Option<String>,
    /// By the name of the builder's method. `None` for ASM's login, whose builder is the runtime's own.
    pub auth: Option<IndexMap<String, Auth>>,
    pub format: Option<Format>,
    pub base_path: String,
    pub package: Package,
    pub conventions: Conventions,
    pub auth_headers: IndexMap<String, String>,
    /// The Rust name of the model of an error reply.
    pub error_body: Option<String>,
    pub gaps: Vec<Gap>,
    /// Sorted by key, like the maps below, so that moving an item between files changes nothing.
    pub resources: Vec<Resource>,
    /// By Rust name, which is what a [`Type`] holds.
    pub models: IndexMap<String, Model>,
    pub unions: IndexMap<String, Union>,
    pub enums: IndexMap<String, Enum>,
    /// Used only by the reference pages. Elsewhere a scalar is replaced by its built-in type.
    pub scalars: Vec<Scalar>,
}

impl Api {
    /// Whether any call sends a file or a multipart form, which the runtime compiles only on demand.
    pub fn has_uploads(&self) -> bool {
        let mut operations = self.resources.iter().flat_map(|it| &it.operations);
        operations
            .any(|it| it.is_multipart() || it.body().is_some_and(|body| body.ty == Type::Upload))
    }

    /// What to tell users about a call that [only the successor shows](Operation::is_successor_only).
    pub fn successor_notice(&self) -> String {
        let Self {
            product, successor, ..
        } = self;
        format!("{product} is not known to have this call. It is known only from {successor}.")
    }

    /// A host for documentation, where the API has no usual server.
    pub fn example_host(&self) -> &'static str {
        match self.auth {
            None => "appliance.example.com",
            Some(_) => "api.example.com",
        }
    }

    /// How each paged operation is paged.
    pub fn pages(&self) -> impl Iterator<Item = &Pages> {
        let operations = self.resources.iter().flat_map(|it| &it.operations);
        operations.filter_map(|it| Some(&it.paging.as_ref()?.pages))
    }

    /// The models, then the unions, then the enums.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        (self.models.values().map(|it| &it.item))
            .chain(self.unions.values().map(|it| &it.item))
            .chain(self.enums.values().map(|it| &it.item))
    }
}

/// A resolved type. Models, unions and enums are given by Rust name.
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Type {
    String,
    Integer,
    Number,
    Boolean,
    DateTime,
    Secret,
    Any,
    /// `bytes` in a reply.
    Bytes,
    /// `bytes` in a request.
    Upload,
    List(Box<Type>),
    Map(Box<Type>),
    Model(String),
    Union(String),
    Enum(String),
}

impl Type {
    /// The type inside all lists and maps.
    pub fn innermost(&self) -> &Self {
        match self {
            Self::List(item) | Self::Map(item) => item.innermost(),
            other => other,
        }
    }

    /// The model, union or enum inside all lists and maps.
    pub fn named(&self) -> Option<&str> {
        match self.innermost() {
            Self::Model(name) | Self::Union(name) | Self::Enum(name) => Some(name),
            _ => None,
        }
    }
}

/// As the spec writes a type, but with Rust names.
impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::String => "string",
            Self::Integer => "integer",
            Self::Number => "number",
            Self::Boolean => "boolean",
            Self::DateTime => "datetime",
            Self::Secret => "secret",
            Self::Any => "any",
            Self::Bytes | Self::Upload => "bytes",
            Self::List(item) => return write!(formatter, "list<{item}>"),
            Self::Map(value) => return write!(formatter, "map<{value}>"),
            Self::Model(name) | Self::Union(name) | Self::Enum(name) => name,
        })
    }
}

/// What models, unions and enums have in common.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub key: String,
    pub name: String,
    /// The name of its private module and file.
    pub module: String,
    pub formerly: Vec<String>,
    pub doc: Option<String>,
    pub note: Option<String>,
    pub printed: Option<String>,
    pub table: Option<u32>,
    pub table_range: Option<[u32; 2]>,
    pub evidence: Evidence,
    pub complete: bool,
    pub errata: Vec<Erratum>,
    /// The features of the resources that reach it, sorted.
    pub features: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub item: Item,
    pub xml_root: String,
    pub also_xml_roots: Vec<String>,
    /// The Rust names of the models that it extends directly.
    pub extends: Vec<String>,
    /// The inherited ones first.
    pub properties: Vec<Property>,
    /// The positions in `properties` of the arguments of `new`.
    pub new: Vec<usize>,
    /// The dotted path of wire names to the id: declared, inherited or found by convention.
    pub id_property: Option<String>,
    /// The dotted path of wire names to the item's name: declared or inherited.
    pub name_property: Option<String>,
    pub summary: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Property {
    pub wire: String,
    /// The field, and the accessor of a list.
    pub name: String,
    pub setter: String,
    pub ty: Type,
    pub doc: Option<String>,
    pub note: Option<String>,
    /// Every other spelling that is read, the printed one included.
    pub also: Vec<String>,
    /// A second type that it sometimes has, with the evidence for that.
    pub also_type: Option<(Type, Evidence)>,
    pub evidence: Evidence,
    pub wire_evidence: Option<Evidence>,
    pub required: bool,
    pub nullable: bool,
    pub inherited: bool,
    pub secret_when: Option<SecretWhen>,
    pub xml_name: String,
    pub xml_shape: XmlShape,
}

#[derive(Clone, Debug, Eq, PartialEq)]
pub enum XmlShape {
    /// One element, repeated for a list.
    Element,
    Attribute,
    /// One element around items of this name.
    Wrapped(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Union {
    pub item: Item,
    /// The Rust name of the base model. A union with a base has a tag.
    pub base: Option<String>,
    /// The wire name of the member that names the kind. With a tag, every kind is a model.
    pub tag: Option<String>,
    pub xml_suffix: Option<String>,
    pub kinds: Vec<Kind>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Kind {
    pub wire: String,
    pub name: String,
    pub doc: Option<String>,
    pub ty: Type,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Enum {
    pub item: Item,
    pub is_integer: bool,
    pub values: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub wire: String,
    pub name: String,
    pub doc: Option<String>,
    /// Every other spelling that is read, the printed one included.
    pub also: Vec<String>,
    pub evidence: Evidence,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Scalar {
    pub key: String,
    pub ty: Type,
    pub doc: Option<String>,
    pub table: Option<u32>,
    pub evidence: Evidence,
    pub errata: Vec<Erratum>,
}

#[derive(Clone, Debug, PartialEq)]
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
    pub operations: Vec<Operation>,
    pub waiters: Vec<Waiter>,
}

impl Resource {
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

    /// The result type of an operation's `send_and_wait`.
    pub fn job_result(&self, operation: &Operation) -> JobResult<'_> {
        let waiters = || {
            operation
                .follow_ups
                .iter()
                .map(|it| &self.waiters[it.waiter])
        };
        JobResult {
            item: waiters().find(|it| !it.gone).map(|it| &it.item),
            may_remove: waiters().any(|it| it.gone),
        }
    }
}

pub struct JobResult<'a> {
    /// The type of the finished item. `None` if every job is a removal.
    pub item: Option<&'a Type>,
    pub may_remove: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub wire: String,
    pub name: String,
    /// The wire name of the property that it stands for.
    pub property: String,
}

#[derive(Clone, Debug, PartialEq)]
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
    pub read_only: bool,
    pub repeatable: bool,
    pub destructive: bool,
    pub unsigned: bool,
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

    pub fn body(&self) -> Option<&Input> {
        self.inputs_in(Location::Body).next()
    }
}

/// The enum that a call returns if the type of its reply depends on the status.
#[derive(Clone, Debug, PartialEq)]
pub struct Replies {
    pub name: String,
    /// Sorted by status.
    pub variants: Vec<Reply>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Reply {
    pub status: u16,
    pub name: String,
    pub ty: Option<Type>,
}

/// A waiter that may follow an operation.
#[derive(Clone, Debug, PartialEq)]
pub struct FollowUp {
    /// The position of the waiter in its resource.
    pub waiter: usize,
    /// Boolean properties of the body, with the values that choose this waiter.
    pub when: Vec<(String, bool)>,
    /// For each placeholder of the polled route, the starting operation's placeholder that supplies its
    /// value. `None` if the value comes from the reply.
    pub ids: Vec<Option<String>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FormerOperation {
    pub name: String,
    pub request: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OperationEvidence {
    pub path: Evidence,
    pub method: Evidence,
    /// Absent when the call has no body.
    pub body: Option<Evidence>,
    pub returns: Evidence,
}

/// A parameter or the body.
#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    pub location: Location,
    /// Absent for a scalar, and for a list of scalars that is written in the usual way.
    pub style: Option<Style>,
    pub wire: String,
    pub name: String,
    pub ty: Type,
    pub doc: Option<String>,
    pub required: bool,
    pub default: Option<String>,
    pub evidence: Evidence,
    /// For a path parameter: the values that would address another route, sorted.
    pub reserved: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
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
                Some(pages.first_number()),
            ),
            PagesBy::Cursor | PagesBy::Link => {
                (Type::String, "The cursor from the page before.", None)
            }
        };
        let usual_size = (pages.by == PagesBy::Offset).then_some(page_size);
        let size = (Type::Integer, "The most items to return.", usual_size);
        [(&pages.parameter, position), (&pages.size, size)]
            .into_iter()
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

#[derive(Clone, Debug, PartialEq)]
pub struct Status {
    pub code: u16,
    pub meaning: Option<String>,
    pub evidence: Evidence,
}

#[derive(Clone, Debug, PartialEq)]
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
    pub gone: bool,
    pub reason: Option<Reason>,
    pub parts: Option<Parts>,
    pub accepted: Option<Accepted>,
    pub settle_seconds: u32,
    pub deadline_minutes: u32,
}
