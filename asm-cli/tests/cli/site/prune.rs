//! `apply --prune` and `--update-secrets`.

use asm_sim::{Fault, Reply};
use serde_json::json;

use super::SITE;
use crate::deploy::deployed;
use crate::relay::Relay;
use crate::support::{Lab, assert_has};

const NOTHING: &str =
    "format: 1\nnetworks: []\nusers: []\ncredentials: []\ndeviceGroups: []\ntemplates: []\n";

impl Lab {
    fn names(&self, resource: &str) -> Vec<String> {
        let names = self.asm(&format!("{resource} list -o name")).text();
        names.lines().map(str::to_owned).collect()
    }

    fn add_user(&self, name: &str) {
        let create = format!(
            "user create --set userName={name} --set role=Administrator --set-file password=-"
        );
        self.asm(&create).stdin("by hand").exits(0);
        self.calls();
    }
}

#[test]
fn what_was_added_by_hand_is_counted_and_with_the_flag_is_drift() {
    let lab = Lab::with_site();
    let exported = lab.asm("export").text();
    lab.add_user("eve");
    lab.asm("device-group edit --name Lab --set groupUserList.groupUsers[+]=eve")
        .exits(0);
    lab.calls();
    let plain = lab.apply(&exported, "--exit-code").text();
    assert_has(
        &plain,
        "Unmanaged: 1 item and 1 list entry that the file lacks",
    );
    assert_eq!(lab.apply(&exported, "-o json").items().len(), 1);

    let plan = lab
        .apply(&exported, "--prune --dry-run --exit-code")
        .exits(13)
        .stdout;
    assert_has(&plan, "- groupUserList.groupUsers[2]: \"eve\"");
    assert_has(
        &plan,
        "\n\ndelete user \"eve\"\n\nPlan: 0 to create, 1 to change, 1 to delete,",
    );
    lab.assert_no_writes();
    lab.apply(&exported, "--prune --yes").exits(0);
    assert_eq!(
        lab.writes(),
        ["PUT /DeviceGroup/{refId}", "DELETE /User/{userId}"]
    );
    assert_eq!(lab.asm("export").text(), exported);
    lab.apply(&exported, "--prune --exit-code").exits(0);
}

#[test]
fn items_go_before_those_that_they_refer_to_and_built_in_ones_stay() {
    for wire in ["json", "xml"] {
        let lab = Lab::with_site();
        let rows = lab
            .apply(NOTHING, &format!("--prune --yes -o json --wire {wire}"))
            .items();
        let at = |name: &str| rows.iter().position(|row| row["name"] == name).expect(name);
        assert!(
            rows.iter()
                .all(|row| row["action"] == "delete" && row["status"] == "done")
        );
        assert!(at("Web") < at("Lab") && at("Lab") < at("ann"));
        assert!(at("Web") < at("Storage") && at("Web") < at("Linux root"));
        assert_eq!(lab.names("user"), ["admin"]);
        assert_eq!(lab.names("device-group"), ["Global"]);
        assert_eq!(lab.names("credential").len(), 4);
        assert!(lab.names("network").is_empty() && lab.names("service-template").is_empty());
    }
}

#[test]
fn only_the_sections_of_the_file_are_pruned_and_a_blank_one_is_refused() {
    let lab = Lab::with_site();
    lab.add_user("eve");
    lab.apply("format: 1\nusers:\n", "--prune --yes")
        .fails(2, "line 2: `users` is blank");
    lab.apply("format: 1\nntp: {}\n", "--prune --yes --exit-code")
        .exits(0);
    lab.assert_no_writes();
}

#[test]
fn an_item_that_is_in_use_stays_and_is_still_drift() {
    let lab = deployed("");
    lab.asm(
        "credential create --set credential.type=serverCredential --set credential.label=rack4",
    )
    .exits(0);
    lab.asm("discover 10.0.0.10 --credential rack4 --wait --interval 1ms")
        .exits(0);
    let plan = lab
        .apply(NOTHING, "--prune --yes --exit-code")
        .exits(13)
        .stderr;
    assert_has(
        &plan,
        "keep service template \"Two-node ESXi cluster\", which the file lacks: it is in use by deployment \"web\"",
    );
    assert_has(
        &plan,
        "keep credential \"rack4\", which the file lacks: it is in use",
    );
    assert_eq!(lab.names("network"), ["Management"]);

    // An item of a section that the file does not have, and a reference in the file itself, count too.
    let lab = Lab::with_site();
    let rows = lab
        .apply("format: 1\nusers: []", "--prune --yes -o json")
        .items();
    assert_has(
        rows[0]["reason"].as_str().unwrap(),
        "in use by device group \"Lab\" and 1 other item",
    );
    let site = "format: 1\nnetworks: [{name: Storage, description: '${network:Migration}'}]";
    lab.apply(site, "--prune --yes").exits(0);
    assert_eq!(lab.names("network"), ["Management", "Migration", "Storage"]);
}

#[test]
fn nothing_is_pruned_if_a_list_or_an_item_that_may_use_it_is_not_found() {
    for (route, why) in [
        (
            "GET /Deployment",
            "cannot tell which items a deployment uses",
        ),
        (
            "GET /Deployment/{id}",
            "cannot tell which items a deployment uses",
        ),
        ("GET /Network", "networks: "),
    ] {
        let lab = deployed("");
        lab.calls();
        lab.inject(route, Fault::status(404));
        lab.apply("format: 1\nnetworks: []", "--prune --yes")
            .fails(4, why);
        lab.assert_no_writes();
    }
}

