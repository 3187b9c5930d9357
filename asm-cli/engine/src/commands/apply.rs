//! `apply`: reads a site file, shows the plan, asks, and carries it out.

use std::io::{self, Write};
use std::path::PathBuf;

use asm_runtime::__private::printable;
use asm_runtime::Format;
use clap::Args;

use super::Context;
use super::confirmation::Confirmation;
use crate::connection::Connection;
use crate::items::site::directory::Directory;
use crate::items::site::plan::{self, Action, Status, Step};
use crate::items::site::problems::Problems;
use crate::items::site::slots::Secrets;
use crate::items::site::{execute, file, report};
use crate::terminal::failure::{Exit, Failure, Result};
use crate::terminal::{self, input};

const EXAMPLES: &str = "\
Examples:
  {PROGRAM} apply site.yaml                          Show the plan, ask, and carry it out
  {PROGRAM} apply site.yaml --dry-run                Only show the plan
  {PROGRAM} apply site.yaml --dry-run --exit-code    Exit with 13 if anything differs
  {PROGRAM} apply site.yaml --dry-run -o json        The plan for a script. Without -o it is text, in a pipe too";

#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct Arguments {
    /// A file as `{PROGRAM} export` writes it, or any part of one; - for standard input
    file: PathBuf,
    /// Exit with 13, and not 0, if the {SERVER} differed from the file
    #[arg(long)]
    exit_code: bool,
    /// Only warn of values outside the spec's limits, or that break another rule
    #[arg(long)]
    allow_invalid: bool,
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let printer = context
        .options
        .asks_for_format()
        .then(|| context.printer())
        .transpose()?;
    let mut problems = Problems::new(&arguments.file);
    problems.allows_invalid = arguments.allow_invalid;
    let items = file::read(context.described(), &arguments.file, &mut problems)?;
    let connection = context.connect_to_read()?;
    let mut directory = Directory::new(&connection, context.program.rules);
    let mut steps = plan::make(&mut directory, &items, &mut problems)?;
    let mut secrets = read_secrets(context, &steps, &mut problems);
    problems.check()?;
    note_unsent_secrets(&steps);

    let differing = steps
        .iter()
        .filter(|step| step.action != Action::Nothing)
        .count();
    let writes = differing > 0 && !context.options.dry_run;
    let mut outcome = Ok(());
    if writes {
        // The plan is part of the question, so it must be seen even if the output is redirected.
        report::plan(&steps)
            .iter()
            .for_each(|line| terminal::say(line));
        confirm(context, arguments, &connection)?;
        secrets.ask()?;
        outcome = execute::all(&mut directory, &secrets, &mut steps)
            .map_err(|failure| account_for(failure, &steps));
    }
    let printed = match printer {
        Some(printer) => printer.value(&report::rows(&steps), Format::Json),
        None if !writes => print(&report::plan(&steps)),
        None if outcome.is_ok() => print(&[format!(
            "Applied: {} written.",
            terminal::count(differing, "item")
        )]),
        None => Ok(()),
    };
    // A reader that closes the pipe must hide neither a failure nor drift.
    outcome?;
    printed.or_else(|failure| {
        if failure.exit == Exit::ClosedPipe {
            Ok(())
        } else if writes {
            Err(failure.after("the plan was carried out"))
        } else {
            Err(failure)
        }
    })?;
    if arguments.exit_code && differing > 0 {
        Err(Failure::new(
            Exit::Drift,
            format!(
                "{} differed from the file",
                terminal::count(differing, "item")
            ),
        ))
    } else {
        Ok(())
    }
}

/// A dry run only warns of a missing secret, so that a check for drift needs none.
fn read_secrets(context: &Context, steps: &[Step<'_>], problems: &mut Problems) -> Secrets {
    let mut secrets = Secrets::default();
    for slot in steps.iter().flat_map(|step| &step.findings.secrets) {
        match secrets.prepare(slot) {
            Ok(()) => {}
            Err(why) if context.options.dry_run => problems.warn(slot.line, &why),
            Err(why) => problems.add(slot.line, why),
        }
    }
    secrets
}

/// Names each supplied secret that is not sent, so that nobody believes that it was changed.
fn note_unsent_secrets(steps: &[Step<'_>]) {
    let unsent = steps.iter().flat_map(|step| &step.findings.unsent);
    for slot in unsent.filter(|slot| slot.is_supplied()) {
        terminal::say(&format!(
            "note: {} is not sent, as the item exists; `edit` changes it",
            slot.label
        ));
    }
}

fn confirm(context: &Context, arguments: &Arguments, connection: &Connection) -> Result<()> {
    let question = Confirmation::new("Carries out this plan.");
    question
        .detail("file", &input::name(&arguments.file))
        .ask(context, connection)
}

/// Says what was done, what failed and what is left.
fn account_for(failure: Failure, steps: &[Step<'_>]) -> Failure {
    terminal::say("The plan is not complete:");
    report::progress(steps)
        .iter()
        .for_each(|line| terminal::say(line));
    let has = |status| {
        steps
            .iter()
            .any(|step| step.action != Action::Nothing && step.status == status)
    };
    if [Status::NotStarted, Status::Failed, Status::Unknown]
        .into_iter()
        .any(has)
    {
        failure.advise("run it again to finish")
    } else {
        failure
    }
}

fn print(lines: &[String]) -> Result<()> {
    let mut out = io::stdout().lock();
    Ok(lines
        .iter()
        .try_for_each(|line| writeln!(out, "{}", printable(line)))?)
}
