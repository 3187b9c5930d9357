//! What a file may say about the components and settings of a template.

use serde_json::{Value, json};

use super::settings;
use crate::support::Lab;

const TEMPLATE: &str = "\
format: 1
templates:
- templateName: Pair
  components:
  - id: one
    name: Server 1
    type: SERVER
    resources:
    - id: asm::server
      parameters:
      - {id: target_boot_device, type: ENUMERATED, value: SD, options: [{name: SD card, value: SD}, {value: HD}]}
      - {id: migrate, type: BOOLEAN, value: 'false'}
      - {id: cores, type: INTEGER, min: 1, max: 8, value: '2'}
      - {id: title, type: STRING, readOnly: true, value: one}
      - {id: spare, type: STRING, dependencyTarget: migrate, dependencyValue: 'true'}
      - {id: os_host_name, type: STRING, value: one}
  - id: two
    name: Server 2
    type: SERVER
    resources: [{id: 'asm::server', parameters: [{id: os_host_name, type: STRING, value: two}]}]
";

fn with_template() -> Lab {
    let lab = Lab::new();
    lab.apply(TEMPLATE, "--yes").exits(0);
    lab.calls();
    lab
}

/// The first component is on line 5.
fn with_components(components: &[&str]) -> String {
    format!(
        "format: 1\ntemplates:\n- templateName: Pair\n  components:\n  - {}\n",
        components.join("\n  - ")
    )
}

/// The first setting is on line 6.
fn with_settings(settings: &[&str]) -> String {
    let settings = settings.join(",\n     ");
    with_components(&[&format!(
        "{{name: Server 1, resources: [{{id: 'asm::server', parameters: [\n     {settings}]}}]}}"
    )])
}

#[test]
fn a_name_that_the_template_lacks_is_refused_with_the_nearest() {
    let lab = with_template();
    let site = with_settings(&[
        "{id: target_boot_devise, value: HD}",
        "{id: migrat, type: BOOLEAN, value: 'true'}",
        "{id: colour, value: red}",
    ]);
    let expected = [
        (
            6,
            "[target_boot_devise]: there is no such setting; did you mean `target_boot_device`?",
        ),
        (7, "did you mean `migrate`?"),
        (8, "a new one needs its `id` and `type`"),
    ];
    lab.refuses(&site, &expected);
    for (component, words) in [
        ("{id: Server 2}", "give it once, and as `name`"),
        ("{name: server 2, instances: 2}", "did you mean `Server 2`?"),
        (
            "{id: other, name: server 2, type: SERVER}",
            "did you mean `Server 2`?",
        ),
        ("{name: Sever 2, type: SERVER}", "did you mean `Server 2`?"),
        (
            "{id: two, resources: [{id: 'asm::sever', parameters: [{id: a}]}]}",
            "did you mean `asm::server`?",
        ),
    ] {
        lab.refuses(&with_components(&[component]), &[(5, words)]);
    }
}

#[test]
fn a_value_gets_the_checks_of_deploy() {
    let lab = with_template();
    let site = with_settings(&[
        "{id: migrate, value: maybe}",
        "{id: target_boot_device, value: USB}",
        "{id: cores, value: 9}",
        "{id: title, value: mine}",
        "{id: spare, value: x}",
        "{id: os_host_name, value: two}",
    ]);
    let expected = [
        (6, r#""maybe" is not true or false"#),
        (7, r#""USB" is not one of "SD card", "HD""#),
        (8, "is above 8"),
        (9, "read-only"),
        (10, "switched off"),
        (11, "each server needs a value of its own"),
    ];
    lab.refuses(&site, &expected);
    lab.refuses(
        &with_settings(&["{id: migrate, value: yes}"]),
        &[(6, r#"must be written as "true""#)],
    );
    lab.refuses(
        &TEMPLATE.replace("value: SD,", "value: USB,"),
        &[(11, "is not one of")],
    );
    Lab::new().refuses(
        &TEMPLATE.replace("'false'", "maybe"),
        &[(12, "is not true or false")],
    );

    let right = [
        "{id: migrate, value: true}",
        "{id: spare, value: x}",
        "{id: cores, value: 8}",
    ];
    lab.apply(&with_settings(&right), "--yes").exits(0);
    assert_eq!(
        settings(&mut lab.named("service-template", "Pair"))[1]["value"],
        "true"
    );
}

#[test]
fn a_whole_component_or_setting_can_be_added() {
    let lab = with_template();
    let components = [
        "{name: Server 3, type: SERVER, resources: [{id: 'asm::server', parameters: [{id: a, value: b}]}]}",
        "{id: b, name: Server B, type: SERVER}",
    ];
    lab.apply(&with_components(&components), "--yes").exits(0);
    lab.apply(
        &with_settings(&["{id: colour, type: STRING, value: red}"]),
        "--yes",
    )
    .exits(0);
    let mut template = lab.named("service-template", "Pair");
    assert_eq!(template["components"].as_array().unwrap().len(), 4);
    assert_eq!(settings(&mut template)[6]["value"], "red");
}

#[test]
fn an_export_restores_values_that_nobody_could_set() {
    let old = with_template();
    let odd = ["USB", "maybe", "99", "renamed", "unused", "one"];
    old.alter("service-template", "Pair", |template| {
        for (setting, value) in settings(template).iter_mut().zip(odd) {
            setting["value"] = json!(value);
        }
    });
    let site = old.asm("export").text();
    old.apply(&site, "--exit-code").exits(0);
    for new in [Lab::new(), with_template()] {
        new.apply(&site, "--yes").exits(0);
        let mut template = new.named("service-template", "Pair");
        let values = settings(&mut template)
            .iter()
            .map(|setting| setting["value"].clone());
        assert_eq!(Value::from_iter(values), json!(odd));
    }
}
