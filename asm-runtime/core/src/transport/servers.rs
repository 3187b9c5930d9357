//! The further servers of an API, at which single operations are served.
//!
//! A call takes the client's credentials there. So a client that was pointed at a test server or
//! a self-hosted one keeps its calls, unless the user has said where they go.

use std::sync::{Arc, PoisonError};

use reqwest::Url;

use super::{Endpoint, Transport};
use crate::error::{Error, invalid_input};

/// Each further server that a call has named, with its transport unless such calls stay with the client.
pub(super) type Known = Vec<(&'static str, Option<Arc<Transport>>)>;

impl Transport {
    /// The transport for an operation that is served at `server`. `None` if the call stays with this one.
    pub fn for_server(
        &self,
        server: &'static str,
        usual: Option<&str>,
    ) -> Result<Option<Arc<Self>>, Error> {
        let mut known = self.others.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, other)) = known.iter().find(|(url, _)| *url == server) {
            return Ok(other.clone());
        }
        let mut reroutes = self.settings.reroutes.iter();
        let chosen = reroutes.rfind(|(from, _)| from.trim_end_matches('/') == server);
        let url = match chosen {
            Some((_, to)) => Some(to.as_str()),
            None => may_leave(&self.endpoint, server, usual)?.then_some(server),
        };
        let other = url.map(|url| self.at(url)).transpose()?.map(Arc::new);
        known.push((server, other.clone()));
        Ok(other)
    }

    fn at(&self, url: &str) -> Result<Self, Error> {
        let mut settings = self.settings.clone();
        (settings.host, settings.base_path) = (url.to_owned(), Some(base_path(url)?));
        Self::new(settings)
    }
}

fn base_path(url: &str) -> Result<String, Error> {
    // The error does not quote the URL, which may hold a password.
    let url = Url::parse(url)
        .map_err(|error| invalid_input(format!("the call's server is not a URL: {error}")))?;
    Ok(url.path().trim_end_matches('/').to_owned())
}

/// Whether a client for `own` follows the spec to `server`.
pub(crate) fn may_leave(own: &Endpoint, server: &str, usual: Option<&str>) -> Result<bool, Error> {
    let endpoint = |url: &str| Endpoint::parse(url, &base_path(url)?);
    let server = endpoint(server)?;
    if own.is_loopback() || server.is_loopback() {
        return Ok(own.is_loopback() && server.is_loopback());
    }
    let is_own = |other: &Endpoint| other.authority() == own.authority();
    let usual = usual.map(endpoint).transpose()?;
    Ok(is_own(&server) || usual.as_ref().is_some_and(is_own))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_client_of_the_usual_server_leaves_it() {
        let (files, usual) = ("https://files.acme.test/v1", Some("https://api.acme.test"));
        for (own, server, usual, expected) in [
            ("api.acme.test", files, usual, true),
            ("files.acme.test", files, usual, true),
            ("acme.corp.test", files, usual, false),
            ("acme.corp.test", files, None, false),
            ("http://127.0.0.1:1", files, None, false),
            ("http://127.0.0.1:1", "http://127.0.0.1:2", usual, true),
            ("api.acme.test", "http://127.0.0.1:2", usual, false),
        ] {
            let endpoint = Endpoint::parse(own, "").unwrap();
            assert_eq!(
                may_leave(&endpoint, server, usual).unwrap(),
                expected,
                "{own} to {server}"
            );
        }
    }
}
