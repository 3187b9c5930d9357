//! Finds the operation that a method and a path ask for.

use std::borrow::Cow;

use asm_description::{Api, ApiKind, Operation, Resource};

use crate::api_error::ApiError;
use crate::error::{Cause, Error};
use crate::pattern::Pattern;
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
            pattern: operation.map_or_else(
                || Pattern::new(method, path),
                |(_, operation)| Pattern::of(operation),
            ),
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

/// The routes of one simulator.
pub(crate) struct Router {
    pub api: &'static Api,
    pub settings: Settings,
    /// Sorted so that literal segments match first: `/users/count` before `/users/{id}`.
    routes: Vec<Route>,
    /// Empty, or with a slash at the start and none at the end.
    base_path: String,
    /// The base paths of the operations that have a server of their own, the longest first.
    other_bases: Vec<&'static str>,
    /// The kind whose spelling of routes it reads: its own, or else the one that the base path implies.
    spelt_as: Option<&'static ApiKind>,
}

impl Router {
    pub fn new(
        api: &'static Api,
        settings: &Settings,
        logins: Vec<(String, bool)>,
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
        routes.extend(
            logins
                .into_iter()
                .map(|(name, is_served)| Route::new(name, None, is_served)),
        );
        routes.sort_by_cached_key(|route| route.pattern.rank());
        let servers = api
            .operations()
            .filter_map(|operation| operation.server.as_deref());
        let mut other_bases =
            Vec::from_iter(servers.map(|server| path_of(server).trim_end_matches('/')));
        other_bases.sort_by_key(|base| std::cmp::Reverse(base.len()));
        let is_implied = |kind: &&ApiKind| {
            (kind.base_path.as_ref()).is_some_and(|own| own.eq_ignore_ascii_case(&base_path))
        };
        Ok(Self {
            api,
            settings: settings.clone(),
            routes,
            spelt_as: kind.or(api.kinds.iter().find(is_implied)),
            base_path,
            other_bases,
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

    pub fn resolve(&self, method: &str, path: &str, query: &str) -> Result<&Route, ApiError> {
        let relative = (self.below_base_path(path))
            .filter(|relative| self.own_spelling(first_segment(relative)).is_none())
            .map(|relative| self.in_spec_spelling(relative));
        let mut has_other_method = false;
        for route in &self.routes {
            let path = match route.operation {
                Some(_) => relative.as_deref(),
                None => Some(self.trim_final_slash(path)),
            };
            if path.is_some_and(|path| route.pattern.values(path).is_some())
                && route.pattern.matches_query(query)
            {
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
        let is_path = path.starts_with('/') && !path.contains(' ');
        let pattern =
            (is_method && is_path).then(|| Pattern::new(method, &self.spec_path(path)))?;
        // Only a route of the spec can have a query.
        (!path.contains('?') || self.matching_route(&pattern).is_some()).then_some(pattern)
    }

    /// The route that equals the pattern, ignoring the names of placeholders.
    pub fn matching_route(&self, pattern: &Pattern) -> Option<&Route> {
        self.routes.iter().find(|route| route.pattern == *pattern)
    }

    /// Whether a route serves the paths that fit the pattern.
    pub fn serves(&self, pattern: &Pattern) -> bool {
        let path = pattern.sample_path();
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
        let below = |base: &str| {
            let (prefix, rest) = path.split_at_checked(base.len())?;
            let is_base =
                prefix == base || (self.settings.loose_paths && prefix.eq_ignore_ascii_case(base));
            (is_base && rest.starts_with('/')).then(|| self.trim_final_slash(rest))
        };
        let bases = [
            self.other_bases.iter().find_map(|base| below(base)),
            below(&self.base_path),
        ];
        bases.into_iter().flatten().min_by_key(|rest| rest.len())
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

/// The path of a URL, or a path as it is.
pub(crate) fn path_of(url: &str) -> &str {
    url.split_once("://").map_or(url, |(_, rest)| {
        rest.find('/').map_or("", |start| &rest[start..])
    })
}
