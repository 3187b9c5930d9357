//! The keys that only a person writes: `relaxed`, and a scalar's `rust`.

use std::net::Ipv4Addr;

use tuned_spec::models::Host;
use tuned_spec::{Client, Model};

use crate::client;
use crate::server::Server;

#[test]
fn a_reply_may_lack_what_is_relaxed() {
    let server = Server::json(&[r#"{"address":"10.0.0.1","port":80,"disk":{}}"#]);
    let call = client!(Client, server)
        .hosts()
        .get(Ipv4Addr::new(10, 0, 0, 1).into());
    let host = call.send_blocking().unwrap();
    assert!(server.request().head.starts_with("GET /hosts/10.0.0.1 "));
    assert_eq!(host.address.octets(), [10, 0, 0, 1]);
    assert_eq!((host.name, host.disk.unwrap().size), (None, None));
}

#[test]
fn a_type_of_the_user_is_sent_as_its_text() {
    let host = Host::new(Ipv4Addr::LOCALHOST, "a").with_port(80);
    assert_eq!(
        host.to_json().unwrap(),
        r#"{"address":"127.0.0.1","port":80,"name":"a"}"#
    );
    let error = Host::from_json(r#"{"address":"banana"}"#).unwrap_err();
    assert!(error.to_string().contains("a valid Address"), "{error}");
}
