//! `asm apply`.

use std::io::{self, Write};
use std::path::PathBuf;

use asm_generated::__private::printable;
use asm_generated::{Client, Format};
use clap::Args;

use super::directory::Directory;
use super::plan::{self, Action, Status, Step};
use super::problems::Problems;
use super::secrets::Secrets;
use super::{file, report, write};
use crate::confirmation::Confirmation;
use crate::failure::{Exit, Failure, Result};
use crate::options::Options;
use crate::output::Printer;
use crate::{connection, input, terminal};

const EXAMPLES: &str = "\
Examples:
  asm apply site.yaml                          Show the plan, ask, and carry it out
  asm apply site.yaml --dry-run                Only show the plan
  asm apply site.yaml --dry-run --exit-code    Exit with 13 if anything differs
  asm apply site.yaml --dry-run -o json        The plan for a script. Without -o it is text, in a pipe too";

#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct Arguments {
    /// A file as `asm export` writes it, or any part of one; - for standard input
    file: PathBuf,
    /// Exit with 13, and not 0, if the appliance differed from the file
    #[arg(long)]
    exit_code: bool,
    /// Only warn of values outside the spec's limits, and of settings that a template does not take
    #[arg(long)]
    allow_invalid: bool,
}

pub fn run(options: &Options, arguments: &Arguments) -> Result<()> {
    let printer = options
        .asks_for_format()
        .then(|| Printer::new(options))
        .transpose()?;
    let mut problems = Problems::new(&arguments.file);
    problems.allows_invalid = arguments.allow_invalid;
    let items = file::read(&arguments.file, &mut problems)?;
    let connection = connection::open_to_read(options)?;
    let mut directory = Directory::new(&connection.client, connection.wire.unwrap_or_default());
    let mut steps = plan::make(&mut directory, &items, &mut problems)?;
    let mut secrets = read_secrets(options, &steps, &mut problems);
    problems.check()?;
    note_unsent_secrets(&steps);

    let differing = steps
        .iter()
        .filter(|it| it.action != Action::Nothing)
        .count();
    let writes = differing > 0 && !options.dry_run;
    let mut outcome = Ok(());
    if writes {
        // The plan is part of the question, so it must be seen even if the output is redirected.
        report::plan(&steps)
            .iter()
            .for_each(|line| terminal::say(line));
        confirm(options, arguments, &connection.client)?;
        secrets.ask()?;
        outcome =
            write::all(&mut directory, &secrets, &mut steps).map_err(|it| account_for(it, &steps));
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
    printed.or_else(|it| {
        if it.exit == Exit::ClosedPipe {
            Ok(())
        } else if writes {
            Err(it.after("the plan was carried out"))
        } else {
            Err(it)
        }
    })?;
    match arguments.exit_code && differing > 0 {
        true => Err(Failure::new(
            Exit::Drift,
            format!(
                "{} differed from the file",
                terminal::count(differing, "item")
            ),
        )),
        false => Ok(()),
    }
}

/// A dry run only warns of a missing secret, so that a check for drift needs none.
fn read_secrets(options: &Options, steps: &[Step<'_>], problems: &mut Problems) -> Secrets {
    let mut secrets = Secrets::default();
    for slot in steps.iter().flat_map(|it| &it.findings.secrets) {
        match secrets.prepare(slot) {
            Ok(()) => {}
            Err(why) if options.dry_run => problems.warn(slot.line, &why),
            Err(why) => problems.add(slot.line, why),
        }
    }
    secrets
}

/// Whoever supplies a secret could otherwise believe that the appliance now has it.
fn note_unsent_secrets(steps: &[Step<'_>]) {
    let unsent = steps.iter().flat_map(|it| &it.findings.unsent);
    for slot in unsent.filter(|it| it.is_supplied()) {
        terminal::say(&format!(
            "note: {} is not sent, as the item exists; `edit` changes it",
            slot.label
        ));
    }
}

fn confirm(options: &Options, arguments: &Arguments, client: &Client) -> Result<()> {
    let question = Confirmation::new("Carries out this plan.");
    question
        .detail("file", &input::name(&arguments.file))
        .ask(options, client)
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
            .any(|it| it.action != Action::Nothing && it.status == status)
    };
    match [Status::NotStarted, Status::Failed, Status::Unknown]
        .into_iter()
        .any(has)
    {
        true => failure.advise("run it again to finish"),
        false => failure,
    }
}

fn print(lines: &[String]) -> Result<()> {
    let mut out = io::stdout().lock();
    Ok(lines
        .iter()
        .try_for_each(|line| writeln!(out, "{}", printable(line)))?)
}