#[test]
fn a_network_that_a_template_only_offers_is_not_in_use() {
    let lab = Lab::new();
    lab.alter("service-template", "Two-node ESXi cluster", |template| {
        let options = &mut template["components"][0]["resources"][1]["parameters"][3]["options"];
        options
            .as_array_mut()
            .unwrap()
            .push(json!({"name": "Migration", "value": "network-migration"}));
    });
    lab.apply("format: 1\nnetworks: []", "--prune --yes")
        .exits(0);
    assert_eq!(lab.names("network"), ["Management"]);
}

#[test]
fn the_user_who_is_logged_in_stays_and_with_a_key_every_user_does() {
    let lab = Lab::with(
        asm_sim::Simulator::builder()
            .user("admin", "admin")
            .user("eve", "pw"),
    );
    lab.add_user("eve");
    let apply = || lab.apply("format: 1\nusers: []", "--prune --yes --exit-code");
    let plan = apply()
        .env("ASM_USER", "eve")
        .env("ASM_PASSWORD", "pw")
        .text();
    assert_has(
        &plan,
        "keep user \"eve\", which the file lacks: it is logged in",
    );
    for lookalike in ["Admin", "admin@corp.example"] {
        lab.add_user(lookalike);
        let plan = lab.apply(
            "format: 1\nusers: [{userName: eve}]",
            "--prune --yes --exit-code",
        );
        assert_has(
            &plan.exits(13).stdout,
            &format!("{lookalike:?}, which the file lacks: it may be the one that is logged in"),
        );
    }
    let key = lab.sim.issue_key();
    let with_key = lab
        .bare("apply site.yaml --prune --yes --exit-code")
        .env("ASM_HOST", lab.sim.url());
    let with_key = with_key
        .env("ASM_API_KEY", key.key())
        .env("ASM_API_SECRET", key.secret());
    assert_has(&with_key.exits(13).stdout, "the login names no user");
    lab.assert_no_writes();
}

#[test]
fn list_entries_are_pruned_also_where_an_export_left_an_empty_list_out() {
    let lab = Lab::with_site();
    let site = "format: 1
deviceGroups: [{groupName: Lab}]
networks:
  - {name: Management, staticNetworkConfiguration: {gateway: 10.8.10.1}}
  - {name: Migration}
  - name: Storage
    staticNetworkConfiguration: {ipRange: [{startingIp: 10.0.4.30, endingIp: 10.0.4.39}]}
";
    let plan = lab.apply(site, "--prune --yes").exits(0).stderr;
    assert_has(
        &plan,
        "- staticNetworkConfiguration.ipRange[\"10.0.4.10\"]: {",
    );
    let ranges = |name| {
        lab.named("network", name)["staticNetworkConfiguration"]["ipRange"]
            .as_array()
            .map_or(0, Vec::len)
    };
    assert_eq!(
        ["Management", "Migration", "Storage"].map(ranges),
        [0, 1, 1]
    );
    assert_eq!(
        lab.named("device-group", "Lab")["groupUserList"]["groupUsers"],
        json!([])
    );
    lab.apply(site, "--prune --exit-code").exits(0);
}

#[test]
fn an_item_that_changes_or_comes_into_use_after_the_plan_is_not_deleted() {
    for (meanwhile, why) in [
        ("user edit --name eve --set role=Operator", "it has changed"),
        (
            "device-group edit --name Lab --set groupUserList.groupUsers[+]=eve",
            "it is in use by",
        ),
    ] {
        let lab = std::sync::Arc::new(Lab::with_site());
        lab.add_user("eve");
        let site = "format: 1\nusers: [{userName: ann}]";
        lab.apply(site, "--prune --dry-run").exits(0);
        let (reads, other) = (lab.calls().len(), lab.clone());
        let relay = Relay::to(lab.sim.addr(), move |position| {
            if position == reads {
                other.asm(meanwhile).exits(0);
            }
        });
        lab.apply(site, "--prune --yes")
            .env("ASM_HOST", &relay.url)
            .fails(14, why);
        assert_eq!(lab.names("user"), ["admin", "ann", "eve"]);
    }
}

#[test]
fn a_delete_that_is_accepted_and_ignored_is_no_success() {
    let lab = Lab::new();
    lab.add_user("eve");
    lab.inject("DELETE /User/{userId}", Fault::reply(Reply::new(204)));
    lab.apply("format: 1\nusers: []", "--prune --yes")
        .fails(7, "still lists the user");
}

#[test]
fn the_secrets_that_are_supplied_are_sent_again_only_with_the_flag() {
    let lab = Lab::with_site();
    let rotate = |flags| {
        lab.asm(&format!("apply site.yaml --yes --exit-code {flags}"))
            .env("ANN", "new-s3cret")
            .env("UNLOCK", "next-s3cret")
    };
    lab.write("site.yaml", SITE);
    rotate("").exits(0);
    lab.assert_no_writes();
    let outcome = rotate("--update-secrets").exits(0);
    outcome.never_shows("s3cret");
    assert_has(
        &outcome.stderr,
        "proxy: password is not sent, as nothing comes from the variable PROXY",
    );
    assert_eq!(lab.named("user", "ann")["password"], "new-s3cret");
    assert_has(
        &lab.named("service-template", "Web").to_string(),
        "next-s3cret",
    );
    assert_eq!(lab.asm("proxy get").json()["password"], "proxy-s3cret");

    let unset = "format: 1\nusers: [{userName: ann, password: {env: MISSPELT}}]";
    lab.apply(unset, "--update-secrets --yes")
        .fails(2, "none of the file's secrets");
}
