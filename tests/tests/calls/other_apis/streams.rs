//! Server-sent events and JSON lines.

use asm_generated::Download;
use asm_generated::ErrorKind::{
    self, Connection, Decode, Protocol, ReplyTooLarge, Server, Timeout,
};
use asm_generated::streaming::{Event, ReplyStream};

use super::*;
use crate::support::{failure, is_alone, run_alone};

#[signed(GET, "/events", returns = ReplyStream<Event<i64>>, repeatable)]
struct Events {}

#[signed(POST, "/events", returns = ReplyStream<Event<i64>>, stream_end = "END")]
struct Generate {}

#[signed(GET, "/lines", returns = ReplyStream<i64>, repeatable)]
struct Lines {}

#[signed(GET, "/file", returns = Download, repeatable)]
struct Fetch {}

/// What a server does after its last chunk.
const ENDS: &str = "0\r\n\r\n";
const BREAKS: &str = "";

/// Sends each byte as a chunk, so that every line and every character is split.
fn chunked(text: &str, ending: &str) -> Vec<u8> {
    let head = "HTTP/1.1 200 OK\r\ncontent-type: text/event-stream\r\ntransfer-encoding: chunked\r\nconnection: close\r\n\r\n";
    let chunks = text
        .bytes()
        .flat_map(|byte| [b'1', b'\r', b'\n', byte, b'\r', b'\n']);
    head.bytes().chain(chunks).chain(ending.bytes()).collect()
}

/// Answers the first request with `first`, and one with `Last-Event-ID` with `resumed`.
fn sending(first: Vec<u8>, resumed: Vec<u8>) -> (RawServer, Client) {
    let server = RawServer::start_binary(move |head| {
        header(head, "last-event-id")
            .map_or(&first, |_| &resumed)
            .clone()
    });
    let client = signed_in(&server).build().unwrap();
    (server, client)
}

async fn drain<T>(mut stream: ReplyStream<T>, number: fn(T) -> i64) -> Vec<Result<i64, ErrorKind>> {
    let mut values = Vec::new();
    while let Some(value) = stream.next().await {
        values.push(value.map(number).map_err(|error| error.kind()));
    }
    values
}

async fn events(client: &Client) -> Vec<Result<i64, ErrorKind>> {
    drain(Events::new(client).await.unwrap(), |event| event.data).await
}

#[tokio::test]
async fn events_are_read_in_every_form_that_the_standard_allows() {
    let text = "\u{feff}: hello\r\n\r\nevent: größe\rid: a\rdata:1\r\rdata:\n\ndata: \ndata: 2\n\ndata: [DONE]\n\ndata: 3\n\n";
    let (server, client) = sending(chunked(text, ENDS), Vec::new());
    let first = Events::new(&client)
        .await
        .unwrap()
        .next()
        .await
        .unwrap()
        .unwrap();
    assert_eq!(
        (first.data, &*first.name, first.id.as_deref()),
        (1, "größe", Some("a"))
    );
    assert_eq!(events(&client).await, [Ok(1), Ok(2)]);
    assert_eq!(
        header(&server.heads()[0], "accept"),
        Some("text/event-stream")
    );
}

#[tokio::test]
async fn a_cut_stream_is_an_error_and_a_bad_value_does_not_end_it() {
    for (text, ending, expected) in [
        ("data: 1\n\n", BREAKS, &[Ok(1), Err(Connection)][..]),
        ("data: 1\n\ndata: 2", ENDS, &[Ok(1), Err(Connection)]),
        ("data: 1\n\ndata: 2\n", ENDS, &[Ok(1), Err(Connection)]),
        ("data: x\n\ndata: 2\n\n", ENDS, &[Err(Decode), Ok(2)]),
        // Resuming at the first event would repeat the second.
        (
            "id: 1\ndata: 1\n\ndata: 2\n\n",
            BREAKS,
            &[Ok(1), Ok(2), Err(Connection)],
        ),
    ] {
        let (server, client) = sending(chunked(text, ending), Vec::new());
        assert_eq!(events(&client).await, expected, "{text:?}");
        assert_eq!(server.heads().len(), 1);
    }
    for (text, ending, expected) in [
        ("1\r\n\n\u{1e}2\n3", ENDS, &[Ok(1), Ok(2), Ok(3)][..]),
        ("1\n23", BREAKS, &[Ok(1), Err(Connection)]),
        ("1\n{\"a\":", ENDS, &[Ok(1), Err(Connection)]),
    ] {
        let lines = Lines::new(&sending(chunked(text, ending), Vec::new()).1)
            .await
            .unwrap();
        assert_eq!(drain(lines, |line| line).await, expected, "{text:?}");
    }
}

