//! The underlying HTTP clients, with their own redirects, retries and decompression turned off.

use std::time::Duration;

use reqwest::{Client, redirect, retry};

use super::endpoint::Endpoint;
use super::proxy::{Proxy, is_direct};
use super::settings::Settings;
use super::tls::Tls;
use crate::error::root_cause;
use crate::error::{Error, ErrorKind};

/// Less than the 20 seconds after which Tomcat commonly closes an idle connection.
const IDLE_TIMEOUT: Duration = Duration::from_secs(15);

/// One `T` for the caller's runtime, and one for the thread behind the blocking calls.
///
/// A blocking call may be blocking the caller's runtime. It would deadlock if it waited for something
/// that runs there, such as a pooled connection or a login in progress.
#[derive(Default)]
pub(crate) struct PerRuntime<T> {
    callers: T,
    #[cfg(feature = "blocking")]
    blocking: T,
}

impl<T> PerRuntime<T> {
    fn try_new(make: impl Fn() -> Result<T, Error>) -> Result<Self, Error> {
        Ok(Self {
            callers: make()?,
            #[cfg(feature = "blocking")]
            blocking: make()?,
        })
    }

    pub fn current(&self) -> &T {
        #[cfg(feature = "blocking")]
        if crate::blocking::is_current() {
            return &self.blocking;
        }
        &self.callers
    }
}

pub(crate) struct Connections {
    pooled: PerRuntime<Client>,
    fresh: Client,
    /// For error messages: the appliance's host, and the proxy if there is one.
    pub destination: String,
}

impl Connections {
    pub fn new(settings: &Settings, endpoint: &Endpoint) -> Result<Self, Error> {
        let tls = Tls::new(&settings.trust, endpoint.is_tls())?;
        let proxy = Proxy::from_env(endpoint)?;
        let is_direct = is_direct(endpoint)?;
        let client = |idle_connections| {
            let mut builder = Client::builder()
                .user_agent(&settings.user_agent)
                .connect_timeout(settings.connect_timeout)
                .pool_idle_timeout(IDLE_TIMEOUT)
                .pool_max_idle_per_host(idle_connections)
                .redirect(redirect::Policy::none())
                .retry(retry::never())
                // Another crate in the build may have turned these features on.
                .http1_only()
                .no_gzip()
                .no_brotli()
                .no_deflate()
                .no_zstd();
            if let Some(proxy) = &proxy {
                builder = builder.proxy(proxy.setting.clone());
            } else if is_direct {
                builder = builder.no_proxy();
            }
            tls.configure(builder).build().map_err(|error| {
                let reason = format!("could not set up TLS: {}", root_cause(&error));
                Error::new(ErrorKind::Tls, reason).with_source(error)
            })
        };
        Ok(Self {
            pooled: PerRuntime::try_new(|| client(64))?,
            fresh: client(0)?,
            destination: match &proxy {
                Some(proxy) => format!("{} through {proxy}", endpoint.authority()),
                None => endpoint.authority().to_owned(),
            },
        })
    }

    /// A call that is not idempotent gets a new connection. The appliance may close an idle one just as
    /// it is reused, and that looks the same as a failure after the request was read.
    pub fn for_call(&self, repeatable: bool) -> &Client {
        if repeatable {
            self.pooled.current()
        } else {
            &self.fresh
        }
    }
}
