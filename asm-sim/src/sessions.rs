//! Who is logged in: API keys and their signatures, bearer tokens, and the tokens of `GET /api/login`.

use std::collections::HashMap;
use std::iter::repeat_with;
use std::time::{Duration, Instant};

use asm_description::LoginScheme;
use asm_sim_engine::{ApiError, Reply, Request};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hmac::{Hmac, KeyInit, Mac};
use jiff::Timestamp;
use serde_json::{Value, json};
use sha2::Sha256;

use crate::{ApplianceKind, Builder};

/// The login service of PowerFlex Manager 4.x.
const BEARER_LOGIN: &str = "POST /rest/auth/login";
const BEARER_REFRESH: &str = "POST /rest/auth/update-token";
const BEARER_LOGOUT: &str = "POST /rest/auth/logout";
/// The calls by which Dell's Python client finds out that it must use the bearer login.
const GATEWAY_LOGIN: &str = "GET /api/login";
const GATEWAY_VERSION: &str = "GET /api/version";
/// The storage systems, which Dell's Ansible collection lists before anything else. There are none.
const GATEWAY_SYSTEMS: &str = "GET /api/types/System/instances";
const POWERFLEX_VERSION: &str = "4.5";

const KEY: &str = "x-dell-auth-key";
const TIMESTAMP: &str = "x-dell-auth-timestamp";
const SIGNATURE: &str = "x-dell-auth-signature";

/// How far a request's timestamp may be from the clock. A real appliance's limit is unknown.
const TOLERANCE_SECONDS: u64 = 300;
const REFRESH_LIFETIME: Duration = Duration::from_secs(30 * 60);
const DEFAULT_DOMAIN: &str = "ASMLOCAL";
const POWERFLEX_3_DOMAIN: &str = "VXFMLOCAL";

/// The key and secret that a login returns, for signing requests.
#[derive(Clone, Debug)]
pub struct ApiKey {
    key: String,
    secret: String,
    user: String,
}

impl ApiKey {
    /// The key, which is sent with each request.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// The secret, which signs each request.
    pub fn secret(&self) -> &str {
        &self.secret
    }
}

struct Token {
    user: String,
    issued: Instant,
}

pub(crate) struct Sessions {
    kind: ApplianceKind,
    domain: String,
    passwords: HashMap<String, String>,
    token_lifetime: Duration,
    keys: HashMap<String, ApiKey>,
    access_tokens: HashMap<String, Token>,
    refresh_tokens: HashMap<String, Token>,
    gateway_tokens: HashMap<String, Token>,
    random: fastrand::Rng,
}

impl Sessions {
    pub fn new(settings: &Builder, random: fastrand::Rng) -> Self {
        let of_kind = || {
            settings
                .appliance
                .facts()?
                .login
                .as_ref()?
                .domain
                .as_deref()
        };
        let domain = settings.domain.as_deref().or_else(of_kind);
        Self {
            kind: settings.appliance,
            domain: domain.unwrap_or(DEFAULT_DOMAIN).to_owned(),
            passwords: settings.users.iter().cloned().collect(),
            token_lifetime: settings.token_lifetime,
            keys: HashMap::new(),
            access_tokens: HashMap::new(),
            refresh_tokens: HashMap::new(),
            gateway_tokens: HashMap::new(),
            random,
        }
    }

    /// Answers an `AuthenticateRequest`.
    pub fn log_in(&mut self, body: &Value) -> Result<Value, ApiError> {
        let user = self.check_password(&body["userName"], &body["password"])?;
        let domain = body["domain"].as_str().unwrap_or_default();
        if !domain.eq_ignore_ascii_case(&self.domain) {
            let message = format!("The domain \"{domain}\" is unknown");
            return Err(ApiError::unauthorized(message));
        }
        let pair = self.issue_key(&user);
        let mut reply = json!({
            "userName": user,
            "domain": self.domain,
            "role": "Administrator",
            "apiKey": pair.key,
            "apiSecret": pair.secret,
        });
        if self.domain == POWERFLEX_3_DOMAIN {
            reply["userId"] = json!(1);
        }
        Ok(reply)
    }

