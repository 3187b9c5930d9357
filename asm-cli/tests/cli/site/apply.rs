//! The plan, and what carrying it out changes.

use serde_json::json;

use super::{SECRET, SITE, settings};
use crate::support::{Lab, assert_has};

#[test]
fn a_dry_run_only_plans_and_needs_no_secret() {
    let lab = Lab::new();
    let plan = lab.apply(SITE, "--dry-run").exits(0);
    plan.never_shows(SECRET);
    for line in [
        "create network \"Storage\"\n    + name: \"Storage\"\n",
        "change ntp\n    ~ preferredNTPServer: \"10.8.0.123\" -> \"10.0.0.1\"\n",
        "    password comes from the variable ANN\n",
        "Plan: 5 to create, 4 to change, 0 unchanged. No item is deleted.\n",
    ] {
        assert_has(&plan.stdout, line);
    }
    let check = lab
        .asm("apply site.yaml --dry-run --exit-code -o json")
        .fails(13, "9 items differed");
    assert_has(&check.stderr, "set the variable ANN");
    assert_has(&check.stdout, r#""action": "create""#);
    lab.assert_no_writes();
}

#[test]
fn it_needs_consent_and_writes_in_the_order_of_the_references() {
    let lab = Lab::new();
    lab.apply(SITE, "").fails(11, "needs --yes");
    lab.assert_no_writes();
    lab.apply(SITE, "--yes --exit-code")
        .exits(13)
        .never_shows(SECRET);
    let created = [
        "Network",
        "User",
        "DeviceGroup",
        "Credential",
        "ServiceTemplate",
    ];
    assert_eq!(lab.writes()[..5], created.map(|it| format!("POST /{it}")));
    assert_eq!(lab.asm("proxy get").json()["password"], "proxy-s3cret");
    assert_eq!(
        lab.named("credential", "Linux root")["credential"]["password"],
        "root-s3cret"
    );
}

#[test]
fn a_second_run_changes_nothing_though_the_appliance_reorders_adds_and_masks() {
    let lab = Lab::with_site();
    lab.alter("network", "Storage", |it| {
        let addressing = &mut it["staticNetworkConfiguration"];
        addressing["dnsSuffix"] = "lab".into();
        addressing["ipRange"][0]["id"] = "r1".into();
        addressing["ipRange"].as_array_mut().unwrap().reverse();
    });
    lab.alter("device-group", "Lab", |it| {
        it["groupUserList"]["groupUsers"]
            .as_array_mut()
            .unwrap()
            .reverse()
    });
    lab.alter("user", "ann", |it| it["password"] = json!(null));
    lab.alter("service-template", "Web", |it| {
        let settings = settings(it);
        settings[5]["value"] = "********".into();
        settings[6]["value"] = settings[6]["value"]
            .as_str()
            .unwrap()
            .replace(':', ": ")
            .into();
        settings[6]["networkConfiguration"]["interfaces"][0]["enabled"] = true.into();
        settings.reverse();
        settings.push(json!({"id": "added", "type": "STRING", "value": "default"}));
    });
    for wire in ["json", "xml"] {
        let plan = lab
            .asm(&format!("apply site.yaml --exit-code --wire {wire}"))
            .text();
        assert_has(&plan, "Nothing to change; 9 unchanged.");
    }
    lab.assert_no_writes();
}

#[test]
fn a_change_keeps_all_that_the_file_leaves_out() {
    let partial = "
format: 1
networks:
  - name: Management
    vlanId: 11
    staticNetworkConfiguration:
      gateway: null
      ipRange: [{startingIp: 10.8.10.20, endingIp: 10.8.10.200}]
  - name: Storage
    staticNetworkConfiguration:
      ipRange: [{startingIp: 10.0.4.50, endingIp: 10.0.4.59}]
deviceGroups: [{groupName: Lab, groupUserList: {groupUsers: [ann]}}]
users: [{userName: ann, email: ann@example.com}]
credentials: [{credential: {label: Linux root, username: toor}}]
";
    for wire in ["json", "xml"] {
        let lab = Lab::with_site();
        let plan = lab
            .apply(partial, &format!("--yes --wire {wire}"))
            .exits(0)
            .stderr;
        assert_has(
            &plan,
            "staticNetworkConfiguration.ipRange keeps 2 entries that the file lacks",
        );
        assert_has(
            &plan,
            "leave device group \"Lab\"\n    groupUserList.groupUsers keeps 1 entry",
        );
        assert!(lab.writes().iter().all(|it| it.starts_with("PUT")));

        let management = lab.named("network", "Management");
        assert_eq!(
            (&management["vlanId"], &management["static"]),
            (&json!(11), &json!(true))
        );
        let range = json!({"id": "network-management-range", "startingIp": "10.8.10.20", "endingIp": "10.8.10.200"});
        assert_eq!(
            management["staticNetworkConfiguration"],
            json!({"subnet": "255.255.255.0", "ipRange": [range]})
        );
        let storage = lab.named("network", "Storage");
        assert_eq!(
            storage["staticNetworkConfiguration"]["ipRange"]
                .as_array()
                .unwrap()
                .len(),
            3
        );
        assert_eq!(storage["rackRow"], "B");
        assert_eq!(lab.named("user", "ann")["password"], "ann-s3cret");
        let credential = &lab.named("credential", "Linux root")["credential"];
        assert_eq!(
            [&credential["username"], &credential["password"]],
            ["toor", "root-s3cret"]
        );
        assert_eq!(lab.asm("network list").items().len(), 4);
    }
}

#[test]
fn a_changed_reference_is_shown_by_name_and_replaces_the_old_one() {
    let lab = Lab::with_site();
    let site = SITE.replace("${network:Storage}", "${network:Migration}");
    let plan = lab.apply(&site, "--yes").exits(0).stderr;
    assert_has(
        &plan,
        r#"parameters.vlans.value: "${network:Storage},${network:Management}" -> "${network:Migration},"#,
    );
    let mut template = lab.named("service-template", "Web");
    let port =
        &settings(&mut template)[6]["networkConfiguration"]["interfaces"][0]["interfaces"][0];
    assert_eq!(
        port["partitions"],
        json!([{"networks": ["network-migration"]}])
    );
    assert_eq!(settings(&mut template)[5]["value"], "unlock-s3cret");
}

#[test]
fn the_example_in_the_docs_applies() {
    let page = std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../docs/site-files.md"
    ))
    .unwrap();
    let example = page
        .split("```")
        .find_map(|it| it.strip_prefix("yaml"))
        .unwrap();
    let lab = Lab::new();
    let applied = lab
        .asm("apply - --yes")
        .stdin(example)
        .env("ANN_PASSWORD", "x")
        .text();
    assert_eq!(applied, "Applied: 4 items written.\n");
}

