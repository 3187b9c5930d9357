//! Finds the operation behind a path that a user typed.

use std::cmp::Reverse;

use asm_description::{Operation, Type};
use asm_runtime::__private::ApiKind;
use asm_runtime::Value;
use percent_encoding::percent_decode_str;

use super::Described;

/// A method and a path, to be compared with the routes of the spec.
pub struct RouteMatcher {
    described: &'static Described,
    method: String,
    /// Decoded, and without the base path.
    segments: Vec<String>,
}

impl RouteMatcher {
    /// `path` has no query, and may start with the base path.
    pub fn new(described: &'static Described, method: &str, path: &str, base_path: &str) -> Self {
        let mut segments = split(path);
        let base = split(base_path.trim());
        let start = segments.get(..base.len()).unwrap_or_default();
        if start.join("/").eq_ignore_ascii_case(&base.join("/")) {
            segments.drain(..base.len());
        }
        if let Some(first) = segments.first_mut() {
            // Whichever kind's spelling it has, the spec's rules for the call must apply.
            let respelt = |path: String, kind: &ApiKind| kind.unspell(&path).into_owned();
            *first = described
                .kinds()
                .iter()
                .fold(format!("/{first}"), respelt)
                .split_off(1);
        }
        let method = method.to_ascii_uppercase();
        Self {
            described,
            method,
            segments,
        }
    }

    /// The matching operation, unless that is ambiguous. A fixed word wins over a placeholder.
    /// Among the variants of one route, the one that `body` fits best wins, and in a tie the original.
    pub fn operation(&self, body: &Value) -> Option<&'static Operation> {
        let exact = |word: &str, segment: &str| word == segment;
        let found = self.matching(exact).min_by_key(|operation| {
            (
                placeholders(operation),
                Reverse(self.fit(body, operation)),
                operation.variant_of.is_some(),
            )
        })?;
        // In `/Pool/Export`, the server may see the word `export` and not an id.
        let closest = self.matching(is_alike).map(placeholders).min();
        (closest == Some(placeholders(found))).then_some(found)
    }

    /// The values that the path gives to the placeholders of a matching operation.
    pub fn ids(&self, operation: &Operation) -> Vec<String> {
        let pairs = split(&operation.route.path())
            .into_iter()
            .zip(&self.segments);
        let values = pairs.filter(|(word, _)| word.starts_with('{'));
        values.map(|(_, value)| value.clone()).collect()
    }

    /// Every operation that would match if the server is lenient about spelling.
    pub fn lookalikes(&self) -> impl Iterator<Item = &'static Operation> {
        self.matching(is_alike)
    }

    fn matching(&self, same: fn(&str, &str) -> bool) -> impl Iterator<Item = &'static Operation> {
        let operations = self.described.api.calls().map(|(_, operation)| operation);
        operations.filter(move |operation| {
            let words = split(&operation.route.path());
            let fits =
                |(word, segment): (&String, &String)| word.starts_with('{') || same(word, segment);
            operation.route.method.as_str() == self.method
                && words.len() == self.segments.len()
                && words.iter().zip(&self.segments).all(fits)
        })
    }

    /// How much of a body the operation's own body accounts for.
    fn fit(&self, body: &Value, operation: &Operation) -> usize {
        match operation.body().map(|input| &input.ty) {
            Some(Type::Model(name)) => {
                let properties = &self.described.api.models[name.as_str()].properties;
                let is_known = |name: &str| properties.iter().any(|property| property.wire == name);
                body.members().filter(|(name, _)| is_known(name)).count()
            }
            Some(Type::List(_)) => usize::from(body.as_list().is_some()),
            _ => 0,
        }
    }
}

fn split(path: &str) -> Vec<String> {
    let segments = path.split('/').filter(|segment| !segment.is_empty());
    let decode = |segment| percent_decode_str(segment).decode_utf8_lossy().into_owned();
    segments.map(decode).collect()
}

fn placeholders(operation: &Operation) -> Vec<bool> {
    operation
        .route
        .path()
        .split('/')
        .map(|word| word.starts_with('{'))
        .collect()
}

/// Servers may ignore case, surrounding spaces, and anything after a semicolon.
fn is_alike(word: &str, segment: &str) -> bool {
    let start = segment.split(';').next().unwrap_or_default();
    word.eq_ignore_ascii_case(start.trim())
}
