//! `asm teardown`.

use asm_cli_engine::commands::confirmation::{self, Confirmation};
use asm_cli_engine::commands::flags::Following;
use asm_cli_engine::commands::suggester::Suggester;
use asm_cli_engine::commands::{Context, wait};
use asm_cli_engine::terminal;
use asm_cli_engine::terminal::failure::{Exit, Result};
use asm_generated::__private::block_on;
use asm_generated::Waiter;
use asm_generated::models::Deployment;

use super::deployment::{self, Named};
use super::{Session, preview};

/// How often an unattended teardown starts over because a running job has changed the deployment.
const MAX_FRESH_STARTS: usize = 5;

const EXAMPLES: &str = "\
Examples:
  asm teardown web --wait
  asm teardown web --if-exists --wait --yes";

const NOTE: &str = "\
It sends an update with `teardown` set. That this frees the devices is only deduced, as `asm deployment update --help` \
says for each kind of appliance. `asm deployment delete` is no teardown: it may leave the cluster running.";

#[derive(clap::Args)]
#[command(before_help = EXAMPLES, after_help = NOTE)]
pub struct Arguments {
    #[command(flatten)]
    deployment: Named,
    /// Succeed if it is gone, and send nothing if it is being torn down already
    #[arg(long)]
    if_exists: bool,
    #[command(flatten)]
    following: Following,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let name = arguments.deployment.name();
    if !context.options.dry_run {
        confirmation::is_due(context, &format!("tearing down {name:?} is destructive"))?;
    }
    let session = Session::open(context, deployment::NAME)?;
    let deployments = session.client.deployment();
    let found = if arguments.if_exists {
        block_on(deployments.find_if_exists(name))?
    } else {
        Some(deployments.find_by_name_blocking(name)?)
    };
    let Some(mut fetched) = found else {
        terminal::say(&format!(
            "There is no deployment named {name:?}, so nothing was sent."
        ));
        return Ok(());
    };
    for _ in 0..MAX_FRESH_STARTS {
        match tear_down(&session, arguments, &fetched) {
            // A running job keeps changing the deployment. With --yes nobody reviewed it, so fetch it again.
            Err(failure)
                if failure.exit == Exit::Changed && context.options.yes && fetched.is_running() =>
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

fn tear_down(session: &Session, arguments: &Arguments, fetched: &Deployment) -> Result<()> {
    let (context, name) = (session.context, arguments.deployment.name());
    if arguments.if_exists && fetched.is_being_torn_down() {
        terminal::say(&format!(
            "{name:?} is being torn down already, so nothing was sent."
        ));
        if arguments.following.wait && !context.options.dry_run {
            let job =
                (session.client.deployment()).wait_until_removed(fetched.id().unwrap_or_default());
            wait_for(session, arguments, job)?;
        }
        return Ok(());
    }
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
    deployment::confirm_update(
        session,
        question,
        &Deployment::default().with_teardown(true),
    )?;

    if arguments.following.wait {
        wait_for(session, arguments, call.send_and_wait())?;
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

fn wait_for<T: 'static>(session: &Session, arguments: &Arguments, job: Waiter<T>) -> Result<()> {
    wait::follow(
        session.context,
        &arguments.following.times,
        job,
        wait::spec_waiter,
    )
    .map_err(|failure| deployment::print_failed(session, failure))?;
    terminal::say(&format!("{:?} is torn down.", arguments.deployment.name()));
    Ok(())
}
