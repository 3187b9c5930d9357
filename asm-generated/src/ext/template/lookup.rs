//! Finds a component, a resource or a setting by what the caller calls it.

use crate::models::{ServiceTemplate, ServiceTemplateComponent};
use crate::{__private as rt, Error};

/// The position of the component with this id or name.
#[inline]
pub(in crate::ext) fn component(template: &ServiceTemplate, wanted: &str) -> Result<usize, Error> {
    let components = template.components();
    only(components, "the template", "component", wanted, |it| {
        [it.id(), it.name()]
    })
}

/// The positions of a resource in the component, and of a setting in that resource.
#[inline]
pub(super) fn setting(
    component: &ServiceTemplateComponent,
    component_label: &str,
    resource: &str,
    id: &str,
) -> Result<(usize, usize), Error> {
    let resources = component.resources();
    let place = format!("the component {component_label:?}");
    let resource_at = only(resources, &place, "resource", resource, |it| [it.id()])?;
    let settings = resources[resource_at].parameters();
    let place = format!("the resource {resource:?} of {place}");
    let setting_at = only(settings, &place, "setting", id, |it| [it.id()])?;
    Ok((resource_at, setting_at))
}

/// The position of the one item that has `wanted` among its `names`.
///
/// The names are tried in order, so one item's id wins over another item's name.
#[inline]
fn only<T, const N: usize>(
    items: &[T],
    place: &str,
    kind: &str,
    wanted: &str,
    names: fn(&T) -> [Option<&str>; N],
) -> Result<usize, Error> {
    for rank in 0..N {
        let is_wanted = |position: &usize| names(&items[*position])[rank] == Some(wanted);
        match (0..items.len()).filter(is_wanted).collect::<Vec<_>>()[..] {
            [] => {}
            [position] => return Ok(position),
            ref several => {
                let count = several.len();
                return Err(rt::invalid_input(format!(
                    "{place} has {count} {kind}s called {wanted:?}"
                )));
            }
        }
    }
    let hint = rt::nearest_hint(wanted, items.iter().flat_map(names).flatten());
    Err(rt::invalid_input(format!(
        "{place} has no {kind} {wanted:?}{hint}"
    )))
}
