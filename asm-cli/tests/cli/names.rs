//! `--name` in place of an id, and the confirmation that names the item.

use asm_sim::Fault;
use serde_json::{Value, json};

use crate::support::{Lab, assert_has};

/// The id and the name of a resource's first item.
fn first(lab: &Lab, resource: &str, [id, name]: [&str; 2]) -> [String; 2] {
    let item = lab.asm(&format!("{resource} list")).items().remove(0);
    lab.calls();
    [id, name].map(|pointer| match item.pointer(pointer).unwrap() {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    })
}

fn first_device(lab: &Lab) -> [String; 2] {
    first(lab, "managed-device", ["/refId", "/serviceTag"])
}

fn methods(lab: &Lab) -> Vec<String> {
    Vec::from_iter(lab.calls().iter().map(|it| it.method().to_owned()))
}

#[test]
fn a_name_gives_the_same_item_as_its_id_in_both_formats() {
    let lab = Lab::new();
    for (resource, pointers) in [
        ("network", ["/id", "/name"]),
        ("managed-device", ["/refId", "/serviceTag"]),
        ("credential", ["/credential/id", "/credential/label"]),
        ("user", ["/userSeqId", "/userName"]),
        ("service-template", ["/id", "/templateName"]),
        ("template", ["/id", "/templateName"]),
        ("os-repository", ["/id", "/name"]),
        ("firmware-repository", ["/id", "/name"]),
    ] {
        let [id, name] = first(&lab, resource, pointers);
        for wire in ["json", "xml"] {
            let get = || lab.asm(&format!("{resource} get --wire {wire}"));
            assert_eq!(get().arg("--name").arg(&name).json(), get().arg(&id).json());
        }
    }
}

#[test]
fn a_name_is_looked_up_in_the_resource_that_the_id_belongs_to() {
    let lab = Lab::new();
    let device = first_device(&lab);
    let network = first(&lab, "network", ["/id", "/name"]);
    for (words, [id, name], route) in [
        (
            "service-template get-for-device",
            &device,
            "/ServiceTemplate/device",
        ),
        ("deployment list-by-device", &device, "/Deployment/device"),
        (
            "deployment list-by-network",
            &network,
            "/Deployment/network",
        ),
    ] {
        let request = lab
            .asm(words)
            .arg("--dry-run")
            .arg("--name")
            .arg(name)
            .text();
        assert_has(&request, &format!("{route}/{id}\n"));
    }
    // These take something other than one item's id.
    for words in [
        "network get-by-name",
        "chassis delete-device",
        "firmware-repository get-software-bundle",
        "managed-device get-by-cert-name",
        "deployment migrate",
    ] {
        lab.asm(words)
            .arg("--name=x")
            .fails(2, "unexpected argument '--name'");
    }
}

