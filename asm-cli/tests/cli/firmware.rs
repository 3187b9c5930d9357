//! `asm firmware`. The library's tests cover how each device is judged.

use asm_sim::{Fault, Reply};
use serde_json::{Value, json};

use crate::support::{Lab, assert_has};

const LIST: &str = "GET /ManagedDevice/withcompliance";
const WAIT: &str = "-y --wait --interval 1ms";

fn outdated(lab: &Lab) -> Vec<String> {
    let rows = lab.asm("firmware status --non-compliant").items();
    Vec::from_iter(
        rows.iter()
            .map(|it| it["serviceTag"].as_str().unwrap().to_owned()),
    )
}

/// A page with these devices, each a tag, a state and a compliance.
fn inventory(devices: &[[&str; 3]]) -> Fault {
    let devices = devices.iter().map(|[tag, state, compliance]| {
        json!({"refId": tag, "serviceTag": tag, "state": state, "compliance": compliance, "statusMessage": "No power"})
    });
    Fault::reply(Reply::new(200).json(Value::from_iter(devices).to_string()))
}

/// Answers the next listing of the whole inventory, which ends with an empty page.
fn list_once(lab: &Lab, devices: &[[&str; 3]]) {
    lab.inject(LIST, inventory(devices).times(1));
    lab.answer(LIST, "[]");
}

fn accept_updates(lab: &Lab) {
    lab.inject("PUT /ManagedDevice/firmware", Fault::reply(Reply::new(201)));
}

#[test]
fn the_status_is_printed_in_every_format() {
    let lab = Lab::new();
    assert_eq!(lab.asm("firmware status").items().len(), 24);
    let tag = &outdated(&lab)[0];
    let status = |flags| {
        lab.asm(&format!("firmware status {} {flags}", tag.to_lowercase()))
            .text()
    };
    assert_has(&status("-o csv"), &format!("\n{tag},NONCOMPLIANT,READY,"));
    assert_has(&status("-o yaml"), "compliance: NONCOMPLIANT");
    assert_has(&status("-o xml"), "<compliance>NONCOMPLIANT</compliance>");
    assert_has(&status("-o table"), "NONCOMPLIANT  READY");
}

#[test]
fn outdated_devices_are_updated_once_with_a_result_for_each() {
    for wire in ["json", "xml"] {
        let lab = Lab::new();
        let (tags, update) = (
            outdated(&lab),
            format!("firmware update --non-compliant {WAIT} --wire {wire}"),
        );
        let results = lab.asm(&update).items();
        assert_eq!(
            Vec::from_iter(results.iter().map(|it| it["serviceTag"].clone())),
            tags
        );
        assert!(results.iter().all(|it| it["result"] == "updated"));
        assert_eq!(lab.changes().len(), 1);

        assert_has(
            &lab.asm(&update).exits(0).stderr,
            "No device is known to be non-compliant",
        );
        assert!(lab.changes().is_empty());
    }
}

#[test]
fn mistakes_and_dry_runs_start_nothing() {
    let lab = Lab::new();
    let tag = &outdated(&lab)[0];
    let outcome = lab
        .asm(&format!("firmware update {tag} {tag}X NOPE -y"))
        .fails(4, "\"NOPE\"");
    assert_has(&outcome.stderr, &format!("the nearest is \"{tag}\""));
    lab.asm("firmware update -y").exits(2);
    lab.asm("firmware update -y").arg("").fails(2, "blank");
    lab.asm(&format!("firmware update {tag} --non-compliant -y"))
        .exits(2);
    lab.asm(&format!("firmware update {tag}"))
        .fails(11, "--yes");
    assert_has(
        &lab.asm(&format!("firmware update {tag} --dry-run")).text(),
        "updatenow",
    );
    assert!(lab.changes().is_empty());
}

#[test]
fn a_failed_or_unknown_device_fails_the_command_and_all_are_listed() {
    let run = |after: [&str; 3], code, words| {
        let lab = Lab::new();
        accept_updates(&lab);
        let before = ["A", "B"].map(|tag| [tag, "READY", "NONCOMPLIANT"]);
        list_once(&lab, &before);
        lab.inject(LIST, inventory(&before).times(1));
        lab.inject(LIST, inventory(&[["A", "READY", "COMPLIANT"], after]));
        let update = format!(
            "firmware update A B {WAIT} --settling-time 5ms --columns serviceTag,result -o csv"
        );
        lab.asm(&update).fails(code, words).stdout
    };
    let failed = run(
        ["B", "UPDATE_FAILED", "NONCOMPLIANT"],
        9,
        "B failed: No power",
    );
    assert_eq!(failed, "serviceTag,result\nA,updated\nB,failed\n");
    let unknown = run(["B", "READY", "NONCOMPLIANT"], 8, "B has no known result");
    assert_eq!(unknown, "serviceTag,result\nA,updated\nB,unknown\n");
}