    /// Handles a bearer login, refresh or logout.
    fn bearer(&mut self, route: &str, request: &Request) -> Result<Reply, ApiError> {
        let body: Value = serde_json::from_slice(request.body()).map_err(|error| {
            ApiError::violates_spec(400, format!("The body is not JSON: {error}"))
        })?;
        let refresh_token = body["refresh_token"].as_str().unwrap_or_default();
        let user = match route {
            BEARER_LOGIN => self.check_password(&body["username"], &body["password"])?,
            _ => token_user(&self.refresh_tokens, refresh_token, REFRESH_LIFETIME)?,
        };
        if route != BEARER_LOGOUT {
            return Ok(Reply::new(200).json(self.issue_tokens(&user).to_string()));
        }
        let access_token = bearer_token(request).unwrap_or_default();
        token_user(&self.access_tokens, access_token, self.token_lifetime)?;
        self.access_tokens.remove(access_token);
        self.refresh_tokens.remove(refresh_token);
        Ok(Reply::new(204))
    }

    /// Exchanges the password of Basic authentication for a token.
    fn gateway_login(&mut self, request: &Request) -> Result<String, ApiError> {
        let (user, password) = basic_credentials(request)
            .ok_or_else(|| ApiError::unauthorized("This login needs Basic authentication"))?;
        let user = self.check_password(&user.into(), &password.into())?;
        let (token, issued) = (self.hex(64), Instant::now());
        self.gateway_tokens
            .insert(token.clone(), Token { user, issued });
        Ok(token)
    }

    pub fn issue_key(&mut self, user: &str) -> ApiKey {
        let pair = ApiKey {
            key: self.hex(24),
            secret: self.hex(48),
            user: user.to_owned(),
        };
        self.keys.insert(pair.key.clone(), pair.clone());
        pair
    }

    pub fn expire_keys(&mut self) {
        self.keys.clear();
        self.access_tokens.clear();
        self.gateway_tokens.clear();
    }

    pub fn expire_refresh_tokens(&mut self) {
        self.refresh_tokens.clear();
    }

    fn check_password(&self, user: &Value, password: &Value) -> Result<String, ApiError> {
        let user = user.as_str().unwrap_or_default();
        match self.passwords.get(user) {
            Some(known) if password == known => Ok(user.to_owned()),
            _ => Err(ApiError::unauthorized("The user name or password is wrong")),
        }
    }

    fn issue_tokens(&mut self, user: &str) -> Value {
        let token = || Token {
            user: user.to_owned(),
            issued: Instant::now(),
        };
        let (access, refresh) = (self.hex(64), self.hex(64));
        self.access_tokens.insert(access.clone(), token());
        self.refresh_tokens.insert(refresh.clone(), token());
        json!({
            "access_token": access,
            "refresh_token": refresh,
            "expires_in": self.token_lifetime.as_secs(),
            "refresh_expires_in": REFRESH_LIFETIME.as_secs(),
            "token_type": "Bearer",
            "scope": "openid profile email",
        })
    }

    fn hex(&mut self, digits: usize) -> String {
        repeat_with(|| self.random.digit(16)).take(digits).collect()
    }
}

impl asm_sim_engine::Sessions for Sessions {
    /// The user whose token or signature the request carries.
    fn identify(
        &self,
        request: &Request,
        _: Option<&asm_description::Operation>,
        now: Timestamp,
    ) -> Result<String, ApiError> {
        if let Some(token) = bearer_token(request) {
            return token_user(&self.access_tokens, token, self.token_lifetime);
        }
        let header = |name| {
            let value = request.header(name);
            value.ok_or_else(|| ApiError::unauthorized(format!("The header {name} is missing")))
        };
        let (key, timestamp, sent) = (header(KEY)?, header(TIMESTAMP)?, header(SIGNATURE)?);
        let pair = self.keys.get(key);
        let pair =
            pair.ok_or_else(|| ApiError::unauthorized("The API key is unknown or expired"))?;
        let agent = request.header("user-agent").unwrap_or_default();
        let signed = [key, request.method(), request.path(), agent, timestamp].join(":");
        if sent != signature(&pair.secret, &signed) {
            return Err(ApiError::unauthorized("The signature is wrong"));
        }
        match timestamp.parse::<i64>() {
            Ok(seconds) if seconds.abs_diff(now.as_second()) <= TOLERANCE_SECONDS => {
                Ok(pair.user.clone())
            }
            _ => Err(ApiError::unauthorized("The timestamp is out of range")),
        }
    }

