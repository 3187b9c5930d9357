//! Loads what was printed, so that a spec which `check` refuses is never written.
//!
//! The importer avoids the mistakes that it knows of. If `check` still refuses an item, that one item is
//! given up and reported: a type becomes `any`, and an operation loses its types or else is left out.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::draft::{Content, Draft, Location, Operation, Parameter, Replies, Type};
use super::findings::Findings;
use super::output::{self, Item, TypeNames};
use super::save;
use crate::Diagnostics;
use crate::emit::File;
use crate::load::load_sources;
use crate::spec::Spec;

/// Giving up one item can expose a mistake in another, but not for ever.
const MAX_ROUNDS: usize = 8;

pub(super) fn print_soundly(
    draft: &mut Draft,
    findings: &Findings,
) -> Result<(Vec<File>, Spec, TypeNames), Diagnostics> {
    let mut simplified = HashSet::new();
    let mut round = 0;
    loop {
        let names = TypeNames::new(draft);
        let pages = output::pages(draft, &names);
        let sources: Vec<_> = pages
            .iter()
            .map(|it| (PathBuf::from(&it.path), Some(it.text.as_str())))
            .collect();
        let mistakes = match load_sources(Path::new("the imported spec"), &sources) {
            Ok(spec) => {
                let files = pages.iter().map(|it| File {
                    path: it.path.clone().into(),
                    text: save::stamped(&it.text),
                });
                return Ok((files.collect(), spec, names));
            }
            Err(mistakes) => mistakes,
        };
        let mut refused = BTreeMap::new();
        for (path, line, message) in mistakes.mistakes() {
            if let Some(item) = pages
                .iter()
                .find(|it| it.path == path)
                .and_then(|it| it.item_at(line))
            {
                refused.entry(item).or_insert(message);
            }
        }
        round += 1;
        if refused.is_empty() || round > MAX_ROUNDS {
            return Err(mistakes);
        }
        // From the last to the first, so that removing an operation moves none that is yet to come.
        for (item, message) in refused.into_iter().rev() {
            match item {
                Item::Definition(id) => {
                    let definition = &mut draft.definitions[id];
                    findings.enter(definition.name.clone().unwrap_or_default());
                    findings.loosen(
                        definition.at,
                        format!("a spec cannot hold this schema ({message}); `any` is used"),
                    );
                    definition.content = Content::Untyped;
                    definition.is_loosened = true;
                }
                Item::Operation(index) => {
                    let operation = &mut draft.operations[index];
                    findings.enter(operation.route.to_string());
                    if simplified.insert((operation.resource.clone(), operation.name.clone())) {
                        let message = format!(
                            "a spec cannot hold this operation as it is ({message}); its inputs and replies are untyped"
                        );
                        findings.loosen(operation.at, message);
                        remove_types(operation);
                    } else {
                        findings.leave_out(draft.operations.remove(index).at, message);
                    }
                }
            }
        }
    }
}

fn remove_types(operation: &mut Operation) {
    operation.is_loosened = true;
    if let Some(paging) = operation.paging.take() {
        let restored = paging
            .pages
            .parameters()
            .map(|wire| Parameter::text(Location::Query, wire));
        operation.parameters.extend(restored);
    }
    for parameter in &mut operation.parameters {
        if !matches!(parameter.ty.innermost(), Type::Bytes | Type::Secret) {
            parameter.ty = Type::String;
            parameter.style.take_if(|it| *it != "segments");
        }
        parameter.default = None;
    }
    let untyped = |ty: &Type| {
        if matches!(ty, Type::Bytes | Type::String) {
            ty.clone()
        } else {
            Type::Loosened
        }
    };
    operation.body.ty = operation.body.ty.as_ref().map(untyped);
    let replies = std::mem::take(&mut operation.replies);
    let returns = match &replies.successes[..] {
        [] => None,
        [(_, ty)] => ty.as_ref().map(untyped),
        _ => Some(Type::Loosened),
    };
    operation.replies = Replies {
        successes: vec![("200".to_owned(), returns)],
        errors: Vec::new(),
        ..replies
    };
}