#[test]
fn after_the_deadline_the_advised_command_waits_again() {
    let lab = Lab::new();
    accept_updates(&lab);
    let before = [["A", "READY", "NONCOMPLIANT"]];
    list_once(&lab, &before);
    lab.inject(LIST, inventory(&before).times(1));
    lab.inject(LIST, inventory(&[["A", "UPDATING", "NONCOMPLIANT"]]));
    let update = lab.asm(&format!("firmware update A {WAIT} --deadline 20ms"));
    let outcome = update.fails(10, "`asm firmware wait A` waits for it again");
    assert_has(&outcome.stdout, "updating");

    lab.sim.clear_faults();
    list_once(&lab, &[["A", "UPDATING", "NONCOMPLIANT"]]);
    lab.inject(LIST, inventory(&[["A", "READY", "COMPLIANT"]]));
    assert_eq!(
        lab.asm("firmware wait A --interval 1ms").json()[0]["result"],
        "updated"
    );
    assert_eq!(lab.changes().len(), 1);
}

#[test]
fn devices_that_are_left_out_are_named() {
    let lab = Lab::new();
    let devices = [["A", "UPDATING", "NONCOMPLIANT"], ["B", "READY", "UNKNOWN"]];
    list_once(&lab, &devices);
    list_once(&lab, &devices);
    lab.inject(LIST, inventory(&devices));
    let outcome = lab
        .asm("firmware update --non-compliant -y")
        .fails(2, "being updated already: A (UPDATING)");
    assert_has(&outcome.stderr, "their compliance is unknown: B");
    assert_eq!(
        lab.asm(&format!("firmware update A {WAIT}"))
            .fails(2, "already")
            .stdout,
        ""
    );
    assert!(lab.changes().is_empty());
}

#[cfg(unix)]
#[test]
fn the_question_lists_the_devices_and_the_appliance() {
    let lab = Lab::new();
    let tags = outdated(&lab);
    for (answer, code, sent) in [("n", 11, 0), ("y", 0, 1)] {
        let terminal = lab.asm("firmware update --non-compliant").on_terminal();
        let terminal = tags
            .iter()
            .fold(terminal, |terminal, tag| terminal.shows(tag));
        terminal
            .shows(&lab.sim.addr().to_string())
            .shows("[y/N]")
            .types(answer)
            .exits(code);
        assert_eq!(lab.changes().len(), sent);
    }
}

/// Outdated devices, each tagged after what sets it apart.
fn mixed_inventory(lab: &Lab) {
    let devices = [
        (
            "IDLE",
            json!({"state": "READY", "deviceType": "RackServer"}),
        ),
        ("DEPLOYING", json!({"state": "DEPLOYING"})),
        ("LEAVING", json!({"state": "PENDING_DELETE"})),
        ("SERVICED", json!({"state": "SERVICE_MODE"})),
        ("ODD", json!({"state": "Rekeying"})),
        ("BLANK", json!({})),
        ("MEMBER", json!({"state": "DEPLOYED"})),
        ("USED", json!({"state": "UPDATE_FAILED", "inUse": true})),
        (
            "SWITCH",
            json!({"state": "READY", "deviceType": "dellswitch"}),
        ),
        (
            "GATEWAY",
            json!({"state": "READY", "deviceType": "scaleio"}),
        ),
        ("BOTH", json!({"state": "DEPLOYED", "deviceType": "Switch"})),
    ];
    let devices = devices.map(|(tag, mut device)| {
        (device["refId"], device["serviceTag"]) = (tag.into(), tag.into());
        device["compliance"] = "NONCOMPLIANT".into();
        device
    });
    lab.sim.clear_faults();
    accept_updates(lab);
    for page in [json!(devices), json!([]), json!(devices)] {
        lab.answer(LIST, page);
    }
}

