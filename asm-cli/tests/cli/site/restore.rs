//! From one appliance to another, whose ids differ.

use asm_sim::Simulator;
use serde_json::{Value, json};

use super::{SECRET, SITE, settings};
use crate::support::{Asm, Lab, assert_has};

/// Sets each variable that an export names to its own name.
fn with_variables(asm: Asm, site: &str) -> Asm {
    let names = site
        .lines()
        .filter_map(|it| it.trim().strip_prefix("secret-env: "));
    names.fold(asm, |asm, name| asm.env(name, name))
}

fn other_appliance() -> Lab {
    Lab::with(Simulator::builder().seed(7))
}

#[test]
fn a_site_restores_onto_another_appliance_in_either_format() {
    for (from, to) in [
        ("json", "json"),
        ("json", "xml"),
        ("xml", "json"),
        ("xml", "xml"),
    ] {
        let (old, new) = (Lab::new(), other_appliance());
        old.apply(SITE, &format!("--yes --wire {from}"))
            .exits(0)
            .never_shows(SECRET);
        let export = old.asm(&format!("export --wire {from}")).exits(0);
        export.never_shows(SECRET);
        assert!(!export.stderr.contains("warning"), "{}", export.stderr);
        let site = export.stdout;
        with_variables(new.apply(&site, &format!("--yes --wire {to}")), &site).exits(0);

        let id = |lab: &Lab| {
            lab.named("network", "Storage")["id"]
                .as_str()
                .unwrap()
                .to_owned()
        };
        let storage = id(&new);
        assert_ne!(storage, id(&old));
        let mut template = new.named("service-template", "Web");
        let ann = new.named("user", "ann");
        let group = new.named("device-group", "Lab");
        assert_eq!(ann["password"], "SITE_USERS_ANN_PASSWORD");
        assert_eq!(template["assignedUsers"][0]["userSeqId"], ann["userSeqId"]);
        assert_eq!(template["assignedUsers"][0]["password"], Value::Null);
        assert_eq!(template["firmwareRepository"]["id"], "firmware-embedded");
        assert_eq!(
            group["groupUserList"]["groupUsers"][1]["userSeqId"],
            ann["userSeqId"]
        );
        let cards =
            json!({"interfaces": [{"interfaces": [{"partitions": [{"networks": [storage]}]}]}]});
        let values: Vec<_> = settings(&mut template)
            .iter()
            .map(|it| it["value"].clone())
            .collect();
        let expected = json!([
            new.named("credential", "Linux root")["credential"]["id"],
            "os-esxi",
            group["groupSeqId"].to_string(),
            format!("{storage},network-management"),
            "echo ${user:-root}",
            "SITE_TEMPLATES_WEB_SERVER_1_ASM_SERVER_UNLOCK_VALUE",
            cards.to_string(),
        ]);
        assert_eq!(json!(values), expected);
        assert_eq!(settings(&mut template)[6]["networkConfiguration"], cards);
        let network = new.named("network", "Storage");
        assert_eq!([&network["rackRow"], &network["description"]], ["B", "NO"]);

        assert_eq!(new.asm(&format!("export --wire {to}")).text(), site);
        for lab in [&old, &new] {
            lab.calls();
            let again = lab.apply(&site, &format!("--exit-code --wire {to}")).text();
            assert_has(&again, "Nothing to change");
            lab.assert_no_writes();
        }
    }
}

#[test]
fn a_device_travels_by_its_service_tag() {
    let (old, new) = (Lab::new(), other_appliance());
    let device = json!({"serviceTag": "ABC1234", "ipAddress": "10.9.9.9"});
    let add = |lab: &Lab| {
        lab.asm("managed-device create --body -")
            .stdin(&device)
            .json()[0]
            .take()
    };
    let group = json!({"groupName": "Rack", "managedDeviceList": {"totalCount": 1, "managedDevices": [add(&old)]}});
    old.asm("device-group create --body -")
        .stdin(group)
        .exits(0);
    let site = old.asm("export").text();
    assert_has(
        &site,
        "    managedDeviceList:\n      managedDevices:\n        - ABC1234\n",
    );

    new.apply(&site, "--yes")
        .fails(2, r#"no managed device is named "ABC1234""#);
    let id = add(&new)["refId"].clone();
    new.apply(&site, "--yes").exits(0);
    let group = new.named("device-group", "Rack");
    assert_eq!(group["managedDeviceList"]["managedDevices"][0]["refId"], id);
}

#[test]
#[cfg_attr(not(captures), ignore = "needs ASM_CAPTURES")]
fn a_recorded_template_restores_with_the_new_ids_of_its_networks() {
    let folder = std::env::var("ASM_CAPTURES").unwrap();
    let mut text = std::fs::read_to_string(format!("{folder}/powerflex-deployment.json")).unwrap();
    let template_in =
        |text: &str| serde_json::from_str::<Value>(text).unwrap()["serviceTemplate"].take();
    let (old, new) = (Lab::new(), other_appliance());
    let networks = template_in(&text)["networks"].as_array().unwrap().clone();
    for network in &networks {
        let created = old.asm("network create --body -").stdin(network).json();
        text = text.replace(
            network["id"].as_str().unwrap(),
            created["id"].as_str().unwrap(),
        );
    }
    let mut template = template_in(&text);
    template["templateName"] = "Recorded".into();
    old.asm("service-template create --body -")
        .stdin(&template)
        .exits(0);

    for wire in ["json", "xml"] {
        let export = old.asm(&format!("export --wire {wire}")).exits(0);
        // The appliance has no credential with the recorded id.
        assert_has(
            &export.stderr,
            "parameters[os_credential]: found no name for the id \"3f5869e6-",
        );
        let flags = format!("--exit-code --wire {wire}");
        old.apply(&export.stdout, &flags).exits(0);
    }
    let site = old.asm("export").text();
    with_variables(new.apply(&site, "--yes"), &site).exits(0);
    new.apply(&site, "--exit-code").exits(0);
    let (before, after) = (
        template["components"].to_string(),
        new.named("service-template", "Recorded").to_string(),
    );
    for network in &networks {
        let id = |lab: &Lab| lab.named("network", network["name"].as_str().unwrap())["id"].take();
        let (old_id, new_id) = (id(&old), id(&new));
        let (old_id, new_id) = (old_id.as_str().unwrap(), new_id.as_str().unwrap());
        assert!(before.contains(old_id) && !after.contains(old_id));
        assert_eq!(
            after.matches(new_id).count(),
            before.matches(old_id).count()
        );
    }
}
