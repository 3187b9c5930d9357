//! XML names behind a `$ref`, and required properties in XML.

use crate::client;
use crate::server::Server;

const XML: &str = "content-type: application/xml";
const SHELF: &str =
    r#"<shelf ref="a"><label>b</label><all><volume><title>c</title></volume></all></shelf>"#;

#[test]
fn names_behind_a_reference_are_used_in_edition_1() {
    use markup_1::models::{Book, Shelf};

    let server = Server::new([(200, XML, SHELF)]);
    let shelf = Shelf::new("a", "b", [Book::new().with_title("c")]);
    let call = client!(markup_1::Client, server).calls().store(&shelf);
    assert_eq!(call.send_blocking().unwrap(), shelf);
    assert!(server.request().body.ends_with(SHELF));
}

#[test]
fn required_and_read_only_hold_in_xml() {
    use markup_2::models::{Book, Shelf};

    let lacking = SHELF.replace("<label>b</label>", "");
    let server = Server::new([(200, XML, SHELF), (200, XML, &lacking)]);
    let client = client!(markup_2::Client, server);
    let shelf = Shelf::new("a", "b", [Book::new().with_title("c")]);
    let call = client.calls().store(&shelf.clone().with_serial(1));
    assert_eq!(call.send_blocking().unwrap(), shelf);
    assert!(server.request().body.ends_with(SHELF));
    let error = client.calls().store(&shelf).send_blocking().unwrap_err();
    assert!(error.to_string().contains("label: "), "{error}");
}

#[test]
fn a_day_is_sent_without_its_time_unless_it_came_with_one() {
    let timed = SHELF.replace("</label>", "</label><built>2024-05-09T10:00:00Z</built>");
    let server = Server::new([(200, XML, &*timed), (200, XML, SHELF)]);
    let client = client!(markup_1::Client, server);
    let instant: markup_1::DateTime = "2024-05-09T10:00:00Z".parse().unwrap();
    let shelf = markup_1::models::Shelf::default().with_built(instant);
    let read = client.calls().store(&shelf).send_blocking().unwrap();
    assert!(server.request().body.contains("<built>2024-05-09</built>"));
    client.calls().store(&read).send_blocking().unwrap();
    assert!(server.request().body.ends_with(&timed));
}
