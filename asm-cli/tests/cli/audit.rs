//! `asm audit`

use std::path::Path;

use asm_sim::{Fault, Reply};
use serde_json::{Value, json};

use crate::support::{Lab, assert_has};

/// The findings of one kind, each as `item.name`.
fn found(report: &[Value], finding: &str) -> Vec<String> {
    let name = |it: &Value| format!("{}.{}", it["item"], it["name"]).replace('"', "");
    report
        .iter()
        .filter(|it| it["finding"] == finding)
        .map(name)
        .collect()
}

fn assert_additions_are_found(mut deployment: Value) {
    let lab = Lab::new();
    let audit = |body: &Value, flags: &str| {
        lab.write("d.json", body.to_string());
        lab.bare(&format!("audit --model Deployment d.json {flags}"))
    };
    let before = audit(&deployment, "").items();
    deployment["serviceTemplate"]["rackUnits"] = 4.into();
    deployment["status"] = "Rekeying".into();
    let mut new = audit(&deployment, "").items();
    new.retain(|it| !before.contains(it));

    assert_eq!(found(&new, "unknown-member"), ["ServiceTemplate.rackUnits"]);
    assert_eq!(
        found(&new, "unknown-value"),
        ["DeploymentStatusType.Rekeying"]
    );
    assert_eq!(new.len(), 2);
    let text = audit(&deployment, "-o table").text();
    assert_has(
        &text,
        "\n      rackUnits: {type: integer, evidence: capture}\n",
    );
    assert_has(&text, "\n      Rekeying: {evidence: capture}\n");
    assert!(!text.contains(deployment["id"].as_str().unwrap()));
}

#[test]
fn a_member_and_an_enum_value_added_to_a_made_body_are_found() {
    let template = json!({"templateName": "Two nodes"});
    assert_additions_are_found(
        json!({"id": "d-4711", "status": "complete", "serviceTemplate": template}),
    );
}

#[test]
#[cfg_attr(not(captures), ignore = "needs ASM_CAPTURES")]
fn a_member_and_an_enum_value_added_to_a_capture_are_found() {
    let folder = std::env::var_os("ASM_CAPTURES").unwrap();
    let capture = std::fs::read(Path::new(&folder).join("powerflex-deployment.json")).unwrap();
    assert_additions_are_found(serde_json::from_slice(&capture).unwrap());
}

#[test]
fn mismatches_and_confirmations_are_told_in_the_specs_terms() {
    let lab = Lab::new();
    let xml = "<asmCredential><tapeCredential era='x'><username>u</username><apiKey>k</apiKey>\
               </tapeCredential><references><devices>many</devices></references></asmCredential>";
    let report = lab.bare("audit --model AsmCredential -").stdin(xml).items();
    assert_eq!(found(&report, "type-mismatch"), ["References.devices"]);
    assert_eq!(
        found(&report, "unknown-kind"),
        ["Credential.tapeCredential"]
    );
    let lines = Value::from_iter(report.iter().map(|it| it["line"].clone())).to_string();
    assert_has(&lines, "apiKey: {type: secret, evidence: capture}");
    assert_has(
        &lines,
        "era: {type: string, evidence: capture, xml: {attribute: true}}",
    );

    let body = json!({"credential": {"type": "serverCredential", "label": "a", "username": "u"}});
    let audit = |flags| {
        lab.bare("audit --model AsmCredential -")
            .arg(flags)
            .stdin(&body)
            .items()
    };
    let confirmed = found(&audit("--evidence=capture"), "confirmed-member");
    assert_eq!(
        confirmed,
        ["BaseCredential.type", "BaseCredential.username"]
    );
    assert!(audit("--evidence=successor").is_empty());
}

#[test]
fn a_report_holds_no_data() {
    let lab = Lab::new();
    let component = json!({"relatedComponents": {"canary": "canary"}});
    let body = json!({
        "deploymentName": "canary",
        "numberOfDeployments": "canary",
        "status": "Failed on canary.example.com",
        "canary.example.com": true,
        "hosts": {"canary": {"address": "canary"}},
        "serviceTemplate": {"components": [component]},
        "jobDetails": [{"canary": "is a key of what is really a map"}],
    });
    lab.write("canary.json", body.to_string());
    for format in ["table", "json", "xml", "csv"] {
        let outcome = lab
            .bare("audit --model Deployment canary.json -o")
            .arg(format)
            .exits(0);
        outcome.never_shows("canary");
        assert_has(&outcome.stdout, "hosts: {type: any");
        assert_has(&outcome.stdout, "look like data");
    }
}

#[test]
fn a_live_audit_only_reads_and_finds_what_differs() {
    let lab = Lab::new();
    let device = lab.asm("managed-device list").items().remove(0);
    lab.inject("GET /DHCP", Fault::reply(Reply::error(404, "canary")));
    lab.inject("GET /Proxy", Fault::reply(Reply::error(500, "canary")));
    lab.inject("GET /ManagedDevice/{refId}/firmware", Fault::status(404));
    lab.answer(
        "GET /NTP",
        json!({"preferredNTPServer": "canary", "stratum": 2}),
    );
    let page = Reply::new(200).xml("<html><body>canary</body></html>");
    lab.inject("GET /WizardStatus", Fault::reply(page));
    let page = Reply::new(200).body("text/html", "canary");
    lab.inject("GET /Network/export/csv", Fault::reply(page));
    lab.calls();

    let outcome = lab.asm("audit").exits(0);
    let report: Vec<Value> = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(
        found(&report, "missing-route"),
        ["dhcp.get", "managed_device.list_firmware"]
    );
    assert_eq!(found(&report, "unknown-member"), ["NtpSettings.stratum"]);
    assert_eq!(
        found(&report, "type-mismatch"),
        ["network.export_csv", "wizard_status.get"]
    );
    assert!(found(&report, "unchecked").contains(&"proxy.get".to_owned()));
    let get = report
        .iter()
        .find(|it| it["detail"] == "GET /Credential/{id}")
        .unwrap();
    assert_eq!(
        get["line"],
        "evidence: {path: capture, method: capture, returns: capture}"
    );
    for data in ["refId", "serviceTag", "ipAddress"].map(|it| device[it].as_str().unwrap()) {
        outcome.never_shows(data);
    }
    outcome.never_shows("canary");
    outcome.never_shows("127.0.0.1");

    let announced = lab.asm("audit --dry-run").text();
    assert!(announced.lines().all(|route| route.starts_with("GET ")));
    assert!(
        !announced.contains("uploadConfig"),
        "that GET has side effects"
    );
    for request in lab.calls() {
        assert!(
            announced.lines().any(|it| Some(it) == request.route()),
            "{}",
            request.path()
        );
    }
}

#[test]
fn an_audit_that_loses_the_appliance_stops_and_keeps_what_it_has() {
    let lab = Lab::new();
    lab.sim
        .inject(Fault::drop_before_acting().after(2))
        .unwrap();
    let outcome = lab.asm("audit --max-attempts 1").fails(6, "stopped early");
    assert_has(&outcome.stdout, "confirmed-route");
    assert_eq!(lab.calls().len(), 2 + 3);
}
