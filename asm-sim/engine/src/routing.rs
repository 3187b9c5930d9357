//! Finds the operation that a method and a path ask for.

use std::borrow::Cow;

use asm_description::{Api, ApiKind, Operation, Resource};

use crate::api_error::ApiError;
use crate::error::{Cause, Error};
use crate::settings::Settings;

/// An operation of the description, or a step of a login that lies outside it and its base path.
pub(crate) struct Route {
    /// The method and the path, with its placeholders.
    pub name: String,
    pub operation: Option<(&'static Resource, &'static Operation)>,
    pattern: Pattern,
    /// Whether the simulated kind has it.
    is_served: bool,
}

impl Route {
    fn new(
        name: String,
        operation: Option<(&'static Resource, &'static Operation)>,
        is_served: bool,
    ) -> Self {
        let (method, path) = name.split_once(' ').unwrap_or_default();
        Self {
            pattern: Pattern::new(method, path),
            name,
            operation,
            is_served,
        }
    }

    /// Whether it needs no credentials, as a login does not.
    pub fn is_login(&self) -> bool {
        (self.operation).is_none_or(|(_, operation)| operation.unsigned)
    }
}

/// A method and a path in which `None` stands for any segment.
#[derive(Debug, PartialEq)]
pub(crate) struct Pattern {
    method: String,
    segments: Vec<Option<String>>,
}

impl Pattern {
    fn new(method: &str, path: &str) -> Self {
        let segment = |text: &str| (!text.starts_with('{')).then(|| text.to_owned());
        Self {
            method: method.to_owned(),
            segments: path.split('/').map(segment).collect(),
        }
    }

    pub fn matches(&self, method: &str, path: &str) -> bool {
        self.method == method && self.matches_path(path)
    }

    fn matches_path(&self, path: &str) -> bool {
        let mut given = path.split('/');
        let fits = |wanted: &Option<String>| match (wanted, given.next()) {
            (Some(word), Some(segment)) => word == segment,
            (None, Some(segment)) => !segment.is_empty(),
            (_, None) => false,
        };
        self.segments.iter().all(fits) && given.next().is_none()
    }
}

/// The routes of one simulator.
pub(crate) struct Router {
    pub api: &'static Api,
    pub settings: Settings,
    /// Sorted so that literal segments match first: `/users/count` before `/users/{id}`.
    routes: Vec<Route>,
    /// Empty, or with a slash at the start and none at the end.
    base_path: String,
    /// The kind whose spelling of routes it reads: its own, or else the one that the base path implies.
    spelt_as: Option<&'static ApiKind>,
}

impl Router {
    pub fn new(
        api: &'static Api,
        settings: &Settings,
        logins: &[(&str, bool)],
    ) -> Result<Self, Error> {
        let kind = settings.kind;
        let of_kind = kind.and_then(|kind| kind.base_path.as_ref());
        let given = (settings.base_path.as_ref().or(of_kind)).unwrap_or(&api.base_path);
        let mut base_path = String::new();
        for segment in given.trim_matches('/').split_terminator('/') {
            let is_plain = |c: char| c.is_ascii_alphanumeric() || "-._~".contains(c);
            if matches!(segment, "" | "." | "..") || !segment.chars().all(is_plain) {
                return Err(Error::new(Cause::BasePath(given.clone())));
            }
            base_path.extend(["/", segment]);
        }
        let mut routes = Vec::new();
        for resource in &api.resources {
            routes.extend(resource.originals().map(|operation| {
                let is_served = kind.is_none_or(|kind| !kind.lacks.contains(&operation.route));
                let name = operation.route.to_string();
                Route::new(name, Some((resource, operation)), is_served)
            }));
        }
        let login = |&(name, is_served): &(&str, bool)| Route::new(name.into(), None, is_served);
        routes.extend(logins.iter().map(login));
        routes.sort_by_cached_key(|route| {
            Vec::from_iter(route.pattern.segments.iter().map(Option::is_none))
        });
        let is_implied = |kind: &&ApiKind| {
            (kind.base_path.as_ref()).is_some_and(|own| own.eq_ignore_ascii_case(&base_path))
        };
        Ok(Self {
            api,
            settings: settings.clone(),
            routes,
            spelt_as: kind.or(api.kinds.iter().find(is_implied)),
            base_path,
        })
    }

