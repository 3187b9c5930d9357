//! The updates that scale a deployment, run it again and tear it down.

use super::template::lookup;
use crate::api::deployment::{DeploymentApi, UpdateCall};
use crate::models::{Deployment, DeploymentStatusType, ServiceTemplateComponent};
use crate::{__private as rt, Error};

impl DeploymentApi<'_> {
    /// Prepares the update that deploys the servers which you have added to a deployment's template.
    ///
    /// Fetch the deployment with [`get`](Self::get), and add servers with
    /// [`repeat_server`](crate::models::ServiceTemplate::repeat_server). The call sends the whole
    /// deployment with `scaleUp` and `retry` set, as Dell's clients for PowerFlex Manager do.
    /// **Destructive:** the appliance may reinstall the servers that it takes.
    ///
    /// It overwrites whatever another client has changed since you fetched the deployment. To rule
    /// that out, use [`change`](Self::change) with [`Deployment::mark_scale_up`].
    ///
    /// # Errors
    ///
    /// As for [`Deployment::mark_scale_up`].
    #[inline]
    pub fn scale_up(&self, deployment: &Deployment) -> Result<UpdateCall, Error> {
        self.update_marked(deployment, Deployment::mark_scale_up)
    }

    /// Prepares the update that tears down a deployment and every component in it.
    ///
    /// **Destructive:** expect the data on its servers and volumes to be lost. The call sends the
    /// whole deployment, with `teardown` set on it and on each component. Its `send_and_wait` waits
    /// until the deployment is gone, and gives `None`. To tear it down only if it is still as you
    /// fetched it, use [`change`](Self::change) with [`Deployment::mark_teardown`].
    ///
    /// That this is a teardown is only deduced, as [`update`](Self::update) says for each kind of
    /// appliance. [`delete`](Self::delete) is none: it may leave the cluster running.
    ///
    /// # Errors
    ///
    /// `InvalidInput` if the deployment lacks its id or its components.
    #[inline]
    pub fn tear_down(&self, deployment: &Deployment) -> Result<UpdateCall, Error> {
        self.update_marked(deployment, Deployment::mark_teardown)
    }

    /// Prepares the update that takes some servers out of a deployment. Each is given by the id or
    /// the name of its component. Like [`change`](Self::change), it overwrites no one else's update.
    ///
    /// **Destructive, and only deduced:** expect the data on those servers to be lost. The call sets
    /// `teardown` and `individualTeardown`, and `teardown` on their components. An appliance that
    /// ignores `individualTeardown` may tear down everything. Afterwards, check that they are gone.
    ///
    /// # Errors
    ///
    /// `InvalidInput` if the deployment lacks its id or its components, if its job still runs, if a
    /// component is not found or is no server, or if no server would be left.
    #[inline]
    pub fn scale_down(
        &self,
        deployment: &Deployment,
        servers: &[impl AsRef<str>],
    ) -> Result<UpdateCall, Error> {
        let id = id_if_whole(deployment)?;
        let refusal = |why: &str| rt::invalid_input(format!("the deployment {id:?} {why}"));
        if deployment.is_running() {
            return Err(refusal("has a job that still runs"));
        }
        self.change(deployment, |edited| {
            set_flags(edited, Change::ScaleDown);
            let template = edited.template_mut()?;
            for server in servers {
                let at = lookup::component(template, server.as_ref())?;
                let component = &mut template.components.get_or_insert_default()[at];
                component.teardown = Some(true);
            }
            let is_marked =
                |component: &&ServiceTemplateComponent| component.teardown == Some(true);
            let marked = template.servers().filter(is_marked).count();
            let why =
                if marked == 0 || marked < template.components().iter().filter(is_marked).count() {
                    "can be scaled down only by naming servers"
                } else if marked == template.servers().count() {
                    "would have no server left; tear it down instead"
                } else {
                    return Ok(());
                };
            Err(refusal(why))
        })
    }

    /// Prepares the update that runs a failed or cancelled deployment again. Like
    /// [`change`](Self::change), it overwrites no one else's update.
    ///
    /// **Destructive, and only deduced:** it sets `retry`, and the appliance may reinstall servers.
    ///
    /// # Errors
    ///
    /// `InvalidInput` if the deployment lacks its id or its components, if it is complete or still
    /// runs, or if what failed was a teardown or a scale-down, which a retry would undo.
    #[inline]
    pub fn retry(&self, deployment: &Deployment) -> Result<UpdateCall, Error> {
        let id = id_if_whole(deployment)?;
        if deployment.is_running()
            || matches!(
                deployment.status(),
                None | Some(DeploymentStatusType::Complete)
            )
        {
            let status = deployment
                .status()
                .map_or("missing", |status| status.as_str());
            return Err(rt::invalid_input(format!(
                "only a failed or cancelled deployment can be retried, and the status of {id:?} is {status}"
            )));
        }
        let mut components =
            (deployment.service_template.iter()).flat_map(|template| template.components());
        if deployment.teardown == Some(true)
            && components.any(|component| component.teardown == Some(true))
        {
            return Err(rt::invalid_input(format!(
                "the last job of {id:?} was to take servers down; repeat that, since a retry would deploy them again"
            )));
        }
        let was_scale_up = deployment.scale_up == Some(true);
        self.change(deployment, |edited| {
            set_flags(
                edited,
                if was_scale_up {
                    Change::ScaleUp
                } else {
                    Change::Retry
                },
            );
            Ok(())
        })
    }

    #[inline]
    fn update_marked(
        &self,
        deployment: &Deployment,
        mark: fn(&mut Deployment) -> Result<(), Error>,
    ) -> Result<UpdateCall, Error> {
        let mut body = deployment.clone();
        rt::wire::remove_withheld(&mut body);
        mark(&mut body)?;
        Ok(self.update(id_if_whole(deployment)?, &body))
    }
}

