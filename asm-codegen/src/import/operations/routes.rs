//! A path of the document, as a route.

use std::collections::HashMap;

use super::Source;
use crate::diagnostics::Span;
use crate::import::document::Document;
use crate::spec::{Method, Route};

pub(super) struct Path {
    pub route: Route,
    pub placeholders: Vec<Placeholder>,
    /// For each `name={parameter}` in the path's own query: the name and the parameter.
    pub queries: Vec<(String, String)>,
}

pub(super) struct Placeholder {
    /// Its name in the route.
    pub wire: String,
    /// The name of the parameter that describes it.
    pub parameter: String,
    /// Whether its value may hold `/`, as that of `{proxy+}` may.
    pub has_segments: bool,
    /// What the path says of its value, as `{name=projects/*}` does. It may be empty.
    pub pattern: String,
}

impl Path {
    /// Corrects what has only one sensible reading, and says so.
    pub fn read(
        document: &Document,
        method: Method,
        written: &str,
        at: Span,
    ) -> Result<Self, String> {
        let warn = |message: &str| document.findings.warn(at, message);
        let mut text = written.trim().to_owned();
        if text.contains(' ') || text.len() < written.len() {
            warn(
                "this path holds a blank; one inside it is sent as `%20`, and one at either end is removed",
            );
        }
        if !text.starts_with('/') {
            warn("this path does not start with `/`; one is added");
            text.insert(0, '/');
        }
        if let Some(start) = text.find('#') {
            warn("what follows `#` in a path is never sent, and is removed");
            text.truncate(start);
        }
        let mut queries = Vec::new();
        if let Some((path, rest)) = text.split_once("{?") {
            let names = rest
                .split(|c| "{?&,*}".contains(c))
                .filter(|it| !it.is_empty());
            queries.extend(names.map(|name| (name.to_owned(), name.to_owned())));
            text = path.to_owned();
        }
        let (path, query) = text.split_once('?').unwrap_or((&text, ""));
        let mut fixed = Vec::new();
        for pair in query.split('&').filter(|it| !it.is_empty()) {
            match pair.strip_suffix('}').and_then(|it| it.split_once("={")) {
                Some((name, parameter)) => queries.push((name.to_owned(), parameter.to_owned())),
                None => fixed.push(pair),
            }
        }
        let (mut path, placeholders) = placeholders(path, warn);
        if !fixed.is_empty() {
            path += &format!("?{}", fixed.join("&"));
        }
        let route = Route::try_from(format!("{} {path}", method.as_str()))?;
        Ok(Self {
            route,
            placeholders,
            queries,
        })
    }
}

/// The path with a plain and distinct name in each placeholder.
fn placeholders(mut rest: &str, warn: impl Fn(&str)) -> (String, Vec<Placeholder>) {
    let mut path = String::new();
    let mut found: Vec<Placeholder> = Vec::new();
    while let Some((before, after)) = rest.split_once('{')
        && let Some((inside, after)) = split_at_closing_brace(after)
    {
        // Frameworks leak their own syntax: `{id:[0-9]+}`, `{name=projects/*}`, `{*path}`, `{proxy+}`.
        let (name, pattern) = inside.split_once([':', '=']).unwrap_or((inside, ""));
        let parameter = name.trim_matches(['*', '+', '?', ' ']);
        let has_segments = name.contains(['*', '+'])
            || pattern.contains("/*")
            || [".*", ".+", "**"].contains(&pattern.trim());
        let stem = if parameter.is_empty() {
            "value"
        } else {
            parameter
        };
        let mut wire = stem.to_owned();
        if found.iter().any(|it| it.wire == wire) {
            warn("this path has two placeholders of one name; each becomes an argument");
            wire = format!("{stem}{}", found.len() + 1);
        }
        path += &format!("{before}{{{wire}}}");
        found.push(Placeholder {
            wire,
            parameter: parameter.to_owned(),
            has_segments,
            pattern: pattern.to_owned(),
        });
        rest = after;
    }
    (path + rest, found)
}

fn split_at_closing_brace(text: &str) -> Option<(&str, &str)> {
    let mut depth = 1;
    let end = text.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    })?;
    Some((&text[..end], &text[end + 1..]))
}

/// Warns of routes that a server may not tell apart. A spec gives those that differ only in the names of their
/// placeholders one route, in one resource.
pub(super) fn unite_lookalikes(document: &Document, sources: &mut [Source<'_>]) {
    let mut by_letters = HashMap::new();
    let mut by_shape = HashMap::new();
    for source in sources {
        let shape = source.path.route.shape();
        let first = *by_letters
            .entry((source.method, shape.to_lowercase()))
            .or_insert(source.written_path);
        if first != source.written_path {
            document.findings.enter(source.subject());
            let message =
                format!("a server may not tell this path from `{first}`; both are imported");
            document.findings.warn(source.item, message);
        }
        let (resource, route) = (by_shape.entry((source.method, shape)))
            .or_insert_with(|| (source.resource.clone(), source.path.route.clone()));
        source.resource.clone_from(resource);
        source.path.route.clone_from(route);
        for (placeholder, wire) in source
            .path
            .placeholders
            .iter_mut()
            .zip(route.placeholders())
        {
            wire.clone_into(&mut placeholder.wire);
        }
    }
}
