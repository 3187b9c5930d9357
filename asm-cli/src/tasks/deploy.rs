//! `asm deploy`.

use asm_cli_engine::commands::by_name::not_blank;
use asm_cli_engine::commands::confirmation::Confirmation;
use asm_cli_engine::commands::flags::Following;
use asm_cli_engine::commands::suggester::Suggester;
use asm_cli_engine::commands::{Context, wait};
use asm_cli_engine::items;
use asm_cli_engine::terminal;
use asm_cli_engine::terminal::failure::{Failure, Result};
use asm_generated::__private as rt;
use asm_generated::models::ServiceTemplate;

use super::{Session, deployment, placement, preview};
use crate::template_values::{self, Scope, Values};

const EXAMPLES: &str = "\
Examples:
  asm deploy --template \"Two-node ESXi cluster\" --print-values > values.yaml
  asm deploy --template \"Two-node ESXi cluster\" --name web --values values.yaml --wait
  asm deploy --template \"Two-node ESXi cluster\" --name web --host-names 'esx-{nn}' --if-missing --wait";

#[derive(clap::Args)]
#[command(before_help = EXAMPLES)]
pub struct Arguments {
    /// The name of the template
    #[arg(long, value_name = "NAME", value_parser = not_blank)]
    template: String,
    /// The name of the new deployment
    #[arg(long, value_parser = not_blank, required_unless_present = "print_values")]
    name: Option<String>,
    /// Its description
    #[arg(long, value_name = "TEXT")]
    description: Option<String>,
    /// Deploy this many servers in all, by copying the template's last one
    #[arg(long, value_name = "N")]
    servers: Option<usize>,
    /// Copy this server instead
    #[arg(long, value_name = "COMPONENT", requires = "servers")]
    like: Option<String>,
    #[command(flatten)]
    values: template_values::Flags,
    #[command(flatten)]
    placement: placement::Flags,
    /// Succeed if this deployment of this template is there. With --wait, follow its job
    #[arg(long, conflicts_with = "print_values")]
    if_missing: bool,
    #[command(flatten)]
    following: Following,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let mut values = Values::read(&arguments.values, context)?;
    let session = Session::open(context, deployment::NAME)?;
    let mut template = fetch(&session, &arguments.template)?;
    deployment::warn_of_masks(&rt::wire::remove_masks(&mut template));
    template.split_instances()?;
    let like = arguments.like.as_deref();
    let copies =
        (arguments.servers).map(|total| deployment::add_servers(&mut template, like, total));
    let copies = copies.transpose()?.filter(|copies| !copies.ids.is_empty());
    let name = match &arguments.name {
        Some(name) if !arguments.values.print_values => name,
        _ => return template_values::print_form(&template, None),
    };
    let deployments = session.client.deployment();
    if arguments.if_missing
        && let Some(existing) = rt::block_on(deployments.find_if_exists(name))?
    {
        existing.check_is_of(&template)?;
        terminal::say(&format!("{name:?} is there already, so nothing was sent."));
        let current = deployment::follow_earlier(&session, &arguments.following, existing)?;
        return deployment::print(&session, &current);
    }
    ensure_name_is_free(&session, name)?;
    (arguments.placement).imply(&session, &template, None, &mut values)?;
    values.fill(&mut template, Scope::All)?;

    let mut question =
        Confirmation::new("Deploys a template, which reinstalls the servers that it takes.")
            .item("deployment", Some(name), None)
            .item("template", Some(&arguments.template), None)
            .detail("servers", &template.counted_servers().to_string());
    if let Some(copies) = copies {
        question = question.detail("copies of", &copies.original);
    }
    let mut request = template.into_deployment(name);
    request
        .deployment_description
        .clone_from(&arguments.description);
    let call = deployments.create_unique(&request);
    if context.options.dry_run {
        return preview(&call.into_call());
    }
    arguments.placement.confirm(&session, question)?;
    if !context.options.yes {
        // The user may have taken long to answer.
        ensure_name_is_free(&session, name)?;
    }

    if arguments.following.wait {
        let times = &arguments.following.times;
        let job = if arguments.if_missing {
            deployments.deploy_if_missing(&request)
        } else {
            call.send_and_wait()
        };
        let outcome = wait::follow(context, times, job, wait::spec_waiter);
        let deployed = outcome.map_err(|failure| deployment::print_failed(&session, failure))?;
        return deployment::print(&session, &deployed)
            .map_err(|failure| failure.after(format!("{name:?} was deployed")));
    }
    let started = call.send_blocking()?;
    let suggester = Suggester::new(context);
    let command = match started.id() {
        Some(id) => wait::command_for(&suggester, ["deployment", "wait_until_deployed"], id),
        None => suggester.command(
            "deployment wait-until-deployed",
            &[],
            &terminal::shell_flag("name", name),
        ),
    };
    terminal::say(&format!("Started. `{command}` waits for it."));
    deployment::print(&session, &started).map_err(|failure| {
        failure.after(format!("the deployment {name:?} was created and started"))
    })
}

fn fetch(session: &Session, name: &str) -> Result<ServiceTemplate> {
    let templates = session.items("service_template")?;
    let id: String = rt::listed_id(&*templates.find(name)?)?;
    let call = session.client.service_template().get(id);
    let template = call.for_deployment(true).send_blocking()?;
    templates.check_identity(&template, None, Some(name))?;
    if template.components().is_empty() {
        return Err(Failure::usage(format!(
            "the template {name:?} has no components to deploy"
        )));
    }
    if template.draft == Some(true) {
        terminal::warn(&format!(
            "the template {name:?} is a draft, so the appliance may refuse it"
        ));
    }
    Ok(template)
}

/// Compares every name here, since an appliance's filter may miss one that differs only in case.
fn ensure_name_is_free(session: &Session, name: &str) -> Result<()> {
    let folded = |name: &str| name.trim().to_lowercase();
    for other in session.items("deployment")?.list()? {
        if let Some(taken) = items::name_of(&*other).filter(|taken| folded(taken) == folded(name)) {
            return Err(Failure::usage(format!(
                "a deployment named {taken:?} already exists, so nothing was sent; \
                 choose another name, or see `asm scale` and `asm teardown`"
            )));
        }
    }
    Ok(())
}
