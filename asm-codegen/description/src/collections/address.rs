//! Finds the property of an item that a placeholder of its path holds.

use crate::{Api, Input, Property, Type, fold};

/// What people know an item by, the likeliest first.
const NAMES: [&str; 6] = ["login", "username", "name", "slug", "key", "id"];

/// The dotted path of the property. `None` if the model has none that fits.
pub(super) fn property_for(api: &Api, model: &str, input: &Input) -> Option<String> {
    if input.property.is_some() {
        return input.property.clone();
    }
    let (own, model) = (fold(&input.wire), &api.models[model]);
    let properties = &model.properties;
    let scalars = || properties.iter().filter(|property| is_scalar(&property.ty));
    let named = |name: &str| scalars().find(|property| fold(&property.wire) == name);
    // The `{owner}` of a repository is the name of another item.
    let nested = properties
        .iter()
        .find(|property| fold(&property.wire) == own)
        .and_then(|property| {
            let inner = &api.models.get(property.ty.named()?)?.properties;
            let name = NAMES
                .iter()
                .find_map(|name| inner.iter().find(|member| fold(&member.wire) == *name))?;
            matches!(property.ty, Type::Model(_))
                .then(|| format!("{}.{}", property.wire, name.wire))
        });
    let is_number = input.ty == Type::Integer;
    let by_ending = || {
        scalars()
            .filter(|property| own.ends_with(&fold(&property.wire)))
            .max_by_key(|property| property.wire.len())
    };
    let found: Option<&Property> = named(&own)
        .or_else(|| named("number").filter(|_| own == "index"))
        .or_else(|| named("name").filter(|_| !is_number && own.contains("name")))
        .or_else(by_ending)
        .or_else(|| named(&format!("{own}name")));
    let usual = || match &model.name_property {
        _ if is_number || own.ends_with("id") => model.id_property.clone(),
        Some(name) => Some(name.clone()),
        None => NAMES
            .iter()
            .find_map(|name| Some(named(name)?.wire.clone())),
    };
    nested
        .or(found.map(|property| property.wire.clone()))
        .or_else(usual)
}

fn is_scalar(ty: &Type) -> bool {
    matches!(ty, Type::String | Type::Integer | Type::Enum(_))
}

/// The property at a dotted path.
pub fn property_at<'a>(api: &'a Api, model: &str, path: &str) -> Option<&'a Property> {
    let properties = &api.models.get(model)?.properties;
    let named = |name: &str| properties.iter().find(|property| property.wire == name);
    named(path).or_else(|| {
        let (first, rest) = path.split_once('.')?;
        property_at(api, named(first)?.ty.named()?, rest)
    })
}
