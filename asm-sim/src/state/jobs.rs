//! Jobs, as the spec's waiters describe them. They advance on reads, not with time, so tests are repeatable.

use serde_json::{Value, json};

use super::{State, crud, deployments, discovery, job_history, merge, models};
use crate::api::{API, Reason, Type, Waiter};
use crate::call::{Call, Context};
use crate::fault::JobEnd;

/// The statuses of a running job, in order, for a waiter that lists none.
const RUNNING_STATUSES: [&str; 4] = ["pending", "copying", "inprogress", "in_progress"];

/// The true state of a job, from [`Simulator::last_job`](crate::Simulator::last_job).
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum JobState {
    /// The request was accepted, but [no job ran](crate::Fault::job_never_starts).
    NeverStarted,
    /// The job has not ended, even if the item still shows the previous job's status.
    Running,
    /// The job did all of its work.
    Succeeded,
    /// The job ended in a status other than success, or some of its devices failed.
    Failed,
}

pub(super) struct Job {
    /// Its name in the job history.
    pub name: String,
    waiter: &'static Waiter,
    /// Until the job begins: how many more reads show the previous job.
    stale_reads: Option<u32>,
    polls_left: u32,
    job_end: JobEnd,
    failed_devices: Option<(usize, String)>,
    /// Whether it removes only a record, and leaves the devices as they are.
    keeps_devices: bool,
}

/// Starts the job that the spec says follows this call. Returns whether there is one.
pub(super) fn start(state: &mut State, call: &Call, id: &str, context: &Context) -> bool {
    let waiter = match deployments::is_teardown(call) {
        true => call.resource.waiters.iter().find(|waiter| waiter.gone),
        false => call.resource.waiter_after(call.operation),
    };
    let Some(waiter) = waiter else { return false };
    let (effects, model) = (context.effects, waiter.model.as_str());
    let job = Job {
        name: job_history::open(state, call, (model, id), context),
        waiter,
        stale_reads: effects.stale_reads,
        polls_left: state.job_polls,
        job_end: effects.job_end.clone().unwrap_or_default(),
        failed_devices: effects.failed_devices.clone(),
        keeps_devices: (call.kind).keeps(call.operation, &call.body, "managed_device"),
    };
    let runs = !matches!(job.job_end, JobEnd::NeverStarts);
    if call.path.is_empty() {
        set_status(state, waiter, id, running_statuses(waiter).first());
    } else {
        let stamp = |item: &mut _| crud::stamp(item, model, ["updatedBy", "updatedDate"], context);
        state.collection(model).edit(id, stamp);
        if runs && job.stale_reads.is_none() {
            show_start(state, waiter, id, context);
        }
    }
    let key = (model, id.to_owned());
    if runs {
        abandon(state, &key, context);
        state.jobs.insert(key.clone(), job);
        state.last_jobs.insert(key, JobState::Running);
    } else {
        state.last_jobs.insert(key, JobState::NeverStarted);
    }
    true
}

/// Shows a new job on an existing item: a running status, and a log entry if the model has a log.
fn show_start(state: &mut State, waiter: &'static Waiter, id: &str, context: &Context) {
    set_status(state, waiter, id, running_statuses(waiter).first());
    if let Some(reason) = &waiter.reason
        && let Some(log) = &reason.list
    {
        let mut entry = json!({&reason.text: "The job started", "timestamp": context.date()});
        for level in reason.only.keys() {
            entry[level] = "info".into();
        }
        let add_entry = |item: &mut Value| append(&mut item[log], entry);
        state.collection(&waiter.model).edit(id, add_entry);
    }
}

/// Advances the job of the item that a call reads. A list call advances the jobs of all its items.
pub(super) fn poll(state: &mut State, call: &Call, context: &Context) {
    let is_polled = |(model, id): &&(&str, String)| {
        Some(*model) == call.resource.model() && (call.path.is_empty() || call.id() == id)
    };
    for key in Vec::from_iter(state.jobs.keys().filter(is_polled).cloned()) {
        advance(state, key, context);
    }
}

