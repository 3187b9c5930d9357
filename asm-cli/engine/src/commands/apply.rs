//! `apply`: reads site files or a saved plan, shows the plan, asks, and carries it out.

use std::io::{self, Write};
use std::path::PathBuf;

use asm_runtime::__private::printable;
use asm_runtime::Format;
use clap::Args;

use super::Context;
use super::confirmation::Confirmation;
use crate::connection::Connection;
use crate::items::site::directory::Directory;
use crate::items::site::merge::Mode;
use crate::items::site::plan::{Plan, Status};
use crate::items::site::problems::Problems;
use crate::items::site::saved::{self, Request, Reviewed};
use crate::items::site::slots::{Secrets, Source};
use crate::items::site::{execute, file, prune, report, source};
use crate::terminal;
use crate::terminal::failure::{Exit, Failure, Result};

const EXAMPLES: &str = "\
Examples:
  {PROGRAM} apply site.yaml                          Show the plan, ask, and carry it out
  {PROGRAM} apply site.yaml --dry-run                Only show the plan
  {PROGRAM} apply site.yaml --dry-run --exit-code    Exit with 13 if anything differs
  {PROGRAM} apply site.yaml --dry-run -o json        The plan for a script. Without -o it is text, in a pipe too
  {PROGRAM} apply site/ --prune --save-plan plan.json
  {PROGRAM} apply --plan plan.json";

#[derive(Args)]
#[command(before_help = EXAMPLES)]
pub struct Arguments {
    /// Files as `{PROGRAM} export` writes them, parts of one, or folders of those; - for standard input
    #[arg(value_name = "FILE", required_unless_present = "plan")]
    files: Vec<PathBuf>,
    /// Also remove the items and list entries that the files lack, in the sections that they have
    #[arg(long)]
    prune: bool,
    /// Also send the secrets that you supply to items that exist
    #[arg(long)]
    update_secrets: bool,
    /// Write the plan to this file, without secrets, and change nothing
    #[arg(long, value_name = "FILE")]
    save_plan: Option<PathBuf>,
    /// Carry out a saved plan, unless the {SERVER} has changed since
    #[arg(long, value_name = "FILE", conflicts_with_all = ["files", "prune", "update_secrets", "save_plan", "allow_invalid"])]
    plan: Option<PathBuf>,
    /// Exit with 13, and not 0, if the {SERVER} differed from the file
    #[arg(long)]
    exit_code: bool,
    /// Only warn of values outside the spec's limits, or that break another rule
    #[arg(long)]
    allow_invalid: bool,
}

impl Arguments {
    fn request(&self) -> Result<(Request, Option<Reviewed>)> {
        if let Some(path) = &self.plan {
            return saved::read(path).map(|(request, reviewed)| (request, Some(reviewed)));
        }
        let request = Request {
            sources: source::read_all(&self.files)?,
            mode: Mode {
                prunes: self.prune,
                updates_secrets: self.update_secrets,
            },
            allows_invalid: self.allow_invalid,
        };
        Ok((request, None))
    }
}

