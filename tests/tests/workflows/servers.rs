//! Setting a value on every server, and repeating a server.

use std::collections::HashSet;

use asm_generated::models::ServiceTemplate;
use asm_generated::{Error, ErrorKind, Model};
use serde_json::{Value, json};

const NETWORK: &str = r#"{"future":1.50,"interfaces":[{"interfaces":[{"partitions":[
    {"networks":["n1"],"wwpn":"20:01","networkIpAddressList":[{"id":"n1","ipAddress":"10.0.0.7"}]}]}]}]}"#;

fn template() -> ServiceTemplate {
    let json = json!({"serverCount": 2, "components": [
        {"id": "a", "name": "Node", "type": "SERVER", "asmGUID": "device-7", "brownfield": true,
         "future": {"kept": true}, "relatedComponents": {"cluster": "Cluster"},
         "resources": [{"id": "os", "guid": "g1", "parameters": [
            {"id": "os_host_name", "value": "node-7", "requiredAtDeployment": true, "guid": "g2"},
            {"id": "password", "type": "PASSWORD", "value": "tulip"},
            {"id": "future_setting", "value": "kept", "future": 1},
            {"id": "network", "type": "NETWORKCONFIGURATION", "value": NETWORK}]}]},
        {"id": "b", "name": "Node-2", "type": "SERVER", "resources": [{"id": "os", "parameters": [
            {"id": "os_host_name", "value": "node-8"}, {"id": "password", "type": "PASSWORD"}]}]},
        {"id": "cluster", "name": "Cluster", "type": "CLUSTER",
         "relatedComponents": {"a": "Node", "b": "Node-2"},
         "associatedComponents": {"a": {"name": "Node", "order": "1"}},
         "resources": [{"id": "os", "parameters": [{"id": "password", "value": "own"}]}]},
        {"id": "volume", "type": "STORAGE", "relatedComponents": {"b": "Node-2"}}]});
    ServiceTemplate::from_json(&json.to_string()).unwrap()
}

fn as_json(template: &ServiceTemplate) -> Value {
    serde_json::from_str(&template.to_json().unwrap()).unwrap()
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(
    original: &ServiceTemplate,
    edit: impl FnOnce(&mut ServiceTemplate) -> Result<T, Error>,
    expected: &str,
) {
    let mut edited = original.clone();
    let error = edit(&mut edited).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
    assert!(error.to_string().contains(expected), "{error}");
    assert_eq!(&edited, original);
}

#[test]
fn a_value_is_set_on_the_servers_only() {
    let mut template = template();
    let mut expected = as_json(&template);
    template
        .set_on_every_server("os", "password", "rose")
        .unwrap();
    for server in [0, 1] {
        expected["components"][server]["resources"][0]["parameters"][1]["value"] = "rose".into();
    }
    assert_eq!(as_json(&template), expected);
}

#[test]
fn a_value_is_set_on_every_server_or_on_none() {
    let set = |id| move |it: &mut ServiceTemplate| it.set_on_every_server("os", id, "x");
    let lacking = r#"the component "Node-2" has no setting "future_setting""#;
    assert_refused(&template(), set("future_setting"), lacking);
    assert_refused(
        &template(),
        set("os_host_name"),
        "must differ between servers",
    );
    assert_refused(&ServiceTemplate::new(), set("password"), "no server");
    // Emptying it everywhere makes way for a host name template.
    let mut template = template();
    template
        .set_on_every_server("os", "os_host_name", "")
        .unwrap();
    assert_eq!(template.missing_settings().len(), 1);
}

#[test]
fn a_copy_keeps_all_but_what_belongs_to_one_machine() {
    let mut template = template();
    let mut expected = as_json(&template);
    let [id] = &template.repeat_server("Node", 3).unwrap()[..] else {
        panic!("expected one copy");
    };
    let network =
        r#"{"interfaces":[{"interfaces":[{"partitions":[{"networks":["n1"]}]}]}],"future":1.50}"#;
    expected["serverCount"] = 3.into();
    let components = expected["components"].as_array_mut().unwrap();
    components[2]["relatedComponents"][id] = "Node-3".into();
    components[2]["associatedComponents"][id] = json!({"name": "Node-3", "order": "1"});
    components.push(json!({
        "id": id, "name": "Node-3", "type": "SERVER", "brownfield": false, "cloned": true,
        "clonedFromId": "a", "future": {"kept": true}, "relatedComponents": {"cluster": "Cluster"},
        "resources": [{"id": "os", "parameters": [
            {"id": "os_host_name", "requiredAtDeployment": true},
            {"id": "password", "type": "PASSWORD", "value": "tulip"},
            {"id": "future_setting", "value": "kept", "future": 1},
            {"id": "network", "type": "NETWORKCONFIGURATION", "value": network}]}]}));
    assert_eq!(as_json(&template), expected);
    let missing = template
        .missing_settings()
        .into_iter()
        .map(|it| it.to_string());
    assert_eq!(Vec::from_iter(missing), ["Node-3 / os / os_host_name"]);
}

#[test]
fn a_template_that_came_in_xml_is_copied_in_the_same_way() {
    let mut template = ServiceTemplate::from_xml(&template().to_xml().unwrap()).unwrap();
    let ids = template.repeat_server("Node", 3).unwrap();
    let xml = template.to_xml().unwrap();
    // The copy's id is in the copy, and in the cluster's two maps.
    for (text, count) in [
        ("device-7", 1),
        ("node-7", 1),
        ("10.0.0.7", 1),
        ("tulip", 2),
        (&ids[0], 3),
    ] {
        assert_eq!(xml.matches(text).count(), count, "{text} in {xml}");
    }
}

#[test]
fn ids_and_names_stay_unique_even_if_the_random_numbers_repeat() {
    let mut template = template();
    let mut ids = Vec::new();
    for total in [10, 20, 20] {
        fastrand::seed(7);
        ids.extend(template.repeat_server("a", total).unwrap());
    }
    assert_eq!((ids.len(), template.servers().count()), (18, 20));
    let words = template.servers().flat_map(|it| [it.id(), it.name()]);
    assert_eq!(HashSet::<_>::from_iter(words).len(), 40);
    for id in ids {
        assert_eq!(
            Vec::from_iter(id.split('-').map(str::len)),
            [8, 4, 4, 4, 12]
        );
        assert!(&id[14..15] == "4" && "89ab".contains(&id[19..20]), "{id}");
    }
}

#[test]
fn a_repetition_that_cannot_work_changes_nothing() {
    for (server, total, expected) in [
        ("Nod", 3, r#"the nearest is "Node""#),
        ("Cluster", 3, "is not a server"),
        ("Node", 1, "the template has 2"),
        ("Node", usize::MAX, "at most 1000"),
    ] {
        assert_refused(&template(), |it| it.repeat_server(server, total), expected);
    }
    let mut damaged = template();
    damaged
        .set_setting("a", "os", "network", &NETWORK[..90])
        .unwrap();
    let expected = r#"cannot be removed from the setting "network""#;
    assert_refused(&damaged, |it| it.repeat_server("a", 3), expected);
}
