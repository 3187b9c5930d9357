//! A template's settings as a form: what each is called, and whether it needs a value.

use std::collections::HashMap;

use super::missing::{Entry, dependencies, entries_of, needs_value, switched_on};
use super::per_server;
use crate::__private as rt;
use crate::models::{
    ServiceTemplate, ServiceTemplateCategory, ServiceTemplateComponent, ServiceTemplateSetting,
    ServiceTemplateSettingType as SettingType,
};

/// One setting of a template, from [`ServiceTemplate::inputs`].
#[derive(Clone, Debug)]
pub struct TemplateInput<'a> {
    component: &'a ServiceTemplateComponent,
    component_key: &'a str,
    resource: &'a ServiceTemplateCategory,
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
        let components = self.components().iter().zip(component_keys(self));
        let each = components.enumerate();
        each.flat_map(|(at, (component, key))| inputs_of(component, key, at))
            .collect()
    }
}

/// For each component its name, or its id if another component has that name or id.
#[inline]
pub(super) fn component_keys(template: &ServiceTemplate) -> Vec<&str> {
    let components = template.components().iter();
    let uses = counts(components.clone().flat_map(|it| [it.id(), it.name()]));
    let keys = components.map(|it| {
        let name = it.name().filter(|name| !name.is_empty() && uses[name] == 1);
        name.or(it.id()).or(it.name()).unwrap_or_default()
    });
    keys.collect()
}

#[inline]
fn counts<'a>(names: impl Iterator<Item = Option<&'a str>>) -> HashMap<&'a str, usize> {
    let mut counts = HashMap::new();
    for name in names.flatten() {
        *counts.entry(name).or_default() += 1;
    }
    counts
}

#[inline]
fn inputs_of<'a>(
    component: &'a ServiceTemplateComponent,
    component_key: &'a str,
    component_at: usize,
) -> Vec<TemplateInput<'a>> {
    let entries: Vec<Entry<'a>> = entries_of(component);
    let (is_on, needs) = (switched_on(&entries), needs_value(&entries));
    let uses = counts(entries.iter().map(|(_, setting)| setting.id()));
    let resources = component.resources().iter().enumerate();
    let positions = resources.flat_map(|(resource_at, resource)| {
        (0..resource.parameters().len()).map(move |at| [component_at, resource_at, at])
    });
    let each = entries.iter().zip(positions).enumerate();
    each.map(|(index, (&(resource, setting), position))| TemplateInput {
        component,
        component_key,
        resource,
        setting,
        key: match setting.id() {
            Some(id) if uses[id] == 1 => id.to_owned(),
            _ => full_key(resource, setting),
        },
        is_switched_on: is_on[index],
        is_missing: is_on[index] && needs[index],
        position,
    })
    .collect()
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
        let describe =
            |(id, values): (&str, &str)| format!("{id} is {}", values.replace(',', " or "));
        let mut parts = Vec::from_iter(dependencies(self.setting).map(describe));
        parts.dedup();
        (!parts.is_empty()).then(|| parts.join(", and "))
    }

    /// Whether its value is a password or the like, which must not be shown.
    #[inline]
    pub fn is_secret(&self) -> bool {
        match self.setting.type_ {
            Some(SettingType::Password) => true,
            None | Some(SettingType::String | SettingType::Text) => {
                rt::wire::is_secret_name(self.setting.id().unwrap_or_default())
            }
            Some(_) => false,
        }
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
    pub fn must_be_unique(&self) -> bool {
        per_server::must_be_unique(self.setting.id().unwrap_or_default())
    }

    /// Whether `key` is its id, with or without its resource.
    #[inline]
    pub(super) fn answers_to(&self, key: &str) -> bool {
        let id = self.setting.id().unwrap_or_default();
        key == id || key.ends_with(id) && key == full_key(self.resource, self.setting)
    }
}
