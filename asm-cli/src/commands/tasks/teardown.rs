//! `asm teardown`.

use super::deployment::{self, Named};
use super::{Session, preview};
use crate::commands::flags::Following;
use crate::commands::wait;
use crate::confirmation::{self, Confirmation};
use crate::failure::Result;
use crate::options::Options;
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  asm teardown web --wait";

const NOTE: &str = "\
It sends an update with `teardown` set, which is inferred from the models of ASM 8.3. Dell's clients for \
PowerFlex Manager delete the deployment instead, as `asm deployment delete --name NAME` does.";

#[derive(clap::Args)]
#[command(before_help = EXAMPLES, after_help = NOTE)]
pub struct Arguments {
    #[command(flatten)]
    deployment: Named,
    #[command(flatten)]
    following: Following,
}

pub fn run(options: &Options, arguments: &Arguments) -> Result<()> {
    let name = arguments.deployment.name();
    if !options.dry_run {
        confirmation::is_due(options, &format!("tearing down {name:?} is destructive"))?;
    }
    let session = Session::open(options)?;
    let fetched = session.client.deployment().find_by_name_blocking(name)?;
    let call = session.client.deployment().tear_down(&fetched)?;
    if options.dry_run {
        return preview(&call.into_call());
    }

    let mut question =
        Confirmation::new("Tears down a deployment. Expect the data on its devices to be lost.")
            .item("deployment", Some(name), fetched.id());
    if let devices @ [_, ..] = &deployment::devices(&fetched)[..] {
        question = question.detail("devices", &devices.join(", "));
    }
    question.ask(options, &session.client)?;
    if !options.yes {
        deployment::ensure_unchanged(&session, &fetched)?;
    }

    if arguments.following.wait {
        let times = &arguments.following.times;
        wait::follow(options, times, call.send_and_wait(), wait::spec_waiter)?;
        terminal::say(&format!("{name:?} is torn down."));
    } else {
        call.send_blocking()?;
        let id = fetched.id().unwrap_or_default();
        let command = wait::command_for(["deployment", "wait_until_removed"], id);
        terminal::say(&format!("Started. `{command}` waits for it."));
    }
    Ok(())
}
