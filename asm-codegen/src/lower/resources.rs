//! Lowers resources with their operations and waiters.

use std::collections::{BTreeSet, HashMap};

use indexmap::IndexMap;

use super::{Scope, named};
use crate::ir::{self, Evidence, Location, Route, Segment, Type};
use crate::names;
use crate::spec::{self, Mark, OperationEvidence};

const DEFAULT_DEADLINE_MINUTES: u32 = 60;
const DEFAULT_SETTLE_SECONDS: u32 = 60;

pub(super) fn lower(scope: &Scope<'_>, models: &IndexMap<String, ir::Model>) -> Vec<ir::Resource> {
    let lowering = Lowering {
        scope,
        models,
        words: words_by_prefix(scope.spec),
    };
    let mut resources: Vec<ir::Resource> = (scope.spec.resources.iter())
        .map(|(key, resource)| lowering.resource(key, resource))
        .collect();
    resources.sort_by(|a, b| a.key.cmp(&b.key));
    resources
}

/// The start of a path, with `None` for each placeholder.
type Prefix<'a> = Vec<Option<&'a str>>;

fn prefix(route: &Route, length: usize) -> Prefix<'_> {
    (route.segments[..length].iter())
        .map(|segment| match segment {
            Segment::Word(word) => Some(word.as_str()),
            Segment::Placeholder(_) => None,
        })
        .collect()
}

/// The fixed words that follow each prefix in any route.
///
/// The method and the rest of the path are ignored. A server prefers a fixed word to a placeholder,
/// and the spec may not list every method that the word has.
fn words_by_prefix(spec: &spec::Spec) -> HashMap<Prefix<'_>, BTreeSet<&str>> {
    let mut words: HashMap<Prefix<'_>, BTreeSet<&str>> = HashMap::new();
    for operation in spec
        .resources
        .values()
        .flat_map(|it| it.operations.values())
    {
        for (position, segment) in operation.route.segments.iter().enumerate() {
            if let Segment::Word(word) = segment {
                let before = prefix(&operation.route, position);
                words.entry(before).or_default().insert(word);
            }
        }
    }
    words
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
    words: HashMap<Prefix<'a>, BTreeSet<&'a str>>,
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
            filter_columns: columns(&resource.columns.filter, |listing| listing.filter),
            sort_columns: columns(&resource.columns.sort, |listing| listing.sort),
            column_evidence: resource.columns.evidence.unwrap_or(self.scope.evidence),
            waiters: (resource.waiters.iter())
                .filter_map(|(key, waiter)| self.waiter(key, waiter, &operations))
                .collect(),
            operations,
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
        ir::Operation {
            key: key.to_owned(),
            name: names::method(key),
            request: names::request(key),
            formerly: operation.formerly.iter().map(former).collect(),
            route: operation.route.clone(),
            doc: operation.doc.clone(),
            note: operation.note.clone(),
            tables: operation.tables.clone(),
            evidence,
            errata: operation.errata.clone(),
            read_only: operation.marks.contains(&Mark::ReadOnly),
            repeatable: operation.marks.contains(&Mark::Repeatable),
            destructive: operation.marks.contains(&Mark::Destructive),
            unsigned: operation.marks.contains(&Mark::Unsigned),
            empty_if_missing: operation.marks.contains(&Mark::EmptyIfMissing),
            media_type: operation.media_type.clone(),
            selects: operation.selects.clone(),
            follow_ups,
            inputs: self.inputs(operation, evidence),
            listing: operation.listing.clone(),
            paging: returns.as_ref().and_then(|ty| self.paging(operation, ty)),
            returns,
            format: operation.format,
            statuses: self.statuses(operation),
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

    fn inputs(
        &self,
        operation: &'a spec::Operation,
        evidence: ir::OperationEvidence,
    ) -> Vec<ir::Input> {
        let mut inputs = Vec::new();
        for (position, segment) in operation.route.segments.iter().enumerate() {
            if let Segment::Placeholder(wire) = segment {
                let words = self.words.get(&prefix(&operation.route, position));
                let source = operation.path[wire].details();
                inputs.push(ir::Input {
                    required: true,
                    reserved: words.into_iter().flatten().map(|&it| it.into()).collect(),
                    ..self.input(Location::Path, wire, source, evidence.path)
                });
            }
        }
        for (location, parameters) in operation.parameters().filter(|it| it.0 != Location::Path) {
            let input = |(wire, entry): (&String, &spec::ParameterEntry)| {
                self.input(location, wire, entry.details(), evidence.path)
            };
            inputs.extend(parameters.iter().map(input));
        }
        if let (Some(ty), Some(evidence)) = (&operation.body, evidence.body) {
            let source = spec::ParameterEntry::Type(ty.clone()).details();
            inputs.push(ir::Input {
                name: names::BODY_ARGUMENT.to_owned(),
                required: true,
                ..self.input(Location::Body, names::BODY_ARGUMENT, source, evidence)
            });
        }
        inputs
    }

    fn input(
        &self,
        location: Location,
        wire: &str,
        source: spec::Parameter,
        evidence: Evidence,
    ) -> ir::Input {
        ir::Input {
            location,
            wire: wire.to_owned(),
            name: named(&source.name, wire, names::parameter),
            ty: self.scope.resolve(&source.ty),
            doc: source.doc,
            required: source.required,
            default: source.default,
            evidence: source.evidence.unwrap_or(evidence),
            reserved: Vec::new(),
        }
    }

    fn paging(&self, operation: &spec::Operation, returns: &Type) -> Option<ir::Paging> {
        operation.listing.paging?;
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
