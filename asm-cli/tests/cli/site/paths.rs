//! `--set` takes the paths that a plan prints, and the names that `deploy` takes.

use serde_json::json;

use crate::support::{Asm, Lab, assert_has};

const TEMPLATE: &str = "Two-node ESXi cluster";

fn edit(lab: &Lab, assignments: &[&str]) -> Asm {
    let edit = lab.asm("service-template edit --name").arg(TEMPLATE);
    (assignments.iter()).fold(edit, |edit, assignment| edit.arg("--set").arg(assignment))
}

#[test]
fn each_change_of_a_plan_can_be_made_with_set_and_unset() {
    let lab = Lab::with_site();
    lab.alter("service-template", TEMPLATE, |template| {
        let setting = &mut template["components"][0]["resources"][0]["parameters"][0];
        setting["options"] = json!([{"name": "First", "value": "1"}, {"name": "Card", "value": "SD"}, {"name": "None"}]);
    });
    let site = "format: 1
deviceGroups: [{groupName: Lab, groupUserList: {groupUsers: [admin]}}]
networks:
  - {name: Management}
  - {name: Migration}
  - {name: OS installation}
  - name: Storage
    staticNetworkConfiguration:
      ipRange: [{startingIp: 10.0.4.10, endingIp: 10.0.4.20}, {startingIp: 10.0.4.50, endingIp: 10.0.4.59}]
";
    let templates = "format: 1
templates:
  - templateName: Two-node ESXi cluster
    assignedUsers: [ann]
    firmwareRepository: ASM Minimum Required
    components:
      - name: Server 1
        resources:
          - {id: asm::server, parameters: [{id: os_host_name, value: esx-01}]}
          - {id: asm::idrac, parameters: [{id: target_boot_device, options: [{value: '1', name: One}]}]}
";
    for (site, flags, number) in [(site, "--prune", 2), (templates, "", 1)] {
        let rows = lab
            .apply(site, &format!("{flags} --dry-run -o json"))
            .items();
        assert_eq!(rows.len(), number, "{rows:?}");
        for row in rows {
            let resource = match row["section"].as_str().unwrap() {
                "deviceGroups" => "device-group",
                "networks" => "network",
                _ => "service-template",
            };
            let mut edit = lab
                .asm(&format!("{resource} edit --name"))
                .arg(row["name"].as_str().unwrap());
            for change in row["changes"].as_array().unwrap() {
                let (path, value) = (change["member"].as_str().unwrap(), &change["after"]);
                edit = match value.as_str() {
                    _ if value.is_null() => edit.arg("--unset").arg(path),
                    Some(text) => edit.arg("--set").arg(format!("{path}={text}")),
                    None => edit.arg("--set").arg(format!("{path}={value}")),
                };
            }
            edit.exits(0);
        }
        lab.apply(site, &format!("{flags} --dry-run --exit-code"))
            .exits(0);
    }
    let path = "components.server-1.resources.asm::idrac.parameters.target_boot_device.options.#2.name=Off";
    assert_has(
        &edit(&lab, &[path]).args("--dry-run").text(),
        "options[2].name: \"None\" -> \"Off\"",
    );
}

#[test]
fn a_setting_is_changed_by_the_name_and_the_rules_of_deploy() {
    let lab = Lab::new();
    lab.write("password.txt", "t0p-s3cret\n");
    let set = edit(
        &lab,
        &[
            "Server 1.os_host_name=esx-01",
            "ha_config=no",
            "templateDescription=Mine",
        ],
    );
    set.args("--set-file admin_password=password.txt --hide-secrets")
        .exits(0)
        .never_shows("s3cret");
    let template = json!({"serviceTemplate": lab.named("service-template", TEMPLATE)});
    let values = |id| crate::deploy::settings(&template, id);
    assert_eq!(values("os_host_name"), ["esx-01", ""]);
    assert_eq!(values("ha_config"), ["false"]);
    assert_eq!(values("admin_password"), ["t0p-s3cret"; 2]);
    assert_eq!(template["serviceTemplate"]["templateDescription"], "Mine");

    lab.calls();
    edit(&lab, &["Server 2.os_host_name=esx-01"]).fails(2, "each server needs a value of its own");
    edit(&lab, &["Server 1.os_hostname=a"]).fails(2, "the nearest is \"os_host_name\"");
    edit(&lab, &["Servr 1.os_host_name=a"]).fails(2, "the nearest is \"Server 1\"");
    edit(&lab, &["admin_password=typed"]).fails(2, "a secret cannot be an argument");
    edit(&lab, &["templateDescripton=a"]).fails(2, "templateDescription");
    edit(&lab, &["components.servr-1.helpText=a"]).fails(2, "there is no such component");
    edit(&lab, &["assignedUsers[+]=nobody"]).fails(2, "no user is named");
    lab.assert_no_writes();
}
