//! Which credentials a call carries, where it goes, and how its body is written.

use access_1::Client;
use access_1::models::Range;

use crate::client;
use crate::server::Server;

fn empty_replies(count: usize) -> Server {
    Server::new(vec![(204, "x-empty: 1", ""); count])
}

/// Whether the next request has the token, the password and the key.
fn credentials(server: &Server) -> [bool; 3] {
    let head = server.request().head;
    ["Bearer t", "Basic dTpw", "?key=k"].map(|credential| head.contains(credential))
}

#[test]
fn a_call_carries_what_it_names_and_no_more() {
    let server = empty_replies(3);
    let builder = Client::builder(&server.url)
        .bearer_token("t")
        .basic_auth("u", "p");
    let client = builder.api_key("k").build().unwrap();
    client.t().staff().send_blocking().unwrap();
    assert_eq!(credentials(&server), [true, false, false]);
    client.t().owner().send_blocking().unwrap();
    assert_eq!(credentials(&server), [false, true, false]);
    client.t().feed().send_blocking().unwrap();
    assert_eq!(credentials(&server), [false, false, true]);
}

#[test]
fn a_client_with_none_of_those_named_sends_what_it_has() {
    let server = empty_replies(1);
    let builder = Client::builder(&server.url)
        .basic_auth("u", "p")
        .bearer_token("t");
    builder.build().unwrap().t().feed().send_blocking().unwrap();
    assert_eq!(credentials(&server), [true, false, false]);
}

#[test]
fn a_server_that_is_only_a_path_is_on_the_same_host() {
    let server = empty_replies(1);
    client!(Client, server).t().moved().send_blocking().unwrap();
    assert!(server.request().head.starts_with("GET /v2/moved "));
}

#[test]
fn a_download_that_has_not_changed_is_no_error() {
    let server = Server::new([(304, "etag: \"1\"", "")]);
    let download = client!(access_2::Client, server)
        .t()
        .file()
        .send()
        .if_modified();
    assert!(download.wait_blocking().unwrap().is_none());
}

#[test]
fn each_object_of_a_form_is_json_under_its_own_name() {
    let server = empty_replies(1);
    let call = client!(Client, server).t().search();
    let call = call
        .from_(Range::new().with_lo(1))
        .to(Range::new().with_lo(2));
    call.send_blocking().unwrap();
    assert_eq!(
        server.request().body,
        "from=%7B%22lo%22%3A1%7D&to=%7B%22lo%22%3A2%7D"
    );
}

#[test]
fn a_merge_patch_can_clear_any_optional_member() {
    let server = empty_replies(1);
    let mut edit = access_2::models::NoteEdit::new().with_title("a");
    edit.text = access_2::values::Patch::Clear;
    let call = client!(access_2::Client, server).t().merge(&edit);
    call.send_blocking().unwrap();
    assert_eq!(server.request().body, r#"{"title":"a","text":null}"#);
}
