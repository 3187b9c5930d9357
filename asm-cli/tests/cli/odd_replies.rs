//! Replies with values of the wrong type, or with text that is easily changed.

use serde_json::json;

use crate::support::{Lab, assert_has};

const UUID: &str = "9b1f0c52-7d1e-4c0a-8a55-0e6f3d2b7c11";

#[test]
fn values_of_the_wrong_type_are_printed_with_one_warning() {
    let lab = Lab::new();
    let users = json!([{"userName": "a"}, {"userSeqId": "x1"}, {"enabled": "maybe"}]);
    lab.answer("GET /User", &users);
    lab.answer("GET /User", "[]");
    let outcome = lab.asm("user list").exits(0);
    assert_eq!(outcome.stdout.parse::<serde_json::Value>().unwrap(), users);
    assert_eq!(
        outcome.stderr,
        "warning: 2 values have the wrong type and are kept as they came; \
         the first is [1].userSeqId: expected integer, found a string\n"
    );
}

#[test]
fn a_body_may_hold_only_the_second_type_that_the_spec_records() {
    let lab = Lab::new();
    let group = json!({"groupUserList": {"groupUsers": [{"userSeqId": UUID}]}});
    lab.answer("GET /DeviceGroup/{refId}", &group);
    let saved = lab.asm("device-group get 1").exits(0);
    assert_has(&saved.stderr, "groupUserList.groupUsers[0].userSeqId");

    let update = || lab.asm("device-group update 1 --body -");
    lab.answer("PUT /DeviceGroup/{refId}", &group);
    update().stdin(saved.stdout).exits(0);
    let sent: serde_json::Value = serde_json::from_slice(lab.last_call().body()).unwrap();
    assert_eq!(sent, group);
    update()
        .stdin(json!({"groupSeqId": UUID}))
        .fails(2, "groupSeqId: expected an integer");
}

#[test]
fn a_wait_ends_on_xml_with_control_characters() {
    let lab = Lab::new();
    lab.answer(
        "GET /Deployment/{id}",
        "<Deployment><id>d1</id><status>complete</status>\
         <jobDetails><message>\u{1B}[0m done\u{8}</message></jobDetails></Deployment>",
    );
    lab.asm("deployment wait-until-deployed d1")
        .exits(0)
        .never_shows("\u{1B}");
}

#[test]
fn kept_markup_has_the_same_text_after_get_and_update() {
    let lab = Lab::new();
    let network = "<Network><name><![CDATA[a\r\nb]]></name><x\r\n y='1'><!-- <![CDATA[ -->\u{9B}\
                   <![CDATA[c\r\nd\u{9B}e]]>\r\n</x></Network>";
    lab.answer("GET /Network/{networkId}", network);
    let saved = lab.asm("network get n1 -o xml").text();
    assert!(!saved.contains(['\r', '\u{9B}']), "{saved:?}");

    lab.answer("PUT /Network/{networkId}", network);
    lab.asm("network update n1 --body -").stdin(saved).exits(0);
    let sent = String::from_utf8(lab.last_call().body().to_vec()).unwrap();
    assert_eq!(
        lab.asm("convert Network - --to json").stdin(sent).json(),
        json!({"name": "a\nb", "x": {"@y": "1", "#text": "\u{9B}c\nd\u{9B}e\n"}})
    );
}

#[test]
fn the_logged_warning_gives_the_path_and_not_the_value() {
    let lab = Lab::new();
    lab.answer("GET /Network/{networkId}", json!({"vlanId": "s3cret"}));
    let log = lab.asm("-v network get n1").exits(0).stderr;
    let warning = log.lines().find(|line| line.contains("WARN")).unwrap();
    assert_has(warning, "vlanId: expected integer, found a string");
    assert!(!log.contains("s3cret"), "{log}");
}

#[test]
fn a_list_with_an_unreadable_item_is_an_error() {
    let lab = Lab::new();
    lab.answer("GET /User", json!([{"userName": "a"}, "busy"]));
    lab.asm("user list").fails(7, "[1]: expected an object");
    for items in [json!("busy"), json!([{}, "busy"])] {
        lab.answer("GET /Credential", json!({"credentialList": items}));
        lab.asm("credential list").fails(7, "credentialList");
    }
}
