//! Chooses the proxy from the environment.
//!
//! reqwest can read the same variables, but it silently connects directly if one is malformed, and
//! its errors do not say that a proxy was involved.

use std::env;
use std::fmt;

use hyper_util::client::proxy::matcher::Matcher;
use reqwest::Url;

use super::endpoint::Endpoint;
use crate::error::{Error, invalid_input};

const SCHEMES: [&str; 6] = ["http", "https", "socks4", "socks4a", "socks5", "socks5h"];

pub(super) struct Proxy {
    pub setting: reqwest::Proxy,
    /// The URL without its user and password.
    address: String,
    variable: &'static str,
}

impl Proxy {
    /// The proxy for this appliance, if the environment names one.
    pub fn from_env(endpoint: &Endpoint) -> Result<Option<Self>, Error> {
        if is_direct(endpoint)? {
            return Ok(None);
        }
        let for_scheme = match endpoint.is_tls() {
            true => ["HTTPS_PROXY", "https_proxy"],
            false => ["HTTP_PROXY", "http_proxy"],
        };
        for spellings in [for_scheme, ["ALL_PROXY", "all_proxy"]] {
            if let Some((variable, value)) = first_set(spellings)? {
                // The value is never quoted, because it may hold a password.
                let unusable =
                    |why| invalid_input(format!("{variable} is not a usable proxy URL: {why}"));
                return Self::parse(variable, &value).map(Some).map_err(unusable);
            }
        }
        Ok(None)
    }

    fn parse(variable: &'static str, value: &str) -> Result<Self, String> {
        let has_scheme = value.contains("://");
        let prefix = if has_scheme { "" } else { "http://" };
        let url = Url::parse(&format!("{prefix}{value}")).map_err(|error| error.to_string())?;
        if !SCHEMES.contains(&url.scheme()) || !has_scheme && url.path() != "/" {
            return Err(format!(
                "it must start with one of {}://",
                SCHEMES.join("://, ")
            ));
        }
        let after_host = [Some(url.path()), url.query(), url.fragment()];
        if after_host.iter().flatten().any(|part| part.contains('@')) {
            return Err("a `/`, `?` or `#` in its password must be percent-encoded".to_owned());
        }
        // reqwest would drop a URL that its own matcher cannot read, and connect directly.
        let host = (url.host_str()).filter(|_| intercepts(url.as_str(), "", "http://host"));
        let host = host.ok_or("its host is missing or malformed")?;
        let port = url.port().map(|it| format!(":{it}")).unwrap_or_default();
        Ok(Self {
            address: format!("{}://{host}{port}", url.scheme()),
            setting: reqwest::Proxy::all(url).map_err(|it| it.without_url().to_string())?,
            variable,
        })
    }
}

impl fmt::Display for Proxy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the proxy {} ({})", self.address, self.variable)
    }
}

/// Whether the appliance must be reached without any proxy.
pub(super) fn is_direct(endpoint: &Endpoint) -> Result<bool, Error> {
    // In a CGI program, a visitor can set HTTP_PROXY with a request header.
    if endpoint.is_loopback() || env::var_os("REQUEST_METHOD").is_some() {
        return Ok(true);
    }
    let exceptions = first_set(["NO_PROXY", "no_proxy"])?;
    Ok(exceptions.is_some_and(|(_, list)| lists(&list, &endpoint.url("/", ""))))
}

/// Whether a `NO_PROXY` list has the appliance.
///
/// reqwest's matcher compares domains and networks. It knows no ports, and its `*` matches no address.
fn lists(exceptions: &str, appliance: &Url) -> bool {
    let mut entries = exceptions.split([',', ' ', '\t', '\r', '\n']);
    entries.any(|entry| {
        let (host, port) = split_port(entry);
        let host = host.trim_matches(['[', ']']);
        let host = host.strip_prefix("*.").unwrap_or(host);
        port.is_none_or(|port| appliance.port_or_known_default() == Some(port))
            && (host == "*" || !intercepts("http://proxy", host, appliance.as_str()))
    })
}

/// An IPv6 address has a port only after its brackets.
fn split_port(entry: &str) -> (&str, Option<u16>) {
    let parts = entry
        .rsplit_once(':')
        .filter(|(host, _)| host.ends_with(']') || !host.contains(':'));
    parts
        .and_then(|(host, port)| Some((host, Some(port.parse().ok()?))))
        .unwrap_or((entry, None))
}

/// Whether reqwest would send a request for `url` through `proxy`.
fn intercepts(proxy: &str, exceptions: &str, url: &str) -> bool {
    let matcher = Matcher::builder().all(proxy).no(exceptions).build();
    url.parse()
        .is_ok_and(|url| matcher.intercept(&url).is_some())
}

/// The name and value of the first of these variables that is set, unless its value is blank.
fn first_set(names: [&'static str; 2]) -> Result<Option<(&'static str, String)>, Error> {
    let Some(name) = names.into_iter().find(|it| std::env::var_os(it).is_some()) else {
        return Ok(None);
    };
    let value = env_variable(name)?.unwrap_or_default().trim().to_owned();
    Ok((!value.is_empty()).then_some((name, value)))
}

/// The value of a variable. An empty one counts as unset.
pub fn env_variable(name: &str) -> Result<Option<String>, Error> {
    match env::var(name) {
        Ok(value) => Ok(Some(value).filter(|value| !value.is_empty())),
        Err(env::VarError::NotPresent) => Ok(None),
        Err(env::VarError::NotUnicode(_)) => {
            Err(invalid_input(format!("{name} is not valid UTF-8")))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_proxy_takes_a_star_ports_and_every_form_of_host() {
        for (appliance, listed, unlisted) in [
            (
                "https://192.0.2.7",
                &[
                    "*",
                    "a.test, *",
                    "*:443",
                    "192.0.2.7:443",
                    "a.test 192.0.2.0/24",
                ][..],
                &["192.0.2.7:80", "192.0.2.70", "*.test", ","][..],
            ),
            (
                "http://192.0.2.7:8080",
                &["192.0.2.7", "192.0.2.7:8080"],
                &["192.0.2.7:80"],
            ),
            (
                "https://[fd00::7]",
                &["*", "fd00::7", "[fd00::7]", "[fd00:0::7]:443", "fd00::/8"],
                &["[fd00::7]:80", "fd00::7:443"],
            ),
            (
                "https://asm.lab.test",
                &["*", "ASM.lab.test:443", ".lab.test:443", "*.lab.test"],
                &["lab.test:8443", "b.test"],
            ),
        ] {
            let appliance = Url::parse(appliance).unwrap();
            for list in listed {
                assert!(lists(list, &appliance), "{list} for {appliance}");
            }
            for list in unlisted {
                assert!(!lists(list, &appliance), "{list} for {appliance}");
            }
        }
    }
}
