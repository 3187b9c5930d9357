//! Jobs, as the spec's waiters describe them. Polls move them on, not time, so tests are repeatable.

use serde_json::{Value, json};

use super::{DataCentre, deployments, discovery, kinds, merge, usual};
use crate::api::{API, Reason, Type, Waiter};
use crate::call::{Call, Occasion};
use crate::fault::Fate;

/// Statuses for a job under way, in order. A waiter lists only those that end one.
const UNDER_WAY: [&str; 4] = ["pending", "copying", "inprogress", "in_progress"];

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
    waiter: &'static Waiter,
    /// Until the job begins: how many more reads show the previous job.
    stale_reads: Option<u32>,
    polls_left: u32,
    fate: Fate,
    failed_devices: Option<(usize, String)>,
}

/// Starts the job that the spec says follows this call. Returns whether there is one.
pub(super) fn start(centre: &mut DataCentre, call: &Call, id: &str, occasion: &Occasion) -> bool {
    let waiter = match deployments::is_teardown(call) {
        true => call.resource.waiters.iter().find(|waiter| waiter.gone),
        false => call.resource.waiter_after(call.operation),
    };
    let Some(waiter) = waiter else { return false };
    let (faults, model) = (occasion.mischief, waiter.model.as_str());
    let job = Job {
        waiter,
        stale_reads: faults.stale_reads,
        polls_left: centre.job_polls,
        fate: faults.fate.clone().unwrap_or_default(),
        failed_devices: faults.failed_devices.clone(),
    };
    let runs = !matches!(job.fate, Fate::NeverStarts);
    if call.path.is_empty() {
        set_status(centre, waiter, id, under_way(waiter).first());
    } else {
        let stamp =
            |item: &mut _| usual::stamp(item, model, ["updatedBy", "updatedDate"], occasion);
        centre.all(model).edit(id, stamp);
        if runs && job.stale_reads.is_none() {
            show_start(centre, waiter, id, occasion);
        }
    }
    let key = (model, id.to_owned());
    if runs {
        centre.jobs.insert(key.clone(), job);
        centre.last_jobs.insert(key, JobState::Running);
    } else {
        centre.last_jobs.insert(key, JobState::NeverStarted);
    }
    true
}

/// Shows a new job on an existing item: a running status, and a log entry if the model has a log.
fn show_start(centre: &mut DataCentre, waiter: &'static Waiter, id: &str, occasion: &Occasion) {
    set_status(centre, waiter, id, under_way(waiter).first());
    if let Some(reason) = &waiter.reason
        && let Some(log) = &reason.list
    {
        let mut entry = json!({&reason.text: "The job started", "timestamp": occasion.date()});
        for level in reason.only.keys() {
            entry[level] = "info".into();
        }
        let add_entry = |item: &mut Value| append(&mut item[log], entry);
        centre.all(&waiter.model).edit(id, add_entry);
    }
}

/// Moves on the job of the item that a call reads, or of all items if it lists them.
pub(super) fn poll(centre: &mut DataCentre, call: &Call, occasion: &Occasion) {
    let is_polled = |(model, id): &&(&str, String)| {
        Some(*model) == call.resource.model() && (call.path.is_empty() || call.id() == id)
    };
    for key in Vec::from_iter(centre.jobs.keys().filter(is_polled).cloned()) {
        let job = &mut centre.jobs[&key];
        let waiter = job.waiter;
        if let Some(reads) = job.stale_reads {
            job.stale_reads = reads.checked_sub(1);
            if reads > 0 {
                continue;
            }
            show_start(centre, waiter, &key.1, occasion);
        }
        let job = &mut centre.jobs[&key];
        if job.polls_left > 0 || matches!(job.fate, Fate::Hangs) {
            job.polls_left = job.polls_left.saturating_sub(1);
            set_status(centre, waiter, &key.1, under_way(waiter).last());
        } else if let Some(job) = centre.jobs.shift_remove(&key) {
            let state = end(centre, &job, &key.1, occasion);
            centre.last_jobs.insert(key, state);
        }
    }
}

fn end(centre: &mut DataCentre, job: &Job, id: &str, occasion: &Occasion) -> JobState {
    let waiter = job.waiter;
    let model = waiter.model.as_str();
    let spell = |status| status_type(waiter).spell(status);
    let (status, succeeds) = match &job.fate {
        Fate::Fails(_) => (waiter.failure.first(), false),
        Fate::EndsIn(status) => {
            let is_success = waiter.success.iter().any(|it| spell(it) == spell(status));
            (Some(status), is_success)
        }
        _ => (waiter.success.first(), true),
    };
    let mut is_complete = succeeds;
    match model {
        kinds::DEPLOYMENT if !succeeds => deployments::fail(centre, id),
        kinds::DEPLOYMENT if waiter.gone => deployments::release(centre, id),
        kinds::DEPLOYMENT => deployments::finish(centre, id),
        kinds::DISCOVERY if succeeds || job.failed_devices.is_some() => {
            is_complete &= discovery::finish(centre, id, job.failed_devices.as_ref(), occasion);
        }
        _ => {}
    }
    set_status(centre, waiter, id, status);
    if let (Fate::Fails(text), Some(reason)) = (&job.fate, &waiter.reason) {
        centre.all(model).edit(id, |it| explain(it, reason, text));
    }
    if succeeds && waiter.gone {
        usual::remove(centre, model, id);
    }
    if is_complete {
        JobState::Succeeded
    } else {
        JobState::Failed
    }
}

fn explain(item: &mut Value, reason: &Reason, text: &str) {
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
    centre: &mut DataCentre,
    waiter: &'static Waiter,
    id: &str,
    status: Option<impl AsRef<str>>,
) {
    let status = status
        .as_ref()
        .map(|it| status_type(waiter).spell(it.as_ref()));
    let change = |item: &mut Value| item[&waiter.status] = status.into();
    centre.all(&waiter.model).edit(id, change);
}

fn under_way(waiter: &Waiter) -> Vec<&'static str> {
    let Type::Enum(key) = status_type(waiter) else {
        return UNDER_WAY[..2].to_vec();
    };
    let listed = |word: &&str| {
        let mut values = API.enums[key].iter().map(|spellings| spellings[0].as_str());
        values.find(|value| value.eq_ignore_ascii_case(word))
    };
    UNDER_WAY.iter().filter_map(listed).collect()
}

fn status_type(waiter: &Waiter) -> &'static Type {
    let status = API.models[&waiter.model].property(&waiter.status);
    status.map_or(&Type::String, |status| &status.ty)
}
