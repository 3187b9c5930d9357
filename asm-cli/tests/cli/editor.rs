//! `edit` in the user's editor, which a shell script plays.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use asm_sim::Fault;
use serde_json::{Value, json};

use crate::edit::{answer_twice, only_write, writes};
use crate::support::{Asm, Lab, assert_has};

/// The editor copies its file to `seen`, and then runs `script` on it with sed.
pub fn edit(lab: &Lab, command: &str, script: &str) -> Asm {
    lab.write("edits.sed", script);
    with_editor(
        lab,
        command,
        r#"cp "$1" seen; sed -f edits.sed seen > "$1""#,
    )
}

fn with_editor(lab: &Lab, command: &str, program: &str) -> Asm {
    lab.write("my editor.sh", program);
    fs::create_dir_all(lab.path("tmp")).unwrap();
    let asm = lab.asm(command).env("TMPDIR", lab.path("tmp"));
    asm.env("VISUAL", "sh 'my editor.sh'")
        .env("EDITOR", "false")
}

fn kept_files(lab: &Lab) -> Vec<PathBuf> {
    let paths = |folder: PathBuf| fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    paths(lab.path("tmp")).flat_map(paths).collect()
}

const NETWORK: &str = "network edit network-pxe";

#[test]
fn a_person_edits_on_the_terminal() {
    let lab = Lab::new();
    let mut network = lab.asm("network get network-pxe").json();
    let program = r#"test -t 0 && test -t 1 || exit 1
        printf 'vlan? '; read vlan; cp "$1" seen; sed "s/^vlanId.*/vlanId: $vlan/" seen > "$1""#;
    let editor = with_editor(&lab, NETWORK, program).on_terminal();
    let editor = editor
        .shows("vlan? ")
        .types("blue")
        .shows("vlanId: expected an integer");
    let editor = editor
        .shows("Edit it again?")
        .types("y")
        .shows("vlan? ")
        .types("13");
    editor.shows("-> 13").exits(0);
    assert_has(
        &fs::read_to_string(lab.path("seen")).unwrap(),
        "vlanId: blue",
    );
    network["vlanId"] = 13.into();
    assert_eq!(only_write(&lab), network);
    assert!(kept_files(&lab).is_empty());
}

#[test]
fn no_change_sends_nothing() {
    let lab = Lab::new();
    let odd = json!({"id": "network-pxe", "name": "007", "static": 1, "vlanId": true, "type": "New",
        "description": "<kept-secret-1>\n ", "rack": {"ratio": 1.5, "note": null, "on": "NO"}});
    for script in ["", "d", "s/$/ # a comment/"] {
        lab.answer("GET /Network/{networkId}", &odd);
        edit(&lab, NETWORK, script).fails(0, "Nothing changed");
    }
    with_editor(&lab, NETWORK, "exit 1").fails(11, "the editor failed");
    with_editor(&lab, NETWORK, "")
        .env("VISUAL", "no-such-editor")
        .fails(2, "cannot run the editor");
    assert!(writes(&lab).is_empty() && kept_files(&lab).is_empty());
}

#[test]
fn a_rejected_edit_is_kept_in_a_private_file() {
    type Cause = fn(&Lab);
    let refusal: Cause = |lab| lab.inject("PUT /Network/{networkId}", Fault::status(400).times(1));
    let conflict: Cause = |lab| {
        lab.answer(
            "GET /Network/{networkId}",
            json!({"id": "network-pxe", "name": "a"}),
        )
    };
    let cases: [(_, Cause, _, _); 4] = [
        ("name: mine: x", |_| {}, 2, "not valid YAML"),
        ("nane: mine", |_| {}, 2, "did you mean `name`?"),
        ("name: mine", refusal, 5, "400"),
        ("name: mine", conflict, 14, "changed meanwhile"),
    ];
    for (line, cause, code, words) in cases {
        let lab = Lab::new();
        cause(&lab);
        let outcome = edit(&lab, NETWORK, &format!("s/^name.*/{line}/")).fails(code, words);
        let [file] = &kept_files(&lab)[..] else {
            panic!("{}", outcome.stderr)
        };
        assert_has(
            &outcome.stderr,
            &format!("your edit is kept in {}", file.display()),
        );
        assert_has(&fs::read_to_string(file).unwrap(), line);
        for path in [&**file, file.parent().unwrap()] {
            assert_eq!(fs::metadata(path).unwrap().permissions().mode() & 0o077, 0);
        }
        assert_eq!(writes(&lab).len(), usize::from(code == 5));
    }
}