    /// The path as the spec has it: without the base path, and in the spec's spelling.
    pub fn spec_path<'a>(&self, path: &'a str) -> Cow<'a, str> {
        self.in_spec_spelling(self.below_base_path(path).unwrap_or(path))
    }

    /// The reverse of [`spec_path`](Self::spec_path).
    pub fn served_path(&self, path: &str) -> String {
        let first = first_segment(path);
        let own = self.own_spelling(first).unwrap_or(first);
        format!("{}{own}{}", self.base_path, &path[first.len()..])
    }

    pub fn resolve(&self, method: &str, path: &str) -> Result<&Route, ApiError> {
        let relative = (self.below_base_path(path))
            .filter(|relative| self.own_spelling(first_segment(relative)).is_none())
            .map(|relative| self.in_spec_spelling(relative));
        let mut has_other_method = false;
        for route in &self.routes {
            let path = match route.operation {
                Some(_) => relative.as_deref(),
                None => Some(self.trim_final_slash(path)),
            };
            if path.is_some_and(|path| route.pattern.matches_path(path)) {
                if route.pattern.method != method {
                    has_other_method |= route.is_served;
                } else if route.is_served {
                    return Ok(route);
                } else {
                    let message = format!("This kind of appliance has no route {}", route.name);
                    return Err(ApiError::violates_spec(404, message));
                }
            }
        }
        let status = if has_other_method { 405 } else { 404 };
        let message = format!("The spec has no route {method} {path}");
        Err(ApiError::violates_spec(status, message))
    }

    /// The operation at a [`spec_path`](Self::spec_path), even if the simulated kind lacks it.
    pub fn operation_at(
        &self,
        method: &str,
        path: &str,
    ) -> Option<(&'static Resource, &'static Operation)> {
        let mut routes = self.routes.iter();
        routes.find_map(|route| {
            route
                .operation
                .filter(|_| route.pattern.matches(method, path))
        })
    }

    /// Parses a method and a path, which may start with the base path.
    pub fn pattern(&self, text: &str) -> Option<Pattern> {
        let (method, path) = text.split_once(' ')?;
        let is_method = !method.is_empty() && method.bytes().all(|c| c.is_ascii_uppercase());
        let is_path = path.starts_with('/') && !path.contains(['?', ' ']);
        (is_method && is_path).then(|| Pattern::new(method, &self.spec_path(path)))
    }

    /// The route that equals the pattern, ignoring the names of placeholders.
    pub fn matching_route(&self, pattern: &Pattern) -> Option<&Route> {
        self.routes.iter().find(|route| route.pattern == *pattern)
    }

    /// Whether a route serves the paths that fit the pattern.
    pub fn serves(&self, pattern: &Pattern) -> bool {
        let segments = pattern.segments.iter();
        let path = Vec::from_iter(segments.map(|word| word.as_deref().unwrap_or("{}"))).join("/");
        (self.routes.iter()).any(|route| route.pattern.matches(&pattern.method, &path))
    }

    /// The only spelling of a first segment that it accepts, if that is not the spec's.
    fn own_spelling(&self, segment: &str) -> Option<&'static str> {
        Some(self.settings.kind?.spellings.get(segment)?)
    }

    fn in_spec_spelling<'a>(&self, relative: &'a str) -> Cow<'a, str> {
        let first = first_segment(relative);
        let mut spellings = self.spelt_as.iter().flat_map(|kind| &kind.spellings);
        match spellings.find(|(_, own)| *own == first) {
            Some((usual, _)) => relative.replacen(first, usual, 1).into(),
            None => relative.into(),
        }
    }

    fn below_base_path<'a>(&self, path: &'a str) -> Option<&'a str> {
        let (prefix, rest) = path.split_at_checked(self.base_path.len())?;
        let is_base_path = prefix == self.base_path
            || (self.settings.loose_paths && prefix.eq_ignore_ascii_case(&self.base_path));
        (is_base_path && rest.starts_with('/')).then(|| self.trim_final_slash(rest))
    }

    fn trim_final_slash<'a>(&self, path: &'a str) -> &'a str {
        let trimmed = path.strip_suffix('/');
        trimmed
            .filter(|_| self.settings.loose_paths)
            .unwrap_or(path)
    }
}

/// With its slash: `/users` of `/users/7`.
fn first_segment(path: &str) -> &str {
    let end = path.match_indices('/').nth(1);
    end.map_or(path, |(end, _)| &path[..end])
}
