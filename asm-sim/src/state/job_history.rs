//! What each job does when it ends, and its record, which outlives the job and its item.

use std::sync::Arc;

use asm_sim_engine::body::Output;
use asm_sim_engine::state::jobs::{self, Job};
use asm_sim_engine::state::listing::{self, Selection};
use asm_sim_engine::state::{ItemKey, JobHooks};
use asm_sim_engine::{ApiError, Call, Context};
use jiff::Timestamp;
use serde_json::{Value, json};

use super::models::{DEPLOYMENT, DISCOVERY};
use super::{State, deployments, discovery};
use crate::appliance::Appliance;

const EXECUTION: &str = "JobExecution";

/// The query parameters of the list, each with the member that must equal it.
const FILTERS: [(&str, &str); 5] = [
    ("jobName", "jobName"),
    ("qrtzGroup", "qrtzGroup"),
    ("status", "status"),
    ("createdBy", "startedBy"),
    ("startedBy", "startedBy"),
];

pub(crate) struct Execution {
    /// The model and the id of the item that the job works on. A job that is only scheduled has none.
    item: Option<ItemKey>,
    created: Timestamp,
    /// Whether it removes only a record, and leaves the devices as they are.
    keeps_devices: bool,
    /// As the API returns it.
    record: Arc<Value>,
}

impl JobHooks for Appliance {
    fn job_requested(state: &mut State, call: &Call, item: &ItemKey, context: &Context) -> String {
        let name = add(state, call, Some(item.clone()), context);
        let record = record_mut(state, &name);
        record["startTime"] = context.date().into();
        let detail = json!({"jobExecutionHistoryId": record["jobExecutionHistoryId"], "key": item.0, "value": item.1});
        record["executionDetails"] = json!({"jobExecutionHistoryDetails": [detail]});
        name
    }

    fn job_running(state: &mut State, name: &str) {
        record_mut(state, name)["status"] = "IN_PROGRESS".into();
    }

    fn job_abandoned(state: &mut State, name: &str, context: &Context) {
        close(state, name, "CANCELLED", context);
    }

    fn job_ended(
        state: &mut State,
        job: &Job,
        (model, id): &ItemKey,
        succeeds: bool,
        context: &Context,
    ) -> bool {
        let recorded = if succeeds { "SUCCESSFUL" } else { "FAILED" };
        close(state, &job.name, recorded, context);
        match *model {
            _ if state.layer.executions[&job.name].keeps_devices => {}
            DEPLOYMENT => deployments::end_job(state, id, job.waiter, succeeds),
            DISCOVERY if succeeds || job.failed_devices.is_some() => {
                return discovery::finish(state, id, job.failed_devices.as_ref(), context)
                    && succeeds;
            }
            _ => {}
        }
        succeeds
    }
}

/// Records a job that the call schedules for later. It never starts.
pub(super) fn schedule(state: &mut State, call: &Call, context: &Context) {
    add(state, call, None, context);
}

fn add(state: &mut State, call: &Call, item: Option<ItemKey>, context: &Context) -> String {
    let number = state.layer.executions.len() + 1;
    let name = format!("Job-{number:08}");
    let record = Arc::new(json!({
        "jobExecutionHistoryId": number,
        "jobId": number,
        "jobName": name,
        "description": call.route(),
        "qrtzGroup": "DEFAULT",
        "status": "STARTING",
        "startedBy": context.user,
        "createTime": context.date(),
    }));
    let execution = Execution {
        item,
        created: context.now,
        keeps_devices: state.layer.kind.keeps(call, "managed_device"),
        record,
    };
    state.layer.executions.insert(name.clone(), execution);
    name
}

/// Records how a job ended.
fn close(state: &mut State, name: &str, status: &str, context: &Context) {
    let elapsed =
        context.now.as_millisecond() - state.layer.executions[name].created.as_millisecond();
    let record = record_mut(state, name);
    record["status"] = status.into();
    record["endTime"] = context.date().into();
    if !record["startTime"].is_null() {
        // The appliance's clock may have been set back meanwhile.
        record["elaspedTimeMillis"] = elapsed.max(0).into();
    }
}

fn record_mut<'a>(state: &'a mut State, name: &str) -> &'a mut Value {
    Arc::make_mut(&mut state.layer.executions[name].record)
}

fn find<'a>(state: &'a State, name: &str) -> Result<&'a Execution, ApiError> {
    let execution = state.layer.executions.get(name);
    execution.ok_or_else(|| ApiError::not_found("job", name))
}

/// A read of a running job's record advances the job, as a read of its item does.
fn read(state: &mut State, name: &str, context: &Context) -> Result<Arc<Value>, ApiError> {
    let item = find(state, name)?.item.clone();
    if let Some(item) = item.filter(|key| state.jobs.get(key).is_some_and(|job| job.name == name)) {
        jobs::advance(state, item, context);
    }
    Ok(find(state, name)?.record.clone())
}

pub(super) fn status(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let status = read(state, call.id(), context)?["status"].clone();
    Ok(call.output(status))
}

pub(super) fn get(state: &mut State, call: &Call, context: &Context) -> Result<Output, ApiError> {
    let position = call
        .id()
        .parse::<usize>()
        .ok()
        .and_then(|id| id.checked_sub(1));
    let entry = position.and_then(|position| state.layer.executions.get_index(position));
    let name = entry
        .ok_or_else(|| ApiError::not_found(EXECUTION, call.id()))?
        .0
        .clone();
    Ok(call.output(read(state, &name, context)?))
}

/// Every job is at the top level. `jobSelector` is ignored, because its values are unknown.
pub(super) fn list(state: &mut State, call: &Call, context: &Context) -> Result<Output, ApiError> {
    let selection = Selection::of::<Appliance>(call, EXECUTION)?;
    for item in Vec::from_iter(state.jobs.keys().cloned()) {
        jobs::advance(state, item, context);
    }
    let since = call.request.parameter("sinceEpochTime");
    let since = since
        .and_then(|since| since.trim().parse().ok())
        .unwrap_or(i64::MIN);
    let is_wanted = |execution: &&Execution| {
        let passes = |(parameter, member): &(&str, &str)| {
            let wanted = call.request.parameter(parameter);
            wanted.is_none_or(|wanted| execution.record[member] == wanted)
        };
        execution.created.as_millisecond() >= since && FILTERS.iter().all(passes)
    };
    let wanted = state.layer.executions.values().filter(is_wanted);
    let all = selection.apply(wanted.map(|execution| &execution.record));
    let page = listing::page(call, context, &all)?;
    let page = Vec::from_iter(page.iter().map(Arc::as_ref));
    let reply = json!({"jobExecutionHistories": page, "unpagedSize": all.len()});
    Ok(call.output(reply))
}

pub(super) fn cancel_scheduled(
    state: &mut State,
    call: &Call,
    context: &Context,
) -> Result<Output, ApiError> {
    let name = call.request.parameter("jobName").unwrap_or_default();
    let execution = find(state, name)?;
    if execution.item.is_some() || execution.record["status"] != "STARTING" {
        let message = format!("The job {name} is not waiting for its scheduled time");
        return Err(ApiError::violates_state(400, message));
    }
    close(state, name, "CANCELLED", context);
    Ok(Output::Nothing)
}
