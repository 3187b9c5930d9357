//! What the tasks on deployments have in common.

use asm_cli_engine::commands::by_name::not_blank;
use asm_cli_engine::commands::confirmation::Confirmation;
use asm_cli_engine::commands::flags::Following;
use asm_cli_engine::commands::suggester::Suggester;
use asm_cli_engine::commands::wait;
use asm_cli_engine::terminal::failure::{Failure, Result};
use asm_cli_engine::{described, terminal};
use asm_generated::api::deployment::UpdateCall;
use asm_generated::models::{Deployment, ServiceTemplate, ServiceTemplateComponent};
use asm_generated::{Error, Progress, Value};

use super::{Session, cell};

/// The member of a summary that holds the deployment's name.
pub const NAME: &str = "deploymentName";
pub const HOST_NAME: &str = "os_host_name";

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

/// The value of a component's setting, unless it is blank.
pub fn setting<'a>(component: &'a ServiceTemplateComponent, id: &str) -> Option<&'a str> {
    let mut settings = component
        .resources()
        .iter()
        .flat_map(|group| group.parameters());
    let found = settings.find(|setting| setting.id() == Some(id))?;
    found.value().filter(|value| !value.trim().is_empty())
}

/// Asks before an update, and says what the spec says of one that has these `flags`.
pub fn confirm_update(
    session: &Session,
    mut question: Confirmation,
    flags: &Deployment,
) -> Result<()> {
    let resource = session.context.described().api.resource("deployment");
    let mut operations = resource
        .into_iter()
        .flat_map(|resource| &resource.operations);
    let update = operations.find(|operation| operation.key == "update");
    let kind = session.connection.handle.kind();
    if let Some(effect) = update.and_then(|update| described::effect(update, kind, Some(flags))) {
        question = with_effect(session, question, &effect);
    }
    question.ask(session.context, &session.connection)
}

/// Adds an effect to a question. `--yes` skips the question, so then the effect is printed as a note.
pub fn with_effect(session: &Session, question: Confirmation, effect: &str) -> Confirmation {
    if session.context.options.yes {
        terminal::say(&format!("note: {effect}"));
    }
    question.detail("effect", effect)
}

/// Sends an update. With `--wait`, gives the deployment as the job left it.
pub fn send_update(
    session: &Session,
    following: &Following,
    fetched: &Deployment,
    call: UpdateCall,
) -> Result<Option<Deployment>> {
    let id = fetched.id().unwrap_or_default();
    let watch =
        Suggester::new(session.context).command("deployment get", &[id], "--watch -o table");
    if !following.wait {
        call.send_blocking()?;
        terminal::say(&format!("Started. `{watch}` shows its status."));
        return Ok(None);
    }
    // Until the status has changed, a new waiter would take the end of the previous job for this one's.
    let before = fetched
        .status()
        .map(|status| status.as_str().to_owned())
        .unwrap_or_default();
    let resume = move |suggester: &Suggester, progress: &Progress| match progress.status() {
        Some(status) if !status.eq_ignore_ascii_case(&before) => {
            wait::spec_waiter(suggester, progress)
        }
        _ => Some(watch.clone()),
    };
    wait::follow(
        session.context,
        &following.times,
        call.send_and_wait(),
        resume,
    )
    .map_err(|failure| print_failed(session, failure))
}

/// For a job that an earlier run started. It fails if the job has failed, and waits for it only with `--wait`.
pub fn follow_earlier(
    session: &Session,
    following: &Following,
    fetched: Deployment,
) -> Result<Deployment> {
    if session.context.options.dry_run || fetched.is_running() && !following.wait {
        return Ok(fetched);
    }
    let job = (session.client.deployment()).wait_until_deployed(fetched.id().unwrap_or_default());
    wait::follow(session.context, &following.times, job, wait::spec_waiter)
        .map_err(|failure| print_failed(session, failure))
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
        (NAME, cell(deployment.deployment_name())),
        (
            "status",
            cell(deployment.status().map(|status| status.as_str())),
        ),
        ("health", cell(health.map(|health| health.as_str()))),
        ("devices", devices(deployment).into()),
    ]);
    session.printer.value(&summary, session.printer.wire())
}
