//! `edit` with flags, and the question before an `update` that erases.

use asm_sim::Fault;
use serde_json::{Value, json};

use crate::support::{Lab, assert_has};

const GET: &str = "GET /Network/{networkId}";

/// The bodies of the writes since the last look.
pub fn writes(lab: &Lab) -> Vec<String> {
    let calls = lab.calls().into_iter().filter(|it| it.method() != "GET");
    calls.map(|it| it.text().to_string()).collect()
}

pub fn only_write(lab: &Lab) -> Value {
    let [body] = &writes(lab)[..] else {
        panic!("expected one write")
    };
    serde_json::from_str(body).unwrap()
}

/// Answers both fetches of an edit.
pub fn answer_twice(lab: &Lab, route: &str, body: impl ToString) {
    lab.answer(route, body.to_string());
    lab.answer(route, body);
}

#[test]
fn it_changes_what_is_named_and_keeps_the_rest() {
    let lab = Lab::new();
    let mut network = json!({"id": "network-pxe", "name": "PXE", "description": "old", "vlanId": 12,
        "type": "Rekeying", "static": "maybe", "rack": {"row": "7", "units": [1.5, null]}});
    answer_twice(&lab, GET, &network);
    lab.answer("PUT /Network/{networkId}", &network);
    let edit =
        lab.asm("network edit network-pxe --set vlanId=13 --unset description --set rack.row=8");
    let outcome = edit.exits(0);
    for line in [
        "~ vlanId: 12 -> 13\n",
        "- description: \"old\"\n",
        "~ rack.row: \"7\" -> \"8\"\n",
    ] {
        assert_has(&outcome.stderr, line);
    }
    network["vlanId"] = 13.into();
    network["rack"]["row"] = "8".into();
    network.as_object_mut().unwrap().remove("description");
    assert_eq!(only_write(&lab), network);
}