/// Moves the running job of an item, given by its model and id, one step on.
pub(super) fn advance(state: &mut State, key: (&'static str, String), context: &Context) {
    let job = &mut state.jobs[&key];
    let (waiter, name) = (job.waiter, job.name.clone());
    if let Some(reads) = job.stale_reads {
        job.stale_reads = reads.checked_sub(1);
        if reads > 0 {
            return;
        }
        show_start(state, waiter, &key.1, context);
    }
    let job = &mut state.jobs[&key];
    if job.polls_left > 0 || matches!(job.job_end, JobEnd::Hangs) {
        job.polls_left = job.polls_left.saturating_sub(1);
        set_status(state, waiter, &key.1, running_statuses(waiter).last());
        job_history::mark_running(state, &name);
    } else if let Some(job) = state.jobs.shift_remove(&key) {
        let outcome = end(state, &job, &key.1, context);
        state.last_jobs.insert(key, outcome);
    }
}

/// Stops an item's running job, if it has one, because the item or a newer job no longer needs it.
pub(super) fn abandon(state: &mut State, key: &(&'static str, String), context: &Context) {
    if let Some(job) = state.jobs.shift_remove(key) {
        job_history::close(state, &job.name, "CANCELLED", context);
    }
}

fn end(state: &mut State, job: &Job, id: &str, context: &Context) -> JobState {
    let waiter = job.waiter;
    let model = waiter.model.as_str();
    let canonical = |status| status_type(waiter).canonical(status);
    let (status, succeeds) = match &job.job_end {
        JobEnd::Fails(_) => (waiter.failure.first(), false),
        JobEnd::EndsIn(status) => {
            let is_success = waiter
                .success
                .iter()
                .any(|it| canonical(it) == canonical(status));
            (Some(status), is_success)
        }
        _ => (waiter.success.first(), true),
    };
    let recorded = if succeeds { "SUCCESSFUL" } else { "FAILED" };
    job_history::close(state, &job.name, recorded, context);
    let mut is_complete = succeeds;
    match model {
        _ if job.keeps_devices => {}
        models::DEPLOYMENT if !succeeds => deployments::fail(state, id),
        models::DEPLOYMENT if waiter.gone => deployments::release(state, id),
        models::DEPLOYMENT if waiter.success == ["cancelled"] => deployments::cancel(state, id),
        models::DEPLOYMENT => deployments::finish(state, id),
        models::DISCOVERY if succeeds || job.failed_devices.is_some() => {
            is_complete &= discovery::finish(state, id, job.failed_devices.as_ref(), context);
        }
        _ => {}
    }
    set_status(state, waiter, id, status);
    if let (JobEnd::Fails(text), Some(reason)) = (&job.job_end, &waiter.reason) {
        state
            .collection(model)
            .edit(id, |it| record_failure(it, reason, text));
    }
    if succeeds && waiter.gone {
        crud::remove(state, model, id, context);
    }
    if is_complete {
        JobState::Succeeded
    } else {
        JobState::Failed
    }
}

fn record_failure(item: &mut Value, reason: &Reason, text: &str) {
    let mut entry = json!({ &reason.text: text });
    let Some(list) = &reason.list else {
        return merge(item, entry);
    };
    merge(&mut entry, json!(reason.only));
    append(&mut item[list], entry);
}

fn append(list: &mut Value, entry: Value) {
    match list {
        Value::Array(entries) => entries.push(entry),
        absent => *absent = json!([entry]),
    }
}

fn set_status(
    state: &mut State,
    waiter: &'static Waiter,
    id: &str,
    status: Option<impl AsRef<str>>,
) {
    let status = status
        .as_ref()
        .map(|it| status_type(waiter).canonical(it.as_ref()));
    let change = |item: &mut Value| item[&waiter.status] = status.into();
    state.collection(&waiter.model).edit(id, change);
}

/// The first is shown when a job starts, and the last until it ends.
fn running_statuses(waiter: &'static Waiter) -> Vec<&'static str> {
    if !waiter.running.is_empty() {
        return waiter.running.iter().take(2).map(String::as_str).collect();
    }
    let Type::Enum(key) = status_type(waiter) else {
        return RUNNING_STATUSES[..2].to_vec();
    };
    let listed = |word: &&str| {
        let mut values = API.enums[key].iter().map(|spellings| spellings[0].as_str());
        values.find(|value| value.eq_ignore_ascii_case(word))
    };
    RUNNING_STATUSES.iter().filter_map(listed).collect()
}

fn status_type(waiter: &Waiter) -> &'static Type {
    let status = API.models[&waiter.model].property(&waiter.status);
    status.map_or(&Type::String, |status| &status.ty)
}
