//! What the spec expects inside a value of some type, and where a user's value departs from it.

use std::fmt;
use std::sync::LazyLock;

use asm_description::{Model, Property, SiteRules};
use asm_runtime::__private::nearest;
use asm_runtime::__private::wire::{Factory, Kind, find_property};
use asm_runtime::Value;

use super::member_path::{MemberPath, Step};
use crate::described::{self, Described};
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::PROGRAM;
use crate::terminal::suggestion;

/// A longer list of allowed values is left to `explain`.
const MAX_LISTED_VALUES: usize = 24;
/// How much of an unknown name a message quotes.
const MAX_QUOTED_CHARS: usize = 60;

/// The model that a user means by `DeviceGroup`, `device-group` or the like.
pub fn model_named(described: &'static Described, name: &str) -> Result<Factory> {
    let letters = |name: &str| name.replace(['-', '_'], "").to_lowercase();
    let models = &described.api.models;
    let alike = || {
        models
            .values()
            .find(|model| letters(&model.item.key) == letters(name))
    };
    let model = models.get(name).or_else(alike).ok_or_else(|| {
        let nearest = suggestion(name, models.keys().map(String::as_str));
        Failure::usage(format!("there is no model `{name}`{nearest}"))
    })?;
    Ok(described.factory(&model.item.name))
}

/// What the spec says of a model. `None` for a compiled one.
pub fn spec_of(model: Factory) -> Option<&'static Model> {
    Some(described::model_of(&*model())?.model)
}

/// What the spec says of the property with this name on the wire.
pub fn property(model: Factory, name: &str) -> Option<&'static Property> {
    (spec_of(model)?.properties.iter()).find(|property| property.wire == name)
}

/// A model's rules for site files. A value that is no model has none.
pub fn site_rules(model: impl Into<Option<Factory>>) -> &'static SiteRules {
    static NONE: LazyLock<SiteRules> = LazyLock::new(SiteRules::default);
    model
        .into()
        .and_then(spec_of)
        .map_or(&NONE, |model| &model.site)
}

/// The property of each password that the rules know, with the property that names its account.
pub fn passwords(rules: &SiteRules) -> impl Iterator<Item = (&str, &str)> {
    (rules.passwords.iter()).map(|(password, account)| (&**password, &**account))
}

/// The properties that identify an entry of this type in a list.
pub fn entry_keys(entry: Kind) -> Vec<&'static str> {
    let rules = site_rules(model_of(entry, None));
    rules.match_by.iter().map(String::as_str).collect()
}

/// The member that names the kind, if this type is a union.
pub fn tag_of(kind: Kind) -> Option<&'static str> {
    match kind {
        Kind::Union(table, _) => Some(table.tag),
        _ => None,
    }
}

/// The model of an object. For a union, `tag` selects it, and the base model is the fallback.
pub fn model_of(kind: Kind, tag: Option<&str>) -> Option<Factory> {
    match kind {
        Kind::Model(model) => Some(model),
        Kind::Union(table, base) => {
            let position = tag.and_then(|tag| table.find(tag));
            let model = position.and_then(|at| {
                let described = described::model_of(&*base())?.described;
                Some(described.factory(described.api.unions[table.name].kinds[at].ty.named()?))
            });
            Some(model.unwrap_or(base))
        }
        _ => None,
    }
}

/// Like [`model_of`], with the tag taken from the object.
pub fn model_of_object(kind: Kind, object: &Value) -> Option<Factory> {
    model_of(kind, tag_of(kind).and_then(|tag| object[tag].as_str()))
}

/// The type of an object's member, where `model` is the object's [`model_of`].
pub fn member_kind(kind: Kind, model: Option<Factory>, name: &str) -> Kind {
    match (kind, model) {
        (Kind::Map(value), _) => *value,
        (_, Some(model)) => find_property(model, name).map_or(Kind::Any, |(_, kind)| kind),
        _ => Kind::Any,
    }
}

pub fn item_kind(kind: Kind) -> Kind {
    match kind {
        Kind::List(item) => *item,
        _ => Kind::Any,
    }
}

/// The type inside all lists and maps.
pub fn innermost(kind: Kind) -> Kind {
    match kind {
        Kind::List(inner) | Kind::Map(inner) => innermost(*inner),
        _ => kind,
    }
}

