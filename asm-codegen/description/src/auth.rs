//! The ways to authenticate.

use serde::{Deserialize, Serialize};

/// One way to authenticate.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Auth {
    /// The kind of credentials.
    pub scheme: Scheme,
    /// For a key: the header that carries it.
    pub header: Option<String>,
    /// For a key: the query parameter that carries it.
    pub query: Option<String>,
    /// For a key: the cookie that carries it.
    pub cookie: Option<String>,
    /// For a key in a header: the text before it, such as `"token "` with its space.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prefix: Option<String>,
    /// For OAuth: where tokens come from. It is a URL, or a path on the client's host.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub token_url: Option<String>,
    /// For OAuth: where a refresh token is sent, if not to `token_url`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub refresh_url: Option<String>,
    /// What the credentials are, or where to get them.
    pub doc: Option<String>,
}

impl Auth {
    /// This scheme, with no other key.
    pub fn of(scheme: Scheme) -> Self {
        Self {
            scheme,
            header: None,
            query: None,
            cookie: None,
            prefix: None,
            token_url: None,
            refresh_url: None,
            doc: None,
        }
    }

    /// Each of `header`, `query` and `cookie` that is given, with its value. A key has exactly one.
    pub fn places(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let places = [
            ("header", &self.header),
            ("query", &self.query),
            ("cookie", &self.cookie),
        ];
        (places.into_iter()).filter_map(|(place, name)| Some((place, name.as_deref()?)))
    }

    /// What an operation's `credentials` call it: `bearer`, `basic`, or a key's place, as in `header X-Key`.
    ///
    /// It says what is sent, so renaming the builder's method does not affect it.
    pub fn label(&self) -> String {
        match (self.scheme, self.places().next()) {
            (_, Some((place, name))) => format!("{place} {name}"),
            (Scheme::Oauth2 | Scheme::Powerflex, None) => "bearer".to_owned(),
            (scheme, None) => format!("{scheme:?}").to_lowercase(),
        }
    }

    /// What is sent, to follow "sends" in a sentence.
    pub fn describe(&self) -> String {
        match (self.scheme, self.places().next()) {
            (Scheme::Bearer, _) => "a bearer token in the `Authorization` header".to_owned(),
            (Scheme::Basic, _) => "a user and a password by HTTP Basic authentication".to_owned(),
            (Scheme::Key, Some(("query", name))) => {
                format!("a key in the query parameter `{name}`")
            }
            (Scheme::Key, Some((place, name))) => {
                let prefix = self
                    .prefix
                    .iter()
                    .map(|prefix| format!(", after `{}`", prefix.trim()));
                format!("a key in the {place} `{name}`{}", String::from_iter(prefix))
            }
            (Scheme::Oauth2, _) => "bearer tokens that it gets by OAuth 2, and renews".to_owned(),
            (Scheme::Powerflex, _) => {
                "bearer tokens that it gets by PowerFlex Manager's login, and renews".to_owned()
            }
            (Scheme::Key, None) => "a key".to_owned(),
            (Scheme::Asm, _) => "a signature, after a login".to_owned(),
        }
    }
}

/// A kind of credentials.
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Scheme {
    /// A token, sent as `Authorization: Bearer …`.
    Bearer,
    /// A user and a password, sent by HTTP Basic authentication.
    Basic,
    /// A key, sent in a header, a query parameter or a cookie.
    Key,
    /// Bearer tokens that the client gets by OAuth 2.
    Oauth2,
    /// Bearer tokens that the client gets by PowerFlex Manager's login.
    Powerflex,
    /// ASM's login and signing. It cannot be combined with another scheme.
    Asm,
}

impl Scheme {
    /// Whether the builder's method takes a user and a password.
    pub fn takes_password(self) -> bool {
        matches!(self, Self::Basic | Self::Powerflex | Self::Asm)
    }
}
