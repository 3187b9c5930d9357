//! `asm deploy`.

use asm_cli_engine::commands::by_name::not_blank;
use asm_cli_engine::commands::confirmation::Confirmation;
use asm_cli_engine::commands::flags::Following;
use asm_cli_engine::commands::suggester::Suggester;
use asm_cli_engine::commands::{Context, wait};
use asm_cli_engine::items::{self, Items};
use asm_cli_engine::terminal;
use asm_cli_engine::terminal::failure::{Failure, Result};
use asm_generated::__private as rt;
use asm_generated::models::ServiceTemplate;

use super::{Session, deployment, preview};
use crate::template_values::{self, Values};

const EXAMPLES: &str = "\
Examples:
  asm deploy --template \"Two-node ESXi cluster\" --print-values > values.yaml
  asm deploy --template \"Two-node ESXi cluster\" --name web --values values.yaml --wait";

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
    following: Following,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let values = Values::read(&arguments.values, context)?;
    let session = Session::open(context)?;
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
    ensure_name_is_free(&session, name)?;
    values.fill(&mut template, None)?;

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
    let call = session.client.deployment().create_unique(&request);
    if context.options.dry_run {
        return preview(&call.into_call());
    }
    question.ask(context, &session.connection)?;
    if !context.options.yes {
        // The user may have taken long to answer.
        ensure_name_is_free(&session, name)?;
    }

    if arguments.following.wait {
        let times = &arguments.following.times;
        let outcome = wait::follow(context, times, call.send_and_wait(), wait::spec_waiter);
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

fn items_of<'a>(session: &'a Session, key: &str) -> Result<Items<'a>> {
    let resource = session
        .context
        .described()
        .api
        .resource(key)
        .expect("the library has this resource");
    Items::of(&session.connection, session.wire, resource)
}

fn fetch(session: &Session, name: &str) -> Result<ServiceTemplate> {
    let templates = items_of(session, "service_template")?;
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
    for other in items_of(session, "deployment")?.list()? {
        if let Some(taken) = items::name_of(&*other).filter(|taken| folded(taken) == folded(name)) {
            return Err(Failure::usage(format!(
                "a deployment named {taken:?} already exists, so nothing was sent; \
                 choose another name, or see `asm scale` and `asm teardown`"
            )));
        }
    }
    Ok(())
}
