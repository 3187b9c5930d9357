//! Schemas and references that only edition 2 follows.

use shapes_2::models::{All, AllLabel, AnyAnimal, Point, State};
use shapes_2::{Client, Model};

use crate::client;
use crate::server::Server;

/// Reads a reply, and checks that it goes back unchanged.
fn echoed(body: &str) -> All {
    let server = Server::json(&[body, body]);
    let client = client!(Client, server);
    let read = client.calls().echo(&All::new()).send_blocking().unwrap();
    client.calls().echo(&read).send_blocking().unwrap();
    assert_eq!([server.request().body, server.request().body], ["{}", body]);
    assert!(read.mismatches().is_empty());
    read
}

#[test]
fn an_enum_as_serde_writes_it_is_flat() {
    let all =
        echoed(r#"{"states":["Stopped",{"Failed":{"x":1}},{"Waiting":2},"New",{"Waiting":[]}]}"#);
    let known = [State::Stopped, Point::new(1).into(), State::Waiting(2)];
    assert_eq!(all.states()[..3], known);
    assert!(matches!(
        all.states()[3..],
        [State::Unlisted(_), State::Unlisted(_)]
    ));
    assert_eq!(
        format!("{known:?}"),
        "[Stopped, Failed(Point { x: 1 }), Waiting(2)]"
    );
}

#[test]
fn a_list_of_items_without_a_type_is_any_value() {
    assert_eq!(echoed(r#"{"pair":"a"}"#).pair.unwrap().as_str(), Some("a"));
}

#[test]
fn a_mapping_leads_to_another_file() {
    let animal = echoed(r#"{"animal":{"kind":"meow","lives":9}}"#).animal;
    assert!(matches!(animal, Some(AnyAnimal::Meow(cat)) if cat.lives == Some(9)));
}

#[test]
fn an_id_an_anchor_and_a_reference_to_properties_are_followed() {
    let all = echoed(r#"{"by_id":{"x":1},"by_anchor":{"x":2},"copy":{"x":3}}"#);
    assert_eq!(
        (all.by_id(), all.by_anchor()),
        (Some(&Point::new(1)), Some(&Point::new(2)))
    );
    assert_eq!(all.copy.unwrap().x, Some(3));
}

#[test]
fn a_map_holds_the_values_of_its_patterns_too() {
    let labels = echoed(r#"{"labels":{"a":"b","n_c":1}}"#).labels.unwrap();
    assert_eq!(labels["n_c"], AllLabel::Integer(1));
}
