//! `deploy_if_missing` and `tear_down_if_exists`, with a request or a reply lost at each step.

use std::time::Duration;

use asm_generated::ext::SettingValue;
use asm_generated::models::{Deployment, DeploymentStatusType, ServiceTemplate};
use asm_generated::{Client, Error, ErrorKind, Model, Waiter};
use asm_sim::{Fault, Simulator};

use crate::start;

fn web(asm: &Client) -> Deployment {
    let templates = asm.service_template();
    let mut template = templates.get("template-esxi").send_blocking().unwrap();
    let values = [
        SettingValue::secret("admin_password", "a secret"),
        SettingValue::new("os_host_name", "esx-01").on("Server 1"),
        SettingValue::new("os_host_name", "esx-02").on("Server 2"),
    ];
    template.fill(&values).unwrap();
    template.into_deployment("web")
}

fn quickly<T: 'static>(waiter: Waiter<T>) -> Result<T, Error> {
    waiter.interval(Duration::from_millis(1)).wait_blocking()
}

fn count(simulator: &Simulator, route: &str) -> usize {
    let requests = simulator.requests();
    requests
        .iter()
        .filter(|request| request.route() == Some(route))
        .count()
}

#[test]
fn one_call_outlasts_a_lost_reply_and_a_second_sends_nothing() {
    let (asm, simulator) = start();
    let (create, update) = ("POST /Deployment", "PUT /Deployment/{id}");
    for route in [create, update] {
        simulator
            .inject(Fault::drop_after_acting().on(route).times(1))
            .unwrap();
    }
    for _ in 0..2 {
        let deployed = quickly(asm.deployment().deploy_if_missing(&web(&asm))).unwrap();
        assert_eq!(deployed.status, Some(DeploymentStatusType::Complete));
    }
    for _ in 0..2 {
        quickly(asm.deployment().tear_down_if_exists("web")).unwrap();
        assert!(simulator.ids("/Deployment").unwrap().is_empty());
    }
    assert_eq!(
        [create, update].map(|route| count(&simulator, route)),
        [1, 1]
    );
}

#[test]
fn a_request_that_left_no_trace_is_not_sent_again_and_is_no_success() {
    let (asm, simulator) = start();
    let lose = |route| {
        simulator
            .inject(Fault::drop_before_acting().on(route).times(1))
            .unwrap()
    };
    lose("POST /Deployment");
    let deploy = || quickly(asm.deployment().deploy_if_missing(&web(&asm)));
    assert!(deploy().unwrap_err().outcome_unknown());
    assert_eq!(count(&simulator, "POST /Deployment"), 1);
    deploy().unwrap();

    lose("PUT /Deployment/{id}");
    let error = quickly(asm.deployment().tear_down_if_exists("web")).unwrap_err();
    assert!(error.outcome_unknown());
    assert_eq!(count(&simulator, "PUT /Deployment/{id}"), 1);
}

#[test]
fn a_job_that_failed_is_an_error_each_time() {
    let (asm, simulator) = start();
    simulator
        .inject(Fault::job_fails("No disk").on("POST /Deployment"))
        .unwrap();
    for _ in 0..2 {
        let error = quickly(asm.deployment().deploy_if_missing(&web(&asm))).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::JobFailed);
    }
    assert_eq!(count(&simulator, "POST /Deployment"), 1);
}

#[test]
fn a_deployments_copy_of_a_template_is_known_by_its_origin_or_its_name() {
    let copy = r#"{"serviceTemplate": {"id": "c1", "templateName": "Web (c1)", "originalTemplateId": "t1"}}"#;
    let deployment = Deployment::from_json(copy).unwrap();
    let is_of = |id: &str, name: &str| {
        let template = ServiceTemplate::default()
            .with_id(id)
            .with_template_name(name);
        deployment.check_is_of(&template).is_ok()
    };
    assert!(is_of("t1", "Renamed") && is_of("t2", "Web") && !is_of("t2", "Db"));
}
