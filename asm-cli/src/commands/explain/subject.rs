//! Finds the type or the member that the user asks about.

use asm_generated::__private::wire::{Factory, Kind, find_property};

use crate::catalog::{EntryDoc, Model, RESOURCES, Resource, TypeDoc, TypeForm, spec_key};
use crate::failure::{Failure, Result};
use crate::member_path::MemberPath;
use crate::schema::{self, Unknown};
use crate::terminal::suggestion;

pub struct Subject {
    /// Such as `Network.type`, in the spec's spelling.
    pub title: String,
    /// The last member that was named, with its type.
    pub member: Option<(&'static EntryDoc, Kind)>,
    /// The type inside any lists and maps, unless that is a built-in one.
    pub named: Option<&'static TypeDoc>,
}

impl Subject {
    pub fn find(text: &str) -> Result<Self> {
        // An index, as `--set` takes it, makes no difference to the type.
        let is_index = |word: &str| {
            word.trim_matches(|it: char| "+-0123456789".contains(it))
                .is_empty()
        };
        let mut words = text.split(['.', '[', ']']);
        let root = type_named(words.next().unwrap_or_default())?;
        let start = Self {
            title: root.name.to_owned(),
            member: None,
            named: Some(root),
        };
        words.filter(|it| !is_index(it)).try_fold(start, Self::step)
    }

    fn step(self, name: &str) -> Result<Self> {
        let Some(owner) = self.named.filter(|it| it.form != TypeForm::Enum) else {
            return Err(Failure::usage(format!("{} has no members", self.title)));
        };
        let is_kind = |it: &&EntryDoc| it.name.eq_ignore_ascii_case(name);
        if let Some((kind, model)) =
            (owner.entries.iter().find(is_kind)).and_then(|it| Some((it, it.model?)))
        {
            return Ok(Self {
                title: format!("{}.{}", self.title, kind.name),
                member: None,
                named: TypeDoc::named(model().table().name),
            });
        }
        // A union has the members of all its kinds.
        let own = Model::named(owner.name).map(|it| it.new);
        let models: Vec<Factory> = own
            .into_iter()
            .chain(owner.entries.iter().filter_map(|it| it.model))
            .collect();
        let found = models.iter().find_map(|&model| {
            let (property, kind) = find_property(model, name)?;
            Some((EntryDoc::of(model, property.name)?, kind))
        });
        let Some((entry, kind)) = found else {
            return Err(Failure::usage(match own {
                Some(model) => Unknown::member(MemberPath::default(), model, name).to_string(),
                None => {
                    let members = models
                        .iter()
                        .flat_map(|it| it().table().properties)
                        .map(|it| it.name);
                    let nearest =
                        suggestion(name, owner.entries.iter().map(|it| it.name).chain(members));
                    format!("{} has no `{name}`{nearest}", owner.name)
                }
            }));
        };
        Ok(Self {
            title: format!("{}.{}", self.title, entry.name),
            member: Some((entry, kind)),
            named: TypeDoc::named(&schema::innermost(kind).to_string()),
        })
    }
}

/// An exact type wins over a resource, and a resource over a type in another case.
fn type_named(name: &str) -> Result<&'static TypeDoc> {
    let letters = |name: &str| name.replace(['-', '_'], "").to_lowercase();
    let is_alike = |known: &str| letters(known) == letters(name);
    let resource = || main_type(RESOURCES.iter().find(|it| is_alike(it.name))?);
    let loose = || TypeDoc::all().iter().find(|it| is_alike(spec_key(it.name)));
    (TypeDoc::named(name).or_else(resource).or_else(loose)).ok_or_else(|| {
        let types = TypeDoc::all().iter().map(|it| it.name);
        let nearest = suggestion(name, types.chain(RESOURCES.iter().map(|it| it.name)));
        let advice = if nearest.is_empty() {
            "; `asm explain` lists the types"
        } else {
            &nearest
        };
        Failure::usage(format!("there is no type or resource `{name}`{advice}"))
    })
}

/// The model of a resource's items, or else the first that one of its calls sends or returns.
fn main_type(resource: &Resource) -> Option<&'static TypeDoc> {
    let operations = || resource.operations.iter();
    let item = resource.items.map(|it| Kind::Model(it.model));
    let bodies = operations().filter_map(|it| Some(it.body()?.kind));
    let replies = operations().filter_map(|it| Some(it.returns.blank()?.kind_of()));
    let mut kinds = item.into_iter().chain(bodies).chain(replies);
    kinds.find_map(|kind| TypeDoc::named(&schema::innermost(kind).to_string()))
}
