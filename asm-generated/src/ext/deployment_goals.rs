//! Deploying and tearing down in a way that can be run again, such as after a lost reply.

use crate::api::deployment::DeploymentApi;
use crate::models::{Deployment, DeploymentStatusType, ServiceTemplate};
use crate::{__private as rt, Error, ErrorKind, Waiter};

impl DeploymentApi<'_> {
    /// Fetches the deployment with exactly this name, or gives `None` if the appliance lists none.
    ///
    /// # Errors
    ///
    /// `InvalidInput` if several have the name. `NotFound` if the list itself is missing, or if the
    /// deployment is listed and cannot be fetched.
    #[inline]
    pub async fn find_if_exists(&self, name: &str) -> Result<Option<Deployment>, Error> {
        match self.find_by_name(name).await {
            Err(error) if error.is_not_found() && error.status().is_none() => Ok(None),
            // Either it went after it was listed, or the address is wrong and the list is missing too.
            Err(error) if error.is_not_found() => {
                let all = self.list().all().await?;
                let is_listed = all
                    .iter()
                    .any(|other| other.deployment_name() == Some(name));
                if is_listed { Err(error) } else { Ok(None) }
            }
            outcome => outcome.map(Some),
        }
    }

    /// Creates this deployment unless one of its name is there, and waits for the job in either case.
    ///
    /// ```no_run
    /// # async fn example(asm: asm_generated::Client, filled: asm_generated::models::ServiceTemplate) -> Result<(), asm_generated::Error> {
    /// let deployed = asm.deployment().deploy_if_missing(&filled.into_deployment("web")).await?;
    /// # Ok(()) }
    /// ```
    ///
    /// **Destructive:** the appliance reinstalls the servers that it takes. The request is sent at most
    /// once. If its reply is lost, the wait goes on with the deployment that it created. An existing
    /// deployment is not changed, and its settings are not compared.
    ///
    /// The wait fails with `JobFailed` if the existing deployment has failed, and as
    /// [`check_is_of`](Deployment::check_is_of) does.
    #[inline]
    pub fn deploy_if_missing(&self, deployment: &Deployment) -> Waiter<Deployment> {
        let (client, wanted) = (self.client.clone(), deployment.clone());
        rt::wait_in_turns(self.wait_until_deployed(""), move |failure| {
            let (client, wanted) = (client.clone(), wanted.clone());
            async move {
                let (Some(name), Some(template)) =
                    (wanted.deployment_name(), wanted.service_template())
                else {
                    return Err(rt::invalid_input(
                        "the deployment lacks its name or its template",
                    ));
                };
                let deployments = client.deployment();
                match (look_again(&deployments, name, &failure).await?, failure) {
                    (Some(existing), _) => {
                        existing.check_is_of(template)?;
                        Ok(Some(
                            deployments.wait_until_deployed(existing.id().unwrap_or_default()),
                        ))
                    }
                    (None, Some(failure)) => Err(failure),
                    (None, None) => Ok(Some(deployments.create_unique(&wanted).send_and_wait())),
                }
            }
        })
    }

    /// Tears down the deployment with this name if there is one, and waits until it is gone.
    ///
    /// **Destructive, and only deduced,** as [`tear_down`](Self::tear_down) says. A teardown that is
    /// already running is followed and not sent again, also if the reply to this one is lost.
    #[inline]
    pub fn tear_down_if_exists(&self, name: &str) -> Waiter<()> {
        let (client, name) = (self.client.clone(), name.to_owned());
        rt::wait_in_turns(self.wait_until_removed(""), move |failure| {
            let (client, name) = (client.clone(), name.clone());
            async move {
                let deployments = client.deployment();
                let Some(existing) = look_again(&deployments, &name, &failure).await? else {
                    return Ok(None);
                };
                match failure {
                    _ if existing.is_being_torn_down() => Ok(Some(
                        deployments.wait_until_removed(existing.id().unwrap_or_default()),
                    )),
                    // Nothing was sent if a running job changed the deployment in the meantime.
                    Some(failure) if failure.kind() != ErrorKind::Changed => Err(failure),
                    _ => {
                        let call = deployments.change(&existing, Deployment::mark_teardown)?;
                        Ok(Some(rt::without_result(call.send_and_wait())))
                    }
                }
            }
        })
    }
}

/// Looks for the deployment, unless an earlier `failure` is one that its state cannot explain.
#[inline]
async fn look_again(
    deployments: &DeploymentApi<'_>,
    name: &str,
    failure: &Option<Error>,
) -> Result<Option<Deployment>, Error> {
    let Some(failure) = failure else {
        return deployments.find_if_exists(name).await;
    };
    let is_race = matches!(
        failure.kind(),
        ErrorKind::Changed | ErrorKind::Conflict | ErrorKind::NotFound
    );
    let was_followed = failure.job_id().is_some() || failure.job_status().is_some();
    if was_followed || !(is_race || failure.outcome_unknown()) {
        return Err(failure.clone());
    }
    // The first error says whether the request may have arrived, which matters more than the second.
    deployments
        .find_if_exists(name)
        .await
        .map_err(|_| failure.clone())
}

impl Deployment {
    /// Whether it has a job that has not ended. A status that the spec lacks counts as running.
    #[inline]
    pub fn is_running(&self) -> bool {
        use DeploymentStatusType::{Cancelled, Complete, Error, Incomplete};
        !matches!(
            self.status(),
            None | Some(Cancelled | Complete | Error | Incomplete)
        )
    }

    /// Whether its running job is a teardown of the whole. That it keeps the flags of its last update is deduced.
    #[inline]
    pub fn is_being_torn_down(&self) -> bool {
        self.is_running() && self.teardown == Some(true) && self.individual_teardown != Some(true)
    }

    /// Checks that it can stand for a new deployment of this template.
    ///
    /// # Errors
    ///
    /// `InvalidInput` if it was made from another template, or is being torn down.
    #[inline]
    pub fn check_is_of(&self, template: &ServiceTemplate) -> Result<(), Error> {
        let name = self.deployment_name().unwrap_or_default();
        if self.is_being_torn_down() {
            return Err(rt::invalid_input(format!(
                "the deployment {name:?} is being torn down"
            )));
        }
        let own = self.service_template();
        let own_name = own
            .and_then(ServiceTemplate::template_name)
            .unwrap_or_default();
        // In a recorded deployment the copy has an id of its own, which follows its name in brackets.
        let suffix = format!(
            " ({})",
            own.and_then(ServiceTemplate::id).unwrap_or_default()
        );
        let own_name = own_name.strip_suffix(&suffix).unwrap_or(own_name);
        let has_id = |own: &ServiceTemplate| {
            own.id == template.id || own.original_template_id == template.id
        };
        if template.id.is_some() && own.is_some_and(has_id)
            || template.template_name() == Some(own_name)
        {
            return Ok(());
        }
        Err(rt::invalid_input(format!(
            "the deployment {name:?} exists, but was made from the template {own_name:?}"
        )))
    }
}