    fn routes(&self) -> Vec<(String, bool)> {
        let has_bearer = self.kind.facts().is_none_or(|facts| {
            (facts.login.as_ref()).is_some_and(|login| login.scheme == LoginScheme::Bearer)
        });
        let mut routes = vec![BEARER_LOGIN, BEARER_REFRESH, BEARER_LOGOUT];
        if self.kind.is_version_4() {
            routes.extend([GATEWAY_LOGIN, GATEWAY_VERSION, GATEWAY_SYSTEMS]);
        }
        Vec::from_iter(
            routes
                .into_iter()
                .map(|route| (route.to_owned(), has_bearer)),
        )
    }

    fn answer(
        &mut self,
        route: &str,
        request: &Request,
        now: Timestamp,
    ) -> Result<Reply, ApiError> {
        let text = match route {
            GATEWAY_LOGIN => self.gateway_login(request)?,
            GATEWAY_VERSION => {
                // It also accepts a gateway's token as a Basic password.
                match basic_credentials(request) {
                    Some((_, token)) => {
                        token_user(&self.gateway_tokens, &token, self.token_lifetime)?
                    }
                    None => self.identify(request, None, now)?,
                };
                POWERFLEX_VERSION.to_owned()
            }
            GATEWAY_SYSTEMS => {
                self.identify(request, None, now)?;
                return Ok(Reply::new(200).json("[]"));
            }
            _ => return self.bearer(route, request),
        };
        Ok(Reply::new(200).json(json!(text).to_string()))
    }

    fn revoke(&mut self, request: &Request) {
        self.keys.remove(request.header(KEY).unwrap_or_default());
        let token = bearer_token(request).unwrap_or_default();
        self.access_tokens.remove(token);
    }

    fn restart(&mut self) {
        self.expire_keys();
        self.expire_refresh_tokens();
    }
}

fn bearer_token(request: &Request) -> Option<&str> {
    request.header("authorization")?.strip_prefix("Bearer ")
}

fn basic_credentials(request: &Request) -> Option<(String, String)> {
    let encoded = request.header("authorization")?.strip_prefix("Basic ")?;
    let bytes = STANDARD.decode(encoded).ok()?;
    // Python's `requests` encodes credentials as ISO-8859-1.
    let text = String::from_utf8(bytes)
        .unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect());
    let (user, password) = text.split_once(':')?;
    Some((user.to_owned(), password.to_owned()))
}

fn token_user(
    tokens: &HashMap<String, Token>,
    token: &str,
    life: Duration,
) -> Result<String, ApiError> {
    match tokens.get(token) {
        Some(token) if token.issued.elapsed() < life => Ok(token.user.clone()),
        _ => Err(ApiError::unauthorized("The token is unknown or expired")),
    }
}

fn signature(secret: &str, text: &str) -> String {
    let mac = Hmac::<Sha256>::new_from_slice(secret.as_bytes());
    let mac = mac.expect("HMAC takes a key of any length");
    STANDARD.encode(mac.chain_update(text).finalize().into_bytes())
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_signature_agrees_with_openssl() {
        let signature = super::signature(
            "9a6d9692ba64142e6a1934f9be994f3b0ae63959a6132c8b",
            "34b3577f7c3c03174a9a506b:GET:/Api/V1/ManagedDevice:asm-test/1.0:1500000000",
        );
        assert_eq!(signature, "unA55qyoqOk/U/EeKxLLReNcF8rngdlxes1iGKJESuA=");
    }
}
