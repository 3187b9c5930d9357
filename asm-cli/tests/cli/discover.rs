//! `asm discover`.

use asm_sim::{ApplianceKind, Fault, Simulator};
use serde_json::{Value, json};

use crate::support::{Asm, Lab, assert_has};

const WAIT: &str = "--wait --interval 1ms";

fn discover(lab: &Lab, words: &str) -> Asm {
    lab.asm(&format!("discover {words} --credential"))
        .arg("Dell PowerEdge Default")
}

fn column(rows: &str, name: &str) -> Vec<Value> {
    let rows: Vec<Value> = serde_json::from_str(rows).unwrap();
    rows.iter().map(|it| it[name].clone()).collect()
}

#[test]
fn each_range_gets_each_credential_in_the_place_for_its_kind() {
    let lab = Lab::new();
    let call = discover(&lab, "10.0.0.10-40 10.0.1.1").arg("--credential=Dell chassis default");
    assert_has(
        &call.exits(0).stderr,
        "asm discovery-request wait-until-finished",
    );
    let [request] = &lab.changes()[..] else {
        panic!("expected one request")
    };
    let body: Value = serde_json::from_str(&request.text()).unwrap();
    assert_eq!(
        body["discoveryRequestList"]["DiscoverIPRangeDeviceRequest"],
        json!([
            {"deviceStartIp": "10.0.0.10", "deviceEndIp": "10.0.0.40",
             "deviceServerCredRef": "default-server", "deviceChassisCredRef": "default-chassis"},
            {"deviceStartIp": "10.0.1.1",
             "deviceServerCredRef": "default-server", "deviceChassisCredRef": "default-chassis"},
        ])
    );
}

#[test]
fn it_ends_with_what_was_found_on_every_appliance_and_wire() {
    let flex = || Lab::with(Simulator::builder().appliance(ApplianceKind::PowerFlex));
    for (lab, flags) in [
        (Lab::new(), ""),
        (Lab::new(), "--wire xml"),
        (flex(), "--auth bearer"),
    ] {
        let outcome = discover(&lab, &format!("10.0.0.1-10.0.0.2 {WAIT} {flags}")).exits(0);
        assert_eq!(
            column(&outcome.stdout, "ipAddress"),
            ["10.0.0.1", "10.0.0.2"]
        );
        assert_has(&outcome.stderr, "Found 2 devices.");
        assert_eq!(
            lab.changes()[0].text().starts_with('<'),
            flags == "--wire xml"
        );
    }
}

#[test]
fn a_failed_address_is_named_beside_those_that_were_found() {
    let lab = Lab::new();
    lab.inject(
        "POST /DiscoveryRequest",
        Fault::devices_fail(1, "Wrong password"),
    );
    let call = discover(&lab, &format!("10.0.0.1-3 {WAIT}"));
    let outcome = call.fails(9, "10.0.0.1 failed: Wrong password");
    assert_eq!(
        column(&outcome.stdout, "status"),
        ["FAILED", "SUCCESS", "SUCCESS"]
    );
}

#[test]
fn addresses_without_a_result_are_named() {
    let lab = Lab::new();
    let devices = json!([{"ipAddress": "10.0.0.2", "status": "SUCCESS"}]);
    let ended = json!({"id": "d", "status": "SUCCESS", "devices": devices});
    lab.answer("GET /DiscoveryRequest/{id}", ended);
    let outcome = discover(&lab, &format!("10.0.0.1-9 {WAIT}")).exits(0);
    assert_has(
        &outcome.stderr,
        "no device was reported at 10.0.0.1, 10.0.0.3-10.0.0.9",
    );
}

#[test]
fn mistakes_and_dry_runs_start_nothing() {
    let lab = Lab::new();
    discover(&lab, "10.0.0.40-10.0.0.10").fails(2, "reversed");
    discover(&lab, "10.0.0.1 10.0.0.256").fails(2, "\"10.0.0.256\" is not an IPv4 address");
    discover(&lab, "10.0.0.1 --deadline 1h").fails(2, "--wait");
    assert!(lab.calls().is_empty());
    let misspelt = discover(&lab, "10.0.0.1").arg("--credential=Dell chasis default");
    misspelt.fails(4, "the nearest is \"Dell chassis default\"");
    assert_has(
        &discover(&lab, "10.0.0.1 --dry-run").text(),
        "\"default-server\"",
    );
    assert!(lab.changes().is_empty());
}

#[test]
fn finding_nothing_is_no_success() {
    let lab = Lab::new();
    let ended = json!({"id": "d", "status": "SUCCESS", "devices": []});
    lab.answer("GET /DiscoveryRequest/{id}", ended);
    discover(&lab, &format!("10.0.0.1-9 {WAIT}")).fails(4, "no new device");
}

#[test]
fn a_very_large_search_needs_consent() {
    let lab = Lab::new();
    discover(&lab, "10.0.0.10-10.1.0.9").fails(11, "65536 addresses");
    assert!(lab.changes().is_empty());
    lab.answer("POST /DiscoveryRequest", json!({"id": "d"}));
    discover(&lab, "10.0.0.10-10.1.0.9 --yes").exits(0);
}
