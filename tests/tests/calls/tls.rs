//! Real handshakes.

use std::sync::Arc;

use asm_generated::{Client, ClientBuilder, Error, ErrorKind};
use asm_sim::Simulator;
use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair};
use rustls::ServerConfig;
use rustls::crypto::ring;
use rustls::pki_types::PrivateKeyDer;
use rustls::sign::{CertifiedKey, SingleCertAndKey};
use tempfile::NamedTempFile;

use crate::raw_server::RawServer;
use crate::support::*;

fn appliance() -> Simulator {
    Simulator::builder().tls(true).start().unwrap()
}

fn pem(sim: &Simulator) -> &str {
    sim.certificate().unwrap().pem()
}

fn fingerprint(sim: &Simulator) -> &str {
    sim.certificate().unwrap().fingerprint()
}

fn file(content: impl AsRef<[u8]>) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    file
}

async fn call(builder: ClientBuilder<Client>) -> Result<(), Error> {
    builder.build()?.ntp().get().send().await.map(drop)
}

fn parameters(name: &str, is_ca: bool) -> CertificateParams {
    let mut parameters = CertificateParams::new([name.to_owned()]).unwrap();
    parameters.distinguished_name.push(DnType::CommonName, name);
    if is_ca {
        parameters.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    }
    parameters
}

/// Presents a certificate, whether or not `key` is its own.
fn presenting(certificate: &rcgen::Certificate, key: &KeyPair) -> RawServer {
    let key = PrivateKeyDer::Pkcs8(key.serialize_der().into());
    let key = ring::sign::any_supported_type(&key).unwrap();
    let identity = CertifiedKey::new(vec![certificate.der().clone()], key);
    let config = ServerConfig::builder_with_provider(Arc::new(crate::raw_server::cryptography()))
        .with_protocol_versions(&[&rustls::version::TLS12])
        .unwrap()
        .with_no_client_auth()
        .with_cert_resolver(Arc::new(SingleCertAndKey::from(identity)));
    RawServer::start_tls(config)
}

#[tokio::test]
async fn a_self_signed_certificate_is_refused_with_both_remedies() {
    let sim = appliance();
    let error = failure(
        call(builder(sim.url())).await,
        ErrorKind::Tls,
        fingerprint(&sim),
    );
    let text = error.to_string();
    assert!(
        text.contains("`ca_file`") && text.contains("`pin_sha256`"),
        "{text}"
    );
    assert!(!text.contains("attempts") && sim.requests().is_empty());

    call(builder(sim.url()).danger_accept_invalid_certs(true))
        .await
        .unwrap();
}

#[tokio::test]
async fn a_pin_admits_its_certificate_and_no_other() {
    let (sim, other) = (appliance(), appliance());
    let pinned = || builder(sim.url()).pin_sha256(fingerprint(&other));
    failure(call(pinned()).await, ErrorKind::Tls, "not the pinned one");
    assert!(sim.requests().is_empty());

    let pin = fingerprint(&sim);
    let bare = pin.replace(':', "").to_lowercase();
    for pin in [pin, &bare, &format!("sha256 Fingerprint={pin}\n")] {
        call(pinned().pin_sha256(pin)).await.unwrap();
    }
}

#[tokio::test]
async fn a_ca_file_admits_its_certificates_and_no_other() {
    let (sim, other) = (appliance(), appliance());
    let wrong = file(pem(&other));
    let outcome = call(builder(sim.url()).ca_file(wrong.path())).await;
    failure(outcome, ErrorKind::Tls, "not trusted");
    assert!(sim.requests().is_empty());

    let bundle = format!("\u{feff}# ours\n{}{}", pem(&other), pem(&sim)).replace('\n', "\r\n");
    let utf16: Vec<_> = bundle.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for right in [file(pem(&sim)), file(&bundle), file(utf16)] {
        call(builder(sim.url()).ca_file(right.path()))
            .await
            .unwrap();
    }
}

