//! Jobs, as the spec's waiters describe them. They advance on reads, not with time, so tests are repeatable.

use std::vec::IntoIter;

use asm_description::{Api, Reason, Type, Waiter};
use serde_json::{Value, json};

use super::{Behavior, ItemKey, State, crud};
use crate::body::merge;
use crate::call::{Call, Context};
use crate::fault::JobEnd;
use crate::lookup::{self, canonical, item_model, property};

/// The statuses of a running job, in order, for a waiter that lists none.
const RUNNING_STATUSES: [&str; 4] = ["pending", "copying", "inprogress", "in_progress"];

/// The true state of a job, from `Simulator::last_job`.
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

/// A job that has not ended.
pub struct Job {
    /// The name that the layer gave it.
    pub name: String,
    /// The waiter that describes it.
    pub waiter: &'static Waiter,
    /// How many of its devices a fault makes fail, and why.
    pub failed_devices: Option<(usize, String)>,
    /// Until the job begins: how many more reads show the previous job.
    stale_reads: Option<u32>,
    polls_left: u32,
    job_end: JobEnd,
}

/// Starts the job that the spec says follows this call. Returns whether there is one.
pub fn start<L: Behavior>(state: &mut State<L>, call: &Call, id: &str, context: &Context) -> bool {
    let Some((waiter, model)) =
        lookup::waiter(state.api, call.resource, call.operation, &call.body)
    else {
        return false;
    };
    let (effects, key) = (context.effects, (model, id.to_owned()));
    let job = Job {
        name: L::job_requested(state, call, &key, context),
        waiter,
        failed_devices: effects.failed_devices.clone(),
        stale_reads: effects.stale_reads,
        polls_left: state.job_polls,
        job_end: effects.job_end.clone().unwrap_or_default(),
    };
    let runs = !matches!(job.job_end, JobEnd::NeverStarts);
    if call.path.is_empty() {
        let status = running_statuses(state.api, waiter).next();
        set_status(state, waiter, &key, status);
    } else {
        let names = state.rules.update_stamp;
        let stamp = |item: &mut _| crud::stamp(item, call, model, names, context);
        state.collection(model).edit(id, stamp);
        if runs && job.stale_reads.is_none() {
            show_start(state, waiter, &key, context);
        }
    }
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
fn show_start<L>(state: &mut State<L>, waiter: &'static Waiter, key: &ItemKey, context: &Context) {
    let status = running_statuses(state.api, waiter).next();
    set_status(state, waiter, key, status);
    if let Some(reason) = &waiter.reason
        && let Some(log) = &reason.list
    {
        let mut entry = json!({&reason.text: "The job started", "timestamp": context.date()});
        for level in reason.only.keys() {
            entry[level] = "info".into();
        }
        let add_entry = |item: &mut Value| append(&mut item[log], entry);
        state.collection(key.0).edit(&key.1, add_entry);
    }
}

/// Advances the job of the item that a call reads. A list call advances the jobs of all its items.
pub fn poll<L: Behavior>(state: &mut State<L>, call: &Call, context: &Context) {
    let is_polled = |(model, id): &&ItemKey| {
        Some(*model) == item_model(call.resource) && (call.path.is_empty() || call.id() == id)
    };
    for key in Vec::from_iter(state.jobs.keys().filter(is_polled).cloned()) {
        advance(state, key, context);
    }
}

/// Moves the running job of an item one step on.
pub fn advance<L: Behavior>(state: &mut State<L>, key: ItemKey, context: &Context) {
    let job = &mut state.jobs[&key];
    let (waiter, name) = (job.waiter, job.name.clone());
    if let Some(reads) = job.stale_reads {
        job.stale_reads = reads.checked_sub(1);
        if reads > 0 {
            return;
        }
        show_start(state, waiter, &key, context);
    }
    let job = &mut state.jobs[&key];
    if job.polls_left > 0 || matches!(job.job_end, JobEnd::Hangs) {
        job.polls_left = job.polls_left.saturating_sub(1);
        let status = running_statuses(state.api, waiter).next_back();
        set_status(state, waiter, &key, status);
        L::job_running(state, &name);
    } else if let Some(job) = state.jobs.shift_remove(&key) {
        let outcome = end(state, &job, &key, context);
        state.last_jobs.insert(key, outcome);
    }
}

/// Stops an item's running job, if it has one, because the item or a newer job no longer needs it.
pub(super) fn abandon<L: Behavior>(state: &mut State<L>, key: &ItemKey, context: &Context) {
    if let Some(job) = state.jobs.shift_remove(key) {
        L::job_abandoned(state, &job.name, context);
    }
}

fn end<L: Behavior>(state: &mut State<L>, job: &Job, key: &ItemKey, context: &Context) -> JobState {
    let (api, waiter) = (state.api, job.waiter);
    let as_sent = |status| canonical(api, status_type(api, waiter), status);
    let (status, succeeds) = match &job.job_end {
        JobEnd::Fails(_) => (waiter.failure.first(), false),
        JobEnd::EndsIn(status) => {
            let mut successes = waiter.success.iter();
            (
                Some(status),
                successes.any(|success| as_sent(success) == as_sent(status)),
            )
        }
        _ => (waiter.success.first(), true),
    };
    let is_complete = L::job_ended(state, job, key, succeeds, context);
    set_status(state, waiter, key, status.map(String::as_str));
    if let (JobEnd::Fails(text), Some(reason)) = (&job.job_end, &waiter.reason) {
        let explain = |item: &mut Value| record_failure(item, reason, text);
        state.collection(key.0).edit(&key.1, explain);
    }
    if succeeds && waiter.gone {
        crud::remove(state, key.0, &key.1, context);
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

fn set_status<L>(state: &mut State<L>, waiter: &Waiter, key: &ItemKey, status: Option<&str>) {
    let api = state.api;
    let status = status.map(|status| canonical(api, status_type(api, waiter), status));
    let change = |item: &mut Value| item[&waiter.status] = status.into();
    state.collection(key.0).edit(&key.1, change);
}

/// The first is shown when a job starts, and the last until it ends.
fn running_statuses(api: &'static Api, waiter: &'static Waiter) -> IntoIter<&'static str> {
    let statuses = match (&waiter.running[..], status_type(api, waiter)) {
        ([], Type::Enum(name)) => {
            let listed = |word: &&str| {
                let mut values = api.enums[name].values.iter().map(|value| &*value.wire);
                values.find(|value| value.eq_ignore_ascii_case(word))
            };
            let usual = Vec::from_iter(RUNNING_STATUSES.iter().filter_map(listed));
            let ends = |status: &&str| {
                let mut endings = waiter
                    .success
                    .iter()
                    .chain(&waiter.failure)
                    .chain(waiter.needs_action.keys());
                endings.any(|ending| ending == status)
            };
            let mut values = api.enums[name].values.iter().map(|value| &*value.wire);
            if usual.is_empty() {
                Vec::from_iter(values.find(|status| !ends(status)))
            } else {
                usual
            }
        }
        ([], _) => RUNNING_STATUSES[..2].to_vec(),
        (running, _) => running.iter().take(2).map(String::as_str).collect(),
    };
    statuses.into_iter()
}

fn status_type<'a>(api: &'a Api, waiter: &Waiter) -> &'a Type {
    let model = waiter.item.named().and_then(|name| api.models.get(name));
    let status = model.and_then(|model| property(&model.properties, &waiter.status));
    status.map_or(&Type::String, |status| &status.ty)
}
