use std::fmt::Display;
use std::sync::Arc;

use sha2::{Digest, Sha256};
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::crypto::ring;
use tokio_rustls::rustls::pki_types::PrivatePkcs8KeyDer;

use crate::error::{Cause, Error};

/// The self-signed certificate of a simulator, valid for `127.0.0.1` and `localhost`.
#[derive(Clone, Debug)]
pub struct Certificate {
    pem: String,
    fingerprint: String,
}

impl Certificate {
    /// The certificate as PEM, which a client can trust as its CA.
    pub fn pem(&self) -> &str {
        &self.pem
    }

    /// Its SHA-256 fingerprint as OpenSSL prints it: `AB:CD:…`.
    pub fn fingerprint(&self) -> &str {
        &self.fingerprint
    }
}

#[allow(
    deprecated,
    reason = "ring lacks post-quantum key exchange, but builds far faster than aws-lc"
)]
pub(crate) fn self_signed() -> Result<(Certificate, TlsAcceptor), Error> {
    let names = ["127.0.0.1", "localhost"].map(String::from);
    let made = rcgen::generate_simple_self_signed(names).map_err(failed)?;
    let key = PrivatePkcs8KeyDer::from(made.signing_key.serialize_der());
    let config = ServerConfig::builder_with_provider(Arc::new(ring::default_provider()))
        .with_safe_default_protocol_versions()
        .map_err(failed)?
        .with_no_client_auth()
        .with_single_cert(vec![made.cert.der().clone()], key.into())
        .map_err(failed)?;
    let digest = Sha256::digest(made.cert.der());
    let certificate = Certificate {
        pem: made.cert.pem(),
        fingerprint: Vec::from_iter(digest.iter().map(|byte| format!("{byte:02X}"))).join(":"),
    };
    Ok((certificate, TlsAcceptor::from(Arc::new(config))))
}

fn failed(reason: impl Display) -> Error {
    Error::new(Cause::Tls(reason.to_string()))
}
