//! The underlying HTTP clients, with their own redirects and retries turned off.

use std::time::Duration;

use reqwest::header::{HeaderValue, USER_AGENT};
use reqwest::{Client, redirect, retry};

use super::endpoint::Endpoint;
use super::proxy::{Proxy, is_direct};
use super::settings::Settings;
use super::tls::Tls;
use super::{Failure, OwnTransport, Request};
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
    clients: Clients,
    /// For error messages: the server's host, and the proxy if there is one.
    destination: String,
}

enum Clients {
    Built {
        pooled: PerRuntime<Client>,
        fresh: Client,
    },
    Supplied(OwnTransport),
}

impl Connections {
    pub fn new(settings: &Settings, endpoint: &Endpoint) -> Result<Self, Error> {
        if let Some(own) = &settings.own_transport {
            return Ok(Self {
                clients: Clients::Supplied(own.clone()),
                destination: endpoint.authority().to_owned(),
            });
        }
        let mut tls = Tls::new(&settings.trust, endpoint.is_tls())?;
        if settings.http2 && endpoint.is_tls() {
            tls.offer_http2()?;
        }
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
                .no_brotli()
                .no_zstd();
            if !settings.http2 {
                builder = builder.http1_only();
            }
            if !settings.compression {
                builder = builder.no_gzip().no_deflate();
            }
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
            clients: Clients::Built {
                pooled: PerRuntime::try_new(|| client(64))?,
                fresh: client(0)?,
            },
            destination: match &proxy {
                Some(proxy) => format!("{} through {proxy}", endpoint.authority()),
                None => endpoint.authority().to_owned(),
            },
        })
    }

    /// Sends `sent`, which was made from `request`, and gives the start of the reply.
    pub async fn execute(
        &self,
        mut sent: reqwest::Request,
        request: &Request,
        settings: &Settings,
    ) -> Result<reqwest::Response, Failure> {
        let client = match &self.clients {
            Clients::Supplied(own) => {
                let user_agent = HeaderValue::try_from(&settings.user_agent).ok();
                (sent.headers_mut()).extend(user_agent.map(|value| (USER_AGENT, value)));
                return own.execute(sent, request, &self.destination).await;
            }
            Clients::Built { pooled, .. }
                if request.route.repeatable || settings.reuse_connections =>
            {
                pooled.current()
            }
            // The server may close an idle connection just as it is reused, and that looks the same as
            // a failure after the request was read.
            Clients::Built { fresh, .. } => fresh,
        };
        (client.execute(sent).await).map_err(|error| Failure::network(error, &self.destination))
    }
}
