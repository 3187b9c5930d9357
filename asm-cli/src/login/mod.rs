//! ASM's logins, for the engine.

pub mod client;
mod kind;

use asm_cli_engine::connection::settings::Settings;
use asm_cli_engine::connection::{Connector, Resolved};
use asm_cli_engine::described::Described;
use asm_cli_engine::terminal;
use asm_cli_engine::terminal::failure::Result;
use asm_generated::__private::{Handle, Login};
use asm_generated::Secret;

/// The signed login, the bearer login and API keys, for the kinds that the description lists.
pub struct Logins(pub &'static Described);

impl Connector for Logins {
    fn connect(&self, resolved: &Resolved, logs_in: bool) -> Result<Handle> {
        Ok(client::connect(self.0, resolved, logs_in, None)?
            .as_ref()
            .clone())
    }

    fn check_connection(&self, settings: &Settings) -> Result<()> {
        Ok(client::builder(settings)?
            .check_connection()
            .wait_blocking()?)
    }

    /// An API key needs no login, so only a call shows whether it is valid.
    fn confirm_login(&self, login: Resolved) -> Result<()> {
        let client = client::connect(self.0, &login, true, None)?;
        client.login_blocking()?;
        if login.settings.has_key() {
            client.managed_device().count().send_blocking()?;
        }
        Ok(())
    }

    /// Also finds out the kind of an appliance, unless that is set.
    fn test_login(
        &self,
        mut login: Resolved,
        password: Option<Secret>,
        saved: &mut Settings,
    ) -> Result<()> {
        let kinds = self.0.kinds();
        let password = password.map_or_else(|| login.password(), Ok)?;
        let is_known = login.settings.api_kind(kinds)?.is_some();
        if !is_known && login.settings.auth.is_none() {
            login.settings.auth = kind::likely_login(&login.settings)?;
        }
        let client = client::connect(self.0, &login, true, Some(password))?;
        let found = if is_known {
            client.login_blocking()?;
            None
        } else {
            client
                .login_blocking()
                .map_err(|error| kind::explain_refusal(kinds, error))?;
            kind::identify(self.0, &client, &login.settings)
        };
        if found.is_none() && login.settings.login(kinds) == Login::Bearer {
            kind::check_base_path(&client)?;
        }
        match found {
            Some(kind) => saved.kind = Some(kind.name.to_owned()),
            None => saved.auth = login.settings.auth,
        }
        // The host may end in a base path that is not that of the kind.
        client::builder(saved)?.build()?;
        let (host, user) = (saved.required_host()?, login.user()?);
        terminal::say(&format!("Logged in to {host} as {user}."));
        terminal::say(&match saved.api_kind(kinds)? {
            Some(kind) if is_known => format!("Its kind is set to {}.", kind.title),
            Some(kind) => format!(
                "It answers as {} does, so its kind is {}.",
                kind.title, kind.name
            ),
            None => {
                "Its kind could not be found out. If you know it, log in with --kind.".to_owned()
            }
        });
        Ok(())
    }
}
