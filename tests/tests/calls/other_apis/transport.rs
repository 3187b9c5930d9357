//! A transport of the user's, hooks, compression and the reuse of connections.

use std::collections::HashSet;
use std::io::Write;
use std::sync::{Arc, Mutex};

use asm_generated::ErrorKind;
use axum::Router;
use axum::routing::get;
use flate2::{Compression, write::GzEncoder};

use super::*;
use crate::support::failure;

#[tokio::test]
async fn a_service_answers_in_place_of_a_server_and_is_still_judged() {
    let mock = Router::new().route(
        "/v1/thing",
        get(async || "7").post(async || "<html><title>Sign in</title></html>"),
    );
    let client = Client::builder("api.invalid")
        .http_service(mock)
        .build()
        .unwrap();
    assert_eq!(Get::new(&client).await.unwrap().as_i64(), Some(7));
    let error = failure(
        Post::new(&client, &"a".into()).await,
        ErrorKind::Unavailable,
        "a web page",
    );
    assert!(error.outcome_unknown());
}

#[tokio::test]
async fn a_client_that_follows_the_redirect_of_a_write_gives_no_false_success() {
    let server = RawServer::start(|head| match target(head) {
        "/v1/thing" => reply("302 Found\r\nlocation: /login", ""),
        _ => ok("{}"),
    });
    crate::raw_server::cryptography().install_default().ok();
    let own = rt::reqwest::Client::builder()
        .no_proxy()
        .tls_danger_accept_invalid_certs(true)
        .build()
        .unwrap();
    let client = anonymous(&server).http_client(own).build().unwrap();
    Get::new(&client).await.unwrap();
    let error = failure(
        Post::new(&client, &"a".into()).await,
        ErrorKind::Connection,
        "followed a redirect",
    );
    assert!(error.outcome_unknown());
}

#[tokio::test]
async fn every_hook_sees_every_attempt_in_order() {
    let server = RawServer::start(|head| match header(head, "x-trail") {
        Some("1ab") => reply("503 Service Unavailable\r\nx-left: 0", ""),
        _ => reply("200 OK\r\nx-left: 9", "{}"),
    });
    let seen = Arc::<Mutex<Vec<String>>>::default();
    let mut builder = anonymous(&server);
    for name in ["a", "b"] {
        let seen = Arc::clone(&seen);
        builder = builder
            .on_request(move |mut attempt| async move {
                let earlier = attempt
                    .headers()
                    .into_iter()
                    .find(|(name, _)| name == "x-trail");
                let trail = earlier.map_or(attempt.number().to_string(), |(_, trail)| trail);
                attempt.set_header("x-trail", trail + name)?;
                Ok(attempt)
            })
            .on_reply(move |exchange| {
                let (status, left) = (
                    exchange.status().unwrap(),
                    exchange.header("X-Left").unwrap(),
                );
                seen.lock()
                    .unwrap()
                    .push(format!("{name} {} {status} {left}", exchange.route()));
            });
    }
    Get::new(&builder.build().unwrap()).await.unwrap();
    assert_eq!(
        *seen.lock().unwrap(),
        [
            "a /thing 503 0",
            "b /thing 503 0",
            "a /thing 200 9",
            "b /thing 200 9"
        ]
    );
}

#[tokio::test]
async fn an_error_has_its_headers_and_does_not_print_them() {
    let (_, client) = serve(|_| {
        reply(
            "409 Conflict\r\nX-Request-Id: 12\r\nset-cookie: session-77",
            "",
        )
    });
    let error = Get::new(&client).await.unwrap_err();
    assert_eq!(error.header("x-request-ID"), Some("12"));
    assert!(!error.was_accepted());
    assert_no_secret(&format!("{error} {error:?}"));
}

#[tokio::test]
async fn writes_share_a_connection_on_request_and_are_still_sent_once() {
    for (reuse, connections) in [(false, 7..8), (true, 1..7)] {
        let server = RawServer::start(|_| reply("503 Service Unavailable", ""));
        let client = anonymous(&server).reuse_connections(reuse).build().unwrap();
        for _ in 0..7 {
            assert!(
                Post::new(&client, &"a".into())
                    .await
                    .unwrap_err()
                    .outcome_unknown()
            );
        }
        let used = HashSet::<_>::from_iter(server.heads().iter().map(|head| head.connection));
        assert!(
            server.heads().len() == 7 && connections.contains(&used.len()),
            "{used:?}"
        );
    }
}

/// Sends a long string in gzip, without the last `missing` bytes.
fn compressing(missing: usize) -> RawServer {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    write!(encoder, "{:?}", "a".repeat(100_000)).unwrap();
    let mut body = encoder.finish().unwrap();
    body.truncate(body.len() - missing);
    let head = format!(
        "HTTP/1.1 200 OK\r\ncontent-encoding: gzip\r\ncontent-length: {}\r\n\r\n",
        body.len()
    );
    RawServer::start_binary(move |_| [head.as_bytes(), &body].concat())
}

#[tokio::test]
async fn compression_is_asked_for_and_is_limited_after_decompression() {
    let server = compressing(0);
    let get = |builder: Builder| Get::new(&builder.build().unwrap()).send();
    let text = get(anonymous(&server).compression(true)).await.unwrap();
    assert_eq!(text.as_str().unwrap().len(), 100_000);
    failure(get(anonymous(&server)).await, ErrorKind::Protocol, "gzip");
    let heads = server.heads();
    assert!(
        header(&heads[0], "accept-encoding")
            .unwrap()
            .contains("gzip")
    );
    assert_eq!(header(&heads[1], "accept-encoding"), Some("identity"));

    failure(
        get(anonymous(&server).compression(true).max_reply_size(50_000)).await,
        ErrorKind::ReplyTooLarge,
        "50000",
    );
    assert!(
        get(anonymous(&compressing(4)).compression(true))
            .await
            .is_err()
    );
}
