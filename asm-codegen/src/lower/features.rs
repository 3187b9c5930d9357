//! Finds the resources that need each type, so that a build of one resource compiles no more.

use std::collections::{HashMap, HashSet};

use crate::ir::{Api, Resource};

pub(super) fn assign(api: &mut Api) {
    let mut features: HashMap<String, Vec<String>> = HashMap::new();
    for resource in &api.resources {
        for name in reached_from(api, resource) {
            let needed_by = features.entry(name.to_owned()).or_default();
            needed_by.push(resource.feature.clone());
        }
    }
    let items = (api.models.values_mut().map(|it| &mut it.item))
        .chain(api.unions.values_mut().map(|it| &mut it.item))
        .chain(api.enums.values_mut().map(|it| &mut it.item));
    for item in items {
        item.features = features.remove(&item.name).unwrap_or_default();
        item.features.sort();
    }
}

fn reached_from<'a>(api: &'a Api, resource: &'a Resource) -> HashSet<&'a str> {
    let mut pending: Vec<&str> = Vec::new();
    for operation in &resource.operations {
        pending.extend(operation.inputs.iter().filter_map(|it| it.ty.named()));
        pending.extend(operation.returns.as_ref().and_then(|ty| ty.named()));
        pending.extend(
            operation
                .reply_variants()
                .filter_map(|it| it.ty.as_ref()?.named()),
        );
        pending.extend(
            api.job_result(resource, operation)
                .item
                .and_then(|ty| ty.named()),
        );
        pending.extend(operation.errors.iter().filter_map(|(_, ty)| ty.named()));
    }
    let mut reached = HashSet::new();
    while let Some(name) = pending.pop() {
        if !reached.insert(name) {
            continue;
        }
        if let Some(model) = api.models.get(name) {
            pending.extend(model.properties.iter().filter_map(|it| it.ty.named()));
        } else if let Some(union) = api.unions.get(name) {
            pending.extend(union.base.as_deref());
            pending.extend(union.kinds.iter().filter_map(|kind| kind.ty.named()));
        }
    }
    reached
}
