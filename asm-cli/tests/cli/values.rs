//! The values file of `asm deploy`.

use serde_json::{Value, json};

use crate::deploy::{PASSWORD, deploy, settings, web};
use crate::support::{Lab, assert_has, utf16};

/// A lab with the template "Rich", which has a setting of each type.
fn rich() -> Lab {
    let networks = json!([{"name": "Select", "value": ""}, {"name": "Management", "value": "n1"}, {"name": "Data, fast", "value": "n2"}]);
    let parameters = json!([
        {"id": "os_host_name", "displayName": "Host name", "toolTip": "Short<br/>\n\u{1b}[2Jname", "requiredAtDeployment": true},
        {"id": "network", "type": "ENUMERATED", "value": "n1", "options": networks},
        {"id": "networks", "type": "LIST", "options": networks},
        {"id": "cores", "type": "INTEGER", "value": "4", "min": 1, "max": 64},
        {"id": "static", "type": "BOOLEAN", "value": "false", "hideFromTemplate": true},
        {"id": "address", "requiredAtDeployment": true, "dependencyTarget": "static", "dependencyValue": "true"},
        {"id": "root_password", "type": "PASSWORD", "value": "stored-secret"},
        {"id": "repository", "value": "ftp://ops:stored-secret@files.example/os"},
        {"id": "title", "generated": true, "value": "made"},
    ]);
    let node = json!({"id": "c1", "name": "Node: a.b", "type": "SERVER", "resources": [{"id": "asm::server", "parameters": parameters}]});
    let lab = Lab::new();
    let template = json!({"templateName": "Rich", "components": [node]});
    lab.asm("service-template create --body -")
        .stdin(template)
        .exits(0);
    lab.calls();
    lab
}

#[test]
fn the_printed_file_explains_each_setting_and_holds_no_secret() {
    let form = rich().asm("deploy --template Rich --print-values").text();
    for part in [
        "format: 1\n",
        "  \"Node: a.b\":\n    # Host name. Short \\u{1b}[2Jname. Required.\n    os_host_name:\n",
        "    # One of: Management | Data, fast\n    #network: Management\n",
        "    # A whole number from 1 to 64\n    #cores: 4\n",
        "    # true or false\n    #static: false\n",
        "    # Required if static is true.\n    #address:\n",
        "  #root_password:\n",
    ] {
        assert_has(&form, part);
    }
    assert!(
        !form.contains("stored-secret") && !form.contains("title"),
        "{form}"
    );
}

#[test]
fn the_printed_file_names_its_blanks_by_line_and_works_once_filled() {
    let lab = Lab::new();
    let form = deploy(&lab, "--print-values").text();
    assert_has(&form, "#hypervisor_network: Management");
    lab.write("v.yaml", &form);
    let errors = deploy(&lab, "--name web --values v.yaml -y")
        .fails(2, "4 problems")
        .stderr;
    let blanks = form
        .lines()
        .zip(1..)
        .filter(|(it, _)| *it == "    os_host_name:");
    for ((_, line), server) in blanks.zip(1..) {
        assert_has(
            &errors,
            &format!("v.yaml:{line}: Server {server} / os_host_name: it needs a value"),
        );
    }

    let filled = form
        .replacen("os_host_name:\n", "os_host_name: NO\n", 1)
        .replacen("os_host_name:\n", "os_host_name: 007\n", 1)
        .replace("admin_password:", "admin_password: {file: esx.password}");
    lab.write("site/v.yaml", utf16(&filled.replace('\n', "\r\n")));
    lab.write("site/esx.password", format!("{PASSWORD}\n"));
    deploy(&lab, "--name web --values site/v.yaml -y").exits(0);
    assert_eq!(settings(&web(&lab), "os_host_name"), ["NO", "007"]);
    assert_eq!(settings(&web(&lab), "admin_password"), [PASSWORD; 2]);
}

#[test]
fn choices_go_by_name_and_flags_win_over_the_file() {
    let lab = rich();
    let values = "format: 1\ncomponents:\n  c1:\n    os_host_name: a\n    cores: 2\n    \
                  network: data, fast\n    networks: [\"Data, fast\", n1]\n";
    let call = lab.asm("deploy --template Rich --name web --values - -y --set cores=8 --set");
    call.arg("Node: a.b.os_host_name=b=c")
        .stdin(values)
        .exits(0);
    let sent = web(&lab);
    for (id, value) in [
        ("network", "n2"),
        ("networks", "n2,n1"),
        ("cores", "8"),
        ("os_host_name", "b=c"),
    ] {
        assert_eq!(settings(&sent, id), [value]);
    }
}

#[test]
fn every_problem_is_named_at_once_and_nothing_is_sent() {
    let lab = rich();
    let values = "\
format: 1
componets: {}
all:
  core: 2
  cores: 65
  network: Managment
  root_password: hunter2
  repository: {env: NO_SUCH_VARIABLE}
  title: mine
  static: yes
components:
  'Node: a.c':
    os_host_name: a
";
    lab.write("v.yaml", values);
    let call = |flags| {
        lab.asm(&format!(
            "deploy --template Rich --name web --values v.yaml -y {flags}"
        ))
    };
    let outcome = call("--set root_password=hunter2").fails(2, "11 problems");
    for problem in [
        "v.yaml:2: unknown key `componets`; did you mean `components`?",
        "v.yaml:4: core: there is no such setting; the nearest is \"cores\"",
        "v.yaml:5: cores: \"65\" is above 64",
        "v.yaml:6: network: \"Managment\" is not one of \"Management\", \"Data, fast\"; the nearest is \"Management\"",
        "v.yaml:7: root_password: a secret cannot stand in the file",
        "v.yaml:8: repository: the variable NO_SUCH_VARIABLE is not set",
        "v.yaml:9: title: the setting is read-only",
        "v.yaml:13: Node: a.c / os_host_name: there is no such component; the nearest is \"Node: a.b\"",
        "--set: root_password: a secret cannot be an argument",
        "Node: a.b / os_host_name: it needs a value (Host name)",
        "Node: a.b / address: it needs a value",
    ] {
        assert_has(&outcome.stderr, problem);
    }
    outcome.never_shows("hunter2");
    let error: Value = serde_json::from_str(&call("--error-format json").exits(2).stderr).unwrap();
    assert_eq!(error["error"]["problems"].as_array().unwrap().len(), 10);
    assert!(lab.changes().is_empty());
}

#[test]
fn a_file_of_another_kind_is_refused_before_any_call() {
    let lab = Lab::new();
    for (text, words) in [
        ("", "it is empty"),
        ("all: {}", "`format: 1` is missing"),
        (
            "# Later\nformat: 2",
            "line 2: this asm reads only `format: 1`",
        ),
        (
            "format: 1\nall:\n  a: 1\n  a: 2",
            "line 4: `a` is given twice",
        ),
    ] {
        deploy(&lab, "--name web --values - -y")
            .stdin(text)
            .fails(2, words);
    }
    assert!(lab.calls().is_empty());
}
