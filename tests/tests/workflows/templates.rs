//! The handwritten conveniences for templates.

use asm_generated::models::{Deployment, ServiceTemplate};
use asm_generated::{ErrorKind, Model};
use asm_sim::{Fault, Reply};
use serde_json::{Value, json};

use crate::start;

fn template() -> ServiceTemplate {
    let json = r#"{"unknown": 1.50, "components": [
        {"id": "c1", "name": "Server", "resources": [{"id": "asm::server", "parameters": [
            {"id": "os_host_name", "requiredAtDeployment": true, "value": " "},
            {"id": "ip_source", "requiredAtDeployment": true, "value": "dhcp"},
            {"id": "ip", "requiredAtDeployment": true,
             "dependencyTarget": "ip_source", "dependencyValue": "manual,static"},
            {"id": "gateway", "requiredAtDeployment": true,
             "dependencies": [{"dependencyTarget": "ip_source", "dependencyValue": "static"}]},
            {"id": "orphan", "requiredAtDeployment": true,
             "dependencyTarget": "absent", "dependencyValue": "true"},
            {"id": "comment", "required": true}]}]},
        {"id": "c2", "name": "Server"}]}"#;
    ServiceTemplate::from_json(json).unwrap()
}

fn missing(template: &ServiceTemplate) -> Vec<String> {
    template
        .missing_settings()
        .into_iter()
        .map(|it| it.id)
        .collect()
}

#[test]
fn missing_settings_follow_their_dependencies() {
    let mut template = template();
    assert_eq!(missing(&template), ["os_host_name", "orphan"]);
    template
        .set_setting("c1", "asm::server", "ip_source", "static")
        .unwrap();
    assert_eq!(
        missing(&template),
        ["os_host_name", "ip", "gateway", "orphan"]
    );
}

/// A required setting that is switched on while `target` is `on`.
fn dependent(id: &str, value: &str, target: &str) -> Value {
    json!({"id": id, "value": value, "requiredAtDeployment": true,
           "dependencies": [{"dependencyTarget": target, "dependencyValue": "on"}]})
}

fn missing_among(resources: &[&[Value]]) -> Vec<String> {
    let resources = resources.iter().enumerate();
    let resources = resources.map(|(id, it)| json!({"id": id.to_string(), "parameters": it}));
    let json = json!({"components": [{"resources": Vec::from_iter(resources)}]});
    missing(&ServiceTemplate::from_json(&json.to_string()).unwrap())
}

#[test]
fn a_switch_at_the_far_end_of_a_chain_decides() {
    for (switch, expected) in [("on", &["last"][..]), ("off", &[])] {
        // Long enough to overflow the stack if the chain were followed by recursion.
        let links = (0..20_000).map(|it| dependent(&it.to_string(), "on", &(it + 1).to_string()));
        let mut chain = Vec::from_iter(links);
        chain.push(dependent("last", "", "0"));
        chain.push(json!({"id": "20000", "value": switch}));
        assert_eq!(missing_among(&[&chain]), expected);
    }
}

#[test]
fn a_cycle_is_on_unless_one_of_its_links_is_off() {
    for (value, expected) in [("on", &["needed"][..]), ("off", &[])] {
        let cycle = [
            dependent("needed", "", "a"),
            dependent("a", "on", "b"),
            dependent("b", "on", "c"),
            dependent("c", value, "a"),
            dependent("itself", "", "itself"),
        ];
        assert_eq!(missing_among(&[&cycle]), expected);
    }
}

#[test]
fn a_dependency_looks_in_its_own_resource_first() {
    let switch = |value| json!({"id": "switch", "value": value});
    let needed = dependent("needed", "", "switch");
    let found = missing_among(&[&[switch("off")], &[needed.clone(), switch("on")]]);
    assert_eq!(found, ["needed"]);
    assert!(missing_among(&[&[switch("off")], &[needed]]).is_empty());
}

