//! `--set`, `--set-file` and `--unset`, and the help that says what they can name.

use serde_json::{Value, json};

use crate::support::{Lab, assert_has};

fn last_body(lab: &Lab) -> Value {
    serde_json::from_slice(lab.last_call().body()).unwrap()
}

#[test]
fn values_are_typed_by_the_spec() {
    let lab = Lab::new();
    let flags = "--set name=007 --set vlanId=12 --set type=private_lan --set static=no";
    lab.asm("network create")
        .arg("--set=description=a=b, c: #d")
        .args(flags)
        .text();
    assert_eq!(
        last_body(&lab),
        json!({"name": "007", "vlanId": 12, "type": "PRIVATE_LAN", "static": false, "description": "a=b, c: #d"})
    );
}

#[test]
fn dots_and_indexes_reach_nested_members() {
    let lab = Lab::new();
    let set = |text: &str| format!("--set=staticNetworkConfiguration.{text}");
    let create = (lab
        .asm("network create --set name=lab")
        .arg(set("gateway=10.0.0.1")))
    .arg(set("ipRange[0].startingIp=10.0.0.2"))
    .arg(set("ipRange.0.endingIp=10.0.0.3"))
    .arg(set("ipRange[+].startingIp=10.0.0.4"))
    .arg(set("ipRange[-1].endingIp=10.0.0.5"))
    .arg(set("ipRange[+]={startingIp: 10.0.0.6, endingIp: 10.0.0.7}"));
    create.text();
    let range = |from: u8| json!({"startingIp": format!("10.0.0.{from}"), "endingIp": format!("10.0.0.{}", from + 1)});
    assert_eq!(
        last_body(&lab)["staticNetworkConfiguration"],
        json!({"gateway": "10.0.0.1", "ipRange": [range(2), range(4), range(6)]})
    );
    let many = lab
        .asm("managed-device create-many --dry-run --set [0].serviceTag=A --set [+].serviceTag=B");
    assert_eq!(many.text().matches("serviceTag").count(), 2);
}

