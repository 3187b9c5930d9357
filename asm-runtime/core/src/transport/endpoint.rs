//! Where the appliance is.

use std::net::{IpAddr, Ipv6Addr};

use reqwest::Url;

use crate::error::{Error, invalid_input};

pub(crate) struct Endpoint {
    /// The scheme, host and port.
    origin: Url,
    /// The prefix that a reverse proxy puts before every path. Usually empty.
    pub mount: String,
    /// The path that routes are under, the mount included.
    pub base: String,
}

impl Endpoint {
    /// Accepts a host name or an address, with or without a port, or a URL with or without `base_path`.
    pub fn parse(host: &str, base_path: &str) -> Result<Self, Error> {
        let host = host.trim();
        check_base_path(base_path)?;
        // This comes first, because the errors below quote the host, and it may hold a password.
        if host.contains(['@', '?', '#']) {
            return Err(invalid_input(
                "the host cannot hold a user, a password, a query or a fragment",
            ));
        }
        let unusable = |why: &str| invalid_input(format!("the host `{host}` is unusable: {why}"));
        let url = if host.parse::<Ipv6Addr>().is_ok() {
            format!("https://[{host}]")
        } else if host.contains("://") {
            host.to_owned()
        } else if host.is_empty() {
            return Err(invalid_input("the host is empty"));
        } else if host.starts_with('/') {
            return Err(unusable("it is only a path"));
        } else {
            format!("https://{host}")
        };
        let origin = Url::parse(&url).map_err(|error| unusable(&error.to_string()))?;
        if !matches!(origin.scheme(), "http" | "https") {
            return Err(unusable("the scheme must be https or http"));
        }
        let mount = mount(origin.path().trim_end_matches('/'), base_path).ok_or_else(|| {
            unusable(&format!(
                "its path must be empty or end in {base_path}; `base_path` sets another"
            ))
        })?;
        Ok(Self {
            base: format!("{mount}{base_path}"),
            mount: mount.to_owned(),
            origin,
        })
    }

    pub fn is_tls(&self) -> bool {
        self.origin.scheme() == "https"
    }

    pub fn is_loopback(&self) -> bool {
        let host = self.origin.host_str().unwrap_or_default();
        match host.trim_matches(['[', ']']).parse::<IpAddr>() {
            Ok(address) => address.to_canonical().is_loopback(),
            Err(_) => host == "localhost",
        }
    }

    /// The host, and the port if it is not the usual one.
    pub fn authority(&self) -> &str {
        self.origin.authority()
    }

    /// `path` and `query` are escaped already.
    pub fn url(&self, path: &str, query: &str) -> Url {
        let mut url = self.origin.clone();
        url.set_path(path);
        url.set_query(Some(query).filter(|query| !query.is_empty()));
        url
    }
}

/// The path is signed as it is written, so it must not need escaping or normalizing.
fn check_base_path(path: &str) -> Result<(), Error> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-._~".contains(c);
    let is_word = |it: &str| !it.trim_matches('.').is_empty() && it.chars().all(is_plain);
    if path.split('/').skip(1).all(is_word) {
        return Ok(());
    }
    Err(invalid_input(
        "the base path must be a plain path such as /AsmManager, of letters, digits and `-._~`",
    ))
}

fn mount<'a>(path: &'a str, base_path: &str) -> Option<&'a str> {
    if path.is_empty() {
        return Some("");
    }
    let (mount, end) = path.split_at_checked(path.len().checked_sub(base_path.len())?)?;
    end.eq_ignore_ascii_case(base_path).then_some(mount)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn base_url(host: &str) -> Result<String, Error> {
        Endpoint::parse(host, "/Api/V1").map(|it| it.url(&it.base, "").into())
    }

    #[test]
    fn hosts_are_read_in_every_form() {
        for (host, expected) in [
            (" asm.test\n", "https://asm.test/Api/V1"),
            ("asm.test:8443", "https://asm.test:8443/Api/V1"),
            ("asm.test/Api/V1", "https://asm.test/Api/V1"),
            ("HTTPS://ASM.test:443/api/v1/", "https://asm.test/Api/V1"),
            ("http://127.0.0.1:9/", "http://127.0.0.1:9/Api/V1"),
            ("fd00::7", "https://[fd00::7]/Api/V1"),
            ("[::1]:8443", "https://[::1]:8443/Api/V1"),
            ("https://gw.test/a/Api/V1", "https://gw.test/a/Api/V1"),
        ] {
            assert_eq!(base_url(host).unwrap(), expected);
        }
    }

    #[test]
    fn a_bad_host_is_explained() {
        for (host, expected) in [
            ("", "empty"),
            ("/Api/V1", "only a path"),
            ("asm.test:port", "invalid port"),
            ("ftp://asm.test", "scheme"),
            ("https://asm.test/ui/index.html", "end in /Api/V1"),
            ("https://admin:tulip@asm.test", "a password"),
        ] {
            let message = base_url(host).unwrap_err().to_string();
            assert!(message.contains(expected), "{host}: {message}");
            assert!(!message.contains("tulip"));
        }
    }

    #[test]
    fn loopback_is_told_from_lookalikes() {
        let is_loopback = |host| Endpoint::parse(host, "").unwrap().is_loopback();
        assert!(["localhost", "127.8.0.1", "::1"].map(is_loopback) == [true; 3]);
        assert!(["localhost.test", "127.0.0.1.test"].map(is_loopback) == [false; 2]);
    }
}
