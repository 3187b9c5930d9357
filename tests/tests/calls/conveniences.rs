//! Awaiting a call, optional gets, a reply's head, and errors with sources.

use std::error::Error as _;
use std::io;
use std::net::TcpListener;

use asm_generated::models::Network;
use asm_generated::{DateTime, Error, ErrorKind, Model, jiff};
use asm_sim::Reply;

use crate::support::*;

#[tokio::test]
async fn a_call_can_be_awaited_directly() {
    let (_sim, asm) = with_devices(60);
    let network = asm
        .network()
        .create(&Network::new().with_name("lab"))
        .await
        .unwrap();
    asm.network().delete(network.id.unwrap()).await.unwrap();
    assert_eq!(asm.managed_device().list().await.unwrap().len(), 60);
}

#[tokio::test]
async fn only_a_missing_item_is_none() {
    let (sim, asm) = start();
    let get = |id| asm.network().get(id).send();
    assert!(get("network-pxe").optional().await.unwrap().is_some());
    assert_eq!(get("gone").optional().await.unwrap(), None);
    assert!(get("gone").await.unwrap_err().is_not_found());

    script(&sim, "GET /Network/{networkId}", [Reply::new(500)]);
    assert!(!failure(get("gone").optional().await, ErrorKind::Server, "500").is_not_found());
}

#[tokio::test]
async fn the_status_and_the_headers_can_be_read() {
    let (sim, asm) = start();
    let reply = |status, body| {
        json(status, body)
            .header("Link", "Job-7")
            .header("Set-Cookie", "s=tulip")
    };
    script(&sim, "POST /Network", [reply(202, r#"{"id":"n1"}"#)]);
    let (network, head) = asm
        .network()
        .create(&Network::new())
        .send_with_head()
        .await
        .unwrap();
    assert_eq!(
        (network.id.as_deref(), head.status(), head.header("LINK")),
        (Some("n1"), 202, Some("Job-7"))
    );
    assert!(!format!("{head:?}").contains("tulip"));

    script(&sim, "GET /Network", [reply(200, "[]")]);
    assert_eq!(
        asm.network()
            .list()
            .page()
            .await
            .unwrap()
            .head()
            .header("link"),
        Some("Job-7")
    );
}

#[tokio::test]
async fn an_error_does_not_repeat_its_source() {
    let closed = TcpListener::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap();
    let asm = builder(&format!("http://{closed}")).build().unwrap();
    let errors: [(Error, &str, bool); 4] = [
        (
            asm.ntp().get().await.unwrap_err(),
            "connection refused",
            true,
        ),
        (
            Network::load("/no/such.json").unwrap_err(),
            "no such file",
            true,
        ),
        (
            builder("asm.test")
                .ca_file("/no/such.pem")
                .build()
                .unwrap_err(),
            "no such file",
            true,
        ),
        (
            Network::from_json("[").unwrap_err(),
            "expected an object",
            false,
        ),
    ];
    for (error, says, has_source) in errors {
        let message = error.to_string();
        assert!(message.contains(says), "{message}");
        let sources = Vec::from_iter(std::iter::successors(error.source(), |&it| it.source()));
        assert_eq!(
            sources.last().is_some_and(|it| it.is::<io::Error>()),
            has_source,
            "{message}"
        );
        assert!(
            sources.iter().all(|it| !message.contains(&it.to_string())),
            "{message}"
        );
    }
}

#[test]
fn dates_convert_through_the_re_exported_jiff() {
    let moment = jiff::Timestamp::from_second(86_400).unwrap();
    assert!(DateTime::from(moment).as_str().starts_with("1970-01-02"));
}