#[test]
fn only_idle_devices_are_updated_unless_the_user_asks_for_more() {
    let lab = Lab::new();
    let update = |words: &str| {
        mixed_inventory(&lab);
        lab.asm("firmware update -y").args(words)
    };
    let sent =
        || serde_json::from_str::<Value>(&lab.changes()[0].text()).unwrap()["idList"].clone();
    let warnings = update("--non-compliant").exits(0).stderr;
    assert_eq!(sent(), json!(["IDLE"]));
    for tag in "DEPLOYING LEAVING SERVICED ODD BLANK MEMBER USED SWITCH GATEWAY BOTH".split(' ') {
        assert_has(&warnings, &format!(" {tag} ("));
    }
    for (words, ids) in [
        ("--non-compliant --include deployed", "IDLE MEMBER USED"),
        (
            "--non-compliant --include switches,gateways",
            "IDLE SWITCH GATEWAY",
        ),
        (
            "--non-compliant --include switches,deployed",
            "IDLE MEMBER USED SWITCH BOTH",
        ),
        ("BOTH GATEWAY", "BOTH GATEWAY"),
        ("SERVICED BLANK --allow-busy", "SERVICED BLANK"),
    ] {
        update(words).exits(0);
        assert_eq!(sent(), Value::from_iter(ids.split(' ')), "{words}");
    }
    for tag in ["DEPLOYING", "LEAVING", "SERVICED", "ODD", "BLANK"] {
        update(&format!("IDLE {tag}")).fails(2, "--allow-busy");
    }
    assert!(lab.changes().is_empty());
}

#[test]
fn a_device_that_is_taken_before_the_answer_is_not_updated() {
    for (words, before, after) in [
        ("--non-compliant", "READY", "DEPLOYING"),
        ("--non-compliant", "READY", "DEPLOYED"),
        (
            "--non-compliant --include deployed",
            "DEPLOYED",
            "SERVICE_MODE",
        ),
        ("A", "READY", "Rekeying"),
        ("A --allow-busy", "READY", "PENDING_DELETE"),
        ("A --allow-busy", "SERVICE_MODE", "PENDING_DELETE"),
    ] {
        let lab = Lab::new();
        list_once(&lab, &[["A", before, "NONCOMPLIANT"]]);
        lab.inject(LIST, inventory(&[["A", after, "NONCOMPLIANT"]]));
        lab.asm("firmware update -y")
            .args(words)
            .fails(2, &format!("({after}), so nothing was sent"));
        assert!(lab.changes().is_empty());
    }
}

#[test]
fn a_monitor_learns_from_the_exit_code_whether_a_part_of_the_fleet_is_current() {
    let lab = crate::deploy::deployed("");
    assert_eq!(lab.asm("firmware status --deployment web").items().len(), 2);
    lab.asm("firmware status --deployment web --exit-code")
        .fails(13, "1 device is out of date");
    let before = outdated(&lab).len();
    lab.asm(&format!("firmware update --deployment web {WAIT}"))
        .exits(0);
    assert_eq!(outdated(&lab).len(), before - 1);
    lab.asm("firmware status --deployment web --exit-code")
        .exits(0);
    lab.asm("firmware status --filter compliance=COMPLIANT --exit-code")
        .exits(0);
    lab.asm("firmware status --filter model=none --exit-code")
        .fails(4, "no device matches");
    lab.asm("firmware status --filter modle=R740")
        .fails(2, "model");
}

#[test]
fn batches_stop_at_the_first_failure() {
    let lab = Lab::new();
    let tags = outdated(&lab);
    lab.inject(
        "PUT /ManagedDevice/firmware",
        Fault::reply(Reply::new(201)).after(1).times(1),
    );
    let update =
        format!("firmware update --non-compliant --batch-size 2 {WAIT} --settling-time 20ms");
    let outcome = lab.asm(&update).fails(8, "stopped at batch 2 of 3");
    let rows: Vec<Value> = serde_json::from_str(&outcome.stdout).unwrap();
    let results = Vec::from_iter(rows.iter().map(|row| &row["result"]));
    assert_eq!(
        results,
        ["updated", "updated", "unknown", "unknown", "not started"]
    );
    assert_eq!(lab.changes().len(), 2);
    assert_eq!(outdated(&lab), tags[2..]);

    list_once(
        &lab,
        &[
            ["A", "UPDATING", "NONCOMPLIANT"],
            ["B", "READY", "NONCOMPLIANT"],
        ],
    );
    lab.asm(&update).fails(2, "an update still runs on A");
    assert!(lab.changes().is_empty());
}
