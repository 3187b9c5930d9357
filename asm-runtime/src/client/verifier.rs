//! Checks the appliance's certificate during a rustls handshake, before anything is sent.

use std::fmt;
use std::sync::{Arc, OnceLock};

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{WebPkiServerVerifier, verify_server_name};
use rustls::crypto::{CryptoProvider, ring, verify_tls12_signature, verify_tls13_signature};
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{
    CertificateError, ClientConfig, DigitallySignedStruct, Error as TlsError, OtherError,
    RootCertStore, SignatureScheme,
};
use sha2::{Digest, Sha256};

use super::trust::{Trust, unusable_root};
use crate::error::{Error, ErrorKind};

pub(super) fn config(trust: Trust) -> Result<ClientConfig, Error> {
    #[allow(
        deprecated,
        reason = "ring has no post-quantum key exchange, but builds far faster than aws-lc"
    )]
    let provider = Arc::new(ring::default_provider());
    let rule = match trust {
        Trust::System => Rule::System(OnceLock::new()),
        Trust::Roots(roots) => Rule::Roots(chain_verifier(&roots, &provider)?, roots),
        Trust::Pins(pins) => Rule::Pins(pins),
        Trust::Any => Rule::Any,
    };
    let builder = ClientConfig::builder_with_provider(Arc::clone(&provider))
        .with_safe_default_protocol_versions()
        .map_err(|error| Error::new(ErrorKind::Tls, explain(&error)))?;
    Ok(builder
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(Verifier { rule, provider }))
        .with_no_client_auth())
}

fn chain_verifier(
    roots: &[Vec<u8>],
    provider: &Arc<CryptoProvider>,
) -> Result<Arc<WebPkiServerVerifier>, Error> {
    let mut store = RootCertStore::empty();
    for der in roots {
        store.add(der.as_slice().into()).map_err(unusable_root)?;
    }
    WebPkiServerVerifier::builder_with_provider(Arc::new(store), Arc::clone(provider))
        .build()
        .map_err(unusable_root)
}

pub(super) fn explain(error: &TlsError) -> String {
    match error {
        TlsError::InvalidCertificate(CertificateError::Other(other)) if other.0.is::<Refusal>() => {
            other.to_string()
        }
        TlsError::InvalidMessage(_) => {
            format!("TLS failed: {error}; is this a port for plain HTTP?")
        }
        _ => format!(
            "TLS failed: {error}; an appliance that offers nothing modern needs `native-tls`"
        ),
    }
}

#[derive(Debug)]
struct Verifier {
    rule: Rule,
    provider: Arc<CryptoProvider>,
}

#[derive(Debug)]
enum Rule {
    /// Loaded at the first handshake, as it is slow and plain HTTP never needs it.
    System(OnceLock<Result<rustls_platform_verifier::Verifier, TlsError>>),
    Roots(Arc<WebPkiServerVerifier>, Vec<Vec<u8>>),
    Pins(Vec<String>),
    Any,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, TlsError> {
        let fingerprint = fingerprint(certificate);
        let ask = |other: &dyn ServerCertVerifier| {
            let verdict = other.verify_server_cert(certificate, chain, name, ocsp, now);
            verdict.map(drop)
        };
        let verdict = match &self.rule {
            Rule::Any => Ok(()),
            Rule::Pins(pins) if pins.contains(&fingerprint.replace(':', "")) => Ok(()),
            Rule::Pins(_) => Err(None),
            Rule::System(system) => {
                let load = || rustls_platform_verifier::Verifier::new(Arc::clone(&self.provider));
                let system = system.get_or_init(load).as_ref().map_err(Clone::clone);
                system.and_then(|system| ask(system)).map_err(Some)
            }
            Rule::Roots(verifier, roots) => match ask(&**verifier) {
                // `openssl req -x509` marks a self-signed certificate as a CA, and webpki, having
                // checked its dates, will not have a server use it. The user named this very one.
                Err(TlsError::InvalidCertificate(CertificateError::Other(_)))
                    if roots.iter().any(|root| root[..] == certificate[..]) =>
                {
                    ParsedCertificate::try_from(certificate)
                        .and_then(|parsed| verify_server_name(&parsed, name))
                        .map_err(Some)
                }
                verdict => verdict.map_err(Some),
            },
        };
        verdict
            .map(|()| ServerCertVerified::assertion())
            .map_err(|flaw| {
                let refusal = Arc::new(Refusal { flaw, fingerprint });
                CertificateError::Other(OtherError(refusal)).into()
            })
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, TlsError> {
        let algorithms = &self.provider.signature_verification_algorithms;
        verify_tls12_signature(message, certificate, signature, algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, TlsError> {
        let algorithms = &self.provider.signature_verification_algorithms;
        verify_tls13_signature(message, certificate, signature, algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        let algorithms = &self.provider.signature_verification_algorithms;
        algorithms.supported_schemes()
    }
}

fn fingerprint(certificate: &[u8]) -> String {
    let digest = Sha256::digest(certificate);
    let pairs: Vec<_> = digest.iter().map(|byte| format!("{byte:02X}")).collect();
    pairs.join(":")
}

/// A certificate that was not accepted.
#[derive(Debug)]
struct Refusal {
    /// Absent when it was only not the pinned one.
    flaw: Option<TlsError>,
    fingerprint: String,
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fingerprint = &self.fingerprint;
        match &self.flaw {
            None => write!(
                formatter,
                "its certificate is not the pinned one, but has the fingerprint {fingerprint}"
            ),
            Some(flaw) => write!(
                formatter,
                "its certificate is not trusted ({flaw}); name a CA file (`ca_file`), or check on \
                 the appliance that the fingerprint is {fingerprint} and pin that (`pin_sha256`)"
            ),
        }
    }
}

impl std::error::Error for Refusal {}
