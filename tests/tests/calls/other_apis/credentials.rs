//! Fixed credentials, added headers and the hook.

use std::future::pending;

use asm_generated::ErrorKind;

use super::*;
use crate::support::failure;

#[signed(GET, "/status", returns = Value, unsigned)]
struct Status {}

#[tokio::test]
async fn credentials_go_to_their_places_unless_a_call_is_unsigned() {
    let server = RawServer::start(|_| ok("{}"));
    let client = signed_in(&server).build().unwrap();
    Get::new(&client)
        .header("cookie", "theme=dark")
        .await
        .unwrap();
    Status::new(&client).await.unwrap();
    Get::new(&anonymous(&server).build().unwrap())
        .await
        .unwrap();

    let heads = server.heads();
    assert_eq!(target(&heads[0]), "/v1/thing?k=key%2F0815%2Bx");
    assert_eq!(
        header(&heads[0], "authorization"),
        Some("Bearer token-4711")
    );
    assert_eq!(header(&heads[0], "x-ident"), Some("ident-0042"));
    assert_eq!(
        header(&heads[0], "cookie"),
        Some("theme=dark; sid=session-77")
    );
    heads[1..].iter().for_each(|it| assert_no_secret(&it.text));
}

#[tokio::test]
async fn basic_authentication_matches_the_example_of_rfc_7617() {
    let server =
        RawServer::start(|_| reply("401 Unauthorized", "Bad QWxhZGRpbjpvcGVuIHNlc2FtZQ=="));
    let mut builder = signed_in(&server);
    builder.setup.basic("Aladdin", "open sesame".into());
    let outcome = Get::new(&builder.build().unwrap()).await;
    failure(outcome, ErrorKind::Authentication, "Bad [redacted]");
    // A second try with the same password could only lock the account.
    let [head] = &server.heads()[..] else {
        panic!()
    };
    assert_eq!(
        header(head, "authorization"),
        Some("Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==")
    );
}

#[test]
fn what_cannot_be_sent_is_refused_without_being_shown() {
    type Edit = fn(&mut Builder);
    let edits: [(Edit, &str); 6] = [
        (|it| it.setup.bearer("token-4711\n".into()), "a line end"),
        (|it| it.setup.basic("a:b", TOKEN.into()), "a colon"),
        (
            |it| it.setup.key(rt::KeyPlace::Query("k"), "".into()),
            "empty",
        ),
        (
            |it| it.setup.key(rt::KeyPlace::Cookie("k"), "4711;a=b".into()),
            "`;`",
        ),
        (
            |it| *it = it.clone().header("x-a: token-4711", ""),
            "a colon",
        ),
        (
            |it| *it = it.clone().header("Host", TOKEN),
            "sets the header `Host` itself",
        ),
    ];
    for (edit, says) in edits {
        let mut builder = Client::builder("api.example");
        edit(&mut builder);
        assert_no_secret(&failure(builder.build(), ErrorKind::InvalidInput, says).to_string());
    }
}

#[tokio::test]
async fn nothing_shows_a_credential() {
    let server = RawServer::start(|head| match head.body.is_empty() {
        true => reply(
            &format!("200 OK\r\nlink: <{}>; rel=self", target(head)),
            "{}",
        ),
        false => {
            let quoted =
                ["x-ident", "cookie", "x-own", "x-hook"].map(|it| header(head, it).unwrap());
            reply(
                "400 Bad Request",
                &format!("No: {} {TOKEN} {}", target(head), quoted.join(" ")),
            )
        }
    });
    let builder = signed_in(&server)
        .secret_header("x-own", "own-4711")
        .before_attempt(|mut attempt| async {
            attempt.set_secret_header("x-hook", "hook-4711")?;
            attempt.set_secret_query("s", "query-4711");
            assert_no_secret(&format!("{attempt:?}"));
            Ok(attempt)
        });
    let client = builder.clone().build().unwrap();
    let call = Get::new(&client);
    let preview = call.clone().into_call().preview(None).unwrap().to_string();
    assert!(preview.contains("x-ident: [redacted]"), "{preview}");
    let (_, head) = call.clone().send_with_head().await.unwrap();
    let error = failure(
        Post::new(&client, &"a".into()).await,
        ErrorKind::Rejected,
        "No: /v1/thing",
    );
    assert_no_secret(&format!(
        "{builder:?} {client:?} {call:?} {preview} {head:?} {error} {error:?}"
    ));
}

