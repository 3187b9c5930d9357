//! Explains a failed TLS handshake, and suggests a remedy for its cause.
//!
//! `asm-cli/tests/cli/old_tls.rs` tries each piece of advice against `openssl s_server`.

use std::error::Error as StdError;

use crate::error::causes;

/// OpenSSL refuses small keys, SHA-1 and TLS 1.0 unless it is configured to allow them.
pub(super) const LOWER_SECURITY_LEVEL: &str =
    "lower OpenSSL's security level, as \"Old TLS\" in docs/reliability.md shows";

/// What OpenSSL says when its security level forbids something.
const TOO_WEAK: [&str; 5] = [
    "too weak",
    "too small",
    "legacy sigalg",
    "wrong signature type",
    "unsupported protocol",
];

/// Says what went wrong, if a failure to connect was caused by TLS.
pub(crate) fn tls_failure(error: &(dyn StdError + 'static)) -> Option<String> {
    if let Some(refusal) = refused_identity(error) {
        return Some(refusal);
    }
    #[cfg(feature = "rustls")]
    if let Some(error) = causes(error).find_map(|cause| cause.downcast_ref()) {
        return Some(super::verifier::explain(error));
    }
    // The system libraries' errors have no common type, so only their text can be examined.
    let mut texts = causes(error).skip(1).map(ToString::to_string);
    let cause = texts.find(|it| it.contains("certificate") || it.contains("SSL routines"))?;
    Some(if TOO_WEAK.iter().any(|words| cause.contains(words)) {
        format!("its TLS is too old for the system's settings ({cause}); {LOWER_SECURITY_LEVEL}")
    } else if cause.contains("hostname mismatch") || cause.contains("address mismatch") {
        format!(
            "its certificate is for another host ({cause}); \
             connect by the host name that the certificate holds"
        )
    } else if cause.contains("has expired") || cause.contains("not yet valid") {
        format!("its certificate is out of date ({cause}); renew the certificate")
    } else if cause.contains("certificate") {
        format!("its certificate is not trusted ({cause}); name a CA file (`ca_file`)")
    } else {
        format!("TLS failed: {cause}")
    })
}

/// Says so if the server's alert is about the client's certificate.
pub(crate) fn refused_identity(error: &(dyn StdError + 'static)) -> Option<String> {
    // rustls writes `alert: UnknownCA`, and OpenSSL `alert unknown ca`.
    let alert = causes(error)
        .skip(1)
        .map(ToString::to_string)
        .find(|text| {
            let text = text.to_ascii_lowercase().replace([' ', ':'], "");
            let (_, name) = text.split_once("alert").unwrap_or_default();
            name.starts_with("unknownca") || name.contains("certificate")
        })?;
    Some(format!(
        "the server wants a client certificate that it trusts ({alert}); give one with `client_certificate`"
    ))
}

/// The fingerprint of the certificate that caused a failure to connect, if a pin would help.
#[cfg(feature = "rustls")]
pub(crate) fn untrusted_fingerprint(error: &(dyn StdError + 'static)) -> Option<String> {
    let error = causes(error).find_map(|cause| cause.downcast_ref())?;
    super::verifier::Refusal::within(error)?.fingerprint.clone()
}

#[cfg(not(feature = "rustls"))]
pub(crate) fn untrusted_fingerprint(_error: &(dyn StdError + 'static)) -> Option<String> {
    None
}
