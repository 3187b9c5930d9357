//! Tables, CSV, JSON and XML.

use std::io::Read;
use std::process::Stdio;

use asm_sim::{Fault, Simulator};
use serde_json::{Value, json};

use crate::support::{Lab, assert_has};

fn list_of(lab: &Lab, users: Value, flags: &str) -> String {
    lab.answer("GET /User", users);
    lab.answer("GET /User", "[]");
    lab.asm(&format!("user list {flags}")).text()
}

#[test]
fn a_table_shows_the_summary_columns() {
    let table = Lab::new().asm("credential list -o table").text();
    let lines: Vec<_> = table.lines().collect();
    assert!(lines[0].starts_with("credential.id"));
    let row = lines
        .iter()
        .find(|it| it.contains("Dell PowerEdge Default"))
        .unwrap();
    assert_eq!(row.find("Dell"), lines[0].find("credential.label"));
    assert_eq!(
        row.find("serverCredential"),
        lines[0].find("credential.type")
    );
}

#[test]
fn tables_and_csv_hide_secrets() {
    let lab = Lab::new();
    let user = json!({"userName": "ops", "password": "canary", "vault": {"apiKey": "canary"}});
    let columns = "--columns userName,password,vault.apiKey";
    let csv = list_of(&lab, json!([user]), &format!("{columns} -o csv"));
    assert_eq!(
        csv,
        "userName,password,vault.apiKey\nops,[redacted],[redacted]\n"
    );

    lab.answer("GET /User/{userId}", user);
    let details = lab.asm("user get 1 -o table").exits(0);
    assert_has(&details.stdout, "vault.apiKey  [redacted]");
    details.never_shows("canary");
}

#[test]
fn the_appliances_text_stays_text() {
    let lab = Lab::new();
    let name = "=cmd|a\u{1b}]0;b\u{7}\u{9b}2J\u{202e}";
    let users = json!([{"userName": name}]);
    let [table, csv, json] =
        ["table", "csv", "json"].map(|it| list_of(&lab, users.clone(), &format!("-o {it}")));
    for text in [&table, &csv, &json] {
        assert!(
            text.chars()
                .all(|it| it == '\n' || (' '..='~').contains(&it)),
            "{text:?}"
        );
    }
    assert_has(&csv, ",'=cmd|a");
    assert_eq!(serde_json::from_str::<Value>(&json).unwrap(), users);

    let refusal = asm_sim::Reply::error(400, "no\u{1b}[2J");
    lab.inject("GET /NTP", Fault::reply(refusal));
    lab.asm("ntp get").exits(5).never_shows("\u{1b}");
}

#[test]
fn an_empty_list_is_still_a_document() {
    let lab = Lab::new();
    assert_eq!(lab.asm("deployment list").text(), "[]\n");
    assert_eq!(lab.asm("deployment list -o xml").text(), "<Deployments/>\n");
    assert_eq!(
        lab.asm("deployment list -o csv --columns id,status").text(),
        "id,status\n"
    );
}

#[test]
fn a_streamed_xml_list_holds_the_same_items() {
    let lab = Lab::new();
    let xml = lab.asm("network list -o xml").text();
    // Our own reader forgives a declaration inside the root, but other parsers stop at it.
    assert!(
        xml.starts_with("<Networks>\n<Network>") && !xml.contains("<?xml"),
        "{xml}"
    );
    let converted = lab.bare("convert Network - --to json").stdin(xml).json();
    assert_eq!(converted, lab.asm("network list").json());
}

#[test]
fn an_untyped_list_shows_the_members_of_every_item() {
    let lab = Lab::new();
    let items = json!([{"id": "a"}, {"note": "late", "id": "b"}]);
    for (format, expected) in [
        ("csv", "id,note\na,\nb,late\n"),
        ("table", "id  note\na\nb   late\n"),
    ] {
        lab.answer("GET /Deployment/summaries", &items);
        lab.answer("GET /Deployment/summaries", "[]");
        assert_eq!(
            lab.asm("deployment list-summaries -o").arg(format).text(),
            expected
        );
    }
}

#[test]
fn the_column_name_is_the_items_name_unless_it_has_such_a_member() {
    let users = json!([{"userName": "ops"}, {"userName": "dev", "name": "Dana"}]);
    assert_eq!(
        list_of(&Lab::new(), users, "--columns name -o csv"),
        "name\nops\nDana\n"
    );
}

#[test]
fn headers_can_be_left_out() {
    let lab = Lab::new();
    let users = || json!([{"userName": "ops", "role": "x"}]);
    assert_eq!(
        list_of(&lab, users(), "--no-headers --columns userName,role"),
        "ops  x\n"
    );
    assert_eq!(list_of(&lab, users(), "--no-headers -o csv"), ",ops,,x,,\n");
    assert_eq!(lab.asm("deployment list --no-headers").text(), "");
    lab.asm("user list --no-headers -o json")
        .fails(2, "table or CSV");
}

#[test]
fn a_misspelt_column_is_pointed_out() {
    let outcome = Lab::new().asm("network list --columns id,vlanid").exits(0);
    assert_has(&outcome.stderr, "did you mean `vlanId`");
}

#[test]
fn a_list_that_fails_midway_does_not_look_whole() {
    let lab = Lab::new();
    lab.inject("GET /ManagedDevice", Fault::status(500).after(1));
    let outcome = lab
        .asm("managed-device list --page-size 5")
        .fails(7, "after 5 items");
    assert_eq!(outcome.stdout.matches("\"serviceTag\"").count(), 5);
    assert!(serde_json::from_str::<Value>(&outcome.stdout).is_err());
}

#[test]
fn a_list_streams_and_a_closed_pipe_ends_it_quietly() {
    let lab = Lab::with(Simulator::builder().devices(3000));
    for format in ["json", "xml", "csv", "table"] {
        let mut asm = lab.asm("managed-device list -o").arg(format);
        let command = asm.command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 10])
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
        assert!(
            lab.calls().len() < 3000 / 50,
            "{format} fetched the whole list first"
        );
    }
}

#[test]
fn a_column_through_a_list_has_the_value_of_each_entry() {
    let lab = Lab::new();
    let devices =
        r#"[{"serviceTag": "A", "token": "canary"}, {"refId": "x"}, {"serviceTag": "B"}]"#;
    lab.answer(
        "GET /Deployment/{id}",
        format!(r#"{{"id": "d", "deploymentDevice": {devices}}}"#),
    );
    let get = lab.asm("deployment get d -o csv --no-headers --columns");
    let outcome = get
        .arg("deploymentDevice.serviceTag,deploymentDevice.token")
        .exits(0);
    assert_eq!(
        (&*outcome.stdout, &*outcome.stderr),
        ("\"A, B\",[redacted]\n", "")
    );
}
