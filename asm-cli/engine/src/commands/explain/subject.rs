//! Finds the type or the member that the user asks about.

use asm_description::{Api, Enum, Item, Model, Property, Resource, Union};
use asm_runtime::__private::wire::find_property;

use crate::described::Described;
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::PROGRAM;
use crate::terminal::suggestion;
use crate::values::member_path::MemberPath;
use crate::values::schema;
use crate::values::unknown::Unknown;

/// A type that has a name.
#[derive(Clone, Copy)]
pub enum Named {
    Model(&'static Model),
    Union(&'static Union),
    Enum(&'static Enum),
}

impl Named {
    /// The type with this Rust name.
    pub fn find(api: &'static Api, name: &str) -> Option<Self> {
        (api.models.get(name).map(Self::Model))
            .or_else(|| api.unions.get(name).map(Self::Union))
            .or_else(|| api.enums.get(name).map(Self::Enum))
    }

    pub fn item(self) -> &'static Item {
        match self {
            Self::Model(model) => &model.item,
            Self::Union(union) => &union.item,
            Self::Enum(enumeration) => &enumeration.item,
        }
    }
}

pub struct Subject {
    /// Such as `Network.type`, in the spec's spelling.
    pub title: String,
    /// The last member that was named.
    pub member: Option<&'static Property>,
    /// The type inside any lists and maps, unless that is a built-in one.
    pub named: Option<Named>,
}

impl Subject {
    pub fn find(described: &'static Described, text: &str) -> Result<Self> {
        // An index, as `--set` takes it, makes no difference to the type.
        let is_index = |word: &str| word.chars().all(|mark| "+-0123456789".contains(mark));
        let mut words = text.split(['.', '[', ']']);
        let root = type_named(&described.api, words.next().unwrap_or_default())?;
        let start = Self {
            title: root.item().name.clone(),
            member: None,
            named: Some(root),
        };
        (words.filter(|word| !is_index(word)))
            .try_fold(start, |subject, word| subject.step(described, word))
    }

    fn step(self, described: &'static Described, name: &str) -> Result<Self> {
        let api = &described.api;
        let member_of = |model: &Model| {
            let model = described.factory(&model.item.name);
            schema::property(model, find_property(model, name)?.0.name)
        };
        let member = match self.named {
            Some(Named::Model(model)) => member_of(model).ok_or_else(|| {
                let model = described.factory(&model.item.name);
                Failure::usage(Unknown::member(MemberPath::default(), model, name).to_string())
            })?,
            Some(Named::Union(union)) => {
                if let Some(kind) = union
                    .kinds
                    .iter()
                    .find(|kind| kind.wire.eq_ignore_ascii_case(name))
                {
                    return Ok(Self {
                        title: format!("{}.{}", self.title, kind.wire),
                        member: None,
                        named: kind.ty.named().and_then(|name| Named::find(api, name)),
                    });
                }
                // A union has the members of all its kinds.
                let models = || {
                    union
                        .kinds
                        .iter()
                        .filter_map(|kind| api.models.get(kind.ty.named()?))
                };
                models().find_map(member_of).ok_or_else(|| {
                    let members = models().flat_map(|model| &model.properties);
                    let kinds = union.kinds.iter().map(|kind| &*kind.wire);
                    let nearest =
                        suggestion(name, kinds.chain(members.map(|member| &*member.wire)));
                    Failure::usage(format!("{} has no `{name}`{nearest}", union.item.name))
                })?
            }
            _ => return Err(Failure::usage(format!("{} has no members", self.title))),
        };
        Ok(Self {
            title: format!("{}.{}", self.title, member.wire),
            member: Some(member),
            named: member.ty.named().and_then(|name| Named::find(api, name)),
        })
    }
}

/// An exact type wins over a resource, and a resource over a type in another case.
fn type_named(api: &'static Api, name: &str) -> Result<Named> {
    let letters = |name: &str| name.replace(['-', '_'], "").to_lowercase();
    let is_alike = |known: &str| letters(known) == letters(name);
    let resource = || {
        main_type(
            api.resources
                .iter()
                .find(|resource| is_alike(&resource.feature))?,
        )
    };
    let loose = || Some(&*api.items().find(|item| is_alike(&item.key))?.name);
    let found = Named::find(api, name).or_else(|| Named::find(api, resource().or_else(loose)?));
    found.ok_or_else(|| {
        let types = api.items().map(|item| &*item.name);
        let resources = api.resources.iter().map(|resource| &*resource.feature);
        let advice = match suggestion(name, types.chain(resources)) {
            none if none.is_empty() => format!("; `{PROGRAM} explain` lists the types"),
            nearest => nearest,
        };
        Failure::usage(format!("there is no type or resource `{name}`{advice}"))
    })
}

/// The model of a resource's items, or else the first type that one of its calls sends or returns.
fn main_type(resource: &Resource) -> Option<&str> {
    let operations = || resource.operations.iter();
    (resource.items.as_ref().map(|items| &*items.model))
        .or_else(|| operations().find_map(|operation| operation.body()?.ty.named()))
        .or_else(|| operations().find_map(|operation| operation.returns.as_ref()?.named()))
}