/// The members along a path through an item: the path to each, and the model that it belongs to.
pub fn members_along<'a>(
    item: &Value,
    mut kind: Kind,
    path: &'a MemberPath,
) -> Vec<(MemberPath, Factory, &'a str)> {
    let (mut members, mut value) = (Vec::new(), item);
    for (depth, step) in path.0.iter().enumerate() {
        (kind, value) = match step {
            Step::Item(position) => (item_kind(kind), &value[*position]),
            Step::Member(name) => {
                let model = model_of_object(kind, value);
                members
                    .extend(model.map(|it| (MemberPath(path.0[..=depth].to_vec()), it, &**name)));
                (member_kind(kind, model, name), &value[name])
            }
        };
    }
    members
}

/// The start of `path` that leads to a member which the server changes by itself, if one does.
pub fn volatile_part(item: &Value, kind: Kind, path: &MemberPath) -> Option<MemberPath> {
    let mut members = members_along(item, kind, path).into_iter();
    let found =
        members.find(|(_, model, name)| property(*model, name).is_some_and(|it| it.volatile));
    found.map(|(part, ..)| part)
}

/// A member, an enum value or a union's kind that the spec lacks.
#[derive(Clone, Debug)]
pub struct Unknown {
    pub path: MemberPath,
    /// The model, enum or union that lacks it.
    pub owner: &'static str,
    pub word: String,
    pub is_member: bool,
    known: Vec<&'static str>,
}

impl Unknown {
    pub fn member(path: MemberPath, model: Factory, name: &str) -> Self {
        let table = model().table();
        Self {
            path,
            owner: table.name,
            word: name.to_owned(),
            is_member: true,
            known: table.properties.iter().map(|it| it.name).collect(),
        }
    }

    fn value(path: MemberPath, owner: &'static str, word: &str, known: Vec<&'static str>) -> Self {
        Self {
            path,
            owner,
            word: word.to_owned(),
            is_member: false,
            known,
        }
    }

    /// The known name that was probably meant.
    pub fn nearest(&self) -> Option<&'static str> {
        let letters = |name: &str| name.replace(['-', '_', ' '], "").to_lowercase();
        let (word, known) = (letters(&self.word), || self.known.iter().copied());
        (known().find(|it| letters(it) == word)).or_else(|| nearest(&self.word, known()))
    }
}

/// Such as "Network has no `vlan_id`; did you mean `vlanId`?".
impl fmt::Display for Unknown {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = console::truncate_str(&self.word, MAX_QUOTED_CHARS, "…");
        let (owner, noun) = (self.owner, if self.is_member { "" } else { "value " });
        write!(formatter, "{owner} has no {noun}`{word}`; ")?;
        match self.nearest() {
            Some(nearest) => write!(formatter, "did you mean `{nearest}`?"),
            None if self.is_member || self.known.len() > MAX_LISTED_VALUES => {
                write!(formatter, "see `{PROGRAM} explain {owner}`")
            }
            None => write!(formatter, "it has {}", self.known.join(", ")),
        }
    }
}

/// Everything in a value that the spec lacks, in the value's order.
pub fn unknowns(value: &Value, kind: Kind) -> Vec<Unknown> {
    let mut found = Vec::new();
    search(value, kind, &MemberPath::default(), &mut found);
    found
}

fn search(value: &Value, kind: Kind, path: &MemberPath, found: &mut Vec<Unknown>) {
    match kind {
        Kind::Enum(table) => {
            let word = value.as_str().map(str::to_owned);
            let word = word.or_else(|| value.as_i64().map(|it| it.to_string()));
            if let Some(word) = word.filter(|it| !it.is_empty() && table.find(it).is_none()) {
                let known = table.values.iter().map(|it| it.name).collect();
                found.push(Unknown::value(path.clone(), table.name, &word, known));
            }
        }
        Kind::List(item_kind) => {
            for (position, item) in value.as_list().into_iter().flatten().enumerate() {
                search(item, *item_kind, &path.item(position), found);
            }
        }
        Kind::Map(value_kind) => {
            for (key, entry) in value.members() {
                search(entry, *value_kind, &path.member(key), found);
            }
        }
        Kind::Union(table, _)
            if (value[table.tag].as_str()).is_some_and(|it| table.find(it).is_none()) =>
        {
            // Without its kind, nothing can be said about the other members.
            let word = value[table.tag].as_str().unwrap_or_default();
            let (path, known) = (path.member(table.tag), table.kinds.to_vec());
            found.push(Unknown::value(path, table.name, word, known));
        }
        _ => {
            let Some(model) = model_of_object(kind, value) else {
                return;
            };
            for (name, member) in value.members() {
                match find_property(model, name) {
                    Some((_, kind)) => search(member, kind, &path.member(name), found),
                    None => found.push(Unknown::member(path.member(name), model, name)),
                }
            }
        }
    }
}
