//! `--body`, `--dry-run` and `asm convert`.

use asm_sim::{Fault, Reply};
use serde_json::{Value, json};

use crate::support::{Lab, assert_has, utf16};

const CREDENTIAL: &str = "<asmCredential><iomCredential><id>c1</id><label>old</label>\
    <password>canary</password><vault slot=\"7\"><path>a</path><path>b</path></vault>\
    </iomCredential></asmCredential>";

fn without_layout(xml: &str) -> String {
    xml.lines().map(str::trim).collect()
}

#[test]
fn json_survives_get_edit_and_update() {
    let lab = Lab::new();
    let mut ntp =
        json!({"preferredNTPServer": "old", "drift": {"ppm": 1.5, "peers": [], "note": null}});
    lab.answer("GET /NTP", &ntp);
    let edited = lab.asm("ntp get").text().replace("old", "new");
    assert_eq!(
        lab.asm("ntp update --body -").stdin(edited).exits(0).stderr,
        ""
    );
    ntp["preferredNTPServer"] = "new".into();
    assert_eq!(
        serde_json::from_slice::<Value>(lab.last_call().body()).unwrap(),
        ntp
    );
}

#[test]
fn xml_stays_xml_on_the_wire_unless_told_otherwise() {
    let lab = Lab::new();
    let xml = lab.asm("ntp get -o xml").text();
    assert_eq!(lab.last_call().header("accept"), Some("application/xml"));
    lab.write("ntp.xml", utf16(&xml.replace('\n', "\r\n")));
    lab.asm("ntp update --body ntp.xml").text();
    assert_has(&lab.last_call().text(), "<ntpSettings>");
    lab.asm("ntp update --body ntp.xml --wire json").text();
    assert!(lab.last_call().text().starts_with('{'));
}

#[test]
fn a_credential_survives_either_format_and_a_crossing_is_reported() {
    let lab = Lab::new();
    for (format, is_crossing) in [("json", true), ("xml", false)] {
        lab.answer("GET /Credential/{id}", CREDENTIAL);
        lab.answer("PUT /Credential/{id}", "<asmCredential/>");
        let got = lab.asm("credential get c1 -o").arg(format).exits(0);
        let update = lab.asm("credential update c1 --body -");
        let updated = update.stdin(got.stdout.replace("old", "new")).exits(0);

        assert_has(
            &without_layout(&lab.last_call().text()),
            &CREDENTIAL.replace("old", "new"),
        );
        for warnings in [got.stderr, updated.stderr] {
            assert_eq!(
                warnings.contains("IomCredential.vault"),
                is_crossing,
                "{warnings}"
            );
        }
    }
}

#[test]
fn a_file_of_another_model_or_a_broken_one_is_refused() {
    let lab = Lab::new();
    for (body, cause) in [
        ("<User><userName>a</userName></User>", "<User>"),
        (r#"{"userName": "a"}"#, "none of its members"),
        (r#"[{"name": "a"}]"#, "list"),
        (r#"{"vlanId": "blue"}"#, "vlanId"),
        ("{\n\"name\": ", "line 2"),
        (" \n", "empty"),
    ] {
        lab.write("n.json", body);
        assert_has(
            &lab.asm("network create --body n.json")
                .fails(2, cause)
                .stderr,
            "n.json",
        );
    }
    lab.asm("network create --body missing.json")
        .fails(2, "cannot read missing.json");
    assert!(lab.sim.requests().is_empty());
}

#[test]
fn another_model_is_refused_even_if_some_members_fit() {
    let lab = Lab::new();
    for (get, send, model) in [
        (
            "service-template get template-esxi",
            "deployment create -y",
            "ServiceTemplate",
        ),
        ("network get network-pxe", "user update 1", "Network"),
    ] {
        let saved = lab.asm(get).text();
        let send = lab.asm(send).arg("--body=-").stdin(saved);
        send.fails(2, &format!("its members are those of {model},"));
        assert_eq!(lab.last_call().method(), "GET");
    }

    let mostly_unknown = json!({"name": "a", "mtu": 1, "draft": true, "email": "b", "port": "c"});
    let create = lab.asm("network create --body -");
    assert_eq!(create.stdin(mostly_unknown).json()["mtu"], 1);
}

#[test]
fn a_member_in_the_wrong_case_is_pointed_out() {
    let lab = Lab::new();
    let create = lab.asm("network create --dry-run --body -");
    let outcome = create.stdin(json!({"name": "a", "vlanID": 7})).exits(0);
    assert_has(&outcome.stderr, "did you mean `vlanId`");
}

#[test]
fn a_write_answered_with_no_content_prints_nothing() {
    let lab = Lab::new();
    lab.inject("PUT /ServiceTemplate/{id}", Fault::reply(Reply::new(204)));
    assert_eq!(
        lab.asm("service-template update t1 --body -")
            .stdin("{}")
            .text(),
        ""
    );
}

#[test]
fn a_dry_run_needs_no_login_and_hides_secrets() {
    let lab = Lab::new();
    let setting = json!({"id": "admin", "type": "PASSWORD", "value": "canary"});
    let template = json!({"components": [{"resources": [{"parameters": [setting]}]}]});
    let body = json!({"deploymentName": "web", "serviceTemplate": template});
    let asm = lab
        .bare("deployment create --body - --dry-run --host")
        .arg(lab.sim.url());
    let outcome = asm.stdin(body).exits(0);
    assert!(
        outcome
            .stdout
            .starts_with(&format!("POST {}/Api/V1/Deployment\n", lab.sim.url()))
    );
    assert_has(&outcome.stdout, r#""deploymentName": "web""#);
    outcome.never_shows("canary");
    assert!(lab.sim.requests().is_empty());
}

#[test]
fn convert_goes_there_and_back_offline() {
    let lab = Lab::new();
    let networks = lab.asm("network list").json();
    for json in [
        networks[0].clone(),
        json!([networks[0]]),
        networks,
        json!([]),
    ] {
        let xml = lab.bare("convert Network - --to xml").stdin(&json).text();
        assert_has(&xml, "<Network");
        assert_eq!(
            lab.bare("convert network - --to json").stdin(xml).json(),
            json
        );
    }
    lab.bare("convert Netwrk - --to xml")
        .fails(2, "did you mean `Network`");
}

#[test]
fn convert_reports_what_does_not_cross() {
    let lab = Lab::new();
    let convert = || lab.bare("convert Network - --to xml");
    let outcome = convert().stdin(json!({"name": "a", "mtu": 9000})).exits(0);
    assert_has(&outcome.stdout, "<mtu>9000</mtu>");
    assert_has(&outcome.stderr, "Network.mtu");
    assert_eq!(
        convert()
            .stdin(json!({"name": "\u{1}"}))
            .fails(1, "name")
            .stdout,
        ""
    );
}