impl Deployment {
    /// Sets the flags by which an update deploys the servers that you have added to the template.
    ///
    /// ```no_run
    /// # async fn example(asm: asm_generated::Client) -> Result<(), asm_generated::Error> {
    /// let fetched = asm.deployment().find_by_name("web").await?;
    /// let update = asm.deployment().change(&fetched, |deployment| {
    ///     deployment.template_mut()?.repeat_server("Node", 4)?;
    ///     deployment.mark_scale_up()
    /// })?;
    /// update.send_and_wait().await?;
    /// # Ok(()) }
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidInput` if the deployment lacks its id or its components, if its status is not
    /// `complete`, or if it has no new server. Settings are not checked: see
    /// [`check_settings`](crate::models::ServiceTemplate::check_settings).
    #[inline]
    pub fn mark_scale_up(&mut self) -> Result<(), Error> {
        let id = id_if_whole(self)?;
        if self.status != Some(DeploymentStatusType::Complete) {
            let status = self.status().map_or("missing", |status| status.as_str());
            return Err(rt::invalid_input(format!(
                "only a complete deployment can be scaled up, and the status of {id:?} is {status}"
            )));
        }
        let has_new_server = (self.service_template.iter())
            .flat_map(|template| template.servers())
            .any(|server| !has_device(self, server));
        if !has_new_server {
            return Err(rt::invalid_input(format!(
                "the deployment {id:?} has no new server to deploy"
            )));
        }
        set_flags(self, Change::ScaleUp);
        Ok(())
    }

    /// Sets the flags by which an update tears down the deployment and every component in it.
    ///
    /// ```no_run
    /// # use asm_generated::models::Deployment;
    /// # async fn example(asm: asm_generated::Client) -> Result<(), asm_generated::Error> {
    /// let fetched = asm.deployment().find_by_name("web").await?;
    /// asm.deployment().change(&fetched, Deployment::mark_teardown)?.send_and_wait().await?;
    /// # Ok(()) }
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidInput` if the deployment lacks its id or its components.
    #[inline]
    pub fn mark_teardown(&mut self) -> Result<(), Error> {
        id_if_whole(self)?;
        set_flags(self, Change::Teardown);
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Retry,
    ScaleUp,
    ScaleDown,
    Teardown,
}

/// Overwrites the flags of every change, because a fetched deployment may still have an earlier update's.
#[inline]
fn set_flags(deployment: &mut Deployment, change: Change) {
    let (is_scale_up, is_teardown) = (change == Change::ScaleUp, change == Change::Teardown);
    let is_scale_down = change == Change::ScaleDown;
    deployment.retry = Some(is_scale_up || change == Change::Retry);
    deployment.teardown = Some(is_teardown || is_scale_down);
    deployment.individual_teardown = Some(is_scale_down);
    set_flag(&mut deployment.scale_up, is_scale_up);
    if let Some(template) = &mut deployment.service_template {
        for component in template.components.iter_mut().flatten() {
            set_flag(&mut component.teardown, is_teardown);
        }
    }
}

/// Does not add a flag just to say false, since ASM 8.3 may not know it.
#[inline]
fn set_flag(flag: &mut Option<bool>, value: bool) {
    if value || flag.is_some() {
        *flag = Some(value);
    }
}

/// An update replaces the whole deployment, so an item of a list, which lacks the components, must not be sent.
#[inline]
fn id_if_whole(deployment: &Deployment) -> Result<&str, Error> {
    let template = deployment.service_template();
    let lacking = match deployment.id() {
        None => "id",
        Some(_) if template.is_none_or(|it| it.components().is_empty()) => "components",
        Some(id) => return Ok(id),
    };
    Err(rt::invalid_input(format!(
        "the deployment has no {lacking}; fetch the whole of it with `get`"
    )))
}

#[inline]
fn has_device(deployment: &Deployment, server: &ServiceTemplateComponent) -> bool {
    let mut devices = deployment.deployment_device().iter();
    server.asm_guid().is_some_and(|it| !it.is_empty())
        || devices.any(|device| device.component_id == server.id)
}