#[test]
fn a_name_that_is_not_exact_changes_nothing() {
    let lab = Lab::new();
    let delete = |name: &str| lab.asm("network delete --yes --name").arg(name);
    let networks = json!([{"id": "1", "name": "Storage A"}, {"id": "2", "name": "Twin"}, {"id": "3", "name": "Twin"}, {"name": "Bare"}]);
    // The appliance ignores the filter, and its second page is empty.
    let answer = |times| {
        for _ in 0..times {
            lab.answer("GET /Network", &networks);
            lab.answer("GET /Network", "[]");
        }
    };
    for (name, lists, code, message) in [
        ("storage a", 2, 4, r#"the nearest is "Storage A""#),
        ("Stor", 2, 4, r#"the nearest is "Storage A""#),
        ("PXE", 2, 4, r#"the names are "Storage A", "Twin""#),
        ("Twin", 1, 2, "use one of their ids: 2, 3"),
        ("Bare", 1, 4, "listed without an id"),
    ] {
        lab.sim.clear_faults();
        answer(lists);
        delete(name).fails(code, message);
    }
    delete(" ").fails(2, "cannot be blank");
    lab.asm("network delete --yes 1 --name Twin")
        .fails(2, "cannot be used with");
    lab.asm("network delete --yes").fails(2, "--name");
    assert!(methods(&lab).iter().all(|it| it == "GET"));
}

#[test]
fn a_name_is_found_when_the_appliance_cannot_filter_by_it() {
    let lab = Lab::new();
    let body = json!({"name": "R&D, lab #2", "type": "PRIVATE_LAN", "vlanId": 77});
    let created = lab.asm("network create --body -").stdin(body).json();
    assert_eq!(
        lab.asm("network get --name").arg("R&D, lab #2").json()["id"],
        created["id"]
    );

    let [id, tag] = first_device(&lab);
    lab.inject("GET /ManagedDevice", Fault::status(400).times(1));
    lab.inject("GET /ManagedDevice", Fault::page_cap(2));
    assert_eq!(
        lab.asm("managed-device get --name").arg(tag).json()["refId"],
        id
    );
}

#[test]
fn an_id_of_another_type_than_the_specs_is_used() {
    let lab = Lab::new();
    lab.answer(
        "GET /User",
        json!([{"userSeqId": "9b1f0c52-7d1e", "userName": "ops"}]),
    );
    assert_has(
        &lab.asm("user get --name ops --dry-run").text(),
        "/User/9b1f0c52-7d1e\n",
    );
}

#[test]
fn only_a_confirmed_run_deletes_and_yes_costs_no_call() {
    let lab = Lab::new();
    let [id, tag] = first_device(&lab);
    let delete = |flags: &str| lab.asm(&format!("managed-device delete --name {tag} {flags}"));
    delete("").fails(11, "needs --yes");
    assert!(lab.sim.take_requests().is_empty());

    assert_has(
        &delete("--dry-run").text(),
        &format!("/ManagedDevice/{id}\n"),
    );
    let lookup = methods(&lab);
    assert!(!lookup.is_empty() && lookup.iter().all(|it| it == "GET"));

    delete("--yes").text();
    assert_eq!(methods(&lab), [lookup, vec!["DELETE".to_owned()]].concat());
    delete("--yes").fails(4, "no managed device is named");
    lab.asm("managed-device get --name ?").fails(4, " more");

    let [id, _] = first_device(&lab);
    lab.asm("managed-device delete --yes").arg(id).text();
    assert_eq!(methods(&lab), ["DELETE"]);
}

#[test]
fn a_waiter_takes_a_name() {
    let lab = Lab::new();
    let [id, name] = first(&lab, "os-repository", ["/id", "/name"]);
    let wait = lab.asm("os-repository wait-until-available --interval 1ms --name");
    assert_eq!(wait.arg(name).json()["id"], id);
    // A misspelt name must not pass for a finished removal.
    lab.asm("deployment wait-until-removed --name wbe")
        .fails(4, "no deployment is named");
}

#[cfg(unix)]
#[test]
fn the_question_names_the_action_the_item_and_the_appliance() {
    let lab = Lab::new();
    let [id, tag] = first_device(&lab);
    for words in [
        format!("managed-device delete {id}"),
        format!("managed-device delete --name {tag}"),
        format!("api DELETE /ManagedDevice/{id}"),
    ] {
        (lab.asm(&words).on_terminal())
            .shows("Takes a device out of the inventory.")
            .shows(&format!("Managed device: \"{tag}\" (id {id})"))
            .shows(&format!("Appliance:      {}", lab.sim.addr()))
            .shows("[y/N]")
            .types("n")
            .exits(11);
    }
    assert!(methods(&lab).iter().all(|it| it == "GET"));

    lab.write("web.json", r#"{"deploymentName": "web"}"#);
    let create = lab.asm("deployment create --body web.json").on_terminal();
    create.shows("\"web\"").shows("[y/N]").types("").exits(11);
    lab.asm("network get PXE")
        .on_terminal()
        .shows("put --name before it")
        .exits(4);
}

#[cfg(unix)]
#[test]
fn the_question_survives_an_unreadable_item_and_a_hostile_name() {
    let lab = Lab::new();
    let [id, _] = first(&lab, "network", ["/id", "/name"]);
    let delete = || lab.asm("network delete").arg(&id).on_terminal();
    lab.answer(
        "GET /Network/{networkId}",
        json!({"id": id, "name": "a\u{1b}[2J\nb"}),
    );
    let screen = delete()
        .shows(r#""a\u{1b}[2J\nb""#)
        .shows("[y/N]")
        .types("")
        .exits(11);
    assert!(!screen.contains('\u{1b}'));

    lab.inject("GET /Network/{networkId}", Fault::status(500));
    delete()
        .shows("whose name is unknown")
        .shows("[y/N]")
        .types("y")
        .exits(0);
    assert_eq!(lab.last_call().method(), "DELETE");

    let wrong = lab.asm("network delete n1").env("ASM_PASSWORD", "wrong");
    assert!(!wrong.on_terminal().exits(3).contains("[y/N]"));
    assert_eq!(lab.sim.take_requests().len(), 1);
}