#[test]
fn what_the_appliance_refuses_can_be_edited_again() {
    let lab = Lab::new();
    lab.inject("PUT /Network/{networkId}", Fault::status(400).times(2));
    let editor = || {
        edit(&lab, NETWORK, "s/^name.*/name: mine/")
            .on_terminal()
            .shows("Edit it again?")
    };
    editor().types("n").shows("your edit is kept in").exits(5);
    editor().types("y").exits(0);
    assert_eq!(lab.asm("network get network-pxe").json()["name"], "mine");
}

#[test]
fn ctrl_c_belongs_to_the_editor_and_later_names_the_kept_file() {
    let lab = Lab::new();
    let program = r#"trap '' INT; echo 'nane: mine' > "$1"; echo editing; read line"#;
    let editor = with_editor(&lab, NETWORK, program)
        .on_terminal()
        .shows("editing");
    let asked = editor
        .presses("\x03")
        .shows("^C")
        .types("")
        .shows("Edit it again?");
    let screen = asked.interrupt();
    let file = kept_files(&lab).remove(0);
    assert_has(&screen, &format!("your edit is kept in {}", file.display()));
}

const TEMPLATE: &str = "service-template edit template-esxi";

fn template(settings: &[&Value]) -> Value {
    json!({"id": "template-esxi", "templateName": "a", "components": [{"resources": [{"parameters": settings}]}]})
}

fn password(id: &str, value: &str) -> Value {
    json!({"id": id, "type": "PASSWORD", "value": value})
}

#[test]
fn secrets_stay_out_of_the_file_and_follow_their_items() {
    let lab = Lab::new();
    let (first, second) = (password("a", "canary1"), password("b", "canary2"));
    let url = |host: &str| json!({"id": "url", "value": format!("ftp://ops:canary3@{host}/x")});
    let third = password("c", "canary4");
    answer_twice(
        &lab,
        "GET /ServiceTemplate/{id}",
        template(&[&first, &second, &url("old"), &third]),
    );
    let edited = json!({"id": "template-esxi", "templateName": "a", "components": [{"resources": [{"parameters": [
        {"id": "url", "value": "ftp://ops:<kept-secret-3>@new/x"},
        password("c", "canary5"),
        password("b", "<kept-secret-2>"),
    ]}]}]});
    lab.write("edited", serde_yaml::to_string(&edited).unwrap());
    let outcome = with_editor(&lab, TEMPLATE, r#"cp "$1" seen; cp edited "$1""#).exits(0);
    assert!(!outcome.stderr.contains("canary"), "{}", outcome.stderr);
    assert!(
        !fs::read_to_string(lab.path("seen"))
            .unwrap()
            .contains("canary")
    );
    assert_eq!(
        only_write(&lab),
        template(&[&url("new"), &password("c", "canary5"), &second])
    );
}

#[test]
fn a_placeholder_is_never_sent() {
    let lab = Lab::new();
    for script in [
        "s/secret-1>/secret-1/",
        "s/secret-1>/secret-1>x/",
        "s/secret-1>/secret-2>/",
        "s/PASSWORD/STRING/; s/id: a/id: b/",
        "s/^templateName.*/templateName: <kept-secret-1>/",
    ] {
        lab.answer(
            "GET /ServiceTemplate/{id}",
            template(&[&password("a", "canary")]),
        );
        edit(&lab, TEMPLATE, script)
            .fails(2, "the placeholder was altered")
            .never_shows("canary");
    }
    for file in kept_files(&lab) {
        lab.asm("service-template update template-esxi --body")
            .arg(file)
            .fails(2, "holds a placeholder");
    }
    assert!(writes(&lab).is_empty());
}

#[test]
#[cfg_attr(not(captures), ignore = "needs ASM_CAPTURES")]
fn a_recorded_deployment_changes_in_one_member_only() {
    let lab = Lab::new();
    let folder = PathBuf::from(std::env::var_os("ASM_CAPTURES").unwrap());
    let file = folder.join("powerflex-deployment.json");
    answer_twice(
        &lab,
        "GET /Deployment/{id}",
        fs::read_to_string(&file).unwrap(),
    );
    let mut expected = lab.bare("convert Deployment --to json").arg(file).json();
    let id = expected["id"].as_str().unwrap();
    lab.answer("PUT /Deployment/{id}", json!({"id": id}));
    let script = "s/^deploymentName.*/deploymentName: 007/";
    let outcome = edit(&lab, "deployment edit --yes", script).arg(id).exits(0);
    assert_eq!(outcome.stderr.lines().count(), 1, "{}", outcome.stderr);
    expected["deploymentName"] = "007".into();
    assert_eq!(only_write(&lab), expected);
}
