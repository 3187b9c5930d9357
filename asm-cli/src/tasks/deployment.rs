//! What deploying, scaling and tearing down have in common.

use asm_cli_engine::commands::by_name::not_blank;
use asm_cli_engine::commands::wait;
use asm_cli_engine::terminal;
use asm_cli_engine::terminal::failure::{Failure, Result};
use asm_generated::models::{Deployment, ServiceTemplate};
use asm_generated::{Error, Value};

use super::{Session, cell};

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

/// The servers that were added to a template.
pub struct Copies {
    /// The name of the server that they copy.
    pub original: String,
    pub ids: Vec<String>,
}

/// Adds copies of a server, by default the last, until the template has `total`.
pub fn add_servers(
    template: &mut ServiceTemplate,
    like: Option<&str>,
    total: usize,
) -> Result<Copies> {
    let last = template.servers().last();
    let key = like.or_else(|| last.and_then(|server| server.id().or(server.name())));
    let key = (key.map(str::to_owned))
        .ok_or_else(|| Failure::usage("the template has no server to copy"))?;
    let ids = template.repeat_server(&key, total)?;
    let by_id = template.servers().find(|server| server.id() == Some(&key));
    let original = by_id
        .and_then(|server| server.name())
        .unwrap_or(&key)
        .to_owned();
    Ok(Copies { original, ids })
}

/// The service tags of the deployment's devices.
pub fn devices(deployment: &Deployment) -> Vec<&str> {
    let devices = deployment.deployment_device().iter();
    let names = devices.filter_map(|device| {
        device
            .service_tag()
            .or(device.ip_address())
            .or(device.ref_id())
    });
    names.collect()
}

/// Warns of the secrets that the appliance masked, and that the request goes without.
pub fn warn_of_masks(masks: &[String]) {
    if let Some(first) = masks.first() {
        terminal::warn(&format!(
            "the appliance masked {}, such as `{first}`; a mask is neither copied nor sent",
            terminal::count(masks.len(), "secret")
        ));
    }
}

/// Prints the summary of a deployment whose job has failed, and passes the failure on.
pub fn print_failed(session: &Session, failure: Failure) -> Failure {
    if let Some(deployment) = wait::job_error(&failure).and_then(Error::body_as) {
        // The job's failure matters more than a failure to print.
        let _ = print(session, &deployment);
    }
    failure
}

/// Prints a summary. The whole deployment would show the passwords in its template.
pub fn print(session: &Session, deployment: &Deployment) -> Result<()> {
    let health = deployment.deployment_health_status_type();
    let summary = Value::from_iter([
        ("id", cell(deployment.id())),
        ("deploymentName", cell(deployment.deployment_name())),
        (
            "status",
            cell(deployment.status().map(|status| status.as_str())),
        ),
        ("health", cell(health.map(|health| health.as_str()))),
        ("devices", devices(deployment).into()),
    ]);
    session.printer.value(&summary, session.printer.wire())
}
