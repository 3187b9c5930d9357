//! Makes a client with whichever of the spec's credentials the settings give.

use asm_description::{Auth, Method, Scheme};
use asm_runtime::__private::{Call, Handle, KeyPlace, Setup, TokenUrls, block_on};
use asm_runtime::logins::OAuth;
use asm_runtime::{ErrorKind, Format, Secret};

use crate::connection::settings::Settings;
use crate::connection::{Connector, Resolved, log_out_at_exit, stored_secret};
use crate::described::{self, Described};
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::{PREFIX, PROGRAM};
use crate::terminal::{self, input};

pub(super) struct Credentials {
    pub described: &'static Described,
    pub user_agent: String,
}

impl Credentials {
    /// Everything but the credentials.
    fn setup(&self, settings: &Settings) -> Result<Setup> {
        let api = &self.described.api;
        let format = (api.format.map(described::format)).or(settings.wire.map(Format::from));
        let mut setup = Setup::new(
            settings.required_host()?,
            &api.base_path,
            format.unwrap_or_default(),
            &self.user_agent,
        )
        .with_kinds(self.described.kinds());
        if api.finds_plain_errors {
            setup = setup.finding_plain_errors();
        }
        let own = &mut setup.settings;
        own.warn = terminal::warn;
        own.kind.clone_from(&settings.kind);
        settings
            .base_path
            .iter()
            .for_each(|path| own.set_base_path(path));
        own.timeout = settings.timeout.map_or(own.timeout, |time| time.0);
        own.retries.max_attempts = settings
            .max_attempts
            .map_or(own.retries.max_attempts, Into::into);
        if let Some(path) = &settings.ca_file {
            input::refuse_escapes(path)?;
            own.trust.ca_files.push(path.clone());
        }
        own.trust.pins.extend(settings.fingerprint.clone());
        own.trust.accept_any = settings.danger_accept_invalid_certs;
        own.allow_plain_http = settings.danger_allow_plain_http;
        if settings.native_tls {
            return Err(Failure::usage(format!("{PROGRAM} has no --native-tls")));
        }
        Ok(setup)
    }

    fn entries(&self) -> impl Iterator<Item = &'static Auth> + use<> {
        self.described.api.auth.iter().flat_map(|all| all.values())
    }

    fn has(&self, scheme: Scheme) -> bool {
        self.entries().any(|auth| auth.scheme == scheme)
    }

    /// Offers a token both as a bearer token and as the API's main key. Each call takes the one that it names.
    fn add_key(&self, setup: &mut Setup, key: &Secret) {
        let keys = self
            .entries()
            .filter_map(|auth| Some((auth, auth.places().next()?)));
        let main = keys.min_by_key(|(_, (place, name))| {
            (
                !name.eq_ignore_ascii_case("authorization"),
                *place != "header",
            )
        });
        if main.is_none() || self.has(Scheme::Bearer) || self.has(Scheme::Oauth2) {
            setup.bearer(key.clone());
        }
        if let Some((auth, (place, name))) = main {
            let place = match place {
                "header" => KeyPlace::Header(name),
                "query" => KeyPlace::Query(name),
                _ => KeyPlace::Cookie(name),
            };
            setup.prefixed_key(
                place,
                auth.prefix.as_deref().unwrap_or_default(),
                key.clone(),
            );
        }
    }

    fn add_account(&self, setup: &mut Setup, user: &str, password: Secret) -> Result<()> {
        if self.has(Scheme::Basic) || self.entries().next().is_none() {
            setup.basic(user, password);
        } else if self.has(Scheme::Powerflex) {
            setup.powerflex(user, password);
        } else if let Some(auth) = self.entries().find(|auth| auth.scheme == Scheme::Oauth2) {
            let urls = TokenUrls {
                token: auth.token_url.as_deref(),
                refresh: auth.refresh_url.as_deref(),
                usual_server: self.described.api.server.as_deref(),
            };
            setup.oauth(OAuth::client_credentials(user, password), urls);
        } else {
            return Err(Failure::usage(format!(
                "this API takes no user and password; pass --api-key-file, or set {PREFIX}API_KEY"
            )));
        }
        Ok(())
    }

    /// `password` is one that has been read already.
    fn client(
        &self,
        resolved: &Resolved,
        logs_in: bool,
        password: Option<Secret>,
    ) -> Result<Handle> {
        let settings = &resolved.settings;
        let mut setup = self.setup(settings)?;
        let headers = settings
            .headers
            .iter()
            .map(|(name, value)| (name.clone(), value.clone(), false));
        setup.settings.headers.extend(headers);
        // The settings are checked first, so that nobody types a password for a host that is invalid.
        let handle = setup.build_with(|mut setup| -> Result<Setup> {
            if logs_in && settings.has_key() {
                let key = stored_secret(
                    settings.api_key_file.as_deref(),
                    settings.api_key_env.as_deref(),
                    "API key",
                )?;
                let key = key.ok_or_else(|| {
                    Failure::usage(
                        "the API key is missing; pass --api-key-file, or set its variable",
                    )
                })?;
                self.add_key(&mut setup, &key.expose().trim().into());
            } else if logs_in && settings.has_login() {
                self.add_account(
                    &mut setup,
                    resolved.user()?,
                    password.map_or_else(|| resolved.password(), Ok)?,
                )?;
            }
            Ok(setup)
        })?;
        if logs_in && self.has(Scheme::Powerflex) {
            log_out_at_exit(&handle)?;
        }
        Ok(handle)
    }
}

impl Connector for Credentials {
    fn connect(&self, resolved: &Resolved, logs_in: bool) -> Result<Handle> {
        self.client(resolved, logs_in, None)
    }

    fn check_connection(&self, settings: &Settings) -> Result<()> {
        Ok(block_on(self.setup(settings)?.check_connection())?)
    }

    /// A fixed credential has no login, so this makes the plainest read that needs one.
    fn test_login(
        &self,
        login: Resolved,
        password: Option<Secret>,
        saved: &mut Settings,
    ) -> Result<()> {
        let handle = self.client(&login, true, password)?;
        block_on(handle.login())?;
        let reads = self.described.api.operations().filter(|read| {
            read.read_only
                && read.route.method == Method::Get
                && !read.unsigned
                && read.stream.is_none()
                && !read.is_download()
                && read.arguments().next().is_none()
        });
        let is_about_caller = |path: String| {
            ["/user", "/me", "/whoami", "/account"]
                .iter()
                .any(|end| path.ends_with(end))
        };
        let read = reads.min_by_key(|read| {
            (
                !is_about_caller(read.route.path()),
                read.route.segments.len(),
            )
        });
        let host = saved.required_host()?;
        terminal::say(&match read.map(|read| {
            (
                &read.route,
                block_on(Call::of(&handle, &self.described.route(read)).send::<()>()),
            )
        }) {
            Some((route, Ok(()))) => format!("{host} answers {route} with these credentials."),
            Some((_, Err(error)))
                if error.kind() == ErrorKind::Authentication || error.status().is_none() =>
            {
                return Err(error.into());
            }
            Some((_, Err(error))) => format!("The credentials could not be tested: {error}"),
            None => "The API has no call with which to test the credentials.".to_owned(),
        });
        Ok(())
    }
}
