//! `relaxed` for a whole API, and `patch` on a model that a POST sends.

use lenient_spec::Client;
use lenient_spec::models::Host;
use lenient_spec::values::Patch;

use crate::client;
use crate::server::Server;

#[test]
fn a_post_can_clear_a_member_and_its_reply_may_lack_a_required_one() {
    let server = Server::json(&["{}"]);
    let mut host = Host::default();
    host.note = Patch::Clear;
    let reply = client!(Client, server).hosts().edit(&host).send_blocking();
    assert_eq!(server.request().body, r#"{"note":null}"#);
    assert_eq!(reply.unwrap().name, None);
}
