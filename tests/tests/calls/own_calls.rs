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
