//! Waits for a job, and shows how it is doing.

use std::time::Duration;

use asm_generated::__private::wire::{Field, property};
use asm_generated::__private::{Call, printable, wait_for_removal_of, wait_for_status_of};
use asm_generated::Progress;
use indicatif::{ProgressBar, ProgressStyle};

use super::flags::Waiting;
use super::operation::Invocation;
use super::request::{print_dry_run, start_call};
use super::{parsed, tree};
use crate::catalog::Waiter;
use crate::failure::{Exit, Failure, Result};
use crate::options::Options;
use crate::terminal;

/// A waiter as a command of its own, which takes the arguments of the operation that it polls.
pub fn run(poll: &Invocation, waiter: &Waiter) -> Result<()> {
    let call = poll.call()?;
    if poll.options.dry_run {
        return print_dry_run(&call, None);
    }
    poll.print(wait(poll, waiter, call)?.as_deref())
}

/// A job that an operation has just started.
pub struct Started<'a> {
    start: &'a Invocation<'a>,
    waiter: &'a Waiter,
    ids: Vec<String>,
}

impl<'a> Started<'a> {
    /// Each id of the poll is the operation's own of that name, or else the reply's.
    pub fn new(
        start: &'a Invocation,
        waiter: &'a Waiter,
        reply: Option<&dyn Field>,
    ) -> Result<Self> {
        let given = |name| {
            let position = start.operation.ids.iter().position(|it| it.wire == name)?;
            start.ids.get(position).cloned()
        };
        let replied = |name| {
            Some(
                property(reply?.view().record()?, name)?
                    .text()?
                    .into_owned(),
            )
        };
        let poll = &start.resource.operations[waiter.poll];
        let ids = (poll.ids.iter()).map(|it| given(it.wire).or_else(|| replied(it.wire)));
        let Some(ids) = ids.collect() else {
            start.print(reply)?;
            let why = "the call worked, but its reply names no job to wait for";
            return Err(Failure::new(Exit::OutcomeUnknown, why));
        };
        Ok(Self { start, waiter, ids })
    }

    pub fn follow(&self) -> Result<()> {
        let Self { start, waiter, ids } = self;
        let command = [tree::name(start.resource), waiter.name.to_owned()];
        let resume = format!(
            "`asm {}` waits for it again",
            [&command, &ids[..]].concat().join(" ")
        );
        terminal::say(&format!("Started. If interrupted, {resume}."));
        let poll = &start.resource.operations[waiter.poll];
        let call = start_call(&start.client, start.wire, poll, ids);
        let job = wait(start, waiter, call).map_err(|failure| match failure.exit {
            Exit::JobFailed => failure,
            Exit::Deadline => failure.advise(resume),
            // Any other code would tell a script that it may start the job anew.
            _ => Failure::new(Exit::OutcomeUnknown, failure.message)
                .advise(format!("the job was started, and {resume}")),
        })?;
        start.print(job.as_deref())
    }
}

/// Gives the job as it ended, unless its end is to be gone.
fn wait(invocation: &Invocation, waiter: &Waiter, poll: Call) -> Result<Option<Box<dyn Field>>> {
    let flags = parsed(invocation.matches)?;
    let spinner = spinner(invocation.options);
    let outcome = if waiter.until_gone {
        let removal = wait_for_removal_of(waiter.model, poll, &waiter.rule);
        configure(removal, &flags, &spinner)
            .wait_blocking()
            .map(|()| None)
    } else {
        let job = wait_for_status_of(waiter.model, poll, &waiter.rule);
        configure(job, &flags, &spinner)
            .wait_blocking()
            .map(|job| Some(job as _))
    };
    spinner.finish_and_clear();
    Ok(outcome?)
}

fn configure<T: 'static>(
    mut waiter: asm_generated::Waiter<T>,
    flags: &Waiting,
    spinner: &ProgressBar,
) -> asm_generated::Waiter<T> {
    if let Some(deadline) = flags.deadline {
        waiter = waiter.deadline(deadline.0);
    }
    if let Some(interval) = flags.interval {
        waiter = waiter.interval(interval.0);
    }
    let (spinner, mut shown) = (spinner.clone(), String::new());
    waiter.on_progress(move |progress| {
        let state = describe(progress);
        if !spinner.is_hidden() {
            spinner.set_message(printable(&state));
        } else if state != shown {
            terminal::say(&format!("[{}s] {state}", progress.elapsed().as_secs()));
            shown = state;
        }
    })
}

fn describe(progress: &Progress) -> String {
    let status = progress.status().unwrap_or("no status");
    match progress.error() {
        Some(error) => format!("{status} ({error})"),
        None => status.to_owned(),
    }
}

/// Hidden off a terminal and among traces, where each change gets a line instead.
fn spinner(options: &Options) -> ProgressBar {
    if options.verbose > 0 {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{spinner} [{elapsed_precise}] {wide_msg}");
    let spinner = ProgressBar::new_spinner().with_style(style.expect("the template is valid"));
    spinner.enable_steady_tick(Duration::from_millis(120));
    spinner
}
