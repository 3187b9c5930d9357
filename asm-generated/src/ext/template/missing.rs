//! Works out which settings still need a value.

use std::collections::HashMap;
use std::fmt;

use super::has_value;
use super::per_server::HOST_NAME;
use crate::models::{
    ServiceTemplate, ServiceTemplateCategory, ServiceTemplateComponent, ServiceTemplateSetting,
};
use crate::{__private as rt, Error};

/// Settings with a pattern such as `node${num}`, from which the appliance makes the host name.
/// PowerFlex Manager 3.6 documents the second.
const HOST_NAME_TEMPLATES: [&str; 2] = ["os_host_name_template", "hostname_template"];

/// A setting that must be filled in before its template is deployed.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct MissingSetting {
    /// The id of its component, or the component's name if it has no id.
    pub component: String,
    /// The name of its component, for display.
    pub component_name: Option<String>,
    /// The id of its resource, such as `asm::server`.
    pub resource: String,
    /// Its own id, such as `os_host_name`.
    pub id: String,
    /// Its label, for display.
    pub display_name: Option<String>,
    /// Whether it is a password, which a prompt should not echo.
    pub is_secret: bool,
}

impl fmt::Display for MissingSetting {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let component = self.component_name.as_ref().unwrap_or(&self.component);
        let place = format!("{component} / {} / {}", self.resource, self.id);
        formatter.write_str(&rt::printable(&place))
    }
}

impl ServiceTemplate {
    /// The settings that are marked `requiredAtDeployment`, are switched on, and have no value.
    ///
    /// A setting is switched on if each setting that it depends on has a matching value and is
    /// itself switched on. So filling in one setting can make others missing: ask again afterwards.
    /// A server with a host name template needs no `os_host_name`.
    ///
    /// These rules are inferred from recorded templates, and an appliance may apply others.
    #[inline]
    pub fn missing_settings(&self) -> Vec<MissingSetting> {
        let mut missing = Vec::new();
        for input in self.inputs() {
            if input.is_missing() {
                let (component, setting) = (input.component(), input.setting());
                missing.push(MissingSetting {
                    component: component
                        .id()
                        .or(component.name())
                        .unwrap_or_default()
                        .to_owned(),
                    component_name: component.name.clone(),
                    resource: input.resource.id.clone().unwrap_or_default(),
                    id: setting.id.clone().unwrap_or_default(),
                    display_name: setting.display_name.clone(),
                    is_secret: input.is_secret(),
                });
            }
        }
        missing
    }

    /// Checks that there are no [`missing_settings`](Self::missing_settings). It sends nothing.
    ///
    /// # Errors
    ///
    /// `InvalidInput`, naming every missing setting.
    #[inline]
    pub fn check_settings(&self) -> Result<(), Error> {
        let missing = Vec::from_iter(self.missing_settings().iter().map(ToString::to_string));
        let subject = match missing.len() {
            0 => return Ok(()),
            1 => "1 setting needs".to_owned(),
            count => format!("{count} settings need"),
        };
        let list = missing.join("; ");
        Err(rt::invalid_input(format!("{subject} a value: {list}")))
    }
}

/// One of a component's settings, with the resource that holds it.
pub(super) type Entry<'a> = (&'a ServiceTemplateCategory, &'a ServiceTemplateSetting);

#[inline]
pub(super) fn entries_of(component: &ServiceTemplateComponent) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    for resource in component.resources() {
        for setting in resource.parameters() {
            entries.push((resource, setting));
        }
    }
    entries
}

/// For each entry, whether it is required and empty. It may still be switched off.
#[inline]
pub(super) fn needs_value(entries: &[Entry<'_>]) -> Vec<bool> {
    let generates_host_name = entries.iter().any(|(_, setting)| {
        has_value(setting) && HOST_NAME_TEMPLATES.contains(&setting.id().unwrap_or_default())
    });
    let needs = entries.iter().map(|(_, setting)| {
        let is_generated = generates_host_name && setting.id() == Some(HOST_NAME);
        setting.required_at_deployment == Some(true) && !has_value(setting) && !is_generated
    });
    needs.collect()
}

/// For each entry, whether it is switched on.
///
/// A dependency on a setting that the component lacks is ignored. In the recorded deployment,
/// `os_host_name` has such a dependency and is filled in all the same.
#[inline]
pub(super) fn switched_on(entries: &[Entry<'_>]) -> Vec<bool> {
    // Two resources can have a setting with the same id. A dependency looks in its own resource first.
    let (mut in_resource, mut in_component) = (HashMap::new(), HashMap::new());
    for (position, (resource, setting)) in entries.iter().enumerate().rev() {
        in_resource.insert((resource.id(), setting.id()), position);
        in_component.insert(setting.id(), position);
    }

    let mut dependents = vec![Vec::new(); entries.len()];
    let mut to_switch_off = Vec::new();
    for (position, (resource, setting)) in entries.iter().enumerate() {
        for (id, values) in dependencies(setting) {
            let own = in_resource.get(&(resource.id(), Some(id)));
            let Some(&target) = own.or(in_component.get(&Some(id))) else {
                continue;
            };
            let actual = entries[target].1.value().unwrap_or_default().trim();
            if values.split(',').any(|it| it.trim() == actual) {
                dependents[target].push(position);
            } else {
                to_switch_off.push(position);
            }
        }
    }

    let mut is_on = vec![true; entries.len()];
    while let Some(position) = to_switch_off.pop() {
        // Each setting is switched off at most once, so a cycle of dependencies cannot loop forever.
        if std::mem::replace(&mut is_on[position], false) {
            to_switch_off.extend(&dependents[position]);
        }
    }
    is_on
}

/// The id of each setting that this one depends on, with the comma-separated values that switch it on.
#[inline]
pub(super) fn dependencies(setting: &ServiceTemplateSetting) -> Vec<(&str, &str)> {
    let mut all = Vec::new();
    for listed in setting.dependencies() {
        all.extend(listed.dependency_target().zip(listed.dependency_value()));
    }
    all.extend(setting.dependency_target().zip(setting.dependency_value()));
    all
}
