//! Lowers an operation's parameters and body to one list of inputs.

use std::collections::{BTreeSet, HashMap};

use super::{Scope, named};
use crate::ir::{self, Evidence, Input, Location, Route, Segment, Style, Type};
use crate::names;
use crate::spec::{self, MULTIPART, ParameterEntry};

pub(super) struct Inputs<'a> {
    scope: &'a Scope<'a>,
    words: HashMap<Prefix<'a>, BTreeSet<&'a str>>,
}

impl<'a> Inputs<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        let words = words_by_prefix(scope.spec);
        Self { scope, words }
    }

    pub fn of(
        &self,
        operation: &'a spec::Operation,
        evidence: ir::OperationEvidence,
    ) -> Vec<Input> {
        let input = |location, wire: &str, entry: &ParameterEntry| {
            self.input(operation, location, wire, entry.details(), evidence.path)
        };
        let mut inputs = Vec::new();
        for (position, segment) in operation.route.segments.iter().enumerate() {
            let words = self.words.get(&prefix(&operation.route, position));
            let words = words.filter(|_| matches!(segment, Segment::Placeholder(_)));
            inputs.extend(segment.placeholders().into_iter().map(|wire| Input {
                required: true,
                reserved: words.into_iter().flatten().map(|&it| it.into()).collect(),
                ..input(Location::Path, wire, &operation.path[wire])
            }));
        }
        for (location, parameters) in operation.parameters().filter(|it| it.0 != Location::Path) {
            inputs.extend(
                parameters
                    .iter()
                    .map(|(wire, it)| input(location, wire, it)),
            );
        }
        if let (Some(ty), Some(evidence)) = (&operation.body, evidence.body) {
            inputs.push(Input {
                name: names::BODY_ARGUMENT.to_owned(),
                required: !operation.body_optional,
                style: None,
                evidence,
                ..input(
                    Location::Body,
                    names::BODY_ARGUMENT,
                    &ParameterEntry::Type(ty.clone()),
                )
            });
        }
        inputs
    }

    fn input(
        &self,
        operation: &spec::Operation,
        location: Location,
        wire: &str,
        source: spec::Parameter,
        evidence: Evidence,
    ) -> Input {
        let ty = as_sent(self.scope.resolve(&source.ty));
        let is_part = location == Location::Form && operation.sent_media_type() == Some(MULTIPART);
        let item = if let Type::List(item) = &ty {
            &**item
        } else {
            &ty
        };
        let is_date = *item == Type::DateTime && location != Location::Body;
        Input {
            location,
            date_form: self.scope.date_form(item, source.day).filter(|_| is_date),
            style: style(source.style, &ty, location, is_part),
            wire: wire.to_owned(),
            name: named(&source.name, wire, names::parameter),
            ty,
            doc: source.doc,
            required: source.required,
            default: source.default,
            evidence: source.evidence.unwrap_or(evidence),
            reserved: Vec::new(),
            id_of: source.id_of,
            property: source.property,
            format: None,
            deprecated: source.deprecated,
        }
    }
}

fn as_sent(ty: Type) -> Type {
    match ty {
        Type::Bytes => Type::Upload,
        Type::List(item) => Type::List(Box::new(as_sent(*item))),
        other => other,
    }
}

/// The style that the runtime must be told of. It writes scalars, and the usual lists of them, unaided.
fn style(given: Option<Style>, ty: &Type, location: Location, is_part: bool) -> Option<Style> {
    let is_scalar = |ty: &Type| {
        !matches!(
            ty,
            Type::Any | Type::List(_) | Type::Map(_) | Type::Model(_) | Type::Union(_)
        )
    };
    let usual = Style::usual(location);
    match ty {
        _ if *ty.innermost() == Type::Upload => None,
        _ if is_scalar(ty) => given.filter(|it| matches!(it, Style::Json | Style::Segments)),
        Type::List(_) if matches!(location, Location::Path | Location::Cookie) => {
            given.or(Some(usual))
        }
        Type::List(item) if is_scalar(item) => given.filter(|it| *it != usual),
        _ if is_part => given.or(Some(Style::Json)),
        _ => given.or(Some(usual)),
    }
}

/// The start of a path, with `None` for each placeholder.
type Prefix<'a> = Vec<Option<&'a str>>;

fn prefix(route: &Route, length: usize) -> Prefix<'_> {
    (route.segments[..length].iter())
        .map(|segment| match segment {
            Segment::Word(word) | Segment::Mixed(word) => Some(word.as_str()),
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
            if let Segment::Word(word) = segment
                && !word.is_empty()
            {
                let before = prefix(&operation.route, position);
                words.entry(before).or_default().insert(word);
            }
        }
    }
    words
}
