//! Adds servers to a template by copying one of its own.

use std::collections::HashSet;

use super::{label, lookup, per_server};
use crate::models::{ServiceTemplate, ServiceTemplateComponent, ServiceTemplateComponentType};
use crate::{__private as rt, Error};

/// Keeps a mistyped count from exhausting memory. It is not a limit of the appliance.
const MAX_SERVERS: usize = 1000;

#[inline]
pub(super) fn is_server(component: &ServiceTemplateComponent) -> bool {
    component.type_ == Some(ServiceTemplateComponentType::Server)
}

impl ServiceTemplate {
    /// The components that are servers.
    #[inline]
    pub fn servers(&self) -> impl Iterator<Item = &ServiceTemplateComponent> {
        self.components().iter().filter(|it| is_server(it))
    }

    /// How many servers the template deploys. A component counts as many times as its `instances`.
    ///
    /// Unlike `server_count`, which the appliance may leave out, this is counted from the components.
    #[inline]
    pub fn counted_servers(&self) -> usize {
        let instances = |it: &ServiceTemplateComponent| usize::try_from(it.instances?).ok();
        let counts = self.servers().map(|it| instances(it).unwrap_or(1).max(1));
        counts.fold(0, usize::saturating_add)
    }

    /// Adds copies of a server until the template has `total` servers, and returns their ids.
    ///
    /// `server` is a component's id or its name. Each copy gets a random id and a name such as
    /// `Node-2`, and is related to the same components as the original. It keeps the original's
    /// settings and unknown members, except what belongs to one machine: its device, host name,
    /// addresses, disks and PowerFlex ids. [`missing_settings`](Self::missing_settings) then lists
    /// those that you must fill in.
    ///
    /// ```
    /// # use asm_generated::{Model, models::ServiceTemplate};
    /// # let mut template = ServiceTemplate::from_json(r#"{"components": [{"name": "Node", "type": "SERVER",
    /// #     "resources": [{"id": "asm::server", "parameters": [{"id": "os_host_name"}]}]}]}"#)?;
    /// for (id, number) in template.repeat_server("Node", 3)?.iter().zip(2..) {
    ///     template.set_setting(id, "asm::server", "os_host_name", format!("node-{number}"))?;
    /// }
    /// assert_eq!(template.counted_servers(), 3);
    /// # Ok::<(), asm_generated::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidInput` if `server` is not exactly one server, if its network configuration cannot be
    /// read, or if `total` is below the present number or above 1,000. Nothing is changed then.
    #[inline]
    pub fn repeat_server(&mut self, server: &str, total: usize) -> Result<Vec<String>, Error> {
        let original = &self.components()[lookup::component(self, server)?];
        if !is_server(original) {
            let message = format!("the component {server:?} is not a server");
            return Err(rt::invalid_input(message));
        }
        let present = self.counted_servers();
        if total < present || total > MAX_SERVERS {
            return Err(rt::invalid_input(format!(
                "cannot reach {total} servers: the template has {present}, \
                 and can only grow, to at most {MAX_SERVERS}"
            )));
        }
        let blank = blank_copy(original)?;
        let (original_id, base_name) = (original.id.clone(), label(original).to_owned());

        // A component is looked up by its id or its name, so the two share one namespace.
        let mut taken: HashSet<String> = (self.components().iter())
            .flat_map(|it| [it.id.clone(), it.name.clone()])
            .flatten()
            .collect();
        let mut ids = Vec::new();
        let mut number = 1;
        for _ in present..total {
            let id = unused(&mut taken, random_uuid);
            let name = unused(&mut taken, || {
                number += 1;
                format!("{base_name}-{number}")
            });
            let components = self.components.get_or_insert_default();
            if let Some(original_id) = &original_id {
                for component in components.iter_mut() {
                    relate_like_original(component, original_id, &id, &name);
                }
            }
            components.push(blank.clone().with_id(&id).with_name(name));
            ids.push(id);
        }
        if !ids.is_empty() && self.server_count.is_some() {
            self.server_count = total.try_into().ok();
        }
        Ok(ids)
    }

    /// Gives a component to each of the `instances` of a server that lacks a value of its own, such
    /// as a host name. The copies are those of [`repeat_server`](Self::repeat_server).
    ///
    /// A recorded deployment has one component for each server, where its template had one for all.
    ///
    /// # Errors
    ///
    /// As for `repeat_server`. Nothing is changed then.
    #[inline]
    pub fn split_instances(&mut self) -> Result<(), Error> {
        let mut split = self.clone();
        for input in self.inputs() {
            if input.is_missing() && input.must_be_unique() && is_server(input.component()) {
                let component = &mut split.components.get_or_insert_default()[input.position[0]];
                component.instances = component.instances.map(|count| count.min(1));
                split.repeat_server(input.component_key(), self.counted_servers())?;
            }
        }
        *self = split;
        Ok(())
    }
}

/// A copy that stands for one new machine. It still has the original's id and name.
#[inline]
fn blank_copy(original: &ServiceTemplateComponent) -> Result<ServiceTemplateComponent, Error> {
    let mut copy = original.clone().with_cloned(true);
    per_server::clear(&mut copy)?;
    copy.cloned_from_id = original.id.clone();
    // A member that the appliance did not send stays absent, since an older appliance may lack it.
    copy.instances = copy.instances.and(Some(1));
    copy.brownfield = copy.brownfield.and(Some(false));
    copy.teardown = copy.teardown.and(Some(false));
    Ok(copy)
}

/// Wherever `component` refers to the original, makes it refer to the copy as well.
#[inline]
fn relate_like_original(
    component: &mut ServiceTemplateComponent,
    original_id: &str,
    copy_id: &str,
    copy_name: &str,
) {
    if let Some(related) = &mut component.related_components
        && related.contains_key(original_id)
    {
        related.insert(copy_id.to_owned(), copy_name.to_owned());
    }
    if let Some(associated) = &mut component.associated_components
        && let Some(mut details) = associated.get(original_id).cloned()
    {
        if let Some(name) = details.get_mut("name") {
            copy_name.clone_into(name);
        }
        associated.insert(copy_id.to_owned(), details);
    }
}

/// The first candidate that is not taken. It is then added to `taken`.
#[inline]
fn unused(taken: &mut HashSet<String>, mut next_candidate: impl FnMut() -> String) -> String {
    loop {
        let candidate = next_candidate();
        if taken.insert(candidate.clone()) {
            return candidate;
        }
    }
}

/// A version 4 UUID, which is the form of the component ids in recorded templates.
#[inline]
fn random_uuid() -> String {
    let bits = rt::random_u128(..) & !(0xF << 76 | 0x3 << 62) | 0x4 << 76 | 0x2 << 62;
    let mut text = format!("{bits:032x}");
    for at in [20, 16, 12, 8] {
        text.insert(at, '-');
    }
    text
}
