//! The grants of OAuth 2 (RFC 6749) that need no browser.
//!
//! Each is one form that is posted through the client's own transport. The crate `oauth2` would add
//! chrono, rand and serde_json to every user's build for that.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use reqwest::Url;
use reqwest::header::{CONTENT_TYPE, HeaderValue};

use super::grant::Grant;
use super::token_request::{get_tokens, hurry, login_failure, post};
use super::{Account, Pending, Scheme};
use crate::error::{Error, invalid_input};
use crate::transport::{Header, Request, Transport, escape, may_leave};
use crate::wire::{Format, Secret};

/// How a client gets OAuth 2 tokens. Pass it to the builder's method for OAuth.
///
/// ```
/// # use asm_runtime_core::logins::OAuth;
/// let login = OAuth::client_credentials("reports", "its-secret").scopes(["pets:read"]);
/// ```
#[derive(Clone)]
#[must_use]
pub struct OAuth {
    flow: Flow,
    client_id: Option<String>,
    client_secret: Option<Secret>,
    is_secret_in_body: bool,
    parameters: Vec<(String, String)>,
    token_url: Option<String>,
    save: Option<Arc<SaveToken>>,
}

type SaveToken = AssertUnwindSafe<Box<dyn Fn(&Secret) + Send + Sync>>;

#[derive(Clone)]
enum Flow {
    ClientCredentials,
    Password(Account),
    /// The latest refresh token. Clones share it, because a server may accept each token only once.
    Refresh(Arc<Mutex<Secret>>),
}

impl OAuth {
    fn new(flow: Flow) -> Self {
        Self {
            flow,
            client_id: None,
            client_secret: None,
            is_secret_in_body: false,
            parameters: Vec::new(),
            token_url: None,
            save: None,
        }
    }

    /// Logs in as the program itself.
    pub fn client_credentials(id: impl Into<String>, secret: impl Into<Secret>) -> Self {
        Self::new(Flow::ClientCredentials)
            .client_id(id)
            .client_secret(secret)
    }

    /// Starts from a refresh token, which a person's login gave you earlier.
    pub fn refresh_token(token: impl Into<Secret>) -> Self {
        Self::new(Flow::Refresh(Arc::new(Mutex::new(token.into()))))
    }

    /// Logs in with a user's password, and then uses refresh tokens if the server gives them.
    pub fn password(user: impl Into<String>, password: impl Into<Secret>) -> Self {
        let (user, password) = (user.into(), password.into());
        Self::new(Flow::Password(Account { user, password }))
    }

    /// The id under which your program is registered.
    pub fn client_id(mut self, id: impl Into<String>) -> Self {
        self.client_id = Some(id.into());
        self
    }

    /// The secret that goes with the id. It is sent by HTTP Basic authentication.
    pub fn client_secret(mut self, secret: impl Into<Secret>) -> Self {
        self.client_secret = Some(secret.into());
        self
    }

    /// Sends the id and the secret in the form, for a server that does not take Basic authentication.
    pub fn secret_in_body(mut self) -> Self {
        self.is_secret_in_body = true;
        self
    }

    /// The scopes to ask for. Without any, the server chooses.
    pub fn scopes(self, scopes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let scopes = Vec::from_iter(scopes.into_iter().map(Into::into));
        self.parameter("scope", scopes.join(" "))
    }

    /// Sets a further field of the form, such as `audience`.
    pub fn parameter(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        let name = name.into();
        self.parameters.retain(|(earlier, _)| *earlier != name);
        self.parameters.push((name, value.into()));
        self
    }

    /// Where to get tokens, in place of the spec's address: a URL, or a path on the client's host.
    pub fn token_url(mut self, url: impl Into<String>) -> Self {
        self.token_url = Some(url.into());
        self
    }

    /// Calls `save` with each refresh token that the server gives. Store it for your program's next
    /// run, since the earlier one may no longer work.
    pub fn on_refresh_token(mut self, save: impl Fn(&Secret) + Send + Sync + 'static) -> Self {
        self.save = Some(Arc::new(AssertUnwindSafe(Box::new(save))));
        self
    }

    pub(crate) fn mistake(&self) -> Option<&'static str> {
        let is_blank = |text: &str| text.trim().is_empty();
        match (self.client_id.as_deref(), self.client_secret.as_ref()) {
            (None, Some(_)) => Some("an OAuth client's secret needs its `client_id`"),
            (Some(id), _) if is_blank(id) => Some("the OAuth client's id is empty"),
            (_, Some(secret)) if is_blank(secret.expose()) => {
                Some("the OAuth client's secret is empty")
            }
            _ => None,
        }
    }
}

impl fmt::Debug for OAuth {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter
            .debug_struct("OAuth")
            .field("client_id", &self.client_id))
        .finish_non_exhaustive()
    }
}

/// What the spec says about where tokens come from.
#[derive(Clone, Copy, Debug)]
pub struct TokenUrls {
    /// A URL, a path on the client's host or, without a first slash, a path under the base path.
    pub token: Option<&'static str>,
    /// The same for a refresh, if it goes elsewhere.
    pub refresh: Option<&'static str>,
    /// The API's usual server.
    pub usual_server: Option<&'static str>,
}

pub(crate) struct OAuthLogin(pub OAuth, pub TokenUrls);

