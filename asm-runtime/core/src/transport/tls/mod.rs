//! Which certificates to trust, and the TLS library that checks them.

mod advice;
#[cfg(feature = "rustls")]
mod certificate;
#[cfg(any(feature = "rustls", feature = "native-tls"))]
mod identity;
#[cfg(feature = "rustls")]
mod verifier;

use std::fs;
use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine};
use reqwest::ClientBuilder;

pub(super) use self::advice::{refused_identity, tls_failure, untrusted_fingerprint};
use crate::error::{Error, ErrorKind, invalid_input, root_cause};
use crate::untyped_body::lossy_text;

#[derive(Clone, Default)]
pub struct TrustSettings {
    pub ca_files: Vec<PathBuf>,
    pub pins: Vec<String>,
    pub accept_any: bool,
    #[cfg(feature = "native-tls")]
    pub prefer_native: bool,
    /// The files of the client's own certificate and of its key.
    pub identity: Option<(PathBuf, PathBuf)>,
}

impl TrustSettings {
    pub(super) fn is_default(&self) -> bool {
        #[cfg(feature = "native-tls")]
        if self.prefer_native {
            return false;
        }
        self.ca_files.is_empty()
            && self.pins.is_empty()
            && !self.accept_any
            && self.identity.is_none()
    }
}

/// The trust settings, once they are read and checked.
#[cfg_attr(
    not(feature = "rustls"),
    expect(dead_code, reason = "only rustls can use every kind")
)]
pub(super) enum Trust {
    System,
    /// Certificates in DER.
    Roots(Vec<Vec<u8>>),
    /// Fingerprints in upper case, without colons.
    Pins(Vec<String>),
    Any,
}

impl Trust {
    fn new(settings: &TrustSettings) -> Result<Self, Error> {
        match (
            &settings.ca_files[..],
            &settings.pins[..],
            settings.accept_any,
        ) {
            ([], [], false) => Ok(Self::System),
            ([], [], true) => Ok(Self::Any),
            (files, [], false) => {
                let roots: Result<Vec<_>, _> = files.iter().map(|it| read_ca_file(it)).collect();
                Ok(Self::Roots(roots?.concat()))
            }
            ([], pins, false) => {
                let pins: Result<_, _> = pins.iter().map(|pin| read_pin(pin)).collect();
                pins.map(Self::Pins)
            }
            _ => Err(invalid_input(
                "choose one of a CA file, a pinned fingerprint and accepting invalid certificates",
            )),
        }
    }
}

pub(super) enum Tls {
    #[cfg(feature = "rustls")]
    Rustls(Box<rustls::ClientConfig>),
    #[cfg(feature = "native-tls")]
    Native {
        roots: Vec<reqwest::Certificate>,
        accept_any: bool,
        identity: Option<reqwest::Identity>,
    },
    #[cfg(not(any(feature = "rustls", feature = "native-tls")))]
    Absent,
}

impl Tls {
    #[cfg(feature = "rustls")]
    pub fn new(settings: &TrustSettings, _is_needed: bool) -> Result<Self, Error> {
        let trust = Trust::new(settings)?;
        #[cfg(feature = "native-tls")]
        if settings.prefer_native {
            return Self::native(trust, settings);
        }
        let builder = verifier::builder(trust)?;
        let config = match &settings.identity {
            Some(files) => identity::for_rustls(builder, files)?,
            None => builder.with_no_client_auth(),
        };
        Ok(Self::Rustls(Box::new(config)))
    }

    #[cfg(all(feature = "native-tls", not(feature = "rustls")))]
    pub fn new(settings: &TrustSettings, _is_needed: bool) -> Result<Self, Error> {
        Self::native(Trust::new(settings)?, settings)
    }

    #[cfg(not(any(feature = "rustls", feature = "native-tls")))]
    pub fn new(settings: &TrustSettings, is_needed: bool) -> Result<Self, Error> {
        if is_needed {
            let reason = "https needs the `rustls` or the `native-tls` feature";
            return Err(invalid_input(reason));
        }
        Trust::new(settings).map(|_| Self::Absent)
    }