#[test]
fn a_host_name_template_replaces_the_host_name_and_nothing_else() {
    let required = |id| json!({"id": id, "requiredAtDeployment": true});
    for id in ["os_host_name_template", "hostname_template"] {
        let with = |pattern| {
            let pattern = json!({"id": id, "value": pattern});
            missing_among(&[&[required("os_host_name"), required("other"), pattern]])
        };
        assert_eq!(with("node${num}"), ["other"]);
        assert_eq!(with(" "), ["os_host_name", "other"]);
    }
}

#[tokio::test]
async fn a_check_names_all_that_is_missing_at_once() {
    let (asm, _simulator) = start();
    let templates = asm.service_template();
    let template = templates
        .find_by_name("Two-node ESXi cluster")
        .await
        .unwrap();
    let error = template.check_settings().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidInput);
    assert_eq!(
        error.to_string(),
        "4 settings need a value: \
         Server 1 / asm::server / os_host_name; Server 1 / asm::server / admin_password; \
         Server 2 / asm::server / os_host_name; Server 2 / asm::server / admin_password"
    );
    let secrets = template
        .missing_settings()
        .into_iter()
        .map(|it| it.is_secret);
    assert_eq!(Vec::from_iter(secrets), [false, true, false, true]);
}

#[test]
fn a_missing_setting_says_how_to_set_it() {
    let mut template = template();
    assert_eq!(
        template.missing_settings()[0].to_string(),
        "Server / asm::server / os_host_name"
    );
    for it in template.missing_settings() {
        template
            .set_setting(&it.component, &it.resource, &it.id, "x")
            .unwrap();
    }
    assert_eq!(template.missing_settings(), []);
}

#[test]
fn a_wrong_address_names_the_nearest_and_changes_nothing() {
    let cases = [
        (
            ["c1", "asm::server", "os_hostname"],
            r#"no setting "os_hostname"; the nearest is "os_host_name""#,
        ),
        (
            ["c1", "asm:server", "ip"],
            r#"no resource "asm:server"; the nearest is "asm::server""#,
        ),
        (
            ["Sever", "asm::server", "ip"],
            r#"no component "Sever"; the nearest is "Server""#,
        ),
        (
            ["Server", "asm::server", "ip"],
            r#"has 2 components called "Server""#,
        ),
        (
            ["c2", "asm::server", "ip"],
            r#"the component "c2" has no resource"#,
        ),
    ];
    for ([component, resource, id], expected) in cases {
        let mut edited = template();
        let error = edited
            .set_setting(component, resource, id, "x")
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidInput);
        assert!(error.to_string().contains(expected), "{error}");
        assert_eq!(edited, template());
    }
}

#[test]
fn a_deployment_carries_the_whole_template() {
    let json = template().into_deployment("Web").to_json().unwrap();
    assert!(json.contains("1.50"), "{json}");
    let deployment = Deployment::from_json(&json).unwrap();
    assert_eq!(deployment.service_template.as_deref(), Some(&template()));
}

#[tokio::test]
async fn a_template_is_found_by_its_exact_name() {
    let (asm, _simulator) = start();
    let templates = asm.service_template();
    let with_comma = template().with_template_name("Web, small");
    templates.create(&with_comma).send().await.unwrap();
    assert_eq!(
        templates
            .find_by_name("Web, small")
            .await
            .unwrap()
            .components()
            .len(),
        2
    );
    assert!(
        templates
            .find_by_name_blocking("Two-node ESXi cluster")
            .is_ok()
    );

    let error = templates
        .find_by_name("Two-node ESX cluster")
        .await
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotFound);
    assert!(
        error
            .to_string()
            .contains(r#"nearest is "Two-node ESXi cluster""#),
        "{error}"
    );
}

#[tokio::test]
async fn two_templates_of_one_name_are_not_chosen_between() {
    let (asm, simulator) = start();
    let twins = r#"[{"id": "1", "templateName": "A"}, {"id": "2", "templateName": "A"}]"#;
    let reply = Fault::reply(Reply::new(200).json(twins));
    simulator
        .inject(reply.on("GET /ServiceTemplate").times(1))
        .unwrap();
    let error = asm.service_template().find_by_name("A").await.unwrap_err();
    assert!(
        error.to_string().contains("use one of their ids: 1, 2"),
        "{error}"
    );
}
