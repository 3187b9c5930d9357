//! Saved plans, several files, and the sections of an export.

use std::fs;

use asm_sim::Fault;

use super::{SECRET, SITE};
use crate::support::{Lab, assert_has, utf16};

/// As the first version that saved plans wrote it.
const FORMAT_1: &str = include_str!("plan-format-1.json");

#[test]
fn a_saved_plan_holds_no_secret_and_is_applied_whatever_became_of_the_file() {
    let lab = Lab::new();
    assert_has(
        &lab.apply(SITE, "--save-plan plan.json").text(),
        "Plan: 5 to create",
    );
    lab.assert_no_writes();
    let saved = fs::read_to_string(lab.path("plan.json")).unwrap();
    assert!(
        saved.starts_with("{\n  \"format\": 1,") && !saved.contains(SECRET),
        "{saved}"
    );

    lab.write("site.yaml", "format: 1\nusers: [{userName: eve}]");
    lab.write("plan.json", utf16(&saved.replace('\n', "\r\n")));
    let apply = || {
        lab.asm("apply --plan plan.json --yes")
            .env("ANN", "a1")
            .env("PROXY", "p1")
    };
    apply().fails(2, "UNLOCK");
    apply().env("UNLOCK", "u1").exits(0);
    lab.apply(SITE, "--exit-code").exits(0);
    lab.calls();
    apply().exits(0);
    lab.assert_no_writes();
}

#[test]
fn a_plan_of_format_1_is_still_applied() {
    let lab = Lab::new();
    lab.write(
        "plan.json",
        FORMAT_1.replace("127.0.0.1:8080", &lab.sim.addr().to_string()),
    );
    lab.asm("apply --plan plan.json --yes").exits(0);
    assert_eq!(
        lab.writes(),
        ["PUT /Network/{networkId}", "DELETE /Network/{networkId}"]
    );
}

#[test]
fn a_saved_plan_stops_if_anything_that_it_saw_has_changed() {
    let site = "format: 1\nusers: [{userName: admin}]\nnetworks: [{name: Management, vlanId: 11}, {name: Migration}]";
    for (meanwhile, what) in [
        (
            "network edit --name Management --set description=x",
            "networks: \"Management\" has changed",
        ),
        (
            "network edit --name Migration --set description=x",
            "networks: \"Migration\" has changed",
        ),
        (
            "network delete --name Migration --yes",
            "has changed since the plan was saved",
        ),
        (
            "network edit network-pxe --set vlanId=31",
            "networks: \"OS installation\" has changed",
        ),
        (
            "user create --set userName=eve --set role=Operator",
            "users: \"eve\" is new",
        ),
    ] {
        let lab = Lab::new();
        lab.apply(site, "--prune --save-plan plan.json").exits(0);
        lab.asm(meanwhile).exits(0);
        lab.calls();
        lab.asm("apply --plan plan.json --yes").fails(14, what);
        lab.assert_no_writes();
    }
}

#[test]
fn a_plan_whose_paths_name_a_new_item_can_be_finished_by_itself_or_by_set() {
    let site = "format: 1
networks: [{name: New, type: PXE, vlanId: 77}]
templates:
  - templateName: Two-node ESXi cluster
    components:
      - id: server-1
        resources:
          - id: asm::server
            parameters: [{id: hypervisor_network, value: '${network:New}', options: [{name: New, value: '${network:New}'}]}]
";
    let setting = "components.server-1.resources.asm::server.parameters.hypervisor_network";
    let option = format!("{setting}.options.${{network:New}}.name");
    for by_set in [false, true] {
        let lab = Lab::new();
        assert_has(&lab.apply(site, "--save-plan plan.json").text(), &option);
        lab.inject("PUT /ServiceTemplate/{id}", Fault::status(400).times(1));
        lab.asm("apply --plan plan.json --yes")
            .fails(5, "run it again");
        let finish = if by_set {
            lab.asm(&format!(
                "service-template edit template-esxi --set {setting}.value=${{network:New}}"
            ))
            .arg("--set")
            .arg(format!("{option}=New"))
        } else {
            lab.asm("apply --plan plan.json --yes")
        };
        finish.exits(0);
        lab.apply(site, "--exit-code").exits(0);
    }
}

