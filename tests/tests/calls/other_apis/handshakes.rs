//! Client certificates and HTTP/2.

use std::fs;
use std::sync::Arc;

use asm_generated::ErrorKind;
use axum::Router;
use axum::extract::Request;
use hyper::server::conn::{http1, http2};
use hyper_util::rt::{TokioExecutor, TokioIo};
use hyper_util::service::TowerToHyperService;
use rcgen::{CertifiedKey, KeyPair, generate_simple_self_signed};
use rustls::pki_types::PrivateKeyDer;
use rustls::server::WebPkiClientVerifier;
use rustls::{RootCertStore, ServerConfig};
use tokio::net::TcpListener;
use tokio_rustls::TlsAcceptor;

use super::*;
use crate::support::failure;

fn identity() -> CertifiedKey<KeyPair> {
    generate_simple_self_signed(["test".to_owned()]).unwrap()
}

/// A builder for a server that answers with the version of HTTP, and admits only `admitted` if that is given.
async fn server(admitted: Option<&rcgen::Certificate>) -> Builder {
    let provider = Arc::new(crate::raw_server::cryptography());
    let verifier = admitted.map_or_else(WebPkiClientVerifier::no_client_auth, |certificate| {
        let mut roots = RootCertStore::empty();
        roots.add(certificate.der().clone()).unwrap();
        WebPkiClientVerifier::builder_with_provider(roots.into(), Arc::clone(&provider))
            .build()
            .unwrap()
    });
    let own = identity();
    let key = PrivateKeyDer::Pkcs8(own.signing_key.serialize_der().into());
    let config = ServerConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .unwrap();
    let mut config = config
        .with_client_cert_verifier(verifier)
        .with_single_cert(vec![own.cert.der().clone()], key)
        .unwrap();
    config.alpn_protocols = vec![b"h2".to_vec(), b"http/1.1".to_vec()];
    let (acceptor, listener) = (
        TlsAcceptor::from(Arc::new(config)),
        TcpListener::bind("127.0.0.1:0").await.unwrap(),
    );
    let builder = Client::builder(listener.local_addr().unwrap().to_string());
    let router =
        Router::new().fallback(async |request: Request| format!("\"{:?}\"", request.version()));
    tokio::spawn(async move {
        // A refused connection is kept open, so that a reset cannot overtake the alert.
        let mut refused = Vec::new();
        loop {
            let service = TowerToHyperService::new(router.clone());
            match acceptor
                .accept(listener.accept().await.unwrap().0)
                .into_fallible()
                .await
            {
                Ok(socket) if socket.get_ref().1.alpn_protocol() == Some(b"h2") => {
                    tokio::spawn(
                        http2::Builder::new(TokioExecutor::new())
                            .serve_connection(TokioIo::new(socket), service),
                    );
                }
                Ok(socket) => drop(tokio::spawn(
                    http1::Builder::new().serve_connection(TokioIo::new(socket), service),
                )),
                Err((_, socket)) => refused.push(socket),
            }
        }
    });
    builder.danger_accept_invalid_certs(true).max_attempts(1)
}

async fn version(builder: Builder) -> Result<String, asm_generated::Error> {
    Ok(Post::new(&builder.build()?, &"a".into())
        .await?
        .as_str()
        .unwrap()
        .to_owned())
}

#[tokio::test]
async fn http2_is_offered_only_on_request() {
    let builder = server(None).await;
    assert_eq!(version(builder.clone()).await.unwrap(), "HTTP/1.1");
    assert_eq!(version(builder.http2(true)).await.unwrap(), "HTTP/2.0");
}

#[tokio::test]
async fn a_client_certificate_is_presented_however_it_was_saved() {
    let (own, folder) = (identity(), tempfile::tempdir().unwrap());
    let builder = server(Some(&own.cert)).await;
    let (certificate, key, path) = (
        own.cert.pem(),
        own.signing_key.serialize_pem(),
        folder.path().join("me.pem"),
    );
    let with = |content: &[u8]| {
        fs::write(&path, content).unwrap();
        version(builder.clone().client_certificate(&path, &path))
    };
    let windows = format!("\u{feff}Bag Attributes\n{key}{certificate}").replace('\n', "\r\n");
    let utf16 = Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes));
    for content in [
        format!("{certificate}{key}").as_bytes(),
        windows.as_bytes(),
        &utf16,
    ] {
        with(content).await.unwrap();
    }

    failure(
        version(builder.clone()).await,
        ErrorKind::Tls,
        "`client_certificate`",
    );
    let other_key = identity().signing_key.serialize_pem();
    for (content, says) in [
        (certificate.clone(), "holds no private key"),
        (format!("{certificate}{}", &key[..60]), "cut short"),
        (format!("{certificate}{other_key}"), "is unusable"),
        (
            format!(
                "{certificate}{}",
                key.replace("PRIVATE", "ENCRYPTED PRIVATE")
            ),
            "passphrase",
        ),
    ] {
        failure(
            with(content.as_bytes()).await,
            ErrorKind::InvalidInput,
            says,
        );
    }
}