pub fn run(context: &Context, arguments: &Arguments) -> Result<()> {
    let asks_for_format = context.options.asks_for_format();
    let printer = asks_for_format.then(|| context.printer()).transpose()?;
    let only_plans = context.options.dry_run || arguments.save_plan.is_some();
    let (request, reviewed) = arguments.request()?;
    let mut problems = Problems::new(&request.sources);
    problems.allows_invalid = request.allows_invalid;
    let site = file::read(context.described(), &request.sources, &mut problems)?;
    let connection = context.connect_to_read()?;
    let (host, user) = (connection.handle.host(), connection.user.as_deref());
    reviewed
        .iter()
        .try_for_each(|reviewed| reviewed.check_host(&host))?;
    let mut directory = Directory::new(&connection, context.program.rules);
    let mut plan = Plan::make(&mut directory, &site, request.mode, user, &mut problems)?;
    if let Some(reviewed) = &reviewed {
        // The same files had no problem when the plan was saved.
        problems
            .check()
            .map_err(|found| saved::outdated().advise(found.message))?;
        reviewed.check(&mut directory, &plan)?;
    }
    let mut secrets = read_secrets(&plan, only_plans, &mut problems);
    problems.check()?;
    note_unsent_secrets(&plan, only_plans)?;
    if let Some(path) = &arguments.save_plan {
        saved::write(path, &request, &host, &mut directory, &plan)?;
    }

    let number_of_writes = report::writes(&plan).len();
    let writes = number_of_writes > 0 && !only_plans;
    let mut outcome = Ok(());
    if writes {
        // The plan is part of the question, so it must be seen even if the output is redirected.
        report::plan(&plan)
            .iter()
            .for_each(|line| terminal::say(line));
        confirm(context, &request, &plan, &connection)?;
        secrets.ask()?;
        outcome = execute::all(&mut directory, &secrets, plan.mode, &mut plan.steps)
            .and_then(|()| prune::execute(&mut directory, &mut plan.strays, user))
            .map_err(|failure| account_for(failure, &plan));
    } else if let Some(count) = report::unmanaged(&plan).filter(|_| asks_for_format) {
        terminal::say(&count);
    }
    let printed = match printer {
        Some(printer) => printer.value(&report::rows(&plan), Format::Json),
        None if !writes => print(&report::plan(&plan)),
        None if outcome.is_ok() => print(&[summary(number_of_writes, plan.deletions().count())]),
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
    let differing = plan.drift();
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

fn summary(writes: usize, deleted: usize) -> String {
    let written = terminal::count(writes - deleted, "item");
    match deleted {
        0 => format!("Applied: {written} written."),
        _ => format!("Applied: {written} written, {deleted} deleted."),
    }
}

/// A run that only plans merely warns of a missing secret, so that a check for drift needs none.
fn read_secrets(plan: &Plan<'_>, only_plans: bool, problems: &mut Problems) -> Secrets {
    let mut secrets = Secrets::default();
    for slot in plan.steps.iter().flat_map(|step| &step.findings.secrets) {
        match secrets.prepare(slot) {
            Ok(()) => {}
            Err(why) if only_plans => problems.warn(slot.line, &why),
            Err(why) => problems.add(slot.line, why),
        }
    }
    secrets
}

/// Names each secret that the user may expect to be sent and that is not, so that nobody believes that it was changed.
fn note_unsent_secrets(plan: &Plan<'_>, only_plans: bool) -> Result<()> {
    let findings = || plan.steps.iter().map(|step| &step.findings);
    for slot in findings().flat_map(|findings| &findings.unsent) {
        let why = match &slot.source {
            Source::Unnamed => continue,
            _ if plan.mode.updates_secrets => format!("nothing comes {}", slot.origin()),
            _ if slot.is_supplied() => {
                "the item exists; `edit` changes it, and so does --update-secrets".to_owned()
            }
            _ => continue,
        };
        terminal::say(&format!("note: {} is not sent, as {why}", slot.label));
    }
    let mut unsent = findings().flat_map(|findings| &findings.unsent);
    let lacks_all = findings().all(|findings| findings.secrets.is_empty())
        && unsent.any(|slot| !matches!(slot.source, Source::Unnamed));
    if plan.mode.updates_secrets && !only_plans && lacks_all {
        return Err(Failure::usage(
            "--update-secrets was given none of the file's secrets, so nothing was changed",
        ));
    }
    Ok(())
}

fn confirm(
    context: &Context,
    request: &Request,
    plan: &Plan<'_>,
    connection: &Connection,
) -> Result<()> {
    let action = match plan.deletions().count() {
        0 => "Carries out this plan.".to_owned(),
        some => format!(
            "Carries out this plan, which deletes {}.",
            terminal::count(some, "item")
        ),
    };
    let names = Vec::from_iter(request.sources.iter().map(|source| &*source.name));
    Confirmation::new(&action)
        .detail("file", &names.join(", "))
        .ask(context, connection)
}

/// Says what was done, what failed and what is left.
fn account_for(failure: Failure, plan: &Plan<'_>) -> Failure {
    terminal::say("The plan is not complete:");
    report::progress(plan)
        .iter()
        .for_each(|line| terminal::say(line));
    let is_open = |status| {
        matches!(
            status,
            Status::NotStarted | Status::Failed | Status::Unknown
        )
    };
    if report::writes(plan)
        .iter()
        .any(|(_, _, status)| is_open(*status))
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