#[test]
fn a_secret_that_the_saved_plan_did_not_show_is_not_sent() {
    let lab = Lab::with_site();
    lab.write("site.yaml", SITE);
    lab.asm("apply site.yaml --update-secrets --save-plan plan.json")
        .exits(0);
    lab.asm("apply --plan plan.json --yes")
        .env("ANN", "new")
        .fails(2, "would get other secrets");
    lab.assert_no_writes();
}

#[test]
fn a_plan_is_not_mistaken_for_another_file_or_another_appliance() {
    let (lab, other) = (Lab::new(), Lab::new());
    lab.apply(SITE, "--save-plan site.yaml")
        .fails(2, "is no saved plan, so it is not replaced");
    lab.asm("apply --plan site.yaml")
        .fails(2, "it is no saved plan");
    lab.apply(SITE, "--save-plan plan.json").exits(0);
    lab.apply(SITE, "--save-plan -")
        .fails(2, "needs the name of a file");
    lab.asm("apply plan.json").fails(2, "give it to --plan");
    lab.asm("apply --plan plan.json --yes")
        .env("ASM_HOST", other.sim.url())
        .fails(2, "the plan was made for");
    lab.write(
        "plan.json",
        FORMAT_1.replace("\"format\": 1", "\"format\": 2"),
    );
    lab.asm("apply --plan plan.json")
        .fails(2, "it has format 2");
    lab.write("plan.json", FORMAT_1.replace("\"prune\"", "\"other\""));
    lab.asm("apply --plan plan.json")
        .fails(2, "a part of the plan is missing");
    other.assert_no_writes();
}

#[test]
fn the_files_of_a_folder_are_one_site() {
    let lab = Lab::new();
    lab.write(
        "site/a.yaml",
        "format: 1\ndeviceGroups: [{groupName: Lab, groupUserList: {groupUsers: [ann]}}]",
    );
    lab.write(
        "site/people/ann.YML",
        "format: 1\nusers: [{userName: ann, role: Operator, password: {file: ann.txt}}]",
    );
    lab.write("site/people/ann.txt", "for ann");
    lab.write("site/.git/config.yaml", "not a site");
    lab.write("bob.json", r#"{"format": 1, "users": [{"userName": "bob", "role": "Operator", "password": {"env": "BOB"}}]}"#);
    lab.asm("apply site bob.json --prune --yes")
        .env("BOB", "for bob")
        .exits(0);
    assert_eq!(
        ["ann", "bob"].map(|name| lab.named("user", name)["password"].clone()),
        ["for ann", "for bob"]
    );

    lab.asm("apply site --save-plan site/plan.json").exits(0);
    lab.asm("apply site --exit-code").exits(0);

    lab.write(
        "site/z.json",
        r#"{"format": 1, "users": [{"userName": "bob"}]}"#,
    );
    lab.asm("apply bob.json site").fails(
        2,
        "z.json: line 1: user \"bob\" is given twice, first on line 1 of bob.json",
    );
    fs::create_dir(lab.path("empty")).unwrap();
    lab.asm("apply empty --prune")
        .fails(2, "the folder has no site file");
}

#[test]
fn an_export_takes_sections() {
    let lab = Lab::new();
    let site = lab.asm("export users ntp -o json").json();
    assert_eq!(site.as_object().unwrap().len(), 3);
    assert_eq!(site["users"][0]["userName"], "admin");
    lab.asm("export user")
        .fails(2, "there is no section `user`; did you mean `users`?");
}

#[test]
fn the_short_spelling_of_a_secret_stays_data_where_the_spec_has_no_type() {
    let lab = Lab::new();
    lab.apply(
        "format: 1\nnetworks: [{name: Migration, x-unlisted: {labels: {env: prod}}}]",
        "--yes",
    )
    .exits(0);
    assert_eq!(lab.named("network", "Migration")["labels"]["env"], "prod");
}
