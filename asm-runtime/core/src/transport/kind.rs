//! What differs between the products or versions that serve one API, as static data.

use std::borrow::Cow;

use super::Route;
use crate::error::{Error, invalid_input};

/// One kind of server. The generator fills it from the spec's `api.kinds`.
#[derive(Debug)]
pub struct ApiKind {
    /// What a user chooses it by.
    pub name: &'static str,
    /// Its name for people.
    pub title: &'static str,
    /// The prefix of its routes, if not the API's own.
    pub base_path: Option<&'static str>,
    /// How a user logs in.
    pub login: Login,
    /// The domain of its own users.
    pub domain: Option<&'static str>,
    /// The first segments of paths that it spells otherwise: `("/User", "/user")`.
    pub spellings: &'static [(&'static str, &'static str)],
    /// The routes that it is not known to have, as the spec spells them: `GET /User/{id}`.
    pub lacks: &'static [&'static str],
}

/// What a password is traded for.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Login {
    /// A key that signs each request.
    Signed,
    /// A bearer token.
    Bearer,
}

impl ApiKind {
    /// The kind with this name or, without a name, the one that the base path implies.
    pub fn choose(
        kinds: &'static [Self],
        name: Option<&str>,
        base_path: Option<&str>,
    ) -> Result<Option<&'static Self>, Error> {
        let Some(name) = name.map(str::trim) else {
            let has_path = |kind: &&Self| base_path.is_some_and(|path| kind.is_implied_by(path));
            return Ok(kinds.iter().find(has_path));
        };
        let found = kinds.iter().find(|kind| kind.name == name);
        found.map(Some).ok_or_else(|| {
            let names = Vec::from_iter(kinds.iter().map(|kind| kind.name)).join(", ");
            let choice = if kinds.is_empty() { "none" } else { &names };
            invalid_input(format!(
                "{name:?} is not a kind of this API, which has: {choice}"
            ))
        })
    }

    fn is_implied_by(&self, base_path: &str) -> bool {
        let given = base_path.trim().trim_matches('/');
        (self.base_path).is_some_and(|own| own.trim_matches('/').eq_ignore_ascii_case(given))
    }

    /// A path under the base path, with or without a query, as this kind spells it.
    pub fn spell<'a>(&self, path: &'a str) -> Cow<'a, str> {
        respell(path, self.spellings.iter().copied())
    }

    /// The reverse of [`spell`](Self::spell): the path as the spec spells it.
    pub fn unspell<'a>(&self, path: &'a str) -> Cow<'a, str> {
        respell(
            path,
            self.spellings.iter().map(|&(usual, own)| (own, usual)),
        )
    }

    /// Whether it is not known to have the route. It may still have it.
    pub fn lacks(&self, route: &Route) -> bool {
        let wanted = Some((route.method, route.path));
        (self.lacks.iter()).any(|lacked| lacked.split_once(' ') == wanted)
    }
}

fn respell(
    path: &str,
    mut pairs: impl Iterator<Item = (&'static str, &'static str)>,
) -> Cow<'_, str> {
    let respelt = pairs.find_map(|(from, to)| {
        let rest = path.strip_prefix(from)?;
        (rest.is_empty() || rest.starts_with(['/', '?'])).then(|| format!("{to}{rest}"))
    });
    respelt.map_or(path.into(), Cow::from)
}
