//! ASM's credentials, as a scheme of the authentication policy.

use std::any::Any;
use std::sync::Arc;
use std::time::Duration;

use super::{login, signature};
use crate::auth::grant::{BEARER_HEADER, Grant, Headers, fits_header};
use crate::auth::{Account, Pass, Pending, Policy, Scheme, powerflex};
use crate::error::{Error, ErrorKind};
use crate::transport::{Login, Request, Transport};
use crate::wire::Secret;

pub(super) enum Credentials {
    None,
    /// An existing key, and its secret.
    Key(Secret, Secret),
    /// An account, and the login that the caller chose for it, if any.
    Password(Account, Option<Login>),
}

impl Credentials {
    /// Another user, who logs in as the user of `policy` does.
    pub fn like(policy: &Policy, account: Account) -> Self {
        let scheme = policy.scheme.as_deref().map(|scheme| scheme as &dyn Any);
        let own = scheme.and_then(|scheme| scheme.downcast_ref());
        Self::Password(account, own.and_then(Self::chosen_login))
    }

    fn chosen_login(&self) -> Option<Login> {
        match self {
            Self::Password(_, login) => *login,
            Self::None | Self::Key(..) => None,
        }
    }

    /// The login that the caller chose, or else that of the kind that the caller named.
    fn login(&self, transport: &Transport) -> Login {
        // A program that sets only a base path keeps the login that it asks for.
        let is_named = transport.settings.kind.is_some() && self.account().is_some();
        let of_kind = transport.kind.filter(|_| is_named).map(|kind| kind.login);
        self.chosen_login().or(of_kind).unwrap_or(Login::Signed)
    }

    fn mistake(&self) -> Option<&'static str> {
        match self {
            Self::Password(account, _) if account.user.trim().is_empty() => {
                Some("the user name is empty")
            }
            Self::Key(key, secret)
                if !fits_header(key.expose()) || !fits_header(secret.expose()) =>
            {
                Some(
                    "the API key or its secret is empty, or holds a space, a line end \
                     or a character outside ASCII",
                )
            }
            _ => None,
        }
    }
}

impl From<Credentials> for Policy {
    fn from(credentials: Credentials) -> Self {
        Self {
            fixed: Vec::new(),
            mistake: credentials.mistake().map(str::to_owned),
            scheme: Some(Arc::new(credentials)),
        }
    }
}

impl Scheme for Credentials {
    fn account(&self) -> Option<&Account> {
        match self {
            Self::Password(account, _) => Some(account),
            Self::None | Self::Key(..) => None,
        }
    }

    fn can_renew(&self) -> bool {
        self.account().is_some()
    }

    fn is_needed(&self, transport: &Transport) -> bool {
        !matches!(self, Self::None) || transport.settings.hook.is_none()
    }

    fn log_in<'a>(&'a self, transport: &'a Transport) -> Pending<'a, Grant> {
        Box::pin(async move {
            match self {
                Self::Password(account, _) => match self.login(transport) {
                    Login::Signed => login::log_in(transport, account).await,
                    Login::Bearer => powerflex::log_in(transport, account).await,
                },
                Self::Key(key, secret) => Ok(signature::key(key.clone(), secret.clone())),
                Self::None => {
                    let reason = "the client was built without a user and password, or an API key";
                    Err(Error::new(ErrorKind::Authentication, reason))
                }
            }
        })
    }

    fn refresh<'a>(
        &'a self,
        transport: &'a Transport,
        token: &'a Secret,
        time_left: Option<Duration>,
    ) -> Pending<'a, Grant> {
        Box::pin(powerflex::refresh(transport, token, time_left))
    }

    fn revoke<'a>(&'a self, transport: &'a Transport, grant: &'a Grant) -> Pending<'a, ()> {
        Box::pin(powerflex::revoke(transport, grant))
    }

    fn headers(&self, pass: &Pass, request: &Request, transport: &Transport) -> Headers {
        signature::headers(pass, request, &transport.settings.user_agent)
    }

    fn header_names(&self, transport: &Transport) -> &'static [&'static str] {
        match self.login(transport) {
            Login::Signed => &signature::KEY_HEADERS,
            Login::Bearer => &[BEARER_HEADER],
        }
    }
}
