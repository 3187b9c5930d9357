//! Finds the operation that a method and a path ask for.

use std::sync::LazyLock;

use crate::api::{API, Operation, Resource};
use crate::api_error::ApiError;

/// An operation of the spec, or a step of the bearer login.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Route {
    Spec(&'static Resource, &'static Operation),
    Bearer(Bearer),
}

/// The login service of PowerFlex Manager 4.x, which lies outside the spec and its base path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Bearer {
    Login,
    Refresh,
    Logout,
}

impl Route {
    /// The method and the path template.
    pub fn name(self) -> &'static str {
        match self {
            Self::Spec(_, operation) => &operation.route,
            Self::Bearer(Bearer::Login) => "POST /rest/auth/login",
            Self::Bearer(Bearer::Refresh) => "POST /rest/auth/update-token",
            Self::Bearer(Bearer::Logout) => "POST /rest/auth/logout",
        }
    }

    /// Whether it belongs to logging in or out, and so needs no signature.
    pub fn is_login(self) -> bool {
        match self {
            Self::Spec(_, operation) => operation.unsigned,
            Self::Bearer(_) => true,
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
    pub fn parse(text: &str) -> Option<Self> {
        let (method, path) = text.split_once(' ')?;
        let is_method = !method.is_empty() && method.bytes().all(|c| c.is_ascii_uppercase());
        if !is_method || !path.starts_with('/') || path.contains(['?', ' ']) {
            return None;
        }
        let segment = |text: &str| (!text.starts_with('{')).then(|| text.to_owned());
        Some(Self {
            method: method.to_owned(),
            segments: strip_base_path(path).split('/').map(segment).collect(),
        })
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
    let with_pattern = |route: Route| Some((Pattern::parse(route.name())?, route));
    let mut routes: Vec<_> = spec.chain(bearer).filter_map(with_pattern).collect();
    routes.sort_by_cached_key(|(pattern, _)| {
        Vec::from_iter(pattern.segments.iter().map(Option::is_none))
    });
    routes
});

/// Removes the base path. A path outside it is returned unchanged.
pub(crate) fn strip_base_path(path: &str) -> &str {
    path.strip_prefix(&API.base_path).unwrap_or(path)
}

pub(crate) fn resolve(method: &str, path: &str) -> Result<Route, ApiError> {
    let relative = strip_base_path(path);
    let is_outside = relative.len() == path.len();
    let mut has_other_method = false;
    for (pattern, route) in ROUTES.iter() {
        if matches!(route, Route::Bearer(_)) == is_outside && pattern.matches_path(relative) {
            if pattern.method == method {
                return Ok(*route);
            }
            has_other_method = true;
        }
    }
    let status = if has_other_method { 405 } else { 404 };
    let message = format!("The spec has no route {method} {path}");
    Err(ApiError::violates_spec(status, message))
}

/// The route that equals the pattern, ignoring the names of placeholders.
pub(crate) fn matching_route(pattern: &Pattern) -> Option<Route> {
    let same = ROUTES.iter().find(|(known, _)| known == pattern);
    same.map(|(_, route)| *route)
}

/// Whether a route serves the paths that fit the pattern.
pub(crate) fn serves(pattern: &Pattern) -> bool {
    let segments = pattern.segments.iter();
    let path = Vec::from_iter(segments.map(|word| word.as_deref().unwrap_or("{}"))).join("/");
    let mut routes = ROUTES.iter();
    routes.any(|(known, _)| known.matches(&pattern.method, &path))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(method: &str, path: &str) -> Result<&'static str, u16> {
        let route = resolve(method, path);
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
