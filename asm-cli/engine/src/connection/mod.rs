//! From flags, variables and profiles to a session with a server.

mod logout;
pub(crate) mod profile;
pub mod settings;
pub(crate) mod sources;

use std::path::Path;

use asm_description::{Location, Operation, Style};
use asm_runtime::__private::{Call, Handle};
use asm_runtime::{Format, Secret};

pub(crate) use self::logout::LogoutGuard;
pub use self::logout::log_out_at_exit;
use self::settings::Settings;
pub use self::sources::Resolved;
use crate::described::{self, Described};
use crate::terminal::failure::{Failure, Result};
use crate::terminal::names::{PREFIX, fill};
use crate::terminal::{self, input, variables};

/// How a product's client is made, and how it logs in.
pub trait Connector: Sync {
    /// Makes a client, which sends nothing until its first call.
    ///
    /// Unless it `logs_in`, it must need no credentials and ask for none. A dry run is such a case.
    fn connect(&self, resolved: &Resolved, logs_in: bool) -> Result<Handle>;

    /// For `login`: fails unless the server can be reached and is trusted. It sends no credentials.
    fn check_connection(&self, settings: &Settings) -> Result<()>;

    /// For `login`: logs in, and adds to `saved` what that shows of the server.
    ///
    /// `password` is one that has been read already.
    fn test_login(
        &self,
        login: Resolved,
        password: Option<Secret>,
        saved: &mut Settings,
    ) -> Result<()>;

    /// For `whoami`: fails if the server refuses these credentials.
    fn confirm_login(&self, login: Resolved) -> Result<()> {
        let mut unsaved = login.settings.clone();
        self.test_login(login, None, &mut unsaved)
    }
}

/// A session with one server.
pub struct Connection {
    /// The API that the server has.
    pub described: &'static Described,
    /// What sends the calls.
    pub handle: Handle,
    /// The format that the user chose for the wire, if any.
    pub wire: Option<Format>,
    /// The account that logs in. A key names none.
    pub user: Option<String>,
}

impl Connection {
    /// Wraps a client that was made from these settings.
    pub fn new(described: &'static Described, handle: Handle, settings: &Settings) -> Self {
        let wire = settings.wire.map(Format::from);
        Self {
            described,
            handle,
            wire,
            user: settings.login_name(),
        }
    }

    /// A call with its marks and its path. `wire` is its format unless the spec fixes one.
    pub(crate) fn call(&self, wire: Format, operation: &'static Operation, ids: &[String]) -> Call {
        let route = self.described.route(operation);
        let call = Call::of(&self.handle, &route).format(route.format.unwrap_or(wire));
        let call = match operation.inputs_in(Location::Form).next() {
            None => call,
            Some(_) if operation.is_multipart() => call.multipart(),
            Some(_) => call.urlencoded(),
        };
        operation
            .ids()
            .zip(ids)
            .fold(call, |call, (parameter, id)| {
                let (name, reserved) = (&parameter.wire, described::words(&parameter.reserved));
                match parameter.style {
                    Some(style @ Style::Segments) => {
                        call.styled_path(name, described::style(style), id, reserved)
                    }
                    _ => call.path(name, id, reserved),
                }
            })
    }
}

/// Reads a secret from where a setting says that it is. A file wins over a variable.
pub fn stored_secret(
    file: Option<&Path>,
    variable: Option<&str>,
    label: &str,
) -> Result<Option<Secret>> {
    match (file, variable) {
        (Some(path), _) => input::secret(path, label).map(Some),
        (None, Some(name)) => Ok(variables::read(name)?.map(Secret::from)),
        (None, None) => Ok(None),
    }
}

impl Resolved {
    /// The user to log in as.
    pub fn user(&self) -> Result<&str> {
        (self.settings.user.as_deref()).ok_or_else(|| self.missing("no user is named; pass --user"))
    }

    /// The user's password: from a file, from a variable, or else from a prompt.
    pub fn password(&self) -> Result<Secret> {
        let settings = &self.settings;
        let label = format!(
            "Password for {} at {}",
            self.user()?,
            settings.required_host()?
        );
        let variable = settings.password_env.as_deref();
        if let Some(password) = stored_secret(settings.password_file.as_deref(), variable, &label)?
        {
            return Ok(password);
        }
        if terminal::is_attended() {
            return terminal::ask_secret(&label);
        }
        // The variable's name is not shown, in case the user wrote the password there by mistake.
        Err(match variable {
            Some(_) => {
                self.missing("the variable that the profile's `password-env` names is not set")
            }
            None => self.missing(&format!(
                "there is no password, and no terminal to ask on; \
                 pass --password-file, or set {PREFIX}PASSWORD beside {PREFIX}HOST"
            )),
        })
    }

    fn missing(&self, what: &str) -> Failure {
        Failure::usage(match self.passed_over {
            Some(why) => format!("{what} ({})", fill(why)),
            None => what.to_owned(),
        })
    }
}
