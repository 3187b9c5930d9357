//! The methods that only ASM's client has.

use std::sync::Arc;

use super::credentials::Credentials;
use super::login::{self, SIGNED_LOGIN};
use crate::auth::Account;
use crate::auth::powerflex::BEARER_LOGIN;
use crate::call::{Call, Handle};
use crate::transport::{Login, Route};
use crate::wire::Secret;

impl Handle {
    /// The same appliance and connections, with a separate session for another user.
    #[must_use]
    pub fn as_user(&self, user: String, password: Secret) -> Self {
        let credentials = Credentials::like(&self.session.policy, Account { user, password });
        Self::new(Arc::clone(&self.transport), credentials.into())
    }

    /// The domain that a signed login sends.
    pub fn domain(&self) -> &str {
        login::domain(&self.transport)
    }

    /// A `GET` of the route that a login posts to. It carries no credentials, so it cannot lock an
    /// account, and its status shows whether the server has that login.
    pub fn login_probe(&self, login: Login) -> Call {
        let probe = |path| {
            let route = Route {
                unsigned: true,
                ..Route::new("GET", path)
            };
            Call::of(self, &route)
        };
        match login {
            Login::Signed => probe(SIGNED_LOGIN),
            Login::Bearer => probe(BEARER_LOGIN).under(""),
        }
    }
}

/// The methods of a client: a tuple struct around a `Handle`.
///
/// It expands where a model may be named `Result`, so every path is absolute.
#[doc(hidden)]
#[macro_export]
macro_rules! __client {
    ($name:ident, $api:expr) => {
        $crate::__client!($name, $api, &[]);
    };
    ($name:ident, $api:expr, $kinds:expr) => {
        impl $name {
            /// Starts setting up a client for a host name, a host and port, or a URL with or
            /// without the API's base path. Without a scheme it uses HTTPS.
            pub fn builder(host: impl ::core::convert::AsRef<str>) -> $crate::ClientBuilder<Self> {
                $crate::__private::builder(host.as_ref(), $api, $kinds, Self)
            }

            /// Makes a client from `ASM_HOST`, and either `ASM_API_KEY` and `ASM_API_SECRET` or else
            /// `ASM_USER` and `ASM_PASSWORD`. It also reads `ASM_KIND`, `ASM_DOMAIN`,
            /// `ASM_BASE_PATH`, `ASM_CA_FILE` and `ASM_FINGERPRINT` if they are set.
            ///
            /// # Errors
            ///
            /// If a variable is missing or unusable.
            #[inline]
            pub fn from_env() -> ::core::result::Result<Self, $crate::Error> {
                Self::builder_from_env()?.build()
            }

            /// Starts from the variables that [`from_env`](Self::from_env) reads, to set more.
            ///
            /// # Errors
            ///
            /// If a variable is missing.
            #[inline]
            pub fn builder_from_env()
            -> ::core::result::Result<$crate::ClientBuilder<Self>, $crate::Error> {
                $crate::__private::builder_from_env($api, $kinds, Self)
            }

            /// A client for the same appliance and domain that makes its calls as another user.
            #[must_use]
            pub fn as_user(
                &self,
                user: impl ::core::convert::Into<::std::string::String>,
                password: impl ::core::convert::Into<$crate::Secret>,
            ) -> Self {
                Self(self.0.as_user(user.into(), password.into()))
            }

            $crate::__login_methods!();
        }

        #[doc(hidden)]
        impl ::core::convert::AsRef<$crate::__private::Handle> for $name {
            #[inline]
            fn as_ref(&self) -> &$crate::__private::Handle {
                &self.0
            }
        }
    };
}
