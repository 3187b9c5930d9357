//! The credentials that a client authenticates with.

use std::sync::Arc;

use super::fixed::Fixed;
use super::grant::{BEARER_HEADERS, Grant, KEY_HEADERS, fits_header};
use crate::error::{Error, invalid_input};
use crate::transport::Login;
use crate::wire::Secret;

#[derive(Clone)]
pub(crate) enum Credentials {
    None,
    Key(Arc<Grant>),
    Password(Account),
    /// Those of any API but ASM. There may be several, or none.
    Fixed(Vec<Fixed>),
}

#[derive(Clone)]
pub(crate) struct Account {
    pub user: String,
    pub password: Secret,
    /// `None` is the signed login.
    pub login: Option<Login>,
}

impl Credentials {
    pub fn password(user: String, password: Secret, login: Option<Login>) -> Self {
        Self::Password(Account {
            user,
            password,
            login,
        })
    }

    /// Logs in this way, unless a way has been chosen.
    pub fn or_login(mut self, login: Option<Login>) -> Self {
        if let Self::Password(account) = &mut self {
            account.login = account.login.or(login);
        }
        self
    }

    pub fn key(key: Secret, secret: Secret) -> Self {
        Self::Key(Arc::new(Grant::Key { key, secret }))
    }

    /// Another user, who logs in the same way.
    pub fn for_user(&self, user: String, password: Secret) -> Self {
        Self::password(
            user,
            password,
            self.account().and_then(|account| account.login),
        )
    }

    pub fn account(&self) -> Option<&Account> {
        match self {
            Self::Password(account) => Some(account),
            Self::None | Self::Key(_) | Self::Fixed(_) => None,
        }
    }

    pub fn fixed(&self) -> &[Fixed] {
        match self {
            Self::Fixed(all) => all,
            Self::None | Self::Key(_) | Self::Password(_) => &[],
        }
    }

    pub fn user(&self) -> Option<&str> {
        self.account().map(|account| account.user.as_str())
    }

    /// The names of the headers that authorize a call.
    pub fn header_names(&self) -> &'static [&'static str] {
        if matches!(self, Self::Fixed(_)) {
            &[]
        } else if self.is_bearer() {
            &BEARER_HEADERS
        } else {
            &KEY_HEADERS
        }
    }

    pub fn check(&self) -> Result<(), Error> {
        match self {
            Self::Password(account) if account.user.trim().is_empty() => {
                Err(invalid_input("the user name is empty"))
            }
            Self::Key(pair) if !pair.secrets().all(|it| fits_header(it.expose())) => {
                Err(invalid_input(
                    "the API key or its secret is empty, or holds a space, a line end \
                     or a character outside ASCII",
                ))
            }
            _ => Ok(()),
        }
    }

    fn is_bearer(&self) -> bool {
        self.account()
            .is_some_and(|account| account.login == Some(Login::Bearer))
    }
}
