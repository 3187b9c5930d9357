//! What a document says of calls: credentials, servers, media types, replies and errors.
#![expect(deprecated, reason = "`show` and its parameter are deprecated")]

use calls_2::Client;
use calls_2::api::t::{ShowError, ShowReply};
use calls_2::models::Pet;

use crate::client;
use crate::server::Server;

const JSON: &str = "content-type: application/json";

#[test]
fn a_page_needs_its_items_and_a_call_carries_what_it_names() {
    let server = Server::json(&[r#"{"error":"db down"}"#, r#"{"name":"a"}"#]);
    let builder = calls_1::Client::builder(&server.url).bearer_token("t");
    let client = builder.basic_auth("u", "p").build().unwrap();
    let error = client.t().list().all_blocking().unwrap_err();
    assert!(error.to_string().contains("`items`"), "{error}");
    assert!(server.request().head.contains("authorization: Bearer t"));
    client.t().show().send_blocking().unwrap();
    let head = server.request().head;
    assert!(
        head.contains("authorization: Basic") && head.contains("accept: application/vnd.acme+json")
    );
}

#[test]
fn statuses_are_told_apart() {
    let server = Server::new([
        (304, JSON, ""),
        (409, JSON, r#"{"name":"a"}"#),
        (200, JSON, "null"),
    ]);
    let client = client!(Client, server);
    let reply = client.t().show().maybe_q(Some("x")).send_blocking();
    assert_eq!(reply.unwrap(), ShowReply::NotModified);
    assert!(server.request().head.starts_with("GET /show?q=x "));
    let error = client.t().show().send_blocking().unwrap_err();
    assert!(matches!(ShowError::of(&error), Some(ShowError::Conflict(pet)) if pet.name == "a"));
    assert_eq!(client.t().find().send_blocking().unwrap(), None::<Pet>);
}

#[test]
fn each_form_can_be_asked_for() {
    let invalid = r#"{"detail":[{"loc":["a"],"msg":"bad"},{"loc":["b",0],"msg":"bad"},{"loc":["c"],"msg":"bad"}]}"#;
    let server = Server::new([
        (200, "content-type: video/mp4", "film"),
        (422, JSON, invalid),
    ]);
    let client = client!(Client, server);
    let _: calls_2::Download = client.t().show_as_mp4().send_blocking().unwrap();
    assert!(server.request().head.contains("accept: video/mp4"));
    let pets = [
        Pet::new("a").maybe_age(Some(1)),
        Pet::new("b").maybe_age(None),
    ];
    let error = client
        .t()
        .add_multipart()
        .pets(pets)
        .send_blocking()
        .unwrap_err();
    assert!(
        error.to_string().contains("a: bad; b.0: bad; c: bad"),
        "{error}"
    );
    assert_eq!(
        server
            .request()
            .body
            .matches("application/json\r\n\r\n{")
            .count(),
        2
    );
}

#[test]
fn an_operation_is_called_at_its_own_server() {
    let (usual, own) = (Server::json(&[]), Server::json(&["pong"]));
    let builder =
        Client::builder(&usual.url).reroute("http://127.0.0.1:9/v2", format!("{}/v3", own.url));
    let _: calls_2::Download = builder.build().unwrap().t().ping().send_blocking().unwrap();
    let head = own.request().head;
    assert!(
        head.starts_with("GET /v3/ping ") && !head.contains("content-type"),
        "{head}"
    );
}
