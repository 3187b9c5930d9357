//! What stops a run before its first write.

use serde_json::json;

use super::SECRET;
use crate::support::{Lab, assert_has};

#[test]
fn every_mistake_in_the_file_is_named_with_its_line() {
    let site = "\
format: 1
netwroks: []
networks:
  - name: A
    vlanid: 3
    type: PRIVAT_LAN
    static: maybe
    description: ${netwrok:B}
  - name: A
  - vlanId: 4
users:
  - {userName: bob, password: s3cret}
  - {userName: eve, password: {secret-env: $EVE}}
templates:
  - templateName: T
    assignedUsers: [{userName: bob}]
    components: [{resources: [{parameters: [{id: unlock, type: PASSWORD, value: s3cret}]}]}]
credentials: [{credential: {label: C, type: serverCredental}}]
deviceGroups: {groupName: G}
ntp: [10.0.0.1]
";
    let lab = Lab::new();
    let outcome = lab.apply(site, "--yes").fails(2, "14 problems");
    outcome.never_shows(SECRET);
    for (line, words) in [
        (2, "did you mean `networks`?"),
        (5, "did you mean `vlanId`?"),
        (6, "did you mean `PRIVATE_LAN`?"),
        (7, "static: expected true or false"),
        (8, "did you mean `network`?"),
        (9, "given twice, first on line 4"),
        (10, "needs its `name`"),
        (12, "holds no secrets"),
        (13, "without `$`"),
        (16, "expected the name of a user"),
        (17, "holds no secrets"),
        (18, "did you mean `serverCredential`?"),
        (19, "must be a list"),
        (20, "expected a map"),
    ] {
        let start = format!("  site.yaml: line {line}: ");
        let found = outcome.stderr.lines().find(|it| it.starts_with(&start));
        assert_has(found.unwrap_or(""), words);
    }
    assert!(lab.calls().is_empty());
}

#[test]
fn another_format_is_refused() {
    let lab = Lab::new();
    for (site, words) in [
        (
            "format: 2\nracks: []",
            "line 1: it has format 2, but this version of asm reads format 1",
        ),
        ("format: one", "must be a whole number"),
        ("networks: []", "it has no `format`"),
        ("# nothing", "it is empty"),
    ] {
        lab.apply(site, "--yes").fails(2, words);
    }
}

#[test]
fn every_unresolved_reference_and_missing_secret_is_named_at_once() {
    let site = r#"
format: 1
networks: [{name: Fine}]
deviceGroups:
  - {groupName: G, groupUserList: {groupUsers: [admim]}}
  - {groupName: Global, groupDescription: Mine}
templates:
  - templateName: T
    firmwareRepository: Newest
    components: [{resources: [{parameters: [{id: a, value: "${network:Gone}"}]}]}]
users:
  - {userName: bob, role: Operator}
  - {userName: eve, role: Operator, password: {secret-env: EVE}}
  - {userName: joe, role: Operator, password: {secret-file: absent.txt}}
  - {userName: directory-user, role: Operator, password: null}
credentials:
  - credential: {label: Dell chassis default, type: iomCredential}
  - credential: {label: Dell switch default}
  - credential: {label: No kind}
proxy: {userName: ops}
"#;
    let lab = Lab::new();
    let twin = json!({"credential": {"type": "serverCredential", "label": "Dell switch default"}});
    lab.asm("credential create --body -").stdin(twin).exits(0);
    lab.calls();
    let errors = lab
        .apply(site, "--yes")
        .fails(2, "11 problems, so nothing was changed")
        .stderr;
    for words in [
        r#"line 5: device group "G": no user is named "admim"; did you mean `admin`?"#,
        "it is built in",
        r#"no firmware repository is named "Newest""#,
        r#"no network is named "Gone""#,
        r#"user "bob": password is needed"#,
        "set the variable EVE",
        "absent.txt",
        "its `type` is chassisCredential, which cannot be changed",
        "more than one credential",
        "it needs its `type`",
        "proxy: password is needed",
    ] {
        assert_has(&errors, words);
    }
    let errors = lab.apply(site, "--yes --error-format json").exits(2).stderr;
    let error: serde_json::Value = serde_json::from_str(&errors).unwrap();
    assert_eq!(error["error"]["problems"].as_array().unwrap().len(), 11);
    lab.assert_no_writes();
}

#[test]
fn a_request_that_cannot_be_built_and_a_circle_stop_it_too() {
    let lab = Lab::new();
    let unsendable = "format: 1\nnetworks: [{name: A}, {name: B, description: \"\\0\"}]";
    lab.apply(unsendable, "--yes --wire xml")
        .fails(2, "network \"B\"");
    let circle = "format: 1\nnetworks: [{name: A, description: '${network:B}'}, {name: B, description: '${network:A}'}]";
    lab.apply(circle, "--yes").fails(2, "refer to each other");
    lab.assert_no_writes();
}

#[test]
fn a_member_that_the_appliance_assigns_is_ignored_with_a_warning() {
    let lab = Lab::new();
    let outcome = lab
        .apply(
            "format: 1\nnetworks: [{name: Migration, id: other}]",
            "--exit-code",
        )
        .exits(0);
    assert_has(
        &outcome.stderr,
        "line 2: network \"Migration\": id is ignored",
    );
}

#[test]
fn a_new_name_that_looks_like_an_existing_one_must_be_listed_beside_it() {
    let lab = Lab::new();
    let site = "format: 1\nnetworks:\n  - name: os\u{A0}installation\n";
    let words = r#"differs from "OS installation" only in case or spaces"#;
    lab.apply(site, "--yes").fails(2, words);
    lab.assert_no_writes();
    let both = format!("{site}  - name: OS installation");
    assert_has(&lab.apply(&both, "--yes").exits(0).stderr, words);
    assert_eq!(lab.writes(), ["POST /Network"]);
}

#[test]
fn a_secret_written_as_a_variables_name_is_not_repeated() {
    let site =
        "format: 1\nusers:\n  - {userName: eve, role: Operator, password: {secret-env: canary1}}\n";
    let lab = Lab::new();
    lab.apply(site, "--yes")
        .fails(2, "set the variable that the file names")
        .never_shows("canary1");
    lab.apply(site, "--dry-run").exits(0).never_shows("canary1");
}