#[tokio::test]
async fn a_header_of_the_call_comes_before_the_client_s() {
    let server = RawServer::start(|_| ok("{}"));
    let builder = signed_in(&server)
        .header("X-Zone", "a")
        .header("x-zone", "b")
        .header("accept", "text/x");
    let client = builder.build().unwrap();
    Get::new(&client).await.unwrap();
    Get::new(&client)
        .header("x-zone", "c")
        .header("x-ident", "other")
        .await
        .unwrap();
    let outcome = Get::new(&client).header("x-zone", "a\r\nb: c").await;
    failure(outcome, ErrorKind::InvalidInput, "a line end");

    let heads = server.heads();
    let sent = heads
        .iter()
        .map(|head| ["x-zone", "x-ident", "accept"].map(|it| header(head, it).unwrap()));
    assert_eq!(
        Vec::from_iter(sent),
        [["b", "ident-0042", "text/x"], ["c", "other", "text/x"]]
    );
}

#[tokio::test]
async fn the_hook_signs_each_attempt_afresh() {
    let server = RawServer::start(|head| match header(head, "authorization") {
        Some("1 GET /v1/thing 0") => reply("503 Service Unavailable", ""),
        _ => ok("{}"),
    });
    let builder = signed_in(&server).before_attempt(|mut it| async {
        tokio::task::yield_now().await;
        let length = it.body().unwrap_or_default().len();
        it.set_header(
            "authorization",
            format!("{} {} {} {length}", it.number(), it.method(), it.path()),
        )?;
        Ok(it)
    });
    let client = builder.build().unwrap();
    Get::new(&client).await.unwrap();
    Post::new(&client, &"abc".into()).await.unwrap();
    let heads = server.heads();
    let signatures = Vec::from_iter(heads.iter().map(|it| header(it, "authorization").unwrap()));
    assert_eq!(
        signatures,
        [
            "1 GET /v1/thing 0",
            "2 GET /v1/thing 0",
            "1 POST /v1/thing 5"
        ]
    );
}

#[tokio::test]
async fn nothing_is_sent_if_the_hook_fails_or_hangs() {
    let server = RawServer::start(|_| ok("{}"));
    let failing = signed_in(&server)
        .before_attempt(|it| async move { Err(format!("no token for {}", it.url()).into()) });
    let outcome = Post::new(&failing.build().unwrap(), &"a".into()).await;
    let error = failure(
        outcome,
        ErrorKind::Authentication,
        "hook failed: no token for",
    );
    assert!(!error.outcome_unknown());
    assert_no_secret(&error.to_string());

    let hanging = anonymous(&server)
        .before_attempt(|_| pending())
        .timeout(MOMENT);
    failure(
        Get::new(&hanging.build().unwrap()).await,
        ErrorKind::Timeout,
        "in the `before_attempt` hook",
    );
    assert!(server.heads().is_empty());
}

#[tokio::test]
async fn an_asm_client_adds_its_headers_to_the_login_too() {
    let server = RawServer::start(|_| ok(r#"{"apiKey":"key-1","apiSecret":"secret-1"}"#));
    let builder = crate::support::builder(&server.url)
        .header("x-zone", "a")
        .before_attempt(|mut it| async {
            it.set_header("x-gateway", "open")?;
            Ok(it)
        });
    Get::new(&builder.build().unwrap()).await.unwrap();
    let heads = server.heads();
    let sent = heads
        .iter()
        .map(|it| (target(it), header(it, "x-zone"), header(it, "x-gateway")));
    let expected =
        ["/Api/V1/Authenticate", "/Api/V1/thing"].map(|it| (it, Some("a"), Some("open")));
    assert_eq!(Vec::from_iter(sent), expected);
}
