//! A template's settings as a form: what each is called, and whether it needs a value.

use std::collections::HashMap;

use super::missing::{dependencies, entries_of, needs_value, switched_on};
use super::per_server;
use crate::models::{
    ServiceTemplate, ServiceTemplateCategory, ServiceTemplateComponent, ServiceTemplateSetting,
    ServiceTemplateSettingType as SettingType,
};

/// One setting of a template, from [`ServiceTemplate::inputs`].
#[derive(Clone, Debug)]
pub struct TemplateInput<'a> {
    component: &'a ServiceTemplateComponent,
    component_key: &'a str,
    pub(super) resource: &'a ServiceTemplateCategory,
    setting: &'a ServiceTemplateSetting,
    key: String,
    is_switched_on: bool,
    is_missing: bool,
    /// The positions of its component, its resource and itself.
    pub(super) position: [usize; 3],
}

impl ServiceTemplate {
    /// Every setting in order, with the keys by which [`fill`](Self::fill) knows it.
    #[inline]
    pub fn inputs(&self) -> Vec<TemplateInput<'_>> {
        let mut inputs = Vec::new();
        for (at, key) in component_keys(self).into_iter().enumerate() {
            add_inputs(&mut inputs, &self.components()[at], key, at);
        }
        inputs
    }
}

/// For each component its name, or its id if another component has that name or id.
#[inline]
pub(super) fn component_keys(template: &ServiceTemplate) -> Vec<&str> {
    let mut uses = HashMap::<Option<&str>, usize>::new();
    for component in template.components() {
        *uses.entry(component.id()).or_default() += 1;
        *uses.entry(component.name()).or_default() += 1;
    }
    let mut keys = Vec::new();
    for component in template.components() {
        keys.push(match component.name() {
            Some(name) if !name.is_empty() && uses[&Some(name)] == 1 => name,
            name => component.id().or(name).unwrap_or_default(),
        });
    }
    keys
}

#[inline]
fn add_inputs<'a>(
    inputs: &mut Vec<TemplateInput<'a>>,
    component: &'a ServiceTemplateComponent,
    component_key: &'a str,
    component_at: usize,
) {
    let entries = entries_of(component);
    let (is_on, needs) = (switched_on(&entries), needs_value(&entries));
    let mut uses = HashMap::<Option<&str>, usize>::new();
    for (_, setting) in &entries {
        *uses.entry(setting.id()).or_default() += 1;
    }
    let mut entry_at = 0;
    for (resource_at, resource) in component.resources().iter().enumerate() {
        for (setting_at, setting) in resource.parameters().iter().enumerate() {
            inputs.push(TemplateInput {
                component,
                component_key,
                resource,
                setting,
                key: match setting.id() {
                    Some(id) if uses[&Some(id)] == 1 => id.to_owned(),
                    _ => full_key(resource, setting),
                },
                is_switched_on: is_on[entry_at],
                is_missing: is_on[entry_at] && needs[entry_at],
                position: [component_at, resource_at, setting_at],
            });
            entry_at += 1;
        }
    }
}

#[inline]
fn full_key(resource: &ServiceTemplateCategory, setting: &ServiceTemplateSetting) -> String {
    let [resource, id] = [resource.id(), setting.id()].map(Option::unwrap_or_default);
    format!("{resource}/{id}")
}

impl<'a> TemplateInput<'a> {
    /// The component that has the setting.
    #[inline]
    pub fn component(&self) -> &'a ServiceTemplateComponent {
        self.component
    }

    /// The component's name, or its id if the name is not unique.
    #[inline]
    pub fn component_key(&self) -> &'a str {
        self.component_key
    }

    /// The setting, with its label, type and present value.
    #[inline]
    pub fn setting(&self) -> &'a ServiceTemplateSetting {
        self.setting
    }

    /// The setting's id. If its component has that id twice, the resource comes first, as in
    /// `asm::server/title`.
    #[inline]
    pub fn key(&self) -> &str {
        &self.key
    }

    /// The positions of its component, of its resource in that, and of itself in the resource.
    #[doc(hidden)]
    #[inline]
    pub fn position(&self) -> [usize; 3] {
        self.position
    }

    /// Whether it is one of the [`missing_settings`](ServiceTemplate::missing_settings).
    #[inline]
    pub fn is_missing(&self) -> bool {
        self.is_missing
    }

    /// Whether the settings that it depends on have the values for which it applies.
    #[inline]
    pub fn is_switched_on(&self) -> bool {
        self.is_switched_on
    }

    /// Those values in words, such as `ip_source is manual`. `None` if it depends on nothing.
    #[inline]
    pub fn condition(&self) -> Option<String> {
        let mut parts = Vec::new();
        for (id, values) in dependencies(self.setting) {
            parts.push(format!("{id} is {}", values.replace(',', " or ")));
        }
        parts.dedup();
        (!parts.is_empty()).then(|| parts.join(", and "))
    }

    /// Whether its value is a password or the like, which must not be shown.
    #[inline]
    pub fn is_secret(&self) -> bool {
        super::is_secret(self.setting)
    }

    /// Whether only the appliance may set it.
    #[inline]
    pub fn is_read_only(&self) -> bool {
        let setting = self.setting;
        let is_fixed = setting.read_only == Some(true)
            || setting.generated == Some(true)
            || setting.type_ == Some(SettingType::StaticText);
        is_fixed && !self.is_missing
    }

    /// Whether no two servers may have the same value in it, as with a host name.
    #[inline]
    pub(super) fn must_be_unique(&self) -> bool {
        per_server::must_be_unique(self.setting.id().unwrap_or_default())
    }

    /// Whether `key` is its id, with or without its resource.
    #[inline]
    pub(super) fn answers_to(&self, key: &str) -> bool {
        let id = self.setting.id().unwrap_or_default();
        key == id || key.ends_with(id) && key == full_key(self.resource, self.setting)
    }
}
