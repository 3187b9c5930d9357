//! Ids, filters and sorts.

use asm_generated::api::managed_device::{FilterColumn, SortColumn};
use asm_generated::models::ManagedDevice;
use asm_generated::{DateTime, ErrorKind, Filter, Sort};

use crate::support::*;

#[tokio::test]
async fn an_id_that_would_address_something_else_is_refused() {
    let (sim, asm) = start();
    for (id, says) in [
        ("", "whole collection"),
        ("  ", "whole collection"),
        (".", "another route"),
        ("..", "another route"),
        ("users", "another route"),
        ("Users", "another route"),
    ] {
        let outcome = asm.deployment().delete(id).send().await;
        assert!(!failure(outcome, ErrorKind::InvalidInput, says).outcome_unknown());
    }
    let update = (asm.managed_device()).update("firmware", &ManagedDevice::default());
    failure(update.send().await, ErrorKind::InvalidInput, "firmware");
    assert!(sim.requests().is_empty());
}

#[tokio::test]
async fn an_id_is_escaped_and_signed_as_sent() {
    let (sim, asm) = start();
    for (id, sent) in [
        ("a/b", "a%2Fb"),
        ("a?b#c", "a%3Fb%23c"),
        ("50%", "50%25"),
        ("é", "%C3%A9"),
        ("%2e%2e", "%252e%252e"),
        ("users;x", "users%3Bx"),
        ("..\\x", "..%5Cx"),
    ] {
        // The simulator would answer 401 to a wrong signature.
        let outcome = asm.deployment().get(id).send().await;
        failure(outcome, ErrorKind::NotFound, sent);
        let request = sim.take_requests().pop().unwrap();
        assert_eq!(request.path(), format!("/Api/V1/Deployment/{sent}"));
    }
}

#[tokio::test]
async fn filters_and_sorts_arrive_as_written() {
    let (sim, asm) = start();
    let day: DateTime = "2015-07-30T10:06:03Z".parse().unwrap();
    let list = (asm.managed_device().list())
        .filter(Filter::eq(FilterColumn::DisplayName, "R&D lab #2 + 5% é"))
        .filter(Filter::contains(FilterColumn::Model, "R6").or(730))
        .filter(Filter::any_of(FilterColumn::named("state"), ["READY", ""]))
        .filter(Filter::on_date(FilterColumn::CreatedDate, day.date()))
        .sort(Sort::asc(SortColumn::DeviceType))
        .sort(Sort::desc(SortColumn::ServiceTag));
    assert!(list.page().await.unwrap().is_empty());

    let request = &received(&sim, LIST_DEVICES)[0];
    let query: Vec<_> = request
        .query()
        .iter()
        .map(|(k, v)| format!("{k}={v}"))
        .collect();
    let expected = [
        "filter=eq,displayName,R&D lab #2 + 5% é",
        "filter=co,model,R6,730",
        "filter=eq,state,READY,",
        "filter=eq,createdDate,30-07-2015",
        "sort=deviceType,-serviceTag",
        "offset=0",
        "limit=50",
    ];
    assert_eq!(query, expected);
}

#[tokio::test]
async fn a_list_that_cannot_be_asked_for_is_refused() {
    let (sim, asm) = start();
    let list = || asm.managed_device().list();
    let model = || FilterColumn::Model;
    for (call, says) in [
        (list().filter(Filter::eq(model(), "a,b")), "has no escape"),
        (list().filter(Filter::any_of(model(), [""; 0])), "no value"),
        (
            list().filter(Filter::eq(FilterColumn::named("a,b"), 1)),
            "column",
        ),
        (list().sort(Sort::asc(SortColumn::named("-a"))), "minus"),
        (list().page_size(0), "at least one"),
    ] {
        failure(call.all().await, ErrorKind::InvalidInput, says);
    }
    assert!(sim.requests().is_empty());
}