    #[cfg(feature = "native-tls")]
    fn native(trust: Trust, settings: &TrustSettings) -> Result<Self, Error> {
        let accept_any = matches!(trust, Trust::Any);
        let roots = match trust {
            Trust::System | Trust::Any => Vec::new(),
            Trust::Roots(roots) => roots
                .iter()
                .map(|der| reqwest::Certificate::from_der(der))
                .collect::<Result<_, _>>()
                .map_err(|error| unusable_root(root_cause(&error)))?,
            Trust::Pins(_) => {
                return Err(invalid_input(
                    "native-tls cannot check a fingerprint before the password is sent; \
                     name a CA file (`ca_file`) instead",
                ));
            }
        };
        let identity = settings
            .identity
            .as_ref()
            .map(identity::for_native)
            .transpose()?;
        Ok(Self::Native {
            roots,
            accept_any,
            identity,
        })
    }

    /// Offers HTTP/2 in the handshake, ahead of HTTP/1.1.
    pub fn offer_http2(&mut self) -> Result<(), Error> {
        match self {
            #[cfg(feature = "rustls")]
            Self::Rustls(config) => {
                config.alpn_protocols = vec![b"h2".to_vec(), b"http/1.1".to_vec()];
                Ok(())
            }
            #[cfg(any(feature = "native-tls", not(feature = "rustls")))]
            _ => Err(invalid_input("`http2` needs TLS through rustls")),
        }
    }

    pub fn configure(&self, builder: ClientBuilder) -> ClientBuilder {
        match self {
            #[cfg(feature = "rustls")]
            Self::Rustls(config) => {
                builder.tls_backend_preconfigured(rustls::ClientConfig::clone(config))
            }
            #[cfg(feature = "native-tls")]
            Self::Native {
                roots,
                accept_any,
                identity,
            } => {
                let builder = (identity.iter().cloned())
                    .fold(builder, ClientBuilder::identity)
                    .tls_backend_native()
                    .tls_version_min(reqwest::tls::Version::TLS_1_0)
                    .tls_danger_accept_invalid_certs(*accept_any);
                match &roots[..] {
                    [] => builder,
                    roots => builder.tls_certs_only(roots.iter().cloned()),
                }
            }
            #[cfg(not(any(feature = "rustls", feature = "native-tls")))]
            Self::Absent => builder,
        }
    }
}

#[cfg(any(feature = "rustls", feature = "native-tls"))]
pub(super) fn unusable_root(why: impl std::fmt::Display) -> Error {
    invalid_input(format!("a certificate in the CA file is unusable: {why}"))
}

/// Accepts plain hexadecimal digits, or a fingerprint as `openssl x509 -fingerprint` or a browser shows it.
fn read_pin(text: &str) -> Result<String, Error> {
    let digits = text.rsplit('=').next().unwrap_or(text).to_ascii_uppercase();
    let digits = digits.trim().trim_start_matches("SHA256:");
    let digits = digits.replace(|c: char| c == ':' || c.is_whitespace(), "");
    if digits.len() == 64 && digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
        Ok(digits)
    } else {
        Err(invalid_input(format!(
            "`{text}` is not a SHA-256 fingerprint, which has 64 hexadecimal digits"
        )))
    }
}

fn read_file(what: &str, path: &Path) -> Result<Vec<u8>, Error> {
    fs::read(path).map_err(|error| {
        let (name, cause) = (path.display(), root_cause(&error));
        let reason = format!("could not read the {what} {name}: {cause}");
        Error::new(ErrorKind::Io, reason).with_source(error)
    })
}

fn read_ca_file(path: &Path) -> Result<Vec<Vec<u8>>, Error> {
    let name = path.display();
    let bytes = read_file("CA file", path)?;
    let is_der = matches!(bytes[..], [0x30, 0x81..=0x83, ..]);
    if is_der {
        return Ok(vec![bytes]);
    }
    let text = lossy_text(&bytes);
    let blocks = text.split("-----BEGIN CERTIFICATE-----").skip(1);
    let certificates: Option<Vec<_>> = blocks.map(read_pem_block).collect();
    let flaw = match certificates {
        Some(certificates) if !certificates.is_empty() => return Ok(certificates),
        Some(_) => "holds no certificate in PEM or DER form",
        None => "holds a certificate that is cut short or is not Base64",
    };
    Err(invalid_input(format!("the CA file {name} {flaw}")))
}

fn read_pem_block(block: &str) -> Option<Vec<u8>> {
    let (base64, _) = block.split_once("-----END CERTIFICATE-----")?;
    let base64: String = base64.split_whitespace().collect();
    BASE64_STANDARD.decode(base64).ok()
}
