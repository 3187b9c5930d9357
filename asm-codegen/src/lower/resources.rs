//! Lowers resources with their operations and waiters.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::Scope;
use super::inputs::Inputs;
use crate::ir::{self, Evidence, Type};
use crate::names;
use crate::spec::{self, JobStart, Mark, OperationEvidence};

const DEFAULT_DEADLINE_MINUTES: u32 = 60;
const DEFAULT_SETTLE_SECONDS: u32 = 60;

pub(super) fn lower(scope: &Scope<'_>, models: &IndexMap<String, ir::Model>) -> Vec<ir::Resource> {
    let lowering = Lowering {
        scope,
        models,
        inputs: Inputs::new(scope),
        holders_of_waiters: (scope.spec.resources.iter())
            .filter(|(_, resource)| !resource.waiters.is_empty())
            .map(|(key, _)| key.as_str())
            .collect(),
    };
    let mut resources: Vec<ir::Resource> = (scope.spec.resources.iter())
        .map(|(key, resource)| lowering.resource(key, resource))
        .collect();
    resources.sort_by(|a, b| a.key.cmp(&b.key));
    resources
}

struct Lowering<'a> {
    scope: &'a Scope<'a>,
    models: &'a IndexMap<String, ir::Model>,
    inputs: Inputs<'a>,
    /// The keys of the resources that have waiters, sorted.
    holders_of_waiters: BTreeSet<&'a str>,
}

impl<'a> Lowering<'a> {
    fn resource(&self, key: &str, resource: &'a spec::Resource) -> ir::Resource {
        let operations: Vec<ir::Operation> = (resource.operations.iter())
            .map(|(name, operation)| self.operation(name, operation, self.follow_ups(key, name)))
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
            stream: operation.stream,
            stream_end: operation.stream_end.clone(),
            error_enum: None,
            example: operation.example.clone(),
            simulate: operation.simulate,
        }
    }

    /// The waiters that may follow an operation: those with a condition, then the default one. A waiter of
    /// its own resource comes before one of another.
    fn follow_ups(&self, own: &str, name: &str) -> Vec<ir::FollowUp> {
        let resources = &self.scope.spec.resources;
        let follow_up = |holder: &str, position: usize, key: &str, when: Vec<(String, bool)>| {
            let waiter = &resources[holder].waiters[position];
            let start = JobStart {
                waiter,
                poll: &resources[holder].operations[&waiter.poll],
                key,
                call: &resources[own].operations[name],
                is_of_other_resource: key != name,
                has_property: &|ty, path| self.has_property(&self.scope.resolve(ty), path),
            };
            ir::FollowUp {
                resource: (holder != own).then(|| holder.to_owned()),
                waiter: position,
                when,
                ids: start.ids().unwrap_or_default(),
            }
        };
        let usual = |holder: &str, key: &str| {
            let mut waiters = resources[holder].waiters.values();
            let position =
                waiters.position(|waiter| waiter.after.iter().any(|starter| starter == key))?;
            Some(follow_up(holder, position, key, Vec::new()))
        };
        let conditional =
            resources[own]
                .waiters
                .values()
                .enumerate()
                .filter_map(|(position, waiter)| {
                    Some(follow_up(
                        own,
                        position,
                        name,
                        waiter.after_if.get(name)?.clone().into_iter().collect(),
                    ))
                });
        let of_other = || {
            let mut holders = self.holders_of_waiters.iter();
            holders.find_map(|holder| usual(holder, &format!("{own}.{name}")))
        };
        conditional
            .chain(usual(own, name).or_else(of_other))
            .collect()
    }

    fn has_property(&self, ty: &Type, path: &str) -> bool {
        let Type::Model(model) = ty else {
            return false;
        };
        self.models[model].properties.iter().any(|property| {
            match path.strip_prefix(&property.wire) {
                Some(rest) => {
                    rest.is_empty()
                        || rest
                            .strip_prefix('.')
                            .is_some_and(|rest| self.has_property(&property.ty, rest))
                }
                None => false,
            }
        })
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
            location: waiter.location.clone(),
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