#[cfg(unix)]
#[test]
fn on_a_terminal_it_asks_and_then_prompts_for_a_missing_password() {
    let lab = Lab::new();
    let site = "format: 1\nusers: [{userName: bob, role: Operator}]";
    let asked = || {
        lab.apply(site, "")
            .on_terminal()
            .shows("create user \"bob\"")
            .shows("[y/N]")
    };
    asked().types("n").exits(11);
    let typed = |again| {
        asked()
            .types("y")
            .shows("\"bob\": password: ")
            .types(SECRET)
            .shows("again: ")
            .types(again)
    };
    assert_has(&typed("other").exits(2), "the two differ");
    lab.assert_no_writes();
    typed(SECRET).exits(0);
    assert_eq!(lab.named("user", "bob")["password"], SECRET);
}

#[test]
fn a_stored_secret_is_never_replaced_and_a_note_says_so() {
    let lab = Lab::with_site();
    let outcome = lab.apply(SITE, "--yes").env("ANN", "another").exits(0);
    assert_has(&outcome.stderr, r#"note: user "ann": password is not sent"#);
    assert_eq!(
        lab.asm("apply site.yaml")
            .exits(0)
            .stderr
            .matches("note:")
            .count(),
        1
    );

    let untyped = SITE.replace(
        "type: PASSWORD, value: {secret-env: UNLOCK}",
        "value: new-s3cret",
    );
    lab.apply(&untyped, "--yes")
        .fails(2, "`value` is a secret here")
        .never_shows(SECRET);
    lab.assert_no_writes();
}

#[test]
fn a_changed_entry_of_a_replaced_list_keeps_its_other_members() {
    let lab = Lab::new();
    lab.alter("network", "Migration", |it| {
        it["ports"] =
            json!([{"id": "a", "speed": 1, "mtu": 9000}, {"name": "b", "speed": 1, "mtu": 1500}]);
    });
    let site = "format: 1
networks: [{name: Migration, x-unlisted: {ports: [{id: a, speed: 10}, {name: b, speed: 25}]}}]";
    lab.apply(site, "--yes").exits(0);
    assert_eq!(
        lab.named("network", "Migration")["ports"],
        json!([{"id": "a", "speed": 10, "mtu": 9000}, {"name": "b", "speed": 25, "mtu": 1500}])
    );
    lab.apply(site, "--exit-code").exits(0);
}

#[test]
fn the_order_of_a_list_in_json_text_is_a_difference() {
    let lab = Lab::new();
    lab.alter("network", "Migration", |it| {
        it["description"] = "[1,2]".into()
    });
    for (text, code) in [("[1, 2]", 0), ("[2,1]", 13)] {
        let site = format!("format: 1\nnetworks: [{{name: Migration, description: '{text}'}}]");
        lab.apply(&site, "--dry-run --exit-code").exits(code);
    }
}

#[test]
fn another_account_gets_its_own_password() {
    let lab = Lab::with_site();
    let site = "format: 1
credentials: [{credential: {label: Linux root, username: ann, password: {secret-env: ANN}}}]";
    lab.apply(site, "--yes").exits(0).never_shows(SECRET);
    let credential = &lab.named("credential", "Linux root")["credential"];
    assert_eq!(credential["password"], "ann-s3cret");
    lab.apply(site, "--exit-code").exits(0);
}

#[test]
fn the_plan_says_when_an_update_goes_without_the_password() {
    let lab = Lab::with_site();
    let site = "format: 1\nusers: [{userName: ann, email: ann@example.com}]";
    let words = "password is not returned by the appliance";
    assert!(!lab.apply(site, "--dry-run").text().contains(words));
    let mut ann = lab.named("user", "ann");
    ann["password"] = json!(null);
    lab.answer("GET /User/{userId}", ann);
    assert_has(&lab.apply(site, "--dry-run").text(), words);
}

#[test]
fn a_resource_that_the_appliance_lacks_stops_only_a_file_that_needs_it() {
    let lab = Lab::with_site();
    lab.inject("GET /User", asm_sim::Fault::status(404));
    let group = |users| {
        format!(
            "format: 1\ndeviceGroups: [{{groupName: Lab, groupDescription: new, groupUserList: {{groupUsers: {users}}}}}]"
        )
    };
    lab.refuses(
        &group("[bob]"),
        &[(2, r#"the user "bob" cannot be looked up"#)],
    );
    lab.apply(SITE, "--yes").fails(4, "users: ");
    lab.assert_no_writes();
    lab.apply(&group("[ann]"), "--yes").exits(0);
    assert_eq!(lab.named("device-group", "Lab")["groupDescription"], "new");
}

#[test]
fn a_large_plan_reads_each_list_once_and_suggests_a_bounded_number_of_names() {
    let lab = Lab::new();
    let site = |target: &str| {
        let network = |n| {
            format!(
                "- {{name: net{n}, description: '${{network:{target}{}}}'}}\n",
                n + 1
            )
        };
        format!(
            "format: 1\nnetworks:\n{}- name: net300\n",
            String::from_iter((0..300).map(network))
        )
    };
    let rows = lab.apply(&site("net"), "--dry-run -o json").items();
    assert_eq!([&rows[0]["name"], &rows[300]["name"]], ["net300", "net0"]);
    let requests = lab.calls().len();
    lab.apply("format: 1\nnetworks: [{name: A}]", "--dry-run")
        .exits(0);
    assert_eq!(requests, lab.calls().len());
    // Each suggestion compares a name with all others.
    let refusal = lab
        .apply(&site("nat"), "--dry-run")
        .fails(2, "300 problems");
    assert_eq!(refusal.stderr.matches("did you mean").count(), 50);
}

#[test]
fn a_plan_in_a_pipe_is_text_as_the_help_says() {
    let lab = Lab::new();
    assert_has(&lab.apply(SITE, "--dry-run").text(), "\nPlan: 5 to create");
    let help = lab.bare("--help").text();
    assert_has(
        &Vec::from_iter(help.split_whitespace()).join(" "),
        "but text for a plan",
    );
}
