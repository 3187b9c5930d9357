//! `asm scale`.

use asm_cli_engine::commands::Context;
use asm_cli_engine::commands::confirmation::Confirmation;
use asm_cli_engine::commands::flags::Following;
use asm_cli_engine::terminal::failure::{Exit, Failure, Result};
use asm_cli_engine::terminal::{self, count};
use asm_generated::__private::make_editable;
use asm_generated::models::DeploymentStatusType;

use super::deployment::{self, Named};
use super::{Session, placement, preview, scale_down};
use crate::template_values::{self, Scope, Values};

const EXAMPLES: &str = "\
Examples:
  asm scale web --servers 3 --set os_host_name=esx-03 --wait
  asm scale web --servers 6 --print-values > more.yaml
  asm scale web --servers 6 --values more.yaml --wait
  asm scale web --remove 'Server 3' --wait";

#[derive(clap::Args)]
#[command(before_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    deployment: Named,
    /// How many servers it should have in all. Values go only to the new ones
    #[arg(long, value_name = "N", required_unless_present = "remove")]
    servers: Option<usize>,
    /// The server to copy [default: the last]
    #[arg(long, value_name = "COMPONENT")]
    like: Option<String>,
    #[command(flatten)]
    values: template_values::Flags,
    #[command(flatten)]
    placement: placement::Flags,
    #[command(flatten)]
    removal: scale_down::Flags,
    #[command(flatten)]
    following: Following,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let name = arguments.deployment.name();
    let mut values = Values::read(&arguments.values, context)?;
    let session = Session::open(context, deployment::NAME)?;
    let deployments = session.client.deployment();
    let fetched = deployments.find_by_name_blocking(name)?;
    let Some(total) = arguments.servers else {
        return scale_down::run(&session, &arguments.removal, &arguments.following, fetched);
    };
    // The servers of a scale-up that failed or still runs are in the template too, so check this first.
    if fetched.status != Some(DeploymentStatusType::Complete) {
        let status = fetched.status().map_or("missing", |status| status.as_str());
        return Err(Failure::usage(format!(
            "only a complete deployment can be scaled up, and the status of {name:?} is {status}"
        )));
    }

    let mut scaled = fetched.clone();
    let masks = make_editable(&mut scaled);
    let template = scaled.template_mut()?;
    let copies = deployment::add_servers(template, arguments.like.as_deref(), total)?;
    let added = copies.ids;
    if added.is_empty() {
        let servers = count(total, "server");
        // Only a deployment in which a server still lacks its device can be marked.
        if scaled.mark_scale_up().is_ok() {
            let message = format!(
                "{name:?} lists {servers}, but not all have a device, so an earlier scale-up may \
                 not have run; nothing was sent"
            );
            return Err(Failure::new(Exit::OutcomeUnknown, message));
        }
        terminal::say(&format!(
            "{name:?} already has {servers}, so nothing was sent. Values go only to new servers."
        ));
        if arguments.values.print_values || context.options.dry_run {
            return Ok(());
        }
        return deployment::print(&session, &fetched);
    }
    if arguments.values.print_values {
        return template_values::print_form(template, Some(&added));
    }
    deployment::warn_of_masks(&masks);
    (arguments.placement).imply(&session, template, Some(&added), &mut values)?;
    values.fill(template, Scope::Only(&added))?;
    let names = Vec::from_iter(template.servers().filter_map(|server| {
        let is_new = server.id.as_ref().is_some_and(|id| added.contains(id));
        server.name().filter(|_| is_new)
    }));
    let question =
        Confirmation::new("Adds servers to a deployment, and reinstalls those that it takes.")
            .item("deployment", Some(name), fetched.id())
            .detail(
                "new servers",
                &format!("{}, for {total} in all", names.join(", ")),
            )
            .detail("copies of", &copies.original);

    let call = deployments.change(&fetched, |deployment| {
        *deployment = scaled;
        deployment.mark_scale_up()
    })?;
    if context.options.dry_run {
        return preview(&call.into_call());
    }
    arguments.placement.confirm(&session, question)?;
    let ended = deployment::send_update(&session, &arguments.following, &fetched, call)?;
    let printed = ended.map_or(Ok(()), |ended| deployment::print(&session, &ended));
    printed.map_err(|failure| failure.after(format!("{name:?} was scaled up")))
}
