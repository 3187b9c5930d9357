//! The one builder, which collects a client's settings and its two policies.
//!
//! Each API has a public `ClientBuilder` around a [`Setup`], so that users see only the credentials
//! that the API takes, under the names that its spec gives them.

mod connection_check;
mod environment;
mod methods;

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

pub use self::environment::Environment;
use crate::auth::token_source::{Token, TokenSource};
use crate::auth::{self, Fixed, KeyPlace};
use crate::call::Handle;
use crate::error::{BoxError, Error, invalid_input};
use crate::transport::error_document::is_plain_error;
use crate::transport::{Api, ApiKind, Settings, Transport};
use crate::wire::{Format, Secret};

/// What a builder collects.
#[derive(Clone)]
pub struct Setup {
    /// Everything but the credentials.
    pub settings: Settings,
    pub(crate) auth: auth::Policy,
}

impl Setup {
    /// Starts as the client of a plain HTTP API, with no credentials.
    pub fn new(host: &str, base_path: &'static str, format: Format, user_agent: &str) -> Self {
        let api = Api {
            base_path,
            probes: &[],
        };
        Self {
            settings: Settings::new(host, api, format, user_agent),
            auth: auth::Policy::default(),
        }
    }

    /// Lets the user choose among these kinds.
    #[must_use]
    pub fn with_kinds(mut self, kinds: &'static [ApiKind]) -> Self {
        self.settings.kinds = kinds;
        self
    }

    /// Takes a body that is plainly an error for one, whatever its status.
    #[must_use]
    pub fn finding_plain_errors(mut self) -> Self {
        self.settings.replies.is_error_document = Some(is_plain_error);
        self
    }

    /// Sends a bearer token.
    pub fn bearer(&mut self, token: Secret) {
        self.auth.add(Fixed::bearer(token));
    }

    /// Sends a user and a password.
    pub fn basic(&mut self, user: &str, password: Secret) {
        self.auth.add(Fixed::basic(user, password));
    }

    /// Sends a key.
    pub fn key(&mut self, place: KeyPlace, key: Secret) {
        self.prefixed_key(place, "", key);
    }

    /// Sends a key after a prefix.
    pub fn prefixed_key(&mut self, place: KeyPlace, prefix: &str, key: Secret) {
        self.auth.add(Fixed::key(place, prefix, &key));
    }

    /// Gets bearer tokens from a function.
    pub fn token_source<F>(&mut self, source: impl Fn() -> F + Send + Sync + 'static)
    where
        F: Future<Output = Result<Token, BoxError>> + Send + 'static,
    {
        self.auth.log_in_with(TokenSource(AssertUnwindSafe(source)));
    }

    /// Gets bearer tokens by OAuth 2.
    #[cfg(feature = "oauth")]
    pub fn oauth(&mut self, login: auth::oauth::OAuth, urls: auth::oauth::TokenUrls) {
        self.auth.note(login.mistake().map(str::to_owned));
        self.auth.log_in_with(auth::oauth::OAuthLogin(login, urls));
    }

    /// Gets bearer tokens by PowerFlex Manager's login.
    #[cfg(feature = "powerflex")]
    pub fn powerflex(&mut self, user: &str, password: Secret) {
        let user = user.to_owned();
        (self.auth).note(
            user.trim()
                .is_empty()
                .then(|| "the user name is empty".to_owned()),
        );
        (self.auth).log_in_with(auth::powerflex::PowerFlex(auth::Account { user, password }));
    }

    /// Checks everything, and makes what a client wraps.
    pub fn build(self) -> Result<Handle, Error> {
        self.build_with(Ok)
    }

    /// Like [`build`](Self::build), but calls `add_credentials` once the settings are found usable.
    pub fn build_with<E: From<Error>>(
        self,
        add_credentials: impl FnOnce(Self) -> Result<Self, E>,
    ) -> Result<Handle, E> {
        let transport = Arc::new(Transport::new(self.settings.clone())?);
        let auth = add_credentials(self)?.auth;
        match auth.mistake {
            Some(mistake) => Err(invalid_input(mistake).into()),
            None => Ok(Handle::new(transport, auth)),
        }
    }
}

impl fmt::Debug for Setup {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The host is left out: until it is checked, it may be a URL that holds a password.
        formatter.debug_struct("Setup").finish_non_exhaustive()
    }
}

/// The methods of a client, a tuple struct around a `Handle`, and of its builder, whose one field is `setup`.
#[doc(hidden)]
#[macro_export]
macro_rules! __client_and_builder {
    ($client:ident, $builder:ident, $base_path:literal, $format:ident $(, $kinds:ident)? $(; $option:ident)*) => {
        impl $client {
            /// Starts setting up a client for a host name, a host and port, or a URL with or
            /// without the API's base path. Without a scheme it uses HTTPS.
            pub fn builder(host: impl AsRef<str>) -> $builder {
                let user_agent = concat!(env!("CARGO_PKG_NAME"), "/", env!("CARGO_PKG_VERSION"));
                let format = $crate::Format::$format;
                $builder {
                    setup: $crate::__private::Setup::new(
                        host.as_ref(),
                        $base_path,
                        format,
                        user_agent,
                    )$(.with_kinds($kinds))?$(.$option())*,
                }
            }
        }

        impl $builder {
            $crate::__builder_methods!();

            /// Makes the client.
            ///
            /// # Errors
            ///
            /// If a setting is unusable, two contradict each other, or a CA file cannot be read.
            pub fn build(self) -> Result<$client, $crate::Error> {
                self.setup.build().map($client)
            }
        }

        #[doc(hidden)]
        impl AsRef<$crate::__private::Handle> for $client {
            #[inline]
            fn as_ref(&self) -> &$crate::__private::Handle {
                &self.0
            }
        }
    };
}

/// The methods of a client that logs in. They expand where a model may be named `Result`.
#[doc(hidden)]
#[macro_export]
macro_rules! __login_methods {
    () => {
        /// Logs in now, unless that has been done. Calls do so by themselves; use this to check
        /// a password early, or to try a refused one again before the pause is over.
        #[inline]
        pub fn login(&self) -> $crate::CallFuture<()> {
            self.0.login()
        }

        /// Forgets the key or token of this client and its clones, and revokes it if the login has a
        /// call for that. The next call logs in again.
        #[inline]
        pub fn logout(&self) -> $crate::CallFuture<()> {
            self.0.logout()
        }

        $crate::__private::if_blocking! {
            /// Like [`login`](Self::login), without `await`.
            #[inline]
            pub fn login_blocking(&self) -> ::core::result::Result<(), $crate::Error> {
                $crate::__private::block_on(self.login())
            }

            /// Like [`logout`](Self::logout), without `await`.
            #[inline]
            pub fn logout_blocking(&self) -> ::core::result::Result<(), $crate::Error> {
                $crate::__private::block_on(self.logout())
            }
        }
    };
}
