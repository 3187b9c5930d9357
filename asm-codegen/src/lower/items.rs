//! Works out which operations read and write a resource's items, and which ids are theirs.
//!
//! They are the operations `list`, `get`, `create` and `update`, where these have the usual shape.

use heck::ToSnakeCase;
use indexmap::IndexMap;

use crate::ir::{Api, Input, Items, Location, Model, Operation, Resource, Segment, Type};

pub(super) fn assign(api: &mut Api) {
    for resource in &mut api.resources {
        resource.items = items(resource, &api.models);
        mark_own_ids(resource);
    }
}

fn items(resource: &Resource, models: &IndexMap<String, Model>) -> Option<Items> {
    let find = |key: &str, fits: &dyn Fn(&Operation) -> bool| {
        let mut operations = resource.operations.iter();
        operations
            .position(|it| it.key == key && !it.returns_null && it.stream.is_none() && fits(it))
    };
    let at = |position: usize| &resource.operations[position];
    let get = find("get", &|it| {
        it.read_only && it.paging.is_none() && is_about_one_item(it) && it.body().is_none()
    });
    let is_single = get.is_some_and(|it| parameters(at(it)).is_empty());
    let list = find("list", &|it| {
        !is_single && it.read_only && it.arguments().next().is_none()
    });
    let ty = match get {
        Some(get) => at(get).returns.as_ref()?,
        None => listed_type(at(list?))?,
    };
    let Type::Model(name) = ty else {
        return None;
    };
    let model = &models[name];
    if !is_single && model.id_property.is_none() {
        return None;
    }
    let list = list.filter(|it| listed_type(at(*it)) == Some(ty));
    let sends_item = |it: &Operation| it.body().is_some_and(|body| body.ty == *ty);
    let has_path_of_get =
        |it: &Operation| get.is_some_and(|get| at(get).route.shape() == it.route.shape());
    let filters = list.is_some_and(|it| at(it).listing.filter.is_some());
    let mut columns = resource.filter_columns.iter().flatten().filter(|_| filters);
    let name_column = columns.find(|it| Some(&it.property) == model.name_property.as_ref());
    Some(Items {
        model: name.clone(),
        noun: resource.key.to_snake_case().replace('_', " "),
        list,
        get,
        create: find("create", &|it| sends_item(it) && parameters(it).is_empty()),
        update: find("update", &|it| {
            sends_item(it) && is_about_one_item(it) && has_path_of_get(it)
        }),
        has_names: list.is_some() && model.name_property.is_some(),
        name_column: name_column.map(|it| it.wire.clone()),
    })
}

/// The required inputs, apart from the body.
fn parameters(operation: &Operation) -> Vec<&Input> {
    let arguments = operation.arguments();
    arguments
        .filter(|it| it.location != Location::Body)
        .collect()
}

/// Whether it requires no parameter, or only an id in its path.
fn is_about_one_item(operation: &Operation) -> bool {
    match parameters(operation)[..] {
        [] => true,
        [id] => id.location == Location::Path && is_id(&id.ty),
        _ => false,
    }
}

/// Whether a value of this type can be made from the text of an item's id.
fn is_id(ty: &Type) -> bool {
    match ty {
        Type::Formatted(formatted) => {
            formatted.key == "uuid"
                || formatted.plain == Type::Integer
                || formatted.module == Some("scalars")
        }
        _ => matches!(ty, Type::String | Type::Integer),
    }
}

fn listed_type(operation: &Operation) -> Option<&Type> {
    match (&operation.paging, &operation.returns) {
        (Some(paging), _) => Some(&paging.item),
        (None, Some(Type::List(item))) => Some(item),
        _ => None,
    }
}

/// Marks the id in each route that starts with the whole path of `get`.
///
/// The placeholder's name must match too: `/Rack/{serial}/{slot}` does not hold the id of `/Rack/{id}`.
fn mark_own_ids(resource: &mut Resource) {
    let Some(get) = resource.items.as_ref().and_then(|it| it.get) else {
        return;
    };
    let path = resource.operations[get].route.segments.clone();
    let id = path.iter().flat_map(Segment::placeholders).next();
    let operations = resource.operations.iter_mut();
    for operation in operations.filter(|it| it.route.segments.starts_with(&path)) {
        let is_id = |it: &&mut Input| it.location == Location::Path && Some(&*it.wire) == id;
        if let Some(input) = operation.inputs.iter_mut().find(is_id) {
            input.id_of.get_or_insert_with(|| resource.key.clone());
        }
    }
}