#[test]
fn flags_change_a_body_and_keep_its_markup() {
    let lab = Lab::new();
    let xml = r#"<Network><id>n1</id><name lang="de">a</name><rack row="B"/></Network>"#;
    lab.asm("network create --body - --set vlanId=7 --unset id")
        .stdin(xml)
        .text();
    let sent = lab.last_call().text().to_string();
    assert_has(&sent, r#"<name lang="de">a</name><rack row="B"/>"#);
    assert_has(&sent, "<vlanId>7</vlanId>");
    assert!(!sent.contains("<id>"), "{sent}");
}

#[test]
fn a_mistake_is_refused_before_anything_is_sent() {
    let lab = Lab::new();
    for (text, cause) in [
        ("descripton=x", "did you mean `description`?"),
        ("vlan_id=12", "did you mean `vlanId`?"),
        ("type=PRIVAT_LAN", "did you mean `PRIVATE_LAN`?"),
        ("type=x", "PRIVATE_LAN, STORAGE_ISCSI_SAN"),
        ("colour=x", "see `asm explain Network`"),
        ("vlanId=blue", "vlanId: expected an integer"),
        ("vlanId=", "--unset removes"),
        ("name", "expected MEMBER=VALUE"),
        ("name.first=x", "`name` has no members"),
        ("name[0]=x", "`name` is not a list"),
        ("staticNetworkConfiguration=x", "expected an object"),
        (
            "staticNetworkConfiguration={gatway: x}",
            "did you mean `gateway`?",
        ),
        ("staticNetworkConfiguration.ipRange=x", "expected a list"),
        ("staticNetworkConfiguration.ipRange.id=x", "ipRange[+]"),
        (
            "staticNetworkConfiguration.ipRange[1].id=x",
            "has no item 1",
        ),
        (
            "staticNetworkConfiguration.ipRange[-1].id=x",
            "has no item -1",
        ),
    ] {
        lab.asm("network create --set").arg(text).fails(2, cause);
    }
    lab.asm("network create").fails(2, "--set");
    assert!(lab.sim.requests().is_empty());
}

#[test]
fn a_secret_is_never_an_argument() {
    let lab = Lab::new();
    let setting = "components[0].resources[0].parameters[0]";
    for command in [
        "user create --set password=canary",
        "credential create --set credential={type:\tserverCredential,password:\tcanary}",
        "firmware-repository create --set sourceLocation=ftp://ops:canary@files/c.xml",
        &format!(
            "service-template create --set {setting}.value=canary --set {setting}.type=PASSWORD"
        ),
    ] {
        let words = command.split(' ');
        let asm = words.fold(lab.asm(""), |asm, word| asm.arg(word.replace('\t', " ")));
        asm.fails(2, "use --set-file").never_shows("canary");
    }
    for flag in [
        "--set pasword=canary",
        "--set canary",
        "--unset password=canary",
    ] {
        lab.asm("user create --set userName=a")
            .args(flag)
            .exits(2)
            .never_shows("canary");
    }
    assert!(lab.sim.requests().is_empty());
}

#[test]
fn a_credential_takes_its_kind_and_its_secrets_from_files() {
    let lab = Lab::new();
    let key = "-----BEGIN KEY-----\nabc\n-----END KEY-----\n";
    lab.write("password", "canary\r\n");
    lab.write("key", key);
    let create = || {
        lab.asm(
            "credential create --set credential.label=rack --set-file credential.password=password",
        )
        .args("--set-file credential.sshPrivateKey=key")
    };
    create().fails(2, "needs its kind; add --set credential.type=KIND");
    create()
        .args("--set credential.type=servrCredential")
        .fails(2, "did you mean `serverCredential`?");
    create()
        .args("--set credential.type=vCenterCredential")
        .fails(2, "has no `sshPrivateKey`");
    let create = || create().args("--set credential.type=serverCredential");
    create().arg("--dry-run").exits(0).never_shows("canary");
    create().text();
    let sent = lab.last_call().text().to_string();
    assert_has(
        &sent,
        "<serverCredential><label>rack</label><password>canary</password>",
    );
    assert_has(&sent, &format!("<sshPrivateKey>{key}</sshPrivateKey>"));
}

#[test]
#[cfg(unix)]
fn a_secret_can_be_typed_at_a_prompt() {
    let lab = Lab::new();
    let create = lab.asm("user create --set userName=ops --set-file password=-");
    create
        .on_terminal()
        .shows("password: ")
        .types("canary")
        .shows("The same again: ")
        .types("canary")
        .exits(0);
    assert_eq!(last_body(&lab)["password"], "canary");
}

#[test]
fn help_shows_what_goes_into_a_body() {
    let lab = Lab::new();
    for (command, member, model) in [
        ("network create", "HYPERVISOR_MANAGEMENT | ", "Network"),
        ("network edit", "vlanId", "Network"),
        ("deployment create", "serviceTemplate", "Deployment"),
        ("credential create", "credential.password", "AsmCredential"),
        ("managed-device create-many", "serviceTag", "ManagedDevice"),
    ] {
        let help = lab.bare(command).arg("-h").text();
        assert_has(&help, member);
        assert_has(&help, &format!("`asm explain {model}`"));
    }
}

#[test]
fn explain_describes_types_and_members_offline() {
    let lab = Lab::new();
    let explain = |subject: &str| lab.bare("explain").arg(subject);
    let network = explain("Network").text();
    assert_has(&network, "vlanId: integer");
    assert_has(&network, "One of: HYPERVISOR_MANAGEMENT, ");
    assert_eq!(explain("network").text(), network);
    for (subject, words) in [
        ("Network.type", "PRIVATE_LAN (evidence: "),
        (
            "network.staticNetworkConfiguration.ipRange[0]",
            "startingIp: string",
        ),
        ("ntp", "preferredNTPServer"),
        ("credential", "credential: Credential, required"),
        (
            "credential.credential.label",
            "The name that people know it by.",
        ),
        ("Credential", "serverCredential: ServerCredential"),
        ("Credential.serverCredential", "sshPrivateKey: secret"),
    ] {
        assert_has(&explain(subject).text(), words);
    }
    explain("Netwrk").fails(2, "did you mean `Network`?");
    explain("Network.vlan_id").fails(2, "did you mean `vlanId`?");
    explain("Network.name.x").fails(2, "Network.name has no members");

    let members = explain("Network").arg("-ojson").json()["members"].take();
    let kind = members
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["name"] == "type");
    assert!(
        kind.unwrap()["values"]
            .as_array()
            .unwrap()
            .contains(&json!("PXE"))
    );
    assert!(
        lab.bare("explain -o json")
            .items()
            .iter()
            .any(|it| it["name"] == "Network")
    );
}

#[test]
fn a_secret_given_in_place_of_its_file_is_not_repeated() {
    let lab = Lab::new();
    let create = lab.asm("user create --set-file password=canary");
    create
        .fails(2, "there is no such file")
        .never_shows("canary");
}
