//! Waits for a job, and shows how it is doing.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use asm_runtime::__private::wire::{Body, decode_leniently};
use asm_runtime::__private::{AnyWaitRule, Call, FollowUp, printable};
use asm_runtime::{__private as rt, Error, ErrorKind, Progress};
use indicatif::{ProgressBar, ProgressStyle};

use super::flags::{SETTLING_TIME, Times, Waiting};
use super::invocation::Invocation;
use super::request::print_dry_run;
use super::suggester::Suggester;
use super::{Context, parsed};
use crate::connection::settings::Time;
use crate::terminal;
use crate::terminal::failure::{Failure, Result};

/// A waiter as a command of its own, which takes the arguments of the operation that it polls.
pub(super) fn run(poll: &Invocation, waiter: &'static asm_description::Waiter) -> Result<()> {
    let call = poll.call()?;
    if poll.context.options.dry_run {
        return print_dry_run(&call, None);
    }
    let rule = poll.context.described().wait_rule(poll.resource, waiter);
    let awaits_removal = rule.awaits_removal();
    let note = move |progress: &Progress| {
        let was_never_there =
            awaits_removal && !progress.has_seen_item() && progress.error().is_none();
        was_never_there.then(|| "It was absent from the start; check the id.".to_owned())
    };
    let job = rt::wait_on(call, rule, |item| item);
    let outcome = wait(poll.context, &parsed(poll.matches)?, job, note);
    let item = outcome.map_err(|error| print_failed_job(poll, rule, error.into()))?;
    poll.print(item.as_deref())
}

/// `--wait`: sends the call, and follows the job that it starts.
pub(super) fn send_and_wait(start: &Invocation, call: Call) -> Result<()> {
    let times = Times {
        waiting: parsed(start.matches)?,
        settling_time: start.matches.get_one::<Time>(SETTLING_TIME).copied(),
    };
    let follow_ups = start
        .context
        .described()
        .follow_ups(start.resource, start.operation);
    let rule = FollowUp::choose(follow_ups, &call).rule;
    let job = rt::send_and_wait(call, follow_ups, |item| item);
    let outcome = follow(start.context, &times, job, spec_waiter);
    let item = outcome.map_err(|failure| print_failed_job(start, rule, failure))?;
    start.print(item.as_deref())
}

/// The error of a job that failed. Its body is the last poll's.
pub fn job_error(failure: &Failure) -> Option<&Error> {
    (failure.cause.as_ref()).filter(|error| error.kind() == ErrorKind::JobFailed)
}

/// Prints the job as it ended, if the failure is the job's own.
fn print_failed_job(invocation: &Invocation, rule: &AnyWaitRule, failure: Failure) -> Failure {
    let mut job = (rule.item)();
    if let Some(body) = job_error(&failure).and_then(Error::body)
        && decode_leniently(&mut *job, Body::new(body)).is_ok()
    {
        // The job's failure matters more than a failure to print.
        let _ = invocation.print(Some(&*job));
    }
    failure
}

/// The command that waits for an item's job, by the keys of a resource and of its waiter.
pub fn command_for(suggester: &Suggester, [resource, waiter]: [&str; 2], id: &str) -> String {
    let program = &suggester.program;
    let command = program
        .described
        .api
        .resource(resource)
        .and_then(|resource| {
            let waiter = resource.waiters.iter().find(|own| own.key == waiter)?;
            Some(format!(
                "{} {}",
                program.command_name(resource),
                waiter.command()
            ))
        });
    suggester.command(&command.expect("the spec has this waiter"), &[id], "")
}

/// For [`follow`]: the command of the spec's waiter that is reporting.
pub fn spec_waiter(suggester: &Suggester, progress: &Progress) -> Option<String> {
    Some(command_for(
        suggester,
        rt::waiter_name(progress),
        progress.id()?,
    ))
}

/// Runs a waiter. If it starts a job, `resume` gives the command that waits for that job again.
pub fn follow<T: 'static>(
    context: &Context,
    times: &Times,
    mut job: asm_runtime::Waiter<T>,
    resume: impl Fn(&Suggester, &Progress) -> Option<String> + Send + 'static,
) -> Result<T> {
    // The advice may change as the job goes on, so an error gives the latest.
    let advice = Arc::new(Mutex::new(None));
    let suggester = Suggester::new(context);
    let latest = Arc::clone(&advice);
    let note = move |progress: &Progress| {
        let command = resume(&suggester, progress)?;
        let advice = format!("`{command}` waits for it again");
        let is_first = latest.lock().ok()?.replace(advice.clone()).is_none();
        (is_first && progress.polls() == 0).then(|| format!("Started. If interrupted, {advice}."))
    };
    if let Some(time) = times.settling_time {
        job = job.settling_time(time.0);
    }
    wait(context, &times.waiting, job, note).map_err(|error| {
        let resume = advice.lock().ok().and_then(|mut latest| latest.take());
        let advice = resume.and_then(|resume| match error.kind() {
            ErrorKind::JobFailed | ErrorKind::JobNotSeen => None,
            ErrorKind::DeadlineExceeded | ErrorKind::NeedsAction => Some(resume),
            _ => Some(format!("the job was started, and {resume}")),
        });
        advice
            .into_iter()
            .fold(Failure::from(error), Failure::advise)
    })
}

/// Runs a waiter with the command's flags and a display. `note` may add a line after any poll.
fn wait<T: 'static>(
    context: &Context,
    flags: &Waiting,
    mut waiter: asm_runtime::Waiter<T>,
    note: impl Fn(&Progress) -> Option<String> + Send + 'static,
) -> Result<T, Error> {
    if let Some(deadline) = flags.deadline {
        waiter = waiter.deadline(deadline.0);
    }
    if let Some(interval) = flags.interval {
        waiter = waiter.interval(interval.0);
    }
    let spinner = spinner(context);
    let (display, mut shown) = (spinner.clone(), String::new());
    let waiter = waiter.on_progress(move |progress| {
        let state = describe(progress);
        if let Some(note) = note(progress) {
            display.suspend(|| terminal::say(&note));
        } else if !display.is_hidden() {
            display.set_message(printable(&state));
        } else if state != shown {
            terminal::say(&format!("[{}s] {state}", progress.elapsed().as_secs()));
            shown = state;
        }
    });
    let outcome = waiter.wait_blocking();
    spinner.finish_and_clear();
    outcome
}

fn describe(progress: &Progress) -> String {
    let status = progress.status().unwrap_or("no status");
    match progress.error() {
        Some(error) => format!("{status} ({error})"),
        None => status.to_owned(),
    }
}

/// Hidden off a terminal and among traces, where each change gets a line instead.
fn spinner(context: &Context) -> ProgressBar {
    if context.options.verbose > 0 {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{spinner} [{elapsed_precise}] {wide_msg}");
    let spinner = ProgressBar::new_spinner().with_style(style.expect("the template is valid"));
    spinner.enable_steady_tick(Duration::from_millis(120));
    spinner
}
