//! Reads a client's settings and credentials from variables that share a prefix.

use super::Setup;
use crate::error::{Error, invalid_input};
use crate::transport::{ApiKind, env_variable};
use crate::wire::Secret;

/// The variables whose names start with this prefix and an underscore.
#[derive(Clone, Copy, Debug)]
pub struct Environment(pub &'static str);

impl Environment {
    /// A variable's value, unless it is unset or empty.
    pub fn get(self, name: &str) -> Result<Option<String>, Error> {
        env_variable(&format!("{}_{name}", self.0))
    }

    /// A variable that must be set.
    pub fn required(self, name: &str) -> Result<String, Error> {
        (self.get(name)?).ok_or_else(|| invalid_input(format!("{}_{name} is not set", self.0)))
    }

    /// `HOST`, or else the API's usual server.
    pub fn host(self, usual: Option<&str>) -> Result<String, Error> {
        match usual {
            Some(usual) => Ok(self.get("HOST")?.unwrap_or_else(|| usual.to_owned())),
            None => self.required("HOST"),
        }
    }

    /// A token or a key, without the white space around it.
    pub fn secret(self, name: &str) -> Result<Option<Secret>, Error> {
        Ok(self.get(name)?.map(|text| text.trim().into()))
    }

    /// A user and a password that must both be set.
    pub fn required_account(self, user: &str, password: &str) -> Result<(String, Secret), Error> {
        let (user, password) = (self.required(user)?, self.required(password)?);
        // Spaces count in a password. A line end is left over from a script or a file.
        Ok((
            user.trim().to_owned(),
            password.trim_end_matches(['\r', '\n']).into(),
        ))
    }

    /// A user and a password, unless neither is set.
    pub fn account(self, user: &str, password: &str) -> Result<Option<(String, Secret)>, Error> {
        let is_wanted = self.get(user)?.is_some() || self.get(password)?.is_some();
        is_wanted
            .then(|| self.required_account(user, password))
            .transpose()
    }

    /// An OAuth login, if there is a refresh token or a client's id or secret.
    #[cfg(feature = "oauth")]
    pub fn oauth(self) -> Result<Option<crate::auth::oauth::OAuth>, Error> {
        use crate::auth::oauth::OAuth;

        let (id, secret) = (self.get("CLIENT_ID")?, self.secret("CLIENT_SECRET")?);
        let mut login = match self.secret("REFRESH_TOKEN")? {
            Some(token) => {
                let login = secret
                    .into_iter()
                    .fold(OAuth::refresh_token(token), OAuth::client_secret);
                id.iter()
                    .fold(login, |login, id| login.client_id(id.trim()))
            }
            None if id.is_none() && secret.is_none() => return Ok(None),
            None => {
                let (id, secret) = (self.required("CLIENT_ID")?, self.required("CLIENT_SECRET")?);
                OAuth::client_credentials(id.trim(), secret.trim())
            }
        };
        if let Some(scopes) = self.get("SCOPES")? {
            login = login.scopes(scopes.split_whitespace());
        }
        if let Some(url) = self.get("TOKEN_URL")? {
            login = login.token_url(url.trim());
        }
        Ok(Some(login))
    }

    /// Reads `KIND`, `BASE_PATH`, `CA_FILE` and `FINGERPRINT`.
    pub fn configure(self, setup: &mut Setup) -> Result<(), Error> {
        let settings = &mut setup.settings;
        let (name, base_path) = (self.get("KIND")?, self.get("BASE_PATH")?);
        // No variable chooses the login, so a kind that the base path implies does that too.
        let kind = ApiKind::choose(settings.kinds, name.as_deref(), base_path.as_deref());
        let kind =
            kind.map_err(|error| error.map_reason(|why| format!("{}_KIND: {why}", self.0)))?;
        settings.kind = kind.map(|kind| kind.name.to_owned());
        if let Some(path) = base_path {
            settings.set_base_path(&path);
        }
        (settings.trust.ca_files).extend(self.get("CA_FILE")?.map(Into::into));
        settings.trust.pins.extend(self.get("FINGERPRINT")?);
        Ok(())
    }

    /// Fails if no credential was found. A misspelt variable would otherwise give a client that sees
    /// only what is public. `names` are the variables that could have given one.
    pub fn require_credentials(self, setup: &Setup, names: &[&str]) -> Result<(), Error> {
        let auth = &setup.auth;
        if auth.scheme.is_some() || auth.mistake.is_some() || !auth.fixed.is_empty() {
            return Ok(());
        }
        let names = Vec::from_iter(names.iter().map(|name| format!("{}_{name}", self.0)));
        Err(invalid_input(format!(
            "none of {} is set; to call the API without credentials, use `builder_from_env`",
            names.join(", ")
        )))
    }
}
