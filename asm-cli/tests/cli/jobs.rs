//! `--wait`, and the waiters as commands.

use asm_sim::Fault;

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
