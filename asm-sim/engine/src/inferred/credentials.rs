//! Checks that a call carries a credential that it names, and answers logins.

use std::collections::HashSet;

use asm_description::{Api, Auth, Operation, Scheme};
use base64::prelude::{BASE64_STANDARD, Engine};
use jiff::Timestamp;
use serde_json::{Value, json};

use crate::api_error::ApiError;
use crate::http::{Reply, Request, pairs};
use crate::layer::Sessions;
use crate::routing::path_of;

/// The routes of the login that trades a password for tokens.
const PASSWORD_LOGIN: [&str; 3] = [
    "/rest/auth/login",
    "/rest/auth/update-token",
    "/rest/auth/logout",
];

pub(super) struct Credentials {
    pub api: &'static Api,
    /// The tokens, keys and passwords that are accepted. If there are none, any is.
    pub secrets: Vec<String>,
    /// The caller's name, where a credential has none.
    pub user: String,
    pub issued: HashSet<String>,
    pub random: fastrand::Rng,
}

impl Credentials {
    fn entries(&self) -> impl Iterator<Item = &'static Auth> + use<> {
        self.api.auth.iter().flat_map(|all| all.values())
    }

    fn accepts(&self, secret: &str) -> bool {
        !secret.is_empty()
            && (self.secrets.is_empty()
                || self.secrets.iter().any(|known| known == secret)
                || self.issued.contains(secret))
    }
}

/// The user, if the credential names one, and the secret.
fn carried(request: &Request, auth: &Auth) -> Option<(Option<String>, String)> {
    let after = |word: &str| {
        let (scheme, rest) = request.header("authorization")?.split_once(' ')?;
        scheme.eq_ignore_ascii_case(word).then_some(rest.trim())
    };
    let secret = match (auth.scheme, auth.places().next()) {
        (_, Some(("header", name))) => request
            .header(name)?
            .strip_prefix(auth.prefix.as_deref().unwrap_or_default())?,
        (_, Some(("query", name))) => request.parameter(name)?,
        (_, Some((_, name))) => request.cookie(name)?,
        (Scheme::Basic, None) => {
            let pair = String::from_utf8(BASE64_STANDARD.decode(after("basic")?).ok()?).ok()?;
            let (user, password) = pair.split_once(':')?;
            return Some((Some(user.to_owned()), password.to_owned()));
        }
        (_, None) => after("bearer")?,
    };
    Some((None, secret.to_owned()))
}

impl Sessions for Credentials {
    fn identify(
        &self,
        request: &Request,
        operation: Option<&Operation>,
        _: Timestamp,
    ) -> Result<String, ApiError> {
        let Some(operation) = operation else {
            return Ok(self.user.clone());
        };
        let is_named = |auth: &Auth| {
            operation.credentials.is_empty() || operation.credentials.contains(&auth.label())
        };
        let mut named = Vec::from_iter(self.entries().filter(|auth| is_named(auth)).cloned());
        let is_open = named.is_empty() && self.secrets.is_empty();
        if named.is_empty() {
            named = [Scheme::Bearer, Scheme::Basic].map(Auth::of).to_vec();
        }
        let given = Vec::from_iter(named.iter().filter_map(|auth| carried(request, auth)));
        match given.iter().find(|(_, secret)| self.accepts(secret)) {
            Some((user, _)) => Ok(user.clone().unwrap_or_else(|| self.user.clone())),
            None if is_open => Ok(self.user.clone()),
            None if given.is_empty() => {
                let labels = Vec::from_iter(named.iter().map(Auth::label));
                Err(ApiError::unauthorized(format!(
                    "The call needs a credential: {}",
                    labels.join(", or ")
                )))
            }
            None => Err(ApiError::unauthorized("The credential is wrong")),
        }
    }

    fn routes(&self) -> Vec<(String, bool)> {
        let urls = self
            .entries()
            .flat_map(|auth| auth.token_url.iter().chain(&auth.refresh_url));
        let has_login = self.entries().any(|auth| auth.scheme == Scheme::Powerflex);
        let paths = urls
            .map(|url| path_of(url))
            .chain(PASSWORD_LOGIN.into_iter().filter(|_| has_login));
        let route = |path: &str| {
            if path.starts_with('/') {
                format!("POST {path}")
            } else {
                format!("POST {}/{path}", self.api.base_path)
            }
        };
        paths.map(|path| (route(path), true)).collect()
    }

    /// Gives tokens to whoever sends an accepted secret, in a form, in JSON or by Basic authentication.
    fn answer(&mut self, _: &str, request: &Request, _: Timestamp) -> Result<Reply, ApiError> {
        let json: Value = serde_json::from_slice(request.body()).unwrap_or_default();
        let in_json = json
            .as_object()
            .into_iter()
            .flatten()
            .filter_map(|(name, value)| Some((name.clone(), value.as_str()?.to_owned())));
        let fields = pairs(&request.text()).into_iter().chain(in_json);
        let secrets = fields
            .filter(|(name, _)| matches!(&**name, "client_secret" | "password" | "refresh_token"))
            .map(|(_, value)| value);
        // OAuth escapes a client's secret before it encodes it.
        let basic = carried(request, &Auth::of(Scheme::Basic))
            .and_then(|(_, secret)| Some(pairs(&format!("={secret}")).pop()?.1));
        if !secrets.chain(basic).any(|secret| self.accepts(&secret)) {
            return Ok(Reply::new(401).json(json!({"error": "invalid_client"}).to_string()));
        }
        let [access, refresh] = [(); 2].map(|()| format!("{:032x}", self.random.u128(..)));
        let tokens = json!({"access_token": access, "refresh_token": refresh, "token_type": "Bearer", "expires_in": 3600});
        self.issued.extend([access, refresh]);
        Ok(Reply::new(200).json(tokens.to_string()))
    }

    fn restart(&mut self) {
        self.issued.clear();
    }
}
