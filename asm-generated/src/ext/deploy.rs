use crate::models::{Deployment, ServiceTemplate};

impl ServiceTemplate {
    /// Makes the body for `deployment().create` that deploys this template once.
    ///
    /// The deployment carries the whole template, and neither tears anything down nor updates
    /// firmware. It is not checked: see [`missing_settings`](Self::missing_settings).
    #[must_use]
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
