//! A client without ASM's login, XML and legacy encodings.
//!
//! A workspace build turns those on, so run `cargo test -p asm-runtime-core --no-default-features`.
#![cfg(not(any(feature = "xml", feature = "legacy-encodings")))]

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::thread;

use asm_runtime_core::__private::{Call, Route, Setup};
use asm_runtime_core::{Error, ErrorKind, Format, Value};

const TOKEN: &str = "token<4711>";

fn call(host: &str) -> Call {
    let mut setup = Setup::new(host, "/v1", Format::Json, "test");
    setup.bearer(TOKEN.into());
    Call::of(&setup.build().unwrap(), &Route::new("GET", "/thing"))
}

/// Makes a call to a server that gives this reply, and checks the request.
fn fetch(status: u16, media_type: &str, body: &[u8]) -> Result<Value, Error> {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let call = call(&format!("http://{}", listener.local_addr().unwrap()));
    let length = body.len();
    let head = format!(
        "HTTP/1.1 {status} \r\ncontent-type: {media_type}\r\ncontent-length: {length}\r\n\r\n"
    );
    let reply = [head.as_bytes(), body].concat();
    let server = thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        let lines = BufReader::new(&stream).lines().map(Result::unwrap);
        let request = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
        stream.write_all(&reply).unwrap();
        request
    });
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build();
    let outcome = runtime.unwrap().block_on(call.send());
    let request = server.join().unwrap();
    assert_eq!(request[0], "GET /v1/thing HTTP/1.1");
    assert!(request.contains(&format!("authorization: Bearer {TOKEN}")));
    outcome
}

#[test]
fn json_in_utf8_is_read_under_any_label() {
    for (media_type, mark) in [
        ("application/json", ""),
        ("application/json", "\u{FEFF}"),
        ("application/json; charset=ISO-8859-1", ""),
    ] {
        let body = format!(r#"{mark}{{"name": "Zoë"}}"#);
        let thing = fetch(200, media_type, body.as_bytes()).unwrap();
        assert_eq!(thing["name"].as_str(), Some("Zoë"));
    }
}

#[test]
fn an_unreadable_reply_names_the_missing_feature() {
    for (media_type, body, feature) in [
        (
            "application/xml",
            &b"<thing><id>7</id></thing>"[..],
            "`xml`",
        ),
        (
            "application/json; charset=ISO-8859-1",
            b"\"Zo\xEB\"",
            "`legacy-encodings`",
        ),
        (
            "application/json; charset=UTF-16LE",
            b"4\x002\x00",
            "`legacy-encodings`",
        ),
    ] {
        let error = fetch(200, media_type, body).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Decode, "{error}");
        let advice = format!("built without the feature {feature}");
        assert!(error.to_string().contains(&advice), "{error}");
    }
}

#[test]
fn a_body_in_xml_is_refused_before_it_is_sent() {
    let call = call("http://127.0.0.1").format(Format::Xml);
    let error = call.body(&Value::from("text")).check().unwrap_err();
    assert!(error.to_string().contains("the feature `xml`"), "{error}");
}

#[test]
fn an_error_in_xml_is_shown_without_the_secret_that_it_quotes() {
    let body = b"<error>token&lt;4711&#x3E; has expired</error>";
    let error = fetch(403, "application/xml", body).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Forbidden);
    let shown = error.to_string();
    assert!(
        shown.contains("has expired") && !shown.contains("4711"),
        "{shown}"
    );
}
