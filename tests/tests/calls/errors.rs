//! What a failed call tells its caller.

use asm_generated::models::Deployment;
use asm_generated::{Error, ErrorKind};
use asm_sim::Reply;

use crate::raw_server::{RawServer, ok};
use crate::support::*;

async fn answered(reply: Reply) -> Error {
    let (sim, _) = start();
    script(&sim, GET_NTP, [reply]);
    let asm = builder(sim.url()).max_attempts(1).build().unwrap();
    asm.ntp().get().send().await.unwrap_err()
}

#[tokio::test]
async fn an_error_is_a_sentence_and_keeps_the_reply() {
    let body = r#"{"messages":[{"messageCode":"ASM0042","severity":"ERROR","correlationId":"c7",
        "displayMessage":"No such thing","responseAction":"Look again","detailedMessage":"None"}]}"#;
    let error = answered(json(404, body)).await;
    assert_eq!(
        error.to_string(),
        "GET /NTP failed: the server answered 404 Not Found: No such thing (ASM0042)"
    );
    assert_eq!(
        (error.kind(), error.status()),
        (ErrorKind::NotFound, Some(404))
    );
    assert_eq!(error.body(), Some(body.as_bytes()));
    let message = &error.messages()[0];
    assert_eq!(
        [
            message.severity(),
            message.action(),
            message.detail(),
            message.correlation_id()
        ],
        ["ERROR", "Look again", "None", "c7"].map(Some)
    );
}

#[tokio::test]
async fn messages_are_found_in_every_known_shape() {
    let shapes: [(&str, &[&str]); 7] = [
        (
            "<AsmDetailedMessageList><Messages><m><displayMessage>a &amp; b</displayMessage></m>\
             <m><displayMessage><![CDATA[<c>]]></displayMessage></m></Messages></AsmDetailedMessageList>",
            &["a & b", "<c>"],
        ),
        (
            "<?xml version='1.0'?><p:PFXMRestException xmlns:p='urn:p'><AsmDetailedMessage>\
             <messageCode>X1</messageCode><displayMessage>One</displayMessage>\
             </AsmDetailedMessage></p:PFXMRestException>",
            &["One (X1)"],
        ),
        (
            r#"{"status":400,"error":"Bad Request","path":"/x","detailMessage":"One",
                "messages":[{"displayMessage":"One"},{"displayMessage":"Two"}]}"#,
            &["One", "Two"],
        ),
        (
            r#"{"error":"Bad Request","message":"One","messages":null}"#,
            &["One"],
        ),
        (
            r#"{"message":"List{messages=[Message{id=null, messageCode=PARSE002, displayMessage=Bad column [x], sorry, agentId=null}]}"}"#,
            &["Bad column [x], sorry (PARSE002)"],
        ),
        (
            r#"{"http_status_code":400,"messages":[{"code":"0xE1","severity":"ERROR","message":"One"}]}"#,
            &["One (0xE1)"],
        ),
        ("\u{feff}[{\"displayMessage\":\"One\"}]", &["One"]),
    ];
    for (body, expected) in shapes {
        let error = answered(Reply::new(400).body("text/plain", body)).await;
        let found: Vec<_> = error.messages().iter().map(|it| it.to_string()).collect();
        assert_eq!(found, expected, "{body}");
        assert!(error.to_string().ends_with(&expected.join("; ")), "{error}");
    }
}

#[tokio::test]
async fn a_page_or_nothing_is_shown_with_its_status() {
    let page = format!(
        "<html>\n<h1>Proxy \x1b[31mError</h1>{}</html>",
        "é".repeat(9000)
    );
    let error = answered(Reply::new(502).body("text/html", page.clone())).await;
    let text = error.to_string();
    assert!(
        text.contains(r"502 Bad Gateway: <html> <h1>Proxy \u{1b}[31mError"),
        "{text}"
    );
    assert!(text.chars().count() < 400);
    assert_eq!(error.body(), Some(page.as_bytes()));

    let error = answered(Reply::new(403)).await;
    failure::<()>(
        Err(error),
        ErrorKind::Forbidden,
        "403 Forbidden with no body",
    );
}

