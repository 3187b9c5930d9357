//! Finds the operation that a method and a path ask for.

use std::borrow::Cow;
use std::sync::LazyLock;

use crate::api::{API, Kind, Login, Operation, Resource};
use crate::api_error::ApiError;
use crate::error::Cause;
use crate::{ApplianceKind, Builder, Error};

/// An operation of the spec, or a step of a login that lies outside the spec and its base path.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Route {
    Spec(&'static Resource, &'static Operation),
    Bearer(Bearer),
    Gateway(Gateway),
}

/// The login service of PowerFlex Manager 4.x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Bearer {
    Login,
    Refresh,
    Logout,
}

/// The calls by which Dell's Python client finds out that it must use the bearer login.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Gateway {
    Login,
    Version,
}

impl Route {
    /// The method and the path template.
    pub fn name(self) -> &'static str {
        match self {
            Self::Spec(_, operation) => &operation.route,
            Self::Bearer(Bearer::Login) => "POST /rest/auth/login",
            Self::Bearer(Bearer::Refresh) => "POST /rest/auth/update-token",
            Self::Bearer(Bearer::Logout) => "POST /rest/auth/logout",
            Self::Gateway(Gateway::Login) => "GET /api/login",
            Self::Gateway(Gateway::Version) => "GET /api/version",
        }
    }

    /// Whether it belongs to logging in or out, and so needs no signature.
    pub fn is_login(self) -> bool {
        match self {
            Self::Spec(_, operation) => operation.unsigned,
            Self::Bearer(_) | Self::Gateway(_) => true,
        }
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

/// Sorted so that literal segments match first: `/ManagedDevice/count` before `/ManagedDevice/{refId}`.
static ROUTES: LazyLock<Vec<(Pattern, Route)>> = LazyLock::new(|| {
    let spec = API.resources.iter().flat_map(|resource| {
        let operations = resource.operations.iter();
        operations.map(move |operation| Route::Spec(resource, operation))
    });
    let bearer = [Bearer::Login, Bearer::Refresh, Bearer::Logout].map(Route::Bearer);
    let gateway = [Gateway::Login, Gateway::Version].map(Route::Gateway);
    let with_pattern = |route: Route| {
        let (method, path) = route.name().split_once(' ')?;
        Some((Pattern::new(method, path), route))
    };
    let all = spec.chain(bearer).chain(gateway);
    let mut routes: Vec<_> = all.filter_map(with_pattern).collect();
    routes.sort_by_cached_key(|(pattern, _)| {
        Vec::from_iter(pattern.segments.iter().map(Option::is_none))
    });
    routes
});

/// The operation of the spec at a path below the base path.
pub(crate) fn operation_at(method: &str, relative_path: &str) -> Option<Route> {
    let mut spec = ROUTES
        .iter()
        .filter(|(_, it)| matches!(it, Route::Spec(..)));
    let found = spec.find(|(pattern, _)| pattern.matches(method, relative_path));
    found.map(|(_, route)| *route)
}

/// The routes of one simulator.
#[derive(Clone, Debug)]
pub(crate) struct Router {
    kind: ApplianceKind,
    /// Empty, or with a slash at the start and none at the end.
    base_path: String,
    /// The kind whose spelling of routes it reads: its own, or else the one that the base path implies.
    spelt_as: Option<&'static Kind>,
}

impl Router {
    pub fn new(settings: &Builder) -> Result<Self, Error> {
        let kind = settings.appliance;
        let of_kind = kind.facts().and_then(|facts| facts.base_path.as_ref());
        let given = (settings.base_path.as_ref().or(of_kind)).unwrap_or(&API.base_path);
        let mut base_path = String::new();
        for segment in given.trim_matches('/').split_terminator('/') {
            let is_plain = |c: char| c.is_ascii_alphanumeric() || "-._~".contains(c);
            if matches!(segment, "" | "." | "..") || !segment.chars().all(is_plain) {
                return Err(Error::new(Cause::BasePath(given.clone())));
            }
            base_path.extend(["/", segment]);
        }
        let is_implied = |facts: &&Kind| {
            (facts.base_path.as_ref()).is_some_and(|own| own.eq_ignore_ascii_case(&base_path))
        };
        let spelt_as = kind.facts().or(API.kinds.values().find(is_implied));
        Ok(Self {
            kind,
            base_path,
            spelt_as,
        })
    }

    /// The path at which a job's status is served.
    pub fn job_status_path(&self, job: &str) -> String {
        let own = self.own_spelling("/JobHistory").unwrap_or("/JobHistory");
        format!("{}{own}/{job}/status", self.base_path)
    }

    /// The path as the spec has it: without the base path, and in the spec's spelling.
    pub fn spec_path<'a>(&self, path: &'a str) -> Cow<'a, str> {
        self.in_spec_spelling(self.below_base_path(path).unwrap_or(path))
    }

    pub fn resolve(&self, method: &str, path: &str) -> Result<Route, ApiError> {
        let relative = (self.below_base_path(path))
            .filter(|relative| self.own_spelling(first_segment(relative)).is_none())
            .map(|relative| self.in_spec_spelling(relative));
        let mut has_other_method = false;
        for (pattern, route) in self.routes() {
            let path = match route {
                Route::Spec(..) => relative.as_deref(),
                Route::Bearer(_) | Route::Gateway(_) => Some(self.trim_final_slash(path)),
            };
            if path.is_some_and(|path| pattern.matches_path(path)) {
                if pattern.method != method {
                    has_other_method |= !self.lacks(*route);
                } else if self.lacks(*route) {
                    let message = format!("This kind of appliance has no route {}", route.name());
                    return Err(ApiError::violates_spec(404, message));
                } else {
                    return Ok(*route);
                }
            }
        }
        let status = if has_other_method { 405 } else { 404 };
        let message = format!("The spec has no route {method} {path}");
        Err(ApiError::violates_spec(status, message))
    }

    /// Parses a method and a path, which may start with the base path.
    pub fn pattern(&self, text: &str) -> Option<Pattern> {
        let (method, path) = text.split_once(' ')?;
        let is_method = !method.is_empty() && method.bytes().all(|c| c.is_ascii_uppercase());
        let is_path = path.starts_with('/') && !path.contains(['?', ' ']);
        (is_method && is_path).then(|| Pattern::new(method, &self.spec_path(path)))
    }

    /// The route that equals the pattern, ignoring the names of placeholders.
    pub fn matching_route(&self, pattern: &Pattern) -> Option<Route> {
        let same = self.routes().find(|(known, _)| known == pattern);
        same.map(|(_, route)| *route)
    }

    /// Whether a route serves the paths that fit the pattern.
    pub fn serves(&self, pattern: &Pattern) -> bool {
        let segments = pattern.segments.iter();
        let path = Vec::from_iter(segments.map(|word| word.as_deref().unwrap_or("{}"))).join("/");
        self.routes()
            .any(|(known, _)| known.matches(&pattern.method, &path))
    }

    fn routes(&self) -> impl Iterator<Item = &'static (Pattern, Route)> {
        let has_gateway = self.kind.has_gateway();
        ROUTES
            .iter()
            .filter(move |(_, it)| has_gateway || !matches!(it, Route::Gateway(_)))
    }

    fn lacks(&self, route: Route) -> bool {
        self.kind.facts().is_some_and(|facts| match route {
            Route::Spec(_, operation) => facts.lacks.contains(&operation.route),
            Route::Bearer(_) | Route::Gateway(_) => facts.login != Some(Login::Bearer),
        })
    }

    /// The only spelling of a first segment that it accepts, if that is not the spec's.
    fn own_spelling(&self, segment: &str) -> Option<&'static str> {
        Some(self.kind.facts()?.spellings.get(segment)?)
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
        let is_base_path = match self.kind.has_loose_paths() {
            true => prefix.eq_ignore_ascii_case(&self.base_path),
            false => prefix == self.base_path,
        };
        (is_base_path && rest.starts_with('/')).then(|| self.trim_final_slash(rest))
    }

    fn trim_final_slash<'a>(&self, path: &'a str) -> &'a str {
        let trimmed = path.strip_suffix('/');
        trimmed
            .filter(|_| self.kind.has_loose_paths())
            .unwrap_or(path)
    }
}

/// With its slash: `/User` of `/User/7`.
fn first_segment(path: &str) -> &str {
    let end = path.match_indices('/').nth(1);
    end.map_or(path, |(end, _)| &path[..end])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(method: &str, path: &str) -> Result<&'static str, u16> {
        let route = Router::new(&Builder::default())
            .unwrap()
            .resolve(method, path);
        route.map(Route::name).map_err(|error| error.status)
    }

    #[test]
    fn a_word_wins_over_a_placeholder() {
        let count = found("GET", "/Api/V1/ManagedDevice/count");
        assert_eq!(count, Ok("GET /ManagedDevice/count"));
        let device = found("GET", "/Api/V1/ManagedDevice/a%2Fb");
        assert_eq!(device, Ok("GET /ManagedDevice/{refId}"));
    }

    #[test]
    fn near_misses_are_refused() {
        assert_eq!(found("GET", "/ManagedDevice"), Err(404));
        assert_eq!(found("GET", "/Api/V1/ManagedDevice/"), Err(404));
        assert_eq!(found("POST", "/Api/V1/rest/auth/login"), Err(404));
        assert_eq!(found("POST", "/Api/V1/NTP"), Err(405));
    }
}
