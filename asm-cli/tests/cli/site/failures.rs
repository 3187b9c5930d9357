//! An appliance that fails or changes while the plan is carried out.

use asm_sim::{Fault, Reply};
use serde_json::{Value, json};

use super::SITE;
use crate::support::{Lab, assert_has};

#[test]
fn after_a_failure_it_says_how_far_it_came_and_a_second_run_finishes() {
    for (fault, code, status) in [
        (Fault::status(400), 5, "failed"),
        (Fault::drop_after_acting(), 8, "unknown"),
        (Fault::drop_before_acting(), 8, "unknown"),
    ] {
        let lab = Lab::new();
        lab.inject("POST /Credential", fault.times(1));
        let outcome = lab
            .apply(SITE, "--yes -o json")
            .fails(code, "run it again to finish");
        assert_has(&outcome.stderr, "  done:     create user \"ann\"\n");
        assert_has(
            &outcome.stderr,
            &format!("  {:<9} create credential", format!("{status}:")),
        );
        assert_has(&outcome.stderr, "  pending:  change ntp\n");
        let rows: Value = serde_json::from_str(&outcome.stdout).unwrap();
        assert_eq!(
            [&rows[3]["name"], &rows[3]["status"]],
            ["Linux root", status]
        );

        lab.apply(SITE, "--yes").exits(0);
        lab.apply(SITE, "--exit-code").exits(0);
        // The simulator would accept a second credential of that name.
        assert_eq!(lab.asm("credential list").items().len(), 5);
    }
}

#[test]
fn an_item_that_changed_since_the_plan_is_not_overwritten() {
    let lab = Lab::new();
    let mut earlier = lab.named("network", "Migration");
    earlier["description"] = "before".into();
    lab.answer("GET /Network/{networkId}", earlier);
    let site = "format: 1\nnetworks: [{name: Migration, vlanId: 21}]";
    lab.apply(site, "--yes")
        .fails(14, "has changed on the appliance since the plan");
    lab.answer("GET /Network", json!([]));
    lab.apply(site, "--yes").fails(14, "already exists");
    lab.assert_no_writes();
}

#[test]
fn a_new_date_is_no_change() {
    let lab = Lab::new();
    let mut earlier = lab.named("network", "Migration");
    earlier["updatedDate"] = "2020-01-01T00:00:00Z".into();
    lab.answer("GET /Network/{networkId}", earlier);
    lab.apply(
        "format: 1\nnetworks: [{name: Migration, vlanId: 21}]",
        "--yes",
    )
    .exits(0);
    assert_eq!(lab.named("network", "Migration")["vlanId"], 21);
}

#[test]
fn a_write_that_the_appliance_accepts_but_ignores_is_no_success() {
    let lab = Lab::new();
    lab.inject("PUT /NTP", Fault::reply(Reply::new(204)));
    let site = "format: 1\nntp: {preferredNTPServer: a}\ndhcp: {enabled: true}";
    let errors = lab
        .apply(site, "--yes")
        .fails(7, "ntp still differs from the file")
        .stderr;
    assert_has(&errors, "  differs:  change ntp\n  done:     change dhcp\n");

    lab.inject("POST /Network", Fault::reply(Reply::new(201)));
    lab.apply("format: 1\nnetworks: [{name: Lost}]", "--yes")
        .fails(8, "unknown:  create network");

    let lab = Lab::new();
    lab.answer("POST /Network", json!({"id": "ghost", "name": "Lost"}));
    lab.apply("format: 1\nnetworks: [{name: Lost}]", "--yes")
        .fails(4, "unknown:  create network");
}
