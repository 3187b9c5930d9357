//! Reads what the verifier needs from a certificate, including one that is too old for webpki.

use ring::digest::{SHA256, digest};
use rustls::client::danger::HandshakeSignatureValid;
use rustls::crypto::WebPkiSupportedAlgorithms;
use rustls::pki_types::{CertificateDer, SubjectPublicKeyInfoDer};
use rustls::{CertificateError, DigitallySignedStruct, Error as TlsError};
use webpki::RawPublicKeyEntity;

/// Object identifiers in DER, with their tag and length.
const RSA_KEY: &[u8] = b"\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x01";
const MD5_WITH_RSA: &[u8] = b"\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x04";
const SHA1_WITH_RSA: &[u8] = b"\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x01\x05";
const SHA1_WITH_ECDSA: &[u8] = b"\x06\x07\x2a\x86\x48\xce\x3d\x04\x01";

/// The shortest encoding of a 2,048-bit RSA key, which is the smallest that ring accepts.
const SHORTEST_RSA_KEY_INFO: usize = 292;

pub(super) fn fingerprint(certificate: &[u8]) -> String {
    let digest = digest(&SHA256, certificate);
    let pairs: Vec<_> = digest
        .as_ref()
        .iter()
        .map(|byte| format!("{byte:02X}"))
        .collect();
    pairs.join(":")
}

/// webpki parses an X.509 version 1 certificate only as a trust anchor, so the key is read that way.
pub(super) fn public_key(
    certificate: &CertificateDer<'_>,
) -> Result<SubjectPublicKeyInfoDer<'static>, TlsError> {
    let anchor = webpki::anchor_from_trusted_cert(certificate);
    let anchor = anchor.map_err(|_| CertificateError::BadEncoding)?;
    Ok(webpki::spki_for_anchor(&anchor))
}

pub(super) fn has_small_rsa_key(certificate: &CertificateDer<'_>) -> bool {
    public_key(certificate)
        .is_ok_and(|key| holds(&key, RSA_KEY) && key.len() < SHORTEST_RSA_KEY_INFO)
}

/// Whether it is signed with SHA-1 or MD5. This only chooses the advice in an error.
pub(super) fn has_weak_signature(certificate: &[u8]) -> bool {
    let weak = [MD5_WITH_RSA, SHA1_WITH_RSA, SHA1_WITH_ECDSA];
    weak.iter().any(|id| holds(certificate, id))
}

/// Checks that the server holds the certificate's private key, in a TLS 1.2 handshake.
///
/// rustls has a function for this, but that one refuses a version 1 certificate even if it is pinned.
pub(super) fn verify_tls12_signature(
    message: &[u8],
    certificate: &CertificateDer<'_>,
    signed: &DigitallySignedStruct,
    supported: &WebPkiSupportedAlgorithms,
) -> Result<HandshakeSignatureValid, TlsError> {
    let key = public_key(certificate)?;
    let key = RawPublicKeyEntity::try_from(&key).map_err(|_| CertificateError::BadEncoding)?;
    let offered = supported.mapping.iter().filter(|it| it.0 == signed.scheme);
    let mut algorithms = offered.flat_map(|(_, algorithms)| *algorithms);
    if algorithms.any(|it| {
        key.verify_signature(*it, message, signed.signature())
            .is_ok()
    }) {
        Ok(HandshakeSignatureValid::assertion())
    } else {
        Err(CertificateError::BadSignature.into())
    }
}

fn holds(der: &[u8], identifier: &[u8]) -> bool {
    memchr::memmem::find(der, identifier).is_some()
}
