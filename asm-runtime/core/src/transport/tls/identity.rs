//! The certificate with which the client proves who it is, and its key.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::read_file;
use crate::error::{Error, invalid_input};
use crate::untyped_body::lossy_text;

/// The files of the certificate and of the key, which may be the same.
type Files = (PathBuf, PathBuf);

#[cfg(feature = "rustls")]
pub(super) fn for_rustls(
    builder: rustls::ConfigBuilder<rustls::ClientConfig, rustls::client::WantsClientCert>,
    files: &Files,
) -> Result<rustls::ClientConfig, Error> {
    use rustls::pki_types::pem::PemObject;
    use rustls::pki_types::{CertificateDer, PrivateKeyDer};

    let (chain, key) = read(files)?;
    // These errors may quote a line of the key, so they are not passed on.
    let damaged = |_| unusable(files, "its PEM is cut short or is not Base64");
    let chain = CertificateDer::pem_slice_iter(chain.as_bytes()).collect::<Result<_, _>>();
    let key = PrivateKeyDer::from_pem_slice(key.as_bytes());
    (builder.with_client_auth_cert(chain.map_err(damaged)?, key.map_err(damaged)?))
        .map_err(|error| unusable(files, error))
}

#[cfg(feature = "native-tls")]
pub(super) fn for_native(files: &Files) -> Result<reqwest::Identity, Error> {
    let (chain, key) = read(files)?;
    reqwest::Identity::from_pkcs8_pem(chain.as_bytes(), key.as_bytes())
        .map_err(|error| unusable(files, crate::error::root_cause(&error)))
}

/// The text of the certificates, and that of the key.
fn read(files @ (certificate, key): &Files) -> Result<(String, String), Error> {
    let chain = pem_from("client certificate", certificate, "CERTIFICATE")?;
    let key = pem_from("key file", key, "PRIVATE KEY")?;
    if key.contains("ENCRYPTED") {
        let advice = "its key has a passphrase; `openssl pkey` writes a copy without one";
        return Err(unusable(files, advice));
    }
    Ok((chain, key))
}

/// A file's text, from the first block whose label ends in `label`.
fn pem_from(what: &str, path: &Path, label: &str) -> Result<String, Error> {
    let bytes = read_file(what, path)?;
    let text = lossy_text(&bytes);
    let end = text.find(&format!("{label}-----"));
    let start = end.and_then(|end| text[..end].rfind("-----BEGIN"));
    start.map(|start| text[start..].to_owned()).ok_or_else(|| {
        let (name, label) = (path.display(), label.to_lowercase());
        invalid_input(format!("the {what} {name} holds no {label} in PEM form"))
    })
}

fn unusable((certificate, _): &Files, why: impl Display) -> Error {
    let name = certificate.display();
    invalid_input(format!("the client certificate {name} is unusable: {why}"))
}
