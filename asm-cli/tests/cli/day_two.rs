//! Deploying twice, describing, retrying, scaling down, and choosing servers.

use asm_sim::Fault;
use serde_json::{Value, json};

use crate::deploy::{PASSWORD, VALUES, deploy, deployed, settings, web};
use crate::support::Lab;

const WAIT: &str = "-y --wait --interval 1ms";
const UPDATE: &str = "PUT /Deployment/{id}";

/// A lab in which the job of the deployment `web` had this fault.
pub fn started_with(fault: Fault, flags: &str, code: i32) -> Lab {
    let lab = Lab::new();
    lab.write("values.yaml", VALUES.replace("{env:", "{secret-env:"));
    lab.inject("POST /Deployment", fault.times(1));
    deploy(&lab, &format!("--name web --values values.yaml {flags}")).exits(code);
    lab.calls();
    lab
}

#[test]
fn if_missing_succeeds_only_for_a_sound_deployment_of_that_template() {
    let again = |lab: &Lab, flags: &str| deploy(lab, &format!("--name web --if-missing {flags}"));
    let lab = started_with(Fault::drop_after_acting(), "-y", 8);
    assert_eq!(again(&lab, WAIT).json()["status"], "complete");
    let lab = started_with(Fault::job_hangs(), "-y", 0);
    again(&lab, "").exits(0);
    again(&lab, &format!("{WAIT} --deadline 50ms")).exits(10);
    let lab = started_with(Fault::job_fails("No boot device"), WAIT, 9);
    again(&lab, "").fails(9, "No boot device");
    assert!(lab.changes().is_empty());

    let mut other = lab.asm("service-template get template-esxi").json();
    (other["id"], other["templateName"]) = (Value::Null, "Other".into());
    lab.asm("service-template create --body -")
        .stdin(other)
        .exits(0);
    lab.asm("deploy --name web --template Other --if-missing")
        .fails(2, "was made from the template \"Two-node ESXi cluster\"");
    lab.inject(UPDATE, Fault::job_hangs());
    lab.asm("teardown web -y").exits(0);
    again(&lab, "").fails(2, "is being torn down");
}

#[test]
fn if_exists_does_not_take_a_wrong_address_for_a_finished_teardown() {
    let lab = deployed("");
    lab.inject("GET /Deployment", Fault::status(404));
    lab.asm("teardown web --if-exists -y").exits(4);
}

#[test]
fn describe_gives_the_reason_first_and_no_secret() {
    let lab = started_with(
        Fault::job_fails(format!("The password {PASSWORD} is too weak")),
        WAIT,
        9,
    );
    for flags in ["", "-o json", "-o yaml --hide-secrets=false"] {
        let outcome = lab.asm(&format!("describe web {flags}")).exits(0);
        outcome.never_shows("s3cret");
        assert!(outcome.stdout.find("is too weak").unwrap() < outcome.stdout.find("web").unwrap());
    }
    let report = lab.asm("describe web -o json --lines 0").json();
    assert_eq!(report["servers"][1]["hostName"], "esx-02");
    assert_eq!(
        report["servers"][1]["serviceTag"],
        web(&lab)["deploymentDevice"][1]["serviceTag"]
    );
    assert_eq!(report["log"], json!([]));

    lab.asm(&format!("retry web {WAIT}")).fails(0, "deduced");
    assert_eq!(lab.asm("describe web -o json").json()["reasons"], json!([]));
}

#[test]
fn retry_sends_nothing_unless_a_deployment_has_failed() {
    let lab = deployed("");
    lab.calls();
    lab.asm(&format!("retry web {WAIT}"))
        .fails(0, "is complete");
    assert!(lab.changes().is_empty());
    lab.inject(UPDATE, Fault::job_fails("Stuck").times(1));
    lab.asm(&format!("teardown web {WAIT}")).exits(9);
    lab.calls();
    lab.asm(&format!("retry web {WAIT}"))
        .fails(2, "a retry would deploy them again");
    assert!(lab.changes().is_empty());
}

