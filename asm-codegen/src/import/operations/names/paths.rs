//! What a path says about its operation: `POST /pets/{id}/toys` creates a toy.

use std::collections::HashSet;

use super::Source;
use crate::import::naming::english::{self, is_plural, is_verb, is_version, singular};
use crate::spec::Method;

/// Later segments are not read, so that comparing the segments of a path stays quick.
const MAX_SEGMENTS: usize = 64;

#[derive(Clone, Eq, Hash, PartialEq)]
pub(super) enum Segment {
    /// Its words, in snake case.
    Fixed(String),
    Placeholder,
}

impl Segment {
    /// Its words, unless it is a placeholder or a prefix such as `api` or `v1`.
    pub fn noun(&self) -> Option<&str> {
        match self {
            Self::Fixed(name) if !is_prefix(name) => Some(name),
            _ => None,
        }
    }
}

pub(super) fn is_prefix(name: &str) -> bool {
    (name.split('_')).all(|word| matches!(word, "api" | "rest") || is_version(word))
}

/// `/pets/{id}:feed` has three segments. A fixed query's values count too, and a file's extension does not.
fn segments(source: &Source<'_>) -> Vec<Segment> {
    let route = source.path.route.to_string();
    let path = route.split_once(' ').map_or("", |(_, path)| path);
    let (path, query) = path.split_once('?').unwrap_or((path, ""));
    let values = query.split('&').filter_map(|pair| pair.rsplit('=').next());
    let mut segments = Vec::new();
    for piece in path.split_inclusive(['/', '}', ':']).chain(values) {
        let (text, placeholder) = piece.split_once('{').unzip();
        let text = text.unwrap_or(piece).trim_end_matches('/');
        let name = english::words(text.trim_end_matches(".json").trim_end_matches(".xml"));
        segments.extend((!name.is_empty()).then(|| Segment::Fixed(name.join("_"))));
        // The placeholder of `report.{format}` picks no item.
        segments.extend(
            placeholder
                .filter(|_| !text.ends_with('.'))
                .map(|_| Segment::Placeholder),
        );
    }
    segments.truncate(MAX_SEGMENTS);
    segments
}

/// The paths of a document, in the order of its operations.
pub(super) struct Paths {
    pub all: Vec<Vec<Segment>>,
    /// How many segments the paths share, which then tell no operation from another.
    pub shared: usize,
    routes: HashSet<(Method, Vec<Segment>)>,
    /// Each path that a placeholder extends.
    collections: HashSet<Vec<Segment>>,
}

