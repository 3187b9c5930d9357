//! Which settings of a template must have a value before it can be deployed.

use std::borrow::Cow;

use asm_sim_engine::body::{items, text};
use serde_json::Value;

const HOST_NAME: &str = "os_host_name";
const HOST_NAME_TEMPLATE: &str = "os_host_name_template";

struct Setting<'a> {
    /// The position of its resource in the component.
    resource: usize,
    json: &'a Value,
}

/// The ids of a component's settings that are required, in force and empty.
pub(super) fn missing(component: &Value) -> Vec<Cow<'_, str>> {
    let resources = items(&component["resources"]).iter().enumerate();
    let settings = Vec::from_iter(resources.flat_map(|(resource, json)| {
        let parameters = items(&json["parameters"]).iter();
        parameters.map(move |json| Setting { resource, json })
    }));
    let generates_host_name = settings
        .iter()
        .any(|setting| setting.json["id"] == HOST_NAME_TEMPLATE && !setting.is_empty());
    let is_missing = |setting: &Setting| {
        setting.json["requiredAtDeployment"] == true
            && setting.is_empty()
            && !(generates_host_name && setting.json["id"] == HOST_NAME)
    };
    let judged = settings.iter().zip(in_force(&settings));
    judged
        .filter(|(setting, is_in_force)| *is_in_force && is_missing(setting))
        .map(|(setting, _)| text(&setting.json["id"]))
        .collect()
}

/// The value of a component's setting. It is empty if there is no such setting.
pub(super) fn value<'a>(component: &'a Value, id: &str) -> Cow<'a, str> {
    let resources = items(&component["resources"]).iter();
    let mut settings = resources.flat_map(|resource| items(&resource["parameters"]));
    let found = settings.find(|setting| setting["id"] == id);
    found
        .map(|setting| text(&setting["value"]))
        .unwrap_or_default()
}

/// Whether each setting is in force. One that is off switches off all that depend on it.
///
/// A dependency on an absent setting switches nothing off: a recorded deployment has host names that
/// depend on one.
fn in_force(settings: &[Setting]) -> Vec<bool> {
    let mut dependents = vec![Vec::new(); settings.len()];
    let mut switched_off = Vec::new();
    for (position, setting) in settings.iter().enumerate() {
        for dependency in setting.dependencies() {
            let Some(target) = setting.find(&dependency["dependencyTarget"], settings) else {
                continue;
            };
            dependents[target].push(position);
            let value = text(&settings[target].json["value"]);
            let switching = text(&dependency["dependencyValue"]);
            if !switching
                .split(',')
                .any(|option| option.trim() == value.trim())
            {
                switched_off.push(position);
            }
        }
    }
    let mut in_force = vec![true; settings.len()];
    while let Some(position) = switched_off.pop() {
        in_force[position] = false;
        // Moving the dependents out visits each only once, even in a cycle.
        switched_off.append(&mut dependents[position]);
    }
    in_force
}

impl Setting<'_> {
    fn is_empty(&self) -> bool {
        text(&self.json["value"]).trim().is_empty()
    }

    /// ASM writes one dependency into the setting itself, and its successor writes a list.
    fn dependencies(&self) -> impl Iterator<Item = &Value> {
        let all = items(&self.json["dependencies"]).iter().chain([self.json]);
        all.filter(|dependency| !text(&dependency["dependencyTarget"]).is_empty())
    }

    /// The position of the setting with this id. Ids repeat across resources, so its own resource wins.
    fn find(&self, id: &Value, settings: &[Self]) -> Option<usize> {
        let named = (0..settings.len()).filter(|&at| settings[at].json["id"] == *id);
        named.min_by_key(|&at| settings[at].resource != self.resource)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// A required setting with its dependencies, each a target and its switching values.
    fn setting(id: &str, value: &str, dependencies: &[(&str, &str)]) -> Value {
        let dependencies = dependencies
            .iter()
            .map(|(target, values)| json!({"dependencyTarget": target, "dependencyValue": values}));
        json!({
            "id": id,
            "value": value,
            "requiredAtDeployment": true,
            "dependencies": Vec::from_iter(dependencies),
        })
    }

    fn missing_among(settings: &[Value]) -> String {
        missing(&json!({"resources": [{"parameters": settings}]})).join(" ")
    }

    #[test]
    fn a_chain_is_in_force_only_if_every_link_is() {
        let chain = |source| {
            missing_among(&[
                setting("address", "", &[("address_source", "manual")]),
                setting("address_source", "manual", &[("source", "static, manual")]),
                setting("source", source, &[]),
            ])
        };
        assert_eq!(chain("manual"), "address");
        assert_eq!(chain("automatic"), "");
    }

    #[test]
    fn every_dependency_must_hold() {
        let with_role = |role| {
            missing_among(&[
                setting("repository", "", &[("os", "redhat"), ("role", "storage")]),
                setting("os", "redhat", &[]),
                setting("role", role, &[]),
            ])
        };
        assert_eq!(with_role("storage"), "repository");
        assert_eq!(with_role("compute"), "");
    }

    #[test]
    fn a_dependency_in_the_setting_itself_looks_in_its_own_resource_first() {
        let mut address = setting("address", "", &[]);
        address["dependencyTarget"] = "source".into();
        address["dependencyValue"] = "manual".into();
        let other = json!({"parameters": [setting("source", "dhcp", &[])]});
        let own = json!({"parameters": [address, setting("source", "manual", &[])]});
        assert_eq!(missing(&json!({"resources": [other, own]})), ["address"]);
        let alone = json!({"parameters": [address]});
        assert!(missing(&json!({"resources": [other, alone]})).is_empty());
    }

    #[test]
    fn an_absent_target_switches_nothing_off_and_a_cycle_ends() {
        assert_eq!(missing_among(&[setting("a", " ", &[("absent", "x")])]), "a");
        let cycle = [
            setting("a", "", &[("b", "x")]),
            setting("b", "x", &[("a", "x")]),
        ];
        assert_eq!(missing_among(&cycle), "");
    }

    #[test]
    fn a_host_name_template_stands_in_for_the_host_name_only() {
        let with_template = |template| {
            missing_among(&[
                setting(HOST_NAME, "", &[]),
                setting("admin_password", "", &[]),
                json!({"id": HOST_NAME_TEMPLATE, "value": template}),
            ])
        };
        assert_eq!(with_template("node${num}"), "admin_password");
        assert_eq!(with_template(""), "os_host_name admin_password");
    }
}
