//! The spec's description of the API, as static data. `cargo xtask regen` writes `generated`.

mod docs;
mod effects;
#[rustfmt::skip]
mod generated;
mod limits;
mod routes;
mod site;

use asm_generated::__private::Location;
use asm_generated::__private::wire::{Blank, Evidence, Factory, Field, Kind, Wire, blank};
use asm_generated::{__private as rt, Error, models};

pub use self::docs::{EntryDoc, TypeDoc, TypeForm};
pub use self::effects::Effect;
pub use self::generated::{
    BASE_PATH, CONVENTIONS, KINDS, MODELS, PRODUCT, RESOURCES, SUCCESSOR_NOTICE, TITLE,
};
pub use self::limits::{Allowed, Limits, Subnet};
pub use self::routes::RouteMatcher;
pub use self::site::{SECTIONS, SiteRules};
use crate::failure::{Failure, Result};
use crate::terminal::suggestion;

/// The query parameters that lists share.
pub struct Conventions {
    pub offset: &'static str,
    pub limit: &'static str,
    pub filter: &'static str,
    pub sort: &'static str,
    pub page_size: usize,
}

/// A `key` is a name as the spec spells it, and a `name` as the command line does.
pub struct Resource {
    pub key: &'static str,
    pub name: &'static str,
    pub doc: &'static str,
    pub filter_columns: &'static [Column],
    pub sort_columns: &'static [Column],
    pub operations: &'static [Operation],
    pub waiters: &'static [Waiter],
    pub items: Option<ItemAccess>,
}

impl Resource {
    /// The resource that the spec calls `key`, such as `device_group`.
    pub fn with_key(key: &str) -> Option<&'static Self> {
        RESOURCES.iter().copied().find(|it| it.key == key)
    }
}

/// The operations that read and write a resource's items, by their positions in the resource.
///
/// A single setting, such as NTP, has no `list`, and its `get` and `update` take no id.
#[derive(Clone, Copy)]
pub struct ItemAccess {
    pub model: Factory,
    /// With the function that fetches all its items.
    pub list: Option<(usize, rt::Fetch)>,
    pub get: Option<usize>,
    pub create: Option<usize>,
    pub update: Option<usize>,
    /// Whether there is a list whose items have names.
    pub has_names: bool,
    pub naming: rt::NameRule,
}

/// A column by which the appliance filters or sorts.
pub struct Column {
    pub name: &'static str,
    /// The path of the member that it stands for. Some columns have no such member.
    pub property: &'static str,
}

impl Column {
    const fn new(name: &'static str, property: &'static str) -> Self {
        Self { name, property }
    }
}

/// The waiter that has these keys, with its resource.
pub fn waiter_named(keys: [&str; 2]) -> (&'static Resource, &'static Waiter) {
    let mut all = RESOURCES
        .iter()
        .flat_map(|&resource| resource.waiters.iter().map(move |it| (resource, it)));
    all.find(|(_, it)| it.rule.name == keys)
        .expect("every rule belongs to a waiter")
}

pub struct Operation {
    pub key: &'static str,
    pub name: &'static str,
    pub formerly: &'static [&'static str],
    pub doc: &'static str,
    pub note: &'static str,
    pub route: rt::Route,
    pub evidence: OperationEvidence,
    pub read_only: bool,
    pub destructive: bool,
    pub effects: &'static [Effect],
    /// Whether it shares the route of another operation.
    pub is_variant: bool,
    /// Whether only the product that took over the API is known to have it.
    pub is_successor_only: bool,
    pub filters: bool,
    pub sorts: bool,
    /// The path's parameters in the order of the route, then the other parameters, then the body.
    pub inputs: &'static [Input],
    pub returns: Returns,
    /// The waiters for the job that it starts. The last is the default.
    pub follow_ups: &'static [rt::FollowUp],
}

impl Operation {
    const DEFAULT: Self = Self {
        key: "",
        name: "",
        formerly: &[],
        doc: "",
        note: "",
        route: rt::Route::new("", ""),
        evidence: OperationEvidence {
            path: Evidence::Inferred,
            method: Evidence::Inferred,
            returns: Evidence::Inferred,
        },
        read_only: false,
        destructive: false,
        effects: &[],
        is_variant: false,
        is_successor_only: false,
        filters: false,
        sorts: false,
        inputs: &[],
        returns: Returns::Nothing,
        follow_ups: &[],
    };

