//! Strings and numbers that have a `format`.

use formats_2::models::Thing;
use formats_2::values::{Date, Uuid};
use formats_2::{Client, Model};

use crate::client;
use crate::server::Server;

const ID: &str = "67e55044-10b1-426f-9247-bb680e5fe0c8";

#[test]
fn formats_have_types_that_lose_nothing() {
    let body = format!(
        r#"{{"id":"{ID}","day":"2024-05-09","small":-7,"big":18446744073709551615,"data":"aGk=","price":12345678901234567.89,"total":"1.10"}}"#
    );
    let (id, day): (Uuid, Date) = (ID.parse().unwrap(), "2024-05-09".parse().unwrap());
    let thing = (Thing::new().with_id(id).with_day(day))
        .with_small(-7_i32)
        .with_big(u64::MAX)
        .with_data(b"hi")
        .with_price("12345678901234567.89".parse().unwrap())
        .with_total(formats_2::values::Decimal::new(110, 2).into());
    let server = Server::json(&[&body]);
    let call = client!(Client, server).calls().store(id, &thing);
    assert_eq!(
        call.day(day).sizes([u64::MAX]).send_blocking().unwrap(),
        thing
    );
    let request = server.request();
    assert_eq!(request.body, body);
    let line = format!("PUT /things/{ID}?day=2024-05-09&sizes=18446744073709551615 ");
    assert!(request.head.starts_with(&line), "{}", request.head);
}

#[test]
fn a_value_outside_its_format_is_kept_beside_its_field() {
    let body =
        r#"{"id":"me","small":2147483648,"big":-1,"price":0.12345678901234567890123456789012}"#;
    let server = Server::json(&[body]);
    let call = client!(Client, server)
        .calls()
        .store(Uuid::nil(), &Thing::new());
    let thing = call.send_blocking().unwrap();
    assert_eq!(thing.mismatches().len(), 4);
    assert_eq!(thing.to_json().unwrap(), body);
}

#[test]
fn an_unusual_spelling_goes_back_as_it_came() {
    let body = format!(
        r#"{{"id":"{}","big":"7","data":"aGk","price":1e2}}"#,
        ID.to_uppercase()
    );
    assert_eq!(Thing::from_json(&body).unwrap().to_json().unwrap(), body);
}

#[test]
fn a_date_is_sent_in_the_form_that_the_document_gives() {
    let [day, instant] = ["2024-05-09", "2024-05-09T23:30:00-07:00"]
        .map(|text| text.parse::<formats_1::DateTime>().unwrap());
    let body = r#"{"day":"2024-05-09","at":"2024-05-09T00:00:00Z"}"#;
    let server = Server::json(&["{}", "{}"]);
    let thing = (formats_1::models::Thing::new().with_day(instant.clone())).with_at(day.clone());
    let call = client!(formats_1::Client, server)
        .calls()
        .store("a", &thing);
    call.day(instant)
        .since(day.clone())
        .send_blocking()
        .unwrap();
    let request = server.request();
    assert_eq!(request.body, body);
    let line = "PUT /things/a?day=2024-05-09&since=2024-05-09T00:00:00Z ";
    assert!(
        request.head.replace("%3A", ":").starts_with(line),
        "{}",
        request.head
    );

    let thing = Thing::new().with_day(day.date()).with_at(day);
    client!(Client, server)
        .calls()
        .store(Uuid::nil(), &thing)
        .send_blocking()
        .unwrap();
    assert_eq!(server.request().body, body);
}

#[test]
fn a_date_that_came_in_the_wrong_form_goes_back_as_it_came() {
    let body = r#"{"day":"2024-05-09T10:00:00Z","at":"2024-05-09"}"#;
    let server = Server::json(&["{}"]);
    let thing = formats_1::models::Thing::from_json(body).unwrap();
    client!(formats_1::Client, server)
        .calls()
        .store("a", &thing)
        .send_blocking()
        .unwrap();
    assert_eq!(server.request().body, body);
}