#[test]
fn xml_keeps_its_markup_even_in_a_list_that_changes() {
    let lab = Lab::new();
    let range = |id: &str| {
        format!(r#"<ipRange pool="{id}"><id>{id}</id><lease unit="h">4</lease></ipRange>"#)
    };
    let network = |vlan: u8, ranges: &str| {
        format!(
            r#"<Network><id>network-pxe</id><rack row="B"><u>1</u></rack><vlanId>{vlan}</vlanId><name>PXE</name><staticNetworkConfiguration>{ranges}</staticNetworkConfiguration></Network>"#
        )
    };
    answer_twice(&lab, GET, network(12, &["a", "b", "c"].map(range).concat()));
    let flags = "--set vlanId=13 --unset staticNetworkConfiguration.ipRange[0]";
    let outcome = lab
        .asm("network edit network-pxe --wire xml -o xml")
        .args(flags)
        .exits(0);
    assert_eq!(outcome.stderr.lines().count(), 2, "{}", outcome.stderr);
    assert_has(
        &writes(&lab)[0],
        &network(13, &["b", "c"].map(range).concat()),
    );
}

#[test]
fn it_works_by_name_and_on_a_single_setting() {
    let lab = Lab::new();
    let mut network = lab.asm("network get network-pxe").json();
    let name = network["name"].as_str().unwrap();
    lab.asm("network edit --set description=new --name")
        .arg(name)
        .text();
    network["description"] = "new".into();
    assert_eq!(only_write(&lab), network);
    lab.asm("ntp edit --set preferredNTPServer=10.0.0.1").text();
    let ntp = lab.asm("ntp get").json();
    assert_eq!(ntp["preferredNTPServer"], "10.0.0.1");
    lab.asm("network edit nope --set vlanId=1").exits(4);
}

#[test]
fn a_dry_run_or_no_change_sends_nothing() {
    let lab = Lab::new();
    let vlan = lab.asm("network get network-pxe").json()["vlanId"].take();
    let edit = || lab.asm("network edit network-pxe");
    let dry_run = || edit().args("--set vlanId=4000 --dry-run");
    assert_eq!(dry_run().text(), format!("~ vlanId: {vlan} -> 4000\n"));
    assert_eq!(
        dry_run().arg("-ojson").json(),
        json!([{"member": "vlanId", "before": vlan, "after": 4000}])
    );
    edit()
        .arg(format!("--set=vlanId={vlan}"))
        .fails(0, "Nothing changed");
    edit()
        .args("--unset descripton")
        .fails(2, "did you mean `description`?");
    edit()
        .args("--set id=network-other")
        .fails(2, "id cannot be changed");
    edit()
        .env("VISUAL", "")
        .env("EDITOR", "")
        .fails(2, "with --set or --unset");
    assert!(writes(&lab).is_empty());
}

#[test]
fn the_difference_shows_no_secret_and_no_control_character() {
    let lab = Lab::new();
    let credential = "<asmCredential><iomCredential><id>c1</id><label>a\u{9b}b</label>\
        <password>canary1</password><vaultToken>canary2</vaultToken><vault slot=\"7\"/>\
        </iomCredential></asmCredential>";
    answer_twice(&lab, "GET /Credential/{id}", credential);
    lab.answer("PUT /Credential/{id}", "<asmCredential/>");
    let flags =
        "--set credential.label=b --set-file credential.password=- --unset credential.vaultToken";
    let outcome = lab
        .asm("credential edit c1")
        .args(flags)
        .stdin("canary3")
        .exits(0);
    assert_has(
        &outcome.stderr,
        r#"~ credential.password: "[redacted]" -> "[redacted]""#,
    );
    outcome.never_shows("canary");
    outcome.never_shows("\u{9b}");
    assert_has(
        &writes(&lab)[0],
        "<label>b</label><password>canary3</password><vault slot=\"7\"/></iom",
    );
}

#[test]
fn an_item_that_changed_meanwhile_is_not_overwritten() {
    let lab = Lab::new();
    let mut stale = lab.asm("network get network-pxe").json();
    stale["description"] = "before".into();
    lab.answer(GET, stale);
    let outcome = lab
        .asm("network edit network-pxe --set vlanId=13 --yes")
        .fails(14, "nothing was sent");
    assert_has(&outcome.stderr, "description: \"before\"");

    lab.inject(GET, Fault::status(404).after(1));
    lab.asm("network edit network-pxe --set vlanId=13").exits(4);
    assert!(writes(&lab).is_empty());
}

#[test]
fn a_member_that_changes_by_itself_is_reported_and_kept() {
    let lab = Lab::new();
    let mut stale = lab.asm("managed-device list").items().remove(0);
    let (id, health) = (
        stale["refId"].as_str().unwrap().to_owned(),
        stale["health"].take(),
    );
    stale["health"] = "Flickering".into();
    let edit = || {
        lab.answer("GET /ManagedDevice/{refId}", &stale);
        lab.asm("managed-device edit --set displayName=new")
            .arg(&id)
    };
    edit().args("--set health=RED").exits(14);
    edit().fails(0, "~ health: \"Flickering\" -> ");
    let sent = only_write(&lab);
    assert_eq!(
        (&sent["health"], &sent["displayName"]),
        (&health, &json!("new"))
    );
}

#[test]
fn an_edit_that_starts_a_job_asks_and_can_wait() {
    let lab = Lab::new();
    let body = json!({"deploymentName": "web", "serviceTemplate": {"templateName": "Empty"}});
    let create = lab.asm("deployment create --body - --yes --wait --interval 1ms");
    let id = create.stdin(body).json()["id"].as_str().unwrap().to_owned();
    lab.calls();
    let edit = || lab.asm("deployment edit --set retry=true").arg(&id);
    edit().fails(11, "--yes");
    assert!(lab.sim.requests().is_empty());
    #[cfg(unix)]
    edit()
        .on_terminal()
        .shows("retry: ")
        .shows("Send it?")
        .types("n")
        .exits(11);
    assert!(writes(&lab).is_empty());
    assert_eq!(
        edit().args("--yes --wait --interval 10ms").json()["status"],
        "complete"
    );
    assert_eq!(only_write(&lab)["retry"], true);
}

#[test]
#[cfg(unix)]
fn on_a_terminal_an_update_first_shows_what_it_would_erase() {
    let lab = Lab::new();
    lab.write("whole.json", lab.asm("network get network-pxe").text());
    let whole = lab.asm("network update network-pxe --body whole.json --set vlanId=9");
    assert!(!whole.on_terminal().exits(0).contains("erased"));
    assert_eq!(only_write(&lab)["vlanId"], 9);

    let partial = || lab.asm("network update network-pxe --set name=lab");
    let asked = || {
        partial()
            .on_terminal()
            .shows("- vlanId: 9")
            .shows("Send it?")
    };
    let screen = asked().types("").exits(11);
    assert!(
        !screen.contains("- id:") && !screen.contains("- createdBy:"),
        "{screen}"
    );
    assert!(writes(&lab).is_empty());
    asked().types("y").exits(0);
    assert_eq!(only_write(&lab), json!({"name": "lab"}));

    lab.inject(GET, Fault::status(400));
    partial()
        .on_terminal()
        .shows("cannot tell what")
        .shows("Send it?")
        .types("n")
        .exits(11);
}

#[test]
fn an_unattended_update_makes_its_one_call_as_before() {
    let lab = Lab::new();
    lab.write("part.json", r#"{"name": "lab"}"#);
    let update = || lab.asm("network update network-pxe --body part.json");
    assert_eq!(update().exits(0).stderr, "");
    assert_eq!(lab.calls().len(), 1);
    #[cfg(unix)]
    {
        update().arg("--yes").on_terminal().exits(0);
        assert_eq!(lab.calls().len(), 1);
    }
}

#[test]
fn an_unattended_update_from_flags_alone_erases_only_with_yes() {
    let lab = Lab::new();
    let update = || lab.asm("network update network-pxe --set vlanId=13");
    let outcome = update().fails(11, "replaces the whole item");
    assert_has(&outcome.stderr, "`asm network edit`");
    assert!(writes(&lab).is_empty());
    update().arg("--yes").exits(0);
    assert_eq!(only_write(&lab), json!({"vlanId": 13}));
}

#[test]
fn the_id_of_a_single_setting_can_be_changed() {
    let lab = Lab::new();
    lab.asm("timezone edit --set timeZoneId=3").exits(0);
    assert_eq!(only_write(&lab)["timeZoneId"], "3");
}

#[test]
fn a_reply_with_another_item_is_not_sent_back() {
    let lab = Lab::new();
    answer_twice(&lab, GET, json!({"id": "network-other", "name": "a"}));
    lab.asm("network edit network-pxe --set vlanId=13")
        .fails(7, "\"network-other\", not");
    assert!(writes(&lab).is_empty());
}

#[test]
fn a_password_that_was_withheld_gets_a_warning() {
    let lab = Lab::new();
    for (password, is_withheld) in [
        (json!(null), true),
        (json!("****"), true),
        (json!("canary"), false),
    ] {
        lab.answer(
            "GET /Proxy",
            json!({"userName": "ops", "password": password}),
        );
        let outcome = lab.asm("proxy edit --set port=81 --dry-run").exits(0);
        assert_eq!(
            outcome.stderr.contains("did not return `password`"),
            is_withheld
        );
    }
    let edit = || lab.asm("credential edit default-server --dry-run --set credential.label=a");
    edit().fails(0, "--set-file credential.password=-");
    let given = edit()
        .args("--set-file credential.password=-")
        .stdin("canary");
    assert_eq!(given.exits(0).stderr, "");
}

#[test]
fn a_value_that_would_silently_remove_a_member_is_refused() {
    let lab = Lab::new();
    lab.asm("network edit network-pxe --set vlanId=NULL")
        .fails(2, "--unset removes");
    let create = |yaml: &str| lab.asm("user create --dry-run --body -").stdin(yaml);
    create("userName: a\npassword: #canary\n")
        .fails(2, "line 2: the value is read as a comment")
        .never_shows("canary");
    create("userName: a #first\nemail: # none\nlink: #nested\n  rel: self\n").exits(0);
    assert!(writes(&lab).is_empty());
}

#[test]
fn a_change_that_the_reply_lacks_gets_a_warning() {
    let lab = Lab::new();
    answer_twice(
        &lab,
        "GET /Proxy",
        json!({"port": "80", "proxyServer": "a"}),
    );
    lab.answer("PUT /Proxy", json!({"port": "80", "proxyServer": "b"}));
    let edit = lab.asm("proxy edit --set port=81 --set proxyServer=b");
    edit.fails(0, "has the old `port`")
        .never_shows("old `proxyServer`");
}
