//! What `scale_up` and `tear_down` send, and what they refuse.

use asm_generated::models::Deployment;
use asm_generated::{ErrorKind, Model};
use asm_sim::{Fault, Reply, Simulator};
use serde_json::{Value, json};

use crate::start;

/// It has one deployed and one new server, and every flag of an earlier update is still set.
fn fetched() -> Value {
    json!({
        "id": "d1", "status": "complete", "future": [1],
        "retry": true, "scaleUp": true, "teardown": true, "individualTeardown": true,
        "deploymentDevice": [{"componentId": "old"}],
        "serviceTemplate": {"components": [
            {"id": "old", "type": "SERVER", "teardown": true},
            {"id": "new", "type": "SERVER"}]}})
}

fn model(json: &Value) -> Deployment {
    Deployment::from_json(&json.to_string()).unwrap()
}

fn accept_updates(simulator: &Simulator) {
    let accepted = Fault::reply(Reply::new(204));
    simulator
        .inject(accepted.on("PUT /Deployment/{id}"))
        .unwrap();
}

fn last_body(simulator: &Simulator) -> Value {
    serde_json::from_str(&simulator.requests().last().unwrap().text()).unwrap()
}

#[test]
fn scaling_up_never_tears_anything_down() {
    let (asm, simulator) = start();
    accept_updates(&simulator);
    let mut expected = fetched();
    let call = asm
        .deployment()
        .scale_up(&model(&expected).with_retry(false).with_scale_up(false));
    call.unwrap().send_blocking().unwrap();
    expected["teardown"] = false.into();
    expected["individualTeardown"] = false.into();
    expected["serviceTemplate"]["components"][0]["teardown"] = false.into();
    assert_eq!(last_body(&simulator), expected);
}

#[test]
fn a_teardown_marks_every_component_and_redeploys_nothing() {
    let (asm, simulator) = start();
    accept_updates(&simulator);
    let mut expected = fetched();
    let call = asm
        .deployment()
        .tear_down(&model(&expected).with_teardown(false));
    call.unwrap().send_blocking().unwrap();
    for flag in ["retry", "scaleUp", "individualTeardown"] {
        expected[flag] = false.into();
    }
    expected["serviceTemplate"]["components"][1]["teardown"] = true.into();
    assert_eq!(last_body(&simulator), expected);
}

#[test]
fn an_unsuitable_deployment_is_refused() {
    let (asm, _simulator) = start();
    let deployments = asm.deployment();
    let both_deployed = json!([{"componentId": "old"}, {"componentId": "new"}]);
    for (member, value, expected, blocks_teardown) in [
        ("id", Value::Null, "has no id", true),
        ("serviceTemplate", Value::Null, "has no components", true),
        (
            "serviceTemplate",
            json!({"id": "t1"}),
            "has no components",
            true,
        ),
        ("status", json!("in_progress"), "is IN_PROGRESS", false),
        ("status", Value::Null, "is missing", false),
        ("deploymentDevice", both_deployed, "no new server", false),
    ] {
        let mut json = fetched();
        json[member] = value;
        let error = deployments.scale_up(&model(&json)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidInput);
        assert!(error.to_string().contains(expected), "{error}");
        assert_eq!(
            deployments.tear_down(&model(&json)).is_err(),
            blocks_teardown
        );
    }
    let error = Deployment::new().template_mut().unwrap_err();
    assert!(error.to_string().contains("has no template"), "{error}");
}
