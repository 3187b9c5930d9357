//! Required, read-only and write-only properties, and patches.

use fields_2::models::{Card, Cash, Owner, Payment, Pet, PetEdit, Titled};
use fields_2::values::Patch;
use fields_2::{Client, ErrorKind, Model};

use crate::client;
use crate::server::Server;

const PET: &str = r#"{"id":7,"name":"Rex","owner":{"name":"Ann"},"nick":null,"tags":[],"new":1}"#;

#[test]
fn a_required_property_is_a_plain_field_and_a_read_only_one_is_not_sent() {
    let server = Server::json(&[PET, PET]);
    let client = client!(Client, server);
    let pet = client.calls().fetch().send_blocking().unwrap();
    assert_eq!((pet.id, &*pet.name, &*pet.owner.name), (7, "Rex", "Ann"));
    client.calls().store(&pet).send_blocking().unwrap();
    server.request();
    assert_eq!(server.request().body, PET.replace(r#""id":7,"#, ""));
    assert_eq!(pet.to_json().unwrap(), PET);
}

#[test]
fn a_reply_without_a_required_value_is_an_error_that_names_it() {
    for (good, bad, path) in [
        (r#""id":7,"#, "", "id: "),
        (r#""nick":null,"#, "", "nick: "),
        (r#""Rex""#, "null", "name: "),
        ("7", r#""seven""#, "id: "),
        (r#"{"name":"Ann"}"#, "{}", "owner.name: "),
        ("[]", "[{}]", "tags[0]: "),
        (
            r#""new":1"#,
            r#""friends":[{"name":"Bo"},{}]"#,
            "friends[1].name: ",
        ),
    ] {
        let server = Server::json(&[&PET.replace(good, bad)]);
        let error = client!(Client, server)
            .calls()
            .fetch()
            .send_blocking()
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Decode);
        assert!(error.to_string().contains(path), "{error}");
    }
}

#[test]
fn a_write_that_comes_without_its_model_invents_no_values() {
    let server = Server::new([(204, "x-empty: 1", "")]);
    let pet = Pet::from_json(PET).unwrap();
    let error = client!(Client, server)
        .calls()
        .store(&pet)
        .send_blocking()
        .unwrap_err();
    assert!(error.to_string().contains("id: "), "{error}");
}

#[test]
fn a_page_without_its_required_items_is_an_error() {
    let server = Server::json(&[r#"{"items":[{"name":"Ann"}]}"#, r#"{"items":[]}"#]);
    let owners = client!(Client, server)
        .calls()
        .pets()
        .all_blocking()
        .unwrap();
    assert_eq!(owners, [Owner::new("Ann")]);
    let server = Server::json(&[r#"{"state":"db down"}"#]);
    let error = client!(Client, server)
        .calls()
        .pets()
        .all_blocking()
        .unwrap_err();
    assert!(error.to_string().contains("items: "), "{error}");
}

#[test]
fn new_takes_what_a_request_must_have() {
    let server = Server::json(&[PET]);
    let pet = Pet::new("Rex", Owner::new("Ann"), "pw", ["a"]);
    client!(Client, server)
        .calls()
        .store(&pet)
        .send_blocking()
        .unwrap();
    let sent = r#"{"name":"Rex","owner":{"name":"Ann"},"nick":null,"password":"pw","tags":["a"]}"#;
    assert_eq!(server.request().body, sent);
    assert_eq!(Pet::from_json(sent).unwrap().name, "Rex");
    assert_eq!(Titled::new("Dr").name, "Dr");
}

#[test]
fn a_required_nullable_property_is_sent_as_null_in_edition_1() {
    let server = Server::json(&["{}"]);
    let pet = fields_1::models::Pet::default();
    client!(fields_1::Client, server)
        .calls()
        .store(&pet)
        .send_blocking()
        .unwrap();
    assert_eq!(server.request().body, r#"{"nick":null}"#);
}

#[test]
fn a_required_field_cannot_be_emptied_by_name() {
    let mut pet = Pet::from_json(PET).unwrap();
    assert!(pet.set_null("name").is_err());
    assert_eq!(pet.remove_member("name"), None);
    assert_eq!(pet.name, "Rex");
}

#[test]
fn the_tag_of_a_kind_is_no_argument() {
    let card = r#"{"type":"card","number":"4242"}"#;
    let server = Server::json(&[card, card]);
    let client = client!(Client, server);
    let payment = Payment::from(Card::new("4242"));
    assert_eq!(
        client.calls().pay(&payment).send_blocking().unwrap(),
        payment
    );
    assert_eq!(server.request().body, card);
    client
        .calls()
        .pay(&Cash::new().into())
        .send_blocking()
        .unwrap();
    assert_eq!(server.request().body, r#"{"type":"Cash"}"#);
}

#[test]
fn a_patch_leaves_sets_or_clears() {
    let server = Server::json(&[r#"{"nick":null,"age":3}"#]);
    let mut edit = PetEdit::new().with_age(3);
    edit.nick = Patch::Clear;
    let mut reply = client!(Client, server)
        .calls()
        .edit(&edit)
        .send_blocking()
        .unwrap();
    assert_eq!(server.request().body, r#"{"nick":null,"age":3}"#);
    assert_eq!(reply, edit);
    assert_eq!(reply.tags, Patch::Leave);
    reply.nick = Patch::Leave;
    assert_eq!(reply.to_json().unwrap(), r#"{"age":3}"#);
}

#[test]
#[expect(deprecated)]
fn a_deprecated_property_warns() {
    assert_eq!(Pet::default().legs, None);
}

#[test]
#[expect(deprecated)]
fn a_deprecated_model_warns_and_may_require_itself() {
    assert!(
        fields_2::models::Loop::from_json(r#"{"next":{}}"#)
            .unwrap()
            .next
            .is_some()
    );
}
