//! A client as it is generated for an API other than ASM, against servers that misbehave.

mod credentials;
mod faults;
mod handshakes;
mod logins;
mod paging;
mod paging_forms;
mod redirects;
mod replies;
mod simulator;
mod streams;
mod transport;

use asm_generated::__private as rt;
use asm_generated::{Value, signed};

use crate::raw_server::{Head, RawServer, ok};
use crate::support::MOMENT;

const TOKEN: &str = "token-4711";
/// It needs escaping in a URL.
const KEY: &str = "key/0815+x";

#[derive(Clone, Debug)]
struct Client(rt::Handle);

#[derive(Clone, Debug)]
struct Builder {
    setup: rt::Setup,
}

rt::client_and_builder!(Client, Builder, "/v1", Json);

impl Builder {
    rt::builder_options!(
        token_source,
        on_request,
        on_reply,
        http_client,
        http_service,
        client_certificate,
        reuse_connections,
        http2,
        compression
    );
}

impl Client {
    rt::login_methods!();
}

fn anonymous(server: &RawServer) -> Builder {
    Client::builder(&server.url).retry_delay(MOMENT, MOMENT)
}

/// With a credential in every place.
fn signed_in(server: &RawServer) -> Builder {
    let mut builder = anonymous(server);
    builder.setup.bearer(TOKEN.into());
    builder.setup.key(rt::KeyPlace::Query("k"), KEY.into());
    builder
        .setup
        .key(rt::KeyPlace::Header("x-ident"), "ident-0042".into());
    builder
        .setup
        .key(rt::KeyPlace::Cookie("sid"), "session-77".into());
    builder
}

#[signed(GET, "/thing", returns = Value, repeatable)]
struct Get {}

#[signed(POST, "/thing", returns = Value)]
struct Post {
    #[body]
    body: Value,
}

fn serve(answer: impl Fn(&Head) -> String + Send + Sync + 'static) -> (RawServer, Client) {
    let server = RawServer::start(answer);
    let client = signed_in(&server).build().unwrap();
    (server, client)
}

/// `status` may go on with headers, each after a CRLF.
fn reply(status: &str, body: &str) -> String {
    ok(body).replacen("200 OK", status, 1)
}

fn target(head: &Head) -> &str {
    head.text.split(' ').nth(1).unwrap()
}

fn header<'a>(head: &'a Head, name: &str) -> Option<&'a str> {
    (head.text.lines()).find_map(|it| it.strip_prefix(name)?.strip_prefix(": "))
}

fn parameter<'a>(head: &'a Head, name: &str) -> Option<&'a str> {
    (target(head).split(['?', '&']).skip(1)).find_map(|it| it.strip_prefix(name)?.strip_prefix('='))
}

#[track_caller]
fn assert_no_secret(text: &str) {
    for secret in ["4711", "0815", "ident-0042", "session-77"] {
        // A port may hold the same digits.
        let pieces = text
            .split("127.0.0.1:")
            .map(|it| it.trim_start_matches(char::is_numeric));
        assert!(!String::from_iter(pieces).contains(secret), "{text}");
    }
}
