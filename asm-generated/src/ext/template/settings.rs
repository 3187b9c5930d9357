//! Sets the values of settings.

use super::servers::is_server;
use super::{label, lookup, per_server};
use crate::models::{ServiceTemplate, ServiceTemplateSetting};
use crate::{__private as rt, Error};

impl ServiceTemplate {
    /// Sets one setting's value. `component` is a component's id or its name.
    ///
    /// ```
    /// # use asm_generated::{Model, models::ServiceTemplate};
    /// # let mut template = ServiceTemplate::from_json(r#"{"components": [{"name": "Server 1",
    /// #     "resources": [{"id": "asm::server", "parameters": [{"id": "os_host_name"}]}]}]}"#)?;
    /// template.set_setting("Server 1", "asm::server", "os_host_name", "esx-01")?;
    /// # Ok::<(), asm_generated::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidInput` unless `component`, `resource` and `id` identify exactly one setting. The
    /// error suggests a similar name if there is one.
    #[inline]
    pub fn set_setting(
        &mut self,
        component: &str,
        resource: &str,
        id: &str,
        value: impl Into<String>,
    ) -> Result<(), Error> {
        let component_at = lookup::component(self, component)?;
        let found = lookup::setting(&self.components()[component_at], component, resource, id)?;
        self.setting_at(component_at, found).value = Some(value.into());
        Ok(())
    }

    /// Gives a setting the same value on every server, such as the administrator's password.
    ///
    /// # Errors
    ///
    /// `InvalidInput` if the template has no server, if any server lacks the setting, or if several
    /// servers would share a value that must be unique, such as a host name. Nothing is changed then.
    #[inline]
    pub fn set_on_every_server(
        &mut self,
        resource: &str,
        id: &str,
        value: impl Into<String>,
    ) -> Result<(), Error> {
        let value = value.into();
        let mut targets = Vec::new();
        for (position, component) in self.components().iter().enumerate() {
            if is_server(component) {
                let found = lookup::setting(component, label(component), resource, id)?;
                targets.push((position, found));
            }
        }
        if targets.is_empty() {
            return Err(rt::invalid_input("the template has no server component"));
        }
        if self.counted_servers() > 1 && per_server::must_be_unique(id) && !value.trim().is_empty()
        {
            return Err(rt::invalid_input(format!(
                "the setting {id:?} must differ between servers; set it on each one"
            )));
        }
        for (position, found) in targets {
            self.setting_at(position, found).value = Some(value.clone());
        }
        Ok(())
    }

    /// The positions come from `lookup` or from an input.
    #[inline]
    pub(super) fn setting_at(
        &mut self,
        component: usize,
        (resource, setting): (usize, usize),
    ) -> &mut ServiceTemplateSetting {
        let component = &mut self.components.get_or_insert_default()[component];
        let resource = &mut component.resources.get_or_insert_default()[resource];
        &mut resource.parameters.get_or_insert_default()[setting]
    }
}