impl Paths {
    pub fn new(sources: &[Source<'_>]) -> Self {
        let all: Vec<_> = sources.iter().map(segments).collect();
        let methods = sources.iter().map(|source| source.method);
        let parents = (all.iter()).filter_map(|path| path.strip_suffix(&[Segment::Placeholder]));
        Self {
            shared: shared_start(&all),
            routes: methods.zip(all.iter().cloned()).collect(),
            collections: parents.map(<[_]>::to_vec).collect(),
            all,
        }
    }

    /// The name of an operation by its route alone, as a verb and the nouns that follow it.
    pub fn name(&self, index: usize, source: &Source<'_>) -> (String, Vec<String>) {
        let path = &self.all[index];
        let has = |method| self.routes.contains(&(method, path.clone()));
        let mut nouns = self.own_nouns(path, &source.resource);
        let leaf = path.last().and_then(Segment::noun).unwrap_or_default();
        let is_item = path.last() == Some(&Segment::Placeholder);
        let is_collection = is_plural(leaf)
            || !leaf.is_empty() && self.collections.contains(path) && has(Method::Get);
        let starts_with_verb = leaf.split('_').next().is_some_and(is_verb);
        let is_action = match source.method {
            _ if nouns.last().is_none_or(|last| last != leaf) => false,
            Method::Post => starts_with_verb || !is_collection && !has(Method::Get),
            Method::Get | Method::Put => {
                starts_with_verb && !has(Method::Post) && !has(Method::Delete)
            }
            _ => false,
        };
        if is_action && leaf.starts_with(|c: char| c.is_ascii_alphabetic()) {
            // `disputes/{id}/close` is `close_dispute`, and `readers/{id}/set_display` is `set_reader_display`.
            let follows_item = path.iter().nth_back(1) == Some(&Segment::Placeholder);
            let (verb, object) = leaf.split_once('_').unwrap_or((leaf, ""));
            if starts_with_verb || nouns.len() == 1 || follows_item && object.is_empty() {
                nouns.pop();
                nouns.extend((!object.is_empty()).then(|| object.to_owned()));
                return (verb.to_owned(), nouns);
            }
        }
        // A POST updates what can be read at its path, unless another method does.
        let is_single = is_item
            || !is_collection && !nouns.is_empty() && has(Method::Get) && !has(Method::Delete);
        let verb = match source.method {
            Method::Get if is_collection => "list",
            Method::Post if is_single && !has(Method::Put) && !has(Method::Patch) => "update",
            Method::Post => "create",
            Method::Put if has(Method::Patch) => "replace",
            Method::Put | Method::Patch => "update",
            method => method.as_str(),
        };
        if let ("create", Some(last)) = (verb, nouns.last_mut()) {
            *last = singular(last);
        }
        (verb.to_ascii_lowercase(), nouns)
    }

    /// The nouns after the resource's own segment. One that a placeholder follows is singular.
    fn own_nouns(&self, path: &[Segment], resource: &str) -> Vec<String> {
        let stem = |name: &str| singular(name).replace('_', "");
        let said: Vec<String> = resource.split('_').map(singular).collect();
        let is_said = |noun: &str| noun.split('_').all(|word| said.contains(&singular(word)));
        let nouns = || path.iter().map(Segment::noun);
        let own = nouns().position(|noun| noun.is_some_and(|noun| stem(noun) == stem(resource)));
        let own = own.or_else(|| nouns().rposition(|noun| noun.is_some_and(is_said)));
        let start = own.map_or(0, |at| at + 1).max(self.shared);
        let mut nouns: Vec<String> = Vec::new();
        for (at, segment) in path.iter().enumerate().skip(start) {
            let Some(noun) = segment.noun() else { continue };
            // `users/{id}/user-groups` needs `user` only once.
            let before = nouns.last().map_or(resource, String::as_str);
            let noun = (noun.strip_prefix(&format!("{}_", singular(before)))).unwrap_or(noun);
            let is_picked = path.get(at + 1) == Some(&Segment::Placeholder);
            nouns.push(if is_picked {
                singular(noun)
            } else {
                noun.to_owned()
            });
        }
        nouns
    }
}

fn shared_start(paths: &[Vec<Segment>]) -> usize {
    let Some(longest) = paths.iter().max_by_key(|path| path.len()) else {
        return 0;
    };
    // A few paths may end inside the start, as `/realms` does beside hundreds under `/realms/{realm}`.
    let is_shared = |at: &usize| {
        let present = || paths.iter().filter_map(|path| path.get(*at));
        present().all(|segment| *segment == longest[*at])
            && present().count() * 10 >= paths.len() * 9
    };
    let length = (0..longest.len()).take_while(is_shared).count();
    let last_noun = (0..length).rfind(|&at| longest[at].noun().is_some());
    let rests = || {
        paths
            .iter()
            .map(|path| path.get(length..).unwrap_or_default())
    };
    let leads_to_resources = rests().any(|rest| {
        let first = rest.first().and_then(Segment::noun);
        first.is_some_and(|noun| is_plural(noun) || rest.len() > 1)
    });
    let ends = rests().filter(|rest| rest.iter().all(|segment| segment.noun().is_none()));
    // Where most paths are like `/pets/{id}` or `/pets/{id}/feed`, the last shared noun is the resource.
    let is_resource = ends.count() * 2 > paths.len();
    match last_noun {
        Some(last) if is_resource || !leads_to_resources => last,
        _ => length,
    }
}
