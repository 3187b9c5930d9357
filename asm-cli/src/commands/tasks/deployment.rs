//! What deploying, scaling and tearing down have in common.

use asm_generated::__private::wire::{Field, copy};
use asm_generated::Value;
use asm_generated::models::{Deployment, ServiceTemplate};

use super::{Session, cell};
use crate::changes::Changes;
use crate::commands::by_name::not_blank;
use crate::failure::{Exit, Failure, Result};
use crate::schema;

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Named {
    /// The name of the deployment
    #[arg(value_name = "NAME", value_parser = not_blank)]
    deployment: Option<String>,
    /// The same, as a flag
    #[arg(long, value_parser = not_blank, hide_short_help = true)]
    name: Option<String>,
}

impl Named {
    pub fn name(&self) -> &str {
        (self.deployment.as_deref().or(self.name.as_deref())).unwrap_or_default()
    }
}

/// Adds copies of a server, by default the last, until the template has `total`. Returns their ids.
pub fn add_servers(
    template: &mut ServiceTemplate,
    like: Option<&str>,
    total: usize,
) -> Result<Vec<String>> {
    let last = template
        .servers()
        .last()
        .and_then(|it| it.id().or(it.name()));
    let original = like.or(last).map(str::to_owned);
    let original = original.ok_or_else(|| Failure::usage("the template has no server to copy"))?;
    Ok(template.repeat_server(&original, total)?)
}

/// The service tags of the deployment's devices.
pub fn devices(deployment: &Deployment) -> Vec<&str> {
    let devices = deployment.deployment_device().iter();
    let names = devices.filter_map(|it| it.service_tag().or(it.ip_address()).or(it.ref_id()));
    names.collect()
}

/// An update replaces the whole deployment, and the user may have taken long to answer a prompt.
pub fn ensure_unchanged(session: &Session, fetched: &Deployment) -> Result<()> {
    let id = fetched.id().unwrap_or_default();
    let now = session.client.deployment().get(id).send_blocking()?;
    let (before, kind) = (copy(fetched.view()), fetched.kind_of());
    let mut changes = Changes::between(fetched, &now);
    (changes.0).retain(|it| schema::volatile_part(&before, kind, &it.path).is_none());
    if changes.is_empty()
        && now.status == fetched.status
        && now.updated_date == fetched.updated_date
    {
        return Ok(());
    }
    changes.say();
    let message = "the deployment changed meanwhile, so nothing was sent; run the command again";
    Err(Failure::new(Exit::Changed, message))
}

/// Prints a summary. The whole deployment would show the passwords in its template.
pub fn print(session: &Session, deployment: &Deployment) -> Result<()> {
    let health = deployment.deployment_health_status_type();
    let summary = Value::from_iter([
        ("id", cell(deployment.id())),
        ("deploymentName", cell(deployment.deployment_name())),
        ("status", cell(deployment.status().map(|it| it.as_str()))),
        ("health", cell(health.map(|it| it.as_str()))),
        ("devices", devices(deployment).into()),
    ]);
    session.printer.value(&summary, session.printer.wire())
}
