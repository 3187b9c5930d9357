//! The builder of a client for any API but ASM.
//!
//! Its crate declares a `ClientBuilder` of its own around a [`Setup`], so that it offers only the
//! credentials that the API takes, under the names that the spec gives them.

use std::fmt;
use std::sync::Arc;

use crate::auth::{Credentials, Fixed, KeyPlace};
use crate::call::Handle;
use crate::error::{Error, invalid_input};
use crate::transport::{Api, ApiKind, Settings, Transport};
use crate::wire::{Format, Secret};

/// What a generated builder collects.
#[derive(Clone)]
pub struct Setup {
    /// Everything but the credentials.
    pub settings: Settings,
    credentials: Vec<Fixed>,
    /// Why the first unusable credential cannot be sent.
    mistake: Option<String>,
}

impl Setup {
    /// Starts with no credentials.
    pub fn new(host: &str, base_path: &'static str, format: Format, user_agent: &str) -> Self {
        let api = Api {
            base_path,
            probes: &[],
        };
        Self {
            settings: Settings {
                is_asm: false,
                format,
                user_agent: user_agent.to_owned(),
                ..Settings::new(host, api)
            },
            credentials: Vec::new(),
            mistake: None,
        }
    }

    /// Lets the user choose among these kinds.
    #[must_use]
    pub fn with_kinds(mut self, kinds: &'static [ApiKind]) -> Self {
        self.settings.kinds = kinds;
        self
    }

    /// Sends a bearer token.
    pub fn bearer(&mut self, token: Secret) {
        self.add(Fixed::bearer(token));
    }

    /// Sends a user and a password.
    pub fn basic(&mut self, user: &str, password: Secret) {
        self.add(Fixed::basic(user, password));
    }

    /// Sends a key.
    pub fn key(&mut self, place: KeyPlace, key: Secret) {
        self.add(Fixed::key(place, key));
    }

    /// Some APIs need several credentials together. Of two that go in one place, the later is sent.
    fn add(&mut self, credential: Result<Fixed, String>) {
        match credential {
            Ok(credential) => {
                self.credentials.retain(|it| it.place != credential.place);
                self.credentials.insert(0, credential);
            }
            Err(mistake) => self.mistake = self.mistake.take().or(Some(mistake)),
        }
    }

    /// Checks everything, and makes what a client wraps.
    pub fn build(self) -> Result<Handle, Error> {
        let transport = Arc::new(Transport::new(self.settings)?);
        match self.mistake {
            Some(mistake) => Err(invalid_input(mistake)),
            None => Ok(Handle::new(transport, Credentials::Fixed(self.credentials))),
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
    ($client:ident, $builder:ident, $base_path:literal, $format:ident $(, $kinds:ident)?) => {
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
                    )$(.with_kinds($kinds))?,
                }
            }
        }

        impl $builder {
            $crate::__builder_methods!(setup.settings);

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