#[tokio::test]
async fn a_trusted_certificate_still_needs_the_right_name_and_dates() {
    let key = || KeyPair::generate().unwrap();
    let authority = CertifiedIssuer::self_signed(parameters("ca.test", true), key()).unwrap();
    for is_self_signed in [false, true] {
        for (name, last_year, complaint) in [
            ("127.0.0.1", 4000, None),
            ("other.test", 4000, Some("not valid for name")),
            ("127.0.0.1", 2001, Some("expired")),
        ] {
            let (mut parameters, key) = (parameters(name, is_self_signed), key());
            parameters.not_after = rcgen::date_time_ymd(last_year, 1, 1);
            let (certificate, trusted) = if is_self_signed {
                let own = parameters.self_signed(&key).unwrap();
                (own.clone(), file(own.der()))
            } else {
                (
                    parameters.signed_by(&key, &authority).unwrap(),
                    file(authority.pem()),
                )
            };
            let outcome = call(
                presenting(&certificate, &key)
                    .builder()
                    .ca_file(trusted.path()),
            )
            .await;
            match complaint {
                Some(says) => drop(failure(outcome, ErrorKind::Tls, says)),
                None => outcome.unwrap(),
            }
        }
    }
}

#[tokio::test]
async fn a_trusted_certificate_is_no_use_without_its_key() {
    let [own, other] = [(); 2].map(|()| KeyPair::generate().unwrap());
    let certificate = parameters("127.0.0.1", false).self_signed(&own).unwrap();
    let (server, trusted) = (presenting(&certificate, &other), file(certificate.pem()));
    let outcome = call(server.builder().ca_file(trusted.path())).await;
    failure(outcome, ErrorKind::Tls, "BadSignature");
    assert!(server.heads().is_empty());
}

#[tokio::test]
async fn https_is_the_default_and_never_falls_back() {
    let (sim, _) = start();
    let outcome = call(builder(&sim.addr().to_string())).await;
    failure(outcome, ErrorKind::Tls, "plain HTTP");
    assert!(sim.requests().is_empty());
}

#[test]
fn unusable_trust_is_refused_when_building() {
    let start = || Client::builder("127.0.0.1");
    let (empty, cut) = (file(""), file("-----BEGIN CERTIFICATE-----\nMII"));
    let junk = file("-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----");
    let pin = "AB".repeat(32);
    for (builder, says) in [
        (start().pin_sha256("AB:CD"), "64 hexadecimal digits"),
        (start().ca_file(empty.path()), "no certificate"),
        (start().ca_file(cut.path()), "cut short"),
        (start().ca_file(junk.path()), "unusable"),
        (
            start().pin_sha256(pin).danger_accept_invalid_certs(true),
            "choose one",
        ),
    ] {
        failure(builder.build(), ErrorKind::InvalidInput, says);
    }
}

#[cfg(feature = "native-tls")]
#[tokio::test]
async fn native_tls_verifies_too_and_refuses_a_pin() {
    let sim = appliance();
    let native = || builder(sim.url()).native_tls();
    failure(call(native()).await, ErrorKind::Tls, "`ca_file`");
    failure(
        call(native().pin_sha256(fingerprint(&sim))).await,
        ErrorKind::InvalidInput,
        "native-tls",
    );
    assert!(sim.requests().is_empty());

    call(native().ca_file(file(pem(&sim)).path()))
        .await
        .unwrap();
    call(native().danger_accept_invalid_certs(true))
        .await
        .unwrap();
}

#[tokio::test]
async fn a_connection_check_gives_the_fingerprint_and_sends_no_credentials() {
    let sim = appliance();
    let untrusting = builder(sim.url()).secret_header("x-token", "canary");
    for wrong in [
        untrusting.clone(),
        untrusting.clone().pin_sha256("AB".repeat(32)),
    ] {
        let error = wrong.check_connection().await.unwrap_err();
        assert_eq!(error.untrusted_fingerprint(), Some(fingerprint(&sim)));
    }
    assert!(sim.requests().is_empty());

    let pinned = untrusting.pin_sha256(fingerprint(&sim));
    pinned.check_connection().await.unwrap();
    let [request] = &sim.requests()[..] else {
        panic!("expected one request");
    };
    assert_eq!(request.method(), "HEAD");
    assert_eq!(
        ["x-token", "x-dell-auth-key"].map(|it| request.header(it)),
        [None; 2]
    );
}

#[tokio::test]
async fn a_failure_that_a_pin_would_not_cure_has_no_fingerprint() {
    let plain = Simulator::start().unwrap();
    let builder = builder(&format!("https://{}", plain.addr())).max_attempts(1);
    let error = builder.check_connection().await.unwrap_err();
    assert_eq!(error.untrusted_fingerprint(), None);
}
