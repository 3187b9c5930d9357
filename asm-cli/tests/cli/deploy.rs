//! `asm deploy`, `asm scale` and `asm teardown`.

use asm_sim::Fault;
use serde_json::{Value, json};

use crate::support::{Asm, Lab, assert_has};

const WAIT: &str = "-y --wait --interval 1ms";
pub const PASSWORD: &str = "s3cret & long";
pub const VALUES: &str = "\
format: 1
all:
  admin_password: {env: ESX_PASSWORD}
components:
  Server 1: {os_host_name: esx-01}
  Server 2: {os_host_name: esx-02}
";

pub fn deploy(lab: &Lab, words: &str) -> Asm {
    let asm = lab.asm(&format!("deploy {words} --template"));
    asm.arg("Two-node ESXi cluster")
        .env("ESX_PASSWORD", PASSWORD)
}

pub fn deployed(flags: &str) -> Lab {
    let lab = Lab::new();
    lab.write("values.yaml", VALUES);
    let outcome = deploy(
        &lab,
        &format!("--name web --values values.yaml {WAIT} {flags}"),
    )
    .exits(0);
    outcome.never_shows("s3cret");
    assert_has(&outcome.stdout, "\"status\": \"complete\"");
    lab
}

/// The value of each setting with this id in a deployment, in order.
pub fn settings(deployment: &Value, id: &str) -> Vec<Value> {
    let items = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let components = items(&deployment["serviceTemplate"]["components"]);
    let resources = components.iter().flat_map(|it| items(&it["resources"]));
    let settings = resources.flat_map(|it| items(&it["parameters"]));
    settings
        .filter(|it| it["id"] == id)
        .map(|it| it["value"].clone())
        .collect()
}

pub fn web(lab: &Lab) -> Value {
    lab.asm("deployment get --name web").json()
}

#[test]
fn a_service_is_deployed_scaled_and_torn_down_by_name() {
    for wire in ["--wire json", "--wire xml"] {
        let lab = deployed(wire);
        let fetches = |it: &asm_sim::Request| it.parameter("forDeployment") == Some("true");
        assert!(lab.calls().iter().any(fetches));
        assert_eq!(settings(&web(&lab), "admin_password"), [PASSWORD; 2]);

        let scale = format!("scale web --servers 3 --set os_host_name=esx-03 {WAIT} {wire}");
        assert_eq!(
            lab.asm(&scale).json()["devices"].as_array().unwrap().len(),
            3
        );
        assert_eq!(
            settings(&web(&lab), "os_host_name"),
            ["esx-01", "esx-02", "esx-03"]
        );
        assert_has(&lab.asm(&scale).exits(0).stderr, "already has 3 servers");
        assert_eq!(lab.changes().len(), 1);

        lab.asm(&format!("teardown --name web {WAIT} {wire}"))
            .exits(0);
        assert!(lab.asm("deployment list").items().is_empty());
    }
}

#[test]
fn a_taken_name_a_dry_run_and_a_missing_yes_send_nothing() {
    let lab = deployed("");
    lab.calls();
    deploy(&lab, "--name WEB --values values.yaml -y").fails(2, "\"web\" already exists");
    deploy(&lab, "--name db --values values.yaml").fails(11, "--yes");
    lab.asm("deploy --name db -y --template")
        .arg("Two node ESXi cluster")
        .fails(4, "nearest");
    let dry_run = deploy(&lab, "--name db --values values.yaml --dry-run").exits(0);
    assert_has(&dry_run.stdout, "esx-02");
    dry_run.never_shows("s3cret");

    lab.asm("teardown web").fails(11, "--yes");
    lab.asm("teardown wbe -y")
        .fails(4, "the nearest is \"web\"");
    lab.asm("teardown web --dry-run")
        .exits(0)
        .never_shows("s3cret");
    lab.asm("scale web --servers 1 -y")
        .fails(2, "can only grow");
    lab.asm("scale web --servers 3 -y")
        .fails(2, "Server 2-2 / os_host_name: it needs a value");
    lab.asm("scale web --servers 3 -y --set os_host_name=ESX-01")
        .fails(2, "\"Server 1\" has the same value");
    let old_server = lab
        .asm("scale web --servers 3 -y --set")
        .arg("Server 1.os_host_name=x");
    old_server.fails(2, "only these components can be changed: Server 2-2");
    let form = lab.asm("scale web --servers 3 --print-values").text();
    assert!(
        form.contains("Server 2-2:") && !form.contains("Server 1") && !form.contains("s3cret"),
        "{form}"
    );
    assert!(lab.changes().is_empty());
}

#[test]
fn a_failed_scale_up_is_never_reported_as_done() {
    let lab = deployed("");
    lab.inject("PUT /Deployment/{id}", Fault::stale_status(3));
    lab.inject(
        "PUT /Deployment/{id}",
        Fault::job_fails(format!("Cannot set {PASSWORD}")),
    );
    let scale = format!("scale web --servers 3 --set os_host_name=esx-03 {WAIT}");
    lab.asm(&scale).fails(9, "Cannot set").never_shows("s3cret");
    lab.asm(&scale).fails(2, "the status of \"web\" is error");
}

#[test]
fn a_server_without_a_device_does_not_count_as_scaled_up() {
    let lab = deployed("");
    let mut stale = web(&lab);
    stale["deploymentDevice"].as_array_mut().unwrap().pop();
    lab.answer("GET /Deployment/{id}", stale);
    lab.asm("scale web --servers 2 -y")
        .fails(8, "not all have a device");
}

#[test]
fn a_deployment_that_outlasts_the_deadline_says_how_to_wait_again() {
    let lab = Lab::new();
    lab.write("values.yaml", VALUES);
    lab.inject("POST /Deployment", Fault::job_hangs());
    let call = deploy(
        &lab,
        &format!("--name web --values values.yaml {WAIT} --deadline 20ms"),
    );
    call.fails(10, "`asm deployment wait-until-deployed ");
}

