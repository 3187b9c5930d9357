//! What the spec expects inside a value of some type.

use std::sync::LazyLock;

use asm_description::{Model, Property, SiteRules};
use asm_runtime::__private::wire::{Factory, Kind, find_property};
use asm_runtime::Value;

use crate::described::{self, Described};
use crate::terminal::failure::{Failure, Result};
use crate::terminal::suggestion;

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