#[test]
fn a_removal_marks_only_its_server_and_must_be_seen_to_work() {
    let lab = deployed("");
    let remove = |name: &str| lab.asm(&format!("scale web {WAIT} --remove")).arg(name);
    lab.calls();
    remove("Servr 2").fails(4, "did you mean `Server 2`?");
    remove("VMware cluster").fails(2, "only by naming servers");
    remove("Server 1")
        .args("--remove server-2")
        .fails(2, "no server left");
    remove("Server 1").args("--servers 3").exits(2);
    lab.asm("scale web --remove server-2").exits(11);
    assert!(lab.changes().is_empty());

    let mut ignored = web(&lab);
    ignored["status"] = "IN_PROGRESS".into();
    ignored["individualTeardown"] = true.into();
    ignored["serviceTemplate"]["components"][1]["teardown"] = true.into();
    lab.answer("GET /Deployment/{id}", ignored);
    remove("Server 2").fails(8, "still has the component");

    remove("Server 2").fails(0, "may tear down the whole deployment");
    let sent: Value = serde_json::from_slice(lab.changes()[0].body()).unwrap();
    let marks = sent["serviceTemplate"]["components"]
        .as_array()
        .unwrap()
        .iter()
        .map(|part| part["teardown"] == true);
    assert_eq!(Vec::from_iter(marks), [false, true, false]);
    assert_eq!(
        [
            &sent["teardown"],
            &sent["individualTeardown"],
            &sent["retry"]
        ],
        [true, true, false]
    );
    remove("Server 2").exits(4);
    remove("Server 2").args("--if-exists").exits(0);
    for slip in ["server 1", "esx-01"] {
        remove(slip)
            .args("--if-exists")
            .fails(4, "did you mean `Server 1`?");
    }

    lab.asm(&format!(
        "scale web --servers 3 --host-names esx-{{nn}} {WAIT}"
    ))
    .exits(0);
    assert_eq!(
        settings(&web(&lab), "os_host_name"),
        ["esx-01", "esx-02", "esx-03"]
    );
}

#[cfg(unix)]
#[test]
fn the_question_of_a_removal_names_the_server_that_is_wiped() {
    let lab = deployed("");
    let tag = web(&lab)["deploymentDevice"][1]["serviceTag"]
        .as_str()
        .unwrap()
        .to_owned();
    let twice = lab
        .asm("scale web --remove server-2 --remove")
        .arg("Server 2");
    let terminal = twice.on_terminal().shows("Takes 1 server out");
    let terminal = terminal.shows(&format!("Wipes:      Server 2, esx-02, {tag}"));
    terminal
        .shows("deduced")
        .shows("[y/N]")
        .types("n")
        .exits(11);
}

#[test]
fn servers_are_chosen_by_pool_or_by_tag_where_the_template_has_the_settings() {
    let lab = Lab::new();
    lab.write("values.yaml", VALUES);
    let run = |name: &str, flags: &str| {
        deploy(
            &lab,
            &format!("--name {name} --values values.yaml {WAIT} {flags}"),
        )
    };
    run("web", "--pool Global").fails(2, "server_pool: there is no such setting");
    run("web", "--host-names esx").fails(2, "one place for the number");

    let mut template = lab.asm("service-template get template-esxi").json();
    for server in 0..2 {
        let depends =
            |source| json!([{"dependencyTarget": "server_source", "dependencyValue": source}]);
        template["components"][server]["resources"][0]["parameters"] = json!([
            {"id": "server_source", "value": "pool", "options": [{"value": "pool"}, {"value": "manual"}]},
            {"id": "server_pool", "value": "-1", "dependencies": depends("pool")},
            {"id": "server_select", "type": "NODESELECTION", "dependencies": depends("manual")},
            {"id": "os_host_name_template", "value": "node${num}"},
        ]);
    }
    lab.asm("service-template update template-esxi --body - -y")
        .stdin(template)
        .exits(0);
    let tags = lab
        .asm("managed-device list --filter deviceType=RackServer -o name")
        .text();
    let tags = Vec::from_iter(tags.lines().rev());
    lab.asm("device-group create --set groupName=Lab").exits(0);
    lab.asm(&format!(
        "device-group edit --name Lab --set managedDeviceList.managedDevices=[{},{}]",
        tags[1], tags[0]
    ))
    .exits(0);

    assert_eq!(
        run("web", "--pool Lab --host-names n{n}.lab").json()["devices"],
        json!([tags[1], tags[0]])
    );
    assert_eq!(settings(&web(&lab), "os_host_name"), ["n1.lab", "n2.lab"]);
    assert_eq!(settings(&web(&lab), "os_host_name_template"), ["", ""]);
    run("db", &format!("--service-tags {}", tags[2])).fails(2, "must name 2");
    let outcome = run(
        "db",
        &format!(
            "--host-names n{{n}}.lab --service-tags {},{}",
            tags[2], tags[4]
        ),
    )
    .fails(0, "only deduced");
    assert_eq!(
        serde_json::from_str::<Value>(&outcome.stdout).unwrap()["devices"],
        json!([tags[2], tags[4]])
    );
    assert_eq!(
        settings(&lab.named("deployment", "db"), "os_host_name"),
        ["n3.lab", "n4.lab"]
    );
}