/// At these sizes, quadratic work would take minutes or gigabytes.
#[tokio::test]
async fn a_huge_error_body_is_no_burden() {
    let many = |part: fn(usize) -> String| (0..20_000).map(part).collect::<String>();
    let secrets = many(|it| format!(r#"{{"token":"t{it}","message":"Same"}},"#));
    let packed = many(|it| format!("displayMessage=m{it}, "));
    for body in [
        format!("[{secrets}0]"),
        format!(r#"{{"message":"{packed}"}}"#),
        format!(
            r#"{{"{}":[{}0]}}"#,
            "k".repeat(200_000),
            many(|_| "0,".into())
        ),
    ] {
        let error = answered(json(400, &body)).await;
        assert!(error.messages().len() <= 100);
        assert_eq!(error.body(), Some(body.as_bytes()));
    }
}

#[tokio::test]
async fn statuses_have_kinds() {
    for (status, kind) in [
        (400, ErrorKind::Rejected),
        (409, ErrorKind::Conflict),
        (429, ErrorKind::Unavailable),
        (500, ErrorKind::Server),
    ] {
        let error = answered(Reply::new(status)).await;
        assert_eq!((error.kind(), error.status()), (kind, Some(status)));
    }
}

#[tokio::test]
async fn a_401_with_an_empty_list_is_not_an_empty_list() {
    let (sim, asm) = start();
    script(&sim, LIST_DEVICES, [json(401, "[]"), json(401, "[]")]);
    let outcome = asm.managed_device().list().all().await;
    failure(outcome, ErrorKind::Authentication, "401");
}

#[tokio::test]
async fn an_empty_body_where_a_model_is_due_is_an_error() {
    let error = answered(Reply::new(200)).await;
    assert!(!failure::<()>(Err(error), ErrorKind::Decode, "empty").outcome_unknown());

    let (sim, asm) = start();
    script(&sim, "POST /Deployment", [Reply::new(200)]);
    let outcome = asm.deployment().create(&Deployment::new()).send().await;
    assert!(failure(outcome, ErrorKind::Decode, "the call itself succeeded").outcome_unknown());
}

#[tokio::test]
async fn a_redirect_is_not_followed() {
    let elsewhere = RawServer::start(|_| ok("{}"));
    for status in [301, 302, 307, 308] {
        let error = answered(Reply::new(status).header("location", &elsewhere.url)).await;
        failure::<()>(Err(error), ErrorKind::Protocol, &elsewhere.url);
    }
    assert!(elsewhere.heads().is_empty());
}

#[tokio::test]
async fn a_reply_past_the_limit_is_refused_before_it_ends() {
    // None of these ever ends, so a client that read on would time out instead.
    let chunks = format!("400\r\n{}\r\n", " ".repeat(0x400)).repeat(5);
    for rest in [
        "content-length: 4097\r\n\r\n".to_owned(),
        "content-length: 4097\r\ncontent-encoding: gzip\r\n\r\n".to_owned(),
        format!("transfer-encoding: chunked\r\n\r\n{chunks}"),
    ] {
        let server = RawServer::start(move |_| format!("HTTP/1.1 200 OK\r\n{rest}"));
        let asm = server.builder().max_reply_size(4096).build().unwrap();
        failure(
            asm.ntp().get().send().await,
            ErrorKind::ReplyTooLarge,
            "4096 bytes",
        );
        assert_eq!(server.heads().len(), 1);
    }

    let server = RawServer::start(|_| ok("{}"));
    let asm = server.builder().max_reply_size(2).build().unwrap();
    asm.ntp().get().send().await.unwrap();
}

#[tokio::test]
async fn a_compressed_reply_is_never_inflated() {
    let error = answered(json(200, "{}").header("content-encoding", "gzip")).await;
    failure::<()>(Err(error), ErrorKind::Protocol, "compressed");
}

#[tokio::test]
async fn no_encoded_reply_is_saved_or_taken_for_success() {
    for (headers, is_encoded) in [
        ("content-encoding: gzip", true),
        ("content-encoding: identity\r\ncontent-encoding: BR", true),
        ("content-encoding: identity, aes128gcm", true),
        ("transfer-encoding: gzip, chunked", true),
        ("content-encoding: identity", false),
        ("content-encoding: UTF-8", false),
    ] {
        let body = if headers.contains("chunked") {
            "\r\n3\r\na,b\r\n0\r\n\r\n"
        } else {
            "content-length: 3\r\n\r\na,b"
        };
        let server = RawServer::start(move |_| {
            format!("HTTP/1.1 200 OK\r\nconnection: close\r\n{headers}\r\n{body}")
        });
        let asm = server.builder().build().unwrap();
        let download = asm.network().export_csv().await.map(drop);
        for outcome in [download, asm.network().delete("n1").await] {
            if is_encoded {
                failure(outcome, ErrorKind::Protocol, "compressed or encoded");
            } else {
                outcome.unwrap();
            }
        }
    }
}