impl OAuthLogin {
    fn url(&self, transport: &Transport, is_refresh: bool) -> Result<Url, Error> {
        let (Self(oauth, spec), endpoint) = (self, &transport.endpoint);
        let of_spec = spec.refresh.filter(|_| is_refresh).or(spec.token);
        let Some(text) = oauth.token_url.as_deref().or(of_spec) else {
            return Err(invalid_input(
                "the spec does not say where tokens come from; set `token_url`",
            ));
        };
        let mount = if text.starts_with('/') {
            &*endpoint.mount
        } else {
            ""
        };
        let url = endpoint
            .url(&format!("{}/", endpoint.base), "")
            .join(&format!("{mount}{text}"));
        let url =
            url.map_err(|error| invalid_input(format!("the token URL is unusable: {error}")))?;
        // A client for a test server or a self-hosted one must not send its secret to the vendor.
        let origin = url.origin().ascii_serialization();
        if oauth.token_url.is_none() && !may_leave(endpoint, &origin, spec.usual_server)? {
            return Err(invalid_input(format!(
                "the spec's tokens come from {origin}, but this client is not for the API's usual \
                 server; set `token_url`"
            )));
        }
        Ok(url)
    }

    /// A request for tokens. `fields` are those of the grant.
    fn request(
        &self,
        transport: &Transport,
        url: Url,
        fields: &[(&str, &str)],
    ) -> Result<Request, Error> {
        let oauth = &self.0;
        let (id, secret) = (
            oauth.client_id.as_deref(),
            oauth.client_secret.as_ref().map(Secret::expose),
        );
        let mut form = fields.to_vec();
        form.extend(
            oauth
                .parameters
                .iter()
                .map(|(name, value)| (&**name, &**value)),
        );
        let basic = id.zip(secret).filter(|_| !oauth.is_secret_in_body);
        if basic.is_none() {
            form.extend(id.map(|id| ("client_id", id)));
            form.extend(secret.map(|secret| ("client_secret", secret)));
        }
        let pairs = form
            .iter()
            .map(|(name, value)| format!("{}={}", escape(name), escape(value)));
        let body = Vec::from_iter(pairs).join("&");
        let mut request = post(transport, url, "the token URL", Format::Json, body);
        let media_type = HeaderValue::from_static("application/x-www-form-urlencoded");
        request.headers.insert(CONTENT_TYPE, media_type);
        let of_grant = fields
            .iter()
            .filter(|(name, _)| matches!(*name, "password" | "refresh_token"));
        (request.secrets).extend(
            of_grant
                .map(|(_, value)| *value)
                .chain(secret)
                .map(Secret::from),
        );
        if let Some((id, secret)) = basic {
            let pair = BASE64_STANDARD.encode(format!("{}:{}", escape(id), escape(secret)));
            let header = Header::new("authorization", &format!("Basic {pair}"), true);
            request.add_default_header(&header.map_err(invalid_input)?);
        }
        Ok(request)
    }

    async fn get(
        &self,
        transport: &Transport,
        fields: &[(&str, &str)],
        time_left: Option<Duration>,
    ) -> Result<Grant, Error> {
        let is_refresh = fields.iter().any(|(name, _)| *name == "refresh_token");
        let mut request = self.request(transport, self.url(transport, is_refresh)?, fields)?;
        hurry(&mut request, time_left);
        // A server that sees a refresh token twice may take it for stolen, and end the session.
        request.route.repeatable &= !is_refresh;
        let is_own = request.url.origin() == transport.endpoint.url("/", "").origin();
        let other = (!is_own).then(|| Transport::new(transport.settings.for_origin(&request.url)));
        let grant = get_tokens(other.transpose()?.as_ref().unwrap_or(transport), &request).await?;
        if let Some((save, token)) = self.0.save.as_ref().zip(grant.refresh_token.as_ref()) {
            save.0(token);
        }
        Ok(grant)
    }

    async fn first_grant(&self, transport: &Transport) -> Result<Grant, Error> {
        match &self.0.flow {
            Flow::ClientCredentials => {
                (self.get(transport, &[("grant_type", "client_credentials")], None)).await
            }
            Flow::Password(Account { user, password }) => {
                let fields = [
                    ("grant_type", "password"),
                    ("username", user),
                    ("password", password.expose()),
                ];
                self.get(transport, &fields, None).await
            }
            Flow::Refresh(latest) => {
                let latest = || latest.lock().unwrap_or_else(PoisonError::into_inner);
                let token = latest().clone();
                let mut grant = self.refresh(transport, &token, None).await?;
                // The session gets no refresh token, so it cannot try one and then have it sent here again.
                *latest() = grant.refresh_token.take().unwrap_or(token);
                Ok(grant)
            }
        }
    }
}

impl Scheme for OAuthLogin {
    fn log_in<'a>(&'a self, transport: &'a Transport) -> Pending<'a, Grant> {
        Box::pin(async move {
            let grant = self.first_grant(transport).await;
            grant.map_err(|error| login_failure(error, "get an OAuth token"))
        })
    }

    fn refresh<'a>(
        &'a self,
        transport: &'a Transport,
        token: &'a Secret,
        time_left: Option<Duration>,
    ) -> Pending<'a, Grant> {
        Box::pin(async move {
            let fields = [
                ("grant_type", "refresh_token"),
                ("refresh_token", token.expose()),
            ];
            let mut grant = self.get(transport, &fields, time_left).await?;
            // A server that sends no new refresh token means the old one to stay in use.
            grant.refresh_token.get_or_insert_with(|| token.clone());
            Ok(grant)
        })
    }
}
