//! Lowers resources with their operations and waiters.

use indexmap::IndexMap;

use super::Scope;
use super::inputs::Inputs;
use crate::ir::{self, Evidence, Type};
use crate::names;
use crate::spec::{self, Mark, OperationEvidence};

const DEFAULT_DEADLINE_MINUTES: u32 = 60;
const DEFAULT_SETTLE_SECONDS: u32 = 60;

pub(super) fn lower(scope: &Scope<'_>, models: &IndexMap<String, ir::Model>) -> Vec<ir::Resource> {
    let lowering = Lowering {
        scope,
        models,
        inputs: Inputs::new(scope),
    };
    let mut resources: Vec<ir::Resource> = (scope.spec.resources.iter())
        .map(|(key, resource)| lowering.resource(key, resource))
        .collect();
    resources.sort_by(|a, b| a.key.cmp(&b.key));
    resources
}

/// The waiters that may follow the operation `key`: those with a condition, then the default one.
fn follow_ups(resource: &spec::Resource, key: &str) -> Vec<ir::FollowUp> {
    let route = &resource.operations[key].route;
    let follow_up = |position: usize, when: Vec<(String, bool)>| {
        let waiter = &resource.waiters[position];
        let source = |name: &str| {
            let name = waiter.id_from.get(key).map_or(name, String::as_str);
            route
                .placeholders()
                .find(|it| *it == name)
                .map(str::to_owned)
        };
        let poll = &resource.operations[&waiter.poll].route;
        ir::FollowUp {
            waiter: position,
            when,
            ids: poll.placeholders().map(source).collect(),
        }
    };
    let waiters = || resource.waiters.values().enumerate();
    let conditional = waiters().filter_map(|(position, waiter)| {
        Some(follow_up(
            position,
            waiter.after_if.get(key)?.clone().into_iter().collect(),
        ))
    });
    let usual = waiters().find(|(_, waiter)| waiter.after.iter().any(|it| it == key));
    conditional
        .chain(usual.map(|(position, _)| follow_up(position, Vec::new())))
        .collect()
}

struct Lowering<'a> {
    scope: &'a Scope<'a>,
    models: &'a IndexMap<String, ir::Model>,
    inputs: Inputs<'a>,
}

impl<'a> Lowering<'a> {
    fn resource(&self, key: &str, resource: &'a spec::Resource) -> ir::Resource {
        let operations: Vec<ir::Operation> = (resource.operations.iter())
            .map(|(key, operation)| self.operation(key, operation, follow_ups(resource, key)))
            .collect();
        let column = |wire: &String| ir::Column {
            wire: wire.clone(),
            name: names::variant(wire),
            property: resource
                .columns
                .properties
                .get(wire)
                .unwrap_or(wire)
                .clone(),
        };
        let columns = |wires: &[String], used: fn(&ir::Listing) -> Option<Evidence>| {
            let is_used = operations.iter().any(|it| used(&it.listing).is_some());
            is_used.then(|| wires.iter().map(column).collect())
        };
        ir::Resource {
            key: key.to_owned(),
            name: names::resource(key),
            handle: names::handle(key),
            feature: names::feature(key),
            doc: resource.doc.clone(),
            site_section: resource.site_section.clone(),
            filter_columns: columns(&resource.columns.filter, |listing| listing.filter),
            sort_columns: columns(&resource.columns.sort, |listing| listing.sort),
            column_evidence: resource.columns.evidence.unwrap_or(self.scope.evidence),
            waiters: (resource.waiters.iter())
                .filter_map(|(key, waiter)| self.waiter(key, waiter, &operations))
                .collect(),
            operations,
            items: None,
        }
    }

