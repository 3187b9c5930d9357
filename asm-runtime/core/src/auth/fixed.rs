//! Credentials that are sent unchanged: a bearer token, Basic, or a key.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::grant::fits_header;
use crate::transport::{Header, Request, set_parameter};
use crate::wire::Secret;

const AUTHORIZATION: KeyPlace = KeyPlace::Header("authorization");

/// The part of a request that carries a credential, with its name there.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum KeyPlace {
    /// A header.
    Header(&'static str),
    /// A query parameter.
    Query(&'static str),
    /// A cookie.
    Cookie(&'static str),
}

#[derive(Clone)]
pub(crate) struct Fixed {
    /// What a route calls it: `bearer`, `basic`, or a key's place, as in `header X-Key`.
    pub label: String,
    place: KeyPlace,
    /// The header that carries it. `None` for a key in the query.
    header: Option<Header>,
    /// What the user gave: the token, the password or the key.
    secret: Secret,
}

impl Fixed {
    pub fn bearer(token: Secret) -> Result<Self, String> {
        if !fits_header(token.expose()) {
            return Err(
                "the token is empty, or holds a space, a line end or a character outside ASCII"
                    .to_owned(),
            );
        }
        Self::new(
            super::BEARER.to_owned(),
            AUTHORIZATION,
            &format!("Bearer {}", token.expose()),
            token.clone(),
        )
    }

    pub fn basic(user: &str, password: Secret) -> Result<Self, String> {
        if user.contains(':') {
            return Err("with Basic authentication, a user name cannot hold a colon".to_owned());
        }
        let pair = BASE64_STANDARD.encode(format!("{user}:{}", password.expose()));
        Self::new(
            "basic".to_owned(),
            AUTHORIZATION,
            &format!("Basic {pair}"),
            password,
        )
    }

    /// The key is sent after `prefix`, unless it starts with that already.
    pub fn key(place: KeyPlace, prefix: &str, key: &Secret) -> Result<Self, String> {
        let text = match key.expose().split_at_checked(prefix.len()) {
            Some((start, rest)) if start.eq_ignore_ascii_case(prefix) => rest,
            _ => key.expose(),
        };
        if text.trim().is_empty() || text.contains(char::is_control) {
            return Err(
                "the key is empty, or holds a line end or another control character".to_owned(),
            );
        }
        if matches!(place, KeyPlace::Cookie(_)) && (text.contains(';') || !fits_header(text)) {
            return Err(
                "a key in a cookie cannot hold a space, a `;` or a character outside ASCII"
                    .to_owned(),
            );
        }
        let label = match place {
            KeyPlace::Header(name) => format!("header {name}"),
            KeyPlace::Query(name) => format!("query {name}"),
            KeyPlace::Cookie(name) => format!("cookie {name}"),
        };
        Self::new(label, place, &format!("{prefix}{text}"), text.into())
    }

    fn new(label: String, place: KeyPlace, value: &str, secret: Secret) -> Result<Self, String> {
        let header = match place {
            KeyPlace::Header(name) => Some(Header::new(name, value, true)?),
            KeyPlace::Cookie(name) => {
                Some(Header::new("cookie", &format!("{name}={value}"), true)?)
            }
            KeyPlace::Query(_) => None,
        };
        Ok(Self {
            label,
            place,
            header,
            secret,
        })
    }

    /// Whether it is sent as the query parameter of this name.
    #[cfg(feature = "chained-pages")]
    pub fn is_parameter(&self, name: &str) -> bool {
        matches!(self.place, KeyPlace::Query(own) if own == name)
    }

    /// A header that the call sets itself takes the place of this one.
    pub fn add_to(&self, request: &mut Request) {
        request.secrets.push(self.secret.clone());
        if let Some(header) = &self.header {
            request.add_default_header(header);
        }
        if let KeyPlace::Query(name) = self.place {
            set_parameter(&mut request.url, name, self.secret.expose());
        }
    }
}
