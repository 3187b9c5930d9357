//! Calls that a user declares with the macros.

use asm_generated::models::{ManagedDevice, NtpSettings};
use asm_generated::{Secret, Value, paginated, signed};

use crate::raw_server::{RawServer, ok};
use crate::support::*;

#[signed(PUT, "/pools/{pool-id}/disks/{disk.id}", returns = Value, format = xml)]
struct Replace {
    #[path(name = "disk.id")]
    disk: i64,
    #[path(name = "pool-id")]
    client: String,
    #[query]
    r#type: Vec<String>,
    #[query]
    force: Option<bool>,
    #[query(name = "pin")]
    code: Option<Secret>,
    #[body]
    body: NtpSettings,
}

#[signed(GET, "/ManagedDevice", repeatable)]
#[paginated(item = ManagedDevice, page_size = 10)]
struct Devices;

#[signed(GET, "/nodes", unsigned)]
#[paginated(item = String, offset = "skip", limit = "take")]
struct Nodes;

#[tokio::test]
async fn each_field_goes_where_it_is_declared() {
    let server = RawServer::start(|_| ok(r#"{"done":true}"#));
    let asm = server.builder().build().unwrap();
    let call = Replace::new(&asm, 7, "a b", ["x", "y"], &NtpSettings::new());
    let call = call.force(false).force(true).code("tulip");
    assert!(!format!("{call:?}").contains("tulip"));
    let reply = call.send().await.unwrap();
    assert_eq!(reply.get("done").and_then(Value::as_bool), Some(true));

    let head = &server.heads()[0].text;
    let line = "PUT /Api/V1/pools/a%20b/disks/7?type=x&type=y&force=true&pin=tulip HTTP/1.1";
    assert!(head.starts_with(line), "{head}");
    assert!(head.contains("content-type: application/xml"));
}

#[tokio::test]
async fn a_declared_call_is_signed_and_paged() {
    let (sim, asm) = start();
    assert_eq!(Devices::new(&asm).all().await.unwrap().len(), 24);
    assert_eq!(
        received(&sim, LIST_DEVICES)[0].parameter("limit"),
        Some("10")
    );
}

#[tokio::test]
async fn a_declared_call_can_be_unsigned_and_page_by_other_names() {
    let server = RawServer::start(|_| ok(r#"["n1"]"#));
    let asm = builder(&server.url).build().unwrap();
    assert_eq!(
        Nodes::new(&asm).offset(3).page().await.unwrap().items(),
        ["n1"]
    );
    let head = &server.heads()[0].text;
    assert!(
        head.starts_with("GET /Api/V1/nodes?skip=3&take=50 "),
        "{head}"
    );
    assert!(!head.contains("x-dell-auth"));
}

#[signed(POST, "/leases", unsigned)]
struct Lease {
    #[header(name = "If-Match")]
    version: String,
    #[header(name = "X-Racks")]
    racks: Option<Vec<i64>>,
    #[header(name = "X-Pin")]
    pin: Option<Secret>,
    #[header(name = "Host")]
    host: Option<String>,
    #[body]
    body: Vec<String>,
}

#[tokio::test]
async fn header_parameters_and_a_list_body_are_sent() {
    let server = RawServer::start(|_| ok(""));
    let asm = server.builder().build().unwrap();
    let call = Lease::new(&asm, "v7", &["a".to_owned()]);
    let call = call.racks([9]).racks([1, 2]).pin("tulip");
    let preview = call.clone().into_call().preview(None).unwrap().to_string();
    assert!(
        preview.contains("if-match: v7") && preview.contains(r#"["a"]"#),
        "{preview}"
    );
    assert!(!preview.contains("tulip"), "{preview}");
    call.await.unwrap();

    let head = &server.heads()[0].text;
    for line in ["if-match: v7\r\n", "x-racks: 1,2\r\n", "x-pin: tulip\r\n"] {
        assert!(head.contains(line), "{head}");
    }
}

#[tokio::test]
async fn a_header_that_would_change_the_request_is_refused() {
    let server = RawServer::start(|_| ok(""));
    let asm = server.builder().build().unwrap();
    let error = Lease::new(&asm, "v7\r\nx: y", &[]).await.unwrap_err();
    assert!(
        error
            .to_string()
            .contains("`If-Match` cannot hold a line end"),
        "{error}"
    );
    let error = Lease::new(&asm, "v7", &[]).host("other").await.unwrap_err();
    assert!(error.to_string().contains("`Host` itself"), "{error}");
    assert!(server.heads().is_empty());
}
