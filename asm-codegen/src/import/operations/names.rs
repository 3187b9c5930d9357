//! Short names for resources and operations: `getPetById` under the tag `pet` is `pet().get(id)`.
//!
//! This file has the rules of edition 1, which must never change. Its modules have those of edition 2.

mod ids;
mod methods;
mod paths;
mod resources;

use std::collections::HashMap;

use indexmap::IndexMap;

use super::Source;
use crate::import::document::{Document, Node};
use crate::import::naming::{self, Scope, singular, words};
use crate::names;
use crate::spec::{Edition, Method};

/// The first tag, or else the first word of the path that is not a prefix such as `/api/v1`.
pub(super) fn resource(operation: Node<'_>, path: &str) -> String {
    let tags = operation.items_of("tags").filter_map(Node::text);
    let mut names = tags.chain(fixed_segments(path)).map(naming::snake);
    let name = names
        .find(|it| !it.is_empty())
        .unwrap_or_else(|| "root".to_owned());
    // `default` and `default_api` would share the feature `default-api`, so they are one resource.
    match name.strip_suffix("_api") {
        Some(stem) if names::feature(stem) == names::feature(&name) => stem.to_owned(),
        _ => name,
    }
}

/// Edition 2 chooses the resources again, now that all paths are known.
pub(super) fn regroup(document: &Document, sources: &mut [Source<'_>]) {
    if document.edition == Edition::Two {
        resources::assign(sources);
    }
}

fn fixed_segments(path: &str) -> impl Iterator<Item = &str> {
    let is_prefix = |it: &&str| {
        let it = it.to_ascii_lowercase();
        matches!(&*it, "" | "api" | "rest")
            || it
                .trim_start_matches('v')
                .starts_with(|c: char| c.is_ascii_digit())
    };
    let path = path.split(['?', '#']).next().unwrap_or_default();
    path.split('/')
        .skip_while(is_prefix)
        .filter(|it| !it.is_empty() && !it.starts_with('{'))
}

/// The name of each operation: the first of its candidates that no other operation of its resource wants.
pub(super) fn of_all(document: &Document, sources: &[Source<'_>]) -> Vec<String> {
    let mut resources: IndexMap<&str, Vec<usize>> = IndexMap::new();
    let mut ids = HashMap::new();
    for (index, source) in sources.iter().enumerate() {
        resources.entry(&source.resource).or_default().push(index);
        if let Some(id) = source.node.text_of("operationId")
            && ids.insert(id, index).is_some()
        {
            document.findings.enter(source.subject());
            let message =
                format!("another operation has the id `{id}`; each gets a name of its own");
            document
                .findings
                .warn(source.node.key("operationId"), message);
        }
    }
    if document.edition == Edition::Two {
        return methods::of_all(sources);
    }
    let mut candidates: Vec<_> = sources
        .iter()
        .map(|it| candidates(it).into_iter())
        .collect();
    let mut chosen = vec![String::new(); sources.len()];
    for mut open in resources.into_values() {
        let mut scope = Scope::of_operations();
        for _ in 0..CANDIDATES {
            for &index in &open {
                chosen[index] = candidates[index].next().unwrap_or_default();
            }
            let mut wishes: HashMap<&str, usize> = HashMap::new();
            for &index in &open {
                *wishes.entry(&chosen[index]).or_default() += 1;
            }
            open.retain(|&index| !(wishes[&*chosen[index]] == 1 && scope.claim(&chosen[index])));
        }
        for index in open {
            let name = std::mem::take(&mut chosen[index]);
            chosen[index] = scope.claim_numbered(&name, |number| format!("{name}_{number}"));
        }
    }
    chosen
}

const CANDIDATES: usize = 6;

/// From the shortest name to the most exact one. The last is never empty.
fn candidates(source: &Source<'_>) -> [String; CANDIDATES] {
    let resource = words(&source.resource);
    let id = source.node.text_of("operationId").unwrap_or_default();
    let short = without_resource(id, &resource);
    let placeholder = source
        .path
        .placeholders
        .last()
        .map(|it| words(&it.parameter))
        .unwrap_or_default();
    let shortest = [vec!["id".to_owned()], placeholder.clone()]
        .iter()
        .find_map(|key| {
            let ending = [vec!["by".to_owned()], key.clone()].concat();
            short
                .strip_suffix(&ending[..])
                .filter(|_| !placeholder.is_empty())
        });
    let [plain, by_key, exact] = from_route(source, &resource, &placeholder);
    let usable = |words: &[String]| {
        Some(words.join("_")).filter(|it| it.starts_with(|c: char| c.is_ascii_alphabetic()))
    };
    let Some(whole) = usable(&words(id)) else {
        // Those that the document names have the first choice.
        let keyed = if source.path.placeholders.is_empty() {
            plain.clone()
        } else {
            by_key
        };
        return [
            String::new(),
            String::new(),
            String::new(),
            plain,
            keyed,
            exact,
        ];
    };
    let short_name = usable(&short).unwrap_or_else(|| plain.clone());
    [
        shortest
            .and_then(usable)
            .unwrap_or_else(|| short_name.clone()),
        short_name,
        whole,
        plain,
        by_key,
        exact,
    ]
}

/// The words of an id, without the resource's name at its start or after its verb.
fn without_resource(id: &str, resource: &[String]) -> Vec<String> {
    let is_resource = |words: &[String]| {
        let joined = words.concat();
        singular(joined.strip_suffix("controller").unwrap_or(&joined))
            == singular(&resource.concat())
    };
    if let Some((prefix, rest)) = id.rsplit_once(['/', '.', ':'])
        && is_resource(&words(prefix.rsplit(['/', '.']).next().unwrap_or(prefix)))
    {
        return words(rest);
    }
    let mut words = words(id);
    // Springfox writes `listUsingGET_1`.
    if let Some(at) = words.iter().rposition(|it| it == "using")
        && Method::ALL.iter().any(|it| {
            words
                .get(at + 1)
                .is_some_and(|word| word.eq_ignore_ascii_case(it.as_str()))
        })
    {
        words.truncate(at);
    }
    for start in 0..words.len().min(2) {
        if let Some(end) = (start + 1..=words.len())
            .rev()
            .find(|&end| is_resource(&words[start..end]))
        {
            words.drain(start..end);
            break;
        }
    }
    words
}

/// For `GET /pets/{id}/toys`: `list_toys`, `list_toys_by_id` and `get_pets_toys_by_id`.
fn from_route(source: &Source<'_>, resource: &[String], placeholder: &[String]) -> [String; 3] {
    let (path, query) = source
        .written_path
        .split_once(['?', '#'])
        .unwrap_or((source.written_path, ""));
    let mut segments: Vec<Vec<String>> = fixed_segments(path).map(words).collect();
    // What follows a placeholder in its segment, as in `{name}:start`, and the values of a fixed query.
    let endings = path
        .split('/')
        .filter(|it| it.starts_with('{'))
        .filter_map(|it| it.rsplit('}').next());
    let values = query
        .split('&')
        .filter(|it| !it.contains('{'))
        .filter_map(|it| it.rsplit('=').next());
    segments.extend(endings.chain(values).map(words).filter(|it| !it.is_empty()));
    let own = segments
        .iter()
        .position(|it| singular(&it.concat()) == singular(&resource.concat()));
    let rest = segments[own.map_or(0, |at| at + 1)..].concat();
    let last = segments.last().and_then(|it| it.last());
    let is_collection =
        !path.trim_end_matches('/').ends_with('}') && last.is_some_and(|it| singular(it) != *it);
    let method = source.method.as_str().to_ascii_lowercase();
    let verb = match source.method {
        Method::Get if is_collection => "list",
        Method::Post if is_collection || rest.is_empty() => "create",
        Method::Post if rest[0].starts_with(|c: char| c.is_ascii_alphabetic()) => "",
        Method::Put => "update",
        _ => &method,
    };
    let by = if placeholder.is_empty() {
        String::new()
    } else {
        format!("by {}", placeholder.join(" "))
    };
    let (rest, all) = (rest.join(" "), segments.concat().join(" "));
    [
        format!("{verb} {rest}"),
        format!("{verb} {rest} {by}"),
        format!("{method} {all} {by}"),
    ]
    .map(|it| naming::snake(&it))
}
