//! What an export holds, and what it leaves out.

use asm_sim::Fault;
use serde_json::json;

use super::{SECRET, settings};
use crate::support::{Lab, assert_has};

#[test]
fn it_is_sorted_and_holds_nothing_that_the_appliance_assigns() {
    let lab = Lab::with_site();
    let site = lab.asm("export").text();
    assert!(site.starts_with("format: 1\n"));
    for assigned in [
        "createdBy",
        "Date",
        "SeqId",
        "network-management",
        "ff808081",
    ] {
        assert!(!site.contains(assigned), "{assigned} is in:\n{site}");
    }
    lab.assert_no_writes();

    lab.alter("network", "Storage", |it| {
        it["staticNetworkConfiguration"]["ipRange"]
            .as_array_mut()
            .unwrap()
            .reverse();
    });
    lab.alter("device-group", "Lab", |it| {
        it["groupUserList"]["groupUsers"]
            .as_array_mut()
            .unwrap()
            .reverse()
    });
    let mut networks = lab.asm("network list").items();
    networks.reverse();
    lab.answer("GET /Network", json!(networks));
    assert_eq!(lab.asm("export").text(), site);
}

#[test]
fn it_fetches_whole_templates() {
    let lab = Lab::new();
    lab.answer(
        "GET /ServiceTemplate",
        json!([{"id": "template-esxi", "templateName": "Two-node ESXi cluster"}]),
    );
    assert_has(&lab.asm("export").text(), "${network:Management}");
}

#[test]
fn it_hides_secrets_that_only_their_name_or_shape_gives_away() {
    const HEX_SECRET: &str = "00aa11bb22cc33dd44ee";
    let lab = Lab::with_site();
    lab.alter("network", "Storage", |it| {
        it["chapSecret"] = SECRET.into();
        it["tokens"] = json!([SECRET]);
        it["description"] = format!("see ftp://ops:{SECRET}@files.example.com/").into();
    });
    lab.alter("service-template", "Web", |it| {
        let value = json!({"user": SECRET, "password": HEX_SECRET}).to_string();
        settings(it).push(json!({"id": "array", "type": "STRING", "value": value}));
        settings(it).push(json!({"id": "use_password", "type": "BOOLEAN", "value": "true"}));
    });
    let export = lab.asm("export -o json").exits(0);
    export.never_shows(SECRET);
    export.never_shows(HEX_SECRET);
    assert_has(&export.stdout, "SITE_NETWORKS_STORAGE_CHAPSECRET");
    assert_has(&export.stderr, "tokens: left out");
    assert!(!export.stdout.contains("USE_PASSWORD"));
    lab.apply(&export.stdout, "--exit-code").exits(0);
}

#[test]
fn what_the_spec_lacks_travels() {
    let (old, new) = (Lab::new(), Lab::new());
    old.alter("network", "Migration", |it| {
        it["type"] = "SCALEIO_DATA_SDT".into();
        it["uplink"] = json!({"ports": [1, 2], "lag": true});
    });
    let site = old.asm("export").text();
    assert_has(
        &site,
        "    x-unlisted:\n      type: SCALEIO_DATA_SDT\n      uplink:\n",
    );
    new.apply(&site, "--yes").exits(0);
    let network = new.named("network", "Migration");
    assert_eq!(network["type"], "SCALEIO_DATA_SDT");
    assert_eq!(network["uplink"], json!({"ports": [1, 2], "lag": true}));
}

#[test]
fn an_id_without_a_name_gets_a_warning() {
    let lab = Lab::with_site();
    lab.asm("network delete --name Storage --yes").exits(0);
    lab.asm("credential delete --yes --name")
        .arg("Linux root")
        .exits(0);
    lab.asm("user delete --name ann --yes").exits(0);
    lab.alter("network", "Migration", |it| {
        it["ownerId"] = "8aaaee038c939c14018cd3defc590004".into()
    });
    let export = lab.asm("export").exits(0);
    for place in [
        "[os_credential]",
        "[vlans]",
        "[network_configuration]",
        "ownerId",
    ] {
        assert_has(
            &export.stderr,
            &format!("{place}: found no name for the id"),
        );
    }
    assert_has(&export.stderr, r#"assignedUsers: no user is named "ann""#);
    lab.apply(&export.stdout, "--exit-code").exits(0);
}

#[test]
fn items_that_no_name_identifies_and_built_in_ones_are_left_out_aloud() {
    let lab = Lab::new();
    let twin = json!({"credential": {"type": "serverCredential", "label": "Dell switch default"}});
    lab.asm("credential create --body -").stdin(twin).exits(0);
    lab.asm("network create --body -")
        .stdin(json!({"vlanId": 77}))
        .exits(0);
    lab.alter("service-template", "Two-node ESXi cluster", |it| {
        it["templateLocked"] = true.into()
    });
    let export = lab.asm("export").fails(15, "lacks 3 items");
    for left_out in ["Dell switch default", "vlanId: 77", "Two-node", "Global"] {
        assert!(!export.stdout.contains(left_out), "{left_out}");
    }
    for kept in ["Dell chassis default", "userName: admin"] {
        assert_has(&export.stdout, kept);
    }
    assert_has(
        &export.stderr,
        r#""default-switch" is left out, as more than one credential"#,
    );
    assert_has(&export.stderr, "is left out, as it has no name");
    assert_has(&export.stderr, r#""Global" is built in"#);
    lab.apply(&export.stdout, "--exit-code").exits(0);
}

#[test]
fn a_failure_prints_no_part_of_a_site() {
    let lab = Lab::new();
    lab.inject("GET /User/{userId}", Fault::status(403));
    assert_eq!(lab.asm("export").exits(3).stdout, "");
    lab.asm("export -o csv").fails(2, "a site file is YAML");
}

#[test]
fn a_section_that_the_appliance_lacks_is_left_out_aloud() {
    for (route, status, section) in [("GET /User", 404, "users"), ("GET /DHCP", 405, "dhcp")] {
        let lab = Lab::with_site();
        lab.inject(route, Fault::status(status));
        let export = lab.asm("export").fails(15, "lacks 1 section");
        assert_has(
            &export.stderr,
            &format!("{section}: the section is left out"),
        );
        assert!(!export.stdout.contains(&format!("\n{section}:")));
        assert_has(
            &export.stdout,
            "groupUsers:\n        - admin\n        - ann\n",
        );
        lab.apply(&export.stdout, "--exit-code").exits(0);
    }
}

#[test]
fn an_appliance_that_lacks_every_section_gives_no_export() {
    let lab = Lab::new();
    for resource in
        "DHCP NTP Proxy Timezone Credential DeviceGroup Network ServiceTemplate User".split(' ')
    {
        lab.inject(&format!("GET /{resource}"), Fault::status(404));
    }
    assert_eq!(lab.asm("export").exits(4).stdout, "");
}

#[test]
fn items_are_fetched_side_by_side_and_a_failure_prints_nothing() {
    let lab = Lab::new();
    let networks =
        (1..=60).map(|vlan| format!("  - {{name: n{vlan}, type: PRIVATE_LAN, vlanId: {vlan}}}\n"));
    lab.apply(
        &format!("format: 1\nnetworks:\n{}", String::from_iter(networks)),
        "--yes",
    )
    .exits(0);
    assert_eq!(
        lab.asm("export").text(),
        lab.asm("export --parallel 1").text()
    );
    lab.calls();
    lab.inject(
        "GET /Network/{networkId}",
        asm_sim::Fault::status(403).after(3),
    );
    assert_eq!(lab.asm("export networks").exits(3).stdout, "");
    assert!(lab.calls().len() < 30);
}
