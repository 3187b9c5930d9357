//! Matches a path against a route, and finds the values of its placeholders.

use std::cmp::Reverse;

use asm_description::{Location, Operation, Style};

/// A method and a path with placeholders, whose names do not count.
#[derive(Debug)]
pub(crate) struct Pattern {
    pub method: String,
    /// The fixed text around each placeholder: one piece more than there are placeholders.
    pieces: Vec<String>,
    /// For each placeholder, whether its value may hold slashes.
    spans_segments: Vec<bool>,
    /// The pairs that the query must have.
    query: Vec<String>,
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        (&self.method, &self.pieces, &self.query) == (&other.method, &other.pieces, &other.query)
    }
}

impl Pattern {
    pub fn new(method: &str, path: &str) -> Self {
        let (path, query) = path.split_once('?').unwrap_or((path, ""));
        let pieces = Vec::from_iter(path.split(['{', '}']).step_by(2).map(str::to_owned));
        Self {
            method: method.to_owned(),
            spans_segments: vec![false; pieces.len() - 1],
            pieces,
            query: query.split_terminator('&').map(str::to_owned).collect(),
        }
    }

    pub fn of(operation: &Operation) -> Self {
        let route = &operation.route;
        let mut pattern = Self::new(route.method.as_str(), &route.path());
        for (spans, name) in pattern.spans_segments.iter_mut().zip(route.placeholders()) {
            *spans = (operation.inputs_in(Location::Path))
                .any(|input| input.wire == name && input.style == Some(Style::Segments));
        }
        pattern
    }

    /// Sorts the more specific pattern first: `/users/count`, `/users/{id}.json`, then `/users/{id}`.
    pub fn rank(&self) -> impl Ord + use<> {
        let segment_rank =
            |segment: &str| usize::from(segment.contains("{}")) + usize::from(segment == "{}");
        let segments = Vec::from_iter(self.sample_path().split('/').map(segment_rank));
        // A value with slashes could swallow the rest of a longer route, so those come last, the longest first.
        let spanning = self
            .spans_segments
            .contains(&true)
            .then_some(Reverse(segments.len()));
        (spanning, segments, self.query.is_empty())
    }

    /// A path that it matches, with `{}` for each placeholder.
    pub fn sample_path(&self) -> String {
        self.pieces.join("{}")
    }

    pub fn matches(&self, method: &str, path: &str) -> bool {
        self.method == method && self.values(path).is_some()
    }

    pub fn matches_query(&self, query: &str) -> bool {
        (self.query.iter()).all(|wanted| query.split('&').any(|pair| pair == wanted))
    }

    /// The value of each placeholder, still escaped. `None` if the path does not match.
    pub fn values<'a>(&self, path: &'a str) -> Option<Vec<&'a str>> {
        let mut values = Vec::new();
        let rest = path.strip_prefix(&self.pieces[0])?;
        self.take_values(rest, &mut values).then_some(values)
    }

    /// Tries the longest value first, so that `{name}.{type}` splits `a.b.c` at its last dot.
    fn take_values<'a>(&self, rest: &'a str, values: &mut Vec<&'a str>) -> bool {
        let Some(piece) = self.pieces.get(values.len() + 1) else {
            return rest.is_empty();
        };
        let slash = rest
            .find('/')
            .filter(|_| !self.spans_segments[values.len()]);
        for length in (1..=slash.unwrap_or(rest.len())).rev() {
            if let Some((value, after)) = rest.split_at_checked(length)
                && let Some(after) = after.strip_prefix(piece)
            {
                values.push(value);
                if self.take_values(after, values) {
                    return true;
                }
                values.pop();
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_with_slashes_does_not_swallow_a_longer_route() {
        let spanning = |path| Pattern {
            spans_segments: vec![true],
            ..Pattern::new("GET", path)
        };
        let (commit, status) = (
            spanning("/commits/{ref}"),
            spanning("/commits/{ref}/status"),
        );
        assert!(status.rank() < commit.rank());
        assert_eq!(status.values("/commits/a/b/status"), Some(vec!["a/b"]));
    }
}
