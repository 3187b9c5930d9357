//! `asm teardown`.

use asm_cli_engine::commands::confirmation::{self, Confirmation};
use asm_cli_engine::commands::flags::Following;
use asm_cli_engine::commands::suggester::Suggester;
use asm_cli_engine::commands::{Context, wait};
use asm_cli_engine::terminal::failure::{Exit, Result};
use asm_cli_engine::{described, terminal};
use asm_generated::models::{Deployment, DeploymentStatusType};

use super::deployment::{self, Named};
use super::{Session, preview};

/// How often an unattended teardown starts over because a running job has changed the deployment.
const MAX_FRESH_STARTS: usize = 5;

const EXAMPLES: &str = "\
Examples:
  asm teardown web --wait";

const NOTE: &str = "\
It sends an update with `teardown` set. That this frees the devices is only deduced, as `asm deployment update --help` \
says for each kind of appliance. `asm deployment delete` is no teardown: it may leave the cluster running.";

#[derive(clap::Args)]
#[command(before_help = EXAMPLES, after_help = NOTE)]
pub struct Arguments {
    #[command(flatten)]
    deployment: Named,
    #[command(flatten)]
    following: Following,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let name = arguments.deployment.name();
    if !context.options.dry_run {
        confirmation::is_due(context, &format!("tearing down {name:?} is destructive"))?;
    }
    let session = Session::open(context)?;
    let deployments = session.client.deployment();
    let mut fetched = deployments.find_by_name_blocking(name)?;
    for _ in 0..MAX_FRESH_STARTS {
        match tear_down(&session, arguments, &fetched) {
            // With --yes nobody has looked at the deployment, so its job's progress is no news.
            Err(failure)
                if failure.exit == Exit::Changed && context.options.yes && is_running(&fetched) =>
            {
                let id = fetched.id().unwrap_or_default();
                let current = deployments.get(id).send_blocking()?;
                if current.deployment_name != fetched.deployment_name {
                    return Err(failure);
                }
                fetched = current;
            }
            outcome => return outcome,
        }
    }
    tear_down(&session, arguments, &fetched)
}

/// What the spec says of a teardown on this kind of appliance.
fn effect(session: &Session) -> Option<String> {
    let mut operations = session
        .context
        .described()
        .api
        .resource("deployment")?
        .operations
        .iter();
    let update = operations.find(|operation| operation.key == "update")?;
    let body = Deployment::default().with_teardown(true);
    described::effect(update, session.connection.handle.kind(), Some(&body))
}

fn is_running(deployment: &Deployment) -> bool {
    use DeploymentStatusType::{Cancelled, Complete, Error, Incomplete};
    !matches!(
        deployment.status(),
        None | Some(Cancelled | Complete | Error | Incomplete)
    )
}

fn tear_down(session: &Session, arguments: &Arguments, fetched: &Deployment) -> Result<()> {
    let (context, name) = (session.context, arguments.deployment.name());
    let call = (session.client.deployment()).change(fetched, Deployment::mark_teardown)?;
    if context.options.dry_run {
        return preview(&call.into_call());
    }

    let mut question =
        Confirmation::new("Tears down a deployment. Expect the data on its devices to be lost.")
            .item("deployment", Some(name), fetched.id());
    if let devices @ [_, ..] = &deployment::devices(fetched)[..] {
        question = question.detail("devices", &devices.join(", "));
    }
    if let Some(effect) = effect(session) {
        question = question.detail("effect", &effect);
        if context.options.yes {
            terminal::say(&format!("note: {effect}"));
        }
    }
    question.ask(context, &session.connection)?;

    if arguments.following.wait {
        let times = &arguments.following.times;
        wait::follow(context, times, call.send_and_wait(), wait::spec_waiter)
            .map_err(|failure| deployment::print_failed(session, failure))?;
        terminal::say(&format!("{name:?} is torn down."));
    } else {
        call.send_blocking()?;
        let id = fetched.id().unwrap_or_default();
        let command = wait::command_for(
            &Suggester::new(context),
            ["deployment", "wait_until_removed"],
            id,
        );
        terminal::say(&format!("Started. `{command}` waits for it."));
    }
    Ok(())
}