    fn operation(
        &self,
        key: &str,
        operation: &'a spec::Operation,
        follow_ups: Vec<ir::FollowUp>,
    ) -> ir::Operation {
        let evidence = self.evidence(operation);
        let returns = operation.returns.as_ref().map(|ty| self.scope.resolve(ty));
        let former = |key: &String| ir::FormerOperation {
            name: names::method(key),
            request: names::request(key),
        };
        let paging = returns.as_ref().and_then(|ty| self.paging(operation, ty));
        let list = paging.as_ref().and_then(|paging| paging.within.as_ref());
        ir::Operation {
            key: key.to_owned(),
            name: names::method(key),
            request: names::request(key),
            formerly: operation.formerly.iter().map(former).collect(),
            variant_of: operation.variant_of.clone(),
            route: operation.route.clone(),
            doc: operation.doc.clone(),
            note: operation.note.clone(),
            tables: operation.tables.clone(),
            evidence,
            errata: operation.errata.clone(),
            read_only: operation.marks.contains(&Mark::ReadOnly),
            repeatable: operation.marks.contains(&Mark::Repeatable),
            destructive: operation.marks.contains(&Mark::Destructive),
            effects: super::kinds::effects(self.scope, operation),
            unsigned: operation.marks.contains(&Mark::Unsigned),
            empty_if_missing: operation.marks.contains(&Mark::EmptyIfMissing),
            media_type: operation.media_type.clone(),
            selects: operation.selects.clone(),
            follow_ups,
            inputs: self.inputs.of(operation, evidence),
            body_media_type: operation.sent_media_type().map(str::to_owned),
            listing: operation.listing.clone(),
            required_items: list
                .filter(|list| list.required)
                .map(|list| list.wire.clone()),
            paging,
            returns,
            replies: super::replies::replies(self.scope, key, operation),
            errors: super::replies::errors(self.scope, operation),
            format: operation.format.or(self.scope.forced_format()),
            statuses: self.statuses(operation),
            deprecated: operation.deprecated,
            credentials: operation.credentials.clone(),
            server: operation.server.clone(),
            accept: operation.accept.clone(),
            returns_null: operation.returns_null,
            error_enum: None,
        }
    }

    fn evidence(&self, operation: &spec::Operation) -> ir::OperationEvidence {
        let (parts, rest) = match &operation.evidence {
            Some(OperationEvidence::Whole(level)) => (spec::SplitEvidence::default(), *level),
            Some(OperationEvidence::Split(parts)) => (parts.clone(), self.scope.evidence),
            None => (spec::SplitEvidence::default(), self.scope.evidence),
        };
        ir::OperationEvidence {
            path: parts.path.unwrap_or(rest),
            method: parts.method.unwrap_or(rest),
            body: operation.body.as_ref().map(|_| parts.body.unwrap_or(rest)),
            returns: parts.returns.unwrap_or(rest),
        }
    }

    fn paging(&self, operation: &spec::Operation, returns: &Type) -> Option<ir::Paging> {
        let pages = operation.pages_under(&self.scope.spec.api.conventions)?;
        let within = match (returns, &operation.items) {
            (Type::Model(name), Some(items)) => {
                (self.models[name].properties.iter()).find(|property| property.wire == *items)
            }
            _ => None,
        };
        let Type::List(item) = within.map_or(returns, |property| &property.ty) else {
            return None;
        };
        Some(ir::Paging {
            item: (**item).clone(),
            within: within.cloned(),
            pages,
        })
    }

    fn statuses(&self, operation: &spec::Operation) -> Vec<ir::Status> {
        let usual = &self.scope.spec.api.statuses;
        let mut statuses: Vec<ir::Status> = Vec::new();
        for (&evidence, codes) in &operation.statuses {
            statuses.extend(codes.iter().map(|code| ir::Status {
                code: *code,
                meaning: operation.meanings.get(code).or(usual.get(code)).cloned(),
                evidence,
            }));
        }
        statuses.sort_by_key(|status| (status.code, status.evidence));
        statuses.dedup_by_key(|status| status.code);
        statuses
    }

    fn waiter(
        &self,
        key: &str,
        waiter: &spec::Waiter,
        operations: &[ir::Operation],
    ) -> Option<ir::Waiter> {
        let position = |key: &String| operations.iter().position(|it| it.key == *key);
        let poll = position(&waiter.poll)?;
        Some(ir::Waiter {
            key: key.to_owned(),
            name: names::method(key),
            doc: waiter.doc.clone(),
            note: waiter.note.clone(),
            evidence: waiter.evidence.unwrap_or(self.scope.evidence),
            poll,
            after: waiter.after.iter().filter_map(position).collect(),
            item: operations[poll].returns.clone()?,
            accepted: waiter.accepted.clone(),
            status: waiter.status.clone().unwrap_or_default(),
            success: waiter.success.clone(),
            failure: waiter.failure.clone(),
            running: waiter.running.clone(),
            needs_action: waiter.needs_action.clone(),
            gone: waiter.gone,
            parts: waiter.parts.clone(),
            settle_seconds: waiter.settle_seconds.unwrap_or(DEFAULT_SETTLE_SECONDS),
            reason: waiter.reason.clone(),
            deadline_minutes: waiter.deadline_minutes.unwrap_or(DEFAULT_DEADLINE_MINUTES),
        })
    }
}
