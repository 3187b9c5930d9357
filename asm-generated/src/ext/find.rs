//! Finds a template by its name.

use crate::api::service_template::{FilterColumn, ServiceTemplateApi};
use crate::models::ServiceTemplate;
use crate::{__private as rt, Error, Filter};

impl ServiceTemplateApi<'_> {
    /// Fetches the template with exactly this name, with all its settings.
    ///
    /// # Errors
    ///
    /// `NotFound` if no template has the name; the error suggests a similar one. `InvalidInput` if
    /// several have it.
    #[inline]
    pub async fn find_by_name(&self, name: &str) -> Result<ServiceTemplate, Error> {
        let mut listed = Vec::new();
        // A filter cannot hold a comma.
        if !name.contains(',') {
            let by_name = Filter::eq(FilterColumn::Name, name);
            listed = self.list().filter(by_name).all().await?;
        }
        if listed.is_empty() {
            listed = self.list().all().await?;
        }
        // The items of a list lack their components, so fetch the template itself.
        self.get(id_of(name, &listed)?).send().await
    }

    /// Like [`find_by_name`](Self::find_by_name), without `await`.
    #[cfg(feature = "blocking")]
    #[inline]
    pub fn find_by_name_blocking(&self, name: &str) -> Result<ServiceTemplate, Error> {
        rt::block_on(self.find_by_name(name))
    }
}

/// Compares the names here too, since an appliance may ignore the filter or match more loosely.
#[inline]
fn id_of<'a>(name: &str, listed: &'a [ServiceTemplate]) -> Result<&'a str, Error> {
    let name_of = |template: &'a ServiceTemplate| template.template_name.as_deref();
    let matching: Vec<_> = listed
        .iter()
        .filter(|it| name_of(it) == Some(name))
        .collect();
    match matching[..] {
        [template] => (template.id.as_deref())
            .ok_or_else(|| rt::not_found(format!("the template {name:?} is listed without an id"))),
        [] => {
            let hint = rt::nearest_hint(name, listed.iter().filter_map(name_of));
            Err(rt::not_found(format!(
                "no template is named {name:?}{hint}"
            )))
        }
        _ => Err(rt::invalid_input(format!(
            "{} templates are named {name:?}; fetch one by its id",
            matching.len()
        ))),
    }
}
