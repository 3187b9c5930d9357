//! `--wait`, and the waiters as commands.

use asm_sim::{ApplianceKind, Fault, Simulator};

use crate::support::{Lab, assert_has};

const DEPLOY: &str = "deployment create --body - --yes --wait --interval 1ms";
const BODY: &str = r#"{"deploymentName": "web", "serviceTemplate": {"templateName": "Empty"}}"#;

#[test]
fn a_deployment_is_followed_to_its_end_and_then_removed() {
    let lab = Lab::new();
    let outcome = lab.asm(DEPLOY).stdin(BODY).exits(0);
    assert_has(&outcome.stderr, "IN_PROGRESS");
    let deployment: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(deployment["status"], "complete");

    let id = deployment["id"].as_str().unwrap();
    assert_eq!(
        lab.asm("deployment wait-until-deployed").arg(id).json(),
        deployment
    );
    assert_eq!(
        lab.asm("deployment delete -y --wait --interval 1ms")
            .arg(id)
            .text(),
        ""
    );
    assert!(lab.asm("deployment list").items().is_empty());
}

#[test]
fn a_failed_job_gives_its_own_reason() {
    let lab = Lab::new();
    lab.inject("POST /Deployment", Fault::job_fails("No disk in bay 2"));
    lab.asm(DEPLOY).stdin(BODY).fails(9, "No disk in bay 2");
}

#[test]
fn a_deadline_names_the_last_status_and_how_to_go_on() {
    let lab = Lab::new();
    lab.inject("POST /Deployment", Fault::job_hangs());
    let outcome = lab
        .asm(DEPLOY)
        .arg("--deadline=50ms")
        .stdin(BODY)
        .fails(10, "`IN_PROGRESS`");
    let id = lab.asm("deployment list").items()[0]["id"].clone();
    let resume = format!(
        "asm deployment wait-until-deployed {}",
        id.as_str().unwrap()
    );
    assert_has(&outcome.stderr, &resume);
}

#[test]
fn losing_sight_of_a_started_job_is_an_unknown_outcome() {
    let lab = Lab::new();
    lab.inject("GET /Deployment/{id}", Fault::status(403));
    lab.asm(DEPLOY).stdin(BODY).fails(8, "the job was started");
    lab.answer("POST /Deployment", r#"{"deploymentName": "web"}"#);
    lab.asm(DEPLOY).stdin(BODY).fails(8, "names no job");
}

fn deployed(lab: &Lab) -> String {
    let deployment = lab.asm(DEPLOY).stdin(BODY).json();
    deployment["id"].as_str().unwrap().to_owned()
}

const UPDATE: &str = "deployment update --body - --yes --wait --interval 1ms";

#[test]
fn an_update_is_judged_by_its_own_job() {
    let lab = Lab::new();
    let id = deployed(&lab);
    lab.inject("PUT /Deployment/{id}", Fault::stale_status(3));
    lab.inject("PUT /Deployment/{id}", Fault::job_fails("No disk").times(1));
    lab.asm(UPDATE).arg(&id).stdin(BODY).fails(9, "No disk");
    assert_eq!(
        lab.asm(UPDATE).arg(&id).stdin(BODY).json()["status"],
        "complete"
    );
}

#[test]
fn an_update_whose_job_never_shows_has_an_unknown_outcome() {
    let lab = Lab::new();
    let id = deployed(&lab);
    lab.inject("PUT /Deployment/{id}", Fault::job_never_starts());
    for limit in ["--settling-time=20ms", "--deadline=20ms"] {
        let update = lab.asm(UPDATE).arg(&id).arg(limit).stdin(BODY);
        assert_eq!(update.fails(8, "may be an earlier job's").stdout, "");
    }
}

#[test]
fn a_teardown_waits_for_the_removal() {
    let lab = Lab::new();
    let id = deployed(&lab);
    let outcome = lab
        .asm(UPDATE)
        .arg(&id)
        .stdin(BODY.replacen('{', r#"{"teardown": true,"#, 1))
        .exits(0);
    assert_has(&outcome.stderr, "wait-until-removed");
    assert!(lab.sim.ids("/Deployment").unwrap().is_empty());
}

#[test]
fn waiting_for_the_removal_of_what_was_never_there_says_so() {
    let lab = Lab::new();
    lab.asm("deployment wait-until-removed typo")
        .fails(0, "absent from the start");

    let id = deployed(&lab);
    lab.asm("deployment delete -y").arg(&id).exits(0);
    let outcome = lab
        .asm("deployment wait-until-removed --interval 1ms")
        .arg(&id)
        .exits(0);
    outcome.never_shows("absent");
}

#[test]
fn a_catalogue_that_needs_approval_has_an_exit_code_of_its_own() {
    let lab = Lab::new();
    lab.inject(
        "POST /FirmwareRepository",
        Fault::job_ends_in("needsApproval"),
    );
    let create = lab.asm("firmware-repository create --body - --wait --interval 1ms");
    create.stdin(r#"{"name": "new"}"#).fails(12, "approve it");
}

#[test]
fn a_sign_in_page_is_no_finished_call() {
    let lab = Lab::new();
    lab.sim.inject(Fault::sign_in_page()).unwrap();
    lab.asm("network delete n1 -y --max-attempts 1")
        .fails(8, "a web page came");
    lab.asm("api DELETE /Network/n1 -y --max-attempts 1")
        .fails(8, "a web page came");
}

#[test]
fn a_call_that_selects_nothing_is_refused_before_it_asks() {
    let lab = Lab::new();
    for line in [
        "deployment remove-users",
        "deployment remove-users --user-id=",
        "api DELETE /Deployment/users",
    ] {
        lab.asm(line).fails(2, "`userId`");
    }
    lab.asm("api PUT /ManagedDevice/firmware -y --body -")
        .stdin("{}")
        .fails(2, "`idList`");
    assert!(lab.calls().is_empty());
}

#[test]
fn a_discovery_on_powerflex_is_followed_through_its_job() {
    let lab = Lab::with(Simulator::builder().appliance(ApplianceKind::PowerFlex));
    let body = r#"{"discoveryRequestList": {"DiscoverIPRangeDeviceRequest": [{"deviceStartIp": "192.0.2.7"}]}}"#;
    let discover = || {
        lab.asm("discovery-request create --body - --wait --interval 1ms --auth bearer")
            .stdin(body)
    };
    assert_eq!(discover().json()["devices"][0]["ipAddress"], "192.0.2.7");
    let polls_job = |it: &asm_sim::Request| it.route() == Some("GET /JobHistory/{jobName}/status");
    assert!(lab.calls().iter().any(polls_job));

    lab.inject("POST /DiscoveryRequest", Fault::job_fails("No route"));
    discover().fails(9, "No route");
}
