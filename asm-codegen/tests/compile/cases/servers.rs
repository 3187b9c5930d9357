//! What documents of real servers say about paging, streams and logins.

use std::process::Command;

use servers_2::models::Flow;
use servers_2::{Client, ErrorKind, Model};

use crate::client;
use crate::server::Server;

fn ids(flows: Vec<Flow>) -> String {
    flows.into_iter().filter_map(|flow| flow.id).collect()
}

#[test]
fn a_filter_is_paged_in_its_body() {
    let server = Server::json(&[r#"[{"id":"a"},{"id":"b"}]"#, r#"[{"id":"c"}]"#, "[]"]);
    let filter = |json| {
        client!(Client, server)
            .flows()
            .filter()
            .body(&Model::from_json(json).unwrap())
    };
    assert_eq!(
        ids(filter(r#"{"tag":"x"}"#)
            .page_size(2)
            .all_blocking()
            .unwrap()),
        "abc"
    );
    for offset in [0, 2, 3] {
        assert_eq!(
            server.request().body,
            format!(r#"{{"tag":"x","offset":{offset},"limit":2}}"#)
        );
    }
    assert_eq!(
        filter(r#"{"limit":1}"#).all_blocking().unwrap_err().kind(),
        ErrorKind::InvalidInput
    );
}

#[test]
fn a_list_is_paged_by_its_last_id() {
    let server = Server::json(&[
        r#"{"data":[{"id":"a"},{"id":"b"}],"has_more":true}"#,
        r#"{"data":[{"id":"c"}],"has_more":false}"#,
    ]);
    assert_eq!(
        ids(client!(Client, server)
            .flows()
            .list()
            .all_blocking()
            .unwrap()),
        "abc"
    );
    server.request();
    assert!(
        server
            .request()
            .head
            .starts_with("GET /flows?starting_after=b ")
    );
}

#[test]
fn streams_are_typed() {
    let server = Server::new([
        (
            200,
            "content-type: text/event-stream",
            "data: {\"id\":\"a\"}\n\n",
        ),
        (
            200,
            "content-type: application/x-ndjson",
            "{\"id\":\"b\"}\n",
        ),
    ]);
    let client = client!(Client, server);
    let flows = client.flows();
    let event = flows
        .watch()
        .send_blocking()
        .unwrap()
        .next_blocking()
        .unwrap()
        .unwrap();
    let line = flows
        .dump()
        .send_blocking()
        .unwrap()
        .next_blocking()
        .unwrap()
        .unwrap();
    assert_eq!(ids(vec![event.data, line]), "ab");
}

/// Prefect describes an artifact's data in this way.
#[test]
fn an_empty_alternative_allows_any_value() {
    assert_eq!(
        Flow::from_json(r#"{"data":"Done"}"#)
            .unwrap()
            .data
            .unwrap()
            .as_str(),
        Some("Done")
    );
}

#[test]
fn an_error_with_status_200_is_an_error_in_edition_2() {
    let server = Server::json(&[r#"{"error":"Busy"}"#; 2]);
    let error = client!(Client, server)
        .flows()
        .first()
        .send_blocking()
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Server);
    client!(servers_1::Client, server)
        .flows()
        .first()
        .send_blocking()
        .unwrap();
}

/// The test starts itself again, to have variables of its own.
#[test]
fn credentials_come_from_variables_that_are_named_after_the_crate() {
    if std::env::var_os("SERVERS_2_HOST").is_some() {
        Client::from_env()
            .unwrap()
            .flows()
            .first()
            .send_blocking()
            .unwrap();
        return;
    }
    let server = Server::json(&["{}", r#"{"access_token":"t1"}"#, "{}"]);
    let run = |variables: &[(&str, &str)]| {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command
            .arg("named_after_the_crate")
            .env("SERVERS_2_HOST", &server.url);
        let output = command.envs(variables.iter().copied()).output().unwrap();
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(run(&[]).contains("none of SERVERS_2_"));
    run(&[("SERVERS_2_API_KEY", "k1\n")]);
    assert!(
        server
            .request()
            .head
            .contains("authorization: token k1\r\n")
    );
    run(&[
        ("SERVERS_2_CLIENT_ID", "id"),
        ("SERVERS_2_CLIENT_SECRET", "secret"),
    ]);
    assert!(server.request().head.starts_with("POST /token "));
    assert!(
        server
            .request()
            .head
            .contains("authorization: Bearer t1\r\n")
    );
}