#[tokio::test]
async fn resuming_neither_skips_nor_repeats() {
    let first = chunked("id: 1\ndata: 1\n\nid: 2\ndata: 2\n\nid: 3\nda", BREAKS);
    for (resumed, rest) in [
        (chunked("id: 3\ndata: 3\n\n", ENDS), &[Ok(3)][..]),
        (
            chunked("id: 2\ndata: 2\n\nid: 3\ndata: 3\n\n", ENDS),
            &[Ok(3)],
        ),
        (chunked("id: 1\ndata: 1\n\n", ENDS), &[Err(Protocol)]),
        (chunked("", BREAKS), &[Err(Connection)]),
        (reply("204 No Content", "").into(), &[]),
    ] {
        let (server, client) = sending(first.clone(), resumed);
        assert_eq!(events(&client).await, [&[Ok(1), Ok(2)], rest].concat());
        assert!(
            server.heads()[1..]
                .iter()
                .all(|head| header(head, "last-event-id") == Some("2"))
        );
    }
}

/// FastAPI ends a stream cleanly even if its handler has crashed. Only `stream_end` can show that.
#[tokio::test]
async fn a_write_is_not_resumed_and_needs_its_last_event() {
    let (server, client) = sending(chunked("id: 1\ndata: 1\n\n", ENDS), Vec::new());
    let mut stream = Generate::new(&client).await.unwrap();
    stream.next().await.unwrap().unwrap();
    let error = failure(
        stream.next().await.unwrap(),
        Connection,
        "without its last event, `END`",
    );
    assert!(error.was_accepted() && server.heads().len() == 1);

    let (_, client) = sending(chunked("data: 1\n\ndata: END\n\n", BREAKS), Vec::new());
    assert_eq!(
        drain(Generate::new(&client).await.unwrap(), |event| event.data).await,
        [Ok(1)]
    );
}

#[tokio::test]
async fn silence_and_size_are_limited() {
    let text = String::from_utf8(chunked("data: 1\n\ndata: 123456789", BREAKS)).unwrap();
    let (_, client) = serve(move |_| text.replace("connection: close\r\n", ""));
    let silent = Events::new(&client).timeout(MOMENT * 500).await.unwrap();
    assert_eq!(
        drain(silent, |event| event.data).await,
        [Ok(1), Err(Timeout)]
    );
    let small = Events::new(&client).await.unwrap().max_event_size(8);
    assert_eq!(
        drain(small, |event| event.data).await,
        [Ok(1), Err(ReplyTooLarge)]
    );
    let small = Lines::new(&client).await.unwrap().max_event_size(8);
    assert_eq!(
        drain(small, |line| line).await,
        [Err(Decode), Err(ReplyTooLarge)]
    );
}

#[signed(GET, "/lines", returns = ReplyStream<asm_generated::models::Network>, repeatable)]
struct Networks {}

#[tokio::test]
async fn what_is_not_a_value_is_not_taken_for_one() {
    let (_, client) = serve(|_| reply("200 OK\r\ncontent-type: application/json", "7"));
    failure(
        Events::new(&client).await,
        Protocol,
        "not a stream, and has application/json",
    );

    let (_, client) = serve(|_| ok(&format!(r#"{{"error":"Overloaded, {TOKEN}"}}"#)));
    let line = Networks::new(&client).await.unwrap().next().await.unwrap();
    assert_no_secret(&failure(line, Server, "Overloaded").to_string());
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn a_stream_is_not_held_in_memory() {
    if !is_alone() {
        run_alone("other_apis::streams::a_stream_is_not_held_in_memory", &[]);
        return;
    }
    let event = format!(": {}\ndata: 7\n\n", "x".repeat(10_000));
    let (sim, client) = crate::support::start();
    sim.inject(asm_sim::Fault::reply(
        asm_sim::Reply::new(200)
            .body("text/event-stream", event)
            .repeat(10_000),
    ))
    .unwrap();
    let before = crate::support::peak_memory();
    let stream = Events::new(&client).await.unwrap();
    assert_eq!(drain(stream, |event| event.data).await.len(), 10_000);
    assert!(crate::support::peak_memory() < before + 40);
}

#[tokio::test]
async fn a_small_download_is_had_whole_within_the_limit() {
    let server = RawServer::start(|_| ok("0123456789"));
    let limited = |size| anonymous(&server).max_reply_size(size).build().unwrap();
    assert_eq!(
        &Fetch::new(&limited(10)).send().bytes().await.unwrap()[..],
        b"0123456789"
    );
    failure(
        Fetch::new(&limited(9)).send().bytes().await,
        ReplyTooLarge,
        "9",
    );
}
