//! Jobs, as the spec's waiters describe them. Polls move them on, not time, so tests are repeatable.

use serde_json::{Value, json};

use super::{DataCentre, deployments, discovery, kinds, merge, usual};
use crate::api::{API, Reason, Type, Waiter};
use crate::call::{Call, Occasion};
use crate::fault::Fate;

/// Statuses for a job under way, in order. A waiter lists only those that end one.
const UNDER_WAY: [&str; 4] = ["pending", "copying", "inprogress", "in_progress"];

pub(super) struct Job {
    waiter: &'static Waiter,
    polls_left: u32,
    fate: Fate,
}

/// Starts the job that the spec says follows this call, if there is one.
pub(super) fn start(centre: &mut DataCentre, call: &Call, id: &str, occasion: &Occasion) -> bool {
    let waiter = call.resource.waiter_after(call.operation);
    waiter
        .inspect(|it| start_for(centre, it, id, occasion))
        .is_some()
}

pub(super) fn start_for(
    centre: &mut DataCentre,
    waiter: &'static Waiter,
    id: &str,
    occasion: &Occasion,
) {
    let job = Job {
        waiter,
        polls_left: centre.job_polls,
        fate: occasion.mischief.fate.clone().unwrap_or_default(),
    };
    centre.jobs.insert((&waiter.model, id.to_owned()), job);
    set_status(centre, waiter, id, under_way(waiter).first());
}

/// Moves on the job of the item that a call reads, or of all items if it lists them.
pub(super) fn poll(centre: &mut DataCentre, call: &Call, occasion: &Occasion) {
    let is_polled = |(model, id): &&(&str, String)| {
        Some(*model) == call.resource.model() && (call.path.is_empty() || call.id() == id)
    };
    for key in Vec::from_iter(centre.jobs.keys().filter(is_polled).cloned()) {
        let job = &mut centre.jobs[&key];
        if job.polls_left > 0 || matches!(job.fate, Fate::Hangs) {
            job.polls_left = job.polls_left.saturating_sub(1);
            let waiter = job.waiter;
            set_status(centre, waiter, &key.1, under_way(waiter).last());
        } else if let Some(job) = centre.jobs.shift_remove(&key) {
            end(centre, &job, &key.1, occasion);
        }
    }
}

fn end(centre: &mut DataCentre, job: &Job, id: &str, occasion: &Occasion) {
    let waiter = job.waiter;
    let model = waiter.model.as_str();
    let failure = match &job.fate {
        Fate::Fails(reason) => Some(reason),
        Fate::Succeeds | Fate::Hangs => None,
    };
    match (model, failure) {
        (kinds::DEPLOYMENT, Some(_)) => deployments::fail(centre, id),
        (kinds::DEPLOYMENT, None) if waiter.gone => deployments::release(centre, id),
        (kinds::DEPLOYMENT, None) => deployments::finish(centre, id),
        (kinds::DISCOVERY, None) => discovery::finish(centre, id, occasion),
        _ => {}
    }
    match failure {
        None if waiter.gone => usual::remove(centre, model, id),
        None => set_status(centre, waiter, id, waiter.success.first()),
        Some(text) => {
            set_status(centre, waiter, id, waiter.failure.first());
            if let Some(reason) = &waiter.reason {
                centre.all(model).edit(id, |it| explain(it, reason, text));
            }
        }
    }
}

fn explain(item: &mut Value, reason: &Reason, text: &str) {
    let mut entry = json!({ &reason.text: text });
    let Some(list) = &reason.list else {
        return merge(item, entry);
    };
    merge(&mut entry, json!(reason.only));
    match &mut item[list] {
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
