//! The helpers for templates, on bodies recorded from appliances. `ASM_CAPTURES` names their folder.

use std::path::Path;
use std::{env, fs};

use asm_generated::Model;
use asm_generated::models::{Deployment, ServiceTemplate};
use serde_json::{Value, json};

use crate::start;

const FIRST_SERVER: &str = "pfmc-k8s-20230809-160-1";

fn capture(file: &str) -> String {
    fs::read_to_string(Path::new(&env::var_os("ASM_CAPTURES").unwrap()).join(file)).unwrap()
}

fn deployment() -> Deployment {
    Deployment::from_json(&capture("powerflex-deployment.json")).unwrap()
}

fn missing(template: &ServiceTemplate) -> Vec<String> {
    Vec::from_iter(template.missing_settings().into_iter().map(|it| it.id))
}

/// Every scalar but null, with its path.
fn leaves(value: &Value, path: &str) -> Vec<(String, Value)> {
    match value {
        Value::Object(members) => (members.iter())
            .flat_map(|(name, it)| leaves(it, &format!("{path}/{name}")))
            .collect(),
        Value::Array(items) => (items.iter().enumerate())
            .flat_map(|(position, it)| leaves(it, &format!("{path}/{position}")))
            .collect(),
        Value::Null => Vec::new(),
        scalar => vec![(path.to_owned(), scalar.clone())],
    }
}

#[test]
#[cfg_attr(not(captures), ignore)]
fn a_deployment_that_an_appliance_accepted_lacks_nothing() {
    deployment()
        .template_mut()
        .unwrap()
        .check_settings()
        .unwrap();
}

#[test]
#[cfg_attr(not(captures), ignore)]
fn a_recorded_chain_switches_the_static_addresses_off() {
    let mut template = *deployment().service_template.unwrap();
    let mut set = |id, value| {
        template
            .set_setting(FIRST_SERVER, "asm::server", id, value)
            .unwrap();
        missing(&template)
    };
    assert_eq!(set("static_ip_value:LGLOU", ""), ["static_ip_value:LGLOU"]);
    // The address depends on `static_ip_source:LGLOU`, which is still `manual` but depends on this.
    assert!(set("ip_source", "automatic").is_empty());
}

#[test]
#[cfg_attr(not(captures), ignore)]
fn a_copy_of_a_recorded_server_has_what_its_siblings_share_and_nothing_of_its_own() {
    let (asm, _simulator) = start();
    let mut deployment = deployment();
    let error = asm.deployment().scale_up(&deployment).unwrap_err();
    assert!(error.to_string().contains("no new server"), "{error}");

    let template = deployment.template_mut().unwrap();
    let ids = template.repeat_server(FIRST_SERVER, 4).unwrap();
    assert_eq!(
        missing(template),
        [
            "os_host_name",
            "static_ip_value:PFlexManagement",
            "static_ip_value:LGLOU"
        ]
    );
    let json: Value = serde_json::from_str(&template.to_json().unwrap()).unwrap();
    assert_eq!(json["serverCount"], 4);
    let [cluster, original, sibling, _, copy] = &json["components"].as_array().unwrap()[..] else {
        panic!("expected five components");
    };
    assert_eq!(cluster["relatedComponents"][&ids[0]], copy["name"]);
    let mut dropped = Vec::new();
    for (path, value) in leaves(original, "") {
        let is_shared = sibling.pointer(&path) == Some(&value);
        let is_copied = copy.pointer(&path) == Some(&value);
        assert!(
            is_shared || !is_copied,
            "the copy has the original's {path}"
        );
        if is_shared && !is_copied && value != "" {
            dropped.push((path, value));
        }
    }
    // The servers happen to have the same disks. An address is listed with its network's id.
    dropped.retain(|(path, value)| {
        !path.contains("/scaleIODiskConfiguration/")
            && !path.contains("/networkIpAddressList/")
            && !value.to_string().contains("scaleIOStoragePoolDisks")
    });
    assert_eq!(dropped, []);
    for address in ["10.10.10.6", "10.1039.124"] {
        assert!(original.to_string().contains(address) && !copy.to_string().contains(address));
    }
    assert!(asm.deployment().scale_up(&deployment).is_ok());
}

#[test]
#[cfg_attr(not(captures), ignore)]
fn the_instances_of_a_recorded_template_count_as_servers() {
    let mut template =
        ServiceTemplate::from_json(&capture("powerflex-template-small.json")).unwrap();
    assert_eq!(template.counted_servers(), 3);
    template.repeat_server("Node (Software Only)", 4).unwrap();
    let servers = template
        .servers()
        .map(|it| (it.name().unwrap(), it.instances));
    assert_eq!(
        Vec::from_iter(servers),
        [
            ("Node (Software Only)", Some(3)),
            ("Node (Software Only)-2", Some(1))
        ]
    );
}

#[test]
#[cfg_attr(not(captures), ignore)]
fn a_copy_has_none_of_the_addresses_that_asm_assigned() {
    for year in [2014, 2015] {
        let file = capture(&format!("asm-network-configuration-{year}.json"));
        let recorded = &serde_json::from_str::<Value>(&file).unwrap()["networkConfiguration"];
        let json = json!({"components": [{"id": "a", "type": "SERVER", "resources": [{"parameters": [
            {"type": "NETWORKCONFIGURATION", "value": recorded.to_string()}]}]}]});
        let mut template = ServiceTemplate::from_json(&json.to_string()).unwrap();
        template.repeat_server("a", 2).unwrap();
        let copy = template.components()[1].resources()[0].parameters()[0].value();
        let copy: Value = serde_json::from_str(copy.unwrap()).unwrap();

        let (assigned, rest): (Vec<_>, Vec<_>) = (leaves(recorded, "").into_iter())
            .partition(|(path, _)| path.ends_with("Address") || path.ends_with("IQN"));
        assert!(!assigned.is_empty());
        assert_eq!(leaves(&copy, "").len(), rest.len());
        assert!(rest.iter().all(|(path, it)| copy.pointer(path) == Some(it)));
    }
}
