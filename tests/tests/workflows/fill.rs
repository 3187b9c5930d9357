//! Filling a template from values.

use asm_generated::Model;
use asm_generated::ext::SettingValue;
use asm_generated::models::ServiceTemplate;
use serde_json::{Value, json};

fn template(settings: Value) -> ServiceTemplate {
    let server = |id| {
        let resources = json!([
            {"id": "asm::server", "parameters": settings},
            {"id": "asm::idrac", "parameters": [{"id": "ensure"}]},
        ]);
        json!({"id": id, "name": "Node", "type": "SERVER", "resources": resources})
    };
    let template = json!({"components": [server("a"), server("b")]});
    ServiceTemplate::from_json(&template.to_string()).unwrap()
}

fn values(template: &ServiceTemplate, key: &str) -> Vec<String> {
    let inputs = template.inputs().into_iter().filter(|it| it.key() == key);
    Vec::from_iter(inputs.map(|it| it.setting().value().unwrap_or_default().to_owned()))
}

/// The stored value, or the error.
fn fill_one(mut setting: Value, text: &str) -> String {
    setting["id"] = "x".into();
    let mut template = template(json!([setting]));
    match template.fill(&[SettingValue::new("x", text)]) {
        Ok(()) => values(&template, "x").remove(0),
        Err(error) => error
            .to_string()
            .replace("cannot fill the template: x: ", ""),
    }
}

#[test]
fn a_value_must_fit_its_setting() {
    let twins =
        json!({"options": [{"name": "Pool", "value": "1"}, {"name": "Pool", "value": "2"}]});
    let possible = json!({"possibleValues": ["sd"], "possibleValuesDisplayName": ["SD card"]});
    for (setting, text, expected) in [
        (json!({"type": "BOOLEAN"}), "No", "false"),
        (
            json!({"type": "BOOLEAN"}),
            "1",
            "\"1\" is not true or false",
        ),
        (json!({"type": "INTEGER", "min": 0, "max": 0}), "+070", "70"),
        (
            json!({"type": "INTEGER", "min": 10}),
            "9",
            "\"9\" is below 10",
        ),
        (
            json!({"type": "INTEGER"}),
            "1.5",
            "\"1.5\" is not a whole number",
        ),
        (
            json!({"type": "PASSWORD", "maxLength": 3}),
            "long",
            "the value is longer than 3 characters",
        ),
        (
            json!({"type": "NETWORKCONFIGURATION"}),
            "eth0",
            "\"eth0\" is not a network configuration in JSON",
        ),
        (json!({"readOnly": true, "value": "same"}), "same", "same"),
        (possible, "sd CARD", "sd"),
        (twins.clone(), "2", "2"),
        (
            twins,
            "Pool",
            "\"Pool\" names several choices; give one of their values: 1, 2",
        ),
    ] {
        assert_eq!(fill_one(setting, text), expected);
    }
}

#[test]
fn a_value_for_one_component_wins_and_ambiguous_names_are_refused() {
    let mut template = template(json!([{"id": "ensure"}, {"id": "image"}]));
    let before = template.clone();
    let image = SettingValue::new("image", "own");
    let error = template.fill(&[
        image.clone().on("Node"),
        SettingValue::new("ensure", "x"),
        image.clone(),
    ]);
    let error = error.unwrap_err().to_string();
    assert!(error.contains("use an id: a, b"), "{error}");
    assert!(
        error.contains("write asm::server/ensure or asm::idrac/ensure"),
        "{error}"
    );
    assert_eq!(template, before);

    let all = [
        image.on("b"),
        SettingValue::new("image", "usual"),
        SettingValue::new("asm::idrac/ensure", "x"),
    ];
    template.fill(&all).unwrap();
    assert_eq!(values(&template, "image"), ["usual", "own"]);
    assert_eq!(values(&template, "asm::server/ensure"), ["", ""]);
}

#[test]
fn a_value_that_would_be_ignored_or_shared_is_refused() {
    let mut template = template(json!([
        {"id": "os_host_name"},
        {"id": "source", "value": "dhcp"},
        {"id": "gateway", "dependencyTarget": "source", "dependencyValue": "static,manual"},
    ]));
    let gateway = SettingValue::new("gateway", "10.0.0.1");
    let error = template.fill(&[gateway.clone(), SettingValue::new("os_host_name", "web")]);
    let error = error.unwrap_err().to_string();
    assert!(
        error.contains("applies only if source is static or manual"),
        "{error}"
    );
    assert!(
        error.contains("each server needs a value of its own"),
        "{error}"
    );
    template
        .fill(&[gateway, SettingValue::new("source", "static").on("a")])
        .unwrap();
}

#[test]
fn instances_get_components_of_their_own_only_if_they_need_values_of_their_own() {
    for (is_required, components) in [(true, 4), (false, 2)] {
        let mut template =
            template(json!([{"id": "os_host_name", "requiredAtDeployment": is_required}]));
        template.components.as_mut().unwrap()[0].instances = Some(3);
        let shared = template.fill(&[SettingValue::new("os_host_name", "web").on("a")]);
        assert!(
            shared
                .unwrap_err()
                .to_string()
                .contains("stands for 3 servers")
        );
        template.split_instances().unwrap();
        assert_eq!(
            (template.components().len(), template.counted_servers()),
            (components, 4)
        );
    }
}

#[test]
fn the_mask_of_a_secret_is_no_value() {
    let password =
        json!({"id": "x", "type": "PASSWORD", "requiredAtDeployment": true, "value": "******"});
    assert_eq!(template(json!([password])).missing_settings().len(), 2);
    assert!(fill_one(password, "****").contains("is a mask"));
    assert_eq!(fill_one(json!({"type": "STRING"}), "****"), "****");
}
