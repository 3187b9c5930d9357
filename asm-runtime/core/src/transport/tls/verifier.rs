//! Checks the appliance's certificate during a rustls handshake, before anything is sent.

use std::fmt;
use std::sync::{Arc, OnceLock};

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{WantsClientCert, WebPkiServerVerifier, verify_server_name};
use rustls::crypto::{CryptoProvider, ring, verify_tls13_signature_with_raw_key};
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{
    AlertDescription, CertificateError, ClientConfig, ConfigBuilder, DigitallySignedStruct,
    Error as TlsError, OtherError, RootCertStore, SignatureScheme,
};

use super::advice::LOWER_SECURITY_LEVEL;
use super::certificate::{
    fingerprint, has_small_rsa_key, has_weak_signature, public_key, verify_tls12_signature,
};
use super::{Trust, unusable_root};
use crate::error::{Error, ErrorKind};

/// `asm` replaces the text in the brackets with its own flag.
const SYSTEM_LIBRARY: &str = "the system's TLS library (the `native-tls` feature and `native_tls`)";

pub(super) fn builder(trust: Trust) -> Result<ConfigBuilder<ClientConfig, WantsClientCert>, Error> {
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
        .with_custom_certificate_verifier(Arc::new(Verifier { rule, provider })))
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
    if let Some(refusal) = Refusal::within(error) {
        return refusal.to_string();
    }
    match error {
        TlsError::InvalidMessage(_) => {
            format!("TLS failed: {error}; is this a port for plain HTTP?")
        }
        TlsError::PeerIncompatible(_)
        | TlsError::AlertReceived(
            AlertDescription::HandshakeFailure
            | AlertDescription::InsufficientSecurity
            | AlertDescription::ProtocolVersion,
        ) => format!(
            "TLS failed: {error}; if the server has only CBC cipher suites or TLS before 1.2, \
             use {SYSTEM_LIBRARY}"
        ),
        _ => format!("TLS failed: {error}"),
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
        if has_small_rsa_key(certificate) {
            return Err(Refusal::small_key().into());
        }
        let ask = |other: &dyn ServerCertVerifier| {
            let verdict = other.verify_server_cert(certificate, chain, name, ocsp, now);
            verdict.map(drop)
        };
        let verdict = match &self.rule {
            Rule::Any => Ok(()),
            Rule::Pins(pins) if pins.contains(&fingerprint(certificate).replace(':', "")) => Ok(()),
            Rule::Pins(_) => return Err(Refusal::not_pinned(certificate).into()),
            Rule::System(system) => {
                let load = || rustls_platform_verifier::Verifier::new(Arc::clone(&self.provider));
                let system = system.get_or_init(load).as_ref().map_err(Clone::clone);
                system.and_then(|system| ask(system))
            }
            Rule::Roots(verifier, roots) => match ask(&**verifier) {
                // `openssl req -x509` marks a self-signed certificate as a CA. webpki checks its
                // dates, and then refuses it because a CA may not act as a server. The user named
                // this exact certificate, so only its host name remains to be checked.
                Err(TlsError::InvalidCertificate(CertificateError::Other(_)))
                    if roots.iter().any(|root| root[..] == certificate[..]) =>
                {
                    ParsedCertificate::try_from(certificate)
                        .and_then(|parsed| verify_server_name(&parsed, name))
                }
                verdict => verdict,
            },
        };
        match verdict {
            Ok(()) => Ok(ServerCertVerified::assertion()),
            Err(flaw) => Err(Refusal::untrusted(certificate, name, &flaw).into()),
        }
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
        verify_tls13_signature_with_raw_key(
            message,
            &public_key(certificate)?,
            signature,
            algorithms,
        )
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        let algorithms = &self.provider.signature_verification_algorithms;
        algorithms.supported_schemes()
    }
}

/// Why a certificate was refused, and how to connect anyway.
#[derive(Debug)]
pub(super) struct Refusal {
    reason: String,
    /// Absent if a pin would not help.
    pub fingerprint: Option<String>,
}

impl Refusal {
    pub fn within(error: &TlsError) -> Option<&Self> {
        match error {
            TlsError::InvalidCertificate(CertificateError::Other(other)) => other.0.downcast_ref(),
            _ => None,
        }
    }

    fn small_key() -> Self {
        let reason = format!(
            "its certificate has an RSA key of under 2048 bits, which rustls never accepts; \
             use {SYSTEM_LIBRARY} and {LOWER_SECURITY_LEVEL}"
        );
        Self {
            reason,
            fingerprint: None,
        }
    }

    fn not_pinned(certificate: &[u8]) -> Self {
        let fingerprint = fingerprint(certificate);
        let reason =
            format!("its certificate is not the pinned one, but has the fingerprint {fingerprint}");
        Self {
            reason,
            fingerprint: Some(fingerprint),
        }
    }

    /// A pin always helps. A CA file is suggested only if the certificate has no other fault.
    fn untrusted(certificate: &CertificateDer<'_>, name: &ServerName<'_>, flaw: &TlsError) -> Self {
        let is_out_of_date = matches!(
            flaw,
            TlsError::InvalidCertificate(
                CertificateError::Expired
                    | CertificateError::ExpiredContext { .. }
                    | CertificateError::NotValidYet
                    | CertificateError::NotValidYetContext { .. }
            )
        );
        let (why, other_way) = match ParsedCertificate::try_from(certificate) {
            Err(_) => (
                "it is not a valid X.509 version 3 certificate".to_owned(),
                "",
            ),
            Ok(parsed) if verify_server_name(&parsed, name).is_err() => {
                let name = name.to_str();
                let why =
                    format!("it is not valid for name {name}, which its subjectAltName lacks");
                (why, "")
            }
            Ok(_) if is_out_of_date => (flaw.to_string(), ""),
            Ok(_) if has_weak_signature(certificate) => {
                ("it is signed with SHA-1 or MD5".to_owned(), "")
            }
            Ok(_) => (flaw.to_string(), "name a CA file (`ca_file`), or "),
        };
        let fingerprint = fingerprint(certificate);
        let reason = format!(
            "its certificate is not trusted ({why}); {other_way}check on the server that \
             the fingerprint is {fingerprint} and pin that (`pin_sha256`)"
        );
        Self {
            reason,
            fingerprint: Some(fingerprint),
        }
    }
}

impl From<Refusal> for TlsError {
    fn from(refusal: Refusal) -> Self {
        CertificateError::Other(OtherError(Arc::new(refusal))).into()
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.reason)
    }
}

impl std::error::Error for Refusal {}
