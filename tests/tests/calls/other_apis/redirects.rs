//! Reads follow redirects, and credentials stay on their own origin.

use std::sync::{Arc, OnceLock};

use asm_generated::{Download, ErrorKind};

use super::*;
use crate::support::failure;

#[signed(GET, "/file", returns = Download, repeatable)]
struct Fetch {}

fn redirect(status: u16, location: &str) -> String {
    reply(&format!("{status} Moved\r\nlocation: {location}"), "")
}

#[tokio::test]
async fn a_redirect_within_the_origin_keeps_the_credentials() {
    let server = RawServer::start(|head| match target(head).starts_with("/v1/thing") {
        true => redirect(301, &target(head).replace("thing?", "renamed?a=%2f&")),
        false => ok("7"),
    });
    let value = Get::new(&signed_in(&server).build().unwrap())
        .await
        .unwrap();
    assert_eq!(value.as_i64(), Some(7));
    let head = &server.heads()[1];
    assert_eq!(target(head), "/v1/renamed?a=%2f&k=key%2F0815%2Bx");
    assert_eq!(header(head, "authorization"), Some("Bearer token-4711"));
}

#[tokio::test]
async fn no_credential_follows_a_download_to_another_origin_or_back() {
    let home = Arc::new(OnceLock::<String>::new());
    let way_back = Arc::clone(&home);
    let store =
        RawServer::start(move |_| redirect(307, &format!("{}/back", way_back.get().unwrap())));
    let store_url = store.url.clone();
    let server = RawServer::start(move |head| match target(head).split_once("/v1/file?") {
        Some((_, query)) => redirect(302, &format!("{store_url}/blob?sig=a%2Bb&{query}")),
        None => ok("content"),
    });
    home.set(server.url.clone()).unwrap();
    let builder = signed_in(&server)
        .header("x-zone", "zone-4711")
        .before_attempt(|mut it| async {
            it.set_header("x-hook", "hook-4711")?;
            it.set_secret_query("s", "query-4711");
            Ok(it)
        });
    let call = Fetch::new(&builder.build().unwrap())
        .header("x-call", "call-4711")
        .header("range", "bytes=0-");
    let mut file = Vec::new();
    call.await.unwrap().write_to(&mut file).await.unwrap();
    assert_eq!(file, b"content");
    let (there, back) = (&store.heads()[0], &server.heads()[1]);
    assert_eq!(
        (target(there), header(there, "range")),
        ("/blob?sig=a%2Bb", Some("bytes=0-"))
    );
    assert_no_secret(&format!("{}{}", there.text, back.text));
}

#[tokio::test]
async fn a_redirect_that_carries_the_key_inside_a_value_is_not_followed() {
    let other = RawServer::start(|_| ok("{}"));
    let location = format!("{}/login?back=%2Fthing%3Fk%3Dkey%252F0815%252Bx", other.url);
    let server = RawServer::start(move |_| redirect(302, &location));
    let outcome = Get::new(&signed_in(&server).build().unwrap()).await;
    let error = failure(
        outcome,
        ErrorKind::Protocol,
        "would show a credential to another host",
    );
    assert_no_secret(&error.to_string());
    assert!(other.heads().is_empty());
}

#[tokio::test]
async fn a_write_is_not_redirected_and_a_circle_ends() {
    let server = RawServer::start(|_| redirect(307, "/v1/thing"));
    let client = anonymous(&server).build().unwrap();
    failure(
        Post::new(&client, &"a".into()).await,
        ErrorKind::Protocol,
        "is not followed",
    );
    assert_eq!(server.heads().len(), 1);
    failure(
        Get::new(&client).await,
        ErrorKind::Protocol,
        "more than 10 times",
    );
    assert_eq!(server.heads().len(), 12);
}
