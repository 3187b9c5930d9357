//! Tables on a terminal of 80 columns.

use serde_json::{Value, json};

use crate::support::{Lab, assert_has};

/// As long as the ids in recorded bodies.
const ID: &str = "0d52b1ad-fd82-45d0-8b0b-f4bfe5f2cb11";
/// As long as the service tag of a virtual machine in a recorded deployment.
const TAG: &str = "VMware-42 00 11 22 33 44 55 66-77 88 99 aa bb cc dd ee-SW";

/// The header and the first row.
fn table(resource: &str, route: &str, item: &Value) -> [String; 2] {
    let lab = Lab::new();
    lab.answer(route, json!([item]));
    lab.answer(route, "[]");
    let screen = lab.asm(&format!("{resource} list")).on_terminal().exits(0);
    let mut lines = screen.lines().map(str::to_owned);
    let lines = [(); 2].map(|()| lines.next().unwrap());
    assert!(lines.iter().all(|it| it.chars().count() <= 80), "{screen}");
    lines
}

#[test]
fn a_device_keeps_its_name_its_state_and_its_health() {
    for (tag, state, name) in [
        ("7XK2Q12", "READY", "7XK2Q12"),
        (TAG, "UPDATE_FAILED", TAG),
        (TAG, "PENDING_CONFIGURATION_TEMPLATE", &TAG[..39]),
    ] {
        let device = json!({
            "refId": ID, "serviceTag": tag, "deviceType": "SoftwareOnlyServer", "model": "PowerEdge R740xd vSAN Ready Node",
            "ipAddress": "172.116.119.103", "state": state, "health": "YELLOW", "compliance": "NONCOMPLIANT",
        });
        let [_, row] = table("managed-device", "GET /ManagedDevice", &device);
        for words in [name, state, "YELLOW"] {
            assert_has(&row, words);
        }
    }
}

#[test]
fn every_table_keeps_its_name_and_its_status() {
    let (name, text) = ("Two-node ESXi cluster, east", "long ".repeat(30));
    let item = json!({
        "id": ID, "refId": ID, "name": name, "serviceTag": name, "deploymentName": name, "templateName": name,
        "groupName": name, "userName": name, "state": "available", "status": "in_progress", "health": "GREEN",
        "deploymentHealthStatusType": "green", "powerState": "ON", "model": text, "description": text,
        "sourceLocation": text, "sourcePath": text, "statusMessage": text, "createdBy": text, "email": text,
    });
    for (resource, route, headers) in [
        ("add-on-module", "AddOnModule", "name"),
        ("chassis", "Chassis", "serviceTag health"),
        ("deployment", "Deployment", "name status health"),
        ("device-group", "DeviceGroup", "name"),
        ("discovery-request", "DiscoveryRequest", "id status"),
        ("firmware-repository", "FirmwareRepository", "name state"),
        ("network", "Network", "name type vlanId"),
        ("os-repository", "OSRepository", "name state"),
        ("server", "Server", "serviceTag powerState health"),
        ("service-template", "ServiceTemplate", "name draft"),
        ("user", "User", "userName role"),
    ] {
        let [header, row] = table(resource, &format!("GET /{route}"), &item);
        assert!(
            headers
                .split(' ')
                .all(|it| header.split(' ').any(|shown| shown == it)),
            "{header}"
        );
        assert_has(&row, if headers.starts_with("id") { ID } else { name });
    }
}

#[test]
fn a_shortened_header_names_its_column() {
    let lab = Lab::new();
    let screen = lab.asm("credential list").on_terminal().exits(0);
    assert_has(&screen, "label  ");
    let words = "credential list --filter type=serverCredential --filter label!~x --sort label --columns label";
    assert_has(&lab.asm(words).text(), "Dell PowerEdge Default");
}

#[test]
fn a_pipe_gets_every_column_in_order() {
    let text = Lab::new().asm("managed-device list -o table").text();
    let header = Vec::from_iter(text.lines().next().unwrap().split_whitespace()).join(" ");
    assert_eq!(
        header,
        "refId serviceTag deviceType model ipAddress state health compliance"
    );
}