#[test]
fn a_deployment_that_changed_since_it_was_read_is_not_overwritten() {
    for (member, value) in [
        ("status", "in_progress"),
        ("deploymentDescription", "theirs"),
    ] {
        let lab = deployed("");
        let mut changed = web(&lab);
        changed[member] = json!(value);
        let reply = Fault::reply(asm_sim::Reply::new(200).json(changed.to_string()));
        lab.inject("GET /Deployment/{id}", reply.after(1));
        lab.calls();
        lab.asm("scale web --servers 3 --set os_host_name=esx-03 -y")
            .fails(14, "changed meanwhile");
        assert!(lab.changes().is_empty());
    }
}

#[test]
fn the_waiter_is_advised_only_once_it_cannot_see_the_last_job() {
    let scale = format!("scale web --servers 3 --set os_host_name=esx-03 {WAIT} --deadline 300ms");
    for (fault, code) in [(Fault::job_hangs(), 10), (Fault::stale_status(10_000), 8)] {
        let lab = deployed("");
        lab.inject("PUT /Deployment/{id}", fault);
        let errors = lab.asm(&scale).exits(code).stderr;
        assert_has(&errors, "If interrupted, `asm deployment get ");
        assert_eq!(
            errors.contains("wait-until-deployed"),
            code == 10,
            "{errors}"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_name_that_is_taken_during_the_question_is_refused() {
    let lab = Lab::new();
    lab.write("values.yaml", VALUES);
    let words = "--name web --values values.yaml";
    let asking = deploy(&lab, words).on_terminal().shows("[y/N]");
    deploy(&lab, &format!("{words} -y")).exits(0);
    assert_has(&asking.types("y").exits(2), "already exists");
    assert_eq!(lab.changes().len(), 1);
}

#[cfg(unix)]
#[test]
fn a_teardown_asks_by_name() {
    let lab = deployed("");
    let tag = web(&lab)["deploymentDevice"][0]["serviceTag"].clone();
    lab.calls();
    for (answer, code, sent) in [("", 11, 0), ("y", 0, 1)] {
        let terminal = lab.asm("teardown web").on_terminal().shows("\"web\"");
        let terminal = terminal
            .shows(tag.as_str().unwrap())
            .shows(&lab.sim.addr().to_string());
        terminal.shows("[y/N]").types(answer).exits(code);
        assert_eq!(lab.changes().len(), sent);
    }
}

#[cfg(unix)]
#[test]
fn a_missing_secret_is_asked_for_twice() {
    let lab = Lab::new();
    lab.write("values.yaml", VALUES.replace("{env: ESX_PASSWORD}", ""));
    let ask = |again| {
        let terminal = deploy(&lab, "--name web --values values.yaml").on_terminal();
        let terminal = terminal
            .shows("admin_password for Server 1, Server 2: ")
            .types(PASSWORD);
        terminal.shows("again: ").types(again)
    };
    assert_has(&ask("a slip").exits(2), "the two differ");
    assert!(lab.changes().is_empty());
    ask(PASSWORD)
        .shows("\"web\"")
        .shows("[y/N]")
        .types("y")
        .exits(0);
    assert_eq!(settings(&web(&lab), "admin_password"), [PASSWORD; 2]);
}

fn without_nulls(value: &Value) -> Value {
    match value {
        Value::Array(items) => items.iter().map(without_nulls).collect(),
        Value::Object(members) => {
            let members = members.iter().filter(|(_, it)| !it.is_null());
            members
                .map(|(name, it)| (name, without_nulls(it)))
                .collect()
        }
        scalar => scalar.clone(),
    }
}

#[test]
#[cfg_attr(not(captures), ignore)]
fn recorded_bodies_are_deployed_and_scaled() {
    let folder = std::path::PathBuf::from(std::env::var_os("ASM_CAPTURES").unwrap());
    let read = |name| -> Value {
        serde_json::from_slice(&std::fs::read(folder.join(name)).unwrap()).unwrap()
    };
    let lab = Lab::new();
    let mut whole = read("powerflex-deployment.json")["serviceTemplate"].take();
    whole["templateName"] = json!("Whole");
    for template in [read("powerflex-template-small.json"), whole] {
        let name = template["templateName"].as_str().unwrap();
        lab.asm("service-template create --body -")
            .stdin(&template)
            .exits(0);
        let form = lab
            .asm(&format!("deploy --template {name} --print-values"))
            .text();
        // Every default, given back, must be accepted and change nothing.
        let lines = form.lines().map(|it| {
            if it.contains("# ") {
                it.to_owned()
            } else {
                it.replacen('#', "", 1)
            }
        });
        let call = lab.asm(&format!(
            "deploy --template {name} --name {name} --values - {WAIT}"
        ));
        call.stdin(Vec::from_iter(lines).join("\n")).exits(0);
        let sent: Value = serde_json::from_str(&lab.changes().pop().unwrap().text()).unwrap();
        let [sent, stored] =
            [&sent["serviceTemplate"], &template].map(|it| without_nulls(&it["components"]));
        assert_eq!(sent, stored);
    }

    let scale = format!("scale Whole --servers 4 {WAIT}");
    let outcome = lab.asm(&scale).fails(2, "3 problems");
    assert_has(&outcome.stderr, "static_ip_value:LGLOU: it needs a value");
    let values = "--set os_host_name=n4 --set static_ip_value:LGLOU=10.9.0.4 --set static_ip_value:PFlexManagement=10.9.1.4";
    lab.asm(&format!("{scale} {values}")).exits(0);
}
