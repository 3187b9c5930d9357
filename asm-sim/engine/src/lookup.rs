//! The questions that the simulator asks of a description.

use asm_description::{Api, FollowUp, Method, Operation, Property, Resource, Type, Union, Waiter};
use serde_json::Value;

/// The property with this JSON name, XML name or alias.
pub fn property<'a>(properties: &'a [Property], name: &str) -> Option<&'a Property> {
    let has_alias =
        |known: &&Property| known.xml_name == name || known.also.iter().any(|also| also == name);
    let exact = properties.iter().find(|known| known.wire == name);
    exact.or_else(|| properties.iter().find(has_alias))
}

/// The properties of a value of a model, or of a union with a tag.
pub fn properties_of<'a>(api: &'a Api, ty: &Type, value: &Value) -> Option<&'a [Property]> {
    match ty {
        Type::Model(name) => Some(&api.models[name].properties),
        Type::Union(name) => {
            let union = &api.unions[name];
            let kind = value[union.tag.as_ref()?].as_str();
            Some(kind_properties(api, union, kind))
        }
        _ => None,
    }
}

/// The properties of one kind of a union. An unknown or missing kind has those of the base.
pub(crate) fn kind_properties<'a>(
    api: &'a Api,
    union: &Union,
    kind: Option<&str>,
) -> &'a [Property] {
    let listed = union.kinds.iter().find(|known| Some(&*known.wire) == kind);
    let model = listed.map_or(union.base.as_deref(), |listed| listed.ty.model());
    model.map_or(&[], |model| &api.models[model].properties)
}

/// Whether an XML element of this name is a kind of the union.
pub(crate) fn has_element(union: &Union, name: &str) -> bool {
    union.kinds.iter().any(|kind| kind.wire == name)
        || (union.xml_suffix.as_ref()).is_some_and(|suffix| name.ends_with(suffix))
}

/// The spelling that is sent for an enum's value. Any other text stays as it is.
pub(crate) fn canonical<'a>(api: &'a Api, ty: &Type, text: &'a str) -> &'a str {
    let Type::Enum(name) = ty else { return text };
    let mut values = api.enums[name].values.iter();
    let value =
        values.find(|value| value.wire == text || value.also.iter().any(|also| also == text));
    value.map_or(text, |value| &value.wire)
}

/// The model of a resource's items.
pub(crate) fn item_model(resource: &Resource) -> Option<&str> {
    Some(&resource.items.as_ref()?.model)
}

/// Whether the operation's route has a placeholder.
pub(crate) fn names_item(operation: &Operation) -> bool {
    operation.route.placeholders().next().is_some()
}

pub(crate) fn reads_list(operation: &Operation) -> bool {
    let is_list = matches!(operation.returns, Some(Type::List(_)));
    operation.paging.is_some() || is_list && operation.route.method == Method::Get
}

/// The media type of an operation's reply, if it is not the usual one of a format.
pub(crate) fn reply_media_type(operation: &Operation) -> Option<&str> {
    let named = operation
        .accept
        .as_deref()
        .or(operation.media_type.as_deref());
    named.or(operation.stream.map(|format| format.media_type()))
}

/// The waiter for the job that an operation starts with this body, and the model of the job's item.
/// A waiter on a bare status does not count, because it has no stored item to advance.
pub fn waiter<'a>(
    api: &'a Api,
    resource: &'a Resource,
    operation: &Operation,
    body: &Value,
) -> Option<(&'a Waiter, &'a str)> {
    let (_, waiter) = api.waiter_for(resource, follow_up(operation, body)?);
    Some((waiter, waiter.item.model()?))
}

/// How the job is found that an operation starts with this body.
pub(crate) fn follow_up<'a>(operation: &'a Operation, body: &Value) -> Option<&'a FollowUp> {
    operation
        .follow_ups
        .iter()
        .find(|next| holds(&next.when, body))
}

/// Whether the body's boolean properties have these values. An absent one is false.
pub fn holds(when: &[(String, bool)], body: &Value) -> bool {
    (when.iter()).all(|(name, value)| (body[name] == true) == *value)
}
