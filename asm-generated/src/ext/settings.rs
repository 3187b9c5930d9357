use std::fmt;

use crate::models::{ServiceTemplate, ServiceTemplateComponent, ServiceTemplateSetting};
use crate::{__private as rt, Error};

/// A setting that must be filled in before its template is deployed.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct MissingSetting {
    /// The id of its component, or the name of one without an id.
    pub component: String,
    /// The name of its component, for people.
    pub component_name: Option<String>,
    /// The id of its resource, such as `asm::server`.
    pub resource: String,
    /// Its own id, such as `os_host_name`.
    pub id: String,
    /// Its name, for people.
    pub display_name: Option<String>,
}

impl fmt::Display for MissingSetting {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let component = self.component_name.as_ref().unwrap_or(&self.component);
        let place = format!("{component} / {} / {}", self.resource, self.id);
        formatter.write_str(&rt::printable(&place))
    }
}

impl ServiceTemplate {
    /// The settings that are marked `requiredAtDeployment` and have no value.
    ///
    /// One that depends on another is left out while the other has a different value, so ask again
    /// after setting some. That this flag decides is inferred: the appliance has the last word.
    pub fn missing_settings(&self) -> Vec<MissingSetting> {
        let mut missing = Vec::new();
        for component in self.components() {
            let address = component.id.as_ref().or(component.name.as_ref());
            for resource in component.resources() {
                let settings = resource.parameters().iter();
                missing.extend(settings.filter(|it| is_missing(it, component)).map(|it| {
                    MissingSetting {
                        component: address.cloned().unwrap_or_default(),
                        component_name: component.name.clone(),
                        resource: resource.id.clone().unwrap_or_default(),
                        id: it.id.clone().unwrap_or_default(),
                        display_name: it.display_name.clone(),
                    }
                }));
            }
        }
        missing
    }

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
    /// `InvalidInput` if the three do not lead to exactly one setting. It names the nearest match.
    pub fn set_setting(
        &mut self,
        component: &str,
        resource: &str,
        id: &str,
        value: impl Into<String>,
    ) -> Result<(), Error> {
        let place = "the template";
        let found = only(&mut self.components, place, "component", component, |it| {
            [&it.id, &it.name]
        })?;
        let place = format!("the component {component:?}");
        let found = only(&mut found.resources, &place, "resource", resource, |it| {
            [&it.id]
        })?;
        let place = format!("the resource {resource:?} of {place}");
        let found = only(&mut found.parameters, &place, "setting", id, |it| [&it.id])?;
        found.value = Some(value.into());
        Ok(())
    }
}

/// The one item that goes by `wanted`. An earlier kind of name wins over a later one.
fn only<'a, T, const N: usize>(
    items: &'a mut Option<Vec<T>>,
    place: &str,
    kind: &str,
    wanted: &str,
    names: fn(&T) -> [&Option<String>; N],
) -> Result<&'a mut T, Error> {
    let items = items.as_deref_mut().unwrap_or_default();
    for rank in 0..N {
        let is_wanted =
            |position: &usize| names(&items[*position])[rank].as_deref() == Some(wanted);
        match (0..items.len()).filter(is_wanted).collect::<Vec<_>>()[..] {
            [] => {}
            [position] => return Ok(&mut items[position]),
            ref several => {
                let count = several.len();
                return Err(rt::invalid_input(format!(
                    "{place} has {count} {kind}s called {wanted:?}"
                )));
            }
        }
    }
    let known = items.iter().flat_map(names).filter_map(Option::as_deref);
    let hint = rt::nearest_hint(wanted, known);
    Err(rt::invalid_input(format!(
        "{place} has no {kind} {wanted:?}{hint}"
    )))
}

fn is_missing(setting: &ServiceTemplateSetting, component: &ServiceTemplateComponent) -> bool {
    let listed = setting.dependencies().iter();
    let mut dependencies = (listed.map(|it| (&it.dependency_target, &it.dependency_value)))
        .chain([(&setting.dependency_target, &setting.dependency_value)])
        .filter_map(|(target, values)| Some((target.as_deref()?, values.as_deref()?)));
    setting.required_at_deployment == Some(true)
        && setting
            .value
            .as_deref()
            .unwrap_or_default()
            .trim()
            .is_empty()
        && dependencies.all(|(target, values)| holds(component, target, values))
}

/// Whether the setting `target` has one of the comma-separated `values`.
/// Recorded templates depend on settings that they lack and still fill the dependent one, so that counts as yes.
fn holds(component: &ServiceTemplateComponent, target: &str, values: &str) -> bool {
    let mut settings = component.resources().iter().flat_map(|it| it.parameters());
    settings
        .find(|setting| setting.id.as_deref() == Some(target))
        .is_none_or(|setting| {
            let value = setting.value.as_deref().unwrap_or_default();
            values.split(',').any(|allowed| allowed.trim() == value)
        })
}