    /// The parameters of the path, in its order.
    pub fn ids(&self) -> impl Iterator<Item = &'static Input> + use<> {
        self.inputs
            .iter()
            .filter(|it| it.location == Location::Path)
    }

    /// The parameters that are given as flags.
    pub fn flags(&self) -> impl Iterator<Item = &'static Input> + use<> {
        let inputs = self.inputs.iter();
        inputs.filter(|it| !matches!(it.location, Location::Path | Location::Body))
    }

    pub fn body(&self) -> Option<&'static Input> {
        self.inputs.iter().find(|it| it.location == Location::Body)
    }

    /// Such as `GET /Network/{networkId}`.
    pub fn route(&self) -> String {
        format!("{} {}", self.route.method, self.route.path)
    }
}

/// The evidence for each part of a call.
pub struct OperationEvidence {
    pub path: Evidence,
    pub method: Evidence,
    pub returns: Evidence,
}

/// Takes the items out of a page.
pub type ReadItems = fn(&rt::Reply) -> Result<Vec<Box<dyn Field>>, Error>;

fn erase<T: Field>(items: Vec<T>) -> Vec<Box<dyn Field>> {
    items.into_iter().map(|item| Box::new(item) as _).collect()
}

#[derive(Clone, Copy)]
pub enum Returns {
    Nothing,
    Download,
    Value(Blank),
    /// Each page is a list, or a model that holds a list.
    Pages {
        page: Blank,
        item: Blank,
        read: ReadItems,
    },
}

impl Returns {
    pub fn expected(self) -> rt::Expected {
        match self.blank() {
            Some(value) => rt::Expected::Value(value.kind_of()),
            None if matches!(self, Self::Download) => rt::Expected::Download,
            None => rt::Expected::Nothing,
        }
    }

    /// The type of the items, if the reply is a list.
    pub fn item(self) -> Option<Kind> {
        match self {
            Self::Pages { item, .. } => Some(item().kind_of()),
            _ => match self.blank()?.kind_of() {
                Kind::List(item) => Some(*item),
                _ => None,
            },
        }
    }

    /// An empty value for one reply, where the spec knows its type.
    pub fn blank(self) -> Option<Box<dyn Field>> {
        match self {
            Self::Value(blank) | Self::Pages { page: blank, .. } => Some(blank()),
            Self::Nothing | Self::Download => None,
        }
    }
}

/// A parameter or the body.
pub struct Input {
    pub location: Location,
    pub wire: &'static str,
    pub name: &'static str,
    pub kind: Kind,
    pub blank: Blank,
    pub doc: &'static str,
    pub required: bool,
    /// What the appliance assumes when it is left out.
    pub default: Option<&'static str>,
    /// The values that would address another route.
    pub reserved: &'static [&'static str],
    /// The key of the resource whose item it identifies.
    pub id_of: Option<&'static str>,
}

impl Input {
    pub const fn new<T: Wire>(location: Location, wire: &'static str, name: &'static str) -> Self {
        Self {
            location,
            wire,
            name,
            kind: T::KIND,
            blank: &blank::<T>,
            doc: "",
            required: false,
            default: None,
            reserved: &[],
            id_of: None,
        }
    }

    /// The resource whose item it identifies, if its items have names.
    pub fn named_resource(&self) -> Option<&'static Resource> {
        let resource = Resource::with_key(self.id_of?)?;
        resource.items?.has_names.then_some(resource)
    }

    pub fn is_secret(&self) -> bool {
        matches!(self.kind, Kind::Secret)
    }
}

pub struct Waiter {
    pub name: &'static str,
    pub doc: &'static str,
    /// The position among the resource's operations of the one to poll.
    pub poll: usize,
    pub rule: &'static rt::WaitRule,
}

pub struct Model {
    /// The Rust name, which is also the name in its property table.
    pub name: &'static str,
    pub new: Factory,
    pub extends: Option<&'static str>,
    /// The properties to show as the columns of a table.
    pub summary: &'static [&'static str],
}

impl Model {
    pub fn named(name: &str) -> Option<&'static Self> {
        MODELS.iter().find(|model| model.name == name)
    }

    /// The model that a user means by `ServiceTemplate`, `service-template` or the like.
    pub fn from_argument(name: &str) -> Result<&'static Self> {
        let letters = |name: &str| name.replace(['-', '_'], "").to_lowercase();
        let is_alike = |model: &&Self| letters(spec_key(model.name)) == letters(name);
        let found = Self::named(name).or_else(|| MODELS.iter().find(is_alike));
        found.ok_or_else(|| {
            let nearest = suggestion(name, MODELS.iter().map(|model| model.name));
            Failure::usage(format!("there is no model `{name}`{nearest}"))
        })
    }
}

/// How the spec spells the model, union or enum with this Rust name.
pub fn spec_key(name: &'static str) -> &'static str {
    let renamed = generated::SPEC_KEYS.iter().find(|(rust, _)| *rust == name);
    renamed.map_or(name, |(_, key)| key)
}
