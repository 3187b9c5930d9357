//! Goes from a template to a deployment, and back.

use crate::models::{Deployment, ServiceTemplate};
use crate::{__private as rt, Error};

impl ServiceTemplate {
    /// Makes the body for `deployment().create` that deploys this template once.
    ///
    /// The deployment carries the whole template, and neither tears anything down nor updates
    /// firmware. Its settings are not checked: see [`check_settings`](Self::check_settings).
    #[must_use]
    #[inline]
    pub fn into_deployment(self, name: impl Into<String>) -> Deployment {
        Deployment::default()
            .with_deployment_name(name)
            .with_number_of_deployments(1)
            .with_service_template(self)
            .with_teardown(false)
            .with_individual_teardown(false)
            .with_retry(false)
            .with_update_server_firmware(false)
            .with_all_users_allowed(false)
    }
}

impl Deployment {
    /// The deployment's own copy of its template, to edit before an update.
    ///
    /// # Errors
    ///
    /// `InvalidInput` if it has none, as an item of a list may not.
    #[inline]
    pub fn template_mut(&mut self) -> Result<&mut ServiceTemplate, Error> {
        self.service_template.as_deref_mut().ok_or_else(|| {
            rt::invalid_input("the deployment has no template; fetch the whole of it with `get`")
        })
    }
}
