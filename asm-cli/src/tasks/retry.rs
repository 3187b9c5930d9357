//! `asm retry`.

use asm_cli_engine::commands::Context;
use asm_cli_engine::commands::confirmation::Confirmation;
use asm_cli_engine::commands::flags::Following;
use asm_cli_engine::terminal;
use asm_cli_engine::terminal::failure::{Failure, Result};
use asm_generated::__private::wire::remove_masks;
use asm_generated::models::{Deployment, DeploymentStatusType};

use super::deployment::{self, Named};
use super::{Session, preview};

const EXAMPLES: &str = "\
Examples:
  asm retry web --wait";

#[derive(clap::Args)]
#[command(before_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    deployment: Named,
    #[command(flatten)]
    following: Following,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let name = arguments.deployment.name();
    let session = Session::open(context, deployment::NAME)?;
    let deployments = session.client.deployment();
    let fetched = deployments.find_by_name_blocking(name)?;
    if fetched.is_being_torn_down() {
        return Err(Failure::usage(format!(
            "{name:?} is being torn down, so nothing was sent"
        )));
    }
    if fetched.is_running() || fetched.status == Some(DeploymentStatusType::Complete) {
        let state = if fetched.is_running() {
            "still runs"
        } else {
            "is complete"
        };
        terminal::say(&format!("{name:?} {state}, so nothing was sent."));
        let current = deployment::follow_earlier(&session, &arguments.following, fetched)?;
        return deployment::print(&session, &current);
    }

    let call = deployments.retry(&fetched)?;
    deployment::warn_of_masks(&remove_masks(&mut fetched.clone()));
    if context.options.dry_run {
        return preview(&call.into_call());
    }
    let question = Confirmation::new("Runs a deployment again, which may reinstall its servers.")
        .item("deployment", Some(name), fetched.id())
        .detail("devices", &deployment::devices(&fetched).join(", "));
    deployment::confirm_update(&session, question, &Deployment::default().with_retry(true))?;
    let ended = deployment::send_update(&session, &arguments.following, &fetched, call)?;
    let printed = ended.map_or(Ok(()), |ended| deployment::print(&session, &ended));
    printed.map_err(|failure| failure.after(format!("{name:?} was deployed")))
}
